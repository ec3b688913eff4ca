"""A system's edits, and how they are undone.

An edit is logged before it is made, and undone only if it is found to have happened. So a rollback
that Ctrl-C cuts short is finished by the next call.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from types import FrameType
from typing import NamedTuple, TypeVar

from ... import _kernels
from ..._graphs.display import list_text
from ..._graphs.lookalikes import node_like
from ..._graphs.warning import warn
from ...core.failures import reraise_interruption, suppress
from ...core.incremental.checker import Checker
from ...core.incremental.row import Conflict, Row
from .conflict import conflict_error
from .constraint import no_bound_error, read_edges, require_hashable
from .scope import ENTERED, GENERATOR, Scope, generator_of
from .table import Table

_T = TypeVar("_T")
#: It makes an `Edit`, where calling that class would cost a tenth of a removal.
_new_tuple = tuple.__new__


class Edit(NamedTuple):
    """One row in the place of another, where either may be None. It may never have happened."""

    label: Hashable
    old: Row | None
    new: Row | None
    #: In a transaction, these tell who made it: they are from `ENTERED` and `Scope.running`.
    entered: Scope | None
    running: Scope | None


class Store:
    """A table with its open transactions. Call each method through `alone`, unless it says not.

    Those that edit list what they try in `edits`, for `take_back`.
    """

    __slots__ = ("_foreign", "_log", "alone", "last_rank", "scopes", "table")

    def __init__(self, table: Table, last_rank: int) -> None:
        self.table = table
        self.last_rank = last_rank
        #: It makes a call, or raises RuntimeError if another is under way.
        self.alone = _kernels.Turnstile().call
        self.scopes: list[Scope] = []
        self._log: list[Edit] = []
        #: While a scope is being undone, the edits in it that its block did not make.
        self._foreign: tuple[Scope, list[Edit]] | None = None

    def current(self) -> Table:
        """The table, once every transaction that failed has been undone."""
        scopes = self.scopes
        while scopes and ((scope := scopes[-1]).outcome != "open" or scope.is_over()):
            lost = None if scope.outcome == "kept" else self._undo(scope)
            scope.generator = None
            if scope.outcome == "open":  # Ctrl-C came before its block could say so.
                scope.outcome = "undone"
            scopes.pop()
            self._foreign = None
            if not scopes:
                self._log.clear()
            if lost:
                warn(
                    "A transaction was undone, and with it the edits that other code made while it "
                    f"was open: {list_text(lost)}. Hold a lock around each whole block, or run its "
                    "workers in contextvars.copy_context()"
                )
        return self.table

    def count(self) -> int:
        """The number of rows. It does not need `alone`."""
        if self.scopes and self.scopes[-1].is_over():
            self.alone(self.current)
        return len(self.table.rows)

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
    ) -> Hashable | Conflict:
        """The label of the new row, or the conflict that forbids it."""
        require_hashable((u, v, label))
        rows = (self.current() if self.scopes and self.scopes[-1].is_over() else self.table).rows
        rank = self.last_rank + 1
        if label is None:
            while (label := f"#{rank}") in rows:
                rank += 1
        elif label in rows:
            raise ValueError(f"the label {label!r} is in use: remove or replace that constraint")
        if at_least is None and at_most is None:
            raise no_bound_error(u, v)
        row = Row(label, u, v, read_edges(u, v, at_least, at_most), rank)
        if conflict := self._make(label, None, row, edits):
            return conflict
        self.last_rank = rank
        return label

    def replace(
        self, edits: list[Edit], label: Hashable, at_least: object, at_most: object
    ) -> None:
        old = self.row(label)
        if at_least is None and at_most is None:
            raise no_bound_error(old.u, old.v)
        edges = read_edges(old.u, old.v, at_least, at_most)
        new = Row(old.label, old.u, old.v, edges, old.rank)
        if conflict := self._make(label, old, new, edits):
            raise conflict_error(conflict)

    def remove(self, edits: list[Edit], label: Hashable) -> None:
        self._make(label, self.row(label), None, edits)

    def remove_variable(self, edits: list[Edit], variable: Hashable) -> None:
        for row in self._checker_with((variable,)).graph.rows_at(variable):
            self._make(row.label, row, None, edits)

    def row(self, label: Hashable) -> Row:
        table = self.current() if self.scopes and self.scopes[-1].is_over() else self.table
        try:
            row = table.rows.get(label)
        except TypeError as error:
            reraise_interruption(error)
            require_hashable(label)
            raise
        if row is None:
            raise KeyError(f"no constraint has the label {label!r}")
        return row

    def take_back(self, edits: list[Edit]) -> None:
        """Undo the edits of a call that raised, however far it got. It does not need `alone`."""
        for edit in reversed(edits):
            if self._has_happened(edit):
                self.table.force(edit.new, edit.old)
                if edit.old is None and edit.new is not None and edit.new.rank == self.last_rank:
                    self.last_rank -= 1
            if self._log and self._log[-1] is edit:
                self._log.pop()

    def begin(self, way_out: Callable[[], object] | None, frame: FrameType) -> Scope:
        """Open a scope inside all that are open. `frame` runs the `with` statement."""
        scopes = self.scopes
        if scopes and scopes[-1].is_over():
            self.current()
        around = ENTERED.get()
        while around is not None and around.outcome != "open":
            around = around.around
        scope = Scope()
        scope.depth = len(scopes)
        scope.log_length = len(self._log)
        scope.outcome = "open"
        scope.way_out = way_out
        scope.generator = generator_of(frame) if frame.f_code.co_flags & GENERATOR else None
        scope.holder = scopes[-1].running() if scopes else None
        scope.around = around
        ENTERED.set(scope)
        scopes.append(scope)
        return scope

    def overtake(self, scope: Scope) -> bool:
        """Close any scopes that are still open inside this one. It does not need `alone`."""
        inner = [each for each in self.scopes[scope.depth + 1 :] if not each.is_over()]
        for each in inner:
            each.outcome = "overtaken"
        return bool(inner)

    def collect(self) -> None:
        """Close the scopes that the collector has found. It does not need `alone`.

        It clears the `way_out` of them all before it closes the first of their generators.
        """
        for scope in self.scopes:
            if scope.outcome == "open" and scope.is_over():
                scope.outcome = "collected"

    def _checker_with(self, variables: tuple[Hashable, ...]) -> Checker:
        require_hashable(variables)
        checker = self.current().checker()
        known = checker.graph.nodes
        for variable in variables:
            if variable not in known:
                message = f"no constraint names the variable {variable!r}"
                if (meant := node_like(variable, known, known.__contains__)) is not None:
                    message += f", but there is {meant!r}"
                raise ValueError(message)
        return checker

    def _make(
        self, label: Hashable, old: Row | None, new: Row | None, edits: list[Edit]
    ) -> Conflict | None:
        if new is not None:
            self.table.check(old, new)
        scopes = self.scopes
        entered = running = None
        if scopes:
            entered = ENTERED.get()
            innermost = scopes[-1]
            running = innermost if innermost.generator is None else innermost.running()
        edit = _new_tuple(Edit, (label, old, new, entered, running))
        edits.append(edit)
        if scopes:
            self._log.append(edit)
        if conflict := self.table.put(old, new):
            if scopes:
                self._log.pop()
            edits.pop()
        return conflict

    def _has_happened(self, edit: Edit) -> bool:
        return self.table.rows.get(edit.label) is edit.new

    def _undo(self, scope: Scope) -> list[Hashable]:
        """Roll a scope back, and give the labels of other code's edits that went with it.

        The collector closes a generator at a time that no program can know. So what was done while
        that generator was suspended is done again.
        """
        log = self._log
        if self._foreign is None or self._foreign[0] is not scope:
            self._foreign = scope, _foreign_edits(scope, log[scope.log_length :])
        foreign = self._foreign[1]
        while len(log) > scope.log_length:
            edit = log[-1]
            if self._has_happened(edit):
                self.table.restore(edit.new, edit.old)
            log.pop()
        if not foreign:
            return []
        return [e.label for e in foreign if scope.outcome != "collected" or not self._redo(e)]

    def _redo(self, edit: Edit) -> bool:
        """Make an edit again if it fits, in the name of whoever made it first."""
        if self.table.rows.get(edit.label) is edit.old:
            with suppress(TypeError, UserWarning):
                if self._make(edit.label, edit.old, edit.new, []) is None:
                    self._log[-1] = edit
        return self._has_happened(edit)


def _foreign_edits(scope: Scope, edits: list[Edit]) -> list[Edit]:
    """Those of other tasks and threads, and for a collected generator those of its caller too."""
    is_collected = scope.outcome == "collected"
    for edit in edits:
        if is_collected or edit.entered is not scope:
            break
    else:
        return []
    strangers = scope.strangers({edit.entered for edit in edits})
    return [
        edit
        for edit in edits
        if edit.entered in strangers or (is_collected and not scope.holds(edit.running))
    ]
