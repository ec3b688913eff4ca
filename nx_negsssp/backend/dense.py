"""The Floyd-Warshall functions, answered by one potential and a search from each node."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np

from .._api.row_blocks import row_blocks, store
from ..core.arrays import Floats, Number
from ..core.job import Job
from .answers import Answer, Node, answers, read_all
from .dispatch import dispatched

_Distances = dict[Node, dict[Node, Number]]
_Predecessors = dict[Node, dict[Node, Node]]


def _infinity() -> float:
    return math.inf


def _row(answer: Answer) -> dict[Node, Number]:
    row = answer.distances()
    if len(row) < len(answer.layout.nodes):
        row = {node: row.get(node, math.inf) for node in answer.layout.nodes}
    return defaultdict(_infinity, row)


@dispatched
def floyd_warshall(job: Job, G: Any, weight: Any = "weight") -> _Distances:
    return {node: _row(answer) for node, answer in answers(job, read_all(G, weight), lazy=False)}


@dispatched
def floyd_warshall_predecessor_and_distance(
    job: Job, G: Any, weight: Any = "weight"
) -> tuple[_Predecessors, _Distances]:
    predecessors, distances = {}, {}
    for node, answer in answers(job, read_all(G, weight), lazy=False):
        distances[node] = _row(answer)
        parents = answer.parents()
        del parents[node]
        if parents:
            predecessors[node] = parents
    return predecessors, distances


@dispatched
def floyd_warshall_tree(
    job: Job, G: Any, weight: Any = "weight"
) -> tuple[_Predecessors, _Distances]:
    return floyd_warshall_predecessor_and_distance(job, G, weight)


@dispatched
def floyd_warshall_numpy(
    job: Job, G: Any, nodelist: Sequence[Node] | None = None, weight: Any = "weight"
) -> Floats:
    if nodelist is not None and not (len(nodelist) == len(G) and set(nodelist) == set(G)):
        raise nx.NetworkXError(
            "nodelist must contain every node in G with no repeats. "
            "For a subgraph of G, use G.subgraph(nodelist)"
        )
    snapshot = read_all(G, weight)
    layout = snapshot.layout
    order = layout.graph.all_nodes() if nodelist is None else layout.numbers(nodelist)
    matrix = np.empty((len(order), len(order)))
    for rows, distances, _ in row_blocks(snapshot, order, job):
        store(matrix, rows, distances if nodelist is None else distances[:, order])
    return matrix
