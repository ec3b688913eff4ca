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
from collections.abc import Callable
from typing import Any, Unpack

import numpy as np

from nx_negsssp import _kernels
from nx_negsssp._api.calls import Call, Options, outside
from nx_negsssp._api.installation import Installation
from nx_negsssp._api.row_blocks import row_blocks, store
from nx_negsssp._graphs import errors
from nx_negsssp._graphs.errors import HandBack
from nx_negsssp._graphs.named_graph import NamedGraph, Naming
from nx_negsssp._graphs.readers.igraph import igraph_searcher, read_igraph, weight_column
from nx_negsssp.core.arrays import NONE, indices
from nx_negsssp.core.failures import refusal, reraise_interruption, suppress
from nx_negsssp.core.job import Job
from nx_negsssp.core.queries.simple_paths import simple_paths
from nx_negsssp.core.queries.ties import Ties, tied_tails
from nx_negsssp.core.searcher import SCANS_PER_EDGE, small_rows
from nx_negsssp.core.tree import Tree

from . import _igraph_arguments as arguments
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


class NegativeCycleError(errors.NegativeCycleError, _igraph.InternalError):  # type: ignore[misc]
    """A negative cycle, as an igraph program expects it, with its vertex and edge ids."""


def _call(name: str, algorithm: Any, options: Any) -> Call:
    try:
        algorithm = None if algorithm == "auto" else arguments.our_algorithm(algorithm)
    except ValueError as error:
        reraise_interruption(error)
        if options.get("_standing_in"):  # igraph takes more spellings.
            raise HandBack(str(error)) from None
        raise
    return Call(f"igraph.{name}", NegativeCycleError, algorithm, **options)


def _column(graph: Any, weights: Any) -> Any:
    if not isinstance(graph, _igraph.GraphBase):
        raise refusal(TypeError(f"expected an igraph graph, not {type(graph).__name__}"))
    try:
        return weight_column(graph, weights)
    except ValueError as error:
        reraise_interruption(error)
        raise refusal(arguments.InvalidArgument(*error.args)) from None


def _read(graph: Any, weights: Any, mode: Any) -> NamedGraph:
    return read_igraph(graph, _column(graph, weights), arguments.mode_name(mode)).present()


def _warn_unreached() -> None:
    warnings.warn("Couldn't reach some vertices.", RuntimeWarning, stacklevel=outside(__package__))


class _Paths:
    """The tree from one vertex, in igraph's ids. With a target, cycles past it do not count."""

    def __init__(
        self, job: Job, named_graph: NamedGraph, source: int, target: int | None = None
    ) -> None:
        part, sources = named_graph.reach(named_graph.naming.numbers([source]))
        if target is None or (end := part.naming.find(target)) is None:
            # No weight matters if the source does not reach the target.
            self.tree: Tree = (part if target is None else part.unweighted()).tree(sources, job)
        else:
            part, self.tree = part.tree_toward(sources.item(), end, job)
        self.naming: Naming = part.naming

    def reached(self, targets: list[int], warn: bool) -> list[int | None]:
        """Each target's number in the tree, or None. igraph warns of those in some cases."""
        reached = self.tree.reached().tolist()
        found = [
            v if v is not None and reached[v] else None for v in map(self.naming.find, targets)
        ]
        if warn and None in found:
            _warn_unreached()
        return found

    def output(self, edges: list[int], as_edges: bool) -> list[int]:
        if as_edges:
            return self.naming.ids_of(edges)
        return self.naming.names(
            [self.tree.sources.item(), *self.naming.graph.heads[edges].tolist()]
        )


def distances(
    graph: Any,
    source: Any = None,
    target: Any = None,
    weights: Any = None,
    mode: Any = "out",
    algorithm: Any = "auto",
    **options: Unpack[Options],
) -> list[list[Any]]:
    """As `igraph.Graph.distances`. Where floats might round exact weights, distances stay exact."""
    with _call("distances", algorithm, options) as job:
        column, mode = _column(graph, weights), arguments.mode_name(mode)
        sources = arguments.vertices(graph, source)
        targets = slice(None) if target is None else arguments.vertices(graph, target)
        if target is not None and type(target) is not int and len(sources):
            arguments.vertex(graph, int(sources.max()))  # An iterator may have edited the graph.
        small = small_rows(
            igraph_searcher(graph, column, mode, job), arguments.vertex_count(graph), sources, False
        )
        if small is not None:
            return list(small[0][:, targets].tolist())
        named_graph = _read(graph, column, mode)
        rows: list[list[Any]] = [[]] * len(sources)
        for block, values, _ in row_blocks(named_graph, sources, job, rounded=job.standing_in):
            if job.standing_in and values.dtype == object:  # igraph gives floats.
                exact, values = values, np.empty(values.shape)
                store(values, slice(None), exact)
            rows[block] = values[:, targets].tolist()
    if weights is None:
        return [[hops if hops == math.inf else int(hops) for hops in row] for row in rows]
    return rows


