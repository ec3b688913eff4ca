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

from .. import _kernels
from . import wide
from .arrays import Indices, Number, Numbers, where
from .graph import Graph
from .weights import Weights


class Costs(NamedTuple):
    values: Numbers
    bits: int  # Every magnitude is below 2**bits.
    negative: bool  # False promises that no cost is negative.
    scale: tuple[int, int] = (1, 1)  # A cost of one stands for a weight of this ratio.

    @property
    def limbs(self) -> int:
        limbs: int = self.values.shape[1]
        return limbs

    def take(self, edges: Indices) -> Costs:
        return self._replace(values=self.values.take(edges, axis=0))

    def total(self, edges: Indices) -> int:
        return sum(wide.unpack(self.values[edges]))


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
    values = wide.empty(len(weights), limbs)
    _kernels.float_costs(weights.values, rtol, atol, unit, values)
    if spared is not None:
        whole = wide.widened(weights.values[spared].astype(np.int64).reshape(-1, 1), limbs)
        _kernels.shift_add(whole, -unit, wide.zeros(1, limbs))
        values[spared] = whole
    scale = (1 << unit, 1) if unit >= 0 else (1, 1 << -unit)
    return Costs(values, bits, weights.negative, scale)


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
