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


#: A path's reduced cost and number of edges, a number that breaks ties, and its last node.
_Label: TypeAlias = tuple[Cost, int, int, Node]


class Search:
    """Shortest paths from a node, or to it if not `forward`. Among ties, the fewest edges."""

    __slots__ = ("_heap", "_parents", "_pushed", "forward", "labels", "scanned", "settled")

    def __init__(self, start: Node, *, forward: bool) -> None:
        self.forward = forward
        self.labels: dict[Node, _Label] = {start: (0, 0, 0, start)}
        #: The nodes whose labels are final, nearest first.
        self.settled: list[Node] = []
        #: The edges that have been read.
        self.scanned = 0
        self._heap = [self.labels[start]]  # Its top is never an outdated label.
        self._parents: dict[Node, tuple[Node, Edge]] = {}
        self._pushed = 0

    def edges_at(self, node: Node) -> dict[Edge, tuple[Node, Cost]]:
        """The edges by which this search goes on from a node."""
        return node.leaving if self.forward else node.entering

    def is_finished(self) -> bool:
        return not self._heap

    def radius(self, if_finished: Cost) -> Cost:
        """Every node that is nearer than this is settled."""
        return self._heap[0][0] if self._heap else if_finished

    def scanned_after_next(self) -> int:
        """What `scanned` will be when one more node is settled."""
        return self.scanned + len(self.edges_at(self._heap[0][3]))

    def settle_next(self) -> list[Node]:
        """Relax the edges of the nearest node that is not settled. Gives the nodes that gained."""
        heap, labels, forward = self._heap, self.labels, self.forward
        distance, hops, _, node = heappop(heap)
        edges = self.edges_at(node)
        self.settled.append(node)
        self.scanned += len(edges)
        base = distance + node.potential if forward else distance - node.potential
        gained = []
        for edge, (other, cost) in edges.items():
            through = base + cost - other.potential if forward else base + cost + other.potential
            label = (through, hops + 1, self._pushed + 1, other)
            if other not in labels or label < labels[other]:
                self._pushed += 1
                self._parents[other] = node, edge
                labels[other] = label
                heappush(heap, label)
                gained.append(other)
        while heap and labels[heap[0][3]] is not heap[0]:
            heappop(heap)
        return gained

    def path(self, node: Node) -> list[Edge]:
        """The edges between the start and a labelled node, in their own direction."""
        edges = []
        while node in self._parents:
            node, edge = self._parents[node]
            edges.append(edge)
        return edges[::-1] if self.forward else edges
