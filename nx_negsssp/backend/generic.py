"""The functions that take a `method`. Here every method but "unweighted" is the same solver."""

import decimal
import math
from collections.abc import Iterator
from typing import Any

import networkx as nx

from .._api.prepared import PreparedGraph
from .._graphs.readers.networkx import UNWEIGHTED
from ..core.job import Job
from ..core.numbers.scalars import EXACT_DECIMALS
from . import weighted
from .answers import Answer, Node, Path, answer_from, answers, read_all, require
from .dispatch import dispatched

_METHODS = ("dijkstra", "bellman-ford")
_MATRIX_METHODS = ("floyd-warshall", "floyd-warshall-numpy")


def _weight_for(weight: Any, method: Any, methods: tuple[Any, ...]) -> Any:
    if method not in methods:
        raise ValueError(f"method not supported: {method}")
    return UNWEIGHTED if weight is None or method == "unweighted" else weight


def _weight_for_ties(weight: Any, method: Any) -> Any:
    # These functions do not look at the method of an unweighted call.
    return UNWEIGHTED if weight is None else _weight_for(weight, method, (*_METHODS, "unweighted"))


def _require_target(G: Any, source: Node, target: Node, weight: Any, checked: bool) -> None:
    """Only NetworkX's bidirectional searches tell a missing target from an unreachable one."""
    require(G, source)
    if checked or weight is UNWEIGHTED:
        require(G, target, "Target")


@dispatched
def shortest_path(
    job: Job,
    G: Any,
    source: Node = None,
    target: Node = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    weight = _weight_for(weight, method, _METHODS)
    if source is None and target is None:
        return weighted.all_pairs_bellman_ford_path(job, G, weight)
    if source is None:
        return answer_from(job, G, target, weight, reverse=True).paths(to_root=True)
    if target is None:
        return answer_from(job, G, source, weight).paths()
    _require_target(G, source, target, weight, method == "dijkstra")
    return answer_from(job, G, source, weight).path(target)


@dispatched
def shortest_path_length(
    job: Job,
    G: Any,
    source: Node = None,
    target: Node = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    weight = _weight_for(weight, method, _METHODS)
    if source is None and target is None:
        return weighted.all_pairs_bellman_ford_path_length(job, G, weight)
    if source is None:
        return answer_from(job, G, target, weight, reverse=True).distances(to_root=True)
    if target is None:
        return answer_from(job, G, source, weight).distances()
    _require_target(G, source, target, weight, False)
    return answer_from(job, G, source, weight).distance(target)


@dispatched
def average_shortest_path_length(
    job: Job, G: Any, weight: Any = None, method: str | None = None
) -> Any:
    weight = _weight_for(weight, method, (None, "unweighted", *_METHODS, *_MATRIX_METHODS))
    n = len(G)
    if n == 0:
        raise nx.NetworkXPointlessConcept(
            "the null graph has no paths, thus there is no average shortest path length"
        )
    snapshot = read_all(G, weight)
    connected = not snapshot.layout.graph.components().any()
    if not connected and not _connected_by_hidden_edges(G):
        raise nx.NetworkXError(f"Graph is not {'strongly ' if G.is_directed() else ''}connected.")
    total = 0
    with decimal.localcontext(EXACT_DECIMALS):
        for _, answer in answers(job, snapshot, lazy=False):
            total += sum(answer.tree.distances()[answer.tree.reached()].tolist())
    if not connected and method in _MATRIX_METHODS:
        return math.inf  # NetworkX's other methods leave such pairs out of the sum.
    return 0 if n == 1 else total / (n * (n - 1))


def _connected_by_hidden_edges(G: Any) -> bool:
    """NetworkX judges connectivity by the edges alone, even those that a weight hides."""
    snapshot = G._all_edges if isinstance(G, PreparedGraph) else read_all(G, UNWEIGHTED)
    return not snapshot.layout.graph.components().any()


@dispatched
def all_shortest_paths(
    job: Job, G: Any, source: Node, target: Node, weight: Any = None, method: str = "dijkstra"
) -> Iterator[Path]:
    # As in NetworkX, the search runs at the call, and "no path" waits for the first item.
    answer = answer_from(job, G, source, _weight_for_ties(weight, method))

    def paths() -> Iterator[Path]:
        for nodes in answer.ties(job).paths_to(answer.number(target)):
            yield answer.layout.names(nodes)

    return paths()


def _tied_paths(job: Job, answer: Answer) -> Iterator[tuple[Node, list[Path]]]:
    ties, layout = answer.ties(job), answer.layout
    for number in answer.reached():
        yield layout.nodes[number], [layout.names(nodes) for nodes in ties.paths_to(number)]


@dispatched
def single_source_all_shortest_paths(
    job: Job, G: Any, source: Node, weight: Any = None, method: str = "dijkstra"
) -> Iterator[tuple[Node, list[Path]]]:
    yield from _tied_paths(job, answer_from(job, G, source, _weight_for_ties(weight, method)))


@dispatched
def all_pairs_all_shortest_paths(
    job: Job, G: Any, weight: Any = None, method: str = "dijkstra"
) -> Iterator[tuple[Node, dict[Node, list[Path]]]]:
    for node, answer in answers(job, read_all(G, _weight_for_ties(weight, method))):
        yield node, dict(_tied_paths(job, answer))
