"""igraph's shortest-path methods as functions: the graph, then the method's own arguments.

>>> import igraph
>>> from nx_negsssp.adapters.igraph import get_k_shortest_paths
>>> graph = igraph.Graph([(0, 1), (0, 2), (2, 1)], directed=True)
>>> get_k_shortest_paths(graph, 0, 1, k=2, weights=[2, 5, -4])
[[0, 2, 1], [0, 1]]
"""

import itertools
import math
import sys
import warnings
from typing import Any, Unpack

import numpy as np

from nx_negsssp._api.calls import Call, Options
from nx_negsssp._api.row_blocks import row_blocks
from nx_negsssp._graphs import errors
from nx_negsssp._graphs.readers.igraph import read_igraph, weight_column
from nx_negsssp._graphs.snapshot import Layout, Snapshot
from nx_negsssp.core.arrays import indices
from nx_negsssp.core.job import Job
from nx_negsssp.core.queries.simple_paths import simple_paths
from nx_negsssp.core.queries.ties import Ties
from nx_negsssp.core.tree import Tree

from . import _igraph_arguments as arguments
from ._igraph_arguments import igraph as _igraph
from ._routing import Installation, Router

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


def _call(name: str, algorithm: Any, options: Options) -> Call:
    return Call(f"igraph.{name}", NegativeCycleError, arguments.our_algorithm(algorithm), **options)


def _read(graph: Any, weights: Any, mode: Any) -> Snapshot:
    if not isinstance(graph, _igraph.GraphBase):
        raise TypeError(f"expected an igraph graph, not {type(graph).__name__}")
    try:
        column = weight_column(graph, weights)
    except ValueError as error:
        raise arguments.InvalidArgument(*error.args) from None
    return read_igraph(graph, column, arguments.mode_name(mode)).present()


def _outside() -> int:
    """The stack level of the nearest caller that is not an adapter."""
    level = 1
    while sys._getframe(level).f_globals.get("__package__") == __package__:
        level += 1
    return level


class _Paths:
    """The tree from one vertex, in igraph's ids."""

    def __init__(self, job: Job, graph: Any, v: Any, weights: Any, mode: Any) -> None:
        snapshot = _read(graph, weights, mode)
        reach = snapshot.reach(indices([arguments.vertex(graph, v)]))
        self.negative = snapshot.network.weights.negative
        self.layout: Layout = reach.snapshot.layout
        self.tree: Tree = reach.tree(job)

    def reached(self, targets: list[int], warn: bool) -> list[int | None]:
        """Each target's number in the tree, or None. igraph warns of those in some cases."""
        reached = self.tree.reached().tolist()
        found = [
            v if v is not None and reached[v] else None for v in map(self.layout.find, targets)
        ]
        if warn and None in found:
            warnings.warn("Couldn't reach some vertices.", RuntimeWarning, stacklevel=_outside())
        return found

    def output(self, edges: list[int], as_edges: bool) -> list[int]:
        if as_edges:
            return self.layout.ids_of(edges)
        return self.layout.names(
            [self.tree.sources.item(), *self.layout.graph.heads[edges].tolist()]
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
        snapshot = _read(graph, weights, mode)
        sources = arguments.vertices(graph, source)
        targets = slice(None) if target is None else arguments.vertices(graph, target)
        rows: list[list[Any]] = [[]] * len(sources)
        for block, values, _ in row_blocks(snapshot, sources, job):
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
    paths = _Paths(job, graph, v, weights, mode)
    # igraph's Bellman-Ford is the one search of its own that does not warn.
    quiet = weights is not None and (paths.negative or str(algorithm).lower() == "bellman_ford")
    targets = paths.reached(arguments.vertices(graph, to).tolist(), warn=not quiet)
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
        paths = _Paths(job, graph, v, weights, mode)
        ties = Ties(paths.tree, job, parallel=True)
        wanted = np.unique(arguments.vertices(graph, to)).tolist()
        targets = [t for t in paths.reached(wanted, warn=weights is not None) if t is not None]
        return [paths.layout.names(nodes) for t in targets for nodes in ties.paths_to(t)]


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
    as_edges = arguments.wants_edges(output)
    if k < 0:
        raise ValueError(f"k must be at least 0, not {k!r}")
    with _call("get_k_shortest_paths", algorithm, options) as job:
        paths = _Paths(job, graph, v, weights, mode)
        (target,) = paths.reached([arguments.vertex(graph, to)], warn=k > 0)
        found = () if target is None else simple_paths(paths.tree, target, job)
        return [paths.output(edges, as_edges) for edges in itertools.islice(found, int(k))]


def _has_negative_weight(given: dict[str, Any]) -> bool:
    weights = given.get("weights")
    if weights is None:
        return False
    if hasattr(weights, "__next__"):
        weights = given["weights"] = list(weights)
    try:
        return bool((np.asarray(weight_column(given["graph"], weights), float) < 0).any())
    except OverflowError:
        return True  # An integer that igraph cannot hold.
    except (TypeError, ValueError):
        return False  # igraph will say what is wrong.


_ROUTER = Router(
    _igraph.Graph,
    [
        distances,
        get_shortest_paths,
        get_shortest_path,
        get_all_shortest_paths,
        get_k_shortest_paths,
    ],
    _has_negative_weight,
)


def install() -> Installation:
    """Route those calls of `igraph.Graph`'s five methods that have a negative weight to us.

    The result is a context manager, and has an ``uninstall()`` method.
    """
    return _ROUTER.install()


def uninstall() -> None:
    """Give igraph its own methods back."""
    _ROUTER.uninstall()
