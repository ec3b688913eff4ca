"""How many threads a call may use."""

import contextlib
import os
from collections.abc import Iterator
from contextvars import ContextVar

from .failures import reraise_interruption

#: No loop has work for more.
_most = ContextVar("most", default=1024)


def thread_count(setting: int | None) -> int:
    """The setting, or else OMP_NUM_THREADS, or else the cores that the process may use."""
    return min(setting or _from_environment() or _usable_cores(), _most.get())


@contextlib.contextmanager
def in_a_team(size: int) -> Iterator[None]:
    """A thread that already shares its call's work with others starts none of its own."""
    token = _most.set(1 if size > 1 else _most.get())
    try:
        yield
    finally:
        _most.reset(token)


def _from_environment() -> int:
    """OpenMP lists a count for each level of nesting. Like it, we ignore what is no count."""
    try:
        return max(int(os.environ.get("OMP_NUM_THREADS", "0").partition(",")[0]), 0)
    except ValueError as error:
        reraise_interruption(error)
        return 0


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
