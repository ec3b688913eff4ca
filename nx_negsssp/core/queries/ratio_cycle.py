"""The cycle of least total weight over total time.

A cycle's ratio is below W / T exactly if the cycle is negative under the costs T·weight - W·time.
So each step looks for a negative cycle under the costs of the best ratio so far (Dinkelbach's
method), and a solve that finds none is the certificate. All of it is in exact integers.

Howard's policy iteration takes most steps: it is quick, and offers many cycles to choose from. It
has no polynomial bound, so it gets a fixed number of steps between solves, and every other solve
halves the range in which the answer can lie. That makes O(log(n·W·T)) solves at worst.
"""

from typing import NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import NONE, Indices, indices
from ..certificate import certify_cycle
from ..engines import any_cycle
from ..graph import CsrGraph
from ..job import Job
from ..numbers import wide
from ..numbers.costs import Costs
from .cycle_lists import Cycles

#: The most steps of policy iteration between two solves, and the most passes in one step.
_POLICY_STEPS = 32
_POLICY_PASSES = 8


class _Ratio(NamedTuple):
    """A weight over a time. With a time of zero it is infinite, and has the weight's sign."""

    weight: int
    time: int


def least_ratio_cycle(graph: CsrGraph, weights: Costs, times: Costs, job: Job) -> Indices | None:
    """The edges of that cycle, certified. No time may be negative.

    A cycle that takes no time counts only if its weight is negative, and then no other is better.
    The answer is None if no cycle counts.
    """
    part = graph.keep_edges(graph.on_cycles())
    if not part.graph.num_edges:
        return None
    search = _RatioSearch(part.graph, weights.take(part.edges), times.take(part.edges), job)
    cycle = search.run()
    return None if cycle is None else part.edges[cycle]


class _RatioSearch:
    """The search in a graph whose edges all lie on cycles."""

    def __init__(self, graph: CsrGraph, weights: Costs, times: Costs, job: Job) -> None:
        self._graph, self._weights, self._times, self._job = graph, weights, times, job
        self._policy = indices(np.where(np.diff(graph.offsets), graph.offsets[:-1], NONE))
        self._cycle: Indices | None = None
        self._best = _Ratio(1, 0)
        self._costs = self._costs_for(self._best)
        # Ratios are bisected in units of 2**-shift, and two that differ are over two units apart.
        node_bits = graph.num_nodes.bit_length()
        self._shift = 2 * (times.bits + node_bits) + 1
        self._floor = -1 << (weights.bits + node_bits + self._shift)  # No finite ratio is below.

    def run(self) -> Indices | None:
        while True:
            self._iterate_policy()
            if self._is_unbounded() or not self._solve(self._costs):
                break
            if not self._is_unbounded():
                self._bisect()
        if self._cycle is None:  # No cycle takes time.
            return any_cycle(self._graph, self._weights, self._job)
        return self._cycle

    def _is_unbounded(self) -> bool:
        return self._best.time == 0 and self._best.weight < 0

    def _iterate_policy(self) -> None:
        graph = self._graph
        for _ in range(_POLICY_STEPS):
            if self._is_unbounded():
                return
            values = wide.empty(graph.num_nodes, self._costs.limbs)
            scanned, edges, offsets = _kernels.improve_policy(
                *graph, self._costs.values, self._policy, values, _POLICY_PASSES
            )
            self._job.stats.edges_scanned += scanned
            if not len(edges):
                return
            self._take_best_of(Cycles(edges, offsets))

    def _solve(self, costs: Costs) -> bool:
        """Whether the engines find a negative cycle, which then joins the policy."""
        cycle = any_cycle(self._graph, costs, self._job)
        if cycle is None:
            return False
        self._policy[self._graph.tails_of(cycle)] = cycle
        self._take_best_of(Cycles.of_one(cycle))
        return True

    def _bisect(self) -> None:
        ceiling = (self._best.weight << self._shift) // self._best.time
        middle = (self._floor + ceiling) // 2
        if not self._solve(self._costs_for(_Ratio(middle, 1 << self._shift))):
            self._floor = middle

    def _take_best_of(self, cycles: Cycles) -> None:
        """Of cycles that are all better than the best so far."""
        weights = wide.unpack(cycles.totals(self._weights))
        times = wide.unpack(cycles.totals(self._times))
        least = 0
        for number, (weight, time) in enumerate(zip(weights, times, strict=True)):
            if weight * times[least] < weights[least] * time:
                least = number
        self._cycle = certify_cycle(self._graph, self._costs, cycles.edges_of(least)).edges
        self._best = _Ratio(weights[least], times[least])
        self._costs = self._costs_for(self._best)

    def _costs_for(self, ratio: _Ratio) -> Costs:
        """The costs under which the cycles below this ratio are the negative ones."""
        bits = 1 + max(
            self._weights.bits + ratio.time.bit_length(),
            self._times.bits + ratio.weight.bit_length(),
        )
        limbs = wide.limbs_for(bits, self._graph.num_nodes)
        values = wide.empty(self._graph.num_edges, limbs)
        factors = wide.pack([ratio.time, -ratio.weight], limbs)
        _kernels.ratio_costs(self._weights.values, self._times.values, factors, values)
        return Costs(values, bits, negative=True)
