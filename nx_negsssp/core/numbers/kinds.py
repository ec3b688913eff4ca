"""The table of the kinds of weight, for those that are Python objects.

Machine ints and floats are also known to the compiled reader and to `Weights`.

To add a kind, write a row as `kind.py` describes, and list it in `KINDS`.
"""

import decimal
import functools
import math
import numbers
from collections.abc import Set
from contextlib import AbstractContextManager
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ..failures import reraise_interruption, suppress
from .durations import DURATION
from .kind import Adder, BadWeight, NotFinite, Scaled, WeightKind, scaled_ratios
from .no_edge import means_no_edge

#: Decimal arithmetic that never rounds a sum.
EXACT_DECIMALS = decimal.Context(
    prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN
)
#: Decimals and wide floats are scaled to integers, which takes time quadratic in the exponent.
MAX_DECIMAL_EXPONENT = 10_000
#: The least magnitude that rounds to an infinite float.
_LEAST_TOO_LARGE = 2**1024 - 2**970


class _Integers(WeightKind):
    types = (int, np.integer, np.bool_, numbers.Integral)
    plain_types = (int,)

    def checked(self, value: Any) -> int:
        return int(value)

    def scaled(self, weights: list[int], max_bits: int) -> Scaled:
        return Scaled(weights, 1)


INTEGER = _Integers()


class _Fractions(WeightKind):
    types = (Fraction, numbers.Rational)
    plain_types = (Fraction,)
    absorbs = (INTEGER,)
    has_free_denominators = True

    def checked(self, value: Any) -> Fraction:
        return Fraction(int(value.numerator), int(value.denominator))


FRACTION = _Fractions()


class _Decimals(WeightKind):
    types = (Decimal,)
    plain_types = (Decimal,)
    absorbs = (INTEGER,)

    def checked(self, value: Decimal) -> Any:
        if not value.is_finite():  # Comparing a signalling NaN would raise.
            return _no_edge_if(value.is_infinite() and means_no_edge(float(value)))
        if not self.all_in_range([value]):
            raise _extreme(value)
        return value

    def all_in_range(self, weights: list[Any]) -> bool:
        if _farthest_exponent(weights) > MAX_DECIMAL_EXPONENT:
            return False
        with self.arithmetic():
            return _places(weights) <= MAX_DECIMAL_EXPONENT

    def scaled(self, weights: list[Any], max_bits: int) -> Scaled | None:
        if not set(map(type, weights)) <= {int, Decimal}:  # A subclass may add in its own way.
            return super().scaled(weights, max_bits)
        if _farthest_exponent(weights) > max_bits:  # Adding those would be slow.
            return None
        with self.arithmetic():
            places = _places(weights)
            if places * math.log2(10) > max_bits:
                return None
            factor = Decimal(1).scaleb(places)
            # `math.trunc` is twice as quick as `int` here.
            return Scaled([math.trunc(weight * factor) for weight in weights], 10**places)

    def negated(self, weight: Decimal) -> Decimal:
        return EXACT_DECIMALS.minus(weight)

    def arithmetic(self) -> AbstractContextManager[object]:
        return decimal.localcontext(EXACT_DECIMALS)

    def adder(self, types: Set[type]) -> Adder:
        return _add_among_ints if int in types else EXACT_DECIMALS.add


def _add_among_ints(first: int | Decimal, second: int | Decimal) -> int | Decimal:
    if type(first) is int and type(second) is int:
        return first + second
    return EXACT_DECIMALS.add(first, second)


def _farthest_exponent(weights: list[Any]) -> int:
    """How far the leading digit of any Decimal among them stands from the point."""
    exponents: set[int] = {weight.adjusted() for weight in weights if type(weight) is not int}
    return max(map(abs, exponents), default=0)


def _places(weights: list[Any]) -> int:
    """The most digits after the point. Under exact arithmetic, the sum has as many."""
    total = Decimal(0)
    for weight in weights:
        total += weight
    return -int(total.as_tuple().exponent)


DECIMAL = _Decimals()


