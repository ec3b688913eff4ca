"""Choosing among negative cycles. Every cycle is a certified array of edge numbers."""

from collections.abc import Iterator

import numpy as np

from ... import _kernels
from ..arrays import Indices, indices
from ..certificate import certify_cycle
from ..engines import any_cycle
from ..graph import CsrGraph, Subgraph
from ..job import Job
from ..numbers import wide
from ..numbers.costs import Costs


def short_cycle(
    graph: CsrGraph, costs: Costs, sources: Indices, max_edges: int | None, job: Job
) -> Indices | None:
    """A negative cycle that the sources reach, of at most `max_edges` edges."""
    cycle = any_cycle(graph, costs, job, sources)
    if cycle is None or max_edges is None or len(cycle) <= max_edges:
        return cycle
    part = graph.keep_edges(graph.on_cycles() & graph.reached_from(sources)[graph.heads])
    values = costs.take(part.edges).values
    walk = part.edges[_kernels.short_negative_walk(*part.graph, values, max_edges)]
    # The walk may have loops. It is their sum, so one of them is negative.
    position: dict[int, int] = {}
    edges: list[int] = []
    for edge, tail in zip(walk.tolist(), graph.tails_of(walk).tolist(), strict=True):
        position[tail] = len(edges)
        edges.append(edge)
        if (start := position.get(int(graph.heads[edge]))) is not None:
            if costs.total(indices(edges[start:])) < 0:
                return certify_cycle(graph, costs, indices(edges[start:])).edges
            del edges[start:]
            position = {node: at for node, at in position.items() if at < start}
    return None


def least_mean_cycle(graph: CsrGraph, costs: Costs, job: Job) -> Indices | None:
    """The cycle of least mean cost, negative or not.

    A cycle has a mean below x exactly if it is negative once x is taken off every edge. Trying
    the best mean so far usually ends in a few solves; every third trial bisects, which bounds
    them. Scaled by 2**shift > n², different means are more than one apart.
    """
    part = graph.keep_edges(graph.on_cycles())
    shift = 2 * graph.num_nodes.bit_length()
    bits = costs.bits + shift + 1
    limbs = wide.limbs_for(bits, graph.num_nodes)
    costs = costs.take(part.edges)

    def cycle_below(mean: int) -> Indices | None:
        values = wide.widened(costs.values, limbs)
        _kernels.shift_add(values, shift, wide.pack([-mean], limbs))
        return any_cycle(part.graph, Costs(values, bits, True), job)

    best, trials = None, 0
    low, high = -(1 << bits - 1), 1 << bits - 1  # No mean is below low; the best one is at high.
    while low < high:
        trials += 1
        trial = high if trials % 3 else (low + high + 1) // 2
        if (cycle := cycle_below(trial)) is None:
            low = trial
        else:
            best, high = cycle, (costs.total(cycle) << shift) // len(cycle)
    return None if best is None else part.edges[best]


def disjoint_cycles(graph: CsrGraph, costs: Costs, ids: Indices, job: Job) -> Iterator[Indices]:
    """Negative cycles until none is left. No two share an edge, or edges of the same id."""
    part = graph.keep_edges(graph.on_cycles())
    used = np.zeros(int(ids.max(initial=-1)) + 1, bool)
    while (cycle := any_cycle(part.graph, costs.take(part.edges), job)) is not None:
        yield part.edges[cycle]
        used[ids[part.edges[cycle]]] = True
        rest = part.graph.keep_edges(~used[ids[part.edges]])
        part = Subgraph(rest.graph, part.edges[rest.edges])
