"""The error for a constraint that conflicts with others."""

from typing import Any

from ..._graphs.display import counted, weight_text
from ..._graphs.errors import NegativeCycleError
from ...core.incremental.row import LOWER, Conflict, Edge, Row
from ...core.incremental.styles import INTEGER
from ...core.numbers.kind import Weight
from ...core.numbers.kinds import kind_of
from ...core.numbers.scalars import exact_sum

#: The message lists at most so many constraints.
_MOST_LISTED = 20


def conflict_error(conflict: Conflict) -> NegativeCycleError:
    rows, edges = conflict
    weight = _total(edges)
    variables = [
        row.v if edge.side == LOWER else row.u for row, edge in zip(rows, edges, strict=True)
    ]
    variables.append(variables[0])
    labels = [rows[0].label] if _is_one_constraint(rows) else [row.label for row in rows]
    message: Any = _Message(conflict, weight)
    return NegativeCycleError(message, variables, labels, weight)


class _Message:
    """Text that is written only if it is read. It would take most of a planner's failed try."""

    def __init__(self, conflict: Conflict, weight: Weight) -> None:
        self._conflict = conflict
        self._weight = weight

    def __str__(self) -> str:
        rows = self._conflict.rows
        new, *others = zip(*self._conflict, strict=True)
        whom = "itself" if _is_one_constraint(rows) else counted(len(others), "other")
        miss = kind_of(self._weight).negated(self._weight)
        if isinstance(miss, float):
            miss = float(f"{miss:.12g}")  # Its last digits are the rounding of larger bounds.
        # Lower bounds point back in time, so against the cycle's direction they read first to last.
        listed = [new, *reversed(others)][:_MOST_LISTED]
        lines = [f"Constraint {rows[0].label!r} conflicts with {whom}, by {weight_text(miss)}:"]
        lines += [f"  {row.label!r}: {_in_words(row, edge)}" for row, edge in listed]
        if left_out := len(rows) - len(listed):
            lines.append(f"  and {left_out:,} more, which the error's .edges names")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return repr(str(self))

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


def _in_words(row: Row, edge: Edge) -> str:
    """A sentence about the caller's `v`, with no negative number in it."""
    lag = edge.bound
    is_after = kind_of(lag).ratio(lag)[0] >= 0
    if not is_after:
        lag = kind_of(lag).negated(lag)
    limit = "least" if (edge.side == LOWER) == is_after else "most"
    order = "after" if is_after else "before"
    return f"{row.v!r} is at {limit} {weight_text(lag)} {order} {row.u!r}"


def _is_one_constraint(rows: list[Row]) -> bool:
    """A simple cycle that has both sides of a constraint has no other edge."""
    return rows[0] is rows[-1]


def _total(cycle: list[Edge]) -> Weight:
    """The sum of its weights: exact, or rounded only once."""
    kind = cycle[0].style.kind
    if not kind.has_unit:
        weights = [edge.numerator if edge.style is INTEGER else edge.weight for edge in cycle]
        return exact_sum(weights)
    unit = kind.unit_of([edge.bound for edge in cycle])
    total = 0
    for edge in cycle:
        count = unit.count(edge.bound)
        assert count is not None
        total += -count if edge.side == LOWER else count
    return unit.restore(total)
