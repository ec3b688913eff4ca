"""What each `install()` returns."""

from __future__ import annotations

from collections.abc import Callable


class Installation:
    """Leaving it as a context manager undoes that one call of `install()`."""

    def __init__(self, undo: Callable[[], None] | None) -> None:
        self._undo = undo  # None if all was in place already.

    def uninstall(self) -> None:
        undo = self._undo
        self._undo = None
        if undo is not None:
            undo()

    def __enter__(self) -> Installation:
        return self

    def __exit__(self, *error: object) -> None:
        self.uninstall()
