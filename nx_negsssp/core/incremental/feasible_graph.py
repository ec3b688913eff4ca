"""An editable graph of exact costs, with a potential that proves it has no negative cycle."""

import math
from collections.abc import Callable, Hashable
from typing import cast

from ..certificate import CertificateError
from .repair import repair
from .search import Cost, Edge, Node, Search


class FeasibleGraph:
    """Between edits, no edge has a negative reduced cost. A node lasts while it has an edge."""

    __slots__ = ("_stride", "nodes")

    def __init__(self) -> None:
        self.nodes: dict[Hashable, Node] = {}
        #: The size of the latest cost that was not zero.
        self._stride: Cost = 0

    def insert(self, edge: Edge, cost: Cost) -> list[Edge] | None:
        """Add the edge and give None, or leave it out and give the lightest cycle that it closes.

        That cycle is negative, and starts with the edge.
        """
        tail, head = self.nodes.get(edge.tail), self.nodes.get(edge.head)
        # A new node starts where the edge just holds, rounded so that Fractions do not pile up.
        if tail is None:
            tail = Node(0 if head is None else -((cost - head.potential) // 1))
            self.nodes[edge.tail] = tail
        if head is None:
            head = self.nodes.setdefault(edge.head, Node((tail.potential + cost) // 1))
        if cost:
            self._stride = abs(cost)
        shortfall = head.potential - tail.potential - cost
        path = repair(tail, head, shortfall, self._stride) if shortfall > 0 else None
        tail.leaving[edge] = head, cost
        head.entering[edge] = tail, cost
        if path is not None:
            cycle = [edge, *path]
            self._certify_cycle(cycle)
            self.delete(edge)
            return cycle
        if shortfall > 0 and tail.potential + cost < head.potential:
            raise CertificateError("a repaired potential")
        return None

    def delete(self, edge: Edge) -> Cost:
        """Take an edge out, and give its cost. The potential stays feasible as it is."""
        tail = self.nodes[edge.tail]
        head, cost = tail.leaving.pop(edge)
        del head.entering[edge]
        if not tail.leaving and not tail.entering:
            del self.nodes[edge.tail]
        if head is not tail and not head.leaving and not head.entering:
            del self.nodes[edge.head]
        return cost

    def with_costs(self, cost_of: Callable[[Edge], Cost]) -> "FeasibleGraph":
        """A copy in which each edge has another cost. None may be lower than it is here."""
        copy = FeasibleGraph()
        copy.nodes = {name: Node(node.potential) for name, node in self.nodes.items()}
        for node in self.nodes.values():
            for edge in node.leaving:
                copy.insert(edge, cost_of(edge))
        return copy

    def edges_between(self, first: Hashable, second: Hashable) -> set[Edge]:
        """Some edges near the first node, which hold the shortest paths to the second and back."""
        if first not in self.nodes or second not in self.nodes:
            return set()
        edges: set[Edge] = set()
        no_limit = cast("Cost", math.inf)  # It is only compared, never added.
        goal = self.nodes[second]
        for forward in (True, False):
            search = Search(self.nodes[first], forward=forward)
            while search.radius < no_limit:
                search.settle_next(no_limit)
                node = search.settled[-1]
                edges.update(node.leaving if forward else node.entering)
                if node is goal:
                    break
        return edges

    def _certify_cycle(self, cycle: list[Edge]) -> None:
        """Check that the edges are here, and form a simple cycle of negative cost."""
        start = node = self.nodes[cycle[0].tail]
        visited = set()
        total: Cost = 0
        for edge in cycle:
            if edge not in node.leaving or node in visited:
                raise CertificateError("a negative cycle")
            visited.add(node)
            node, cost = node.leaving[edge]
            total += cost
        if node is not start or total >= 0:
            raise CertificateError("a negative cycle")
