"""Running a function as soon as a module has been imported."""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import TYPE_CHECKING

from ..core.failures import suppress

if TYPE_CHECKING:
    from importlib.abc import Loader


class _Watcher:
    """A finder that finds nothing itself, and adds a step to the loader that others find."""

    def __init__(self, name: str, action: Callable[[], None]) -> None:
        self._name = name
        self._action = action
        self._searching = False

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name != self._name or self._searching:
            return None
        self._searching = True
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self._searching = False
        if spec is not None and spec.loader is not None:
            spec.loader = _Loader(spec.loader, self._action)  # type: ignore[assignment]
        return spec

    def cancel(self) -> None:
        with suppress(ValueError):
            sys.meta_path.remove(self)


class _Loader:
    """Another loader, with one more step after it has run a module."""

    def __init__(self, loader: Loader, action: Callable[[], None]) -> None:
        self._loader = loader
        self._action = action

    def __getattr__(self, name: str) -> object:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        if module.__spec__ is not None and isinstance(module.__spec__.loader, _Loader):
            module.__loader__ = module.__spec__.loader = self._loader  # It shows no trace of us.
        self._loader.exec_module(module)
        self._action()


def after_import(name: str, action: Callable[[], None]) -> Callable[[], None]:
    """Call `action` once the module has run, before its importer goes on. Or now, if it has.

    The result cancels that.
    """
    watcher = _Watcher(name, action)
    if sys.modules.get(name) is not None:
        action()
    else:
        sys.meta_path.insert(0, watcher)
    return watcher.cancel
