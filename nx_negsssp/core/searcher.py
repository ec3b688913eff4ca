"""Searchers: compiled graphs whose queries cost what they touch, and give plain lists.

A searcher runs the scan engine, or Dijkstra's algorithm under a certified potential, and checks
each answer. It takes machine numbers only. Where the general path might answer otherwise, it gives
None, and the caller takes that path. See kernels/search/local_search.hpp.
"""

from typing import Any

import numpy as np

from .. import _kernels
from .._kernels import Searcher as Searcher
from .certificate import CycleFound
from .graph import Graph
from .job import Job
from .network import Network
from .numbers.costs import Costs
from .solver import run_engines

#: How much of a tree is wanted. Each of the last two includes those before it.
DISTANCES, DISTANCES_TO_ROOT, PATHS, TIES = range(4)
#: Up to so many nodes and edges together, the general path's set-up is much of a call.
SMALL_GRAPH = 4096
#: A searcher's own scan gives up within the opening budget of "auto".
SCANS_PER_EDGE = 16


def searcher_of(network: Network, names: list[Any] | None, job: Job) -> Searcher | None:
    """One with no potential yet, or None if it cannot take these weights or this job."""
    weights = network.weights
    if job.algorithm == "shortcut" or weights.values.dtype == object:
        return None
    return _kernels.searcher(*network.graph, *weights.tagged(), None, names, job.slack)


def settle(searcher: Searcher, job: Job) -> bool:
    """Let the engines give it a potential for the whole graph. True if they find a cycle."""
    offsets, heads, words, bits = searcher.arrays()
    graph, costs = Graph(offsets, heads), Costs(words.reshape(-1, 2), bits, True)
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
