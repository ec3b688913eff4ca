"""The limits that Linux's control groups put on this process, in either version of them.

A container's limit is on the root of what it sees. Slurm's and systemd's lie further down, on the
process's own group or on one around it, and the least of them holds. Each limit is read once.
"""

import functools
import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from .failures import suppress

#: Where the kernel's own files are looked for.
_ROOT = Path("/")


@functools.cache
def processor_quota() -> int | None:
    """How many processors the process's share of time would fill, rounded up, if it is limited."""
    quotas = []
    for group in _groups("cpu"):
        match _numbers(group, "cpu.max") or _numbers(
            group, "cpu.cfs_quota_us", "cpu.cfs_period_us"
        ):
            case [time, period]:
                quotas.append(-(-time // period))
    return min(quotas, default=None)


@functools.cache
def memory_quota() -> int | None:
    """The bytes beyond which the process is killed or held back, if they are limited."""
    files = ("memory.max", "memory.high", "memory.limit_in_bytes")
    limits = [limit for group in _groups("memory") for limit in _numbers(group, *files)]
    return min(limits, default=None)


def _groups(controller: str) -> Iterator[Path]:
    """The folder of the process's group under this controller, and of each group around it."""
    # Version 2 has one hierarchy for all controllers, and it is listed under an empty name.
    memberships = re.findall(r"^\d+:([^:]*):(.*)$", _text(_ROOT / "proc/self/cgroup"), re.MULTILINE)
    paths = {name: path for names, path in memberships for name in names.split(",")}
    for top, mount_point, kind, options in re.findall(
        r"^\S+ \S+ \S+ (\S+) /(\S*) .* - (cgroup2?) \S+ (\S+)$",
        _text(_ROOT / "proc/self/mountinfo"),
        re.MULTILINE,
    ):
        if kind == "cgroup" and controller not in options.split(","):
            continue
        own = PurePosixPath(paths.get(controller if kind == "cgroup" else "", top))
        # A container may have only a part of the hierarchy mounted, which begins at `top`.
        is_inside = own.is_relative_to(top) and ".." not in own.parts
        below = own.relative_to(top) if is_inside else PurePosixPath()
        for group in (below, *below.parents):
            yield _ROOT / mount_point / group


def _numbers(group: Path, *files: str) -> list[int]:
    """The positive numbers in a group's files. "max" and -1, which mean no limit, are left out."""
    words = " ".join(_text(group / name) for name in files).split()
    return [int(word) for word in words if word.isdecimal() and int(word)]


def _text(path: Path) -> str:
    """A file's text, or nothing if it cannot be read, as on any system but Linux."""
    with suppress(OSError):
        return os.fsdecode(path.read_bytes())
    return ""
