"""The solver that asks a remembered searcher.

That searcher's potential, or its cycle, is for the whole graph. Each query of it raises
CannotAnswer unless its answer is exactly that of a fresh reading from the source.
"""

import contextlib
import itertools
import math
from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

from .._graphs.errors import Cycle
from .._graphs.named_graph import NamedGraph
from .._graphs.naming import Naming
from .._graphs.route import Route
from .._graphs.types import NetworkXGraph, Node, Path, WeightSpec
from .._kernels import CannotAnswer
from ..core.arrays import NONE
from ..core.certificate import Forest
from ..core.graph import CsrGraph
from ..core.numbers.reading import from_tagged
from ..core.searcher import Searcher
from ..core.tree import Tree
from . import cache
from .general import GeneralSolver
from .interface import FoundPath, PathTree, SolvedPart, Wanted
from .numpy_sums import has_mixed_types
from .scope import Scope, part_as_read
from .searcher import last_path, last_tree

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

    def solve(self) -> SolvedPart:
        # The searcher holds no keys, since one might keep the graph alive.
        if not cast("NetworkXGraph", self.scope.graph).is_multigraph():
            with contextlib.suppress(CannotAnswer):
                return self._ask(lambda searcher: _solved(searcher, self.scope))
        return self._otherwise().solve()

    def tree(self, wanted: Wanted) -> PathTree:
        with contextlib.suppress(CannotAnswer):
            return self._ask(lambda searcher: _tree(searcher, self.scope, wanted))
        return self._otherwise().tree(wanted)

    def path(self, target: Node, *, distance: bool = True) -> FoundPath | None:
        with contextlib.suppress(CannotAnswer):
            return self._ask(
                lambda searcher: _path(searcher, self.scope, target, distance=distance)
            )
        return self._otherwise().path(target, distance=distance)

    def route(self, target: Node) -> Route | None:
        with contextlib.suppress(CannotAnswer):
            return self._ask(lambda searcher: _route(searcher, self.scope, target))
        return self._otherwise().route(target)

    def named_cycle(self) -> Cycle | None:
        with contextlib.suppress(CannotAnswer):
            return self._ask(_no_cycle)
        return self._otherwise().named_cycle()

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


def _path(searcher: Searcher, scope: Scope, target: Node, *, distance: bool) -> FoundPath | None:
    graph: NetworkXGraph = scope.graph
    if target not in graph:
        raise CannotAnswer
    source = _source(scope)
    end = _number(searcher, scope, target)
    _search(searcher, _number(searcher, scope, source), end)
    found = last_path(searcher, end, scope, distance=distance)
    if found is not None:
        found.nodes[0] = source
    return found


def _solved(searcher: Searcher, scope: Scope) -> SolvedPart:
    """The tree in the arrays that a fresh reading would give, without a look at any dict."""
    graph: NetworkXGraph = scope.graph
    source = _source(scope)
    _search(searcher, _number(searcher, scope, source))
    nodes, rows, weights = searcher.reading()
    nodes[0] = source
    naming = Naming(CsrGraph(*rows), nodes, directed=graph.is_directed())
    part = part_as_read(NamedGraph(naming, from_tagged(*weights, naming.name_edge)), scope)
    return SolvedPart(part, Tree(part.graph, part.sources, Forest(*searcher.forest()), scope.job))


def _route(searcher: Searcher, scope: Scope, target: Node) -> Route | None:
    graph: NetworkXGraph = scope.graph
    if (found := _path(searcher, scope, target, distance=True)) is None:
        return None
    edges: list[Any] = list(itertools.pairwise(found.nodes))
    if not edges:
        raise CannotAnswer  # The type of a source's zero depends on the whole tree.
    if graph.is_multigraph():
        ranks = searcher.ranks_to(_number(searcher, scope, target)).tolist()
        steps = zip(edges, ranks, strict=True)
        edges = [(u, v, _key(graph, scope.weight, u, v, rank)) for (u, v), rank in steps]
    return Route(found.nodes, edges, found.distance)


def _key(graph: NetworkXGraph, weight: WeightSpec, u: Node, v: Node, rank: int) -> Hashable:
    """The key of the edge from u to v that has so many others before it."""
    parallel = list(graph._adj.get(u, {}).get(v, {}).items())
    present = [key for key, data in parallel if data.get(weight, 1) not in (None, math.inf)]
    if rank >= len(present):
        raise CannotAnswer  # Another thread has edited the graph.
    key: Hashable = present[rank]
    return key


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
