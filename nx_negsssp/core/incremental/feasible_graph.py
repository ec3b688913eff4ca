"""Names for the nodes and edges of kernels/incremental/feasible_graph.hpp."""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from ... import _kernels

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


class FeasibleGraph:
    """A graph of exact costs with no negative cycle. A node lasts while it has an edge."""

    def __init__(self) -> None:
        self.kernel = _kernels.FeasibleGraph()
        #: The kernel's number for each.
        self.nodes: dict[Hashable, int] = {}
        self.edges: dict[Edge, int] = {}
        self._edge_at: dict[int, Edge] = {}

    def insert(self, edge: Edge, cost: Cost) -> list[Edge] | None:
        """Add the edge and give None, or leave it out and give the lightest cycle that it closes.

        That cycle is negative, and starts with the edge.
        """
        kernel = self.kernel
        nodes = self.nodes
        if (tail := nodes.get(edge.tail)) is None:
            tail = nodes[edge.tail] = kernel.add_node()
        if (head := nodes.get(edge.head)) is None:
            head = nodes[edge.head] = kernel.add_node()
        number, numbers_of_cycle = kernel.link(tail, head, cost)
        self.edges[edge] = number
        self._edge_at[number] = edge
        if numbers_of_cycle is None:
            return None
        cycle = [self._edge_at[each] for each in numbers_of_cycle]
        self.delete(edge)
        return cycle

    def delete(self, edge: Edge) -> None:
        number = self.edges.pop(edge)
        del self._edge_at[number]
        tail_went, head_went = self.kernel.unlink(number)
        if tail_went:
            del self.nodes[edge.tail]
        if head_went:
            del self.nodes[edge.head]

    def edges_between(self, first: Hashable, second: Hashable) -> set[Edge]:
        """Some edges near the first node, which hold the shortest paths to the second and back."""
        if first not in self.nodes or second not in self.nodes:
            return set()
        numbers = self.kernel.edges_between(self.nodes[first], self.nodes[second])
        return {self._edge_at[number] for number in numbers}
