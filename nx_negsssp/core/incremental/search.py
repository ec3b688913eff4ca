"""Linked nodes and edges, and Dijkstra's algorithm on their reduced costs, a node at a time."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush
from typing import Any, TypeAlias

Cost: TypeAlias = int | Fraction


@dataclass(slots=True, eq=False)
class Edge:
    """An edge between two names. It never changes, so graphs may share it."""

    tail: Hashable
    head: Hashable
    #: As `checked` gives it.
    weight: Any
    #: Its place in adjacency order.
    rank: int


class Node:
    """A node's potential, and for each of its edges the other end and the cost."""

    __slots__ = ("entering", "leaving", "potential")

    def __init__(self, potential: Cost) -> None:
        self.potential = potential
        self.leaving: dict[Edge, tuple[Node, Cost]] = {}
        self.entering: dict[Edge, tuple[Node, Cost]] = {}


#: A path's reduced cost and number of edges, a number that breaks ties, its last node, and the node
#: and the edge before that.
_Label: TypeAlias = tuple[Cost, int, int, Node, Node, Edge | None]


class Search:
    """Shortest paths from a node, or to it if not `forward`. Among ties, the fewest edges."""

    __slots__ = ("_heap", "_pushed", "forward", "labels", "radius", "settled", "work")

    def __init__(self, start: Node, *, forward: bool) -> None:
        self.forward = forward
        self.labels: dict[Node, _Label] = {start: (0, 0, 0, start, start, None)}
        #: The nodes whose labels are final, nearest first.
        self.settled: list[Node] = []
        #: The distance of the next node to be settled.
        self.radius: Cost = 0
        #: The edges that will have been read once that one is.
        self.work = len(start.leaving if forward else start.entering)
        self._heap = [self.labels[start]]  # Its top is never an outdated label.
        self._pushed = 0

    def settle_next(self, limit: Cost) -> list[Node]:
        """Relax the edges of the nearest node that is not settled. Gives the nodes that gained.

        Paths that reach the limit are dropped. When no other is left, the limit is the radius.
        """
        heap, labels, forward, pushed = self._heap, self.labels, self.forward, self._pushed
        distance, hops, _, node, _, _ = heappop(heap)
        self.settled.append(node)
        base = distance + node.potential if forward else distance - node.potential
        gained = []
        for edge, (other, cost) in (node.leaving if forward else node.entering).items():
            through = base + cost - other.potential if forward else base + cost + other.potential
            if through < limit:
                pushed += 1
                label = (through, hops + 1, pushed, other, node, edge)
                if other not in labels or label < labels[other]:
                    labels[other] = label
                    heappush(heap, label)
                    gained.append(other)
        self._pushed = pushed
        while heap:
            label = heap[0]
            node = label[3]
            if labels[node] is label:
                self.radius = label[0]
                self.work += len(node.leaving if forward else node.entering)
                return gained
            heappop(heap)
        self.radius = limit
        return gained

    def path(self, node: Node) -> list[Edge]:
        """The edges between the start and a labelled node, in their own direction."""
        edges = []
        while (edge := self.labels[node][5]) is not None:
            edges.append(edge)
            node = self.labels[node][4]
        return edges[::-1] if self.forward else edges
