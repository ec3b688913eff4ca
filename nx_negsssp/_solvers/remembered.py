"""The queries that a remembered searcher can answer.

Its potential, or its cycle, is for the whole graph. Each function raises CannotAnswer unless its
answer is exactly that of a fresh reading from the source.
"""

from .._graphs.named_graph import Naming
from .._graphs.types import NetworkXGraph, Node
from .._kernels import CannotAnswer
from ..core.arrays import NONE
from ..core.searcher import Searcher
from .interface import PathTree, Route, Wanted
from .numpy_sums import has_mixed_types
from .scope import Scope
from .searcher import last_route, last_tree


def tree(searcher: Searcher, scope: Scope, wanted: Wanted) -> PathTree:
    source = _source(scope)
    _search(searcher, _number(searcher, scope, source))
    found = last_tree(searcher, wanted, scope)
    found.nodes[0] = source  # The caller's own object for it.
    return found


def path(searcher: Searcher, scope: Scope, target: Node, *, distance: bool) -> Route | None:
    graph: NetworkXGraph = scope.graph
    if target not in graph:
        raise CannotAnswer
    source = _source(scope)
    end = _number(searcher, scope, target)
    _search(searcher, _number(searcher, scope, source), end)
    route = last_route(searcher, end, scope, distance=distance)
    if route is not None:
        route.nodes[0] = source
    return route


def stored_path(
    searcher: Searcher, scope: Scope, naming: Naming, target: Node, *, distance: bool
) -> Route | None:
    """The same in a prepared graph, whose searcher knows nodes by their numbers."""
    start = naming.find(_source(scope))
    end = naming.find(target)
    if start is None or end is None:
        raise CannotAnswer
    _search(searcher, start, end)
    route = last_route(searcher, end, scope, distance=distance)
    return route and route._replace(nodes=naming.names(route.nodes))  # type: ignore[arg-type]


def has_cycle(searcher: Searcher, scope: Scope) -> bool:
    if searcher.has_cycle and scope.sources is not None:
        raise CannotAnswer  # They may not reach it.
    return searcher.has_cycle


def no_cycle(searcher: Searcher) -> None:
    """A fresh reading might name another cycle, so this answers only that there is none."""
    if searcher.has_cycle:
        raise CannotAnswer


def _source(scope: Scope) -> Node:
    if scope.sources is None:
        raise CannotAnswer
    return scope.sources[0]


def _number(searcher: Searcher, scope: Scope, node: Node) -> int:
    """A node's number, unless the searcher might not name or add as a fresh reading would."""
    if searcher.names_differ or (scope.job.standing_in and has_mixed_types(searcher.types_seen)):
        raise CannotAnswer
    number = searcher.number(node)
    if number == NONE:
        raise CannotAnswer
    return number


def _search(searcher: Searcher, source: int, target: int = NONE) -> None:
    if searcher.has_cycle:
        raise CannotAnswer
    searcher.search(source, target)
    if not searcher.costs_fit_reach:
        raise CannotAnswer
