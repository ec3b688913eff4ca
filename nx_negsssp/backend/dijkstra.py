"""NetworkX's Dijkstra and A* functions, right for negative weights too.

`cutoff` applies to the final distance, since a path may rise above it and fall again. A* does not
need its `heuristic`.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import networkx as nx

from .._api.calls import Call
from .._graphs.errors import HandBack, NegativeCycleError
from .._graphs.named_graph import Naming
from ..core.arrays import Number
from ..core.certificate import CycleFound
from ..core.failures import refusal
from ..core.numbers.scalars import adds_plainly
from ..core.queries.cutoff import just_misses, without_slack
from ..core.queries.dijkstra_order import discovery_order, settling_order
from ..core.searcher import DISTANCES, DISTANCES_TO_ROOT, PATHS, TIES
from ..core.tree import Tree
from ..core.warm_start import solve_tree
from .all_pairs import trees
from .answers import TYPE_BITS, Node, Path, answer_of, no_path
from .dispatch import VERSION, dispatched
from .solving import reach_from, read, require, route, route_in

_Distances = dict[Node, Number]
_Paths = dict[Node, Path]


def may_stop_early(job: Call) -> None:
    """NetworkX's search may never meet a cycle, and counts an edge of weight inf as a way."""
    job.certain = ()


def _check_cutoff(job: Call, cutoff: Any) -> None:
    """NetworkX takes any cutoff so long as it need not compare it."""
    if job.standing_in and cutoff is not None and not adds_plainly(cutoff):
        raise HandBack(f"the cutoff is of type {type(cutoff).__name__}")


def _for_cutoff(job: Call, tree: Tree, cutoff: Any) -> Tree:
    _check_cutoff(job, cutoff)
    weighted = tree.weighted
    if cutoff is None or weighted.weights.exact:
        return tree
    if not just_misses(tree.distances()[tree.reached()], cutoff):
        return tree
    if job.standing_in and not weighted.weights.negative:
        raise HandBack("rounding decides whether a distance is within the cutoff")
    return without_slack(job, lambda: solve_tree(weighted, tree.sources, job), tree, CycleFound)


def _route(
    job: Call, G: Any, source: Node, target: Node, weight: Any, cutoff: Any
) -> tuple[Number, Path]:
    may_stop_early(job)
    _check_cutoff(job, cutoff)
    found: tuple[Any, ...] = route(job, G, source, target, weight)
    if cutoff is not None and just_misses([found[0]], cutoff):
        naming, tree = _tree(job, G, [source], weight, False)
        found = route_in(naming, _for_cutoff(job, tree, cutoff), target, job, True)
    return _within(found, cutoff, source, target)


class Search(NamedTuple):
    """A tree, in the dicts and the order that NetworkX's own search would give."""

    job: Call
    naming: Naming
    tree: Tree
    cutoff: Any
    settled: list[int]

    @staticmethod
    def of(job: Call, naming: Naming, tree: Tree, cutoff: Any) -> "Search":
        if job.standing_in and naming.types_seen > TYPE_BITS and not tree.weighted.weights.negative:
            raise HandBack("a weight is inf, which NetworkX's Dijkstra counts as an edge")
        tree = _for_cutoff(job, tree, cutoff)
        return Search(job, naming, tree, cutoff, settling_order(tree, job, cutoff))

    def distances(self) -> _Distances:
        detail = DISTANCES_TO_ROOT if self.naming.flipped else DISTANCES
        found = answer_of(self.naming, self.tree, self.job, detail).distances()
        return self._in_order(found, self.settled)

    def paths(self, to_root: bool = False) -> _Paths:
        found = answer_of(self.naming, self.tree, self.job, PATHS, sums=False).paths(to_root)
        return self._in_order(found, self.settled if VERSION >= (3, 6) else self._discovered())

    def predecessors(self) -> _Paths:
        found = answer_of(self.naming, self.tree, self.job, TIES, sums=False).predecessors()
        return self._in_order(found, self._discovered())

    def _discovered(self) -> list[int]:
        return discovery_order(self.tree, self.settled, self.cutoff)

    def _in_order(self, found: dict[Node, Any], order: list[int]) -> dict[Node, Any]:
        return {node: found[node] for node in self.naming.names(order)}


def _tree(job: Call, G: Any, sources: Any, weight: Any, reverse: bool) -> tuple[Naming, Tree]:
    may_stop_early(job)
    if job.standing_in and iter(sources) is sources:
        raise HandBack("the sources are an iterator")
    if not (sources := list(sources)):
        raise refusal(ValueError("sources must not be empty"))
    for source in sources:
        require(G, source)
    named_graph, numbers = reach_from(job, G, sources, weight, reverse)
    return named_graph.naming, named_graph.tree(numbers, job)


def search(
    job: Call, G: Any, sources: Any, cutoff: Any, weight: Any, reverse: bool = False
) -> Search:
    return Search.of(job, *_tree(job, G, sources, weight, reverse), cutoff)


def _searches(job: Call, G: Any, cutoff: Any, weight: Any) -> Iterator[tuple[Node, Search]]:
    may_stop_early(job)
    for node, naming, tree in trees(job, read(job, G, weight)):
        yield node, Search.of(job, naming, tree, cutoff)


