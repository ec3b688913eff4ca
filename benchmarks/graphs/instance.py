"""A graph as arrays of edges, and the steps from which the families are built."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Random = np.random.Generator


class Instance(NamedTuple):
    """A directed graph. No family has parallel edges, which not every peer takes."""

    num_nodes: int
    tails: Array
    heads: Array
    weights: Array


def assemble(n: int, *parts: tuple[Any, Any, Any]) -> Instance:
    """Join (tails, heads, weights) parts, broadcasting each. Of parallel edges the first stays."""
    columns = zip(*(np.broadcast_arrays(*map(np.atleast_1d, part)) for part in parts), strict=True)
    tails, heads, weights = map(np.concatenate, columns)
    first = np.sort(np.unique(tails * n + heads, return_index=True)[1])
    return take(Instance(n, tails, heads, weights), first[tails[first] != heads[first]])


def take(graph: Instance, edges: Array) -> Instance:
    return Instance(graph.num_nodes, *(column[edges] for column in graph[1:]))


def shuffled(graph: Instance, random: Random) -> Instance:
    n, tails, heads, weights = take(graph, random.permutation(len(graph.tails)))
    labels = np.append(0, 1 + random.permutation(n - 1)).astype(np.int32)
    return Instance(n, labels[tails], labels[heads], weights)


def shifted(graph: Instance, p: Array) -> Instance:
    """The graph with about half of its edges negative, and its paths and cycles as they were."""
    return graph._replace(weights=graph.weights + p[graph.tails] - p[graph.heads])


def complete(nodes: Array) -> tuple[Array, Array]:
    tails, heads = np.nonzero(~np.eye(len(nodes), dtype=bool))
    return nodes[tails], nodes[heads]
