"""Exact numbers as whole multiples of one unit, which is how the engines see them."""

import math
from collections.abc import Iterable
from decimal import Decimal
from itertools import repeat
from typing import Any, NamedTuple

from . import wide
from .scalars import EXACT_DECIMALS, as_ratio, decimal_places


class Scaled(NamedTuple):
    """Each number is its integer over the one denominator."""

    integers: list[int]
    denominator: int


def scale_exactly(numbers: list[Any], num_nodes: int) -> Scaled:
    """The numbers over a common denominator. Raises MemoryError if that is too wide to hold."""
    if set(map(type, numbers)) - {int} == {Decimal}:
        common = 10 ** decimal_places(numbers)
        return Scaled(whole_decimals(numbers, common), common)
    ratios = list(map(as_ratio, numbers))
    size = max(len(ratios), num_nodes)
    common = 1
    for denominator in {denominator for _, denominator in ratios}:
        common = math.lcm(common, denominator)
        wide.check_width(size, common.bit_length() // 64)
    return Scaled([top * (common // bottom) for top, bottom in ratios], common)


def whole_decimals(numbers: list[Any], common: int) -> list[int]:
    return list(map(int, map(EXACT_DECIMALS.multiply, numbers, repeat(Decimal(common)))))


def common_denominator(numbers: Iterable[Any], bits: int) -> int:
    """Of ints and Fractions, or zero if it has more than so many bits."""
    common = 1
    for number in numbers:
        if (common := math.lcm(common, number.denominator)).bit_length() > bits:
            return 0
    return common
