"""Questions about one weight, or a few, each answered by its row in the table of kinds."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from ... import _kernels
from ..arrays import Floats
from ..failures import refusal
from .kind import BadWeight
from .kinds import EXACT_DECIMALS as EXACT_DECIMALS
from .kinds import KINDS, common_kind, kind_of, nearest_float
from .units import Unit

#: Up to here, floats hold every integer.
WHOLE_FLOATS = _kernels.WHOLE_FLOATS

_OPERATIONS = ("__add__", "__radd__", "__sub__", "__lt__", "__gt__", "__eq__")
_PLAIN_TYPES = tuple(cls for kind in KINDS for cls in kind.plain_types)


def checked(value: Any) -> Any:
    """A weight as we keep it, or None for infinity, which means no edge. Raises BadWeight."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    return kind_of(value).checked(value)


def to_number(value: Any, edge: object) -> Any:
    """A `checked` weight. A bad one raises a TypeError or ValueError that names the edge."""
    try:
        return checked(value)
    except BadWeight as bad:
        raise weight_error(bad, value, edge) from None


def weight_error(bad: BadWeight, value: object, edge: object) -> Exception:
    """The error that a user gets for a value that is no weight."""
    advice = ": for no edge, give inf" if value is None else ""
    return refusal(bad.error_type(f"edge {edge!r} has weight {value!r}{bad.reason}{advice}"))


def adds_plainly(value: object) -> bool:
    """Whether its own sums and comparisons are those of the number that we would take it for."""
    if isinstance(value, np.generic):
        return value.dtype.kind in "biuf" and value.itemsize <= 8
    cls = type(value)
    return any(
        all(getattr(cls, operation) is getattr(plain, operation) for operation in _OPERATIONS)
        for plain in _PLAIN_TYPES
        if issubclass(cls, plain)
    )


def has_unit(value: object) -> bool:
    """Whether it is of a kind that is no plain number, as a duration is."""
    try:
        return kind_of(value).has_unit
    except BadWeight:
        return False


def unit_of(weight: Any) -> Unit:
    """The unit in which a checked weight would be held, if it were the only one."""
    return kind_of(weight).unit_of([weight])


def is_exact(weight: Any) -> bool:
    """Whether a weight gets no slack: its kind never rounds, or it is whole and within 2**53."""
    return not kind_of(weight).rounds or (
        weight == int(weight) and abs(int(weight)) <= WHOLE_FLOATS
    )


def as_fraction(weight: Any) -> Fraction:
    """A weight's exact value."""
    return Fraction(*kind_of(weight).ratio(weight))


def nearest_floats(values: Iterable[Fraction]) -> Floats:
    """The float nearest to each value, or zero for one that is too large."""
    nearest = np.array([nearest_float(value) for value in values])
    nearest[abs(nearest) == math.inf] = 0
    return nearest


def exact_sum(weights: list[Any]) -> Any:
    """The sum of checked weights: exact, or rounded once at the end if some weight is a float."""
    kind = common_kind(frozenset(map(type, weights)))
    assert kind is not None
    return kind.total(weights)
