"""From the values that a caller gave to `Weights`, or to an error that names the edge."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ..arrays import Indices, Mask, Words
from ..failures import refusal
from . import kinds
from .kind import BadWeight, WeightKind
from .kinds import common_kind, kind_of
from .no_edge import means_no_edge
from .scalars import checked, to_number, weight_error
from .slack import DOUBLE
from .tags import SHORT_FLOATS, Precision, Tags, untagged
from .units import AS_GIVEN, Counts
from .weights import MISSING_WEIGHT, Weights

#: Names the edge at a position, for an error message. That is slow, so it is called only to raise.
EdgeNamer: TypeAlias = Callable[[int], object]


def read_weights(values: Iterable[object], name: EdgeNamer) -> Weights:
    """A checked copy of a sequence, or a one-dimensional array, of weights."""
    if isinstance(values, np.ma.MaskedArray):
        values = _unmasked(values)
    if getattr(getattr(values, "dtype", None), "type", None) in SHORT_FLOATS.values():
        values = np.asarray(values)  # A pandas column would give its items as Python floats.
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf" and values.itemsize <= 8:
        if values.dtype.kind == "f":
            return _read_floats(values, name)
        if values.dtype.kind != "u" or values.max(initial=0) < 2**63:
            return Weights(np.array(values, np.int64))
        values = values.tolist()
    if (column := _as_counts(values)) is not None:
        return Weights(np.array(column.counts), unit=column.unit)

    def normalise(value: object, position: int) -> object:
        try:
            return checked(value)
        except BadWeight as bad:
            raise weight_error(bad, value, name(position)) from None

    return from_tagged(*_kernels.read_weights(values, normalise), name)


def read_weights_at(values: Any, ids: Indices, count: int, name: EdgeNamer) -> Weights:
    """A checked copy of a column of `count` weights, in which each edge's place is its id."""
    if (
        type(values) is np.ndarray
        and values.dtype in (np.float64, np.int64)
        and len(values) == count
    ):
        column = np.require(values, requirements=["C", "A"]).view(np.int64)
        weights = Weights(_kernels.gather(column, ids).view(values.dtype))
        if math.isfinite(weights.largest):
            return weights
    weights = read_weights(values, name)
    if len(weights) != count:
        raise RuntimeError(
            "the graph changed while its weights were being read: "
            f"it had {count:,} edges, and now has {len(weights):,} weights"
        )
    return weights.take(ids)


def _unmasked(array: np.ma.MaskedArray[Any, Any]) -> Any:
    """A plain array, with inf for what is masked."""
    if array.dtype.kind == "f":
        return np.ma.filled(array, math.inf)
    data = np.ma.getdata(array)
    # `astype` would turn nanoseconds into plain integers.
    objects = np.fromiter(data, object) if data.dtype.kind in "mM" else data.astype(object)
    objects[np.ma.getmaskarray(array)] = math.inf
    return objects


def _as_counts(values: object) -> Counts | None:
    """A typed column as counts of a unit, if some kind can read it so at array speed."""
    if isinstance(values, np.ndarray):
        found = (kind.counts_of(values) for kind in kinds.KINDS)
        return next((column for column in found if column is not None), None)
    return values if isinstance(values, Counts) else None


def _read_floats(given: NDArray[Any], name: EdgeNamer) -> Weights:
    values = np.array(given, np.float64)
    bits = np.finfo(given.dtype).nmant + 1
    precision = None if bits == DOUBLE else np.full(len(values), bits, np.uint8)
    weights = Weights(values, precision=precision)
    if math.isfinite(weights.largest):
        return weights
    absent = means_no_edge(values)
    values[absent] = 0
    for position in np.flatnonzero(~np.isfinite(values))[:1].tolist():
        to_number(float(values[position]), name(position))  # It raises.
    return Weights(values, absent=absent, precision=precision)


def from_tagged(words: Words, tags: Tags, seen: int, others: list[Any], name: EdgeNamer) -> Weights:
    """Weights from the compiled reader's output, which `untagged` describes."""
    values, integral, absent, precision = untagged(words, tags, seen, others)
    if values.dtype.hasobject:
        return _from_objects(values, absent, precision, name)
    return Weights(values, integral=integral, absent=absent, precision=precision)


def _from_objects(
    values: NDArray[np.object_], absent: Mask | None, precision: Precision | None, name: EdgeNamer
) -> Weights:
    """Weights from numbers that are each of some kind, if they also go together."""
    present = np.arange(len(values)) if absent is None else np.flatnonzero(~absent)
    numbers = (values if absent is None else values[present]).tolist()
    kind = common_kind(frozenset(map(type, numbers)))
    if kind is None:
        _refuse_mix(numbers, lambda at: name(int(present[at])))
    if not kind.all_in_range(numbers):
        at = next(at for at, number in enumerate(numbers) if not kind.all_in_range([number]))
        to_number(numbers[at], name(int(present[at])))  # It raises.
    unit = kind.unit_of(numbers)
    if unit is AS_GIVEN:
        return Weights(values, absent=absent, precision=precision)
    values[present] = np.fromiter(map(unit.count, numbers), object, len(numbers))
    return Weights(read_weights(values.tolist(), name).values, absent=absent, unit=unit)


def _refuse_mix(numbers: list[Any], name: EdgeNamer) -> NoReturn:
    """Raise the TypeError that names two weights which cannot be added."""
    firsts: dict[WeightKind, int] = {}
    for position, number in enumerate(numbers):
        firsts.setdefault(kind_of(number), position)
    first, other = next(
        (firsts[kind], position)
        for kind in kinds.KINDS
        if kind in firsts
        for position in firsts.values()
        if common_kind(frozenset({type(numbers[firsts[kind]]), type(numbers[position])})) is None
    )
    message = (
        f"edge {name(other)!r} has weight {numbers[other]!r}, which cannot be added to "
        f"{numbers[first]!r}, the weight of edge {name(first)!r}"
    )
    message += kind_of(numbers[first]).mix_advice
    if type(numbers[other]) is int and numbers[other] == MISSING_WEIGHT:
        message += f". An edge that lacks the attribute weighs {MISSING_WEIGHT}"
    raise refusal(TypeError(message))
