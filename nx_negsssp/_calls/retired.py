"""Where pickle finds our wrapper of a library's function, once the library has its own back.

Pickle saves a function by name, and checks that the name leads to it. A program may still hold
the wrapper, from `from networkx import johnson`.
"""

import pkgutil
import weakref
from collections.abc import Callable
from typing import Any

_wrappers: weakref.WeakValueDictionary[str, Callable[..., Any]] = weakref.WeakValueDictionary()


def retire(wrapper: Callable[..., Any]) -> None:
    """Rename it into this module. The new name holds the old, less the dots that pickle splits."""
    name = f"{wrapper.__module__}:{wrapper.__qualname__}@{id(wrapper)}".replace(".", "/")
    _wrappers[name] = wrapper
    wrapper.__module__ = __name__
    wrapper.__qualname__ = name


def __getattr__(name: str) -> Any:
    """The wrapper of that name. In another process, the library's function."""
    if "@" not in name:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _wrappers.get(name) or pkgutil.resolve_name(name.partition("@")[0].replace("/", "."))
