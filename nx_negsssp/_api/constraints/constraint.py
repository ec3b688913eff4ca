"""One constraint: as the caller gives it and gets it back, and the checks of what it holds."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from ..._graphs.display import brief
from ...core.failures import reraise_interruption, suppress
from ...core.incremental.row import LOWER, UPPER, Edge, Row, edge_of
from ...core.incremental.styles import can_mix
from ...core.numbers.kind import BadWeight, NotFinite, Weight
from ...core.numbers.scalars import checked

_ROW = "(u, v, at_least, at_most)"


class Constraint(NamedTuple):
    """The rule ``at_least <= x[v] - x[u] <= at_most``, as `Constraints.constraints` lists it.

    It is a named tuple, and a row that `Constraints` takes.

    Attributes
    ----------
    u, v : hashable
        The variables.
    at_least, at_most : number, duration or None
        The bounds. An open side is None.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> system = ns.Constraints({"cure": ns.Constraint("pour", "frame", at_least=7)})
    >>> system.constraints["cure"]
    Constraint(u='pour', v='frame', at_least=7, at_most=None)
    """

    u: Hashable
    v: Hashable
    at_least: Weight | None = None
    at_most: Weight | None = None


def as_constraint(row: Row) -> Constraint:
    return Constraint(row.u, row.v, row.bound(LOWER), row.bound(UPPER))


def no_bound_error(u: Hashable, v: Hashable) -> TypeError:
    return TypeError(f"the constraint from {u!r} to {v!r} needs at_least, at_most or both")


def read_edges(u: Hashable, v: Hashable, at_least: object, at_most: object) -> tuple[Edge, ...]:
    """The edges of a `Row`, each checked by itself. Raises TypeError or ValueError."""
    if at_least is not None and type(at_least) is not int:
        at_least = _number(at_least, u, v, is_lower=True)
    if at_most is not None and type(at_most) is not int:
        at_most = _number(at_most, u, v, is_lower=False)
    if at_least is None:
        return () if at_most is None else (edge_of(UPPER, at_most),)
    lower = edge_of(LOWER, at_least)
    return (lower,) if at_most is None else (lower, edge_of(UPPER, at_most))


def read_rows(constraints: object) -> Iterator[Row]:
    """The constructor's argument as rows, each checked by itself."""
    labelled: Iterable[tuple[Hashable, Any]]
    if isinstance(constraints, Mapping):
        labelled = constraints.items()
    elif isinstance(constraints, Iterable):
        labelled = ((f"#{rank}", given) for rank, given in enumerate(constraints, 1))
    else:
        raise TypeError(
            f"constraints must be a mapping from labels to {_ROW}, or an iterable of such rows, "
            f"not {type(constraints).__name__}"
        )
    for rank, (label, given) in enumerate(labelled, 1):
        u, v, at_least, at_most = _cells(label, given)
        try:
            require_hashable((u, v))
            yield Row(label, u, v, read_edges(u, v, at_least, at_most), rank)
        except (TypeError, ValueError) as error:
            reraise_interruption(error)
            error.add_note(f"That is in constraint {label!r}.")
            raise


def _cells(label: Hashable, given: Any) -> tuple[Any, ...]:
    """The four items of a row."""
    is_row = isinstance(given, (tuple, list))  # This spares most rows the slow checks.
    if not is_row and (isinstance(given, str | bytes | Mapping | Set) or not np.iterable(given)):
        raise TypeError(
            f"constraint {label!r} must be a row {_ROW}, not {brief(given)}. For a frame, pass its "
            "itertuples(index=False) or iter_rows()"
        )
    cells = tuple(given)
    if len(cells) != 4:
        raise ValueError(
            f"constraint {label!r} must be a row {_ROW}, but has {len(cells)} items. "
            "An open side is None"
        )
    return cells


def require_hashable(names: object) -> None:
    """Raise a TypeError unless a variable or a label, or a tuple of them, is hashable."""
    try:
        hash(names)
    except TypeError as error:
        reraise_interruption(error)
        raise TypeError(f"variables and labels must be hashable: {error}") from None


def _number(value: Any, u: Hashable, v: Hashable, *, is_lower: bool) -> Any:
    """A checked bound, or None if it leaves that side open."""
    if type(value) is float and math.isfinite(value):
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


def refuse_mix(new: Row, others: Iterable[Row]) -> None:
    """Raise a TypeError if one of its bounds cannot be added to some other bound."""
    for other in (new, *others):
        for theirs in other.edges:
            for ours in new.edges:
                if not can_mix(ours.style, theirs.style):
                    owner = "its" if other is new else f"constraint {other.label!r}, which has"
                    advice = ours.style.kind.mix_advice or theirs.style.kind.mix_advice
                    raise TypeError(
                        f"the constraint from {new.u!r} to {new.v!r} has {_as_argument(ours)}, "
                        f"which does not go with {owner} {_as_argument(theirs)}"
                        f"{advice or ': Python cannot add those two types'}"
                    )


def _as_argument(edge: Edge) -> str:
    return f"{_keyword(edge.side == LOWER)}={edge.bound!r}"


def _keyword(is_lower: bool) -> str:
    return "at_least" if is_lower else "at_most"
