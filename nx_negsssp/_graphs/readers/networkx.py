"""NetworkX graphs of every class, and their views."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np

from ... import _kernels
from ...core.arrays import Indices
from ...core.graph import Graph
from ...core.numbers.scalars import to_number
from ...core.numbers.weights import from_tagged
from ..snapshot import Layout, Snapshot

#: A weight key that no edge has, so that each weighs 1.
UNWEIGHTED = object()

#: A node's edges, as (neighbour, weight, key). None if the node has been removed.
_Row = list[tuple[Hashable, object, Hashable]] | None


def read_networkx(
    G: Any, weight: Any, sources: Iterable[Hashable] | None = None, reverse: bool = False
) -> Snapshot:
    """The whole graph, or else only what `sources` reach, which then come first among the nodes."""
    directed = G.is_directed()
    flipped = reverse and directed
    adjacency = G._pred if flipped else G._adj

    def normalise(value: object, u: Hashable, v: Hashable) -> object:
        return None if value is None else to_number(value, (v, u) if flipped else (u, v))

    seeds = list(G if sources is None else sources)
    arguments = (seeds, weight, normalise, node_bound(G), sources is None)
    keyed = G.is_multigraph() and not callable(weight)
    found = None
    if type(adjacency) is dict and not keyed and not callable(weight):
        found = _kernels.read_adjacency(adjacency, *arguments)
    if found is None:
        found = _kernels.read_adjacency(_row_reader(adjacency, weight, keyed, flipped), *arguments)
    assert found is not None
    nodes, offsets, heads, weights, keys = found
    layout = Layout(
        Graph(offsets, heads), nodes, directed, None, False, keys if keyed else None, flipped
    )
    return Snapshot(layout, from_tagged(*weights, layout.name_edge))


def node_bound(G: Any) -> int:
    """At least the number of nodes. Counting those of a view would be slow."""
    while type(G._adj) is not dict and hasattr(G, "_graph"):
        G = G._graph
    return len(G)


def _row_reader(
    adjacency: Any, weight: Any, keyed: bool, flipped: bool
) -> Callable[[Hashable], _Row]:
    def row(u: Hashable) -> _Row:
        if u not in adjacency:
            return None
        edges = list(adjacency[u].items())
        if keyed:
            return [(v, d.get(weight, 1), key) for v, by_key in edges for key, d in by_key.items()]
        if not callable(weight):
            return [(v, d.get(weight, 1), None) for v, d in edges]
        if flipped:
            return [(v, weight(v, u, d), None) for v, d in edges]
        return [(v, weight(u, v, d), None) for v, d in edges]

    return row


def undirected_ids(graph: Graph) -> Indices | None:
    """Each edge's position in G.edges, which both of its directions share.

    None if the directions do not pair up, as in a view whose filter tells them apart.
    """
    by_head = graph.reverse()
    by_tail = by_head.graph.reverse()
    if not all(map(np.array_equal, by_head.graph, by_tail.graph)):
        return None
    listed = graph.heads >= graph.tails()  # G.edges lists an edge from its earlier node.
    ids = np.cumsum(listed, dtype=np.int32) - 1
    twin = np.empty_like(ids)
    twin[by_head.edges[by_tail.edges]] = by_head.edges
    return np.where(listed, ids, ids[twin])