def get_shortest_paths(
    graph: Any,
    v: Any,
    to: Any = None,
    weights: Any = None,
    mode: Any = "out",
    output: str = "vpath",
    algorithm: Any = "auto",
    **options: Unpack[Options],
) -> list[list[int]]:
    """As `igraph.Graph.get_shortest_paths`."""
    with _call("get_shortest_paths", algorithm, options) as job:
        return _paths_to(job, graph, v, to, weights, mode, output, algorithm)


def get_shortest_path(
    graph: Any,
    v: Any,
    to: Any,
    weights: Any = None,
    mode: Any = "out",
    output: str = "vpath",
    algorithm: Any = "auto",
    **options: Unpack[Options],
) -> list[int]:
    """As `igraph.Graph.get_shortest_path`."""
    with _call("get_shortest_path", algorithm, options) as job:
        target = arguments.vertex(graph, to)
        return _paths_to(job, graph, v, target, weights, mode, output, algorithm)[0]


def _paths_to(
    job: Job, graph: Any, v: Any, to: Any, weights: Any, mode: Any, output: str, algorithm: Any
) -> list[list[int]]:
    as_edges = arguments.wants_edges(output)
    column, mode = _column(graph, weights), arguments.mode_name(mode)
    source, wanted = arguments.vertex(graph, v), arguments.vertices(graph, to).tolist()
    # igraph's Bellman-Ford is the one search of its own that does not warn.
    quiet = weights is not None and str(algorithm).lower() == "bellman_ford"
    small = igraph_searcher(graph, column, mode, job)
    if small is not None and small.scan(indices([source]), SCANS_PER_EDGE) is False:
        found: list[Any] = [small.path(NONE, target, False) for target in wanted]
        if None not in found:
            if () in found and not quiet and min(column, default=0) >= 0:
                _warn_unreached()
            ids = small.keys
            return [[ids[e] for e in p[2]] if p and as_edges else p[1] if p else [] for p in found]
    named_graph = _read(graph, column, mode)
    paths = _Paths(job, named_graph, source)
    targets = paths.reached(wanted, warn=not (quiet or named_graph.weights.negative))
    edges_to = paths.tree.forest.edges_to
    return [[] if t is None else paths.output(edges_to(t), as_edges) for t in targets]


def get_all_shortest_paths(
    graph: Any,
    v: Any,
    to: Any = None,
    weights: Any = None,
    mode: Any = "out",
    *,
    algorithm: Any = "auto",
    **options: Unpack[Options],
) -> list[list[int]]:
    """As `igraph.Graph.get_all_shortest_paths`, with negative weights too."""
    with _call("get_all_shortest_paths", algorithm, options) as job:
        paths = _Paths(job, _read(graph, weights, mode), arguments.vertex(graph, v))
        ties = Ties(tied_tails(paths.tree, job, parallel=True).lists(), paths.tree.sources.item())
        wanted = np.unique(arguments.vertices(graph, to)).tolist()
        targets = [t for t in paths.reached(wanted, warn=weights is not None) if t is not None]
        return [paths.naming.names(nodes) for t in targets for nodes in ties.paths_to(t)]


def get_k_shortest_paths(
    graph: Any,
    v: Any,
    to: Any,
    k: int = 1,
    weights: Any = None,
    mode: Any = "out",
    output: str = "vpath",
    *,
    algorithm: Any = "auto",
    **options: Unpack[Options],
) -> list[list[int]]:
    """As `igraph.Graph.get_k_shortest_paths`, with negative weights too."""
    with _call("get_k_shortest_paths", algorithm, options) as job:
        as_edges = arguments.wants_edges(output)
        if k < 0:
            raise refusal(ValueError(f"k must be at least 0, not {k!r}"))
        named_graph = _read(graph, weights, mode)
        source, end = arguments.vertex(graph, v), arguments.vertex(graph, to)
        paths = _Paths(job, named_graph, source, end)
        (target,) = paths.reached([end], warn=k > 0)
        found = () if target is None else simple_paths(paths.tree, target, job)
        return [paths.output(edges, as_edges) for edges in itertools.islice(found, int(k))]


def _has_negative_weight(given: dict[str, Any]) -> bool:
    if (weights := given.get("weights")) is None:
        return False
    column = given["weights"] = weight_column(given["graph"], weights)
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
