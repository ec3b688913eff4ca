"""Rows of distances by one solve from each source, and when that beats searching from many at once.

A group's search keeps 128 bytes for each node, and shares its scans only among near sources. On a
graph that outgrows the processor's caches, the scan engine is two to three times quicker.
"""

import copy

import numpy as np

from ..arrays import Indices
from ..certificate import CycleFound
from ..job import Job, Stats
from ..solving import solve_tree
from ..tree import Tree, sums_fit_floats
from ..weighted_graph import WeightedGraph
from .all_pairs import Rows, empty_rows, tree_row
from .many_sources import Columns

#: Up to so many sources do not repay a potential and a group's search.
_FEW_SOURCES = 8
#: With fewer edges, the set-up of each solve is most of its time, and two sources are few.
_SMALL_GRAPH = 2**14
#: A group's search pays while it covers at most so many nodes for each source, and so many in all,
_NODES_A_SOURCE, _MOST_NODES = 512, 50_000
#: or at most this share of the nodes that a solve would.
_SMALL_SHARE = 1 / 8


def is_quicker_in_turn(
    weighted: WeightedGraph, sources: Indices, columns: Columns, job: Job
) -> bool:
    """Whether `EachSource` suits these rows better than `AllPairs` does."""
    graph = weighted.graph
    # The shortcut engine is too slow to run again, and so is turning objects into costs.
    if job.shortcut_only or weighted.weights.are_objects:
        return False
    if len(sources) <= (min(_FEW_SOURCES, 2) if graph.num_edges < _SMALL_GRAPH else _FEW_SOURCES):
        return True
    most_nodes = min(_NODES_A_SOURCE * len(sources), _MOST_NODES)
    if graph.num_nodes <= most_nodes:
        return False
    by_hops = graph.breadth_first(sources[:1])
    covered = len(by_hops)  # The first source stands for all.
    if len(columns.targets):
        is_stop = np.zeros(graph.num_nodes, bool)
        is_stop[sources] = is_stop[columns.targets] = True
        covered = np.flatnonzero(is_stop[by_hops])[-1]
    return bool(covered > max(most_nodes, _SMALL_SHARE * graph.num_nodes))


class EachSource:
    """Solves from any nodes that some sources reach. Making it raises CycleFound."""

    def __init__(self, weighted: WeightedGraph, sources: Indices, job: Job) -> None:
        self._weighted = weighted
        self._job = job
        try:
            first = solve_tree(weighted, sources[:1], job)
        except CycleFound:
            solve_tree(weighted, sources, job)  # This names the cycle that `AllPairs` would.
            raise
        if not first.reached()[sources].all():
            solve_tree(weighted, sources, job)
        self._first: Tree | None = first

    def __getstate__(self) -> dict[str, object]:
        """Another process gets the graph without the caller's names, which may not pickle."""
        weighted = WeightedGraph(self._weighted.graph, self._weighted.weights)
        return {"_weighted": weighted, "_job": self._job, "_first": None}

    @property
    def work_per_row(self) -> int:
        """About what one row costs, in edges scanned."""
        graph = self._weighted.graph
        return 4 * (graph.num_edges + graph.num_nodes)

    def rows(self, sources: Indices, columns: Columns, *, parents: bool) -> Rows:
        """A row for each source, as `AllPairs.rows` gives them. Threads may call it at once."""
        if len(sources) == 1:
            return self._row(sources, columns, parents=parents)
        shape = (len(sources), len(columns.nodes))
        out = empty_rows(shape, exact=not sums_fit_floats(self._weighted), parents=parents)
        for row, source in enumerate(sources.reshape(-1, 1)):
            out.put(row, self._row(source, columns, parents=parents))
        return out

    def _row(self, source: Indices, columns: Columns, *, parents: bool) -> Rows:
        tree = self._first
        if tree is None or tree.sources[0] != source[0]:
            job = copy.copy(self._job)
            job.stats = Stats()  # A solve judges the graph by its own count of scans.
            tree = solve_tree(self._weighted, source, job)
            self._job.stats.edges_scanned += job.stats.edges_scanned
        return tree_row(tree, columns, parents=parents)
