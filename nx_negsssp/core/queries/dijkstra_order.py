"""The orders in which Dijkstra's algorithm would meet a tree's nodes. Programs rely on them.

Nodes are numbered here from 0, and all are reached.
"""

import heapq
import itertools
from typing import NamedTuple, Protocol

from ..arrays import Number


class DijkstraOrder(NamedTuple):
    """Which orders are wanted. That of settling always is."""

    #: Nodes that are further than this are left out, but for the sources.
    cutoff: Number | None = None
    discovery: bool = False


class Successors(Protocol):
    """The edges out of each node, in adjacency order."""

    def successors(self, *, tight_only: bool) -> list[list[int]]:
        """Their heads. A tight edge is one that lies on a shortest path."""

    def successor_weights(self) -> list[list[Number]]: ...


def settling_order(
    distances: list[Number], roots: list[int], edges: Successors, cutoff: Number | None
) -> list[int]:
    """The roots and the nodes within the cutoff, by distance, with ties in the queue's order."""
    if len(set(distances)) == len(distances):
        order = list(range(len(distances)))
    else:
        order = _as_queued(distances, roots, edges.successors(tight_only=True))
    order.sort(key=distances.__getitem__)
    if cutoff is None:
        return order
    sources = set(roots)
    return [v for v in order if not distances[v] > cutoff or v in sources]


def _as_queued(distances: list[Number], roots: list[int], tight: list[list[int]]) -> list[int]:
    """A node joins the queue for the last time by the first tight edge into it."""
    turns = itertools.count()
    queue: list[tuple[Number, int, int]] = [(0, next(turns), root) for root in roots]
    queued = set(roots)
    order = []
    while queue:
        _, _, u = heapq.heappop(queue)
        order.append(u)
        for v in tight[u]:
            if v not in queued:
                queued.add(v)
                heapq.heappush(queue, (distances[v], next(turns), v))
    return order


def discovery_order(
    distances: list[Number],
    roots: list[int],
    edges: Successors,
    cutoff: Number | None,
    settled: list[int],
) -> list[int]:
    """The settled nodes, as edges within the cutoff first lead to them."""
    heads = edges.successors(tight_only=False)
    sources = set(roots)
    found = [v for v in settled if v in sources]
    if cutoff is None:
        for u in settled:
            found += heads[u]
        return list(dict.fromkeys(found))
    weights = edges.successor_weights()
    for u in settled:
        for v, weight in zip(heads[u], weights[u], strict=True):
            if not distances[u] + weight > cutoff:  # type: ignore[operator]
                found.append(v)
    within = set(settled)
    return [v for v in dict.fromkeys(found + settled) if v in within]
