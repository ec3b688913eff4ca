"""The backend in a subinterpreter that cannot load NumPy. It leaves NetworkX each call it may."""

import importlib
import sys
from types import SimpleNamespace
from typing import NoReturn

from .._backend_info import KEYWORD_NAMES, get_info
from .._calls import records
from .conversions import keep_out_of_cache

_REASON = "NumPy or our extension does not load in this subinterpreter"


def in_subinterpreter() -> bool:
    if sys.version_info < (3, 14):  # Before that, Python has no public way to start one.
        return False
    interpreters = importlib.import_module("concurrent.interpreters")
    return bool(interpreters.get_current().id != interpreters.get_main().id)


def leaving_every_call(cause: ImportError) -> SimpleNamespace:
    """An interface for NetworkX. A call that asks for us by name gets an ImportError."""

    def refuse(*args: object, **kwargs: object) -> NoReturn:
        raise ImportError(f"nx-negsssp cannot answer: {_REASON}") from cause

    return SimpleNamespace(
        should_run=_should_run,
        convert_from_nx=_convert_from_nx,
        convert_to_nx=refuse,
        **dict.fromkeys(get_info()["functions"], refuse),
    )


def _should_run(name: str, args: tuple[object, ...], kwargs: dict[str, object]) -> bool | str:
    """NetworkX asks this only under backend priority, where a keyword of ours still names us."""
    if not KEYWORD_NAMES.isdisjoint(kwargs):
        return True
    records.decline(f"networkx.{name}", "left", _REASON)
    return _REASON


def _convert_from_nx(G: object, *args: object, **kwargs: object) -> object:
    keep_out_of_cache(G)
    return G
