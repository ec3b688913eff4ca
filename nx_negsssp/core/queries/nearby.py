"""Searches that cost what they touch: the path to one target, and the nodes within a cutoff.

They run Dijkstra's algorithm under the potential in the graph's record. Each gives None where the
caller must solve the whole graph instead: there is no potential yet, or that would be quicker,
as it is if the sources' tree is known.
"""

from __future__ import annotations

from typing import NamedTuple

from ..arrays import Indices
from ..graph import CsrGraph
from ..job import Job
from ..knowledge import NearbyCosts, Potential
from ..numbers import wide
from ..potentials import BorrowedSearch, nearby_costs, potential_for
from ..weighted_graph import WeightedGraph

#: A radius is widened by one part in so many, which is far more than a sum of floats is rounded by.
_ROUNDING = 2**16


class Steps(NamedTuple):
    """A path. It has no nodes if the target is not reached."""

    nodes: list[int]
    edges: Indices


class Ball(NamedTuple):
    """Some nodes with the edges among them, and what those are numbered in the whole graph.

    It holds every shortest path to each of its nodes.
    """

    graph: CsrGraph
    edges: Indices
    nodes: Indices
    #: The numbers in the ball of the sources from which its paths start.
    sources: range


class Nearby(NamedTuple):
    """Some sources, from which a search will agree with a whole solve."""

    weighted: WeightedGraph
    sources: Indices
    costs: NearbyCosts
    potential: Potential
    job: Job

    def path(self, target: int) -> Steps | None:
        """The shortest path from the nearest source."""
        weighted, sources, costs, potential, job = self
        if weighted.known.answer_for(sources, job) is not None:
            return None
        may_give_up = not weighted.known.slow
        with BorrowedSearch(weighted, costs.basis.limbs, job) as search:
            found = search.path(costs.graph, potential.labels, sources, target, may_give_up)
        return None if found is None else Steps(*found)

    def ball(self, limit: float) -> Ball | None:
        """A ball that holds the sources, and every node whose distance is at most the limit."""
        weighted, sources, costs, potential, job = self
        limbs = costs.basis.limbs
        radius = self._as_cost(max(limit, 0.0)) - potential.lowest
        radius += radius // _ROUNDING
        if radius.bit_length() >= 64 * limbs - 1:
            return None
        packed = wide.pack([radius], limbs)
        # Under a potential, the ball may be far larger than the answer, and so is given up sooner.
        budget = weighted.graph.num_edges // (32 if potential.lowest else 8)
        with BorrowedSearch(weighted, limbs, job) as search:
            found = search.ball(costs.graph, potential.labels, sources, packed, budget)
        if found is None:
            return None
        (offsets, heads, edges, nodes), roots = found
        return Ball(CsrGraph(offsets, heads), edges, nodes, sources=range(roots))

    def _as_cost(self, distance: float) -> int:
        """At least the cost of any simple path of that weight, with the slack of all its edges."""
        weights = self.weighted.weights
        if not weights.exact:
            slack = weights.widest_slack(self.job.slack).of(weights.largest)
            distance += self.weighted.graph.num_nodes * slack
        top, bottom = distance.as_integer_ratio()
        weight_top, weight_bottom = self.costs.basis.scale
        return top * weight_bottom // (bottom * weight_top) + 1


def nearby(weighted: WeightedGraph, sources: Indices, job: Job) -> Nearby | None:
    """The searches from these sources, or None if a whole solve must answer."""
    if job.shortcut_only or (costs := nearby_costs(weighted, job)) is None:
        return None
    # These costs have slack, which exact weights must not get from a float that is out of reach.
    if not weighted.weights.exact and not weighted.reaches_inexact(sources):
        return None
    potential = potential_for(weighted, costs, sources, job)
    return None if potential is None else Nearby(weighted, sources, costs, potential, job)
