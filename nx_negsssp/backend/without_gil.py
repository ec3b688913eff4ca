"""What NetworkX loads while the GIL is off: a backend that leaves it every call that it may."""

from types import SimpleNamespace
from typing import NoReturn

from .._backend_info import KEYWORD_NAMES, get_info
from .._calls import records
from .._gil import GIL_IS_OFF, needs_gil_error


def _should_run(name: str, args: tuple[object, ...], kwargs: dict[str, object]) -> bool | str:
    """NetworkX asks this only under backend priority, where a keyword of ours still names us."""
    if not KEYWORD_NAMES.isdisjoint(kwargs):
        return True
    records.decline(f"networkx.{name}", "left", GIL_IS_OFF)
    return GIL_IS_OFF


def _convert_from_nx(G: object, *args: object, **kwargs: object) -> object:
    # NetworkX is about to store the result in this part of the cache, and would warn of it later.
    cache = getattr(G, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("negsssp", None)
    return G


def _refuse(*args: object, **kwargs: object) -> NoReturn:
    raise needs_gil_error()


interface = SimpleNamespace(
    should_run=_should_run,
    convert_from_nx=_convert_from_nx,
    convert_to_nx=_refuse,
    **dict.fromkeys(get_info()["functions"], _refuse),
)
