"""The costs under which a cycle is negative if its weight over its time is below a ratio."""

from typing import NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import Floats, Numbers
from ..numbers import wide
from ..numbers.costs import Costs

#: How many leading bits of a wide number are kept, on its way to a float.
_LEADING_BITS = 62


class Ratio(NamedTuple):
    """A weight over a time. With a time of zero it is infinite, and has the weight's sign."""

    weight: int
    time: int

    @property
    def is_minus_infinity(self) -> bool:
        return self.time == 0 and self.weight < 0


def ratio_costs(weights: Costs, times: Costs, ratio: Ratio, num_nodes: int) -> Costs:
    """Exactly `ratio.time * weight - ratio.weight * time`, for each edge."""
    bits = 1 + max(weights.bits + ratio.time.bit_length(), times.bits + ratio.weight.bit_length())
    limbs = wide.limbs_for(bits, num_nodes)
    values = wide.empty(len(weights.values), limbs)
    factors = wide.pack([ratio.time, -ratio.weight], limbs)
    _kernels.ratio_costs(weights.values, times.values, factors, values)
    return Costs(values, bits, negative=True)


class RoundedRatioCosts:
    """The same costs roughly, scaled to fill one limb. They can guide a search, but prove nothing.

    With floats for both weights and times, they make the whole call three times quicker.
    """

    def __init__(self, weights: Costs, times: Costs, num_nodes: int) -> None:
        self._weights, self._weight_bits = _within_one(weights), weights.bits
        self._times, self._time_bits = _within_one(times), times.bits
        self._bits = next(
            bits for bits in range(48, 0, -1) if wide.limbs_for(bits + 2, num_nodes) == 1
        )

    def below(self, ratio: Ratio) -> Numbers:
        per_weight, per_time = ratio.time << self._weight_bits, ratio.weight << self._time_bits
        larger = max(per_weight, abs(per_time))
        costs = wide.empty(len(self._weights), 1)
        _kernels.rounded_ratio_costs(
            self._weights,
            self._times,
            (per_weight << self._bits) / larger,
            -(per_time << self._bits) / larger,
            costs,
        )
        return costs


def _within_one(costs: Costs) -> Floats:
    """Each cost over 2**bits, to within the precision of the largest."""
    dropped = max(costs.bits - _LEADING_BITS, 0)
    limb, bit = divmod(dropped, 64)
    leading = costs.values[:, limb]
    if bit:
        low = (leading.view(np.uint64) >> bit).view(np.int64)
        leading = low | costs.values[:, limb + 1] << (64 - bit)
    return leading * 2.0 ** (dropped - costs.bits)
