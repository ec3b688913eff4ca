"""All pairs: one potential, then a certified Dijkstra search from each source."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import NONE, Distances, Indices, Numbers, indices
from ..engines import distances_to, search
from ..graph import CsrGraph, Subgraph
from ..job import Job
from ..numbers import wide
from ..tree import Tree, overflow_error, sums_fit_floats
from ..weighted_graph import WeightedGraph

#: Pruning costs a few searches a hub, so it is tried only for this many sources or more,
_PRUNE_SOURCES = 32
#: on graphs of at least this mean degree,
_PRUNE_DEGREE = 12
#: and until this many hubs in a row have each removed under a tenth of the edges.
_PRUNE_MISSES = 3


class Rows(NamedTuple):
    """A row for each source, and a column for each node."""

    #: inf where not reached.
    distances: Distances
    #: NONE at a source and where not reached. None if they were not asked for.
    parents: Indices | None


def tree_row(tree: Tree) -> Rows:
    """One tree's distances and parents, as `AllPairs.rows` would give them."""
    distances = tree.distances().astype(np.float64 if sums_fit_floats(tree.weighted) else object)
    distances[~tree.reached()] = np.inf
    return Rows(distances[None], tree.forest.parent[None])


class AllPairs:
    """Searches under the labels of a certified tree, from any nodes that it reaches.

    With `rounded`, rows add weights such as Decimals as floats, as a library that we stand in for
    would. The paths are still chosen exactly. Adding the objects is several times slower.
    """

    def __init__(self, tree: Tree, job: Job, num_sources: int, *, rounded: bool = False) -> None:
        # Without the caller's names: this is sent to other processes, and they may not pickle.
        self._weighted = WeightedGraph(tree.weighted.graph, tree.weighted.weights)
        self._all_costs = tree.costs
        self._job = job
        # These two lose edges as they are pruned.
        self._graph = tree.weighted.graph
        self._costs = tree.costs
        self._potential = tree.potential()
        self._edges: Indices | None = None  # What is left after pruning.
        self._bucket_shift = NONE  # Threads may race to set it: any value gives the same rows.
        if num_sources >= _PRUNE_SOURCES:
            self._keep(self._graph.keep_edges(tree.reached()[self._graph.tails()]))
            self._prune(np.random.default_rng(0).permutation(tree.forest.order))
        self._floats = None
        values = tree.weighted.weights.values
        if sums_fit_floats(tree.weighted) or (rounded and values.dtype == object):
            kept = values if self._edges is None else values[self._edges]
            self._floats = kept.astype(np.float64, copy=False)

    @staticmethod
    def would_prune(graph: CsrGraph) -> bool:
        """Whether searches from all its nodes are enough, and it is dense enough, to prune."""
        return _PRUNE_SOURCES <= graph.num_nodes <= graph.num_edges // _PRUNE_DEGREE

    @property
    def useful(self) -> WeightedGraph:
        """The graph without the edges that were pruned."""
        if self._edges is None:
            return self._weighted
        return WeightedGraph(self._graph, self._weighted.weights.take(self._edges))

    @property
    def work_per_row(self) -> int:
        """About what one search costs, in edges scanned."""
        return (self._graph.num_edges + 8 * self._graph.num_nodes) * self._costs.limbs

    def tree(self, source: int) -> Tree:
        """The certified tree from one node, with the whole graph's numbers for its edges."""
        sources = indices([source])
        labels, forest = search(self._graph, self._costs, self._potential, sources, self._job)
        if self._edges is not None:
            forest = forest.renumbered(self._edges)
        return Tree(self._weighted, sources, forest, self._job, (self._all_costs, labels))

    def rows(self, sources: Indices, *, with_parents: bool = False) -> Rows:
        """A row of distances for each source, with inf where not reached, and its parents.

        The rows are float64 where that is exact, and objects otherwise.
        """
        shape = (len(sources), self._graph.num_nodes)
        parents = np.empty(shape if with_parents else (0, 0), np.int32)
        if self._floats is None:
            distances: Distances = np.empty(shape, object)
            for row, source in enumerate(sources.tolist()):
                tree = self.tree(source)
                distances[row] = tree_row(tree).distances
                if with_parents:
                    parents[row] = tree.forest.parent
            return Rows(distances, parents if with_parents else None)
        distances = np.empty(shape)
        weighted = (*self._graph, self._costs.values, self._potential, self._floats)
        try:
            self._bucket_shift = _kernels.distance_rows(
                *weighted, sources, distances, parents, self._bucket_shift
            )
        except _kernels.DistanceOverflow:
            raise overflow_error() from None
        return Rows(distances, parents if with_parents else None)

    def _prune(self, hubs: Indices) -> None:
        """Drop each edge that a certified path through some hub beats: no shortest path uses it."""
        misses = 0
        for hub in hubs.reshape(-1, 1):
            before = self._graph.num_edges
            if misses == _PRUNE_MISSES or before < _PRUNE_DEGREE * self._graph.num_nodes:
                break
            onward = search(self._graph, self._costs, self._potential, hub, self._job).labels
            arrays = (self._costs.values, self._minus_distances_to(hub), onward)
            self._keep(Subgraph.of(_kernels.admissible_edges(*self._graph, *arrays)))
            misses = misses + 1 if self._graph.num_edges > 0.9 * before else 0

    def _minus_distances_to(self, hub: Indices) -> Numbers:
        """-d(v, hub) - 1 for each v, and far less where there is no path. The one keeps edges."""
        labels = distances_to(self._graph, self._costs, self._potential, hub, self._job)
        result = ~labels
        result[~wide.reached(labels), -1] = -(2**62)
        return result

    def _keep(self, part: Subgraph) -> None:
        self._graph = part.graph
        self._costs = self._costs.take(part.edges)
        self._edges = part.edges if self._edges is None else self._edges[part.edges]
