"""Searchers: compiled graphs whose queries cost what they touch, and give plain lists.

A searcher runs the scan engine, or Dijkstra's algorithm under a certified potential, and checks
each answer. It takes weights whose costs fit two words. Where the general path might answer
otherwise, it gives None, and the caller takes that path. See kernels/search/local_search.hpp.
"""

from typing import Any

import numpy as np

from .. import _kernels
from .._kernels import Searcher as Searcher
from .arrays import NO_PARENTS, Floats, Indices
from .certificate import CycleFound
from .engines import run_engines
from .graph import CsrGraph
from .job import Job
from .numbers.costs import Costs
from .numbers.narrow import narrow_costs
from .weighted_graph import WeightedGraph

#: How much of a tree is wanted. Each of the last two includes those before it.
DISTANCES, DISTANCES_TO_ROOT, PATHS, TIES = range(4)
#: Up to so many nodes and edges together, the general path's set-up is much of a call.
SMALL_GRAPH = 4096
_SMALL_NODES = 128
#: A searcher's own scan gives up within the opening budget of "auto".
SCANS_PER_EDGE = 16


def searcher_of(weighted: WeightedGraph, names: list[Any] | None, job: Job) -> Searcher | None:
    """One with no potential yet, or None if it cannot take these weights or this job."""
    weights = weighted.weights
    if job.shortcut_only:
        return None
    if weights.are_objects:
        numbers = weights.values.tolist()
        return _kernels.object_searcher(*weighted.graph, numbers, narrow_costs, names, job.slack)
    return _kernels.searcher(*weighted.graph, *weights.tagged(), names, job.slack)


def small_rows(
    searcher: Searcher | None, size: int, sources: Indices, with_parents: bool
) -> tuple[Floats, Indices] | None:
    """Rows of distances and of parents, from a searcher that has no potential yet."""
    if searcher is None or searcher.scan(sources, SCANS_PER_EDGE) is not False:
        return None
    distances = np.empty((len(sources), size))
    parents = np.empty(distances.shape, np.int32) if with_parents else NO_PARENTS
    return (distances, parents) if searcher.fill(sources, distances, parents, False) else None


def is_small(num_nodes: int, num_edges: int, job: Job) -> bool:
    """Whether a searcher's rows are the quicker, for their cheap set-up."""
    return num_nodes <= _SMALL_NODES and num_edges <= SMALL_GRAPH and not job.shortcut_only


def settle(searcher: Searcher, job: Job) -> bool:
    """Let the engines give it a potential for the whole graph. True if they find a cycle."""
    offsets, heads, words, bits = searcher.arrays()
    graph, costs = CsrGraph(offsets, heads), Costs(words.reshape(-1, 2), bits, True)
    try:
        if (costs.values[:, 1] < 0).any():
            labels = run_engines(graph, costs, graph.all_nodes(), job)
        else:
            labels = np.zeros((graph.num_nodes, 2), np.int64)
    except CycleFound as found:
        searcher.adopt_cycle(found.edges)
        return True
    searcher.adopt_potential(labels)
    return False
