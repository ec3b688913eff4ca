"""NetworkX's Dijkstra and A* functions, right for negative weights too.

`cutoff` applies to the final distance, since a path may rise above it and fall again. A* does not
need its `heuristic`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias, TypeVar

import networkx as nx

from .._calls.calls import Call
from .._graphs.errors import HandBack, NegativeCycleError
from .._graphs.types import Node, Path, WeightSpec
from .._kernels import paths_of_all
from .._solvers import DijkstraOrder, FoundPath, PathTree, Solver, Wanted, open_solver
from ..core.arrays import Number
from ..core.failures import refusal
from ..core.numbers.scalars import adds_plainly
from ..core.queries.cutoff import exceeds, just_misses, without_slack
from .answers import Distances, Paths, Predecessors, with_paths
from .arguments import BackendGraph, no_path, require, route_between, solver_from
from .dispatch import VERSION, dispatched

_T = TypeVar("_T")
_Cutoff: TypeAlias = Number | None
_Heuristic: TypeAlias = Callable[[Node, Node], Number] | None
#: Before this version, NetworkX lists paths in the order of discovery.
_PATHS_AS_SETTLED = VERSION >= (3, 6)


def may_stop_early(call: Call) -> None:
    """NetworkX's search may never meet a cycle, and counts an edge of weight inf as a way."""
    call.certain = ()


def _begin(call: Call, cutoff: _Cutoff) -> None:
    may_stop_early(call)
    # NetworkX takes any cutoff so long as it need not compare it.
    if call.standing_in and cutoff is not None and not adds_plainly(cutoff):
        raise HandBack(f"the cutoff is of type {type(cutoff).__name__}")


def _source_list(call: Call, G: BackendGraph, sources: Iterable[Node]) -> list[Node]:
    if call.standing_in and iter(sources) is sources:
        raise HandBack("the sources are an iterator")
    listed = list(sources)
    if not listed:
        raise refusal(ValueError("sources must not be empty"))
    for source in listed:
        require(G, source)
    return listed


def _again_without_slack(call: Call, solver: Solver, found: _T, solve: Callable[[], _T]) -> _T:
    """For an answer that just misses the cutoff, which one that ties with it may not."""
    survey = solver.survey()
    if survey.exact:
        return found
    if call.standing_in and not survey.negative:
        raise HandBack("rounding decides whether a distance is within the cutoff")
    return without_slack(call, solve, found, NegativeCycleError)


def _route(
    call: Call,
    G: BackendGraph,
    sources: Sequence[Node],
    target: Node,
    cutoff: _Cutoff,
    weight: WeightSpec,
) -> FoundPath | None:
    solver = open_solver(G, weight, call, sources=sources)
    route = solver.path(target)
    if cutoff is None or route is None or not just_misses([route.distance], cutoff):
        return route
    return _again_without_slack(
        call, solver, route, lambda: _route(call, G, sources, target, None, weight) or route
    )


def _within(route: FoundPath | None, cutoff: _Cutoff, source: Node, target: Node) -> FoundPath:
    if route is None:
        raise no_path(source, target)
    if cutoff is not None and len(route.nodes) > 1 and exceeds(route.distance, cutoff):
        raise no_path(source, target)
    return route


def _route_between(
    call: Call, G: BackendGraph, source: Node, target: Node, cutoff: _Cutoff, weight: WeightSpec
) -> FoundPath:
    _begin(call, cutoff)
    if cutoff is None or (call.standing_in and source == target):
        return route_between(call, G, source, target, weight)
    require(G, source)
    return _within(_route(call, G, [source], target, cutoff, weight), cutoff, source, target)


