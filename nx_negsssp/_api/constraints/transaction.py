"""The context manager that `Constraints.transaction` gives."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from ... import _kernels
from .scope import Scope
from .store import Store


class Transaction:
    """Undoes what its block did to a store, unless it is to be kept and ends with no exception.

    Ctrl-C can stop `__exit__` before its first line. But the `with` statement holds the only
    reference to the bound method, so when that has died, the store knows that the block is over.
    """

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
        way_out = self._way_out
        if way_out is not None and way_out() is None:
            way_out = None
        store = self._store
        self._scope = store.alone(store.begin, way_out, sys._getframe(1))

    def _leave(self, kind: object, error: object, traceback: object) -> None:
        scope, store = self._scope, self._store
        if scope is None:
            return
        if scope.outcome != "open":
            if scope.outcome == "overtaken" and kind is not GeneratorExit:
                raise RuntimeError(
                    "two transactions overlap without nesting: one that began before this one has "
                    "ended, which undid what both had done. Later edits were in no transaction"
                )
            return
        overlaps = False
        if kind is GeneratorExit and scope.is_over():
            store.collect()
        else:
            overlaps = len(store.scopes) > scope.depth + 1 and store.overtake(scope)
            scope.outcome = "kept" if kind is None and self._keep and not overlaps else "undone"
        try:  # noqa: SIM105, since `suppress` would cost a third of an empty transaction.
            store.alone(store.current)
        except _kernels.CallsOverlap:
            pass  # The block has ended in the midst of another call. The next does the undoing.
        if overlaps and kind is None:
            raise RuntimeError(
                "two transactions overlap without nesting: one that began inside this one is still "
                "open, so both are undone. Hold a lock around each whole block, or if a generator "
                "holds the other, close that first"
            )

    if TYPE_CHECKING:
        __exit__ = _leave
    else:
        __exit__ = _kernels.WatchedExit()
