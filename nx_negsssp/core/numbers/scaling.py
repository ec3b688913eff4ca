"""Exact numbers as whole multiples of one unit, which is how the engines see them."""

from typing import Any

from . import wide
from .kind import Scaled
from .kinds import common_kind


def scale_exactly(numbers: list[Any], num_nodes: int) -> Scaled:
    """The numbers over a common denominator. Raises MemoryError if that is too wide to hold."""
    kind = common_kind(frozenset(map(type, numbers)))
    assert kind is not None
    count = max(len(numbers), num_nodes)
    too_many_limbs = max(2, wide.MAX_BYTES // (8 * count)) + 1
    scaled = kind.scaled(numbers, max_bits=64 * too_many_limbs - 1)
    if scaled is None:
        wide.check_width(count, too_many_limbs)
    assert scaled is not None
    return scaled
