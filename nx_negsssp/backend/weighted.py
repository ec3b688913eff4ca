"""Bellman-Ford and its kin. `heuristic` and `target` only steer NetworkX's own search."""

from collections.abc import Iterator
from typing import Any

import networkx as nx

from .._api.calls import Call
from ..core.arrays import Number
from ..core.searcher import DISTANCES, PATHS, TIES
from .all_pairs import answers
from .answers import Node, Path
from .dispatch import dispatched
from .solving import answer_from, cycle_from, has_negative_cycle, route


@dispatched
def bellman_ford_path(job: Call, G: Any, source: Node, target: Node, weight: Any = "weight") -> Any:
    if target is None:
        return single_source_bellman_ford_path(job, G, source, weight)
    return route(job, G, source, target, weight, sums=False)[1]


@dispatched
def bellman_ford_path_length(
    job: Call, G: Any, source: Node, target: Node, weight: Any = "weight"
) -> Number:
    return route(job, G, source, target, weight)[0]


@dispatched
def single_source_bellman_ford(
    job: Call, G: Any, source: Node, target: Node = None, weight: Any = "weight"
) -> tuple[Any, Any]:
    if target is not None:
        return route(job, G, source, target, weight)
    answer = answer_from(job, G, source, weight, PATHS)
    return answer.distances(), answer.paths()


@dispatched
def single_source_bellman_ford_path(
    job: Call, G: Any, source: Node, weight: Any = "weight"
) -> dict[Node, Path]:
    return answer_from(job, G, source, weight, PATHS, sums=False).paths()


@dispatched
def single_source_bellman_ford_path_length(
    job: Call, G: Any, source: Node, weight: Any = "weight"
) -> dict[Node, Number]:
    return answer_from(job, G, source, weight, DISTANCES).distances()


@dispatched
def all_pairs_bellman_ford_path(
    job: Call, G: Any, weight: Any = "weight"
) -> Iterator[tuple[Node, dict[Node, Path]]]:
    for node, answer in answers(job, G, weight, PATHS, sums=False):
        yield node, answer.paths()


@dispatched
def all_pairs_bellman_ford_path_length(
    job: Call, G: Any, weight: Any = "weight"
) -> Iterator[tuple[Node, dict[Node, Number]]]:
    for node, answer in answers(job, G, weight, DISTANCES):
        yield node, answer.distances()


@dispatched
def bellman_ford_predecessor_and_distance(
    job: Call,
    G: Any,
    source: Node,
    target: Node = None,
    weight: Any = "weight",
    heuristic: bool = False,
) -> tuple[dict[Node, list[Node]], dict[Node, Number]]:
    answer = answer_from(job, G, source, weight, TIES)
    return answer.predecessors(), answer.distances()


@dispatched
def goldberg_radzik(
    job: Call, G: Any, source: Node, weight: Any = "weight"
) -> tuple[dict[Node, Node], dict[Node, Number]]:
    answer = answer_from(job, G, source, weight, PATHS)
    return answer.parent_names(), answer.distances()


@dispatched
def johnson(job: Call, G: Any, weight: Any = "weight") -> dict[Node, dict[Node, Path]]:
    found = answers(job, G, weight, PATHS, sums=False, lazy=False)
    return {node: answer.paths() for node, answer in found}


@dispatched
def negative_edge_cycle(job: Call, G: Any, weight: Any = "weight", heuristic: bool = True) -> bool:
    return has_negative_cycle(job, G, weight)


@dispatched
def find_negative_cycle(job: Call, G: Any, source: Node, weight: Any = "weight") -> Path:
    if not (cycle := cycle_from(job, G, source, weight)):
        raise nx.NetworkXError("No negative cycles detected.")
    return cycle
