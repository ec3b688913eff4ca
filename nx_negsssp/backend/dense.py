"""The Floyd-Warshall functions, answered by one potential and a search from each node."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import networkx as nx
import numpy as np

from .._api.calls import Call
from .._api.row_blocks import row_blocks, store
from .._graphs.errors import HandBack
from .._graphs.named_graph import NamedGraph
from .._graphs.readers.networkx import raise_cycle, viewed
from ..core.arrays import NO_PARENTS, Floats, Number, indices
from ..core.searcher import DISTANCES, PATHS
from .all_pairs import answers, read_whole
from .answers import Answer, Node
from .dispatch import VERSION, dispatched
from .solving import read

_Distances = dict[Node, dict[Node, Number]]
_Predecessors = dict[Node, dict[Node, Node]]


def as_floyd_warshall(job: Call, G: Any) -> None:
    """Stand in only where NetworkX's matrix means what our searches do."""
    if not job.standing_in:
        return
    if VERSION < (3, 7):  # It shows a negative cycle on the diagonal, and programs look there.
        job.certain = (nx.NetworkXError,)
    if not G.is_directed() and any(graph.is_directed() for graph in viewed(G)):
        raise HandBack("in an undirected view, the two directions of an edge may differ")


def _infinity() -> float:
    return math.inf


def _rows(
    job: Call, G: Any, weight: Any, detail: int
) -> Iterator[tuple[Node, dict[Node, Number], Answer]]:
    as_floyd_warshall(job, G)
    unreached = dict.fromkeys(G, math.inf)
    for node, answer in answers(job, G, weight, detail, lazy=False):
        row: dict[Node, Any] = defaultdict(_infinity, unreached)
        row.update(zip(answer.names, answer.values, strict=True))
        yield node, row, answer


@dispatched
def floyd_warshall(job: Call, G: Any, weight: Any = "weight") -> _Distances:
    return {node: row for node, row, _ in _rows(job, G, weight, DISTANCES)}


@dispatched
def floyd_warshall_predecessor_and_distance(
    job: Call, G: Any, weight: Any = "weight"
) -> tuple[_Predecessors, _Distances]:
    predecessors, distances = {}, {}
    for node, row, answer in _rows(job, G, weight, PATHS):
        distances[node] = row
        parents = answer.parent_names()
        del parents[node]
        if parents:
            predecessors[node] = parents
    return predecessors, distances


@dispatched
def floyd_warshall_tree(
    job: Call, G: Any, weight: Any = "weight"
) -> tuple[_Predecessors, _Distances]:
    return floyd_warshall_predecessor_and_distance(job, G, weight)


@dispatched
def floyd_warshall_numpy(
    job: Call, G: Any, nodelist: Sequence[Node] | None = None, weight: Any = "weight"
) -> Floats:
    if nodelist is not None and not (len(nodelist) == len(G) and set(nodelist) == set(G)):
        raise nx.NetworkXError(
            "nodelist must contain every node in G with no repeats. "
            "For a subgraph of G, use G.subgraph(nodelist)"
        )
    as_floyd_warshall(job, G)
    matrix = _matrix(job, G, weight)
    if nodelist is None:
        return matrix
    numbers = {node: number for number, node in enumerate(G)}
    order = indices([numbers[node] for node in nodelist])
    return matrix[np.ix_(order, order)]


def _matrix(job: Call, G: Any, weight: Any) -> Floats:
    found = read_whole(job, G, weight)
    if not isinstance(found, NamedGraph):
        raise_cycle(found, G)
        size = len(found.names)
        matrix = np.empty((size, size))
        if found.fill(np.arange(size, dtype=np.int32), matrix, NO_PARENTS, job.standing_in):
            return matrix
        found = read(job, G, weight)
    everywhere = found.graph.all_nodes()
    matrix = np.empty((len(everywhere), len(everywhere)))
    for rows, distances, _ in row_blocks(found, everywhere, job, rounded=job.standing_in):
        store(matrix, rows, distances)
    return matrix