class _Floats(WeightKind):
    """Floats of any width, and any other real number."""

    types = (float, np.floating, numbers.Real)
    plain_types = (float,)
    absorbs = (INTEGER, FRACTION)
    rounds = True

    def checked(self, value: Any) -> Any:
        """A float of another width than Python's keeps its type, which says how it was rounded."""
        if value != value or value in (math.inf, -math.inf):
            return _no_edge_if(means_no_edge(value))
        if isinstance(value, np.floating) and value.itemsize != 8:
            return value.dtype.type(value)
        if isinstance(value, float | np.floating):
            return float(value)
        if hasattr(value, "as_integer_ratio") or hasattr(value, "_mpf_"):
            ten = type(value)(10)
            if value and not ten**-MAX_DECIMAL_EXPONENT <= abs(value) <= ten**MAX_DECIMAL_EXPONENT:
                raise _extreme(value)
            return value
        number = float(value)
        with suppress(TypeError):  # If it cannot be compared, a float is all that it is.
            if number < value or number > value:
                reason = ", which a float would round: convert it to a Fraction or a float"
                raise BadWeight(ValueError, reason)
        return self.checked(number)

    def ratio(self, weight: Any) -> tuple[int, int]:
        if hasattr(weight, "as_integer_ratio"):
            return super().ratio(weight)
        sign, mantissa, exponent, _ = map(int, weight._mpf_)  # mpmath's own form of a float
        return (-1) ** sign * mantissa << max(exponent, 0), 1 << max(-exponent, 0)

    def scaled(self, weights: list[Any], max_bits: int) -> Scaled | None:
        return scaled_ratios([self.ratio(weight) for weight in weights], max_bits)

    def negated(self, weight: Any) -> Any:
        negated = -weight if weight else abs(weight)
        numerator, denominator = self.ratio(weight)
        if self.ratio(negated) == (-numerator, denominator):
            return negated
        return Fraction(-numerator, denominator)  # mpmath and gmpy2 round to today's precision.

    def total(self, weights: list[Any]) -> float:
        if set(map(type, weights)) == {float}:
            try:
                return math.fsum(weights)
            except OverflowError as error:  # Only a partial sum may have overflowed.
                reraise_interruption(error)
        return nearest_float(sum((Fraction(*self.ratio(weight)) for weight in weights), Fraction()))


FLOAT = _Floats()

#: A value is of the first kind that recognises it. To NumPy, a duration is also an integer.
KINDS = (DURATION, DECIMAL, INTEGER, FRACTION, FLOAT)


def kind_of(value: Any) -> WeightKind:
    """The value's row. Raises BadWeight if it has none."""
    return _kind_of_type(value.__class__)


@functools.lru_cache(maxsize=256)
def _kind_of_type(cls: type) -> WeightKind:
    for kind in KINDS:
        if kind.recognises(cls):
            return kind
    raise BadWeight(TypeError, ", which is not a real number")


@functools.lru_cache(maxsize=256)
def common_kind(types: frozenset[type]) -> WeightKind | None:
    """The kind of a sum of checked weights of these types, or None if they cannot be added."""
    kinds = set(map(_kind_of_type, types)) or {INTEGER}
    for kind in kinds:
        if kinds <= {kind, *kind.absorbs}:
            return kind
    return None


@functools.lru_cache(maxsize=256)
def plain_kind(types: frozenset[type]) -> WeightKind | None:
    """The `common_kind` of some types, or None if any is not among its kind's plain types."""
    if all(cls in _kind_of_type(cls).plain_types for cls in types):
        return common_kind(types)
    return None


def nearest_float(exact: Fraction) -> float:
    """The nearest float, or an infinity past the largest."""
    if abs(exact) < _LEAST_TOO_LARGE:
        return float(exact)
    return -math.inf if exact < 0 else math.inf


def _no_edge_if(is_no_edge: bool) -> Any:
    """What `checked` makes of a value that is not finite."""
    if not is_no_edge:
        raise NotFinite(ValueError, ": a weight must be finite, or inf for no edge")
    return None


def _extreme(value: object) -> BadWeight:
    reason = f": a {type(value).__name__}'s exponent must be within ±{MAX_DECIMAL_EXPONENT:,}"
    return BadWeight(ValueError, reason)
