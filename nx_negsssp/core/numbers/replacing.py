"""New weights for some of the edges."""

import math

import numpy as np
from numpy.typing import NDArray

from ..arrays import Indices
from .reading import EdgeNamer, read_weights
from .tags import NARROW_TYPES
from .weights import Weights


def replaced(old: Weights, edges: Indices, new: Weights, name: EdgeNamer) -> Weights:
    """The old weights, with `new` at `edges`, which are in rising order."""
    if old.unit != new.unit and new.absent is None:
        counts = [old.unit.count(weight) for weight in new.numbers(slice(None))]
        if None not in counts:
            new = old.holding(counts, absent=None, precision=None)
    alike = old.values.dtype == new.values.dtype and old.unit == new.unit
    if alike and _are_bare(old) and _are_bare(new):
        values = old.values.copy()
        values[edges] = new.values
        return Weights(values, unit=old.unit)
    merged = _as_given(old)
    merged[edges] = _as_given(new)
    return read_weights(merged.tolist(), name)


def _are_bare(weights: Weights) -> bool:
    """Whether they are machine numbers, with no marks beside them."""
    return not weights.add_as_objects and weights.absent is None and weights.precision is None


def _as_given(weights: Weights) -> NDArray[np.object_]:
    """Objects that would be read as these weights."""
    values = np.fromiter(weights.numbers(slice(None)), object, len(weights))
    for bits, edges in weights.narrow_groups():
        values[edges] = np.fromiter(map(NARROW_TYPES[bits], values[edges]), object)
    if weights.absent is not None:
        values[weights.absent] = math.inf
    return values
