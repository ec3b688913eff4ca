"""One constraint: how the caller's bounds become edges, and how they are put in words."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from ..._graphs.display import weight_text
from ...core.failures import reraise_interruption, suppress
from ...core.incremental.feasible_graph import Edge
from ...core.numbers.kind import BadWeight, NotFinite
from ...core.numbers.kinds import common_kind, kind_of
from ...core.numbers.scalars import checked


@dataclass(slots=True, eq=False)
class Bound(Edge):
    """One side of a constraint, as the edge that says ``x[head] - x[tail] <= weight``."""

    label: Hashable
    #: Whether it was given as `at_least`, and so has been turned around and negated.
    is_lower: bool

    def __reduce__(self) -> tuple[Any, ...]:
        return Bound, (self.tail, self.head, self.weight, self.rank, self.label, self.is_lower)

    @property
    def given(self) -> Any:
        """The number that the caller wrote."""
        return _negated(self.weight) if self.is_lower else self.weight

    def as_argument(self) -> str:
        return f"{_keyword(self.is_lower)}={self.given!r}"

    def in_words(self) -> str:
        """A sentence about the caller's `v`, with no negative number in it."""
        v, u = (self.tail, self.head) if self.is_lower else (self.head, self.tail)
        lag = self.given
        if kind_of(lag).ratio(lag)[0] >= 0:
            limit = "least" if self.is_lower else "most"
            side = "after"
        else:
            limit = "most" if self.is_lower else "least"
            side = "before"
            lag = _negated(lag)
        return f"{v!r} is at {limit} {weight_text(lag)} {side} {u!r}"


class Constraint(NamedTuple):
    """What one call of `add` said."""

    label: Hashable
    u: Hashable
    v: Hashable
    #: Those of its two sides that are not open.
    bounds: tuple[Bound, ...]
    #: It rises with each constraint that a system takes.
    rank: int


def read_constraint(
    label: Hashable, u: Hashable, v: Hashable, *, at_least: object, at_most: object, rank: int
) -> Constraint:
    """The constraint, checked by itself. Raises TypeError or ValueError."""
    if at_least is None and at_most is None:
        raise TypeError(f"the constraint from {u!r} to {v!r} needs at_least, at_most or both")
    bounds: tuple[Bound, ...] = ()
    if at_least is not None and (least := _number(at_least, u, v, is_lower=True)) is not None:
        bounds += (Bound(v, u, _negated(least), rank, label, is_lower=True),)
    if at_most is not None and (most := _number(at_most, u, v, is_lower=False)) is not None:
        bounds += (Bound(u, v, most, rank, label, is_lower=False),)
    return Constraint(label, u, v, bounds, rank)


def require_hashable(*names: object) -> None:
    try:
        hash(names)
    except TypeError as error:
        reraise_interruption(error)
        raise TypeError(f"variables and labels must be hashable: {error}") from None


def _number(value: Any, u: Hashable, v: Hashable, *, is_lower: bool) -> Any:
    """A checked bound, or None if it leaves that side open."""
    if type(value) is int:
        return value
    open_end = -math.inf if is_lower else math.inf
    error_type: type[Exception] = ValueError
    reason = f": a bound must be finite. For none, give None or {open_end}"
    try:
        number = checked(value)
    except NotFinite:
        if is_lower and _is_minus_infinity(value):
            return None
    except BadWeight as bad:
        error_type = bad.error_type
        reason = bad.reason
        if isinstance(value, date | np.datetime64):
            reason = (
                ": a bound is a duration, so subtract the date of the origin that it counts from"
            )
    else:
        if number is not None or not is_lower:
            return number
    raise error_type(
        f"the constraint from {u!r} to {v!r} has {_keyword(is_lower)}={value!r}{reason}"
    )


def _is_minus_infinity(value: Any) -> bool:
    with suppress(ArithmeticError, TypeError):  # A signalling NaN, or NaT.
        return bool(value == -math.inf)
    return False


def refuse_mix(new: Constraint, others: Iterable[Constraint]) -> None:
    """Raise a TypeError if one of its bounds cannot be added to some other bound."""
    for other in (new, *others):
        for theirs in other.bounds:
            for ours in new.bounds:
                if common_kind(frozenset({type(ours.weight), type(theirs.weight)})) is None:
                    owner = "its" if other is new else f"constraint {other.label!r}, which has"
                    advice = kind_of(ours.weight).mix_advice or kind_of(theirs.weight).mix_advice
                    raise TypeError(
                        f"the constraint from {new.u!r} to {new.v!r} has {ours.as_argument()}, "
                        f"which does not go with {owner} {theirs.as_argument()}"
                        f"{advice or ': Python cannot add those two types'}"
                    )


def _keyword(is_lower: bool) -> str:
    return "at_least" if is_lower else "at_most"


def _negated(number: Any) -> Any:
    return -number if type(number) is int else kind_of(number).negated(number)
