"""Edge weights, checked, and held in the plainest array that is exact. `reading.py` makes them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ..arrays import Floats, Indices, Mask, Words, deleted, where
from .kind import WeightKind
from .kinds import FLOAT, INTEGER, common_kind, kind_of
from .scalars import as_fraction, checked, exact_sum, is_exact, nearest_floats
from .slack import DOUBLE, Slack
from .tags import (
    ALL_FLOATS,
    ALL_INTS,
    FLOAT_TAG,
    HALF_TAG,
    INT_TAG,
    SHORT_FLOATS,
    SINGLE_TAG,
    Precision,
    untagged,
)
from .units import AS_GIVEN, Unit

#: What an edge weighs if it lacks the attribute, or if the call names none.
MISSING_WEIGHT = 1

_INTS = frozenset({int})
_FLOATS = frozenset({float})


class Weights:
    """An immutable array of weights.

    Attributes
    ----------
    values
        The held numbers: int64, float64, or objects where neither is exact.
    unit
        What a held number stands for. It turns a sum of them back into the caller's type.
    types, kind
        The Python types of the held numbers, and the row of the table that adds them.
    integral
        Among floats, a mark on any that were given as ints. Otherwise None.
    absent
        A mark on the edges that do not exist, whose values are zero. None if all do.
    precision
        Each weight's significant bits, if some float was shorter than Python's. Otherwise None.
    exact
        False if some weight is a float other than a whole number within 2**53.
    negative
        Whether some weight is below zero.
    largest, smallest
        Among machine numbers the greatest magnitude, and among floats the least but zero.
    """

    __slots__ = (
        "absent",
        "exact",
        "integral",
        "largest",
        "negative",
        "precision",
        "smallest",
        "types",
        "unit",
        "values",
    )

    def __init__(
        self,
        values: NDArray[Any],
        *,
        integral: Mask | None = None,
        absent: Mask | None = None,
        precision: Precision | None = None,
        unit: Unit = AS_GIVEN,
    ) -> None:
        self.values = values
        self.integral = integral
        self.absent = absent
        self.precision = precision
        self.unit = unit
        self.smallest = 0.0
        self.largest: float = 0
        self.negative = False
        self.exact = True
        self.types: frozenset[type] = _INTS
        if values.dtype == np.float64:
            self.types = _FLOATS if integral is None else _FLOATS | _INTS
            self.smallest, self.largest, self.negative, self.exact = _kernels.survey_floats(values)
        elif values.dtype == object:
            self.types = frozenset(map(type, values))
            self.negative = any(value < 0 for value in values)
            self.exact = not self.kind.rounds or all(map(is_exact, values))
        elif len(values):
            least = int(values.min())
            self.largest = max(-least, int(values.max()))
            self.negative = least < 0

    @staticmethod
    def missing(count: int) -> Weights:
        """The weights of so many edges that have none of their own."""
        return Weights(np.full(count, MISSING_WEIGHT, np.int64))

    def __len__(self) -> int:
        return len(self.values)

    @property
    def kind(self) -> WeightKind:
        if not self.are_objects:
            return INTEGER if self.are_ints else FLOAT
        kind = common_kind(self.types)
        assert kind is not None
        return kind

    @property
    def are_objects(self) -> bool:
        """Whether they are held as Python objects, because no machine number is exact."""
        return self.values.dtype.hasobject

    @property
    def are_ints(self) -> bool:
        """Whether they are held as int64."""
        return self.values.dtype.kind == "i"

    @property
    def are_floats(self) -> bool:
        """Whether they are held as float64, and none was given as an int."""
        return self.values.dtype.kind == "f" and self.integral is None

    @property
    def add_as_objects(self) -> bool:
        """Whether only Python's own arithmetic gives each sum its right type."""
        return self.are_objects or self.integral is not None

    def held(self, edges: Indices | slice) -> list[Any]:
        """The held numbers of some edges, as Python numbers."""
        values = self.values[edges]
        if self.integral is not None:
            integral = self.integral[edges]
            whole = values[integral].astype(np.int64)
            values = values.astype(object)
            values[integral] = whole
        numbers: list[Any] = values.tolist()
        return numbers

    def numbers(self, edges: Indices | slice) -> list[Any]:
        """The weights of some edges, in the caller's types."""
        return self.unit.restore_list(self.held(edges))

    def total(self, edges: Indices) -> Any:
        """The sum of some edges' weights, in the caller's type: exact, or rounded only once."""
        return self.unit.restore(exact_sum(self.held(edges)))

    def totaller(self) -> Callable[[list[Any]], Any]:
        """A quick function that gives `total` from the held numbers of distinct edges."""
        if self.unit is not AS_GIVEN:
            return lambda held: self.unit.restore(exact_sum(held))
        if self.are_ints:
            return sum
        if self.are_floats and math.isfinite(self.largest * len(self)):
            return math.fsum
        return exact_sum

    def take(self, edges: Indices) -> Weights:
        """The weights of some edges, classified afresh."""
        absent = None if self.absent is None else self.absent[edges]
        if absent is not None and not absent.any():
            absent = None
        precision = None if self.precision is None else self.precision[edges]
        if self.are_objects:
            return self.holding(self.held(edges), absent, precision)
        values = _kernels.gather(self.values.view(np.int64), edges).view(self.values.dtype)
        integral = None if self.integral is None else self.integral[edges]
        return self.of_machine_numbers(values, integral, absent, precision)

    def without(self, absent_edges: Indices) -> Weights:
        """The weights of the edges that exist, given the others in rising order."""
        values = deleted(self.values, absent_edges)
        precision = None if self.precision is None else deleted(self.precision, absent_edges)
        if self.are_objects:
            return self.holding(values.tolist(), None, precision)
        integral = None if self.integral is None else deleted(self.integral, absent_edges)
        return self.of_machine_numbers(values, integral, None, precision)

    def of_machine_numbers(
        self,
        values: NDArray[Any],
        integral: Mask | None,
        absent: Mask | None,
        precision: Precision | None,
    ) -> Weights:
        """Other numbers in this unit. Floats that were all given as ints are held as ints."""
        if integral is not None and integral.all():
            return Weights(values.astype(np.int64), absent=absent)
        if integral is not None and not integral.any():
            integral = None
        return Weights(
            values, integral=integral, absent=absent, precision=precision, unit=self.unit
        )

    def differing(self, other: Weights) -> Indices | None:
        """The edges whose weights differ from another's, or None if the two are held unalike."""
        alike = self.values.dtype == other.values.dtype and self.unit == other.unit
        if not alike or (self.precision is None) != (other.precision is None):
            return None
        differs = self.values != other.values
        if self.precision is not None:
            differs |= self.precision != other.precision
        if self.absent is not None or other.absent is not None:
            differs |= _or_false(self.absent) != _or_false(other.absent)
        return where(differs)

    def negated(self) -> Weights:
        """Minus each weight, exactly: nothing wraps around, and no zero is negative.

        An edge that does not exist still does not. `negated_sums` turns their sums back.
        """
        if self.are_objects or (self.are_ints and self.largest == 2**63):
            negated = [kind_of(number).negated(number) for number in self.held(slice(None))]
            return self.holding(negated, self.absent, self.precision)
        return Weights(
            0 - self.values,
            integral=self.integral,
            absent=self.absent,
            precision=self.precision,
            unit=self.unit,
        )

    def holding(self, held: list[Any], absent: Mask | None, precision: Precision | None) -> Weights:
        """Other numbers in this unit, in the plainest array that holds them."""
        read = untagged(*_kernels.read_weights(held, lambda number, _: checked(number)))
        return Weights(
            read.values, integral=read.integral, absent=absent, precision=precision, unit=self.unit
        )

    def tagged(self) -> tuple[Words, NDArray[np.uint8]]:
        """Machine weights as the compiled reader gives them, with a single tag if all share it."""
        words = self.values.view(np.int64)
        if self.integral is None and self.precision is None:
            return words, ALL_INTS if self.are_ints else ALL_FLOATS
        tags = np.full(len(self), INT_TAG if self.are_ints else FLOAT_TAG, np.uint8)
        for bits, edges in self.short_float_groups():
            tags[edges] = SINGLE_TAG if SHORT_FLOATS[bits] is np.float32 else HALF_TAG
        if self.integral is not None:
            tags[self.integral] = INT_TAG
            words = words.copy()
            words[self.integral] = self.values[self.integral]
        return words, tags

    def each_exact(self) -> Mask:
        """For each weight, whether it is exact."""
        if self.values.dtype == object:
            return np.array([is_exact(value) for value in self.values], bool)
        exact = np.ones(len(self), bool)
        if not self.exact:
            _kernels.each_whole(self.values, exact)
        return exact

    def short_float_groups(self) -> Iterator[tuple[int, Indices]]:
        """Each precision below a Python float's, with the edges that have it."""
        if self.precision is not None:
            for bits in SHORT_FLOATS:
                if len(edges := where(self.precision == bits)):
                    yield bits, edges

    def slacks(self, slack: Slack) -> Floats:
        """What slack would allow each edge, if it were inexact."""
        values = self.values
        sizes = abs(nearest_floats(map(as_fraction, values)) if values.dtype == object else values)
        result: Floats = slack.of(sizes)
        for bits, edges in self.short_float_groups():
            result[edges] = slack.for_precision(bits).of(sizes[edges])
        return result

    def widest_slack(self, slack: Slack) -> Slack:
        """The settings for the shortest float among them."""
        if self.precision is None:
            return slack
        return slack.for_precision(int(self.precision.min(initial=DOUBLE)))


def _or_false(marks: Mask | None) -> Mask | bool:
    return False if marks is None else marks
