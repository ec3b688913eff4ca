"""The context manager that `Constraints.transaction` gives."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from types import MethodType
from typing import TYPE_CHECKING

from .store import Scope, Store


class _WatchedMethod:
    """A method that leaves a weak reference to its bound form in the instance's `_way_out`.

    Ctrl-C can stop `__exit__` before its first line. But the `with` statement holds the only
    reference to the bound method, so when that has died, the store knows that the block is over.
    """

    def __init__(self, function: Callable[..., None]) -> None:
        self._function = function

    def __get__(self, instance: Transaction | None, owner: type) -> Callable[..., None]:
        if instance is None:
            return self._function
        method = MethodType(self._function, instance)
        instance._way_out = weakref.ref(method)
        return method


class Transaction:
    """Undoes what its block did to a store, unless the block ends with no exception."""

    __slots__ = ("_scope", "_store", "_way_out")

    def __init__(self, store: Store) -> None:
        self._store = store
        self._scope: Scope | None = None
        self._way_out: Callable[[], object] | None = None

    def __enter__(self) -> None:
        if self._scope is not None and not self._scope.is_over():
            raise RuntimeError("this transaction is open: call transaction() again to nest one")
        # Python looks up `__exit__` first. A caller that enters by hand holds no such method.
        is_held = self._way_out is not None and self._way_out() is not None
        self._scope = Scope(self._way_out if is_held else None)
        self._store.begin(self._scope)

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if self._scope is not None:
            self._store.end(self._scope, "kept" if kind is None else "failed")

    if not TYPE_CHECKING:
        __exit__ = _WatchedMethod(__exit__)
