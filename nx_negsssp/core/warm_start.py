"""Solving for a tree, from an earlier answer where there is one."""

import contextlib
from typing import NamedTuple

import numpy as np

from .. import _kernels
from . import wide
from .arrays import Indices, Numbers
from .certificate import CycleFound, Forest, certified, certify_labels
from .costs import Costs
from .float_tree import mended_in_floats
from .graph import Graph
from .job import Job
from .network import Network
from .solver import Solution, Start, run_engines, search, solve
from .tree import Tree


class Hint(NamedTuple):
    """An earlier answer on the same edges, under other weights."""

    sources: Indices
    forest: Forest

    def spans(self, sources: Indices) -> bool:
        """Whether it shows that these sources reach every node."""
        whole = len(self.forest.order) == len(self.forest.parent)
        return whole and np.array_equal(self.sources, sources)


def shortest_tree(network: Network, sources: Indices, job: Job, hint: Hint | None = None) -> Tree:
    """Shortest paths from the nearest source. Raises CycleFound."""
    hint = None if job.algorithm == "shortcut" else hint
    same_sources = hint is not None and np.array_equal(hint.sources, sources)
    if hint and same_sources and (tree := mended_in_floats(network, sources, hint.forest, job)):
        return tree
    graph, costs = network.graph, network.costs(job)
    if hint is None:
        return Tree(network, costs, sources, *solve(graph, costs, sources, job))
    if same_sources:
        return Tree(network, costs, sources, *_mended_tree(graph, costs, hint, job))
    # The old paths still hold most of a potential. Repair that, and search under it.
    with contextlib.suppress(CycleFound):  # The sources may not reach that cycle.
        potential = _mended_potential(graph, costs, hint.forest, job)
        return Tree(network, costs, sources, *search(graph, costs, potential, sources, job))
    return shortest_tree(network, sources, job)


def _mended_tree(graph: Graph, costs: Costs, hint: Hint, job: Job) -> Solution:
    sources, old = hint
    labels = old.path_costs(costs, sources)
    labels[sources[~wide.is_negative(labels[sources])]] = 0
    scanned, due, forest = _kernels.repair(*graph, costs.values, labels, sources, old.order, True)
    job.stats.edges_scanned += scanned
    if not len(due):
        return Solution(labels, certified(forest))
    labels = run_engines(graph, costs, sources, job, Start(labels, due))
    return Solution(labels, certify_labels(graph, costs.values, labels, sources))


def _mended_potential(graph: Graph, costs: Costs, old: Forest, job: Job) -> Numbers:
    everywhere = graph.all_nodes()
    labels = old.path_costs(costs, everywhere)
    scanned, due, _ = _kernels.repair(*graph, costs.values, labels, everywhere, old.order, False)
    job.stats.edges_scanned += scanned
    return run_engines(graph, costs, everywhere, job, Start(labels, due))
