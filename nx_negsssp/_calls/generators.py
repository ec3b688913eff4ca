"""Lazy results that threads cannot crash by sharing.

Free-threaded CPython 3.14 can crash if two threads enter one generator. With the GIL, the second
gets a ValueError. So there we hand out an object that raises that error itself.
"""

import sysconfig
import threading
from collections.abc import Callable, Generator, Iterator
from typing import Any, TypeVar

_T = TypeVar("_T")
_FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))


class _OneAtATime(Generator[_T, Any, Any]):
    """A generator that refuses a thread while another is inside it."""

    def __init__(self, items: Generator[_T, Any, Any]) -> None:
        self._items = items
        self._inside = threading.Lock()

    def send(self, value: Any) -> _T:
        return self._alone(self._items.send, value)

    def throw(self, *error: Any) -> _T:
        return self._alone(self._items.throw, *error)

    def _alone(self, resume: Callable[..., _T], *arguments: Any) -> _T:
        if not self._inside.acquire(blocking=False):
            raise ValueError("generator already executing")
        try:
            return resume(*arguments)
        finally:
            self._inside.release()


def safe_to_share(items: Iterator[_T]) -> Iterator[_T]:
    """The items, in a form that raises if two threads ask for one at once."""
    return _OneAtATime(items) if _FREE_THREADED and isinstance(items, Generator) else items
