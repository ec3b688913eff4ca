"""igraph's shortest-path methods as functions: the graph, then the method's own arguments.

>>> import igraph
>>> from nx_negsssp.adapters.igraph import get_k_shortest_paths
>>> graph = igraph.Graph([(0, 1), (0, 2), (2, 1)], directed=True)
>>> get_k_shortest_paths(graph, 0, 1, k=2, weights=[2, 5, -4])
[[0, 2, 1], [0, 1]]
"""

import functools
import itertools
import math
import warnings
from collections.abc import Callable, Mapping
from typing import Any, Unpack, cast

from nx_negsssp._calls.calls import Call, Options
from nx_negsssp._calls.installation import Installation
from nx_negsssp._graphs import errors
from nx_negsssp._graphs.errors import HandBack
from nx_negsssp._graphs.readers.igraph import IgraphGraph, IgraphWeights
from nx_negsssp._graphs.warning import outside
from nx_negsssp._solvers import Wanted, open_solver
from nx_negsssp.core.arrays import Number
from nx_negsssp.core.failures import refusal, reraise_interruption
from nx_negsssp.core.queries.ties import Ties

from . import _igraph_arguments as arguments
from ._igraph_arguments import ModeName, Vertex, Vertices
from ._igraph_arguments import igraph as _igraph
from ._routing import Router

__all__ = [
    "distances",
    "get_all_shortest_paths",
    "get_k_shortest_paths",
    "get_shortest_path",
    "get_shortest_paths",
    "install",
    "uninstall",
]

_VERTEX_PATHS = Wanted(distances=False)
_EDGE_PATHS = Wanted(distances=False, edge_ids=True)
_ALL_PATHS = Wanted(distances=False, ties=True, parallel_ties=True)


class NegativeCycleError(errors.NegativeCycleError, _igraph.InternalError):  # type: ignore[misc]
    """A negative cycle, as an igraph program expects it, with its vertex and edge ids."""


def _call(name: str, algorithm: str | None, options: Mapping[str, Any]) -> Call:
    try:
        algorithm = None if algorithm == "auto" else arguments.our_algorithm(algorithm)
    except ValueError as error:
        reraise_interruption(error)
        if options.get("_standing_in"):  # igraph takes more spellings.
            raise HandBack(str(error)) from None
        raise
    return Call(f"igraph.{name}", NegativeCycleError, algorithm, **options)


def _warn_unreached() -> None:
    warnings.warn("Couldn't reach some vertices.", RuntimeWarning, stacklevel=outside(__package__))


def distances(
    graph: IgraphGraph,
    source: Vertices = None,
    target: Vertices = None,
    weights: IgraphWeights = None,
    mode: ModeName = "out",
    algorithm: str | None = "auto",
    **options: Unpack[Options],
) -> list[list[Number]]:
    """The distance from each source to each target, as ``igraph.Graph.distances`` gives it.

    Parameters
    ----------
    graph : igraph.Graph
        Directed or not.
    source, target : vertex or collection of vertices, optional
        By default, all. A vertex is an id, a string that names it, or an ``igraph.Vertex``. An
        integer is always an id, even where the names are integers.
    weights : str or sequence, optional
        An edge attribute, or a weight for each edge. By default every edge weighs 1.
    mode : {"out", "in", "all"}
        Whether paths follow the edges, go against them, or may do either.
    algorithm : str
        "shortcut", "paper" or "scan". igraph's own "auto", "dijkstra", "bellman_ford" and
        "johnson" all stand for the backend's setting.
    **options
        ``seed``, ``rtol`` and ``atol``, as for `nx_negsssp.shortest_paths`. They default to the
        backend's settings.

    Returns
    -------
    list of lists
        A row for each source, with ``inf`` where a target is not reached. They hold floats, but
        durations keep their type, as do exact weights that floats might round. Without `weights`,
        they hold integers.

    Raises
    ------
    igraph.InternalError
        If a source reaches a negative cycle. It has the ``cycle``, ``edges`` and ``weight`` of a
        `nx_negsssp.NegativeCycleError`, in ids.

    Examples
    --------
    >>> import igraph
    >>> from nx_negsssp.adapters import igraph as negsssp
    >>> graph = igraph.Graph([(0, 1), (0, 2), (2, 1)], directed=True)
    >>> negsssp.distances(graph, 0, weights=[2, 5, -4])
    [[0.0, 1.0, 5.0]]
    """
    with _call("distances", algorithm, options) as call:
        given = arguments.solver_input(graph, weights, mode)
        sources = arguments.vertices(graph, source)
        targets = None if target is None else arguments.vertices(graph, target)
        solver = open_solver(given, None, call, sources=sources)
        # igraph itself gives floats.
        matrix = solver.rows(targets=targets, floats=call.standing_in).distances
        rows: list[list[Number]] = matrix.tolist()
    if weights is None:
        return [[hops if hops == math.inf else int(hops) for hops in row] for row in rows]
    return rows


