"""Names for the arrays that pass between the core and the kernels."""

import itertools
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from .failures import refusal

Indices: TypeAlias = NDArray[np.int32]
Words: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
#: Exact integers, one to a row, in two's complement with the least 64-bit limb first.
Numbers: TypeAlias = NDArray[np.int64]
#: A weight or a distance, as users see it.
Number: TypeAlias = int | float | Fraction | Decimal

#: Distances as int64, float64, or objects where neither is exact.
Distances: TypeAlias = NDArray[Any]

#: No node, or no edge.
NONE = -1
#: The most nodes, and the most edges, that 32-bit indices can number.
MAX_SIZE = 2**31 - 2


_Item = TypeVar("_Item", bound=np.generic)


def indices(values: object) -> Indices:
    return np.ascontiguousarray(values, dtype=np.int32)


def where(mask: Mask) -> Indices:
    return indices(np.flatnonzero(mask))


def deleted(array: NDArray[_Item], positions: Indices) -> NDArray[_Item]:
    """A copy without the items at some rising positions. For a few, it costs just the copying."""
    if len(positions) > len(array) // 1024:
        return np.delete(array, positions)
    gaps = itertools.pairwise([-1, *positions.tolist(), len(array)])
    return np.concatenate([array[before + 1 : after] for before, after in gaps])


def check_size(count: int, what: str) -> None:
    if count > MAX_SIZE:
        raise refusal(ValueError(f"{count:,} {what} are too many: the limit is {MAX_SIZE:,}"))
