"""The potential in a graph's record: when one is made, and how it follows new weights."""

import contextlib
from dataclasses import replace
from types import TracebackType

from .. import _kernels
from .arrays import Indices
from .certificate import CycleFound
from .cold_start import solve_quickly
from .failures import reraise_interruption
from .job import Job
from .knowledge import CostBasis, KnownCycle, NearbyCosts, Potential, Terms, widest
from .numbers import wide
from .numbers.costs import float_grid, grid_scale, spared_edges
from .rounded import has_unrelated_denominators
from .solving import remembered, solve_tree
from .tree import Tree, cost_basis, may_overflow
from .weighted_graph import WeightedGraph

#: A repair lowers a label by at most a simple path. The width leaves room for sixteen of those, so
#: a potential that has sunk by four is made again.
_LOWEST_TOP_LIMB = -(2**61)


class BorrowedSearch:
    """A context in which a thread has the working memory of a search to itself."""

    __slots__ = ("_idle", "_job", "_search")

    def __init__(self, weighted: WeightedGraph, limbs: int, job: Job) -> None:
        self._idle = weighted.known.shared.idle_searches.setdefault(limbs, [])
        self._job = job
        try:
            self._search = self._idle.pop()
        except IndexError as error:
            reraise_interruption(error)
            self._search = _kernels.NearbySearch(weighted.graph.num_nodes, limbs)

    def __enter__(self) -> _kernels.NearbySearch:
        return self._search

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._job.stats.edges_scanned += self._search.take_scanned()
        self._idle.append(self._search)


def nearby_costs(weighted: WeightedGraph, job: Job) -> NearbyCosts | None:
    """The costs for a search near its sources, or None if these weights do not suit one."""
    kept = weighted.known.nearby_costs
    if kept is None or kept[0] != job.slack:
        kept = weighted.known.nearby_costs = (job.slack, _make_nearby_costs(weighted, job))
    return kept[1]


def _make_nearby_costs(weighted: WeightedGraph, job: Job) -> NearbyCosts | None:
    graph = weighted.graph
    weights = weighted.weights
    # A search would not notice an overflow among the distances that it leaves alone.
    if may_overflow(weighted) or has_unrelated_denominators(weighted):
        return None
    if not weights.exact:
        if weights.are_objects or spared_edges(graph, weights, job.slack) is not None:
            return None
        grid = float_grid(weights, job.slack, spared=None)
        limbs = wide.limbs_for(grid.bits, graph.num_nodes)
        if limbs > 2:
            return None
        if weights.precision is None:
            basis = CostBasis(job.slack, exact=False, scale=grid_scale(grid.unit), limbs=limbs)
            unmade = wide.empty(0, limbs)
            on_demand = _kernels.NearbyGraph(graph, unmade, weights.values, job.slack, grid.unit)
            return NearbyCosts(basis, on_demand)
    costs = weighted.costs(job)
    if (made_basis := cost_basis(weights, costs, job)) is None:
        return None
    made = _kernels.NearbyGraph(graph, costs.values, None, job.slack, unit=0)
    return NearbyCosts(made_basis, made)


def known_potential(weighted: WeightedGraph, costs: NearbyCosts, job: Job) -> Potential | None:
    """The potential that the record holds, repaired if weights have changed. Nothing is solved."""
    known = weighted.known
    potential = known.potential
    if potential is not None and potential.basis != costs.basis:
        potential = None
    if potential is not None and potential.stale_rows is None:
        return potential
    if not weighted.weights.negative:
        zeros = wide.zeros(weighted.graph.num_nodes, costs.basis.limbs)
        potential = Potential(costs.basis, zeros, spans=True)
    elif potential is not None and potential.spans and known.has_cycle_under(job.slack):
        return None
    elif potential is not None:
        potential = _repaired(weighted, costs, potential, job)
    # One that could not be repaired stays, since the next edit may mend the cycle.
    known.potential = potential or known.potential
    return potential


def _repaired(
    weighted: WeightedGraph, costs: NearbyCosts, stale: Potential, job: Job
) -> Potential | None:
    rows = stale.stale_rows
    assert rows is not None
    with BorrowedSearch(weighted, costs.basis.limbs, job) as search:
        if search.rows_hold(costs.graph, stale.labels, rows):
            return replace(stale, stale_rows=None)
        if stale.labels[:, -1].min() < _LOWEST_TOP_LIMB:
            return None
        labels = stale.labels.copy()
        finished, cycle = search.repair(costs.graph, labels, rows)
    if len(cycle):
        everywhere = weighted.graph.all_nodes()
        weighted.known.cycle = KnownCycle(everywhere, cycle, Terms.of(job), may_be_named=False)
    return Potential(stale.basis, labels, stale.spans) if finished else None


def potential_for(
    weighted: WeightedGraph, costs: NearbyCosts, sources: Indices, job: Job
) -> Potential | None:
    """A potential on all that the sources reach, or None if there is none as yet.

    Making one costs a few solves, so it waits until solves have reached half as many nodes as the
    graph has. A graph that is asked only once then pays nothing.
    """
    known = weighted.known
    potential = known_potential(weighted, costs, job)
    if potential is not None and potential.covers(sources):
        return potential
    if 2 * known.nodes_solved < weighted.graph.num_nodes:
        return None
    tree = _from_all_nodes(weighted, job) or _from_widest_reach(weighted, sources, job)
    known.nodes_solved = 0
    potential = None if tree is None else tree.as_potential()
    if potential is None or potential.basis != costs.basis:
        return None
    known.potential = potential
    return potential


def _from_all_nodes(weighted: WeightedGraph, job: Job) -> Tree | None:
    """The tree from every node, unless there is a cycle or it might be hard to find."""
    known = weighted.known
    nodes = weighted.graph.all_nodes()
    if known.has_cycle_under(job.slack):
        return None
    if known.tree_reaching(nodes, job) is not None:
        return solve_tree(weighted, nodes, job)
    with contextlib.suppress(CycleFound):
        if not known.slow and (tree := solve_quickly(weighted, nodes, job)) is not None:
            return remembered(tree, job)
    return None


def _from_widest_reach(weighted: WeightedGraph, sources: Indices, job: Job) -> Tree | None:
    """The tree from all the nodes that a known tree reaches, if the sources are among those."""
    trees = weighted.known.trees_for(job)
    reaching = [tree for tree in trees if tree.holds_under(job.slack) and tree.reaches(sources)]
    return solve_tree(weighted, widest(reaching).forest.order, job) if reaching else None
