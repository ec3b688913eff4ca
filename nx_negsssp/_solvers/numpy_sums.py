"""NetworkX's sums of NumPy scalars are of their type. So are ours, when we stand in.

`types_seen` is the compiled reader's note of the weights' types, with a bit for each.
"""

from typing import Any

import numpy as np

from .. import _kernels
from ..core.arrays import Number

#: The first bit. Any greater value means that some weight is NumPy's, or infinite.
PYTHON_NUMBERS = 1
#: The bits that stand for types.
_TYPE_BITS = (1 << len(_kernels.SCALAR_TYPES)) - 1
#: By bit, the type of a sum from zero, which depends on NumPy's version.
_SUM_TYPES: dict[int, Any] = {
    1 << at: type(0 + kind(0)) for at, kind in enumerate(_kernels.SCALAR_TYPES) if kind
}


def has_infinite_weight(types_seen: int) -> bool:
    return types_seen > _TYPE_BITS


def has_mixed_types(types_seen: int) -> bool:
    return (types_seen & _TYPE_BITS).bit_count() > 1


def in_own_type(sums: list[Number], types_seen: int) -> list[Number]:
    """The sums in the weights' NumPy type, if all the weights have one and it holds the sums."""
    kind = _SUM_TYPES.get(types_seen & _TYPE_BITS)
    if kind is None or not sums:
        return sums
    if kind is not np.float64:
        limits = np.finfo(kind) if issubclass(kind, np.floating) else np.iinfo(kind)
        if not -int(limits.max) <= min(sums) <= max(sums) <= int(limits.max):
            return sums
    return list(map(kind, sums))
