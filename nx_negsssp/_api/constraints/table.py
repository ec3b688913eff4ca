"""A system's rows, and the checker that is derived from them.

Ctrl-C can come between any two bytecodes. So the truth is one dict, which an edit changes in one
step. An edit takes the checker away while it works, and if it never comes back, the next call
builds another in one solve.
"""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Hashable, Iterable
from functools import partial
from operator import attrgetter, is_not

from ..._calls.calls import make_job
from ..._graphs.lookalikes import NameWatch, plainly_distinct
from ..._graphs.warning import warn
from ...core.incremental.checker import Checker, require_fit
from ...core.incremental.row import Conflict, Row
from ...core.incremental.styles import Style, can_mix
from .conflict import conflict_error
from .constraint import refuse_mix


class Table:
    """Rows that can all be met, by label."""

    __slots__ = ("_checker", "_names", "rows")

    def __init__(self, rows: Iterable[Row] = ()) -> None:
        """The rows are known to go together."""
        self.rows = {row.label: row for row in rows}
        self._checker: Checker | None = None
        self._names: NameWatch | None = None

    @staticmethod
    def checked(rows: Iterable[Row]) -> Table:
        """A table of a caller's rows. It raises and warns as adding them in turn would."""
        table = Table()
        styles: set[Style] = set()
        for row in rows:
            for edge in row.edges:
                if edge.style not in styles:
                    _check_style(row, edge.style, styles, table.rows.values())
                    styles.add(edge.style)
            table.rows[row.label] = row
        checker = _empty_checker()
        if conflict := checker.load(list(table.rows.values())):
            raise conflict_error(conflict)
        table._checker = checker
        if not plainly_distinct(variables := list(checker.graph.nodes)):
            table._warn_of_names(variables)
        return table

    def copy(self) -> Table:
        """What is derived is made here if it is missing, or every copy would make its own."""
        checker = self._checker or self.checker()
        twin = object.__new__(Table)
        twin.rows = self.rows.copy()
        twin._checker = checker.copy()
        twin._names = (self._names or self._watch_names(checker.graph.nodes)).copy()
        return twin

    def in_order(self) -> list[Row]:
        """The rows as they were added. One that a rollback restored has its old place."""
        return sorted(self.rows.values(), key=attrgetter("rank"))

    def checker(self) -> Checker:
        if self._checker is None:
            rows = self.in_order()
            self.rows = {row.label: row for row in rows}  # A dict never shrinks by itself.
            checker = _empty_checker()
            require_fit(checker.load(rows))
            self._names = None
            self._checker = checker
        return self._checker

    def check(self, old: Row | None, new: Row) -> None:
        """Raise a TypeError if a row's bounds go with no others, and warn of its new variables."""
        checker = self._checker or self.checker()
        for edge in new.edges:
            if edge.style not in checker.styles:
                others = filter(partial(is_not, old), self.rows.values())
                _check_style(new, edge.style, checker.styles, others)
        u, v, known = new.u, new.v, checker.graph.nodes
        if u in known and v in known:
            return
        names = self._names or self._watch_names(known)
        doubt = None if u in known else names.doubt(u, known)
        if v not in known and v not in {u}:
            doubt = names.doubt(v, known if u in known else ChainMap({u: 0}, known)) or doubt
        if doubt:
            warn(f"The variable {doubt}")

    def put(self, old: Row | None, new: Row | None) -> Conflict | None:
        """Add, remove or replace a row, or change nothing and give the conflict that forbids it."""
        checker = self._checker or self.checker()
        self._checker = None
        known = checker.graph.nodes
        count = len(known)
        conflict = checker.put(old, new)
        if conflict is None and new is not None:
            self.rows[new.label] = new
        elif gone := new or old:
            if conflict is None:
                del self.rows[gone.label]
            if (conflict or len(known) < count) and self._names is not None:
                self._names.forget((gone.u, gone.v), known)
        self._checker = checker
        if old is not None and checker.is_wasteful():
            self._checker = None
            self.checker()
        return conflict

    def restore(self, old: Row | None, new: Row | None) -> None:
        """Make an edit that is known to fit, as the undoing of another is."""
        if self._checker is None:
            self.force(old, new)
            return
        if old is None and new is not None and self._names is not None:
            for variable in (new.u, new.v):
                if variable not in self._checker.graph.nodes:
                    self._names.doubt(variable, known=())
        require_fit(self.put(old, new))

    def force(self, old: Row | None, new: Row | None) -> None:
        """Make an edit in the rows alone, however far another has got."""
        self._checker = None
        if new is not None:
            self.rows[new.label] = new
        elif old is not None:
            del self.rows[old.label]

    def _watch_names(self, variables: Iterable[Hashable]) -> NameWatch:
        names = NameWatch()
        for variable in variables:
            names.doubt(variable, known=())
        self._names = names
        return names

    def _warn_of_names(self, variables: list[Hashable]) -> None:
        names = NameWatch()
        known: set[Hashable] = set()
        doubts = []
        for variable in variables:
            if doubt := names.doubt(variable, known):
                doubts.append(doubt)
            known.add(variable)
        self._names = names
        if doubts:
            more = f" There are {len(doubts):,} such variables." if len(doubts) > 1 else ""
            warn(f"The variable {doubts[0]}{more}")


def _empty_checker() -> Checker:
    return Checker(lambda: make_job("auto", seed=None, rtol=None, atol=None))


def _check_style(row: Row, style: Style, known: Iterable[Style], others: Iterable[Row]) -> None:
    """Raise a TypeError if a new style of a row does not go with its other one, or another's."""
    if not all(can_mix(style, other) for other in (*known, *(edge.style for edge in row.edges))):
        refuse_mix(row, others)
