"""Bellman-Ford and its kin. `heuristic` and `target` only steer NetworkX's own search."""

from collections.abc import Iterator
from typing import Any

import networkx as nx

from .._graphs.errors import NegativeCycleError
from ..core.arrays import Number
from ..core.job import Job
from ..core.solver import any_cycle
from .answers import Node, Path, answer_from, answers, read_all
from .dispatch import dispatched


@dispatched
def bellman_ford_path(job: Job, G: Any, source: Node, target: Node, weight: Any = "weight") -> Any:
    answer = answer_from(job, G, source, weight)
    return answer.paths() if target is None else answer.path(target)


@dispatched
def bellman_ford_path_length(
    job: Job, G: Any, source: Node, target: Node, weight: Any = "weight"
) -> Number:
    return answer_from(job, G, source, weight).distance(target)


@dispatched
def single_source_bellman_ford(
    job: Job, G: Any, source: Node, target: Node = None, weight: Any = "weight"
) -> tuple[Any, Any]:
    answer = answer_from(job, G, source, weight)
    if target is None:
        return answer.distances(), answer.paths()
    return answer.distance(target), answer.path(target)


@dispatched
def single_source_bellman_ford_path(
    job: Job, G: Any, source: Node, weight: Any = "weight"
) -> dict[Node, Path]:
    return answer_from(job, G, source, weight).paths()


@dispatched
def single_source_bellman_ford_path_length(
    job: Job, G: Any, source: Node, weight: Any = "weight"
) -> dict[Node, Number]:
    return answer_from(job, G, source, weight).distances()


@dispatched
def all_pairs_bellman_ford_path(
    job: Job, G: Any, weight: Any = "weight"
) -> Iterator[tuple[Node, dict[Node, Path]]]:
    for node, answer in answers(job, read_all(G, weight)):
        yield node, answer.paths()


@dispatched
def all_pairs_bellman_ford_path_length(
    job: Job, G: Any, weight: Any = "weight"
) -> Iterator[tuple[Node, dict[Node, Number]]]:
    for node, answer in answers(job, read_all(G, weight)):
        yield node, answer.distances()


@dispatched
def bellman_ford_predecessor_and_distance(
    job: Job,
    G: Any,
    source: Node,
    target: Node = None,
    weight: Any = "weight",
    heuristic: bool = False,
) -> tuple[dict[Node, list[Node]], dict[Node, Number]]:
    answer = answer_from(job, G, source, weight)
    ties, layout = answer.ties(job), answer.layout
    predecessors = {layout.nodes[v]: layout.names(ties.predecessors(v)) for v in answer.reached()}
    return predecessors, answer.distances()


@dispatched
def goldberg_radzik(
    job: Job, G: Any, source: Node, weight: Any = "weight"
) -> tuple[dict[Node, Node], dict[Node, Number]]:
    answer = answer_from(job, G, source, weight)
    return answer.parents(), answer.distances()


@dispatched
def johnson(job: Job, G: Any, weight: Any = "weight") -> dict[Node, dict[Node, Path]]:
    return {node: answer.paths() for node, answer in answers(job, read_all(G, weight), lazy=False)}


@dispatched
def negative_edge_cycle(job: Job, G: Any, weight: Any = "weight", heuristic: bool = True) -> bool:
    network = read_all(G, weight).network
    return any_cycle(network.graph, network.costs(job), job) is not None


@dispatched
def find_negative_cycle(job: Job, G: Any, source: Node, weight: Any = "weight") -> Path:
    try:
        answer_from(job, G, source, weight)
    except NegativeCycleError as error:
        return error.cycle
    raise nx.NetworkXError("No negative cycles detected.")
