"""One constraint as the core holds it, and several as a graph or a cycle."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..arrays import Indices, indices
from ..numbers.costs import raised_ratio
from ..numbers.kinds import kind_of
from .costs import SLACK
from .styles import INTEGER, Style, style_of

#: A row's link in the kernel has the edge 2 * link + side for each of these.
UPPER, LOWER = 0, 1


@dataclass(slots=True, eq=False)
class Edge:
    """A side that is not open: an edge from u to v for `at_most`, and back for `at_least`."""

    side: int
    #: The number that the caller wrote, as `checked` gives it.
    bound: Any
    style: Style
    #: Its weight, raised by its allowance only if it is an inexact float.
    numerator: int
    denominator: int

    @property
    def weight(self) -> Any:
        return self.bound if self.side == UPPER else _negated(self.bound)


def edge_of(side: int, bound: Any) -> Edge:
    if type(bound) is int:
        return Edge(side, bound, INTEGER, -bound if side == LOWER else bound, 1)
    style = style_of(bound)
    if not style.is_exact:
        weight = bound if side == UPPER else _negated(bound)
        return Edge(side, bound, style, *raised_ratio(weight, SLACK))
    numerator, denominator = style.kind.ratio(bound)
    return Edge(side, bound, style, -numerator if side == LOWER else numerator, denominator)


def _negated(bound: Any) -> Any:
    return 0 - bound if type(bound) in (int, float) else kind_of(bound).negated(bound)


@dataclass(slots=True, eq=False)
class Row:
    """``at_least <= x[v] - x[u] <= at_most``. It never changes, so systems may share it."""

    label: Hashable
    u: Hashable
    v: Hashable
    #: A lower bound comes first.
    edges: tuple[Edge, ...]
    #: It rises with each constraint that a system takes, and stays when the bounds are replaced.
    rank: int

    def __reduce__(self) -> tuple[Any, ...]:
        bounds = [(edge.side, edge.bound) for edge in self.edges]
        return _unpickled, (self.label, self.u, self.v, bounds, self.rank)

    def edge(self, side: int) -> Edge:
        """The edge of a side that is not open."""
        return self.edges[side - 1]

    def bound(self, side: int) -> Any:
        """The bound of a side, or None if it is open."""
        for edge in self.edges:
            if edge.side == side:
                return edge.bound
        return None


def _unpickled(
    label: Hashable, u: Hashable, v: Hashable, bounds: list[tuple[int, Any]], rank: int
) -> Row:
    return Row(label, u, v, tuple([edge_of(side, bound) for side, bound in bounds]), rank)


class EdgeList(NamedTuple):
    """Some rows as a graph. Its nodes and edges are in the order in which the rows name them."""

    numbers: dict[Hashable, int]
    tails: Indices
    heads: Indices
    edges: list[Edge]


def edge_list(rows: Sequence[Row]) -> EdgeList:
    numbers: dict[Hashable, int] = {}
    tails, heads = [], []
    for row in rows:
        u = numbers.setdefault(row.u, len(numbers))
        v = numbers.setdefault(row.v, len(numbers))
        for edge in row.edges:
            tails.append(v if edge.side == LOWER else u)
            heads.append(u if edge.side == LOWER else v)
    edges = [edge for row in rows for edge in row.edges]
    return EdgeList(numbers, indices(tails), indices(heads), edges)


class Conflict(NamedTuple):
    """A negative cycle that starts with an edge of the row that was refused."""

    rows: list[Row]
    #: The edge of each that is on it.
    edges: list[Edge]