class Search:
    """What NetworkX's own search would give: its dicts, each in its own order."""

    def __init__(
        self,
        call: Call,
        G: BackendGraph,
        weight: WeightSpec,
        *,
        cutoff: _Cutoff = None,
        paths: bool = False,
        predecessors: bool = False,
    ) -> None:
        """The flags say what will be asked of its trees, besides distances."""
        _begin(call, cutoff)
        self._call = call
        self._graph = G
        self._weight = weight
        self._cutoff = cutoff
        discovery = predecessors or (paths and not _PATHS_AS_SETTLED)
        self._wanted = Wanted(ties=predecessors, dijkstra_order=DijkstraOrder(cutoff, discovery))

    def tree(self, sources: Iterable[Node], *, reverse: bool = False) -> PathTree:
        listed = _source_list(self._call, self._graph, sources)
        reverse = reverse and self._graph.is_directed()
        solver = self._open(listed, reverse=reverse)
        tree = solver.tree(self._wanted)
        self._check_weights(solver)
        return self._for_cutoff(solver, tree, listed, reverse=reverse)

    def trees(self) -> Iterator[tuple[Node, PathTree]]:
        solver = self._open(None, reverse=False)
        for number, (node, tree) in enumerate(solver.trees(self._wanted, lazy=True)):
            if number == 0:
                self._check_weights(solver)
            yield node, self._for_cutoff(solver, tree, [node], reverse=False)

    def _open(self, sources: list[Node] | None, *, reverse: bool) -> Solver:
        return open_solver(self._graph, self._weight, self._call, sources=sources, reverse=reverse)

    def _check_weights(self, solver: Solver) -> None:
        if self._call.standing_in and (survey := solver.survey()).infinite and not survey.negative:
            raise HandBack("a weight is inf, which NetworkX's Dijkstra counts as an edge")

    def _for_cutoff(
        self, solver: Solver, tree: PathTree, sources: list[Node], *, reverse: bool
    ) -> PathTree:
        if self._cutoff is None or not just_misses(tree.distances, self._cutoff):
            return tree
        return _again_without_slack(
            self._call,
            solver,
            tree,
            lambda: self._open(sources, reverse=reverse).tree(self._wanted),
        )


def _in_order(tree: PathTree, values: list[_T], order: list[int]) -> dict[Node, _T]:
    nodes = tree.nodes
    return {nodes[entry]: values[entry] for entry in order}


def settled_distances(tree: PathTree) -> Distances:
    return _in_order(tree, tree.distances, tree.settled)


def settled_paths(tree: PathTree, *, to_root: bool = False) -> Paths:
    (paths,) = paths_of_all([tree], to_root)
    return _paths_in_order(tree, paths)


def _paths_in_order(tree: PathTree, paths: list[Path]) -> Paths:
    return _in_order(tree, paths, tree.settled if _PATHS_AS_SETTLED else tree.discovered)


@dispatched
def multi_source_dijkstra(
    call: Call,
    G: BackendGraph,
    sources: Iterable[Node],
    target: Node = None,
    cutoff: _Cutoff = None,
    weight: WeightSpec = "weight",
) -> tuple[Number, Path] | tuple[Distances, Paths]:
    if target is None:
        tree = Search(call, G, weight, cutoff=cutoff, paths=True).tree(sources)
        return settled_distances(tree), settled_paths(tree)
    _begin(call, cutoff)
    found = _route(call, G, _source_list(call, G, sources), target, cutoff, weight)
    route = _within(found, cutoff, "any source", target)
    return route.distance, route.nodes


@dispatched
def multi_source_dijkstra_path(
    call: Call,
    G: BackendGraph,
    sources: Iterable[Node],
    cutoff: _Cutoff = None,
    weight: WeightSpec = "weight",
) -> Paths:
    return settled_paths(Search(call, G, weight, cutoff=cutoff, paths=True).tree(sources))


@dispatched
def multi_source_dijkstra_path_length(
    call: Call,
    G: BackendGraph,
    sources: Iterable[Node],
    cutoff: _Cutoff = None,
    weight: WeightSpec = "weight",
) -> Distances:
    return settled_distances(Search(call, G, weight, cutoff=cutoff).tree(sources))


@dispatched
def single_source_dijkstra(
    call: Call,
    G: BackendGraph,
    source: Node,
    target: Node = None,
    cutoff: _Cutoff = None,
    weight: WeightSpec = "weight",
) -> tuple[Number, Path] | tuple[Distances, Paths]:
    if target is None:
        return multi_source_dijkstra(call, G, [source], cutoff=cutoff, weight=weight)
    route = _route_between(call, G, source, target, cutoff, weight)
    return route.distance, route.nodes


@dispatched
def single_source_dijkstra_path(
    call: Call, G: BackendGraph, source: Node, cutoff: _Cutoff = None, weight: WeightSpec = "weight"
) -> Paths:
    return multi_source_dijkstra_path(call, G, [source], cutoff, weight)


