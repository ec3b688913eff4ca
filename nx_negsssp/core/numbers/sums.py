"""Sums of weights in Python's own arithmetic, and arrays that hold them."""

import contextlib
import functools
import math
import operator
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import NONE, Indices
from ..failures import refusal, reraise_interruption
from .kinds import kind_of
from .scalars import WHOLE_FLOATS
from .weights import Weights


def overflow_error() -> OverflowError:
    return refusal(OverflowError("a distance is too large for a float; scale the weights down"))


@contextlib.contextmanager
def _adding(weights: Weights) -> Iterator[None]:
    """A context in which `+` adds these weights as a distance should, or says why it cannot."""
    try:
        with weights.kind.arithmetic():
            yield
    except OverflowError as error:  # An exact number too large for a float has met one.
        reraise_interruption(error)
        raise overflow_error() from None
    except TypeError as error:  # A Fraction has met a float that is wider than Python's.
        reraise_interruption(error)
        types = " and ".join(sorted(cls.__name__ for cls in weights.types))
        message = f"a distance would add weights of types {types}, which Python cannot"
        raise refusal(TypeError(f"{message}: convert them to one type")) from None


def path_sum(weights: Weights, edges: Indices) -> Any:
    """The distance along some edges, as a tree of them would give it. No sum may overflow."""
    held = weights.held(edges)
    if weights.are_objects:
        with _adding(weights):
            return functools.reduce(operator.add, held, 0)
    if weights.are_floats and weights.exact:
        return float(sum(map(int, held)))
    # From Python 3.12 on, `sum` does not add floats from left to right.
    return functools.reduce(operator.add, held, 0.0 if weights.are_floats else 0)


def sums_down_tree(weights: Weights, order: Indices, parent: Indices, via: Indices) -> NDArray[Any]:
    """For each node of a forest, the sum of the weights from its root, as an array of objects."""
    children = order[via[order] != NONE]
    numbers = weights.held(via[children])
    types = set(map(type, numbers))
    zero = types.pop()() if len(types) == 1 else 0
    sums: list[Any] = [zero] * len(parent)
    steps = zip(children.tolist(), parent[children].tolist(), numbers, strict=True)
    with _adding(weights):
        for node, before, weight in steps:
            sums[node] = sums[before] + weight
    if weights.kind.rounds and any(total in (math.inf, -math.inf) for total in sums):
        raise overflow_error()
    return np.fromiter(sums, object, len(sums))


def plainest(values: NDArray[Any], infinite: bool = False) -> NDArray[Any]:
    """The values as int64, float64 or objects: the first that holds them, and inf if asked."""
    if values.dtype == object:
        types = set(map(type, values))
        whole = [value for value in values if type(value) is int]
        least = min(whole, default=0)
        most = max(whole, default=0)
        if types <= {int} and least >= -(2**63) and most < 2**63:
            values = values.astype(np.int64)
        elif types <= {int, float} and max(-least, most) <= WHOLE_FLOATS:
            values = values.astype(np.float64)
    if values.dtype == np.int64 and infinite:
        largest = max(-int(values.min(initial=0)), int(values.max(initial=0)))
        return values.astype(np.float64 if largest <= WHOLE_FLOATS else object)
    return values


def negated_sums(sums: NDArray[Any]) -> NDArray[Any]:
    """Minus each of an array of held sums, exactly. It undoes `Weights.negated`."""
    wraps = sums.dtype == np.int64 and sums.min(initial=0) == -(2**63)
    if sums.dtype != object and not wraps:
        return np.asarray(0 - sums)
    negated = [
        -total if total in (math.inf, -math.inf) else kind_of(total).negated(total)
        for total in sums.ravel().tolist()
    ]
    return np.fromiter(negated, object, sums.size).reshape(sums.shape)
