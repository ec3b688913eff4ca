"""Names for the nodes and links of kernels/incremental/network.hpp, and the scale of its costs."""

from __future__ import annotations

from collections.abc import Hashable
from fractions import Fraction
from typing import Any

from ... import _kernels
from .costs import Cost, finer_scale
from .row import Conflict, Edge, Row


class FeasibleGraph:
    """A graph with a link for each row, and no negative cycle. A node lasts while it has a link."""

    __slots__ = ("_upsets", "kernel", "links", "nodes", "placing", "rows", "scale", "wide_costs")

    def __init__(self, scale: int = 1, placing: dict[Hashable, int] | None = None) -> None:
        self.kernel = _kernels.Network()
        #: The kernel's number for each variable, and for the row of each rank.
        self.nodes: dict[Hashable, int] = {}
        self.links: dict[int, int] = {}
        #: By link. It is None where one has gone.
        self.rows: list[Any] = []
        self.scale = scale
        #: The potential of variables that are yet to come. It only saves searches.
        self.placing = placing or {}
        #: How many costs so far were Fractions, whose denominators may stay in the potential.
        self.wide_costs = 0
        self._upsets = 0

    def copy(self) -> FeasibleGraph:
        twin = object.__new__(FeasibleGraph)
        twin.kernel = self.kernel.copy()
        twin.nodes = self.nodes.copy()
        twin.links = self.links.copy()
        twin.rows = self.rows.copy()
        twin.scale = self.scale
        twin.placing = self.placing
        twin.wide_costs = self.wide_costs
        twin._upsets = self._upsets
        return twin

    def link(self, row: Row) -> int:
        """Join a row's variables, with both sides open."""
        kernel = self.kernel
        nodes = self.nodes
        if (u := nodes.get(row.u)) is None:
            u = nodes[row.u] = kernel.add_node(self.placing.get(row.u))
        if (v := nodes.get(row.v)) is None:
            v = nodes[row.v] = kernel.add_node(self.placing.get(row.v))
        link = self.links[row.rank] = kernel.link(u, v, row.rank)
        if link == len(self.rows):
            self.rows.append(row)
        else:
            self.rows[link] = row
        return link

    def unlink(self, row: Row) -> int:
        """Drop a row, and give the link that it had."""
        link = self.links.pop(row.rank)
        self.rows[link] = None
        u_went, v_went = self.kernel.unlink(link)
        if u_went:
            del self.nodes[row.u]
        if v_went:
            del self.nodes[row.v]
        return link

    def close(self, link: int, edge: Edge) -> tuple[list[int], Cost] | None:
        """Give an open side its edge, or give the lightest cycle that it closes and its cost.

        That cycle is negative, and starts with the side, which stays open.
        """
        cost: Cost = edge.numerator * self.scale
        if edge.denominator > 1:
            cost, rest = divmod(edge.numerator * self.scale, edge.denominator)
            if rest:
                cost = self._uneven_cost(edge.numerator, edge.denominator)
        bound = float(edge.bound) if edge.style.summed_as is float else edge.bound
        return self.kernel.close(2 * link + edge.side, cost, bound)

    def _uneven_cost(self, numerator: int, denominator: int) -> Cost:
        """The cost of a weight that the scale does not yet make whole."""
        scale = finer_scale(self.scale, denominator)
        if scale == self.scale:
            self.wide_costs += 1
            return Fraction(numerator * scale, denominator)
        self.kernel.rescale(scale // self.scale)
        self.scale = scale
        return numerator * scale // denominator

    def conflict(self, numbers: list[int]) -> Conflict:
        """The rows and edges that the kernel has these numbers for."""
        by_link = self.rows
        rows, edges = [], []
        for number in numbers:
            row = by_link[number >> 1]
            rows.append(row)
            edges.append(row.edges[0 if number & 1 else -1])  # A lower bound comes first.
        return Conflict(rows, edges)

    def rows_at(self, variable: Hashable) -> list[Row]:
        """The rows that name a variable."""
        links = self.kernel.links_at(self.nodes[variable])
        return [self.rows[link] for link in dict.fromkeys(links)]

    def nodes_in_order(self) -> dict[Hashable, int]:
        """`nodes`, in the order in which the rows name them."""
        if (upsets := self.kernel.upsets) != self._upsets:
            mentions = self.kernel.first_mentions()
            self.nodes = dict(sorted(self.nodes.items(), key=lambda item: mentions[item[1]]))
            self._upsets = upsets
        return self.nodes
