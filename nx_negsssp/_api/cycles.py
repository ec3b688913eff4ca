"""Choosing a cycle."""

from collections.abc import Iterator

import networkx as nx

from .._graphs.columns import refuse_expression
from .._graphs.errors import Cycle
from .._graphs.named_cycles import edge_ids, in_order_shown, mirror_ids, named_cycles
from .._graphs.named_graph import NamedGraph
from .._graphs.types import GraphLike, Node, WeightArgument
from .._kernels import CannotAnswer
from .._solvers import cache
from ..core.certificate import CycleFound
from ..core.job import Job, whole_number
from ..core.queries.cycles import short_cycle
from ..core.queries.disjoint_cycles import DisjointCycles
from ..core.queries.short_cycles import ShortCycles
from ..core.rounded import has_unrelated_denominators
from ..core.warm_start import solve_tree
from .attributes import WEIGHT, check_attribute, first_edge_is_misspelled, plain
from .calls import make_job, settings, switch
from .prepared import named_graph_of
from .reach import reach_of

#: So many cycles cost a solve each. Only a caller who wants more pays for a scan that finds all.
_FOUND_SINGLY = 4


def negative_cycle(
    graph: GraphLike,
    source: Node | None = None,
    max_edges: int | None = None,
    *,
    through: Node | None = None,
    weight: WeightArgument = WEIGHT,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
) -> Cycle | None:
    """Some negative cycle, or None.

    Parameters
    ----------
    graph, weight, algorithm, seed, rtol, atol
        As for `shortest_paths`.
    source : node, optional
        Only cycles that it reaches count.
    max_edges : int, optional
        Only cycles of at most so many edges count. If longer ones exist, ruling those out can take
        O(n · max_edges · m) time.
    through : node, optional
        The answer is the lightest cycle that holds this node, from there. It needs `max_edges`.

    Returns
    -------
    Cycle or None
        It has ``.cycle``, ``.edges`` and ``.weight``. If it is so slight that it may be rounding,
        its ``.note`` says which `rtol` forgives it.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> ns.negative_cycle(ns.from_edges([0, 1], [1, 0], [-2, 1]))
    Cycle(cycle=[0, 1, 0], edges=[0, 1], weight=-1)
    """
    job = make_job(algorithm, seed, rtol, atol)
    max_edges = _checked_limit(max_edges, needed_by=None if through is None else "through")
    if max_edges is not None and through is not None:
        named = [through] if source is None else [through, source]
        _, named_graph, numbers = reach_of(graph, named, weight)
        if source is not None and not named_graph.graph.reached_from(numbers[1:])[numbers[0]]:
            return None
        cycles = _lightest_first(
            named_graph, job, max_edges, through=int(numbers[0]), disjoint=False
        )
        return next(cycles, None)
    if source is None and _cached_without_cycle(graph, weight, job):
        return None
    if source is None:
        named_graph = named_graph_of(graph, weight)
        sources = named_graph.graph.all_nodes()
    else:
        _, named_graph, sources = reach_of(graph, [source], weight)
    if isinstance(graph, nx.Graph) and settings().remember:
        cache.note_reading(graph, plain(weight), named_graph.graph)
    if max_edges is None and has_unrelated_denominators(named_graph):
        try:
            solve_tree(named_graph, sources, job)
        except CycleFound as found:
            return named_graph.negative_cycle(found.edges)
        return None
    edges = short_cycle(named_graph.graph, named_graph.costs(job), sources, max_edges, job)
    return None if edges is None else named_graph.negative_cycle(edges)


def _cached_without_cycle(graph: GraphLike, weight: WeightArgument, job: Job) -> bool:
    """Whether what is cached of a NetworkX graph proves that it has no negative cycle."""
    job.remember = switch("remember", settings().remember)
    refuse_expression("weight", weight)
    if (
        not isinstance(graph, nx.Graph)
        or (kept := cache.cache_of(graph, plain(weight), job)) is None
    ):
        return False
    check_attribute(graph, weight)
    if first_edge_is_misspelled(graph, weight):
        return False  # Reading the graph gives the warning.
    try:
        return not cache.ask(kept, graph, plain(weight), lambda searcher: searcher.has_cycle, job)
    except CannotAnswer:
        return False


def negative_cycles(
    graph: GraphLike,
    *,
    max_edges: int | None = None,
    through: Node | None = None,
    disjoint: bool = True,
    weight: WeightArgument = WEIGHT,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
) -> Iterator[Cycle]:
    """Yield simple negative cycles. The graph is read at the call.

    Parameters
    ----------
    graph, weight, algorithm, seed, rtol, atol
        As for `shortest_paths`.
    max_edges : int, optional
        Only cycles of at most so many edges count, and they come lightest first.
    through : node, optional
        Only cycles that hold this node count, and they start there. It needs `max_edges`.
    disjoint : bool
        By default no two cycles share an edge, and they end when the remaining edges hold none.
        With False, which needs `max_edges`, every cycle comes once.

    Yields
    ------
    Cycle
        As from `negative_cycle`.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> graph = ns.from_edges([0, 1, 0, 2], [1, 0, 2, 0], [-2, 1, -9, 1])
    >>> sorted(cycle.weight for cycle in ns.negative_cycles(graph))
    [-8, -1]
    >>> [c.cycle for c in ns.negative_cycles(graph, max_edges=2, through=1, disjoint=False)]
    [[1, 0, 1]]
    """
    job = make_job(algorithm, seed, rtol, atol)
    needed_by = "through" if through is not None else None if disjoint else "disjoint=False"
    max_edges = _checked_limit(max_edges, needed_by=needed_by)
    if through is None:
        named_graph, number = named_graph_of(graph, weight), None
    else:
        _, named_graph, numbers = reach_of(graph, [through], weight)
        number = int(numbers[0])
    if max_edges is not None:
        return _lightest_first(named_graph, job, max_edges, through=number, disjoint=disjoint)
    search = DisjointCycles(
        named_graph.graph, named_graph.costs(job), named_graph.naming.edge_ids(), job
    )
    found = search.among(named_graph.graph.on_cycles(), singly=_FOUND_SINGLY)
    return named_cycles(named_graph, found)


def _checked_limit(max_edges: int | None, *, needed_by: str | None) -> int | None:
    if max_edges is None and needed_by:
        raise ValueError(
            f"{needed_by} needs max_edges: with no limit on a cycle's edges, the problem is NP-hard"
        )
    return None if max_edges is None else whole_number("max_edges", max_edges, 1)


def _lightest_first(
    named_graph: NamedGraph, job: Job, max_edges: int, *, through: int | None, disjoint: bool
) -> Iterator[Cycle]:
    cycles = ShortCycles(
        named_graph, mirror_ids(named_graph), job, max_edges=max_edges, through=through
    )
    found = cycles.disjoint(edge_ids(named_graph.naming)) if disjoint else cycles.every()
    return in_order_shown(named_graph, named_cycles(named_graph, found))
