"""Costs: the exact integers that both engines and the certificate work on.

Exact weights are scaled by a common denominator. Where some weight is an inexact float, edges are
first raised by about three quarters of their slack. A cycle's cost is then negative if its sum is
below minus its slack, and never if its sum is at least minus half of that.

An exact weight is raised only inside a strong component that has an inexact one. A component is
read whole or not at all, so no verdict depends on how much of the graph a call has read.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import SMALL, Floats, Indices, Number, Numbers, where
from ..graph import Graph
from . import wide
from .weights import Weights


class Costs:
    def __init__(
        self, values: Numbers, bits: int, negative: bool, scale: tuple[int, int] = (1, 1)
    ) -> None:
        self._values = values
        self.limbs: int = values.shape[1]
        self.bits = bits  # Every magnitude is below 2**bits.
        self.negative = negative  # False promises that no cost is negative.
        self.scale = scale  # A cost of one stands for a weight of this ratio.

    @property
    def values(self) -> Numbers:
        return self._values

    @property
    def compact(self) -> Numbers:
        """The values in their least room, which the scan engine and the certificate can read."""
        return self.values

    def take(self, edges: Indices) -> Costs:
        return Costs(self.values.take(edges, axis=0), self.bits, self.negative, self.scale)

    def total(self, edges: Indices) -> int:
        return sum(wide.unpack(self.take(edges).values))


class _PackableCosts(Costs):
    """Costs of floats in two limbs. They mostly pack into one, so each form waits for a reader."""

    def __init__(self, floats: Floats, rule: _Rule, bits: int, negative: bool) -> None:
        super().__init__(wide.empty(0, 2), bits, negative, rule.scale)
        self._floats, self._rule = floats, rule
        self._compact: Numbers | None = None

    @property
    def values(self) -> Numbers:
        if len(self._values) < len(self._floats):
            self._compact = self._values = self._rule.costs(self._floats, self.limbs)
        return self._values

    @property
    def compact(self) -> Numbers:
        if self._compact is None:
            packed = wide.empty(len(self._floats), 1)
            fits = _kernels.packed_float_costs(self._floats, *self._rule, packed)
            self._compact = packed if fits else self.values
        return self._compact

    def take(self, edges: Indices) -> Costs:
        return _PackableCosts(self._floats[edges], self._rule, self.bits, self.negative)


class _Rule(NamedTuple):
    """How floats become costs, which are multiples of 2**unit."""

    rtol: float
    atol: float
    unit: int

    @property
    def scale(self) -> tuple[int, int]:
        return (1 << self.unit, 1) if self.unit >= 0 else (1, 1 << -self.unit)

    def costs(self, floats: Floats, limbs: int) -> Numbers:
        values = wide.empty(len(floats), limbs)
        _kernels.float_costs(floats, *self, values)
        return values


def to_costs(graph: Graph, weights: Weights, rtol: float, atol: float) -> Costs:
    num_nodes = graph.num_nodes
    spared = None if weights.exact else _spared_edges(graph, weights, rtol, atol)
    if weights.values.dtype == object:
        return _from_objects(weights, num_nodes, rtol, atol, spared)
    if not weights.exact:
        return _from_floats(weights, num_nodes, rtol, atol, spared)
    bits = int(weights.largest).bit_length()
    values = weights.values.astype(np.int64, copy=False).reshape(-1, 1)
    limbs = wide.limbs_for(bits, num_nodes)
    return Costs(values if limbs == 1 else wide.widened(values, limbs), bits, weights.negative)


def _spared_edges(graph: Graph, weights: Weights, rtol: float, atol: float) -> Indices | None:
    """The exact edges that get no slack. None where slack is too small to reorder whole sums."""
    machine = weights.values.dtype != object
    if machine and graph.num_nodes * (atol + rtol * weights.largest) < 1:
        return None
    exact = weights.each_exact()
    if not exact.any():
        return None
    component = graph.components()
    on_cycles, at_head = graph.on_cycles(component), component[graph.heads]
    inexact = np.zeros(graph.num_nodes, bool)
    inexact[at_head[~exact & on_cycles]] = True
    return where(exact & ~(inexact[at_head] & on_cycles))


def _from_floats(
    weights: Weights, num_nodes: int, rtol: float, atol: float, spared: Indices | None = None
) -> Costs:
    # A zero weight has slack only through atol, and then its grid is the finest.
    unit = _kernels.float_grid(0.0 if atol else weights.smallest, rtol, atol)
    unit = unit if spared is None else min(unit, 0)
    bits = math.frexp(max(weights.largest, atol))[1] + 2 - unit  # rtol is below one.
    limbs = wide.limbs_for(bits, num_nodes)
    rule = _Rule(rtol, atol, unit)
    if limbs == 2 and spared is None and len(weights) >= SMALL:
        return _PackableCosts(weights.values, rule, bits, weights.negative)
    values = rule.costs(weights.values, limbs)
    if spared is not None:
        whole = wide.widened(weights.values[spared].astype(np.int64).reshape(-1, 1), limbs)
        _kernels.shift_add(whole, -unit, wide.zeros(1, limbs))
        values[spared] = whole
    return Costs(values, bits, weights.negative, rule.scale)


def _from_objects(
    weights: Weights, num_nodes: int, rtol: float, atol: float, spared: Indices | None
) -> Costs:
    numbers: list[Number] = weights.values.tolist()
    if not weights.exact:
        numbers = list(_with_slack(numbers, rtol, atol))
    for edge in () if spared is None else spared.tolist():
        numbers[edge] = weights.values[edge]
    ratios = [number.as_integer_ratio() for number in numbers]
    size = max(len(ratios), num_nodes)
    common = 1
    for denominator in {denominator for _, denominator in ratios}:
        common = math.lcm(common, denominator)
        wide.check_width(size, common.bit_length() // 64)
    values = [numerator * (common // denominator) for numerator, denominator in ratios]
    bits = max(value.bit_length() for value in values)
    packed = wide.pack(values, wide.limbs_for(bits, num_nodes))
    return Costs(packed, bits, weights.negative, (1, common))


def _with_slack(numbers: list[Number], rtol: float, atol: float) -> list[Fraction]:
    """Raise mixed weights. One that equals a float gets the very cost that the float would."""
    exact = [Fraction(number) for number in numbers]
    nearest = np.array([float(x) if abs(x) < 2**1024 - 2**970 else 0.0 for x in exact])
    rounded = _from_floats(Weights(nearest), 1, rtol, atol)
    return [
        cost * Fraction(*rounded.scale)
        if x == near
        else x + (Fraction(atol) + Fraction(rtol) * abs(x)) * 3 / 4
        for x, near, cost in zip(exact, nearest.tolist(), wide.unpack(rounded.values), strict=True)
    ]
