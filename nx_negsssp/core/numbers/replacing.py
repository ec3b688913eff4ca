"""New weights for some of the edges."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Indices, Mask
from .reading import EdgeNamer, read_weights
from .scalars import WHOLE_FLOATS
from .slack import DOUBLE
from .tags import SHORT_FLOATS
from .weights import Weights

_DOUBLE_PRECISION = np.uint8(DOUBLE)


def replaced(old: Weights, edges: Indices, new: Weights, name: EdgeNamer) -> Weights:
    """The old weights, with `new` at `edges`, which are in rising order."""
    if old.unit != new.unit and new.absent is None:
        counts = [old.unit.count(weight) for weight in new.numbers(slice(None))]
        if None not in counts:
            new = old.holding(counts, absent=None, precision=None)
    if _merge_as_machine_numbers(old, new):
        return _merged(old, edges, new)
    merged = _as_given(old)
    merged[edges] = _as_given(new)
    return read_weights(merged.tolist(), name)


def _only_closes(new: Weights) -> bool:
    """Whether each of them means "no edge", and so is of no type."""
    return not len(new) or (new.absent is not None and bool(new.absent.all()))


def _merge_as_machine_numbers(old: Weights, new: Weights) -> bool:
    """Whether one array of ints, or of floats, holds both exactly."""
    if old.are_objects or new.are_objects:
        return False
    if _only_closes(new):
        return True
    if old.values.dtype == new.values.dtype:
        return old.unit == new.unit
    ints = old if old.are_ints else new
    return old.unit == new.unit and ints.largest <= WHOLE_FLOATS


def _merged(old: Weights, edges: Indices, new: Weights) -> Weights:
    as_ints = old.are_ints and (new.are_ints or _only_closes(new))
    values = old.values.astype(np.int64 if as_ints else np.float64)
    values[edges] = new.values
    integral = None
    if not as_ints:
        integral = _patched(_given_as_ints(old), _given_as_ints(new), False, edges, len(values))
    absent = _patched(old.absent, new.absent, False, edges, len(values))
    precision = _patched(old.precision, new.precision, _DOUBLE_PRECISION, edges, len(values))
    return old.of_machine_numbers(values, integral, absent, precision)


def _patched(
    before: NDArray[Any] | None, after: NDArray[Any] | None, usual: Any, edges: Indices, count: int
) -> NDArray[Any] | None:
    """Marks on so many edges, with some replaced. None stands for marks that are all as usual."""
    if before is None and after is None:
        return None
    marks = np.full(count, usual) if before is None else before.copy()
    marks[edges] = usual if after is None else after
    return None if (marks == usual).all() else marks


def _given_as_ints(weights: Weights) -> Mask | None:
    """A mark on each edge that exists and whose weight was an int, or None if there is none."""
    marks = np.ones(len(weights), bool) if weights.are_ints else weights.integral
    if marks is not None and weights.absent is not None:
        marks = marks & ~weights.absent
    return marks if marks is not None and marks.any() else None


def _as_given(weights: Weights) -> NDArray[np.object_]:
    """Objects that would be read as these weights."""
    values = np.fromiter(weights.numbers(slice(None)), object, len(weights))
    for bits, edges in weights.short_float_groups():
        values[edges] = np.fromiter(map(SHORT_FLOATS[bits], values[edges]), object)
    if weights.absent is not None:
        values[weights.absent] = math.inf
    return values
