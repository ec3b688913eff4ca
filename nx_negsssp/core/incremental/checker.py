"""The verdict on each new edge, from its weight.

Costs are in one fixed unit, so no weight ever makes the others be scaled again. The unit is fine
enough for ordinary floats, Decimals and durations. Any other cost is kept as a Fraction.

A cycle with an inexact float has slack on every edge, as in `to_costs`. A cycle of exact weights
has none, even beside a float: if it were forgiven, deleting that float would leave a negative
cycle behind. So exact weights are checked alone, and once a float has come, all together too.
"""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from ..numbers.costs import raised_ratio
from ..numbers.kinds import FLOAT, kind_of
from ..numbers.scalars import is_exact
from ..numbers.slack import Slack
from .feasible_graph import FeasibleGraph
from .search import Cost, Edge

#: The cost of a weight of one.
_ONE = 2**96 * 3**2 * 5**18 * 7
_SLACK = Slack()
#: So few edges are not worth a fresh start.
_FEW_EDGES = 64


class Checker:
    """A set of edges with no negative cycle. An edit that is interrupted leaves it unusable."""

    def __init__(self) -> None:
        #: How many weights there are of each type.
        self.types: dict[type, int] = {}
        self._exact = FeasibleGraph()
        self._with_slack: FeasibleGraph | None = None
        self._edges = 0
        self._inexact_edges = 0
        self._most_edges = 0
        self._deleted_fractions = 0

    def insert(self, edges: Sequence[Edge]) -> list[Edge] | None:
        """Add all the edges and give None, or add none and give a negative cycle."""
        for count, edge in enumerate(edges):
            if (cycle := self._insert(edge)) is not None:
                self.delete(edges[:count])
                return cycle
        return None

    def _insert(self, edge: Edge) -> list[Edge] | None:
        cls = type(edge.weight)
        exact = cls is int or is_exact(edge.weight)
        if not exact and self._with_slack is None:
            self._with_slack = self._exact.with_costs(_raised_cost)
        if self._with_slack and (cycle := self._with_slack.insert(edge, _raised_cost(edge))):
            return cycle
        if exact and (cycle := self._exact.insert(edge, _exact_cost(edge))):
            if self._with_slack:
                self._with_slack.delete(edge)
            return cycle
        self.types[cls] = self.types.get(cls, 0) + 1
        self._inexact_edges += not exact
        self._edges += 1
        if self._edges > self._most_edges:
            self._most_edges = self._edges
        return None

    def delete(self, edges: Sequence[Edge]) -> None:
        for edge in edges:
            cls = type(edge.weight)
            if cls is int or is_exact(edge.weight):
                self._deleted_fractions += type(self._exact.delete(edge)) is not int
            else:
                self._inexact_edges -= 1
            if self._with_slack:
                self._with_slack.delete(edge)
            self.types[cls] -= 1
            if not self.types[cls]:
                del self.types[cls]
            self._edges -= 1

    def is_wasteful(self) -> bool:
        """Whether deleted edges may hold more memory than the others, so a new checker would pay.

        They leave empty room in dicts, and their denominators in the potential.
        """
        live = self._edges + _FEW_EDGES
        return self._most_edges > 8 * live or self._deleted_fractions > 2 * live

    def has_node(self, name: Hashable) -> bool:
        return name in self._whole().nodes

    def edges_between(self, first: Hashable, second: Hashable) -> set[Edge]:
        """Some edges that hold the shortest paths between two nodes, in both directions."""
        return self._whole().edges_between(first, second)

    def _whole(self) -> FeasibleGraph:
        return self._with_slack if self._with_slack and self._inexact_edges else self._exact


def _exact_cost(edge: Edge) -> Cost:
    weight = edge.weight
    return weight * _ONE if type(weight) is int else _cost(*kind_of(weight).ratio(weight))


def _raised_cost(edge: Edge) -> Cost:
    if kind_of(edge.weight) in (FLOAT, *FLOAT.absorbs):
        return _cost(*raised_ratio(edge.weight, _SLACK))
    return _exact_cost(edge)  # It cannot be added to a float, so the floats have all gone.


def _cost(numerator: int, denominator: int) -> Cost:
    whole, rest = divmod(numerator * _ONE, denominator)
    return Fraction(numerator * _ONE, denominator) if rest else whole
