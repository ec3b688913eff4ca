"""Every shortest path, where several tie."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ... import _kernels
from ..arrays import NONE, Indices, where
from ..graph import group_by_tail
from ..job import Job
from ..tree import Tree


def tight_edges(tree: Tree, job: Job) -> Indices:
    """The edges that lie on a shortest path. Among floats, those within slack of doing so."""
    graph, weights = tree.network.graph, tree.network.weights
    costs = tree.costs
    tight = np.zeros(graph.num_edges, bool)
    tight[_kernels.admissible_edges(*graph, costs.values, tree.labels, tree.labels)[2]] = True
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
    except OverflowError:  # An exact number too large for a float has met one.
        return math.inf


class Ties:
    """The tight edges into each node of a single-source tree, the tree's own edge first."""

    def __init__(self, tree: Tree, job: Job, *, parallel: bool) -> None:
        """With `parallel` false, only the first of any parallel tight edges is kept."""
        graph = tree.network.graph
        edges = tight_edges(tree, job)
        in_tree = tree.forest.via[graph.heads[edges]] == edges
        # The rest follow the tree breadth first, which does not depend on how nodes are numbered.
        branches = edges[in_tree]
        down = group_by_tail(graph.num_nodes, graph.tails_of(branches), graph.heads[branches])
        order = down.graph.breadth_first(tree.sources)
        rank = np.empty(graph.num_nodes, np.int32)
        rank[order] = np.arange(len(order))
        edges = edges[
            np.argsort(np.where(in_tree, NONE, rank[graph.tails_of(edges)]), kind="stable")
        ]
        if not parallel:
            pairs = graph.tails_of(edges).astype(np.int64) * graph.num_nodes + graph.heads[edges]
            edges = edges[np.sort(np.unique(pairs, return_index=True)[1])]
        back = group_by_tail(graph.num_nodes, graph.heads[edges], graph.tails_of(edges))
        self._source = int(tree.sources[0])
        self._offsets: list[int] = back.graph.offsets.tolist()
        self._tails: list[int] = back.graph.heads.tolist()
        self._component: list[int] = back.graph.components().tolist()

    def predecessors(self, node: int) -> list[int]:
        return self._tails[self._offsets[node] : self._offsets[node + 1]]

    def paths_to(self, target: int) -> Iterator[list[int]]:
        """The nodes of each simple shortest path to a reached node, the tree's first."""
        path = {target: None}  # An ordered set, from the target back.
        choices = [self._choices(target)]
        while choices:
            node = next(reversed(path))
            if node == self._source:
                yield list(reversed(path))
            for before in choices[-1]:
                if before not in path and self._leads_back(before, node, path):
                    path[before] = None
                    choices.append(self._choices(before))
                    break
            else:
                path.popitem()
                choices.pop()

    def _choices(self, node: int) -> Iterator[int]:
        return iter(() if node == self._source else self.predecessors(node))

    def _leads_back(self, node: int, after: int, path: dict[int, None]) -> bool:
        """Whether the source reaches `node` without touching `path`.

        Zero-weight cycles would otherwise hide exponentially many dead ends between two paths.
        Only the strong component of `after` can be blocked.
        """
        component, stack, seen = self._component[after], [node], {node}
        while stack:
            node = stack.pop()
            if node == self._source or self._component[node] != component:
                return True
            fresh = [v for v in self.predecessors(node)[::-1] if v not in seen and v not in path]
            seen.update(fresh)
            stack += fresh
        return False
