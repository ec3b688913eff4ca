"""Names for the arrays that pass between the core and the kernels."""

from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _kernels

Indices: TypeAlias = NDArray[np.int32]
Words: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
#: Exact integers, one to a row, in two's complement with the least 64-bit limb first.
Numbers: TypeAlias = NDArray[np.int64]
#: Of some floats: the least magnitude but zero, the greatest, any negative, and all whole.
Survey: TypeAlias = tuple[float, float, bool, bool]
#: A weight or a distance, as users see it.
Number: TypeAlias = int | float | Fraction | Decimal

#: No node, or no edge.
NONE = -1
#: The most nodes, and the most edges, that 32-bit indices can number.
MAX_SIZE = 2**31 - 2
#: NumPy makes arrays of fewer words sooner than the kernels do, and larger ones on slower pages.
SMALL = 2**16


def indices(values: object) -> Indices:
    return np.ascontiguousarray(values, dtype=np.int32)


def empty_floats(count: int) -> Floats:
    return np.empty(count) if count < SMALL else _kernels.empty_words(count).view(np.float64)


def where(mask: Mask) -> Indices:
    return indices(np.flatnonzero(mask))


def check_size(count: int, what: str) -> None:
    if count > MAX_SIZE:
        raise ValueError(f"{count:,} {what} are too many: the limit is {MAX_SIZE:,}")
