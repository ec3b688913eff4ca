"""Passing the switch on to the processes that multiprocessing and joblib start afresh.

Each sends its workers some pickled data to prepare them, before the program's own modules load.
A forked worker inherits the switch.
"""

import functools
import sys
from collections.abc import Sequence
from typing import Any

from .after_import import after_import
from .install import install

_STARTERS = ("multiprocessing.spawn", "joblib.externals.loky.backend.spawn", "loky.backend.spawn")
_FORK_SERVER_CODE = "from multiprocessing.forkserver import main;"


class _SwitchOn:
    """Unpickling it does that."""

    def __reduce__(self) -> tuple[Any, ...]:
        return switch_on, ()


@functools.cache
def switch_on() -> None:
    """Here and in every worker."""
    install()
    for name in _STARTERS:
        after_import(name, functools.partial(_prepare_workers, name))
    after_import("multiprocessing.util", _prepare_fork_server)


def _prepare_workers(name: str) -> None:
    module: Any = sys.modules[name]
    theirs = module.get_preparation_data

    @functools.wraps(theirs)
    def with_switch(*args: Any, **kwargs: Any) -> Any:
        return theirs(*args, **kwargs) | {"nx_negsssp": _SwitchOn()}

    module.get_preparation_data = with_switch


def _prepare_fork_server() -> None:
    """Make the switch the first thing that the fork server runs.

    The server imports modules before any worker exists, and they may bind SciPy's functions. A
    place on its list of modules would be too late, since it takes the program's main module first.
    """
    module: Any = sys.modules["multiprocessing.util"]
    theirs = module.spawnv_passfds

    @functools.wraps(theirs)
    def with_switch(path: str | bytes, args: Sequence[str | bytes], passfds: Sequence[int]) -> Any:
        return theirs(path, [_switched_on(argument) for argument in args], passfds)

    module.spawnv_passfds = with_switch


def _switched_on(argument: str | bytes) -> str | bytes:
    """One argument of a new process, with the switch in front if it is the fork server's code."""
    if isinstance(argument, str) and _FORK_SERVER_CODE in argument:
        return f"__import__('{__package__}.on'); {argument}"  # A statement may be lazy.
    return argument
