"""Edge weights as the user gave them: checked, and held in the narrowest array that is exact."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ..arrays import Floats, Indices, Mask, Words, where
from ..failures import refusal
from .kind import BadWeight, WeightKind
from .kinds import FLOAT, INTEGER, KINDS, common_kind, kind_of
from .scalars import (
    WHOLE_FLOATS,
    as_fraction,
    checked,
    exact_sum,
    is_exact,
    nearest_floats,
    to_number,
    weight_error,
)
from .slack import DOUBLE, Slack
from .units import AS_GIVEN, Unit

#: Names the edge at a position, for an error message. That is slow, so it is called only to raise.
EdgeNamer: TypeAlias = Callable[[int], object]
#: The significant bits of each weight.
Precision: TypeAlias = NDArray[np.uint8]

#: What an edge weighs if it lacks the attribute, or if the call names none.
MISSING_WEIGHT = 1

#: What the compiled reader found in a weight.
_FLOAT, _INT, _OTHER, _ABSENT, _SINGLE, _HALF = map(int, _kernels.WeightTag)
_PRECISION_OF_TAG = np.array(_kernels.PRECISION_OF_TAG, np.uint8)
#: A single tag, for all the weights of an array.
ALL_FLOATS, ALL_INTS = np.array([[_FLOAT], [_INT]], np.uint8)
_NARROW_TYPES = {24: np.float32, 11: np.float16}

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
        Each weight's significant bits, if some float was narrower than Python's. Otherwise None.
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
        if self.unit != AS_GIVEN:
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
            return self._holding(self.held(edges), absent, precision)
        values = _kernels.gather(self.values.view(np.int64), edges).view(self.values.dtype)
        integral = None if self.integral is None else self.integral[edges]
        if integral is not None and integral.all():
            return Weights(values.astype(np.int64), absent=absent)
        return Weights(
            values, integral=integral, absent=absent, precision=precision, unit=self.unit
        )

    def negated(self) -> Weights:
        """Minus each weight, exactly: nothing wraps around, and no zero is negative.

        An edge that does not exist still does not. `negated_sums` turns their sums back.
        """
        if self.are_objects or (self.are_ints and self.largest == 2**63):
            negated = [kind_of(number).negated(number) for number in self.held(slice(None))]
            return self._holding(negated, self.absent, self.precision)
        return Weights(
            0 - self.values,
            integral=self.integral,
            absent=self.absent,
            precision=self.precision,
            unit=self.unit,
        )

    def _holding(
        self, held: list[Any], absent: Mask | None, precision: Precision | None
    ) -> Weights:
        """Other numbers in this unit, in the narrowest array that holds them."""
        read = read_weights(held, name=int)
        return Weights(
            read.values, integral=read.integral, absent=absent, precision=precision, unit=self.unit
        )

    def replaced(self, edges: Indices, new: Weights, name: EdgeNamer) -> Weights:
        """These weights, with `new` at `edges`, which are in rising order."""
        alike = self.values.dtype == new.values.dtype and self.unit == new.unit
        if alike and self._are_bare() and new._are_bare():
            values = self.values.copy()
            values[edges] = new.values
            return Weights(values, unit=self.unit)
        merged = self._as_given()
        merged[edges] = new._as_given()
        return read_weights(merged.tolist(), name)

    def _are_bare(self) -> bool:
        """Whether they are machine numbers, with no marks beside them."""
        return not self.add_as_objects and self.absent is None and self.precision is None

    def _as_given(self) -> NDArray[np.object_]:
        """Objects that would be read as these weights."""
        values = np.fromiter(self.numbers(slice(None)), object, len(self))
        for bits, edges in self.narrow_groups():
            values[edges] = np.fromiter(map(_NARROW_TYPES[bits], values[edges]), object)
        if self.absent is not None:
            values[self.absent] = math.inf
        return values

    def tagged(self) -> tuple[Words, NDArray[np.uint8]]:
        """Machine weights as the compiled reader gives them, with a single tag if all share it."""
        words = self.values.view(np.int64)
        if self.integral is None and self.precision is None:
            return words, ALL_INTS if self.are_ints else ALL_FLOATS
        tags = np.full(len(self), _INT if self.are_ints else _FLOAT, np.uint8)
        for bits, edges in self.narrow_groups():
            tags[edges] = _SINGLE if _NARROW_TYPES[bits] is np.float32 else _HALF
        if self.integral is not None:
            tags[self.integral] = _INT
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

    def narrow_groups(self) -> Iterator[tuple[int, Indices]]:
        """Each precision below a Python float's, with the edges that have it."""
        if self.precision is not None:
            for bits in _NARROW_TYPES:
                if len(edges := where(self.precision == bits)):
                    yield bits, edges

    def slacks(self, slack: Slack) -> Floats:
        """What slack would allow each edge, if it were inexact."""
        values = self.values
        sizes = abs(nearest_floats(map(as_fraction, values)) if values.dtype == object else values)
        result: Floats = slack.of(sizes)
        for bits, edges in self.narrow_groups():
            result[edges] = slack.for_precision(bits).of(sizes[edges])
        return result

    def widest_slack(self, slack: Slack) -> Slack:
        """The settings for the narrowest float among them."""
        bits = DOUBLE if self.precision is None else int(self.precision.min(initial=DOUBLE))
        return slack.for_precision(bits)


