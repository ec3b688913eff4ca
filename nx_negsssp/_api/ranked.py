"""Simple paths between two nodes, from the best down."""

from collections.abc import Iterator

from .._calls.calls import make_job, switch
from .._calls.generators import safe_to_share
from .._graphs.route import Route
from .._graphs.types import GraphLike, Node, WeightArgument
from ..core.job import whole_number
from .attributes import WEIGHT
from .opening import open_graph


def ranked_paths(
    graph: GraphLike,
    source: Node,
    target: Node,
    max_edges: int | None = None,
    longest: bool = False,
    *,
    weight: WeightArgument = WEIGHT,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
) -> Iterator[Route]:
    """Every simple path from one node to another, best first, each found when you ask for it.

    A simple path repeats no node. Two that differ only in a parallel edge are two paths.

    Parameters
    ----------
    graph : PreparedGraph, graph, matrix or table
        A prepared graph, or anything that `prepare` takes. It is read at the call, so later changes
        to it are not seen.
    source, target : node
        Where the paths start and end. If they are one node, the only path has no edges.
    max_edges : int, optional
        Only paths of at most so many edges. With it, no cycle is an error.
    longest : bool, default False
        The heaviest path comes first. In a graph that is not yet prepared, a weight of ``-inf``
        then means no edge, as ``inf`` does.
    weight : hashable, function, sequence or None, default "weight"
        Where the weights are, as for `prepare`.
    algorithm : {"auto", "shortcut", "paper", "scan"}, default "auto"
        The engine of the first solve, as for `shortest_paths`. With a `max_edges` of up to 8 there
        is no such solve.
    seed : int, optional
        Fixes the shortcut engine's samples.
    rtol, atol : float, optional
        The slack of a float edge, as for `shortest_paths`.

    Returns
    -------
    iterator of Route
        Each has ``path``, ``edges`` and ``weight``. There are none if the source does not reach the
        target. There can be exponentially many, so take what you need with `itertools.islice`.

    Raises
    ------
    NegativeCycleError
        If there is no `max_edges`, and a negative cycle lies on some way from the source to the
        target. With `longest`, a positive cycle raises `PositiveCycleError` instead.
    ValueError
        If the source or the target is not in the graph.
    OverflowError
        If a path's weight is too large for a float.
    MemoryError
        If the search's bounds pass ``2**24`` distances. That takes a large graph and long paths.

    See Also
    --------
    shortest_path, negative_cycles

    Notes
    -----
    Among paths of the same exact weight, those with the fewest edges come first, and then the order
    of the edges decides. Among floats, the order holds to within slack.

    With no cycle in the way, Yen's algorithm finds each path in polynomial time. Under a
    `max_edges` that binds, or beside a cycle, a branch-and-bound search does. Its time can grow
    exponentially with the limit. That search also takes over after some millions of edges have
    been given, since its memory does not grow with their number. Ctrl-C stops either.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> graph = ns.from_edges([0, 0, 1, 1, 2], [1, 2, 2, 3, 3], [9, 4, -4, -3, 3])
    >>> [(route.path, route.weight) for route in ns.ranked_paths(graph, 0, 3)]
    [([0, 1, 3], 6), ([0, 2, 3], 7), ([0, 1, 2, 3], 8)]
    >>> next(ns.ranked_paths(graph, 0, 3, max_edges=2, longest=True)).edges
    [1, 4]
    """
    job = make_job(algorithm, seed, rtol, atol)
    limit = None if max_edges is None else whole_number("max_edges", max_edges, 0)
    longest = switch("longest", longest)
    opened = open_graph(graph, weight, job, [source], targets=[target], longest=longest)
    return safe_to_share(opened.solver.ranked_routes(target, limit))
