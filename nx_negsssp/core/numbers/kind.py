"""What a kind of weight must say of itself. `kinds.py` has the table of them.

The defaults suit an exact number that has `as_integer_ratio` and adds with `+`. A kind that is
no plain number gives a `Unit`. It is then held as integers, and needs no arithmetic of its own.
"""

from __future__ import annotations

import contextlib
import math
import operator
from collections.abc import Callable, Iterable, Set
from contextlib import AbstractContextManager
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import NDArray

from .units import AS_GIVEN, Counts, Unit

#: A weight, or a sum of weights, in the caller's own type. A union of all the kinds would make a
#: typed program test for each one before it could use a distance.
Weight: TypeAlias = Any
Adder: TypeAlias = Callable[[Any, Any], Any]


class BadWeight(Exception):
    """A value that is no weight. Whoever knows its edge raises `error_type` in place of this."""

    def __init__(self, error_type: type[Exception], reason: str) -> None:
        """`reason` goes on from "edge ... has weight ...", and starts with its own punctuation."""
        self.error_type = error_type
        self.reason = reason


class NotFinite(BadWeight):
    """NaN, NaT or minus infinity."""


class Scaled(NamedTuple):
    """Exact numbers, each as its integer over the one denominator."""

    integers: list[int]
    denominator: int


class WeightKind:
    """A row of the table: one kind of number.

    A method that takes a list gets checked weights of this kind and of those that it absorbs. The
    list may be long, so each loops in Python, where signals are handled.
    """

    #: The types that are of this kind, with their subclasses.
    types: tuple[type, ...]
    #: The types whose own arithmetic is the same as ours, so that we can stand in for a library.
    #: A searcher takes no others.
    plain_types: tuple[type, ...] = ()
    #: The kinds that can be added to this one, with a sum of this one.
    absorbs: tuple[WeightKind, ...] = ()
    #: Whether its sums round. Such a weight gets slack, unless it is a whole number.
    rounds = False
    #: Whether the common denominator can grow with every further weight.
    has_free_denominators = False
    #: Whether it is no plain number, and so is held as counts of what `unit_of` gives.
    has_unit = False
    #: The end of the message for a weight that cannot be added to one of this kind.
    mix_advice = ""

    def recognises(self, cls: type) -> bool:
        """Whether a value of this type is of this kind, unless an earlier row takes it."""
        return issubclass(cls, self.types)

    def checked(self, value: Any) -> Any:
        """The value as we keep it, or None if it means no edge. Raises BadWeight."""
        return value

    def all_in_range(self, weights: list[Any]) -> bool:
        """Whether `checked` passes them all, if the compiled reader takes them unchecked."""
        return True

    def unit_of(self, weights: list[Any]) -> Unit:
        """The unit in which to hold these weights. Each must be a whole count of it."""
        return AS_GIVEN

    def counts_of(self, array: NDArray[Any]) -> Counts | None:
        """A NumPy array as counts of a unit, if it is of this kind and each item is a weight."""
        return None

    def ratio(self, weight: Any) -> tuple[int, int]:
        """Its exact value, as a numerator and a positive denominator."""
        if self.has_unit:
            count, unit = self._counted(weight)
            return (count * unit.size).as_integer_ratio()
        numerator, denominator = weight.as_integer_ratio()
        return int(numerator), int(denominator)

    def scaled(self, weights: list[Any], max_bits: int) -> Scaled | None:
        """The weights over one denominator, or None if that would have over `max_bits` bits."""
        return scaled_ratios([weight.as_integer_ratio() for weight in weights], max_bits)

    def negated(self, weight: Any) -> Any:
        """Minus the weight, exactly, and never a negative zero."""
        if self.has_unit:
            count, unit = self._counted(weight)
            return unit.restore(-count)
        return 0 - weight

    def _counted(self, weight: Any) -> tuple[int, Unit]:
        """A weight that has a unit, as a count of it."""
        unit = self.unit_of([weight])
        count = unit.count(weight)
        assert count is not None
        return count, unit

    def arithmetic(self) -> AbstractContextManager[object]:
        """A context in which `+` adds as a distance should."""
        return contextlib.nullcontext()

    def adder(self, types: Set[type]) -> Adder:
        """A function that adds as a distance should, in any context, given the types it meets."""
        return operator.add

    def total(self, weights: list[Any]) -> Any:
        """The sum of a cycle: exact, or rounded only once."""
        total = 0
        with self.arithmetic():
            for weight in weights:
                total += weight
        return total

    def text(self, weight: Any) -> str:
        """The weight as a message shows it."""
        return str(weight)


def common_denominator(denominators: Iterable[int], max_bits: int) -> int | None:
    """Their least common multiple, or None if it has over `max_bits` bits."""
    common = 1
    for denominator in denominators:
        common = math.lcm(common, denominator)
        if common.bit_length() > max_bits:
            return None
    return common


def scaled_ratios(ratios: list[tuple[int, int]], max_bits: int) -> Scaled | None:
    """`WeightKind.scaled`, for numerators and denominators."""
    common = common_denominator({denominator for _, denominator in ratios}, max_bits)
    if common is None:
        return None
    return Scaled([top * (common // bottom) for top, bottom in ratios], common)