def read_weights(values: Iterable[object], name: EdgeNamer) -> Weights:
    """A checked copy of a sequence, or a one-dimensional array, of weights."""
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(
            values if values.dtype.kind == "f" else values.astype(object), math.inf
        )
    if getattr(getattr(values, "dtype", None), "type", None) in _NARROW_TYPES.values():
        values = np.asarray(values)  # A pandas column would give its items as Python floats.
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf" and values.itemsize <= 8:
        if values.dtype.kind == "f":
            return _read_floats(values, name)
        if values.dtype.kind != "u" or values.max(initial=0) < 2**63:
            return Weights(np.array(values, np.int64))
        values = values.tolist()

    def normalise(value: object, position: int) -> object:
        try:
            return checked(value)
        except BadWeight as bad:
            raise weight_error(bad, value, name(position)) from None

    return from_tagged(*_kernels.read_weights(values, normalise), name)


def read_weights_at(values: Any, ids: Indices, count: int, name: EdgeNamer) -> Weights:
    """The same for a column of `count` weights, in which each edge's place is its id."""
    if (
        type(values) is np.ndarray
        and values.dtype in (np.float64, np.int64)
        and len(values) == count
    ):
        column = np.require(values, requirements=["C", "A"]).view(np.int64)
        weights = Weights(_kernels.gather(column, ids).view(values.dtype))
        if math.isfinite(weights.largest):
            return weights
    weights = read_weights(values, name)
    if len(weights) != count:
        raise RuntimeError(
            "the graph changed while its weights were being read: "
            f"it had {count:,} edges, and now has {len(weights):,} weights"
        )
    return weights.take(ids)


def _read_floats(given: NDArray[Any], name: EdgeNamer) -> Weights:
    values = np.array(given, np.float64)
    bits = np.finfo(given.dtype).nmant + 1
    precision = None if bits == DOUBLE else np.full(len(values), bits, np.uint8)
    weights = Weights(values, precision=precision)
    if math.isfinite(weights.largest):
        return weights
    absent = values == math.inf
    values[absent] = 0
    for position in np.flatnonzero(~np.isfinite(values))[:1].tolist():
        to_number(float(values[position]), name(position))  # It raises.
    return Weights(values, absent=absent, precision=precision)


def from_tagged(
    words: Words, tags: NDArray[np.uint8], seen: int, others: list[Any], name: EdgeNamer
) -> Weights:
    """Weights from the compiled reader's output. `seen` has a bit for each tag in use."""
    floats = words.view(np.float64)
    absent = tags == _ABSENT if seen >> _ABSENT & 1 else None
    precision = _PRECISION_OF_TAG[tags] if seen >> _SINGLE else None
    if not others and not seen >> _FLOAT & 1 and precision is None:
        return Weights(words, absent=absent)
    if not others and not seen >> _INT & 1:
        return Weights(floats, absent=absent, precision=precision)
    integral = (tags != _FLOAT) & (tags < _SINGLE)
    whole = words[integral]
    if not others and whole.min() >= -WHOLE_FLOATS and whole.max() <= WHOLE_FLOATS:
        floats[integral] = whole
        return Weights(floats, integral=integral, absent=absent, precision=precision)
    values = floats.astype(object)
    values[integral] = whole
    values[tags == _OTHER] = np.fromiter(others, object, len(others))
    return _from_objects(values, absent, precision, name)


def _from_objects(
    values: NDArray[np.object_], absent: Mask | None, precision: Precision | None, name: EdgeNamer
) -> Weights:
    """Weights from numbers that are each of some kind, if they also go together."""
    present = np.arange(len(values)) if absent is None else np.flatnonzero(~absent)
    numbers = (values if absent is None else values[present]).tolist()
    kind = common_kind(frozenset(map(type, numbers)))
    if kind is None:
        _refuse_mix(numbers, lambda at: name(int(present[at])))
    if not kind.all_in_range(numbers):
        at = next(at for at, number in enumerate(numbers) if not kind.all_in_range([number]))
        to_number(numbers[at], name(int(present[at])))  # It raises.
    return Weights(values, absent=absent, precision=precision)


def _refuse_mix(numbers: list[Any], name: EdgeNamer) -> NoReturn:
    """Raise the TypeError that names two weights which cannot be added."""
    firsts: dict[WeightKind, int] = {}
    for position, number in enumerate(numbers):
        firsts.setdefault(kind_of(number), position)
    first, other = next(
        (firsts[kind], position)
        for kind in KINDS
        if kind in firsts
        for position in firsts.values()
        if common_kind(frozenset({type(numbers[firsts[kind]]), type(numbers[position])})) is None
    )
    message = (
        f"edge {name(other)!r} has weight {numbers[other]!r}, which cannot be added to "
        f"{numbers[first]!r}, the weight of edge {name(first)!r}"
    )
    raise refusal(TypeError(message))
