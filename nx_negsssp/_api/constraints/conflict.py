"""The error for a constraint that conflicts with others."""

from typing import Any, cast

from ..._graphs.display import counted, weight_text
from ..._graphs.errors import NegativeCycleError
from ...core.numbers.kind import Weight
from ...core.numbers.kinds import kind_of
from ...core.numbers.scalars import exact_sum, has_unit
from .constraint import Bound

#: The message lists at most so many constraints.
_MOST_LISTED = 20


def conflict_error(cycle: list[Bound]) -> NegativeCycleError:
    """The error for a negative cycle that starts with a bound of the new constraint."""
    weight = _total([bound.weight for bound in cycle])
    variables = [bound.tail for bound in cycle]
    variables.append(variables[0])
    labels = [bound.label for bound in cycle]
    if _is_one_constraint(cycle):
        del labels[1:]
    return NegativeCycleError(cast("str", _Message(cycle, weight)), variables, labels, weight)


class _Message:
    """Text that is written only if it is read. It would take most of a planner's failed try."""

    def __init__(self, cycle: list[Bound], weight: Weight) -> None:
        self._cycle = cycle
        self._weight = weight

    def __str__(self) -> str:
        new, *others = self._cycle
        whom = "itself" if _is_one_constraint(self._cycle) else counted(len(others), "other")
        miss = kind_of(self._weight).negated(self._weight)
        if isinstance(miss, float):
            miss = float(f"{miss:.12g}")  # Its last digits are the rounding of larger bounds.
        # Lower bounds point back in time, so against the cycle's direction they read first to last.
        listed = [new, *reversed(others)][:_MOST_LISTED]
        lines = [f"Constraint {new.label!r} conflicts with {whom}, by {weight_text(miss)}:"]
        lines += [f"  {bound.label!r}: {bound.in_words()}" for bound in listed]
        if left_out := len(self._cycle) - len(listed):
            lines.append(f"  and {left_out:,} more, which the error's .edges names")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return repr(str(self))

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


def _is_one_constraint(cycle: list[Bound]) -> bool:
    """A simple cycle that has both sides of a constraint has no other edge."""
    return cycle[0].rank == cycle[-1].rank


def _total(numbers: list[Any]) -> Weight:
    """Their sum: exact, or rounded only once."""
    if not has_unit(numbers[0]):
        return exact_sum(numbers)
    unit = kind_of(numbers[0]).unit_of(numbers)
    return unit.restore(exact_sum([unit.count(number) for number in numbers]))
