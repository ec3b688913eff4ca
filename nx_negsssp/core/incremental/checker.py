"""The verdict on each new edge, from its weight.

Costs are in fixed units, so no weight ever makes the others be scaled again. Those of ordinary
numbers and durations are then integers of two words. Any other is exact too, and only slower.

A cycle with an inexact float has slack on every edge, as in `to_costs`. A cycle of exact weights
has none, even beside a float: if it were forgiven, deleting that float would leave a negative
cycle behind. So exact weights are checked alone, and once a float has come, all together too.
"""

from collections.abc import Sequence
from fractions import Fraction

from ..certificate import CertificateError
from ..numbers.costs import raised_ratio
from ..numbers.kinds import common_kind, kind_of
from ..numbers.scalars import is_exact
from ..numbers.slack import Slack
from .feasible_graph import Cost, Edge, FeasibleGraph

#: The cost of a weight of one: among exact weights, and among those that are raised by slack.
_EXACT_ONE = 10**18 * 3**2 * 7
_RAISED_ONE = 2**72
_SLACK = Slack()
#: So few edges are not worth a fresh start.
_FEW_EDGES = 64


class Checker:
    """A set of edges with no negative cycle. An edit that is interrupted leaves it unusable."""

    def __init__(self) -> None:
        #: How many weights there are of each type.
        self.types: dict[type, int] = {}
        self._exact = FeasibleGraph()
        self._raised: FeasibleGraph | None = None
        self._most_edges = 0
        self._deleted_fractions = 0

    def insert(self, edges: Sequence[Edge]) -> list[Edge] | None:
        """Add all the edges and give None, or add none and give a negative cycle."""
        for count, edge in enumerate(edges):
            cls = type(edge.weight)
            if self._raised is None and (cls is int or is_exact(edge.weight)):
                cycle = self._exact.insert(edge, _exact_cost(edge))
            else:
                cycle = self._insert_among_floats(edge)
            if cycle is not None:
                self.delete(edges[:count])
                return cycle
            self.types[cls] = self.types.get(cls, 0) + 1
        return None

    def _insert_among_floats(self, edge: Edge) -> list[Edge] | None:
        if common_kind(frozenset({type(edge.weight), float})) is None:  # So no float is left.
            self._raised = None
            return self._exact.insert(edge, _exact_cost(edge))
        if self._raised is None:
            self._raised = FeasibleGraph()
            for old in self._exact.edges:
                if self._raised.insert(old, _raised_cost(old)) is not None:
                    raise CertificateError("a system of constraints")
        cycle = self._raised.insert(edge, _raised_cost(edge))
        if cycle is None and is_exact(edge.weight):
            cycle = self._exact.insert(edge, _exact_cost(edge))
            if cycle is not None:
                self._raised.delete(edge)
        return cycle

    def delete(self, edges: Sequence[Edge]) -> None:
        self._most_edges = max(self._most_edges, len((self._raised or self._exact).edges))
        for edge in edges:
            cls = type(edge.weight)
            if edge in self._exact.edges:
                self._exact.delete(edge)
                if cls is not int and kind_of(edge.weight).has_free_denominators:
                    self._deleted_fractions += type(_exact_cost(edge)) is Fraction
            if self._raised is not None:
                self._raised.delete(edge)
            self.types[cls] -= 1
            if not self.types[cls]:
                del self.types[cls]

    def is_wasteful(self) -> bool:
        """Whether deleted edges may hold more memory than the others, so a new checker would pay.

        They leave empty room in tables, and their denominators in the potential.
        """
        live = len((self._raised or self._exact).edges) + _FEW_EDGES
        return self._most_edges > 8 * live or self._deleted_fractions > 2 * live

    def graph(self) -> FeasibleGraph:
        """The one that has every edge, without slack if no weight needs it."""
        if self._raised is not None and len(self._raised.edges) > len(self._exact.edges):
            return self._raised
        return self._exact


def _exact_cost(edge: Edge) -> Cost:
    weight = edge.weight
    if type(weight) is int:
        return weight * _EXACT_ONE
    numerator, denominator = kind_of(weight).ratio(weight)
    return _quotient(numerator * _EXACT_ONE, denominator)


def _raised_cost(edge: Edge) -> Cost:
    numerator, denominator = raised_ratio(edge.weight, _SLACK)
    return _quotient(numerator * _RAISED_ONE, denominator)


def _quotient(numerator: int, denominator: int) -> Cost:
    whole, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else whole
