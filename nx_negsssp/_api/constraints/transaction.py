"""The context manager that `Constraints.transaction` gives."""

from __future__ import annotations

import functools
import sys
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING

from .scope import Scope
from .store import Store


class _WatchedMethod:
    """A method that leaves a weak reference to its bound form in the instance's `_way_out`.

    Ctrl-C can stop `__exit__` before its first line. But the `with` statement holds the only
    reference to the bound form, so when that has died, the store knows that the block is over. It
    is a `partial`, since Python lets go of a true bound method as the call begins.
    """

    def __init__(self, function: Callable[..., None]) -> None:
        self._function = function

    def __get__(self, instance: Transaction | None, owner: type) -> Callable[..., None]:
        if instance is None:
            return self._function
        method = functools.partial(self._function, instance)
        # The collector clears a reference that has a callback before it closes any generator.
        instance._way_out = weakref.ref(method, id)
        return method


class Transaction:
    """Undoes what its block did to a store, unless it is to be kept and ends with no exception."""

    __slots__ = ("_keep", "_scope", "_store", "_way_out")

    def __init__(self, store: Store, keep: bool) -> None:
        self._store = store
        self._keep = keep
        self._scope: Scope | None = None
        self._way_out: Callable[[], object] | None = None

    def __enter__(self) -> None:
        if self._scope is not None and not self._scope.is_over():
            raise RuntimeError("this transaction is open: call transaction() again to nest one")
        # Python looks up `__exit__` first. A caller that enters by hand holds no such method.
        is_held = self._way_out is not None and self._way_out() is not None
        scope = Scope(self._way_out if is_held else None, sys._getframe(1))
        self._store.alone(self._store.begin, scope)
        self._scope = scope

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        scope = self._scope
        if scope is None:
            return
        if scope.outcome == "overtaken":
            if kind is not GeneratorExit:
                raise RuntimeError(
                    "two transactions overlap without nesting: one that began before this one has "
                    "ended, which undid what both had done. Later edits were in no transaction"
                )
        elif kind is GeneratorExit and scope.outcome == "open" and scope.is_over():
            self._store.end(scope, "collected")
        elif self._store.overtake(scope) and kind is None:
            self._store.end(scope, "undone")
            raise RuntimeError(
                "two transactions overlap without nesting: one that began inside this one is still "
                "open, so both are undone. If a generator holds it, close the generator first"
            )
        else:
            self._store.end(scope, "kept" if kind is None and self._keep else "undone")

    if not TYPE_CHECKING:
        __exit__ = _WatchedMethod(__exit__)
