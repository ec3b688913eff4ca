"""One weight at a time: which types we take, and their exact values."""

import decimal
import math
import numbers
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ..arrays import Floats, Number
from ..failures import refusal, reraise_interruption, suppress

#: Decimal arithmetic that never rounds a sum.
EXACT_DECIMALS = decimal.Context(
    prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN
)
#: Decimals and wide floats are scaled to integers, which takes time quadratic in the exponent.
MAX_DECIMAL_EXPONENT = 10_000
#: Up to here, floats hold every integer.
WHOLE_FLOATS = 2**53
EXACT_TYPES = (int, Fraction, Decimal)

_WHOLE = (np.integer, np.bool_, numbers.Integral)
_REAL = (*_WHOLE, Decimal, numbers.Real)
_OPERATIONS = ("__add__", "__radd__", "__sub__", "__lt__", "__gt__", "__eq__")
_LEAST_TOO_LARGE = 2**1024 - 2**970


def to_number(value: Any, edge: object) -> Any:
    """A weight as a Python number, or None for infinity, which means no edge.

    A float of another width than Python's keeps its type, which says how it was rounded.
    """
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, Decimal) and value.is_finite():
        if not decimals_in_range([value]):
            raise _extreme(value, edge)
        return value
    if isinstance(value, np.timedelta64) or not isinstance(value, _REAL):
        raise refusal(TypeError(f"edge {edge!r} has weight {value!r}, which is not a real number"))
    if isinstance(value, _WHOLE):
        return int(value)
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal) and value.is_nan():
        pass  # Comparing a signalling NaN would raise.
    elif value == math.inf:
        return None
    elif value == value and value != -math.inf:
        return _finite_float(value, edge)
    raise refusal(
        ValueError(
            f"edge {edge!r} has weight {value!r}: a weight must be finite, or inf for no edge"
        )
    )


def _finite_float(value: Any, edge: object) -> Any:
    if isinstance(value, np.floating) and value.itemsize != 8:
        return value.dtype.type(value)
    if isinstance(value, float | np.floating):
        return float(value)
    if hasattr(value, "as_integer_ratio") or hasattr(value, "_mpf_"):
        ten = type(value)(10)
        if value and not ten**-MAX_DECIMAL_EXPONENT <= abs(value) <= ten**MAX_DECIMAL_EXPONENT:
            raise _extreme(value, edge)
        return value
    number = float(value)
    with suppress(TypeError):  # If it cannot be compared, a float is all that it is.
        if number < value or number > value:
            raise refusal(
                ValueError(
                    f"edge {edge!r} has weight {value!r}, which a float would round: "
                    "convert it to a Fraction or a float"
                )
            )
    return to_number(number, edge)


def _extreme(value: Any, edge: object) -> ValueError:
    return refusal(
        ValueError(
            f"edge {edge!r} has weight {value!r}: "
            f"a {type(value).__name__}'s exponent must be within ±{MAX_DECIMAL_EXPONENT:,}"
        )
    )


def decimal_places(values: list[Any]) -> int:
    """The most digits after the point, among Decimals and ints: their exact sum has as many."""
    with decimal.localcontext(EXACT_DECIMALS):
        return -int(sum(values, Decimal(0)).as_tuple().exponent)


def decimals_in_range(values: list[Any]) -> bool:
    sizes = [value.adjusted() for value in values if type(value) is not int]
    limit = MAX_DECIMAL_EXPONENT
    return -limit <= min(sizes) <= max(sizes) <= limit and decimal_places(values) <= limit


def adds_plainly(value: object) -> bool:
    """Whether its own sums and comparisons are those of the number that we would take it for."""
    kind = type(value)
    if isinstance(value, np.generic):
        return value.dtype.kind in "biuf" and value.itemsize <= 8
    return any(
        issubclass(kind, base) and all(getattr(kind, op) is getattr(base, op) for op in _OPERATIONS)
        for base in (float, *EXACT_TYPES)
    )


def is_exact(value: Any) -> bool:
    """Whether a weight gets no slack: it is of an exact type, or a whole number within 2**53."""
    return isinstance(value, EXACT_TYPES) or (abs(value) <= WHOLE_FLOATS and value == int(value))


def as_ratio(value: Any) -> tuple[int, int]:
    if hasattr(value, "as_integer_ratio"):
        top, bottom = value.as_integer_ratio()
        return int(top), int(bottom)
    sign, mantissa, exponent, _ = map(int, value._mpf_)  # mpmath's own form of a float
    return (-1) ** sign * mantissa << max(exponent, 0), 1 << max(-exponent, 0)


def as_fraction(value: Any) -> Fraction:
    return Fraction(*as_ratio(value))


def nearest_floats(values: Iterable[Fraction]) -> Floats:
    """With zero for a value that is too large for one."""
    return np.array([float(x) if abs(x) < _LEAST_TOO_LARGE else 0.0 for x in values])


def exact_sum(weights: list[Any]) -> Number:
    """The sum without rounding, but once at the end if some weight is a float of any width."""
    kinds = set(map(type, weights))
    try:
        if kinds == {float}:
            return math.fsum(weights)
    except OverflowError as error:
        reraise_interruption(error)
        # Only a partial sum may have overflowed.
    if all(issubclass(kind, EXACT_TYPES) for kind in kinds):
        with decimal.localcontext(EXACT_DECIMALS):
            total: Number = sum(weights)
        return total
    exact = sum(map(as_fraction, weights))
    try:
        return float(exact)
    except OverflowError as error:
        reraise_interruption(error)
        return -math.inf if exact < 0 else math.inf
