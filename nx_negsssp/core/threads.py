"""How many threads a call may use."""

import contextlib
import os
from collections.abc import Iterator
from contextvars import ContextVar

from .cgroups import processor_quota

#: No loop has work for more.
_most = ContextVar("most", default=1024)


def thread_count(setting: int | None) -> int:
    """The setting, or else OMP_NUM_THREADS, or else the cores that the process may use."""
    return min(setting or _from_environment() or _usable_cores(), _most.get())


@contextlib.contextmanager
def at_most(count: int) -> Iterator[None]:
    """Let this thread's loops use no more than so many threads, itself included."""
    token = _most.set(min(count, _most.get()))
    try:
        yield
    finally:
        _most.reset(token)


def one_thread() -> contextlib.AbstractContextManager[None]:
    """A context for a thread that already shares its call's work, and so starts no others."""
    return at_most(1)


def _from_environment() -> int:
    """OpenMP lists a count for each level of nesting. Like it, we ignore what is no count."""
    count = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    return int(count) if count.isdecimal() else 0


def _usable_cores() -> int:
    """The cores that the process may run on, or as many as its container's quota would fill."""
    if hasattr(os, "process_cpu_count"):  # From Python 3.13. It obeys -X cpu_count.
        cores = os.process_cpu_count() or 1
    elif hasattr(os, "sched_getaffinity"):
        cores = len(os.sched_getaffinity(0))
    else:
        cores = os.cpu_count() or 1
    return min(cores, processor_quota() or cores)
