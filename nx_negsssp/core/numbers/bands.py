"""Narrow costs for floats of far-apart magnitudes, such as 1e-300 or a "big M" among ordinary ones.

A float's cost has few significant bits. So the weights fall into bands, with gaps between them
where no cost has a bit. If a gap is wider than a path's sum can carry, the bands are compared
in turn, from the highest: a lower one only breaks ties. That stays true when the gap is closed up,
or a band is divided by a common factor. Every cycle keeps its sign, and simple paths their order.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ..arrays import Indices, Numbers, where
from ..graph import CsrGraph
from . import wide
from .costs import Costs, float_grid, float_values, from_floats, spared_edges
from .scalars import WHOLE_FLOATS
from .slack import Slack
from .weights import Weights

#: Floats with one exponent make a binade. Binade 0 holds zero and the subnormal floats.
_BINADES = 2048
#: With fewer limbs in all the costs together, their width costs less than finding the bands.
MIN_LIMBS = 4096


class _Band(NamedTuple):
    """The weights of some neighbouring binades, whose costs lie between two powers of two."""

    first: int  # binade
    last: int
    size: int  # in weights
    unit: int  # Their costs are multiples of 2**unit,
    ceiling: int  # and below 2**ceiling in magnitude.


class _Room(NamedTuple):
    """Which sums the gaps between bands must leave room for."""

    num_nodes: int
    max_edges: int | None  # of a walk. None for simple paths.

    def carry_bits(self, count: int) -> int:
        """What the difference of two such sums and an edge adds to the bits of so many costs."""
        terms = min(count, self.num_nodes) if self.max_edges is None else self.max_edges
        return terms.bit_length() + 2


def ordinal_costs(graph: CsrGraph, weights: Weights, slack: Slack, max_edges: int | None) -> Costs:
    """Costs for inexact floats, good only for comparing simple paths and for a cycle's sign.

    With `max_edges`, they are good for comparing walks of up to so many edges instead.
    """
    spared = spared_edges(graph, weights, slack)
    grid = float_grid(weights, slack, spared)
    limbs = wide.limbs_for(grid.bits, graph.num_nodes)
    if limbs > 2 and limbs * len(weights) >= MIN_LIMBS:
        room = _Room(graph.num_nodes, max_edges)
        binades = (weights.values.view(np.int64) >> 52).astype(np.int16) & (_BINADES - 1)
        bands = _bands(weights, binades, slack, room, any_spared=spared is not None)
        if len(bands) > 1:
            return _stacked(weights, binades, bands, slack, spared, room)
    return from_floats(weights, graph.num_nodes, slack, spared, grid)


def _bands(
    weights: Weights, binades: NDArray[np.int16], slack: Slack, room: _Room, *, any_spared: bool
) -> list[_Band]:
    """The bands from the lowest up. No sum of the costs below one reaches its unit."""
    counts = np.bincount(binades)
    if not slack.atol:
        counts[0] -= np.count_nonzero(weights.values == 0)  # Zero costs nothing on any grid.
    bands: list[_Band] = []
    below = 0  # How many weights the bands so far hold.
    for binade in np.flatnonzero(counts).tolist():
        least = math.ldexp(1, binade - 1023) if binade else 0.0 if slack.atol else weights.smallest
        most = math.ldexp(math.nextafter(2, 0), binade - 1023)
        unit = _kernels.cost_grid(least, slack)
        if any_spared and 1 <= least <= WHOLE_FLOATS:
            unit = min(unit, 0)  # A spared weight is its own cost.
        count = int(counts[binade])
        band = _Band(binade, binade, count, unit, _kernels.cost_ceiling(most, slack))
        while bands and band.unit <= bands[-1].ceiling + room.carry_bits(below):
            lower = bands.pop()
            unit = min(lower.unit, band.unit)
            band = _Band(lower.first, binade, lower.size + band.size, unit, band.ceiling)
        bands.append(band)
        below += count
    return bands


def _stacked(
    weights: Weights,
    binades: NDArray[np.int16],
    bands: list[_Band],
    slack: Slack,
    spared: Indices | None,
    room: _Room,
) -> Costs:
    """Each band's costs, shifted to lie just above what the lower bands can add up to."""
    main = max(bands, key=lambda band: band.size)
    others = where((binades < main.first) | (binades > main.last))
    placed: list[tuple[Indices, Numbers, int]] = []
    shift = main_shift = bits = below = 0
    for band in bands:
        if band is main:
            main_shift = shift
            bits = shift + band.ceiling - band.unit
        else:
            edges = others[(binades[others] >= band.first) & (binades[others] <= band.last)]
            values, own_bits = _reduced_costs(weights, edges, band, slack, spared)
            placed.append((edges, values, shift))
            bits = shift + own_bits
        below += band.size
        shift = bits + room.carry_bits(below)
    limbs = wide.limbs_for(bits, room.num_nodes)
    # The main band's costs are made in place, with one of its weights standing in for the others.
    floats = weights.values.copy()
    floats[others] = abs(floats[binades == main.last]).max()
    stand_ins = Weights(floats, precision=weights.precision)
    own_spared = None if spared is None else spared[np.isin(spared, others, invert=True)]
    costs = float_values(stand_ins, slack, own_spared, main.unit - main_shift, limbs)
    costs[others] = 0
    for edges, values, shift in placed:
        shifted = wide.widened(values[:, :limbs], limbs)
        _kernels.shift_add(shifted, shift, wide.zeros(1, limbs))
        costs[edges] = shifted
    return Costs(costs, bits, weights.negative, scale=None)


def _reduced_costs(
    weights: Weights, edges: Indices, band: _Band, slack: Slack, spared: Indices | None
) -> tuple[Numbers, int]:
    """One band's costs, over their common factor if they fit a word, and their bits."""
    precision = None if weights.precision is None else weights.precision[edges]
    own = Weights(weights.values[edges], precision=precision)
    own_spared = None if spared is None else where(np.isin(edges, spared))
    bits = _kernels.cost_ceiling(own.largest, slack) - band.unit
    values = float_values(own, slack, own_spared, band.unit, bits // 64 + 1)
    if bits >= 64:
        return values, bits
    values //= max(int(np.gcd.reduce(values[:, 0])), 1)
    return values, int(abs(values).max()).bit_length()
