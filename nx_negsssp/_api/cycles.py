"""Choosing a cycle."""

from collections.abc import Iterator

from .._calls.calls import make_job
from .._calls.generators import safe_to_share
from .._graphs.errors import Cycle
from .._graphs.named_cycles import edge_ids, in_order_shown, mirror_ids, named_cycles
from .._graphs.named_graph import NamedGraph
from .._graphs.types import GraphLike, Node, WeightArgument
from ..core.job import Job, whole_number
from ..core.queries.cycles import quickly_cleared, short_cycle
from ..core.queries.disjoint_cycles import DisjointCycles
from ..core.queries.short_cycles import ShortCycles
from .attributes import WEIGHT
from .opening import open_graph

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
    graph : PreparedGraph, graph, matrix or table
        A prepared graph, or anything that `prepare` takes.
    source : node, optional
        Only cycles that it reaches count.
    max_edges : int, optional
        Only cycles of at most so many edges count. If longer ones exist, ruling out a short one can
        take O(n · max_edges · m) time.
    through : node, optional
        The answer is the lightest cycle that holds this node, and starts there: the first that
        `negative_cycles` would give. It needs `max_edges`.
    weight : hashable, function, sequence or None, default "weight"
        Where the weights are, as for `prepare`.
    algorithm : {"auto", "shortcut", "paper", "scan"}, default "auto"
        The engine, as for `shortest_paths`.
    seed : int, optional
        Fixes the shortcut engine's samples.
    rtol, atol : float, optional
        The slack of a float edge, as for `shortest_paths`.

    Returns
    -------
    Cycle or None
        It has ``cycle``, ``edges`` and ``weight``. If it is so slight that it may be rounding, its
        ``note`` says which `rtol` forgives it.

    Raises
    ------
    ValueError
        If `source` or `through` is not in the graph, or `through` comes without `max_edges`.

    See Also
    --------
    negative_cycles, minimum_mean_cycle

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> graph = ns.from_edges([0, 1], [1, 0], [-2, 1])
    >>> ns.negative_cycle(graph)
    Cycle(cycle=[0, 1, 0], edges=[0, 1], weight=-1)
    >>> ns.negative_cycle(graph, through=1, max_edges=2).cycle
    [1, 0, 1]
    >>> print(ns.negative_cycle(graph, max_edges=1))
    None
    """
    job = make_job(algorithm, seed, rtol, atol)
    max_edges = _checked_limit(max_edges, needed_by=None if through is None else "through")
    if max_edges is not None and through is not None:
        named = [through] if source is None else [through, source]
        part = open_graph(graph, weight, job, named).solver.part
        start = part.sources.item(0)
        if source is not None and not part.graph.graph.reached_from(part.sources[1:])[start]:
            return None
        if quickly_cleared(part.graph, part.sources, job):
            return None
        cycles = _lightest_first(part.graph, job, max_edges, through=start, disjoint=False)
        return next(cycles, None)
    solver = open_graph(graph, weight, job, None if source is None else [source]).solver
    found = solver.named_cycle()
    if found is None or max_edges is None or len(found.edges) <= max_edges:
        return found
    named_graph, sources, _ = solver.part
    edges = short_cycle(named_graph.graph, named_graph.ordinal_costs(job), sources, max_edges)
    return None if edges is None else named_graph.negative_cycle(edges)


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
    """Simple negative cycles, one by one. The graph is read at the call.

    Parameters
    ----------
    graph : PreparedGraph, graph, matrix or table
        A prepared graph, or anything that `prepare` takes.
    max_edges : int, optional
        Only cycles of at most so many edges count, and they come lightest first.
    through : node, optional
        Only cycles that hold this node count, and they start there. It needs `max_edges`.
    disjoint : bool, default True
        By default no two cycles share an edge, and they end when the remaining edges hold none.
        With False, which needs `max_edges`, every cycle comes once. Parallel edges make different
        cycles. An undirected cycle comes in one direction, unless a weight function or a view makes
        some edge's directions differ.
    weight : hashable, function, sequence or None, default "weight"
        Where the weights are, as for `prepare`.
    algorithm : {"auto", "shortcut", "paper", "scan"}, default "auto"
        The engine, as for `shortest_paths`.
    seed : int, optional
        Fixes the shortcut engine's samples.
    rtol, atol : float, optional
        The slack of a float edge, as for `shortest_paths`.

    Yields
    ------
    Cycle
        As from `negative_cycle`.

    Raises
    ------
    ValueError
        If `through` is not in the graph. Also if it or ``disjoint=False`` comes without
        `max_edges`, since those problems are then NP-hard.
    MemoryError
        If the search under `max_edges` must keep more than ``2**24`` ways back to one node.

    Notes
    -----
    Without `max_edges`, the first few cycles cost a solve each, and then one scan finds many.

    With it, the search drops a path as soon as the lightest way back, in the edges that are left,
    cannot make it a cycle that is wanted. It finds cycles in growing batches of at most some two
    million edges, so the first come quickly and memory stays bounded, however many there are.

    Keep `max_edges` small. Clearing a node can take that many passes over the graph. And a way back
    may go round other negative cycles, which the search corrects for at up to eight nodes: beyond
    that, its time can grow exponentially. Ctrl-C stops it.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> graph = ns.from_edges([0, 1, 0, 2], [1, 0, 2, 0], [-2, 1, -9, 1])
    >>> sorted(found.cycle for found in ns.negative_cycles(graph))
    [[0, 1, 0], [0, 2, 0]]
    >>> [found.weight for found in ns.negative_cycles(graph, max_edges=2, disjoint=False)]
    [-8, -1]
    """
    job = make_job(algorithm, seed, rtol, atol)
    needed_by = "through" if through is not None else None if disjoint else "disjoint=False"
    max_edges = _checked_limit(max_edges, needed_by=needed_by)
    starts = None if through is None else [through]
    named_graph, sources, _ = open_graph(graph, weight, job, starts).solver.part
    if quickly_cleared(named_graph, sources, job):
        return iter(())
    if max_edges is not None:
        number = None if through is None else sources.item()
        cycles = _lightest_first(named_graph, job, max_edges, through=number, disjoint=disjoint)
        return safe_to_share(cycles)
    costs = named_graph.ordinal_costs(job)
    search = DisjointCycles(named_graph.graph, costs, edge_ids(named_graph.naming), job)
    found = search.among(named_graph.graph.on_cycles(), singly=_FOUND_SINGLY)
    return safe_to_share(named_cycles(named_graph, found))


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
