"""Which weights that are Python objects a searcher can take, and their costs there."""

from typing import Any

from .kind import Adder
from .kinds import plain_kind


def searcher_costs(numbers: list[Any], bits: int) -> tuple[list[int], Adder] | None:
    """The costs, and a function that adds one of these numbers to a sum.

    None unless they are exact, can be added to each other, and have costs that fit the bits.
    """
    types = frozenset(map(type, numbers))
    kind = plain_kind(types)
    if kind is None or kind.rounds:
        return None
    scaled = kind.scaled(numbers, bits)
    if scaled is None or max(map(abs, scaled.integers)).bit_length() > bits:
        return None
    return scaled.integers, kind.adder(types)


def go_together(numbers: list[Any]) -> bool:
    """Whether they are of plain types, and the general path would refuse none."""
    kind = plain_kind(frozenset(map(type, numbers)))
    return kind is not None and kind.all_in_range(numbers)
