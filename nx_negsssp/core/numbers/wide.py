"""Arrays of exact integers of any width."""

from collections.abc import Sequence

import numpy as np

from ... import _kernels
from ..arrays import Indices, Mask, Numbers

_TOP = 2**63 - 1
#: The most memory that one array of wide integers may take.
MAX_BYTES = 2**32


def limbs_for(bits: int, num_nodes: int) -> int:
    """The width for a graph whose costs are below 2**bits, by kernels/rules/width.hpp."""
    return _kernels.limbs_for(bits, num_nodes)


def check_width(count: int, limbs: int) -> None:
    if limbs > 2 and 8 * count * limbs > MAX_BYTES:
        raise MemoryError(
            f"exact arithmetic on these weights needs {count:,} numbers of {64 * limbs:,} bits, "
            f"past the limit of {MAX_BYTES >> 30} GiB; round the weights, or convert them to float"
        )


def zeros(count: int, limbs: int) -> Numbers:
    check_width(count, limbs)
    return np.zeros((count, limbs), np.int64)


def empty(count: int, limbs: int) -> Numbers:
    check_width(count, limbs)
    return np.empty((count, limbs), np.int64)


def start_labels(count: int, limbs: int, sources: Indices) -> Numbers:
    """Zero at the sources, and elsewhere the greatest value, which stands for "not reached"."""
    labels = empty(count, limbs)
    _kernels.start_labels(sources, labels)
    return labels


def reached(labels: Numbers) -> Mask:
    mask: Mask = labels[:, -1] != _TOP
    return mask


def is_negative(numbers: Numbers) -> Mask:
    return numbers[:, -1] < 0


def least(numbers: Numbers) -> int:
    """The least of some numbers. Their top limbs are signed, and the others are not."""
    numbers = numbers[numbers[:, -1] == numbers[:, -1].min()]
    for limb in reversed(range(numbers.shape[1] - 1)):
        unsigned = numbers[:, limb].view(np.uint64)
        numbers = numbers[unsigned == unsigned.min()]
    return unpack(numbers[:1])[0]


def widened(numbers: Numbers, limbs: int) -> Numbers:
    """A copy with at least as many limbs."""
    result = zeros(len(numbers), limbs)
    result[:] = numbers[:, -1:] >> 63
    result[:, : numbers.shape[1]] = numbers
    return result


def pack(values: Sequence[int], limbs: int) -> Numbers:
    check_width(len(values), limbs)
    if limbs == 1:
        return np.array(values, np.int64).reshape(-1, 1)
    data = b"".join([value.to_bytes(8 * limbs, "little", signed=True) for value in values])
    return np.frombuffer(data, "<i8").astype(np.int64).reshape(-1, limbs)


def unpack(numbers: Numbers) -> list[int]:
    if numbers.shape[1] == 1:
        values: list[int] = numbers[:, 0].tolist()
        return values
    data = numbers.astype("<i8").tobytes()
    size = 8 * numbers.shape[1]
    return [
        int.from_bytes(data[start : start + size], "little", signed=True)
        for start in range(0, len(data), size)
    ]
