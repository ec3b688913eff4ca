"""A negative cycle of at most so many edges."""

from ... import _kernels
from ..arrays import Indices, indices
from ..certificate import CertificateError, certify_cycle
from ..engines import any_cycle
from ..graph import CsrGraph
from ..job import Job
from ..numbers.costs import Costs


def short_cycle(
    graph: CsrGraph, costs: Costs, sources: Indices, max_edges: int | None, job: Job
) -> Indices | None:
    """The edges of a negative cycle that the sources reach, of at most `max_edges`. Certified."""
    cycle = any_cycle(graph, costs, job, sources)
    if cycle is None or max_edges is None or len(cycle) <= max_edges:
        return cycle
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
