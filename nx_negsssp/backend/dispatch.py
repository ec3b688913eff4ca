"""Between NetworkX's dispatcher and our functions: which calls to take, and how each is wrapped.

NetworkX asks `can_run` before every call, and `should_run` only under backend priority. That is how
a call that we stand in for is told from one that asks for us.
"""

import functools
import inspect
import itertools
import threading
from collections.abc import Callable, Iterator
from types import GeneratorType
from typing import Any, TypeVar

import networkx as nx
from networkx.utils.backends import _registered_algorithms

from .._api import records
from .._api.calls import Call, switch
from .._api.handing_back import hand_back
from .._api.prepared import PreparedGraph, refuse_unprepared
from .._backend_info import GENERIC, NEGATIVE_CAPABLE
from .._graphs import errors
from .._graphs.errors import HandBack

_F = TypeVar("_F", bound=Callable[..., Any])
_KEYWORDS = ("algorithm", "seed", "rtol", "atol")
_NEGATIVE_METHODS = ("bellman-ford", "floyd-warshall", "floyd-warshall-numpy")
_ALWAYS = frozenset(NEGATIVE_CAPABLE)
_END = object()
#: Bellman-Ford looks at all that the source reaches, as we do, so it ends in these when we do.
_CERTAIN = (errors.NegativeCycleError, nx.NetworkXNoPath, nx.NetworkXError)

#: What NetworkX calls, and the functions behind those, with their names in the report.
FUNCTIONS: dict[str, Callable[..., Any]] = {}
_BEHIND: dict[str, tuple[Callable[..., Any], str]] = {}
#: The names of each function's parameters. Any other keyword is meant for another backend.
_PARAMETERS: dict[str, frozenset[str]] = {}
VERSION = tuple(
    int("".join(itertools.takewhile(str.isdigit, x))) for x in nx.__version__.split(".")[:2]
)


class NegativeCycleError(errors.NegativeCycleError, nx.NetworkXUnbounded):  # type: ignore[misc]
    """A negative cycle, as a NetworkX program expects it."""


class _Thread(threading.local):
    standing_in = False  # For the call that is being dispatched.
    handed_back = False  # NetworkX is answering one, and its inner calls are its own too.


_thread = _Thread()


class Unread(tuple[Any, dict[Any, Any]]):
    """A NetworkX graph, "converted", and a cache. Each function reads what it needs of it."""

    __slots__ = ()


def convert_from_nx(G: Any, *args: Any, **kwargs: Any) -> Unread:
    # NetworkX is about to store our result in this part of the graph's cache, and would warn on
    # finding it there. Detached, the part is thrown away with the call.
    return Unread((G, _detach_cache(G) or {}))


def _detach_cache(G: Any) -> Any:
    cache = getattr(G, "__networkx_cache__", None)
    return cache and cache.get("backends", {}).pop("negsssp", None)


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool:
    # If a signal interrupts `convert_from_nx`, NetworkX notes there that we cannot take the graph.
    _detach_cache(args[0] if args else kwargs.get("G"))
    _thread.standing_in = False
    return True


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    if kwargs and not kwargs.keys().isdisjoint(_KEYWORDS):
        return True
    if _thread.handed_back:
        return "it is part of a call that was handed back"
    if reason := _why_leave(name, args, kwargs):
        records.decline(f"networkx.{name}", "left", reason)
        return reason
    _thread.standing_in = True
    return True


def stand_in(
    name: str, dispatcher: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]
) -> Any:
    """What NetworkX's `dispatcher` would do for a graph of its own, with us first in priority."""
    asks = kwargs and not kwargs.keys().isdisjoint(_KEYWORDS)
    if asks or _thread.handed_back or _why_leave(name, args, kwargs):
        return dispatcher(*args, **kwargs)
    return _run(name, True, args[0], args[1:], kwargs)


def _why_leave(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> str | None:
    """Leave NetworkX the searches that may stop long before the end, and others their keywords."""
    if kwargs and not _PARAMETERS[name].issuperset(kwargs):
        return f"the keyword {min(kwargs.keys() - _PARAMETERS[name])!r} is not ours"
    take_all = nx.config.backends.negsssp.take_all_calls
    if (take_all is not False and switch("take_all_calls", take_all)) or name in _ALWAYS:
        return None
    if name in GENERIC:
        given = dict(zip(("weight", "method"), args[GENERIC[name] :], strict=False)) | kwargs
        if given.get("weight") is None:
            return "the call is unweighted"
        if isinstance(method := given.get("method"), str) and method in _NEGATIVE_METHODS:
            return None
    return "the call asks for Dijkstra's algorithm or A*, and take_all_calls is off"


def dispatched(function: _F) -> _F:
    """Offer `function(job, G, ...)` to NetworkX, under its name, with our keywords for the job."""
    name = function.__name__
    _BEHIND[name] = function, f"networkx.{name}"

    @functools.wraps(function)
    def call(G: Any, *args: Any, **kwargs: Any) -> Any:
        standing_in = False
        if type(G) is Unread:
            G, cache = G
            cache.clear()  # Another thread may have picked it up just before it was detached.
            standing_in, _thread.standing_in = _thread.standing_in, False
        elif type(G) is not PreparedGraph:
            refuse_unprepared(name, G)
        return _run(name, standing_in, G, args, kwargs)

    own = list(inspect.signature(function).parameters.values())[1:]
    _PARAMETERS[name] = frozenset(parameter.name for parameter in own)
    ours = [
        inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None) for key in _KEYWORDS
    ]
    call.__signature__ = inspect.Signature(own + ours)  # type: ignore[attr-defined]
    FUNCTIONS[name] = call
    return function


def _run(
    name: str, standing_in: bool, G: Any, args: tuple[Any, ...], kwargs: dict[str, Any]
) -> Any:
    function, label = _BEHIND[name]
    if standing_in:
        job = Call(label, NegativeCycleError, None, None, None, None, True)
        job.certain = _CERTAIN
    else:
        job = Call(label, NegativeCycleError, *[kwargs.pop(key, None) for key in _KEYWORDS])
    try:
        with job:
            result = function(job, G, *args, **kwargs)
    except HandBack as error:
        why = error.with_traceback(None)
    else:
        if type(result) is not GeneratorType:
            return result
        return _within(job, result, label, _theirs(name, G, args, kwargs))
    return hand_back(label, why, _theirs(name, G, args, kwargs))


def _theirs(name: str, G: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Callable[[], Any]:
    """The call as it would go without us: to the next backend in priority, or else to NetworkX.

    It starts at the dispatcher, since `nx.<name>` may be the program's wrapper, which has run.
    """
    return lambda: _alone(_registered_algorithms[name], G, *args, **kwargs)


def _alone(function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
    before, _thread.handed_back = _thread.handed_back, True
    try:
        return function(*args, **kwargs)
    finally:
        _thread.handed_back = before


def _within(
    job: Call, items: Iterator[Any], label: str, theirs: Callable[[], Any]
) -> Iterator[Any]:
    """Our items. If we have to hand back, NetworkX's follow from the one that we had reached."""
    given = 0
    while True:
        try:
            with job:
                item = next(items, _END)
        except HandBack as error:
            why = error.with_traceback(None)
            break
        if item is _END:
            return
        yield item
        given += 1

    def resume() -> tuple[Iterator[Any], Any]:
        rest = itertools.islice(theirs(), given, None)
        return rest, _alone(next, rest, _END)

    rest, item = hand_back(label, why, resume)
    while item is not _END:
        yield item
        item = _alone(next, rest, _END)
