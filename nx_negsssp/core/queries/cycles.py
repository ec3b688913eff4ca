"""Whether there is a negative cycle, and one of at most so many edges."""

from ... import _kernels
from ..arrays import Indices, indices
from ..certificate import CertificateError, CycleFound, certify_cycle
from ..graph import CsrGraph
from ..job import Job
from ..numbers.costs import Costs
from ..potentials import known_potential, nearby_costs
from ..solving import solve_tree
from ..weighted_graph import WeightedGraph


def has_potential(weighted: WeightedGraph, job: Job) -> bool:
    """Whether what is known rules out a negative cycle in the whole graph. Nothing is solved."""
    known = weighted.known
    if job.shortcut_only:
        return False
    if not weighted.weights.negative:
        return True
    for tree in known.trees_for(job):
        if tree.spans and tree.holds_under(job.slack):
            return True
    if known.potential is None or known.has_cycle_under(job.slack):
        return False
    costs = nearby_costs(weighted, job)
    potential = None if costs is None else known_potential(weighted, costs, job)
    return potential is not None and potential.spans


def cycle_from(
    weighted: WeightedGraph, sources: Indices, job: Job, *, any_cycle: bool = False
) -> Indices | None:
    """The edges of a negative cycle that the sources reach. `any_cycle` is as for `solve_tree`."""
    if has_potential(weighted, job) or weighted.known.tree_reaching(sources, job) is not None:
        return None
    try:
        solve_tree(weighted, sources, job, any_cycle=any_cycle)
    except CycleFound as found:
        return found.edges
    return None


def quickly_cleared(weighted: WeightedGraph, sources: Indices, job: Job) -> bool:
    """Whether a start from what is known shows that the sources reach no negative cycle."""
    if not weighted.known.trees_for(job):
        return has_potential(weighted, job)
    return cycle_from(weighted, sources, job, any_cycle=True) is None


def short_cycle(graph: CsrGraph, costs: Costs, sources: Indices, max_edges: int) -> Indices | None:
    """The edges of a negative cycle that the sources reach, of at most `max_edges`. Certified."""
    part = graph.keep_edges(graph.on_cycles() & graph.reached_from(sources)[graph.heads])
    values = costs.take(part.edges).values
    walk = part.edges[_kernels.short_negative_walk(*part.graph, values, max_edges)]
    return _negative_cycle_in(graph, costs, walk) if len(walk) else None


def _negative_cycle_in(graph: CsrGraph, costs: Costs, walk: Indices) -> Indices:
    """A closed walk is a sum of simple cycles. If it is negative, so is one of them."""
    position: dict[int, int] = {}  # For each node of the path, where its edge stands in `path`.
    path: list[int] = []
    for edge, tail in zip(walk.tolist(), graph.tails_of(walk).tolist(), strict=True):
        position[tail] = len(path)
        path.append(edge)
        start = position.get(int(graph.heads[edge]))
        if start is None:
            continue
        cycle = indices(path[start:])
        if costs.total(cycle) < 0:
            return certify_cycle(graph, costs, cycle).edges
        del path[start:]
        while len(position) > start:
            position.popitem()
    raise CertificateError("a negative walk")
