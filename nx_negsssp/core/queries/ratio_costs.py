"""The costs under which a cycle is negative if its weight over its time is below a ratio."""

from typing import NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import Floats, Mask, Numbers
from ..graph import CsrGraph
from ..numbers import wide
from ..numbers.costs import Costs

#: How many leading bits of a wide number are kept, on its way to a float.
_LEADING_BITS = 62
#: The kernel adds between 0.5 and 2.5 to a cost. Its two terms are below 2**48, and the floats that
#: make them are off by under 0.25 together.
_MOST_ROUNDED_UP = 3


class Ratio(NamedTuple):
    """A weight over a time. With a time of zero it is infinite, and has the weight's sign."""

    weight: int
    time: int

    @property
    def is_minus_infinity(self) -> bool:
        return self.time == 0 and self.weight < 0


def ratio_bits(weights: Costs, times: Costs, ratio: Ratio) -> int:
    """The `bits` of the costs that `ratio_costs` gives."""
    return 1 + max(weights.bits + ratio.time.bit_length(), times.bits + ratio.weight.bit_length())


def ratio_costs(weights: Costs, times: Costs, ratio: Ratio, num_nodes: int) -> Costs:
    """Exactly `ratio.time * weight - ratio.weight * time`, for each edge."""
    bits = ratio_bits(weights, times, ratio)
    limbs = wide.limbs_for(bits, num_nodes)
    values = wide.empty(len(weights.values), limbs)
    factors = wide.pack([ratio.time, -ratio.weight], limbs)
    _kernels.ratio_costs(weights.values, times.values, factors, values)
    return Costs(values, bits, negative=True)


class RoundedRatioCosts:
    """Ratio costs that are scaled by one positive factor to fill one limb, and rounded up.

    Each is above its scaled exact cost, by less than _MOST_ROUNDED_UP. So a cycle that is negative
    under these is negative exactly.
    """

    def __init__(self, weights: Costs, times: Costs, num_nodes: int) -> None:
        self._weights = _within_one(weights)
        self._weight_bits = weights.bits
        self._times = _within_one(times)
        self._time_bits = times.bits
        self._bits = next(
            bits for bits in range(48, 0, -1) if wide.limbs_for(bits + 2, num_nodes) == 1
        )

    def below(self, ratio: Ratio) -> Costs:
        per_weight = ratio.time << self._weight_bits
        per_time = ratio.weight << self._time_bits
        larger = max(per_weight, abs(per_time))
        costs = wide.empty(len(self._weights), 1)
        _kernels.rounded_ratio_costs(
            self._weights,
            self._times,
            (per_weight << self._bits) / larger,
            -(per_time << self._bits) / larger,
            costs,
        )
        return Costs(costs, self._bits + 2, negative=True)


def edges_in_doubt(graph: CsrGraph, rounded: Costs, potential: Numbers) -> Mask:
    """The edges that may lie on a simple cycle whose exact cost is at most zero.

    The potential is feasible for the rounded costs. Such a cycle's reduced costs add up to no more
    than its rounding, and none is negative, so none is above that.
    """
    at_node = potential[:, 0]
    reduced = rounded.values[:, 0] + at_node[graph.tails()] - at_node[graph.heads]
    return np.less_equal(reduced, _MOST_ROUNDED_UP * graph.num_nodes)


def _within_one(costs: Costs) -> Floats:
    """Each cost over 2**bits, to within the precision of the largest."""
    dropped = max(costs.bits - _LEADING_BITS, 0)
    limb, bit = divmod(dropped, 64)
    leading = costs.values[:, limb]
    if bit:
        low = (leading.view(np.uint64) >> bit).view(np.int64)
        leading = low | costs.values[:, limb + 1] << (64 - bit)
    return leading.astype(np.float64) * 2.0 ** (dropped - costs.bits)