def get_shortest_paths(
    graph: IgraphGraph,
    v: Vertex,
    to: Vertices = None,
    weights: IgraphWeights = None,
    mode: ModeName = "out",
    output: str = "vpath",
    algorithm: str | None = "auto",
    **options: Unpack[Options],
) -> list[list[int]]:
    """A shortest path to each target, as ``igraph.Graph.get_shortest_paths`` gives it.

    Parameters
    ----------
    v : vertex
        The source.
    to : vertex or collection of vertices, optional
        The targets. By default, all.
    output : {"vpath", "epath"}
        Whether a path is given by its vertex ids or its edge ids.
    graph, weights, mode, algorithm, **options
        As for `distances`.

    Returns
    -------
    list of lists of int
        A path for each target, which is empty if that is not reached.

    Raises
    ------
    igraph.InternalError
        If `v` reaches a negative cycle.

    Examples
    --------
    >>> import igraph
    >>> from nx_negsssp.adapters import igraph as negsssp
    >>> graph = igraph.Graph([(0, 1), (0, 2), (2, 1)], directed=True)
    >>> negsssp.get_shortest_paths(graph, 0, weights=[2, 5, -4])
    [[0], [0, 2, 1], [0, 2]]
    """
    with _call("get_shortest_paths", algorithm, options) as call:
        return _paths_to(call, graph, v, to, weights, mode=mode, output=output, algorithm=algorithm)


def get_shortest_path(
    graph: IgraphGraph,
    v: Vertex,
    to: Vertex,
    weights: IgraphWeights = None,
    mode: ModeName = "out",
    output: str = "vpath",
    algorithm: str | None = "auto",
    **options: Unpack[Options],
) -> list[int]:
    """One shortest path, as ``igraph.Graph.get_shortest_path`` gives it.

    Parameters
    ----------
    v, to : vertex
        The source and the target.
    output : {"vpath", "epath"}
        Whether a path is given by its vertex ids or its edge ids.
    graph, weights, mode, algorithm, **options
        As for `distances`.

    Returns
    -------
    list of int
        The path, which is empty if the target is not reached.

    Raises
    ------
    igraph.InternalError
        If `v` reaches a negative cycle.

    Examples
    --------
    >>> import igraph
    >>> from nx_negsssp.adapters import igraph as negsssp
    >>> graph = igraph.Graph([(0, 1), (0, 2), (2, 1)], directed=True)
    >>> negsssp.get_shortest_path(graph, 0, 1, weights=[2, 5, -4], output="epath")
    [1, 2]
    """
    with _call("get_shortest_path", algorithm, options) as call:
        to = arguments.vertex(graph, to)
        (path,) = _paths_to(
            call, graph, v, to, weights, mode=mode, output=output, algorithm=algorithm
        )
        return path


def _paths_to(
    call: Call,
    graph: IgraphGraph,
    v: Vertex,
    to: Vertices,
    weights: IgraphWeights,
    *,
    mode: ModeName,
    output: str,
    algorithm: str | None,
) -> list[list[int]]:
    as_edges = arguments.wants_edges(output)
    given = arguments.solver_input(graph, weights, mode)
    source = arguments.vertex(graph, v)
    targets = arguments.vertices(graph, to)
    solver = open_solver(given, None, call, sources=[source])
    tree = solver.tree(_EDGE_PATHS if as_edges else _VERTEX_PATHS)
    if len(tree.nodes) < given.size and not set(tree.nodes).issuperset(targets):
        # igraph's Bellman-Ford, which negative weights imply, is the one search that does not warn.
        by_bellman_ford = weights is not None and str(algorithm).lower() == "bellman_ford"
        if not by_bellman_ford and not solver.survey().negative:
            _warn_unreached()
    return tree.paths_to(targets, as_edges)


