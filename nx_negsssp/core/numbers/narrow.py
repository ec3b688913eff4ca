"""Which weights that are Python objects a searcher can take, and their costs there."""

import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .scalars import EXACT_DECIMALS, as_ratio, decimal_places, decimals_in_range
from .scaling import common_denominator, whole_decimals


def narrow_costs(
    numbers: list[Any], bits: int
) -> tuple[list[int], Callable[[Any, Any], Any]] | None:
    """The costs, and how to add two of these numbers.

    None unless they are of exact types that add to each other, and their costs fit the bits.
    """
    kinds = set(map(type, numbers)) - {int}
    if kinds == {Decimal}:
        # Adding Decimals of far exponents would be slow.
        sizes = [number.adjusted() for number in numbers if type(number) is Decimal]
        if max(max(sizes), -min(sizes)) > bits or (places := decimal_places(numbers)) > bits:
            return None
        values = whole_decimals(numbers, 10**places)
    elif kinds <= {Fraction} and (common := common_denominator(numbers, bits)):
        values = [top * (common // bottom) for top, bottom in map(as_ratio, numbers)]
    else:
        return None
    if max(max(values), -min(values)).bit_length() > bits:
        return None
    return values, _add_decimals if Decimal in kinds else operator.add


def _add_decimals(a: Any, b: Any) -> Any:
    return a + b if type(a) is type(b) is int else EXACT_DECIMALS.add(a, b)


def go_together(numbers: list[Any]) -> bool:
    """Whether they are of Python's own types, and the general path would refuse none."""
    kinds = set(map(type, numbers)) - {int}
    return decimals_in_range(numbers) if kinds == {Decimal} else kinds <= {float, Fraction}