@dispatched
def single_source_dijkstra_path_length(
    call: Call, G: BackendGraph, source: Node, cutoff: _Cutoff = None, weight: WeightSpec = "weight"
) -> Distances:
    return multi_source_dijkstra_path_length(call, G, [source], cutoff, weight)


@dispatched
def dijkstra_predecessor_and_distance(
    call: Call, G: BackendGraph, source: Node, cutoff: _Cutoff = None, weight: WeightSpec = "weight"
) -> tuple[Predecessors, Distances]:
    tree = Search(call, G, weight, cutoff=cutoff, predecessors=True).tree([source])
    return _in_order(tree, tree.tied_nodes(), tree.discovered), settled_distances(tree)


@dispatched
def dijkstra_path(
    call: Call, G: BackendGraph, source: Node, target: Node, weight: WeightSpec = "weight"
) -> Path | Paths:
    _, path = single_source_dijkstra(call, G, source, target, weight=weight)
    return path


@dispatched
def dijkstra_path_length(
    call: Call, G: BackendGraph, source: Node, target: Node, weight: WeightSpec = "weight"
) -> Number:
    may_stop_early(call)
    return route_between(call, G, source, target, weight).distance


@dispatched
def bidirectional_dijkstra(
    call: Call, G: BackendGraph, source: Node, target: Node, weight: WeightSpec = "weight"
) -> tuple[Number, Path]:
    may_stop_early(call)
    require(G, source)
    require(G, target, "Target")
    route = route_between(call, G, source, target, weight)
    return route.distance, route.nodes


@dispatched
def all_pairs_dijkstra(
    call: Call, G: BackendGraph, cutoff: _Cutoff = None, weight: WeightSpec = "weight"
) -> Iterator[tuple[Node, tuple[Distances, Paths]]]:
    trees = Search(call, G, weight, cutoff=cutoff, paths=True).trees()
    for node, tree, paths in with_paths(trees):
        yield node, (settled_distances(tree), _paths_in_order(tree, paths))


@dispatched
def all_pairs_dijkstra_path(
    call: Call, G: BackendGraph, cutoff: _Cutoff = None, weight: WeightSpec = "weight"
) -> Iterator[tuple[Node, Paths]]:
    trees = Search(call, G, weight, cutoff=cutoff, paths=True).trees()
    for node, tree, paths in with_paths(trees):
        yield node, _paths_in_order(tree, paths)


@dispatched
def all_pairs_dijkstra_path_length(
    call: Call, G: BackendGraph, cutoff: _Cutoff = None, weight: WeightSpec = "weight"
) -> Iterator[tuple[Node, Distances]]:
    for node, tree in Search(call, G, weight, cutoff=cutoff).trees():
        yield node, settled_distances(tree)


def _astar(
    call: Call, G: BackendGraph, source: Node, target: Node, cutoff: _Cutoff, weight: WeightSpec
) -> FoundPath:
    may_stop_early(call)
    require(G, source)
    require(G, target, "Target")
    cutoff = cutoff or None  # To NetworkX's A*, zero is no cutoff.
    try:
        return _route_between(call, G, source, target, cutoff, weight)
    except NegativeCycleError:
        if not call.standing_in:
            raise
    # NetworkX's A* can go round a negative cycle for ever, so that is never handed back.
    call.certain = (NegativeCycleError, nx.NetworkXNoPath)
    route = solver_from(call, G, source, weight).path_despite_cycles(target)
    return _within(route, cutoff, source, target)


@dispatched
def astar_path(
    call: Call,
    G: BackendGraph,
    source: Node,
    target: Node,
    heuristic: _Heuristic = None,
    weight: WeightSpec = "weight",
    *,
    cutoff: _Cutoff = None,
) -> Path:
    return _astar(call, G, source, target, cutoff, weight).nodes


@dispatched
def astar_path_length(
    call: Call,
    G: BackendGraph,
    source: Node,
    target: Node,
    heuristic: _Heuristic = None,
    weight: WeightSpec = "weight",
    *,
    cutoff: _Cutoff = None,
) -> Number:
    return _astar(call, G, source, target, cutoff, weight).distance
