"""The shortcut engine's default memory limit."""

import ctypes
import os

from ..cgroups import memory_quota
from ..failures import reraise_interruption

#: Taken for the machine's memory where the system does not tell.
_ASSUMED = 8 * 2**30


def default_memory_limit() -> int:
    """Half of the machine's memory, or of a container's or a scheduler's limit if that is less."""
    total = _posix_memory() or _windows_memory() or _ASSUMED
    return min(total, memory_quota() or total) // 2


def _posix_memory() -> int | None:
    """Linux and macOS. Windows has no sysconf, and another system may not know the names."""
    try:
        page = os.sysconf("SC_PAGE_SIZE")
        pages = os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, OSError, ValueError) as error:
        reraise_interruption(error)
        return None
    return page * pages if page > 0 and pages > 0 else None


def _windows_memory() -> int | None:
    if (libraries := getattr(ctypes, "windll", None)) is None:
        return None
    # MEMORYSTATUSEX fills eight words. It begins with its own size, and the total is the second.
    status = (ctypes.c_uint64 * 8)(64)
    return int(status[1]) if libraries.kernel32.GlobalMemoryStatusEx(status) else None
