"""Solving for a tree, from an earlier answer where there is one."""

import contextlib

import numpy as np

from .. import _kernels
from . import wide
from .arrays import Indices, Numbers
from .certificate import CycleFound, Forest, certified, certify_labels
from .costs import Costs
from .float_tree import mended_in_floats
from .graph import Graph
from .hint import Hint, RepairGaveUp
from .job import Job
from .network import Network
from .solver import Start, run_engines, search, solve
from .tree import Tree

#: A graph is easy if solving it afresh reads each edge at most this often.
_EASY_SCANS = 4


def solve_with_hint(
    network: Network, sources: Indices, job: Job, hint: Hint | None
) -> tuple[Tree, Hint]:
    """Shortest paths from the nearest source, and the next hint. Raises CycleFound."""
    graph, before = network.graph, job.stats.edges_scanned
    tree = _shortest_tree(network, sources, job, hint)
    if hint:
        return tree, Hint(sources, tree.forest, hint.easy, hint.floats_tie)
    easy = job.stats.edges_scanned - before <= _EASY_SCANS * (graph.num_edges + graph.num_nodes)
    return tree, Hint(sources, tree.forest, easy)


def _shortest_tree(network: Network, sources: Indices, job: Job, hint: Hint | None = None) -> Tree:
    if hint is None or job.algorithm == "shortcut":
        costs = network.costs(job)
        return Tree(network, costs, sources, *solve(network.graph, costs, sources, job))
    if np.array_equal(hint.sources, sources):
        with contextlib.suppress(RepairGaveUp):
            return _mended_tree(network, hint, job)
    else:
        # The old paths still hold most of a potential. Repair that, and search under it.
        graph, costs = network.graph, network.costs(job)
        with contextlib.suppress(CycleFound):  # The sources may not reach that cycle.
            potential = _mended_potential(graph, costs, hint.forest, job)
            return Tree(network, costs, sources, *search(graph, costs, potential, sources, job))
    return _shortest_tree(network, sources, job)


def _mended_tree(network: Network, hint: Hint, job: Job) -> Tree:
    """Raises RepairGaveUp where a fresh start is likely to be quicker than going on."""
    graph, sources, old = network.graph, hint.sources, hint.forest
    try:
        if tree := mended_in_floats(network, hint, job):
            return tree
    except RepairGaveUp:
        if hint.easy:
            raise
    costs = network.costs(job)
    labels = old.path_costs(costs, sources)
    labels[sources[~wide.is_negative(labels[sources])]] = 0
    scanned, due, found = _kernels.repair(*graph, costs.values, labels, sources, old.order, True)
    job.stats.edges_scanned += scanned
    if not len(due):
        return Tree(network, costs, sources, labels, certified(found))
    if hint.easy:
        raise RepairGaveUp
    labels = run_engines(graph, costs, sources, job, Start(labels, due))
    return Tree(
        network, costs, sources, labels, certify_labels(graph, costs.values, labels, sources)
    )


def _mended_potential(graph: Graph, costs: Costs, old: Forest, job: Job) -> Numbers:
    everywhere = graph.all_nodes()
    labels = old.path_costs(costs, everywhere)
    scanned, due, _ = _kernels.repair(*graph, costs.values, labels, everywhere, old.order, False)
    job.stats.edges_scanned += scanned
    return run_engines(graph, costs, everywhere, job, Start(labels, due))
