"""Solving for a tree, from an earlier answer where there is one."""

import contextlib
from typing import NamedTuple

import numpy as np

from .. import _kernels
from . import wide
from .arrays import Indices, Numbers
from .certificate import CycleFound, Forest, certify_labels
from .costs import Costs
from .job import Job
from .network import Network
from .solver import run_engines, search, solve
from .tree import Tree


class Hint(NamedTuple):
    """An earlier answer on the same edges, under other weights."""

    sources: Indices
    forest: Forest


def shortest_tree(network: Network, sources: Indices, job: Job, hint: Hint | None = None) -> Tree:
    """Shortest paths from the nearest source. Raises CycleFound."""
    graph, costs = network.graph, network.costs(job)
    if hint is None or job.algorithm == "shortcut":
        return Tree(network, costs, sources, *solve(graph, costs, sources, job))
    if np.array_equal(hint.sources, sources):
        warm = _reweighed(hint.forest, costs, sources)
        warm[sources[~wide.is_negative(warm[sources])]] = 0
        labels = run_engines(graph, costs, sources, job, warm)
        forest = certify_labels(graph, costs.values, labels, sources, hint.forest)
        return Tree(network, costs, sources, labels, forest)
    # The old paths still hold most of a potential. Repair that, and search under it.
    with contextlib.suppress(CycleFound):  # The sources may not reach that cycle.
        everywhere = graph.all_nodes()
        warm = _reweighed(hint.forest, costs, everywhere)
        potential = run_engines(graph, costs, everywhere, job, warm)
        return Tree(network, costs, sources, *search(graph, costs, potential, sources, job))
    return shortest_tree(network, sources, job)


def _reweighed(forest: Forest, costs: Costs, sources: Indices) -> Numbers:
    """The old paths' costs under the new weights, and zero at any other source."""
    count = len(forest.parent)
    if len(forest.order) == count:
        labels = wide.empty(count, costs.limbs)
    else:
        labels = wide.start_labels(count, costs.limbs, sources)
    _kernels.sum_costs(*forest, costs.values, labels)
    return labels