def _within(found: tuple[Any, ...], cutoff: Any, source: Any, target: Node) -> tuple[Number, Path]:
    if not found or (cutoff is not None and len(found[1]) > 1 and found[0] > cutoff):
        raise no_path(source, target)
    return found[0], found[1]


@dispatched
def multi_source_dijkstra(
    job: Call, G: Any, sources: Any, target: Node = None, cutoff: Any = None, weight: Any = "weight"
) -> tuple[Any, Any]:
    if target is None:
        found = search(job, G, sources, cutoff, weight)
        return found.distances(), found.paths()
    naming, tree = _tree(job, G, sources, weight, False)
    tree = _for_cutoff(job, tree, cutoff)
    return _within(route_in(naming, tree, target, job, True), cutoff, "any source", target)


@dispatched
def multi_source_dijkstra_path(
    job: Call, G: Any, sources: Any, cutoff: Any = None, weight: Any = "weight"
) -> _Paths:
    return search(job, G, sources, cutoff, weight).paths()


@dispatched
def multi_source_dijkstra_path_length(
    job: Call, G: Any, sources: Any, cutoff: Any = None, weight: Any = "weight"
) -> _Distances:
    return search(job, G, sources, cutoff, weight).distances()


@dispatched
def single_source_dijkstra(
    job: Call, G: Any, source: Node, target: Node = None, cutoff: Any = None, weight: Any = "weight"
) -> tuple[Any, Any]:
    if target is None:
        return multi_source_dijkstra(job, G, [source], None, cutoff, weight)
    return _route(job, G, source, target, weight, cutoff)


@dispatched
def single_source_dijkstra_path(
    job: Call, G: Any, source: Node, cutoff: Any = None, weight: Any = "weight"
) -> _Paths:
    return search(job, G, [source], cutoff, weight).paths()


@dispatched
def single_source_dijkstra_path_length(
    job: Call, G: Any, source: Node, cutoff: Any = None, weight: Any = "weight"
) -> _Distances:
    return search(job, G, [source], cutoff, weight).distances()


@dispatched
def dijkstra_predecessor_and_distance(
    job: Call, G: Any, source: Node, cutoff: Any = None, weight: Any = "weight"
) -> tuple[_Paths, _Distances]:
    found = search(job, G, [source], cutoff, weight)
    return found.predecessors(), found.distances()


@dispatched
def dijkstra_path(job: Call, G: Any, source: Node, target: Node, weight: Any = "weight") -> Any:
    return single_source_dijkstra(job, G, source, target, None, weight)[1]


@dispatched
def dijkstra_path_length(
    job: Call, G: Any, source: Node, target: Node, weight: Any = "weight"
) -> Number:
    may_stop_early(job)
    return route(job, G, source, target, weight)[0]


@dispatched
def bidirectional_dijkstra(
    job: Call, G: Any, source: Node, target: Node, weight: Any = "weight"
) -> tuple[Number, Path]:
    may_stop_early(job)
    require(G, source)
    require(G, target, "Target")
    return route(job, G, source, target, weight)


@dispatched
def all_pairs_dijkstra(
    job: Call, G: Any, cutoff: Any = None, weight: Any = "weight"
) -> Iterator[tuple[Node, tuple[_Distances, _Paths]]]:
    for node, found in _searches(job, G, cutoff, weight):
        yield node, (found.distances(), found.paths())


@dispatched
def all_pairs_dijkstra_path(
    job: Call, G: Any, cutoff: Any = None, weight: Any = "weight"
) -> Iterator[tuple[Node, _Paths]]:
    for node, found in _searches(job, G, cutoff, weight):
        yield node, found.paths()


@dispatched
def all_pairs_dijkstra_path_length(
    job: Call, G: Any, cutoff: Any = None, weight: Any = "weight"
) -> Iterator[tuple[Node, _Distances]]:
    for node, found in _searches(job, G, cutoff, weight):
        yield node, found.distances()


def _astar(job: Call, G: Any, source: Node, target: Node, weight: Any, cutoff: Any) -> Any:
    may_stop_early(job)
    require(G, source)
    require(G, target, "Target")
    cutoff = cutoff or None  # To NetworkX's A*, zero is no cutoff.
    try:
        return _route(job, G, source, target, weight, cutoff)
    except NegativeCycleError:
        if not job.standing_in:
            raise
        # NetworkX's A* can go round a negative cycle for ever, so that is never handed back.
        job.certain = (NegativeCycleError,)
        named_graph = read(job, G, weight, [source])
        if (end := named_graph.naming.find(target)) is None:
            found: tuple[Any, ...] = ()
        else:
            part, tree = named_graph.tree_toward(0, end, job)
            found = route_in(part.naming, tree, target, job, True)
        job.certain = (nx.NetworkXNoPath,)
    return _within(found, cutoff, source, target)


@dispatched
def astar_path(
    job: Call,
    G: Any,
    source: Node,
    target: Node,
    heuristic: Any = None,
    weight: Any = "weight",
    *,
    cutoff: Any = None,
) -> Any:
    return _astar(job, G, source, target, weight, cutoff)[1]


@dispatched
def astar_path_length(
    job: Call,
    G: Any,
    source: Node,
    target: Node,
    heuristic: Any = None,
    weight: Any = "weight",
    *,
    cutoff: Any = None,
) -> Any:
    return _astar(job, G, source, target, weight, cutoff)[0]