def get_all_shortest_paths(
    graph: IgraphGraph,
    v: Vertex,
    to: Vertices = None,
    weights: IgraphWeights = None,
    mode: ModeName = "out",
    *,
    algorithm: str | None = "auto",
    **options: Unpack[Options],
) -> list[list[int]]:
    """Every path that ties for shortest. Unlike igraph's method, it takes negative weights.

    Parameters
    ----------
    v : vertex
        The source.
    to : vertex or collection of vertices, optional
        The targets. By default, all.
    graph, weights, mode, algorithm, **options
        As for `distances`.

    Returns
    -------
    list of lists of int
        The vertex ids of each path, in order of the targets' ids.

    Raises
    ------
    igraph.InternalError
        If `v` reaches a negative cycle.

    Examples
    --------
    >>> import igraph
    >>> from nx_negsssp.adapters import igraph as negsssp
    >>> graph = igraph.Graph([(0, 1), (0, 2), (2, 1)], directed=True)
    >>> negsssp.get_all_shortest_paths(graph, 0, 1, weights=[1, 5, -4])
    [[0, 1], [0, 2, 1]]
    """
    with _call("get_all_shortest_paths", algorithm, options) as call:
        given = arguments.solver_input(graph, weights, mode)
        solver = open_solver(given, None, call, sources=[arguments.vertex(graph, v)])
        tree = solver.tree(_ALL_PATHS)
        targets = sorted(set(arguments.vertices(graph, to)))
        ids = cast("list[int]", tree.nodes)
        entries = {vertex: entry for entry, vertex in enumerate(ids)}
        ends = [entries[target] for target in targets if target in entries]
        if weights is not None and len(ends) < len(targets):
            _warn_unreached()
        ties = Ties(tree.tied_entries(), tree.roots[0])
        return [[ids[entry] for entry in path] for end in ends for path in ties.paths_to(end)]


def get_k_shortest_paths(
    graph: IgraphGraph,
    v: Vertex,
    to: Vertex,
    k: int = 1,
    weights: IgraphWeights = None,
    mode: ModeName = "out",
    output: str = "vpath",
    *,
    algorithm: str | None = "auto",
    **options: Unpack[Options],
) -> list[list[int]]:
    """The `k` shortest simple paths. Unlike igraph's method, it takes negative weights.

    Parameters
    ----------
    v, to : vertex
        The source and the target.
    k : int
        The most paths to give.
    output : {"vpath", "epath"}
        Whether a path is given by its vertex ids or its edge ids.
    graph, weights, mode, algorithm, **options
        As for `distances`.

    Returns
    -------
    list of lists of int
        The paths, shortest first.

    Raises
    ------
    igraph.InternalError
        If a negative cycle lies on the way from `v` to `to`.

    Examples
    --------
    >>> import igraph
    >>> from nx_negsssp.adapters import igraph as negsssp
    >>> graph = igraph.Graph([(0, 1), (0, 2), (2, 1)], directed=True)
    >>> negsssp.get_k_shortest_paths(graph, 0, 1, k=2, weights=[2, 5, -4])
    [[0, 2, 1], [0, 1]]
    """
    with _call("get_k_shortest_paths", algorithm, options) as call:
        as_edges = arguments.wants_edges(output)
        if k < 0:
            raise refusal(ValueError(f"k must be at least 0, not {k!r}"))
        given = arguments.solver_input(graph, weights, mode)
        solver = open_solver(given, None, call, sources=[arguments.vertex(graph, v)])
        found = solver.simple_paths(arguments.vertex(graph, to), parallel=True)
        paths = list(itertools.islice(found, int(k)))
        if k > 0 and not paths:
            _warn_unreached()
        return [path.edge_ids if as_edges else cast("list[int]", path.nodes) for path in paths]


def _vertex_distances() -> Callable[..., Any]:
    """A new replacement for `VertexSeq.distances`."""

    @functools.wraps(_igraph.VertexSeq.distances)
    def distances(vertices: Any, *args: Any, **kwargs: Any) -> Any:
        return _igraph.Graph.distances(vertices.graph, vertices, *args, **kwargs)

    return distances


_ROUTER = Router(
    "igraph",
    _igraph.Graph,
    [
        distances,
        get_shortest_paths,
        get_shortest_path,
        get_all_shortest_paths,
        get_k_shortest_paths,
    ],
    arguments.why_leave,
    # igraph bound this one to its own method as it loaded.
    {(_igraph.VertexSeq, "distances"): _vertex_distances},
)


def install() -> Installation:
    """Route calls of ``igraph.Graph``'s five methods to us.

    We take those that have a negative weight, or one of our own keywords or algorithms. We also
    take those that ask for Bellman-Ford or Johnson, except where igraph is quicker.
    ``VertexSeq.distances`` is routed like ``Graph.distances``.

    Returns
    -------
    context manager
        Leaving it, or calling its ``uninstall()``, undoes this one call.

    Examples
    --------
    >>> import igraph
    >>> from nx_negsssp.adapters import igraph as negsssp
    >>> graph = igraph.Graph([(0, 1), (0, 2), (2, 1)], directed=True)
    >>> with negsssp.install():
    ...     graph.get_k_shortest_paths(0, 1, k=2, weights=[2, 5, -4])
    [[0, 2, 1], [0, 1]]
    """
    return _ROUTER.install()


def uninstall() -> None:
    """Give igraph its own methods back.

    Examples
    --------
    >>> import igraph
    >>> from nx_negsssp.adapters import igraph as negsssp
    >>> own = igraph.Graph.distances
    >>> _ = negsssp.install()
    >>> negsssp.uninstall()
    >>> igraph.Graph.distances is own
    True
    """
    _ROUTER.uninstall()
