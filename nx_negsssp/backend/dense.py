"""The Floyd-Warshall functions, answered by one potential and a search from each node."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import networkx as nx
import numpy as np

from .._calls.calls import Call
from .._graphs.errors import HandBack
from .._graphs.readers.networkx import viewed
from .._graphs.types import Node, WeightSpec
from .._solvers import PathTree, open_solver
from ..core.arrays import Floats, indices
from .answers import WITH_DISTANCES, Distances, parents_of
from .arguments import BackendGraph
from .dispatch import VERSION, dispatched

_DistanceTable: TypeAlias = dict[Node, Distances]
_PredecessorTable: TypeAlias = dict[Node, dict[Node, Node]]


def as_floyd_warshall(call: Call, G: BackendGraph, weight: WeightSpec, *, in_numpy: bool) -> None:
    """Stand in only where NetworkX's matrix means what our searches do."""
    if not call.standing_in:
        return
    # Before 3.7 it shows a negative cycle on the diagonal, and programs look there. Its NumPy form
    # ignores a weight function, and so never meets that function's cycle.
    if VERSION < (3, 7) or (in_numpy and callable(weight)):
        call.certain = (nx.NetworkXError,)
    if not G.is_directed() and any(graph.is_directed() for graph in viewed(G)):
        raise HandBack("in an undirected view, the two directions of an edge may differ")


def _infinity() -> float:
    return math.inf


def _rows(
    call: Call, G: BackendGraph, weight: WeightSpec
) -> Iterator[tuple[Node, Distances, PathTree]]:
    """Each node, its distances to all nodes, and its tree."""
    as_floyd_warshall(call, G, weight, in_numpy=False)
    unreached = dict.fromkeys(G, math.inf)
    for node, tree in open_solver(G, weight, call).trees(WITH_DISTANCES, lazy=False):
        row: Distances = defaultdict(_infinity, unreached)
        row.update(zip(tree.nodes, tree.distances, strict=True))
        yield node, row, tree


@dispatched
def floyd_warshall(call: Call, G: BackendGraph, weight: WeightSpec = "weight") -> _DistanceTable:
    return {node: row for node, row, _ in _rows(call, G, weight)}


@dispatched
def floyd_warshall_predecessor_and_distance(
    call: Call, G: BackendGraph, weight: WeightSpec = "weight"
) -> tuple[_PredecessorTable, _DistanceTable]:
    predecessors = {}
    distances = {}
    for node, row, tree in _rows(call, G, weight):
        distances[node] = row
        parents = parents_of(tree)
        del parents[node]
        if parents:
            predecessors[node] = parents
    return predecessors, distances


@dispatched
def floyd_warshall_tree(
    call: Call, G: BackendGraph, weight: WeightSpec = "weight"
) -> tuple[_PredecessorTable, _DistanceTable]:
    return floyd_warshall_predecessor_and_distance(call, G, weight)


@dispatched
def floyd_warshall_numpy(
    call: Call,
    G: BackendGraph,
    nodelist: Sequence[Node] | None = None,
    weight: WeightSpec = "weight",
) -> Floats:
    if nodelist is not None and not (len(nodelist) == len(G) and set(nodelist) == set(G)):
        raise nx.NetworkXError(
            "nodelist must contain every node in G with no repeats. "
            "For a subgraph of G, use G.subgraph(nodelist)"
        )
    as_floyd_warshall(call, G, weight, in_numpy=True)
    matrix = open_solver(G, weight, call).rows().distances
    if nodelist is None:
        return matrix
    numbers = {node: number for number, node in enumerate(G)}
    order = indices([numbers[node] for node in nodelist])
    return matrix[np.ix_(order, order)]
