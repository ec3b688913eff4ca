"""Sharing Python's own loop among threads, where each step spends its time in kernels."""

import contextlib
import threading
from collections.abc import Callable
from typing import TypeVar

from .failures import suppress
from .threads import one_thread

_Item = TypeVar("_Item")


def share(work: Callable[[_Item], object], items: list[_Item], count: int) -> None:
    """Call `work` on each item, on so many threads. They have all ended when it returns.

    The caller works too, so this holds where no thread can start, as while Python shuts down.
    """
    items = items.copy()
    waiting = iter(items)
    errors: list[Exception] = []

    def take_items() -> None:
        with one_thread() if count > 1 else contextlib.nullcontext():
            for item in waiting:
                work(item)

    def assist() -> None:
        try:
            take_items()
        except Exception as error:
            errors.append(error)
            items.clear()

    threads = []
    try:
        with suppress(RuntimeError):
            for _ in range(min(count, len(items)) - 1):
                thread = threading.Thread(target=assist)
                thread.start()
                threads.append(thread)
        take_items()
    finally:
        items.clear()
        for thread in threads:
            thread.join()
    if errors:
        raise errors[0]
