"""A graph with its weights."""

from __future__ import annotations

import numpy as np

from .arrays import Indices, where
from .graph import CsrGraph, Subgraph
from .job import Job
from .knowledge import InexactReach, Knowledge, same_sources
from .numbers.bands import ordinal_costs
from .numbers.costs import Costs, to_costs
from .numbers.scalars import is_exact
from .numbers.weights import Weights


class WeightedGraph:
    """A graph and its weights, which never change, and the record of what is known of them."""

    __slots__ = ("_costs", "graph", "known", "weights")

    def __init__(self, graph: CsrGraph, weights: Weights) -> None:
        self.graph = graph
        self.weights = weights
        self._costs: Costs | None = None
        self.known = Knowledge()

    def __reduce__(self) -> tuple[object, ...]:
        """A copy or a pickle starts with an empty record."""
        return WeightedGraph, (self.graph, self.weights)

    def costs(self, job: Job) -> Costs:
        """The weights as exact integers.

        Those of inexact floats depend on the tolerances, and would double the memory held.
        They take one quick pass, so they are not kept.
        """
        if self._costs is not None:
            return self._costs
        costs = to_costs(self.graph, self.weights, job.slack)
        if self.weights.exact:
            self._costs = costs
        return costs

    def ordinal_costs(self, job: Job, *, max_edges: int | None = None) -> Costs:
        """Costs that put simple paths in the same order, and give each cycle the same sign.

        They may be far narrower, but are not in proportion to the weights. With `max_edges`, they
        keep the order of walks of up to so many edges instead.
        """
        if self.weights.exact or self.weights.are_objects:
            return self.costs(job)
        return ordinal_costs(self.graph, self.weights, job.slack, max_edges)

    def reversed_edges(self) -> Subgraph:
        if (edges := self.known.reversed_edges) is None:
            edges = self.known.reversed_edges = self.graph.reverse()
        return edges

    def reaches_inexact(self, sources: Indices) -> bool:
        """Whether some source leads to an inexact weight."""
        if self._starts_inexact(sources):
            return True
        reach = self.known.inexact_reach
        if reach is None or not reach.is_current:
            tails = self._inexact_tails()
            if reach is not None and np.array_equal(reach.tails, tails):
                marks = reach.marks
            else:
                marks = self.reversed_edges().graph.reached_from(tails)
            reach = self.known.inexact_reach = InexactReach(tails, marks, is_current=True)
        return bool(reach.marks[sources].any())

    def _inexact_tails(self) -> Indices:
        return self.graph.tails_of(where(~self.weights.each_exact()))

    def _starts_inexact(self, sources: Indices) -> bool:
        """Whether one of the first few edges out of the first source is inexact."""
        source = sources.item(0)
        first = self.graph.offsets.item(source)
        for edge in range(first, min(self.graph.offsets.item(source + 1), first + 8)):
            if not is_exact(self.weights.values.item(edge)):
                return True
        return False

    def small_part(self, sources: Indices) -> Subgraph | None:
        """What the sources reach, if that is little beside the cost of a look at the whole."""
        if self.weights.are_objects:
            return self.graph.small_reach(sources, self.graph.num_edges // 4)
        count = self.graph.num_nodes
        return self.graph.small_reach(sources, count // 128) if count > 4096 else None

    def part_to_solve(self, sources: Indices) -> Subgraph | None:
        """What the sources reach, where solving that alone is cheaper or changes the arithmetic.

        A float that the sources cannot reach must not change how exact weights tie or add up.
        """
        graph = self.graph
        for tree in self.known.trees:
            same_edges = tree.offsets is graph.offsets
            if tree.spans and same_edges and same_sources(tree.sources, sources):
                return None
        if small := self.small_part(sources):
            return small
        if self.weights.exact or not len(sources) or self._starts_inexact(sources):
            return None
        # The reversed graph repays its making only on a graph that is asked again.
        if self.known.trees and self.reaches_inexact(sources):
            return None
        reached = graph.reached_from(sources)
        if reached.all() or reached[self._inexact_tails()].any():
            return None
        return graph.keep_nodes(reached)
