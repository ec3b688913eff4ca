"""Bellman-Ford and its kin. `heuristic` and `target` only steer NetworkX's own search."""

from collections.abc import Iterator

import networkx as nx

from .._calls.calls import Call
from .._graphs.types import Node, Path, WeightSpec
from .._solvers import open_solver
from ..core.arrays import Number
from .answers import (
    PATHS_ONLY,
    WITH_DISTANCES,
    WITH_TIES,
    Distances,
    Paths,
    Predecessors,
    all_paths_of,
    distances_of,
    parents_of,
    paths_of,
    predecessors_of,
)
from .arguments import BackendGraph, route_between, solver_from
from .dispatch import dispatched


@dispatched
def bellman_ford_path(
    call: Call, G: BackendGraph, source: Node, target: Node, weight: WeightSpec = "weight"
) -> Path | Paths:
    if target is None:
        return single_source_bellman_ford_path(call, G, source, weight)
    return route_between(call, G, source, target, weight, distance=False).nodes


@dispatched
def bellman_ford_path_length(
    call: Call, G: BackendGraph, source: Node, target: Node, weight: WeightSpec = "weight"
) -> Number:
    return route_between(call, G, source, target, weight).distance


@dispatched
def single_source_bellman_ford(
    call: Call, G: BackendGraph, source: Node, target: Node = None, weight: WeightSpec = "weight"
) -> tuple[Number, Path] | tuple[Distances, Paths]:
    if target is not None:
        route = route_between(call, G, source, target, weight)
        return route.distance, route.nodes
    tree = solver_from(call, G, source, weight).tree(WITH_DISTANCES)
    return distances_of(tree), paths_of(tree)


@dispatched
def single_source_bellman_ford_path(
    call: Call, G: BackendGraph, source: Node, weight: WeightSpec = "weight"
) -> Paths:
    return paths_of(solver_from(call, G, source, weight).tree(PATHS_ONLY))


@dispatched
def single_source_bellman_ford_path_length(
    call: Call, G: BackendGraph, source: Node, weight: WeightSpec = "weight"
) -> Distances:
    return distances_of(solver_from(call, G, source, weight).tree(WITH_DISTANCES))


@dispatched
def all_pairs_bellman_ford_path(
    call: Call, G: BackendGraph, weight: WeightSpec = "weight"
) -> Iterator[tuple[Node, Paths]]:
    yield from all_paths_of(open_solver(G, weight, call).trees(PATHS_ONLY, lazy=True))


@dispatched
def all_pairs_bellman_ford_path_length(
    call: Call, G: BackendGraph, weight: WeightSpec = "weight"
) -> Iterator[tuple[Node, Distances]]:
    for node, tree in open_solver(G, weight, call).trees(WITH_DISTANCES, lazy=True):
        yield node, distances_of(tree)


@dispatched
def bellman_ford_predecessor_and_distance(
    call: Call,
    G: BackendGraph,
    source: Node,
    target: Node = None,
    weight: WeightSpec = "weight",
    heuristic: bool = False,
) -> tuple[Predecessors, Distances]:
    tree = solver_from(call, G, source, weight).tree(WITH_TIES)
    return predecessors_of(tree), distances_of(tree)


@dispatched
def goldberg_radzik(
    call: Call, G: BackendGraph, source: Node, weight: WeightSpec = "weight"
) -> tuple[dict[Node, Node | None], Distances]:
    tree = solver_from(call, G, source, weight).tree(WITH_DISTANCES)
    return parents_of(tree), distances_of(tree)


@dispatched
def johnson(call: Call, G: BackendGraph, weight: WeightSpec = "weight") -> dict[Node, Paths]:
    return dict(all_paths_of(open_solver(G, weight, call).trees(PATHS_ONLY, lazy=False)))


@dispatched
def negative_edge_cycle(
    call: Call, G: BackendGraph, weight: WeightSpec = "weight", heuristic: bool = True
) -> bool:
    return open_solver(G, weight, call).has_cycle()


@dispatched
def find_negative_cycle(
    call: Call, G: BackendGraph, source: Node, weight: WeightSpec = "weight"
) -> Path:
    cycle = solver_from(call, G, source, weight).cycle()
    if cycle is None:
        raise nx.NetworkXError("No negative cycles detected.")
    return cycle
