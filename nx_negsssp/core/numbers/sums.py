"""Sums of weights in Python's own arithmetic."""

import decimal
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import NONE, Indices
from ..failures import refusal, reraise_interruption
from .scalars import EXACT_DECIMALS
from .weights import Weights


def overflow_error() -> OverflowError:
    return refusal(OverflowError("a distance is too large for a float; scale the weights down"))


def sums_down_tree(weights: Weights, order: Indices, parent: Indices, via: Indices) -> NDArray[Any]:
    """For each node of a forest, the sum of the weights from its root, as an array of objects."""
    children = order[via[order] != NONE]
    numbers = weights.numbers(via[children])
    kinds = set(map(type, numbers))
    sums: list[Any] = [kinds.pop()() if len(kinds) == 1 else 0] * len(parent)
    steps = zip(children.tolist(), parent[children].tolist(), numbers, strict=True)
    try:
        with decimal.localcontext(EXACT_DECIMALS):
            for node, before, weight in steps:
                sums[node] = sums[before] + weight
    except OverflowError as error:
        reraise_interruption(error)
        raise overflow_error() from None
    if math.inf in sums or -math.inf in sums:
        raise overflow_error()
    return np.array(sums, object)
