"""Choosing a cycle."""

from collections.abc import Hashable, Iterator
from typing import Any

from .._graphs.errors import Cycle
from ..core.job import whole_number
from ..core.queries.cycles import disjoint_cycles, least_mean_cycle, short_cycle
from .attributes import WEIGHT
from .calls import make_job
from .paths import reach_of
from .prepared import snapshot_of


def negative_cycle(
    graph: Any,
    source: Hashable | None = None,
    max_edges: int | None = None,
    *,
    weight: Any = WEIGHT,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
) -> Cycle | None:
    """Some negative cycle, or None. It has ``.cycle``, ``.edges`` and ``.weight``.

    With `source`, only cycles that it reaches count. With `max_edges`, only those of at most that
    many edges do; ruling those out can take O(n · max_edges · m) time if longer ones exist.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> ns.negative_cycle(ns.from_edges([0, 1], [1, 0], [-2, 1]))
    Cycle(cycle=[0, 1, 0], edges=[0, 1], weight=-1)
    """
    job = make_job(algorithm, seed, rtol, atol)
    if max_edges is not None:
        max_edges = whole_number("max_edges", max_edges, 1)
    if source is None:
        snapshot = snapshot_of(graph, weight)
        sources = snapshot.layout.graph.all_nodes()
    else:
        snapshot, sources, _ = reach_of(graph, [source], weight)[1]
    network = snapshot.network
    edges = short_cycle(network.graph, network.costs(job), sources, max_edges, job)
    return None if edges is None else snapshot.cycle(edges)


def minimum_mean_cycle(
    graph: Any, *, weight: Any = WEIGHT, algorithm: str = "auto", seed: int | None = None
) -> Cycle | None:
    """The cycle with the least weight per edge, or None if the graph has no cycle at all.

    The cycle need not be negative. Floats are compared exactly, with no slack.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> ns.minimum_mean_cycle(ns.from_edges([0, 1, 0, 2], [1, 0, 2, 0], [-2, 1, -9, 1])).cycle
    [0, 2, 0]
    """
    job = make_job(algorithm, seed, 0.0, 0.0)
    snapshot = snapshot_of(graph, weight)
    edges = least_mean_cycle(snapshot.network.graph, snapshot.network.costs(job), job)
    return None if edges is None else snapshot.cycle(edges)


def negative_cycles(
    graph: Any,
    *,
    weight: Any = WEIGHT,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
) -> Iterator[Cycle]:
    """Yield negative cycles that share no edge, until the remaining edges hold none.

    The graph is read at the call. Each cycle costs one solve.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> graph = ns.from_edges([0, 1, 0, 2], [1, 0, 2, 0], [-2, 1, -9, 1])
    >>> sorted(cycle.weight for cycle in ns.negative_cycles(graph))
    [-8, -1]
    """
    job = make_job(algorithm, seed, rtol, atol)
    snapshot = snapshot_of(graph, weight)
    network = snapshot.network
    found = disjoint_cycles(network.graph, network.costs(job), snapshot.layout.edge_ids(), job)
    return (snapshot.cycle(edges) for edges in found)
