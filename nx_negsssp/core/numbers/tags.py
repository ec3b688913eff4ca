"""The compiled reader's form of weights: a 64-bit word for each, and a tag that says what it is."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ..arrays import Mask, Words
from .scalars import WHOLE_FLOATS

Tags: TypeAlias = NDArray[np.uint8]
#: The significant bits of each weight.
Precision: TypeAlias = NDArray[np.uint8]

FLOAT_TAG, INT_TAG, OTHER_TAG, ABSENT_TAG, SINGLE_TAG, HALF_TAG = map(int, _kernels.WeightTag)
#: A single tag, for all the weights of an array.
ALL_FLOATS, ALL_INTS = np.array([[FLOAT_TAG], [INT_TAG]], np.uint8)
#: The floats that are shorter than Python's, by their significant bits.
SHORT_FLOATS = {24: np.float32, 11: np.float16}
_PRECISION_OF_TAG = np.array(_kernels.PRECISION_OF_TAG, np.uint8)


class Untagged(NamedTuple):
    """The arrays of the same names in `Weights`."""

    values: NDArray[Any]
    integral: Mask | None
    absent: Mask | None
    precision: Precision | None


def untagged(words: Words, tags: Tags, seen: int, others: list[Any]) -> Untagged:
    """The reader's output in the plainest array that is exact. It may overwrite `words`.

    `seen` has a bit for each tag in use, and `others` has the weights that fit no word.
    """
    floats = words.view(np.float64)
    absent = tags == ABSENT_TAG if seen >> ABSENT_TAG & 1 else None
    precision = _PRECISION_OF_TAG[tags] if seen >> SINGLE_TAG else None
    if not others and not seen >> FLOAT_TAG & 1 and precision is None:
        return Untagged(words, None, absent, None)
    if not others and not seen >> INT_TAG & 1:
        return Untagged(floats, None, absent, precision)
    integral = (tags != FLOAT_TAG) & (tags < SINGLE_TAG)
    whole = words[integral]
    if not others and whole.min() >= -WHOLE_FLOATS and whole.max() <= WHOLE_FLOATS:
        floats[integral] = whole
        return Untagged(floats, integral, absent, precision)
    values = floats.astype(object)
    values[integral] = whole
    values[tags == OTHER_TAG] = np.fromiter(others, object, len(others))
    return Untagged(values, None, absent, precision)
