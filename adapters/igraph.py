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

from nx_negsssp import _kernels
from nx_negsssp._api.calls import Call, Options, outside
from nx_negsssp._api.installation import Installation
from nx_negsssp._graphs import errors
from nx_negsssp._graphs.errors import HandBack
from nx_negsssp._graphs.readers.igraph import IgraphGraph, IgraphWeights, weight_column
from nx_negsssp._solvers import Wanted, open_solver
from nx_negsssp.core.arrays import Number
from nx_negsssp.core.failures import refusal, reraise_interruption, suppress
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
    """As `igraph.Graph.distances`. Where floats might round exact weights, distances stay exact."""
    with _call("distances", algorithm, options) as call:
        weighted = arguments.weighted_graph(graph, weights, mode)
        sources = arguments.vertices(graph, source)
        targets = None if target is None else arguments.vertices(graph, target)
        solver = open_solver(weighted, None, call, sources=sources)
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
    """As `igraph.Graph.get_shortest_paths`."""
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
    """As `igraph.Graph.get_shortest_path`."""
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
    weighted = arguments.weighted_graph(graph, weights, mode)
    source = arguments.vertex(graph, v)
    targets = arguments.vertices(graph, to)
    solver = open_solver(weighted, None, call, sources=[source])
    tree = solver.tree(_EDGE_PATHS if as_edges else _VERTEX_PATHS)
    if len(tree.nodes) < weighted.size and not set(tree.nodes).issuperset(targets):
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
    """As `igraph.Graph.get_all_shortest_paths`, with negative weights too."""
    with _call("get_all_shortest_paths", algorithm, options) as call:
        weighted = arguments.weighted_graph(graph, weights, mode)
        solver = open_solver(weighted, None, call, sources=[arguments.vertex(graph, v)])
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
    """As `igraph.Graph.get_k_shortest_paths`, with negative weights too."""
    with _call("get_k_shortest_paths", algorithm, options) as call:
        as_edges = arguments.wants_edges(output)
        if k < 0:
            raise refusal(ValueError(f"k must be at least 0, not {k!r}"))
        weighted = arguments.weighted_graph(graph, weights, mode)
        solver = open_solver(weighted, None, call, sources=[arguments.vertex(graph, v)])
        found = solver.simple_paths(arguments.vertex(graph, to), parallel=True)
        paths = list(itertools.islice(found, int(k)))
        if k > 0 and not paths:
            _warn_unreached()
        return [path.edge_ids if as_edges else cast("list[int]", path.nodes) for path in paths]


def _has_negative_weight(given: dict[str, Any]) -> bool:
    if (weights := given.get("weights")) is None:
        return False
    column = given["weights"] = weight_column(given["graph"], weights)
    assert column is not None
    if not isinstance(column, list) and column.dtype.kind in "biuf":
        return bool(column.min(initial=0) < 0)
    if (first := _kernels.first_unusual(column) if isinstance(column, list) else 0) < 0:
        return False
    with suppress(TypeError, ValueError, ArithmeticError):  # igraph will say what is wrong, if any.
        # igraph cannot hold an integer that large, and we can.
        return any(
            w < 0 or (type(w) is int and w >> 1024) for w in itertools.islice(column, first, None)
        )
    return False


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
    _has_negative_weight,
    # igraph bound this one to its own method as it loaded.
    {(_igraph.VertexSeq, "distances"): _vertex_distances},
)


def install() -> Installation:
    """Route those calls of `igraph.Graph`'s five methods that have a negative weight to us.

    The result is a context manager, and has an ``uninstall()`` method.
    """
    return _ROUTER.install()


def uninstall() -> None:
    """Give igraph its own methods back."""
    _ROUTER.uninstall()
