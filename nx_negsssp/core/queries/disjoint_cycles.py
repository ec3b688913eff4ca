"""Negative cycles that share no edge, until none is left.

A solve finds one cycle. So that many cycles do not take as many solves of the whole graph, one scan
goes on past each cycle that it meets, and what is left is then solved in halves.
"""

from collections.abc import Iterator

import numpy as np

from ... import _kernels
from ..arrays import Indices, Mask
from ..engines import any_cycle
from ..graph import CsrGraph, Subgraph
from ..job import Job
from ..numbers import wide
from ..numbers.costs import Costs
from .cycle_lists import Cycles, certify_negative_cycles

#: How often a scan past cycles may read each edge. It then costs about two solves of an easy graph.
_SCANS_PER_EDGE = 8


class DisjointCycles:
    """A search in which each cycle that is found removes the groups of its edges from the graph.

    `groups` has a number for each edge. A group is one edge, both directions of an undirected edge,
    or a whole strong component.
    """

    def __init__(self, graph: CsrGraph, costs: Costs, groups: Indices, job: Job) -> None:
        self._costs = costs
        self._groups = groups
        self._job = job
        self._graph = graph
        self._removed = np.zeros(int(groups.max(initial=-1)) + 1, bool)

    def remove(self, groups: Indices) -> None:
        """Take these groups out too, from the next batch of cycles on."""
        self._removed[groups] = True

    def among(self, edges: Mask, *, singly: int) -> Iterator[Cycles]:
        """Batches of certified cycles. The first `singly` come alone, for a solve each."""
        part = self._graph.keep_edges(edges)
        for _ in range(singly):
            if (cycle := self._solve(part)) is None:
                return
            yield cycle
            part = self._remaining(part)
        pending = [part]
        while pending:
            part = self._remaining(pending.pop())
            if (cycles := self._scan(part)) is not None:
                yield cycles
                part = self._remaining(part)
            if (cycle := self._solve(part)) is not None:
                yield cycle
                pending += _halves(self._remaining(part))

    def _remaining(self, part: Subgraph) -> Subgraph:
        removed = self._removed[self._groups[part.edges]]
        return _within(part, part.graph.keep_edges(~removed)) if removed.any() else part

    def _solve(self, part: Subgraph) -> Cycles | None:
        if not part.graph.num_edges:
            return None
        cycle = any_cycle(part.graph, self._costs.take(part.edges), self._job)
        return None if cycle is None else self._taken(Cycles.of_one(part.edges[cycle]))

    def _scan(self, part: Subgraph) -> Cycles | None:
        """The cycles that one scan meets. A call that names another engine leaves all to that."""
        if self._job.algorithm not in ("auto", "scan"):
            return None
        graph = part.graph
        costs = self._costs.take(part.edges)
        budget = _SCANS_PER_EDGE * (graph.num_edges + graph.num_nodes)
        limbs = wide.limbs_for(costs.bits, budget)  # A label is the cost of a walk that long.
        values = wide.widened(costs.values, limbs) if limbs > costs.limbs else costs.values
        labels = wide.zeros(graph.num_nodes, values.shape[1])
        scanned, edges, offsets = _kernels.scan_disjoint_cycles(
            *graph, values, labels, self._groups[part.edges], len(self._removed), budget
        )
        self._job.stats.edges_scanned += scanned
        if not len(edges):
            return None
        cycles = Cycles(edges, offsets)
        certify_negative_cycles(graph.tails(), graph.heads, costs, cycles)
        return self._taken(cycles.from_least_nodes().renumbered(part.edges))

    def _taken(self, cycles: Cycles) -> Cycles:
        self.remove(self._groups[cycles.edges])
        return cycles


def _within(part: Subgraph, inner: Subgraph) -> Subgraph:
    """A subgraph of a part, with the edge numbers of the whole graph."""
    return Subgraph(inner.graph, part.edges[inner.edges])


def _halves(part: Subgraph) -> list[Subgraph]:
    """The edges that lie on cycles, in two parts of whole strong components, or in one."""
    component = part.graph.components()
    part = _within(part, part.graph.keep_edges(part.graph.on_cycles(component)))
    has_edges = np.diff(part.graph.offsets) > 0
    numbers = np.unique(component[has_edges])
    if not len(numbers):
        return []
    upper = component >= numbers[len(numbers) // 2]
    halves = (has_edges & upper, has_edges & ~upper)
    return [_within(part, part.graph.keep_nodes(nodes)) for nodes in halves if nodes.any()]
