"""How many threads a call may use."""

import os

#: No loop has work for more.
_MOST = 1024


def thread_count(setting: int | None) -> int:
    """The setting, or else OMP_NUM_THREADS, or else the cores that the process may use."""
    return min(setting or _from_environment() or _usable_cores(), _MOST)


def _from_environment() -> int:
    """OpenMP lists a count for each level of nesting. Like it, we ignore what is no count."""
    try:
        return max(int(os.environ.get("OMP_NUM_THREADS", "0").partition(",")[0]), 0)
    except ValueError:
        return 0


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
