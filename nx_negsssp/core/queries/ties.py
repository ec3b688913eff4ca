"""Every shortest path, where several tie."""

import itertools
import math
from collections.abc import Container, Iterator
from typing import Any

import numpy as np

from ..arrays import NONE, Indices, indices, where
from ..failures import reraise_interruption
from ..graph import CsrGraph, group_by_tail
from ..job import Job
from ..tree import Tree


def tight_edges(tree: Tree, job: Job) -> Indices:
    """The edges that lie on a shortest path. Among floats, those within slack of doing so."""
    graph, weights = tree.weighted.graph, tree.weighted.weights
    tight = np.zeros(graph.num_edges, bool)
    tight[tree.exact_ties()] = True
    if not weights.exact and (job.slack.rtol or job.slack.atol):
        # Slack is uneven, so equal sums need not have equal costs: compare the sums too.
        reached, tails = tree.reached(), graph.tails()
        distances = np.where(reached, tree.distances(), 0)
        half_slack = np.where(weights.each_exact(), 0, weights.slacks(job.slack)) / 2
        excess_of = np.frompyfunc(_excess, 3, 1) if weights.values.dtype == object else _excess
        with np.errstate(over="ignore"):
            excess = excess_of(distances[tails], weights.values, distances[graph.heads])
        tight |= reached[tails] & (excess <= half_slack)
    return where(tight)


def _excess(before: Any, weight: Any, after: Any) -> Any:
    try:
        return before + weight - after
    except OverflowError as error:  # An exact number too large for a float has met one.
        reraise_interruption(error)
        return math.inf


def tied_tails(tree: Tree, job: Job, *, parallel: bool) -> CsrGraph:
    """A row for each node of a single-source tree: the tails of its tight edges, the tree's first.

    With `parallel` false, only the first of any parallel tight edges is kept.
    """
    graph = tree.weighted.graph
    edges = tight_edges(tree, job)
    in_tree = tree.forest.via[graph.heads[edges]] == edges
    # The rest follow the tree breadth first, which does not depend on how nodes are numbered.
    branches = edges[in_tree]
    down = group_by_tail(graph.num_nodes, graph.tails_of(branches), graph.heads[branches])
    order = down.graph.breadth_first(tree.sources)
    rank = np.empty(graph.num_nodes, np.int32)
    rank[order] = np.arange(len(order))
    edges = edges[np.argsort(np.where(in_tree, NONE, rank[graph.tails_of(edges)]), kind="stable")]
    if not parallel:
        pairs = graph.tails_of(edges).astype(np.int64) * graph.num_nodes + graph.heads[edges]
        edges = edges[np.sort(np.unique(pairs, return_index=True)[1])]
    return group_by_tail(graph.num_nodes, graph.heads[edges], graph.tails_of(edges)).graph


class Ties:
    """The paths along tight edges from a source, given the tails of those into each node."""

    def __init__(self, tails: list[list[int]], source: int) -> None:
        self._tails, self._source = tails, source
        self._component: list[int] | None = None  # Found at the first dead end.

    def paths_to(self, target: int) -> Iterator[list[int]]:
        """The nodes of each simple shortest path to a reached node, the tree's first."""
        if target == self._source:
            yield [target]
            return
        path = {target: iter(self._tails[target])}  # From the target back, with the choices left.
        node, fresh = target, True
        while True:
            for before in path[node]:
                if before == self._source:
                    fresh = False
                    yield [before, *reversed(path)]
                elif before not in path and self._leads_back(before, node, path):
                    node, fresh = before, True
                    path[node] = iter(self._tails[node])
                    break
            else:
                if fresh and self._component is None:
                    self._component = self._components()
                path.popitem()
                if not path:
                    return
                node, fresh = next(reversed(path)), False

    def _components(self) -> list[int]:
        offsets = indices([0, *itertools.accumulate(map(len, self._tails))])
        back = CsrGraph(offsets, indices(list(itertools.chain.from_iterable(self._tails))))
        components: list[int] = back.components().tolist()
        return components

    def _leads_back(self, node: int, after: int, path: Container[int]) -> bool:
        """False only if the source cannot reach `node` without touching `path`.

        Zero-weight cycles would otherwise hide exponentially many dead ends between two paths.
        Only the strong component of `after` can be blocked.
        """
        if (components := self._component) is None:
            return True
        stack, seen = [node], {node}
        while stack:
            node = stack.pop()
            if node == self._source or components[node] != components[after]:
                return True
            fresh = [v for v in self._tails[node][::-1] if v not in seen and v not in path]
            seen.update(fresh)
            stack += fresh
        return False
