"""The solver that asks a remembered searcher.

That searcher's potential, or its cycle, is for the whole graph. Each query of it raises
CannotAnswer unless its answer is exactly that of a fresh reading from the source.
"""

import contextlib
from collections.abc import Callable
from typing import TypeVar

from .._graphs.named_graph import Naming
from .._graphs.types import NetworkXGraph, Node, Path
from .._kernels import CannotAnswer
from ..core.arrays import NONE
from ..core.searcher import Searcher
from . import cache
from .general import GeneralSolver
from .interface import PathTree, Route, Wanted
from .numpy_sums import has_mixed_types
from .scope import Scope
from .searcher import last_route, last_tree

_T = TypeVar("_T")


class RememberedSolver(GeneralSolver):
    """A `Solver` for a NetworkX graph that has a cache, and `otherwise` a fresh reading's."""

    __slots__ = ("_cache", "_otherwise")

    def __init__(
        self, scope: Scope, kept: cache.SearcherCache, *, otherwise: Callable[[], GeneralSolver]
    ) -> None:
        super().__init__(scope)
        self._cache = kept
        self._otherwise = otherwise

    def _ask(self, query: Callable[[Searcher], _T]) -> _T:
        scope = self.scope
        return cache.ask(self._cache, scope.graph, scope.weight, query, scope.job)

    def tree(self, wanted: Wanted) -> PathTree:
        with contextlib.suppress(CannotAnswer):
            return self._ask(lambda searcher: _tree(searcher, self.scope, wanted))
        return self._otherwise().tree(wanted)

    def path(self, target: Node, *, distance: bool = True) -> Route | None:
        with contextlib.suppress(CannotAnswer):
            return self._ask(
                lambda searcher: _path(searcher, self.scope, target, distance=distance)
            )
        return self._otherwise().path(target, distance=distance)

    def cycle(self) -> Path | None:
        with contextlib.suppress(CannotAnswer):
            return self._ask(_no_cycle)
        return self._otherwise().cycle()

    def has_cycle(self) -> bool:
        with contextlib.suppress(CannotAnswer):
            return self._ask(lambda searcher: _has_cycle(searcher, self.scope))
        return self._otherwise().has_cycle()


def _tree(searcher: Searcher, scope: Scope, wanted: Wanted) -> PathTree:
    source = _source(scope)
    _search(searcher, _number(searcher, scope, source))
    found = last_tree(searcher, wanted, scope)
    found.nodes[0] = source  # The caller's own object for it.
    return found


def _path(searcher: Searcher, scope: Scope, target: Node, *, distance: bool) -> Route | None:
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


def prepared_path(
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


def _has_cycle(searcher: Searcher, scope: Scope) -> bool:
    if searcher.has_cycle and scope.sources is not None:
        raise CannotAnswer  # They may not reach it.
    return searcher.has_cycle


def _no_cycle(searcher: Searcher) -> None:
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
