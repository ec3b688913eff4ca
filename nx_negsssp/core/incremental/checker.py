"""The verdict on each edit, by the rule of slack.

By that rule a cycle with an inexact float has slack on every edge, as in `to_costs`, and a cycle of
exact weights has none. Here only the floats are raised at first. So one graph gives both verdicts
and distances, and exact paths compare exactly whatever floats lie beside them.

A mixed cycle that is negative then may yet be forgiven by the slack of its exact edges. Only those
are raised, and only while that cycle lasts. They could hide a conflict among exact weights, so
meanwhile a second checker holds the exact weights alone.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from operator import attrgetter

from ..certificate import CertificateError
from ..job import Job
from .costs import Cost, slack_ratio
from .feasible_graph import FeasibleGraph
from .loading import head_start
from .row import LOWER, UPPER, Conflict, Edge, Row
from .styles import Arithmetic, Style, arithmetic_of, style_of

#: So few rows are not worth a fresh start.
_FEW_ROWS = 64
#: No allowance is so large a share of its weight, not even a float16's.
_MOST_SLACK = 256
_is_exact = attrgetter("style.is_exact")


class Checker:
    """Rows that can all be met. An edit that is interrupted leaves it unusable."""

    __slots__ = ("_arithmetic", "_exact", "_forgiven", "_make_job", "_raised", "graph", "styles")

    def __init__(self, make_job: Callable[[], Job]) -> None:
        """`make_job` gives the limits of a solve, when there is one."""
        self.graph = FeasibleGraph()
        #: How many bounds there are of each style.
        self.styles: dict[Style, int] = {}
        self._arithmetic: Arithmetic | None = None
        self._make_job = make_job
        #: The exact edges that have slack, and the links of the cycles that needed it.
        self._raised: frozenset[int] = frozenset()
        self._forgiven: frozenset[int] = frozenset()
        self._exact: Checker | None = None

    def copy(self) -> Checker:
        twin = object.__new__(Checker)
        twin.graph = self.graph.copy()
        twin.styles = self.styles.copy()
        twin._arithmetic = self._arithmetic
        twin._make_job = self._make_job
        twin._raised = self._raised
        twin._forgiven = self._forgiven
        twin._exact = self._exact and self._exact.copy()
        return twin

    def arithmetic(self) -> Arithmetic:
        if self._arithmetic is None:
            self._arithmetic = arithmetic_of(frozenset(self.styles))
        return self._arithmetic

    def load(self, rows: Sequence[Row]) -> Conflict | None:
        """Fill an empty checker in one solve. It stops where `put` would, and gives that cycle."""
        start = head_start(rows, self._make_job)
        self.graph = FeasibleGraph(start.scale, start.potential)
        for row in rows:
            if conflict := self.put(None, row):
                return conflict
        self.graph.placing = {}
        return None

    def put(self, old: Row | None, new: Row | None) -> Conflict | None:
        """Add a row, remove one, or put one in the place of another of its rank.

        If that cannot be done, nothing changes, and this gives the worst cycle that a side closes.
        """
        conflict = None
        if new is not None:
            link, conflict = self._put_in_graph(old, new)
        elif old is not None:
            link = self.graph.unlink(old)
        if self._forgiven:
            if conflict is None and (conflict := self._put_among_exact(old, new)):
                assert new is not None
                if old is None:
                    self.graph.unlink(new)
                else:
                    require_fit(self._put_in_graph(new, old)[1])
            if link in self._forgiven and (conflict or old is not None):
                self._take_back_slack()
        if conflict is not None:
            return conflict
        styles = self.styles
        if new is not None:
            for edge in new.edges:
                if edge.style in styles:
                    styles[edge.style] += 1
                else:
                    styles[edge.style] = 1
                    self._arithmetic = None
        if old is not None:
            for edge in old.edges:
                left = styles[edge.style] = styles[edge.style] - 1
                if not left:
                    del styles[edge.style]
                    self._arithmetic = None
        return None

    def is_wasteful(self) -> bool:
        """Whether rows that have gone may hold more memory than the others.

        They leave empty room in tables, and their denominators in the potential.
        """
        graph = self.graph
        live = len(graph.links) + _FEW_ROWS
        return len(graph.rows) > 8 * live or graph.wide_costs > 4 * live

    def _put_in_graph(self, old: Row | None, new: Row) -> tuple[int, Conflict | None]:
        """The link that was edited, and the conflict if the edit was refused."""
        graph = self.graph
        if old is None:
            link = graph.link(new)
            for edge in new.edges:
                found = graph.close(link, edge)
                if found and (conflict := self._judge(link, edge, found)):
                    graph.unlink(new)
                    return link, conflict
            return link, None
        link = graph.links[old.rank]
        sides = [side for side in (LOWER, UPPER) if not _is_same(old.bound(side), new.bound(side))]
        if conflict := self._change_sides(link, new, sides):
            require_fit(self._change_sides(link, old, sides))
        return link, conflict

    def _change_sides(self, link: int, row: Row, sides: list[int]) -> Conflict | None:
        self.graph.rows[link] = row
        for side in sides:
            self.graph.kernel.open(2 * link + side)
        if self._raised:
            self._raised -= {2 * link + side for side in sides}
        for edge in row.edges:
            if edge.side in sides and (conflict := self._close(link, edge)):
                return conflict
        return None

    def _close(self, link: int, edge: Edge) -> Conflict | None:
        found = self.graph.close(link, edge)
        return None if found is None else self._judge(link, edge, found)

    def _judge(self, link: int, edge: Edge, found: tuple[list[int], Cost]) -> Conflict | None:
        """The conflict of an edge that the graph has refused, or None once slack has let it in."""
        while True:
            numbers, cost = found
            conflict = self.graph.conflict(numbers)
            if len(set(map(_is_exact, conflict.edges))) == 1:  # Only a mixed cycle has slack left.
                return conflict
            if not self._forgive(dict(zip(numbers, conflict.edges, strict=True)), cost):
                return conflict
            again = self.graph.close(link, _raised(edge) if numbers[0] in self._raised else edge)
            if again is None:
                return None
            found = again

    def _forgive(self, cycle: dict[int, Edge], cost: Cost) -> bool:
        """Raise the exact edges of a negative cycle that has a float, if that is enough.

        Its first edge is open, and is left to the caller.
        """
        graph = self.graph
        exact = {number: edge for number, edge in cycle.items() if edge.style.is_exact}
        lean = {number: edge for number, edge in exact.items() if number not in self._raised}
        size = sum(abs(edge.numerator) // edge.denominator + 1 for edge in lean.values())
        if -cost * _MOST_SLACK > size * graph.scale:
            return False
        raised = {number: _raised(edge) for number, edge in lean.items()}
        gain = sum(map(_value, raised.values())) - sum(map(_value, lean.values()))
        if gain * graph.scale < -cost:
            return False
        self._raised = self._raised.union(raised)
        self._forgiven = self._forgiven.union(number // 2 for number in cycle)
        raised.pop(next(iter(cycle)), None)
        for number, edge in raised.items():
            graph.kernel.open(number)
            require_fit(graph.close(number // 2, edge))
        return True

    def _take_back_slack(self) -> None:
        """A forgiven cycle has changed, so find again which exact edges need their slack."""
        graph = self.graph
        numbers = [number for number in sorted(self._raised) if graph.rows[number // 2] is not None]
        self._raised = self._forgiven = frozenset()
        for number in numbers:
            graph.kernel.open(number)
        for number in numbers:
            require_fit(self._close(number // 2, graph.rows[number // 2].edge(number % 2)))
        if not self._forgiven:
            self._exact = None

    def _put_among_exact(self, old: Row | None, new: Row | None) -> Conflict | None:
        """The second checker's verdict on an edit that the graph has taken."""
        if self._exact is None:
            before = [row for row in (*self.graph.rows, old) if row is not None and row is not new]
            self._exact = Checker(self._make_job)
            require_fit(self._exact.load(list(map(_exact_part, before))))
        return self._exact.put(old and _exact_part(old), new and _exact_part(new))


def require_fit(conflict: object) -> None:
    """Check the verdict on edges that are known to fit."""
    if conflict is not None:
        raise CertificateError("a system of constraints")


def _is_same(first: object, second: object) -> bool:
    """Whether two bounds are both open, or are equal and of one style."""
    return first is second or (
        type(first) is type(second) and style_of(first) is style_of(second) and first == second
    )


def _raised(edge: Edge) -> Edge:
    return Edge(edge.side, edge.bound, edge.style, *slack_ratio(edge.weight))


def _value(edge: Edge) -> Fraction:
    return Fraction(edge.numerator, edge.denominator)


def _exact_part(row: Row) -> Row:
    return replace(row, edges=tuple(edge for edge in row.edges if edge.style.is_exact))
