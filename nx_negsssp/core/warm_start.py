"""Solving from an earlier tree of the same edges, under other weights or from other sources."""

from .. import _kernels
from .arrays import Indices
from .certificate import Forest, certify_cycle, certify_labels
from .engines import Start, run_engines, search
from .float_search import FloatOutcome, floats_apply, repair_in_floats
from .graph import CsrGraph
from .job import Job
from .knowledge import KnownTree
from .numbers import wide
from .numbers.costs import Costs
from .tree import Tree
from .weighted_graph import WeightedGraph

#: The search for a potential gives up once it has read its edges so many times.
_POTENTIAL_SCANS = 4


def tree_from_earlier(
    weighted: WeightedGraph, sources: Indices, earlier: Forest, job: Job
) -> Tree | None:
    """The tree, from an earlier one of the same sources. None if a fresh start is the quicker."""
    known = weighted.known
    if not known.shared.float_backoff and floats_apply(weighted, sources):
        found = repair_in_floats(weighted, sources, earlier, job)
        if found.tree is not None:
            return found.tree
        if found.outcome is FloatOutcome.UNFINISHED and not known.slow:
            return None
        earlier = found.near_forest or earlier
    return repaired_tree(weighted, sources, earlier, job, must_finish=known.slow)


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


def tree_under_potential(
    weighted: WeightedGraph, sources: Indices, reaching: KnownTree, job: Job
) -> Tree:
    """The tree, by one search. `reaching` holds under these weights, and reaches the sources."""
    costs = weighted.ordinal_costs(job)
    potential = reaching.forest.path_costs(costs, reaching.sources)
    labels, forest = search(weighted.graph, costs, potential, sources, job)
    return Tree(weighted, sources, forest, job, (costs, labels))


def tree_from_other_sources(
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
    start = Start(potential, repair.due)
    budget = _POTENTIAL_SCANS * repair.scanned
    if len(repair.due) and not scan_within(graph, costs, start, job, budget):
        return None
    labels, forest = search(graph, costs, potential, sources, job)
    return Tree(weighted, sources, forest, job, (costs, labels))


def scan_within(graph: CsrGraph, costs: Costs, start: Start, job: Job, budget: int) -> bool:
    """Whether the scan engine finishes the labels within the budget. Raises CycleFound."""
    scan = _kernels.Scan(*graph, costs.values, start.labels, start.due)
    finished = scan.run(budget)
    job.stats.edges_scanned += scan.scanned
    if (cycle := scan.cycle()) is not None:
        raise certify_cycle(graph, costs, cycle)
    return finished
