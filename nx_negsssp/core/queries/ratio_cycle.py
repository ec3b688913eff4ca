"""The cycle of least total weight over total time.

A cycle's ratio is below W / T exactly if the cycle is negative under the costs T·weight - W·time.
So each step looks for a negative cycle under the costs of the best ratio so far (Dinkelbach's
method), and a solve that finds none is the certificate. Ratios are compared exactly.

Howard's policy iteration takes most steps: it is quick, and offers many cycles to choose from. It
has no polynomial bound, so it gets a fixed number of steps between solves, and every third solve
halves the range in which the answer can lie. That makes O(log(n·W·T)) solves at worst.

Exact costs can be several words wide, and a solve under them is then slow. So a large graph is
first solved under rounded costs, which rules out all but the edges that may lie on a best cycle.
"""

from collections.abc import Callable

import numpy as np

from ... import _kernels
from .. import engines
from ..arrays import NONE, Indices, Numbers, indices
from ..certificate import CertificateError, CycleFound, certify_cycle
from ..graph import CsrGraph, Subgraph
from ..job import Job
from ..numbers import wide
from ..numbers.costs import Costs
from .cycle_lists import Cycles
from .ratio_costs import Ratio, RoundedRatioCosts, edges_in_doubt, ratio_bits, ratio_costs

#: The most steps of policy iteration between two solves.
_POLICY_STEPS = 64
#: The most passes in one step: at first, and once a solve has found a cycle that they missed.
_FIRST_PASSES = 6
_LATER_PASSES = 32
#: The most solves under rounded costs, and the fewest edges on which one saves more than it costs.
_ROUNDED_SOLVES = 4
_FEWEST_EDGES_TO_NARROW = 2000


def least_ratio_cycle(graph: CsrGraph, weights: Costs, times: Costs, job: Job) -> Indices | None:
    """The edges of that cycle, certified. No time may be negative.

    A cycle that takes no time counts only if its weight is negative, and then no other is better.
    The answer is None if no cycle counts.
    """
    return _least_in(graph.keep_edges(graph.on_cycles()), weights, times, job)


def _least_in(part: Subgraph, weights: Costs, times: Costs, job: Job) -> Indices | None:
    """The cycle of least ratio in a part whose edges all lie on cycles.

    The costs and the answer number their edges as the whole graph does.
    """
    if not part.graph.num_edges:
        return None
    search = _RatioSearch(part.graph, weights.take(part.edges), times.take(part.edges), job)
    cycle = search.run()
    return None if cycle is None else part.edges[cycle]


class _RatioSearch:
    """The search in a graph whose edges all lie on cycles."""

    def __init__(self, graph: CsrGraph, weights: Costs, times: Costs, job: Job) -> None:
        self._graph = graph
        self._weights = weights
        self._times = times
        self._job = job
        self._policy = indices(np.where(np.diff(graph.offsets), graph.offsets[:-1], NONE))
        self._cycle: Indices | None = None
        self._best = Ratio(1, 0)
        # Ratios are bisected in units of 2**-shift, and two that differ are over two units apart.
        node_bits = graph.num_nodes.bit_length()
        self._shift = 2 * (times.bits + node_bits) + 1
        self._floor = -1 << (weights.bits + node_bits + self._shift)  # No finite ratio is below.

    def run(self) -> Indices | None:
        rounded = RoundedRatioCosts(self._weights, self._times, self._graph.num_nodes)
        self._iterate_policy(lambda ratio: rounded.below(ratio).values, _FIRST_PASSES)
        if (part := self._narrowed(rounded)) is not None:
            return _least_in(part, self._weights, self._times, self._job)
        while self._solve_below(self._best):
            self._iterate_policy(lambda ratio: self._costs_below(ratio).values, _LATER_PASSES)
            if not self._solve_below(self._best):
                break
            self._bisect()
        if self._cycle is None:  # No cycle takes time.
            return engines.any_cycle(self._graph, self._weights, self._job)
        # Any simple cycle is negative under these costs, so this checks just that it is one.
        minus_ones = Costs(np.full((self._graph.num_edges, 1), -1, np.int64), 1, negative=True)
        return certify_cycle(self._graph, minus_ones, self._cycle).edges

    def _narrowed(self, rounded: RoundedRatioCosts) -> Subgraph | None:
        """At most half the edges, with every cycle that is as good as the best so far.

        None if exact costs are as quick as rounded ones, or rounding leaves too much in doubt.
        """
        graph = self._graph
        bits = ratio_bits(self._weights, self._times, self._best)
        if graph.num_edges < _FEWEST_EDGES_TO_NARROW or wide.limbs_for(bits, graph.num_nodes) == 1:
            return None
        for _ in range(_ROUNDED_SOLVES):
            if self._best.is_minus_infinity:
                break
            costs = rounded.below(self._best)
            try:
                potential = engines.solve(graph, costs, graph.all_nodes(), self._job).labels
            except CycleFound as found:
                self._adopt(found.edges)
                self._iterate_policy(lambda ratio: rounded.below(ratio).values, _FIRST_PASSES)
                continue
            near = graph.keep_edges(edges_in_doubt(graph, costs, potential))
            part = near.graph.keep_edges(near.graph.on_cycles())
            if 2 * part.graph.num_edges <= graph.num_edges:
                return part._replace(edges=near.edges[part.edges])
            break
        return None

    def _costs_below(self, ratio: Ratio) -> Costs:
        return ratio_costs(self._weights, self._times, ratio, self._graph.num_nodes)

    def _iterate_policy(self, costs_below: Callable[[Ratio], Numbers], passes: int) -> None:
        for _ in range(_POLICY_STEPS):
            if self._best.is_minus_infinity:
                return
            costs = costs_below(self._best)
            values = wide.empty(self._graph.num_nodes, costs.shape[1])
            anchor = NONE if self._cycle is None else int(self._graph.heads[self._cycle[0]])
            scanned, edges, offsets = _kernels.improve_policy(
                *self._graph, costs, self._policy, values, anchor, passes
            )
            self._job.stats.edges_scanned += scanned
            if not self._improve(Cycles(edges, offsets)):
                return

    def _solve_below(self, ratio: Ratio) -> bool:
        """Whether the engines find a cycle below the ratio. It is then adopted."""
        if ratio.is_minus_infinity:
            return False
        cycle = engines.any_cycle(self._graph, self._costs_below(ratio), self._job)
        if cycle is None:
            return False
        self._adopt(cycle)
        return True

    def _adopt(self, cycle: Indices) -> None:
        """Make a better cycle, which a solve has found, the best one and a part of the policy."""
        self._policy[self._graph.tails_of(cycle)] = cycle
        if not self._improve(Cycles.of_one(cycle)):
            raise CertificateError("a cycle's ratio")

    def _bisect(self) -> None:
        if self._best.is_minus_infinity:
            return
        ceiling = (self._best.weight << self._shift) // self._best.time
        middle = (self._floor + ceiling) // 2
        if not self._solve_below(Ratio(middle, 1 << self._shift)):
            self._floor = middle

    def _improve(self, cycles: Cycles) -> bool:
        """Whether one of the cycles beats the best so far. The best of them then replaces it."""
        weights = wide.unpack(cycles.totals(self._weights))
        times = wide.unpack(cycles.totals(self._times))
        best = self._best
        winner = None
        for number, (weight, time) in enumerate(zip(weights, times, strict=True)):
            if weight * best.time < best.weight * time:
                best = Ratio(weight, time)
                winner = number
        if winner is None:
            return False
        self._best = best
        self._cycle = cycles.edges_of(winner)
        return True
