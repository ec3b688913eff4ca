"""Solving from nothing: in floats on a large graph of them, and else by the engines."""

from .arrays import Indices
from .certificate import certify_labels
from .engines import Start, solve
from .float_search import floats_apply, floats_promise_well, search_in_floats
from .graph import CsrGraph
from .job import Job
from .numbers import wide
from .tree import Tree
from .warm_start import repaired_tree, scan_within
from .weighted_graph import WeightedGraph

#: Up to so many scans of each edge, the scan engine is no slower than a search under a potential.
_QUICK_SCANS = 7
#: Floats get so many scans for each edge and node: enough for all but the hard graphs. On those
#: the work is lost, since the engines start again in exact costs.
_FLOAT_SCANS = 32


def quick_scans(graph: CsrGraph) -> int:
    """The most edges that a solve reads if it is to count as quick."""
    return _QUICK_SCANS * graph.num_edges


def solve_afresh(weighted: WeightedGraph, sources: Indices, job: Job) -> Tree:
    """Shortest paths from the nearest source, whatever that takes. Raises CycleFound."""
    graph = weighted.graph
    if _try_floats(weighted, sources, job):
        budget = _FLOAT_SCANS * (graph.num_edges + graph.num_nodes)
        if (tree := _in_floats(weighted, sources, job, budget)) is not None:
            return tree
    costs = weighted.ordinal_costs(job)
    labels, forest = solve(graph, costs, sources, job)
    return Tree(weighted, sources, forest, job, (costs, labels))


def solve_quickly(weighted: WeightedGraph, sources: Indices, job: Job) -> Tree | None:
    """The tree, if the scan engine finds it quickly. If not, the graph is noted as slow."""
    budget = quick_scans(weighted.graph)
    if _try_floats(weighted, sources, job):
        tree = _in_floats(weighted, sources, job, budget)
    else:
        tree = _scanned_within(weighted, sources, job, budget)
    weighted.known.slow = tree is None
    return tree


def _try_floats(weighted: WeightedGraph, sources: Indices, job: Job) -> bool:
    if job.shortcut_only or not floats_apply(weighted, sources):
        return False
    return floats_promise_well(weighted, sources, job)


def _in_floats(weighted: WeightedGraph, sources: Indices, job: Job, budget: int) -> Tree | None:
    found = search_in_floats(weighted, sources, job, budget)
    if found.near_forest is not None:
        return repaired_tree(weighted, sources, found.near_forest, job, must_finish=True)
    return found.tree


def _scanned_within(
    weighted: WeightedGraph, sources: Indices, job: Job, budget: int
) -> Tree | None:
    graph = weighted.graph
    costs = weighted.ordinal_costs(job)
    labels = wide.start_labels(graph.num_nodes, costs.limbs, sources)
    if not scan_within(graph, costs, Start(labels, sources), job, budget):
        return None
    forest = certify_labels(graph, costs.values, labels, sources)
    return Tree(weighted, sources, forest, job, (costs, labels))
