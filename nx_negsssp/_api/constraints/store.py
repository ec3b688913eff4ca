"""A system's constraints, and how its edits are undone.

Ctrl-C can come between any two bytecodes. So the truth is one dict, which an edit changes in one
step. The checker is only derived from it: an edit takes it away while it works, and if it never
comes back, the next call builds another. A rollback that is cut short is finished likewise.
"""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Hashable, Iterable
from typing import Literal, NamedTuple, cast

from ..._graphs.lookalikes import NameWatch
from ..._graphs.warning import warn
from ...core.certificate import CertificateError
from ...core.incremental.checker import Checker
from ...core.numbers.kinds import common_kind
from .conflict import conflict_error
from .constraint import Bound, Constraint, refuse_mix


class Scope:
    """An open transaction."""

    __slots__ = ("log_length", "outcome", "way_out")

    def __init__(self, way_out: Callable[[], object] | None) -> None:
        #: A weak reference to something that lives until the block is left, if there is one.
        self.way_out = way_out
        self.outcome: Literal["open", "kept", "failed"] = "open"
        self.log_length = 0

    def is_over(self) -> bool:
        """Whether its block has been left, even with no word of how it ended."""
        return self.outcome != "open" or (self.way_out is not None and self.way_out() is None)


class _Edit(NamedTuple):
    """An entry of the undo log. The edit may never have happened."""

    constraint: Constraint
    is_add: bool


class Store:
    """Constraints that can all be met. Call `current` before any other use."""

    def __init__(self, constraints: Iterable[Constraint] = ()) -> None:
        self._by_label = {constraint.label: constraint for constraint in constraints}
        self._checker: Checker | None = None
        self._names = NameWatch()
        self._scopes: list[Scope] = []
        self._log: list[_Edit] = []

    def current(self) -> dict[Hashable, Constraint]:
        """The constraints by label, once every transaction that failed has been undone."""
        while self._scopes and self._scopes[-1].is_over():
            if self._scopes[-1].outcome != "kept":
                self._undo_to(self._scopes[-1].log_length)
            self._scopes.pop()
            if not self._scopes:
                self._log.clear()
        return self._by_label

    def checker(self) -> Checker:
        if self._checker is None:
            self._by_label = dict(self._by_label.items())  # A dict never shrinks by itself.
            checker = Checker()
            for constraint in self._by_label.values():
                _put_back(checker, constraint)
            self._names = NameWatch()
            for variable in checker.graph().nodes:
                self._names.doubt(variable, known=())
            self._checker = checker
        return self._checker

    def add(self, constraint: Constraint) -> None:
        """Take a constraint whose label is free. Raises NegativeCycleError or TypeError."""
        checker = self.checker()
        self._check_types(constraint, checker)
        self._check_names(constraint, checker)
        if self._scopes:
            self._log.append(_Edit(constraint, is_add=True))
        self._checker = None
        cycle = checker.insert(constraint.bounds)
        if cycle is None:
            self._by_label[constraint.label] = constraint
        elif self._scopes:
            self._log.pop()
        self._checker = checker
        if cycle is not None:
            self._names.forget((constraint.u, constraint.v), checker.graph().nodes)
            raise conflict_error(cast("list[Bound]", cycle))

    def remove(self, constraint: Constraint) -> None:
        if self._scopes:
            self._log.append(_Edit(constraint, is_add=False))
        self._delete(constraint)

    def force(self, constraint: Constraint, *, present: bool) -> None:
        """Take back an add or a remove that raised, however far it got."""
        if present != (self._by_label.get(constraint.label) is constraint):
            self._checker = None
            if present:
                self._by_label[constraint.label] = constraint
            else:
                del self._by_label[constraint.label]

    def begin(self, scope: Scope) -> None:
        self.current()
        scope.log_length = len(self._log)
        self._scopes.append(scope)

    def end(self, scope: Scope, outcome: Literal["kept", "failed"]) -> None:
        """Close a scope, and with it any that a suspended generator has left open inside it."""
        scope.outcome = outcome
        self.current()
        if scope in self._scopes:
            del self._scopes[self._scopes.index(scope) + 1 :]
            self.current()

    def _check_types(self, constraint: Constraint, checker: Checker) -> None:
        for bound in constraint.bounds:
            if type(bound.weight) not in checker.types:
                types = [type(bound.weight) for bound in constraint.bounds]
                if common_kind(frozenset([*types, *checker.types])) is None:
                    refuse_mix(constraint, self._by_label.values())

    def _check_names(self, constraint: Constraint, checker: Checker) -> None:
        """Warn of a new variable that is blank, or looks like another."""
        u, v, known = constraint.u, constraint.v, checker.graph().nodes
        doubt = None if u in known else self._names.doubt(u, known)
        if v not in known and v not in {u}:
            others = known if u in known else ChainMap({u: 0}, known)
            doubt = self._names.doubt(v, others) or doubt
        if doubt:
            warn(f"The variable {doubt}")

    def _undo_to(self, log_length: int) -> None:
        while len(self._log) > log_length:
            constraint, is_add = self._log[-1]
            is_present = self._by_label.get(constraint.label) is constraint
            if is_add and is_present:
                self._delete(constraint)
            elif not is_add and not is_present:
                self._restore(constraint)
            self._log.pop()

    def _delete(self, constraint: Constraint) -> None:
        checker, self._checker = self._checker, None
        del self._by_label[constraint.label]
        if checker is not None:
            checker.delete(constraint.bounds)
            self._names.forget((constraint.u, constraint.v), checker.graph().nodes)
            self._checker = checker
            if checker.is_wasteful():
                self._checker = None
                self.checker()

    def _restore(self, constraint: Constraint) -> None:
        checker, self._checker = self._checker, None
        self._by_label[constraint.label] = constraint
        if checker is not None:
            _put_back(checker, constraint)
            for variable in (constraint.u, constraint.v):
                self._names.doubt(variable, known=())
            self._checker = checker


def _put_back(checker: Checker, constraint: Constraint) -> None:
    """Insert a constraint that is known to fit."""
    if checker.insert(constraint.bounds) is not None:
        raise CertificateError("a system of constraints")
