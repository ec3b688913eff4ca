"""Passing the switch on to the processes that multiprocessing and joblib start afresh.

Each sends its workers some pickled data to prepare them, before the program's own modules load.
A forked worker inherits the switch.
"""

import functools
import sys
from typing import Any

from .after_import import after_import
from .install import install

_STARTERS = ("multiprocessing.spawn", "joblib.externals.loky.backend.spawn", "loky.backend.spawn")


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
    after_import("multiprocessing.forkserver", _prepare_server)


def _prepare_workers(name: str) -> None:
    module: Any = sys.modules[name]
    theirs = module.get_preparation_data

    @functools.wraps(theirs)
    def with_switch(*args: Any, **kwargs: Any) -> Any:
        return theirs(*args, **kwargs) | {"nx_negsssp": _SwitchOn()}

    module.get_preparation_data = with_switch


def _prepare_server() -> None:
    """The server imports modules before any worker exists, and they may bind SciPy's functions."""
    module: Any = sys.modules["multiprocessing.forkserver"]
    theirs = module.set_forkserver_preload

    @functools.wraps(theirs)
    def after_switch(names: list[str], *args: Any, **kwargs: Any) -> None:
        theirs([f"{__package__}.on", *names], *args, **kwargs)

    module.set_forkserver_preload = after_switch
    after_switch(["__main__"])
