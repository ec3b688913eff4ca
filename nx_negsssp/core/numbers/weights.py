"""Edge weights as the user gave them: checked, and held in the narrowest array that is exact."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ..arrays import Floats, Indices, Mask, Words, where
from ..failures import refusal, reraise_interruption
from .scalars import (
    EXACT_TYPES,
    WHOLE_FLOATS,
    as_fraction,
    decimals_in_range,
    is_exact,
    nearest_floats,
    to_number,
)
from .slack import DOUBLE, Slack

#: Names the edge at a position, for an error message.
EdgeNamer = Callable[[int], object]
Precision = NDArray[np.uint8]

#: What the compiled reader found in a weight.
_FLOAT, _INT, _OTHER, _ABSENT, _SINGLE, _HALF = range(6)
_PRECISION_OF_TAG = np.array([DOUBLE] * 4 + [24, 11], np.uint8)
#: A single tag, for all the weights of an array.
ALL_FLOATS, ALL_INTS = np.array([[_FLOAT], [_INT]], np.uint8)
_NARROW_TYPES = {24: np.float32, 11: np.float16}


class Weights:
    """An immutable array of weights.

    `values` is int64, float64, or objects where neither is exact. Among floats, `integral` marks
    any that were given as ints. `absent` marks edges that do not exist; their values are zero.
    `precision` has each weight's significant bits, if some float was narrower than Python's.
    `exact` is false if some weight is a float other than a whole number within 2**53.
    """

    __slots__ = (
        "absent",
        "exact",
        "integral",
        "largest",
        "negative",
        "precision",
        "smallest",
        "values",
    )

    def __init__(
        self,
        values: NDArray[Any],
        integral: Mask | None = None,
        absent: Mask | None = None,
        precision: Precision | None = None,
    ) -> None:
        self.values, self.integral, self.absent = values, integral, absent
        self.precision = precision
        self.smallest = 0.0  # Among floats, the least magnitude but zero.
        self.largest: float = 0  # Among machine numbers, the greatest magnitude.
        self.negative, self.exact = False, True
        if values.dtype == np.float64:
            self.smallest, self.largest, self.negative, self.exact = _kernels.survey_floats(values)
        elif values.dtype == object:
            self.negative = any(value < 0 for value in values)
            exact_types = set(map(type, values)).issubset(EXACT_TYPES)
            self.exact = exact_types or all(map(is_exact, values))
        elif len(values):
            least, most = int(values.min()), int(values.max())
            self.largest, self.negative = max(-least, most), least < 0

    def __len__(self) -> int:
        return len(self.values)

    def take(self, edges: Indices) -> Weights:
        """The weights of some edges, classified afresh."""
        absent = None if self.absent is None else self.absent[edges]
        if absent is not None and not absent.any():
            absent = None
        precision = None if self.precision is None else self.precision[edges]
        if self.values.dtype == object:
            taken = read_weights(self.numbers(edges), int)
            return Weights(taken.values, taken.integral, absent, precision)
        values = _kernels.gather(self.values.view(np.int64), edges).view(self.values.dtype)
        integral = None if self.integral is None else self.integral[edges]
        if integral is not None and integral.all():
            return Weights(values.astype(np.int64), None, absent)
        return Weights(values, integral, absent, precision)

    def numbers(self, edges: Indices | slice) -> list[Any]:
        """The weights of some edges as Python numbers of their own types."""
        values = self.values[edges]
        if self.integral is not None:
            integral, whole = self.integral[edges], values
            values = values.astype(object)
            values[integral] = whole[integral].astype(np.int64)
        result: list[Any] = values.tolist()
        return result

    def tagged(self) -> tuple[Words, NDArray[np.uint8]]:
        """Machine weights as the compiled reader gives them, with a single tag if all share it."""
        words = self.values.view(np.int64)
        if self.integral is None and self.precision is None:
            return words, ALL_INTS if self.values.dtype == np.int64 else ALL_FLOATS
        tags = np.full(len(self), _INT if self.values.dtype == np.int64 else _FLOAT, np.uint8)
        for bits, edges in self.narrow_groups():
            tags[edges] = _SINGLE if _NARROW_TYPES[bits] is np.float32 else _HALF
        if self.integral is not None:
            tags[self.integral] = _INT
            words = words.copy()
            words[self.integral] = self.values[self.integral]
        return words, tags

    def each_exact(self) -> Mask:
        """For each weight, whether it is exact."""
        if self.values.dtype == object:
            return np.array([is_exact(value) for value in self.values], bool)
        exact: Mask = (np.rint(self.values) == self.values) & (abs(self.values) <= WHOLE_FLOATS)
        return exact

    def narrow_groups(self) -> Iterator[tuple[int, Indices]]:
        """Each precision below a Python float's, with the edges that have it."""
        if self.precision is not None:
            for bits in _NARROW_TYPES:
                if len(edges := where(self.precision == bits)):
                    yield bits, edges

    def slacks(self, slack: Slack) -> Floats:
        """What slack would allow each edge, if it were inexact."""
        values = self.values
        sizes = abs(nearest_floats(map(as_fraction, values)) if values.dtype == object else values)
        result: Floats = slack.of(sizes)
        for bits, edges in self.narrow_groups():
            result[edges] = slack.for_precision(bits).of(sizes[edges])
        return result

    def largest_slack(self, slack: Slack) -> float:
        """At least the slack of any edge, among machine numbers."""
        bits = DOUBLE if self.precision is None else int(self.precision.min(initial=DOUBLE))
        return float(slack.for_precision(bits).of(self.largest))

    def replaced(self, edges: Indices, new: Weights, name: EdgeNamer) -> Weights:
        """These weights, with `new` at `edges`, which are in rising order."""
        masks = (
            self.integral,
            self.absent,
            new.integral,
            new.absent,
            self.precision,
            new.precision,
        )
        if self.values.dtype == new.values.dtype != object and all(m is None for m in masks):
            values = self.values.copy()
            values[edges] = new.values
            return Weights(values)
        merged = self._with_infinities()
        merged[edges] = new._with_infinities()
        return read_weights(merged.tolist(), name)

    def _with_infinities(self) -> NDArray[np.object_]:
        values = np.array(self.numbers(slice(None)), object)
        for bits, edges in self.narrow_groups():
            values[edges] = np.fromiter(map(_NARROW_TYPES[bits], values[edges]), object)
        if self.absent is not None:
            values[self.absent] = math.inf
        return values


