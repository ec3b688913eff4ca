"""Searchers: compiled graphs whose queries cost what they touch, and give plain lists.

A searcher runs the scan engine, or Dijkstra's algorithm under a certified potential, and checks
each answer. It takes weights whose costs fit two words. Where the general solver might answer
otherwise, it raises CannotAnswer. See kernels/search/local_search.hpp.
"""

import numpy as np

from .. import _kernels
from .._kernels import Searcher as Searcher
from .._kernels import Verdict
from .certificate import CycleFound
from .engines import run_engines
from .graph import CsrGraph
from .job import Job
from .numbers.costs import Costs
from .numbers.searcher_costs import searcher_costs
from .numbers.units import AS_GIVEN
from .numbers.weights import Weights
from .tree import Tree
from .weighted_graph import WeightedGraph

#: Up to about so many edges, the general solver's set-up is much of a call.
SMALL_GRAPH = 4096
_SMALL_NODES = 128
#: A searcher's own scan gives up after so many, and the engines take over.
SCANS_PER_EDGE = 16


def searcher_of(weighted: WeightedGraph, job: Job) -> Searcher | None:
    """A searcher with no potential yet, or None if it cannot take these weights or this job."""
    return searcher_of_part(weighted.graph, weighted.weights, job, inexact=False)


def searcher_of_part(
    graph: CsrGraph, weights: Weights, job: Job, *, inexact: bool
) -> Searcher | None:
    """A searcher of a part of a graph. If the whole is `inexact`, exact weights get slack too."""
    if job.shortcut_only or weights.unit is not AS_GIVEN:
        return None
    if weights.are_objects:
        numbers = weights.values.tolist()
        return _kernels.searcher_of_objects(*graph, numbers, searcher_costs, job.slack)
    return _kernels.searcher_of_arrays(*graph, *weights.tagged(), job.slack, inexact)


def is_small(num_nodes: int, num_edges: int) -> bool:
    """Whether a searcher is the quicker on so much of a NetworkX graph."""
    return num_nodes + num_edges <= SMALL_GRAPH


def is_small_by_ids(num_nodes: int, num_edges: int, job: Job) -> bool:
    """Whether a searcher is the quicker on an igraph graph or a matrix, and the job allows one.

    The general solver needs no names for their nodes, so it catches up sooner.
    """
    return num_nodes <= _SMALL_NODES and num_edges <= SMALL_GRAPH and not job.shortcut_only


def compute_potential(searcher: Searcher, job: Job) -> Verdict:
    """Give the searcher a potential for its whole graph from the engines, or else their cycle."""
    graph, costs = _packed(searcher)
    try:
        if (costs.values[:, 1] < 0).any():
            labels = run_engines(graph, costs, graph.all_nodes(), job)
        else:
            labels = np.zeros((graph.num_nodes, 2), np.int64)
    except CycleFound as found:
        searcher.adopt_cycle(found.edges)
        return Verdict.CYCLE
    searcher.adopt_potential(labels)
    return Verdict.POTENTIAL


def adopt_potential(searcher: Searcher, tree: Tree) -> None:
    """Give a searcher the potential of a tree that spans the graph that it was made from."""
    _, costs = _packed(searcher)
    searcher.adopt_potential(tree.forest.path_costs(costs, tree.sources))


def _packed(searcher: Searcher) -> tuple[CsrGraph, Costs]:
    packed = searcher.packed()
    costs = Costs(packed.costs.reshape(-1, 2), packed.bits, negative=True)
    return CsrGraph(packed.offsets, packed.heads), costs
