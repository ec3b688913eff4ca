"""A graph with its weights."""

from __future__ import annotations

import numpy as np

from .arrays import Indices
from .graph import CsrGraph, Subgraph
from .hint import Hint
from .job import Job
from .numbers.bands import ordinal_costs
from .numbers.costs import Costs, to_costs
from .numbers.weights import Weights


class WeightedGraph:
    """Its graph and weights never change, so threads can share it."""

    __slots__ = ("_costs", "graph", "hint", "latest", "weights")

    def __init__(self, graph: CsrGraph, weights: Weights) -> None:
        self.graph = graph
        self.weights = weights
        self._costs: Costs | None = None
        #: `hint` is an answer under earlier weights. `latest` is kept only for a successor's sake.
        self.hint: Hint | None = None
        self.latest: Hint | None = None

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
        if self.hint is not None and self.hint.spans(sources):
            return None
        if small := self.small_part(sources):
            return small
        if self.weights.exact or not len(sources):
            return None
        first, end = graph.offsets[sources[0] : sources[0] + 2].tolist()
        if not self.weights.take(np.arange(first, min(end, first + 8), dtype=np.int32)).exact:
            return None
        reached = graph.reached_from(sources)
        return None if reached.all() else graph.keep_nodes(reached)