def read_weights(values: Iterable[object], name: EdgeNamer) -> Weights:
    """Check and copy a sequence or one-dimensional array of weights."""
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(
            values if values.dtype.kind == "f" else values.astype(object), math.inf
        )
    if getattr(getattr(values, "dtype", None), "type", None) in _NARROW_TYPES.values():
        values = np.asarray(values)  # A pandas column would give its items as Python floats.
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf" and values.itemsize <= 8:
        if values.dtype.kind == "f":
            return _read_floats(values, name)
        if values.dtype.kind != "u" or values.max(initial=0) < 2**63:
            return Weights(np.array(values, np.int64))
        values = values.tolist()

    def normalise(value: object, position: int) -> object:
        try:
            return to_number(value, None)
        except (TypeError, ValueError) as error:
            reraise_interruption(error)
        return to_number(value, name(position))  # Naming an edge is slow: do it only to raise.

    return from_tagged(*_kernels.read_weights(values, normalise), name)


def read_weights_at(values: Any, ids: Indices, count: int, name: EdgeNamer) -> Weights:
    """The same for a column of `count` weights, in which each edge's place is its id."""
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


def _read_floats(given: NDArray[Any], name: EdgeNamer) -> Weights:
    values, bits = np.array(given, np.float64), np.finfo(given.dtype).nmant + 1
    precision = None if bits == DOUBLE else np.full(len(values), bits, np.uint8)
    weights = Weights(values, precision=precision)
    if math.isfinite(weights.largest):
        return weights
    absent = values == math.inf
    values[absent] = 0
    for position in np.flatnonzero(~np.isfinite(values))[:1].tolist():
        to_number(float(values[position]), name(position))
    return Weights(values, None, absent, precision)


def from_tagged(
    words: Words, tags: NDArray[np.uint8], seen: int, others: list[Any], name: EdgeNamer
) -> Weights:
    """Weights from the compiled reader's output. `seen` has a bit for each tag in use."""
    floats = words.view(np.float64)
    absent = tags == _ABSENT if seen >> _ABSENT & 1 else None
    precision = _PRECISION_OF_TAG[tags] if seen >> _SINGLE else None
    if not others and not seen >> _FLOAT & 1 and precision is None:
        return Weights(words, None, absent)
    if not others and not seen >> _INT & 1:
        return Weights(floats, None, absent, precision)
    integral = (tags != _FLOAT) & (tags < _SINGLE)
    whole = words[integral]
    if not others and whole.min() >= -WHOLE_FLOATS and whole.max() <= WHOLE_FLOATS:
        floats[integral] = whole
        return Weights(floats, integral, absent, precision)
    values = floats.astype(object)
    values[integral] = whole
    values[tags == _OTHER] = np.fromiter(others, object, len(others))
    if any(issubclass(kind, Decimal) for kind in set(map(type, others))):
        _check_decimals(values.tolist(), name)
    return Weights(values, None, absent, precision)


def _check_decimals(values: list[Any], name: EdgeNamer) -> None:
    """Refuse extreme exponents, and types that Python cannot add to a Decimal."""
    if set(map(type, values)) <= {int, Decimal} and decimals_in_range(values):
        return
    first = next(at for at, value in enumerate(values) if isinstance(value, Decimal))
    for position, value in enumerate(values):
        if isinstance(value, Decimal) and not decimals_in_range([value]):
            to_number(value, name(position))
        if not isinstance(value, int | Decimal):
            raise refusal(
                TypeError(
                    f"edge {name(position)!r} has weight {value!r}, which cannot be added to "
                    f"{values[first]!r}, the weight of edge {name(first)!r}"
                )
            )
