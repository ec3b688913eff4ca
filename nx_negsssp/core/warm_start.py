"""Solving from an earlier tree of the same edges, under other weights or from other sources."""

import numpy as np

from .. import _kernels
from .arrays import Indices
from .certificate import Forest, certify_cycle, certify_labels
from .engines import Start, run_engines, search
from .float_search import (
    FloatOutcome,
    repair_in_floats,
)
from .hint import Hint
from .job import Job
from .numbers import wide
from .tree import Tree
from .weighted_graph import WeightedGraph

#: A graph is easy if solving it afresh reads each edge at most this often.
EASY_SCANS = 4


def tree_from_hint(
    weighted: WeightedGraph, sources: Indices, hint: Hint, job: Job, *, try_floats: bool
) -> Tree | None:
    """The tree, or None where a fresh start is likely to be the quicker."""
    if not np.array_equal(hint.sources, sources):
        return None if hint.easy else _from_other_sources(weighted, sources, hint.forest, job)
    earlier = hint.forest
    if try_floats:
        found = repair_in_floats(weighted, sources, earlier, job)
        if found.tree is not None:
            return found.tree
        if found.outcome is FloatOutcome.UNFINISHED and hint.easy:
            return None
        earlier = found.near_forest or earlier
    return repaired_tree(weighted, sources, earlier, job, must_finish=not hint.easy)


def repaired_tree(
    weighted: WeightedGraph, sources: Indices, earlier: Forest, job: Job, *, must_finish: bool
) -> Tree | None:
    """The tree, from an earlier one of the same sources.

    If the repair gives up, the engines go on from its labels, or without `must_finish` it is None.
    """
    graph = weighted.graph
    costs = weighted.ordinal_costs(job)
    labels = earlier.path_costs(costs, sources)
    labels[sources[~wide.is_negative(labels[sources])]] = 0
    repair = _kernels.repair(graph, costs.values, labels, earlier.order, certify_from=sources)
    job.stats.edges_scanned += repair.scanned
    if repair.forest is not None:
        return Tree(weighted, sources, Forest(*repair.forest), job, (costs, labels))
    if not must_finish:
        return None
    labels = run_engines(graph, costs, sources, job, Start(labels, repair.due))
    forest = certify_labels(graph, costs.values, labels, sources)
    return Tree(weighted, sources, forest, job, (costs, labels))


def _from_other_sources(
    weighted: WeightedGraph, sources: Indices, earlier: Forest, job: Job
) -> Tree | None:
    """The tree, by a search under the potential that the earlier paths still mostly hold.

    Only what the sources reach needs a potential. To find one can be hard where the tree is easy,
    so it is None unless the scan engine finishes it as on an easy graph.
    """
    graph = weighted.graph
    costs = weighted.ordinal_costs(job)
    reached = graph.breadth_first(sources)
    potential = wide.start_labels(graph.num_nodes, costs.limbs, reached)
    potential[reached] = earlier.path_costs(costs, reached)[reached]
    repair = _kernels.repair(graph, costs.values, potential, earlier.order, certify_from=None)
    job.stats.edges_scanned += repair.scanned
    if len(repair.due):
        scan = _kernels.Scan(*graph, costs.values, potential, repair.due)
        finished = scan.run(EASY_SCANS * repair.scanned)
        job.stats.edges_scanned += scan.scanned
        if (cycle := scan.cycle()) is not None:
            raise certify_cycle(graph, costs, cycle)
        if not finished:
            return None
    labels, forest = search(graph, costs, potential, sources, job)
    return Tree(weighted, sources, forest, job, (costs, labels))
