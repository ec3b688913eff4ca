"""A system's edits, and how they are undone.

An edit is logged before it is made, and undone only if it is found to have happened. So a rollback
that Ctrl-C cuts short is finished by the next call.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import TypeVar

from ... import _kernels
from ..._graphs.display import list_text
from ..._graphs.errors import NegativeCycleError
from ..._graphs.lookalikes import node_like
from ..._graphs.warning import warn
from ...core.failures import suppress
from ...core.incremental.checker import Checker
from ...core.incremental.row import Row
from .conflict import conflict_error
from .constraint import no_bound_error, read_edges, require_hashable
from .scope import Author, Outcome, Scope
from .table import Table

_T = TypeVar("_T")


@dataclass(slots=True, eq=False)
class Edit:
    """One row in the place of another, where either may be None. It may never have happened."""

    label: Hashable
    old: Row | None
    new: Row | None
    author: Author = "block"


class Store:
    """A table with its open transactions. Call each method through `alone`, unless it says not.

    Those that edit list what they try in `edits`, for `take_back`.
    """

    __slots__ = ("_log", "_scopes", "_spared", "alone", "last_rank", "table")

    def __init__(self, table: Table, last_rank: int) -> None:
        self.table = table
        self.last_rank = last_rank
        #: It makes a call, or raises RuntimeError if another is under way.
        self.alone = _kernels.Turnstile()
        self._scopes: list[Scope] = []
        self._log: list[Edit] = []
        #: While a scope is being undone, the edits in it that its block did not make.
        self._spared: tuple[Scope, list[Edit]] | None = None

    def current(self) -> Table:
        """The table, once every transaction that failed has been undone."""
        scopes = self._scopes
        while scopes and scopes[-1].is_over():
            lost = [] if scopes[-1].outcome == "kept" else self._undo(scopes[-1])
            scopes.pop()
            self._spared = None
            if not scopes:
                self._log.clear()
            if lost:
                warn(
                    "A transaction was undone, and with it the edits that other code made while it "
                    f"was open: {list_text(lost)}. Hold a lock around each whole block"
                )
        return self.table

    def copy(self) -> Store:
        return Store(self.current().copy(), self.last_rank)

    def read(self, query: Callable[..., _T], *variables: Hashable) -> _T:
        """``query(checker, *variables)``. Raises ValueError if no row names one of them."""
        return query(self._checker_with(variables), *variables)

    def add(
        self,
        edits: list[Edit],
        label: Hashable | None,
        u: Hashable,
        v: Hashable,
        at_least: object,
        at_most: object,
    ) -> Hashable:
        require_hashable(u, v, label)
        rows = (self.current() if self._scopes else self.table).rows
        rank = self.last_rank + 1
        if label is None:
            while (label := f"#{rank}") in rows:
                rank += 1
        elif label in rows:
            raise ValueError(f"the label {label!r} is in use: remove or replace that constraint")
        if at_least is None and at_most is None:
            raise no_bound_error(u, v)
        row = Row(label, u, v, read_edges(u, v, at_least, at_most), rank)
        self._make(Edit(label, None, row), edits)
        self.last_rank = rank
        return label

    def replace(
        self, edits: list[Edit], label: Hashable, at_least: object, at_most: object
    ) -> None:
        old = self.row(label)
        if at_least is None and at_most is None:
            raise no_bound_error(old.u, old.v)
        edges = read_edges(old.u, old.v, at_least, at_most)
        self._make(Edit(label, old, Row(old.label, old.u, old.v, edges, old.rank)), edits)

    def remove(self, edits: list[Edit], label: Hashable) -> None:
        self._make(Edit(label, self.row(label), None), edits)

    def remove_variable(self, edits: list[Edit], variable: Hashable) -> None:
        for row in self._checker_with((variable,)).graph.rows_at(variable):
            self._make(Edit(row.label, row, None), edits)

    def row(self, label: Hashable) -> Row:
        require_hashable(label)
        row = (self.current() if self._scopes else self.table).rows.get(label)
        if row is None:
            raise KeyError(f"no constraint has the label {label!r}")
        return row

    def take_back(self, edits: list[Edit]) -> None:
        """Undo the edits of a call that raised, however far it got. It does not need `alone`."""
        for edit in reversed(edits):
            edit.author = "block"
            if self._has_happened(edit):
                self.table.force(edit.new, edit.old)
                if edit.old is None and edit.new is not None and edit.new.rank == self.last_rank:
                    self.last_rank -= 1

    def begin(self, scope: Scope) -> None:
        if self._scopes:
            self.current()
        scope.enter(self._scopes[-1] if self._scopes else None)
        scope.log_length = len(self._log)
        self._scopes.append(scope)

    def overtake(self, scope: Scope) -> bool:
        """Close any scopes that are still open inside this one. It does not need `alone`."""
        if scope.outcome != "open" or len(self._scopes) == scope.depth + 1:
            return False
        inner = [each for each in self._scopes[scope.depth + 1 :] if not each.is_over()]
        for each in inner:
            each.close("overtaken")
        return bool(inner)

    def end(self, scope: Scope, outcome: Outcome) -> None:
        """Close a scope. It does not need `alone`, and may come in the midst of another call.

        The next call then does the undoing.
        """
        scope.close(outcome)
        try:
            self.alone(self.current)
        except _kernels.CallsOverlap:
            return

    def _checker_with(self, variables: tuple[Hashable, ...]) -> Checker:
        require_hashable(*variables)
        checker = self.current().checker()
        known = checker.graph.nodes
        for variable in variables:
            if variable not in known:
                message = f"no constraint names the variable {variable!r}"
                if (meant := node_like(variable, known, known.__contains__)) is not None:
                    message += f", but there is {meant!r}"
                raise ValueError(message)
        return checker

    def _make(self, edit: Edit, edits: list[Edit]) -> None:
        if edit.new is not None:
            self.table.check(edit.old, edit.new)
        edits.append(edit)
        if self._scopes:
            if edit.author == "block":
                edit.author = self._scopes[-1].author()
            self._log.append(edit)
        if conflict := self.table.put(edit.old, edit.new):
            if self._scopes:
                self._log.pop()
            edits.pop()
            raise conflict_error(conflict)

    def _has_happened(self, edit: Edit) -> bool:
        return self.table.rows.get(edit.label) is edit.new

    def _undo(self, scope: Scope) -> list[Hashable]:
        """Roll a scope back, and give the labels of other code's edits that went with it.

        The collector closes a generator at a time that no program can know. So what was done while
        that generator was suspended is done again.
        """
        log = self._log
        if self._spared is None or self._spared[0] is not scope:
            self._spared = scope, [e for e in log[scope.log_length :] if e.author != "block"]
        spared = self._spared[1]
        while len(log) > scope.log_length:
            if self._has_happened(log[-1]):
                self.table.restore(log[-1].new, log[-1].old)
            log.pop()
        if scope.outcome == "collected":
            return [edit.label for edit in spared if not self._redo(edit)]
        return [edit.label for edit in spared if edit.author == "stranger"] if spared else []

    def _redo(self, edit: Edit) -> bool:
        if self.table.rows.get(edit.label) is edit.old:
            with suppress(NegativeCycleError, TypeError, UserWarning):
                self._make(edit, [])
        return self._has_happened(edit)
