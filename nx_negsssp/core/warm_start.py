"""Solving for a tree, from an earlier answer where there is one."""

from dataclasses import replace

import numpy as np

from .. import _kernels
from .arrays import Indices
from .certificate import CycleFound, Forest, certify_labels
from .engines import Start, run_engines, search, solve
from .float_tree import FloatRepair, repair_in_floats
from .hint import Hint
from .job import Job
from .numbers import wide
from .numbers.costs import Costs
from .rounded import has_unrelated_denominators, solve_rounded
from .tree import Tree
from .weighted_graph import WeightedGraph

#: A graph is easy if solving it afresh reads each edge at most this often.
_EASY_SCANS = 4


def solve_tree(weighted: WeightedGraph, sources: Indices, job: Job) -> Tree:
    """Shortest paths from the nearest source. Raises CycleFound."""
    if has_unrelated_denominators(weighted) and (rounded := solve_rounded(weighted, sources, job)):
        return rounded
    tree, weighted.latest = _with_hint(weighted, sources, job, weighted.hint)
    return tree


def _with_hint(
    weighted: WeightedGraph, sources: Indices, job: Job, hint: Hint | None
) -> tuple[Tree, Hint]:
    """The tree, and the hint that it leaves for the next solve."""
    if hint is None or job.shortcut_only:
        return _afresh(weighted, weighted.costs(job), sources, job, hint)
    same_sources = np.array_equal(hint.sources, sources)
    tree, gave_up = repair_in_floats(weighted, hint, job) if same_sources else FloatRepair()
    if tree is None:
        costs = weighted.costs(job)
        if not same_sources:
            tree = _from_other_sources(weighted, costs, sources, hint.forest, job)
        elif not (gave_up and hint.easy):
            tree = _repaired_tree(weighted, costs, hint, job)
        if tree is None:
            return _afresh(weighted, costs, sources, job, hint)
    return tree, replace(hint, sources=sources, forest=tree.forest)


def _afresh(
    weighted: WeightedGraph, costs: Costs, sources: Indices, job: Job, hint: Hint | None
) -> tuple[Tree, Hint]:
    graph = weighted.graph
    before = job.stats.edges_scanned
    labels, forest = solve(graph, costs, sources, job)
    easy = job.stats.edges_scanned - before <= _EASY_SCANS * (graph.num_edges + graph.num_nodes)
    backoff = 0 if hint is None else hint.float_backoff
    tree = Tree(weighted, sources, forest, job, (costs, labels))
    return tree, Hint(sources, forest, easy=easy, float_backoff=backoff)


def _repaired_tree(weighted: WeightedGraph, costs: Costs, hint: Hint, job: Job) -> Tree | None:
    """None where the repair gives up, and a fresh start is likely to be quicker than going on."""
    graph, sources, old = weighted.graph, hint.sources, hint.forest
    labels = old.path_costs(costs, sources)
    labels[sources[~wide.is_negative(labels[sources])]] = 0
    repair = _kernels.repair(graph, costs.values, labels, old.order, certify_from=sources)
    job.stats.edges_scanned += repair.scanned
    if repair.forest is not None:
        return Tree(weighted, sources, Forest(*repair.forest), job, (costs, labels))
    if hint.easy:
        return None
    labels = run_engines(graph, costs, sources, job, Start(labels, repair.due))
    forest = certify_labels(graph, costs.values, labels, sources)
    return Tree(weighted, sources, forest, job, (costs, labels))


def _from_other_sources(
    weighted: WeightedGraph, costs: Costs, sources: Indices, old: Forest, job: Job
) -> Tree | None:
    """The old paths still hold most of a potential. Repair that, and search under it."""
    graph, everywhere = weighted.graph, weighted.graph.all_nodes()
    labels = old.path_costs(costs, everywhere)
    repair = _kernels.repair(graph, costs.values, labels, old.order, certify_from=None)
    job.stats.edges_scanned += repair.scanned
    try:
        potential = run_engines(graph, costs, everywhere, job, Start(labels, repair.due))
    except CycleFound:
        return None  # The sources may not reach that cycle.
    labels, forest = search(graph, costs, potential, sources, job)
    return Tree(weighted, sources, forest, job, (costs, labels))
