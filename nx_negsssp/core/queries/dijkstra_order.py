"""The orders in which Dijkstra's algorithm would meet a tree's nodes. Programs rely on them."""

import heapq
import itertools
from typing import Any

import numpy as np

from ..arrays import NONE
from ..job import Job
from ..tree import Tree
from .ties import tight_edges


def settling_order(tree: Tree, job: Job, cutoff: Any = None) -> list[int]:
    """The roots and the nodes within the cutoff, by distance, with ties in queue order."""
    graph, distances = tree.weighted.graph, tree.distances().tolist()
    order: list[int] = tree.forest.order.tolist()
    if len({distances[v] for v in order}) < len(order):
        tight = np.zeros(graph.num_edges, bool)
        tight[tight_edges(tree, job)] = True
        roots = tree.sources[tree.forest.parent[tree.sources] == NONE].tolist()
        order = _as_queued(graph.keep_edges(tight).graph.lists(), roots, distances)
    order.sort(key=distances.__getitem__)
    if cutoff is None:
        return order
    parents = tree.forest.parent.tolist()
    return [v for v in order if parents[v] == NONE or not distances[v] > cutoff]


def _as_queued(onward: list[list[int]], roots: list[int], distances: list[Any]) -> list[int]:
    """A node joins the queue for the last time by the first tight edge into it."""
    turns, queued, order = itertools.count(), dict.fromkeys(roots), []
    queue = [(0, next(turns), root) for root in queued]
    while queue:
        order.append(u := heapq.heappop(queue)[2])
        for v in onward[u]:
            if v not in queued:
                queued[v] = None
                heapq.heappush(queue, (distances[v], next(turns), v))
    return order


def discovery_order(tree: Tree, settled: list[int], cutoff: Any = None) -> list[int]:
    """The same nodes, as edges within the cutoff first lead to them."""
    graph, distances = tree.weighted.graph, tree.distances().tolist()
    offsets, heads = graph.offsets.tolist(), graph.heads.tolist()
    weights, parents = tree.weighted.weights.numbers(slice(None)), tree.forest.parent.tolist()
    found = [v for v in settled if parents[v] == NONE]
    for u in settled:
        row = range(offsets[u], offsets[u + 1])
        found += [heads[e] for e in row if cutoff is None or not distances[u] + weights[e] > cutoff]
    wanted = set(settled)
    return [v for v in dict.fromkeys(found + settled) if v in wanted]
