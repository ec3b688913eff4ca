"""Costs: the exact integers that both engines and the certificate work on.

Exact weights are scaled by a common denominator. Where some weight is an inexact float, edges are
first raised by about three quarters of their slack. A cycle's cost is then negative if its sum is
below minus its slack, and never if its sum is at least minus half of that.

An exact weight is raised only inside a strong component that has an inexact one. A component is
read whole or not at all, so no verdict depends on how much of the graph a call has read.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import Floats, Indices, Numbers, where
from ..graph import CsrGraph
from . import wide
from .reading import read_weights
from .scalars import WHOLE_FLOATS, as_fraction, nearest_floats
from .scaling import scale_exactly
from .slack import Slack
from .weights import Weights


class Costs(NamedTuple):
    """A cost for each edge."""

    values: Numbers
    bits: int  # Every magnitude is below 2**bits.
    negative: bool  # False promises that no cost is negative.
    #: A cost of one stands for a weight of this ratio. None for the ordinal costs of bands.py.
    scale: tuple[int, int] | None = (1, 1)
    #: Whether some exact weights were spared their slack, so that a cost depends on other edges.
    spares: bool = False

    @property
    def limbs(self) -> int:
        limbs: int = self.values.shape[1]
        return limbs

    @property
    def weight_of_one(self) -> Fraction:
        """The weight that a cost of one stands for."""
        assert self.scale is not None, "ordinal costs are not in proportion to the weights"
        return Fraction(*self.scale)

    def take(self, edges: Indices) -> Costs:
        return self._replace(values=self.values.take(edges, axis=0))

    def total(self, edges: Indices) -> int:
        return sum(wide.unpack(self.values[edges]))


class Grid(NamedTuple):
    """Where the costs of some floats lie: on multiples of 2**unit, with so many bits above that."""

    unit: int
    bits: int


def to_costs(graph: CsrGraph, weights: Weights, slack: Slack) -> Costs:
    """The costs of these weights, in the narrowest width that is safe for this graph."""
    num_nodes = graph.num_nodes
    spared = None if weights.exact else spared_edges(graph, weights, slack)
    if weights.values.dtype == object:
        return _from_objects(weights, num_nodes, slack, spared)
    if not weights.exact:
        return from_floats(weights, num_nodes, slack, spared, float_grid(weights, slack, spared))
    bits = int(weights.largest).bit_length()
    values = weights.values.astype(np.int64, copy=False).reshape(-1, 1)
    limbs = wide.limbs_for(bits, num_nodes)
    return Costs(values if limbs == 1 else wide.widened(values, limbs), bits, weights.negative)


def spared_edges(graph: CsrGraph, weights: Weights, slack: Slack) -> Indices | None:
    """The exact edges that get no slack. None where slack is too small to reorder whole sums."""
    if weights.values.dtype != object and not _kernels.can_reorder_whole_sums(
        weights.widest_slack(slack), weights.largest, graph.num_nodes
    ):
        return None
    exact = weights.each_exact()
    if not exact.any():
        return None
    component = graph.components()
    on_cycles = graph.on_cycles(component)
    at_head = component[graph.heads]
    inexact = np.zeros(graph.num_nodes, bool)
    inexact[at_head[~exact & on_cycles]] = True
    return where(exact & ~(inexact[at_head] & on_cycles))


def float_grid(weights: Weights, slack: Slack, spared: Indices | None) -> Grid:
    """The coarsest grid that is sure to hold the cost of each float."""
    # Zero's grid is the finest. It counts if atol gives it slack, or if there is no other weight.
    smallest = 0.0 if slack.atol or not weights.largest else weights.smallest
    unit = _kernels.cost_grid(smallest, slack)
    if spared is not None:
        unit = min(unit, 0)
    return Grid(unit, _kernels.cost_ceiling(weights.largest, slack) - unit)


def from_floats(
    weights: Weights, num_nodes: int, slack: Slack, spared: Indices | None, grid: Grid
) -> Costs:
    """The costs of floats on their grid. The `spared` edges get no slack."""
    unit, bits = grid
    values = float_values(weights, slack, spared, unit, wide.limbs_for(bits, num_nodes))
    return Costs(values, bits, weights.negative, grid_scale(unit), spares=spared is not None)


def grid_scale(unit: int) -> tuple[int, int]:
    """The ratio 2**unit."""
    return (1 << unit, 1) if unit >= 0 else (1, 1 << -unit)


def float_values(
    weights: Weights, slack: Slack, spared: Indices | None, unit: int, limbs: int
) -> Numbers:
    """The costs of floats as multiples of 2**unit, in a given width."""

    def raised(floats: Floats, own_slack: Slack) -> Numbers:
        values = wide.empty(len(floats), limbs)
        _kernels.float_costs(floats, own_slack, unit, values)
        return values

    values = raised(weights.values, slack)
    for bits, edges in weights.short_float_groups():
        values[edges] = raised(weights.values[edges], slack.for_precision(bits))
    if spared is not None:
        whole = wide.widened(weights.values[spared].astype(np.int64).reshape(-1, 1), limbs)
        # A whole number that is off this grid, or too wide for it, can only be zero.
        _kernels.shift_add(whole, min(max(-unit, 0), 64 * limbs - 1), wide.zeros(1, limbs))
        values[spared] = whole
    return values


def unscaled_costs(weights: Weights, slack: Slack, spared: Indices | None) -> list[Any]:
    """The costs of objects as exact numbers, of which the `spared` edges get no slack."""
    numbers: list[Any] = weights.values.tolist()
    if not weights.exact:
        numbers = list(_with_slack(weights, slack))
    for edge in () if spared is None else spared.tolist():
        numbers[edge] = as_fraction(weights.values[edge])
    return numbers


def _from_objects(weights: Weights, num_nodes: int, slack: Slack, spared: Indices | None) -> Costs:
    values, common = scale_exactly(unscaled_costs(weights, slack, spared), num_nodes)
    return _from_integers(values, num_nodes, weights.negative, common)


def _from_integers(values: list[int], num_nodes: int, negative: bool, common: int) -> Costs:
    bits = max(max(values), -min(values)).bit_length()
    return Costs(wide.pack(values, wide.limbs_for(bits, num_nodes)), bits, negative, (1, common))


def _with_slack(weights: Weights, slack: Slack) -> list[Fraction]:
    """Raise mixed weights. One that equals a float gets the very cost that the float would."""
    exact = list(map(as_fraction, weights.held(slice(None))))
    nearest = nearest_floats(exact)
    floats = Weights(nearest, precision=weights.precision)
    unit, bits = float_grid(floats, slack, None)
    costs = wide.unpack(float_values(floats, slack, None, unit, wide.limbs_for(bits, 1)))
    step = Fraction(2) ** unit
    return [
        cost * step if x == near else x + slack.allowance(x)
        for x, near, cost in zip(exact, nearest.tolist(), costs, strict=True)
    ]


def raised_ratio(weight: Any, slack: Slack) -> tuple[int, int]:
    """One checked weight with its allowance under the default slack, as an exact ratio."""
    if type(weight) is not float and not (type(weight) is int and abs(weight) <= WHOLE_FLOATS):
        return _with_slack(read_weights([weight], name=int), slack)[0].as_integer_ratio()
    mantissa, exponent = _kernels.float_cost(float(weight), slack)
    return mantissa << max(exponent, 0), 1 << max(-exponent, 0)
