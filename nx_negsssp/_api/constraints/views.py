"""The read-only views of a system. They follow its edits, and a loop over one may edit it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from typing import TypeVar

from ..._graphs.display import list_text
from ...core.incremental.row import Row
from .constraint import Constraint, as_constraint
from .store import Store

_T = TypeVar("_T")


def rows_in_order(store: Store) -> list[Row]:
    return store.alone(lambda: store.current().in_order())


class ConstraintsView(Mapping[Hashable, Constraint]):
    """Each label's constraint, in the order in which they were added."""

    __slots__ = ("_store",)

    def __init__(self, store: Store) -> None:
        self._store = store

    def __getitem__(self, label: Hashable) -> Constraint:
        return as_constraint(self._store.alone(self._store.row, label))

    def __iter__(self) -> Iterator[Hashable]:
        return (row.label for row in rows_in_order(self._store))

    def __len__(self) -> int:
        return self._store.count()

    def __repr__(self) -> str:
        return repr(dict(self))


class VariablesView(Set[Hashable]):
    """The variables, in the order in which the constraints name them."""

    __slots__ = ("_store",)

    def __init__(self, store: Store) -> None:
        self._store = store

    @classmethod
    def _from_iterable(cls, items: Iterable[_T]) -> set[_T]:
        """The operators of a set make their results with this."""
        return set(items)

    def __contains__(self, variable: object) -> bool:
        return self._store.alone(self._store.read, lambda checker: variable in checker.graph.nodes)

    def __iter__(self) -> Iterator[Hashable]:
        store = self._store
        return iter(store.alone(store.read, lambda checker: list(checker.graph.nodes_in_order())))

    def __len__(self) -> int:
        return self._store.alone(self._store.read, lambda checker: len(checker.graph.nodes))

    def __repr__(self) -> str:
        return f"{{{list_text(list(self))[1:-1]}}}"
