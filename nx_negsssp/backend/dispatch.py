"""Between NetworkX's dispatcher and our functions: which calls to take, and how each is wrapped.

NetworkX asks `can_run` before every call, and `should_run` only under backend priority. That is how
a call that we stand in for is told from one that asks for us.
"""

from __future__ import annotations

import functools
import inspect
import itertools
import threading
from collections.abc import Callable, Iterator
from types import GeneratorType
from typing import Any, NamedTuple, TypeAlias, TypeVar

import networkx as nx
from networkx.utils.backends import _registered_algorithms

from .._api.prepared import PreparedGraph
from .._api.recognise import refuse_unprepared
from .._backend_info import GENERIC, KEYWORD_NAMES, NEGATIVE_CAPABLE
from .._calls import records
from .._calls.calls import Call, switch
from .._calls.generators import safe_to_share
from .._calls.handing_back import hand_back
from .._graphs import errors
from .._graphs.errors import HandBack
from .._graphs.types import NetworkXGraph
from .conversions import keep_out_of_cache

#: A call's positional arguments, the graph first, and its keywords. They may be anything.
Args: TypeAlias = tuple[Any, ...]
Kwargs: TypeAlias = dict[str, Any]
_Function: TypeAlias = Callable[..., Any]
_F = TypeVar("_F", bound=_Function)

_NEGATIVE_METHODS = ("bellman-ford", "floyd-warshall", "floyd-warshall-numpy")
_END = object()
#: Bellman-Ford looks at all that the source reaches, as we do, so it ends in these when we do.
_CERTAIN = (errors.NegativeCycleError, nx.NetworkXNoPath, nx.NetworkXError)
#: NetworkX's major and minor version.
VERSION = tuple(
    int("".join(itertools.takewhile(str.isdigit, x))) for x in nx.__version__.split(".")[:2]
)


class _Served(NamedTuple):
    """One of NetworkX's functions, as we serve it."""

    function: _Function
    #: Its name in the report.
    label: str
    #: Any keyword but these and our own is meant for another backend.
    parameters: frozenset[str]
    #: Whether every call of it asks for a method that can take negative weights.
    always_taken: bool


#: What NetworkX calls, by name.
FUNCTIONS: dict[str, _Function] = {}
_SERVED: dict[str, _Served] = {}


class NegativeCycleError(errors.NegativeCycleError, nx.NetworkXUnbounded):  # type: ignore[misc]
    """A negative cycle, as a NetworkX program expects it."""


class _Thread(threading.local):
    standing_in = False  # For the call that is being dispatched.
    handed_back = False  # NetworkX is answering one, and its inner calls are its own too.


_thread = _Thread()


class Unread(NamedTuple):
    """What NetworkX takes for a converted graph. Each function reads only what it needs."""

    graph: NetworkXGraph


def convert_from_nx(G: NetworkXGraph, *args: object, **kwargs: object) -> Unread:
    keep_out_of_cache(G)  # An edit since `can_run` may have cleared the cache.
    return Unread(G)


def can_run(name: str, args: Args, kwargs: Kwargs) -> bool:
    keep_out_of_cache(args[0] if args else kwargs.get("G"))
    _thread.standing_in = False
    return True


def should_run(name: str, args: Args, kwargs: Kwargs) -> bool | str:
    """True, or why we leave the call to the next in priority."""
    if kwargs and not KEYWORD_NAMES.isdisjoint(kwargs):
        return True
    if _thread.handed_back:
        return "it is part of a call that was handed back"
    if reason := _why_leave(name, args, kwargs):
        records.decline(_SERVED[name].label, "left", reason)
        return reason
    _thread.standing_in = True
    return True


def stand_in(name: str, args: Args, kwargs: Kwargs, *, only_backend: bool) -> object:
    """What the dispatcher would do for one of NetworkX's own graphs, with us first in priority."""
    asked = bool(kwargs) and not KEYWORD_NAMES.isdisjoint(kwargs)
    if asked or _thread.handed_back:
        return _registered_algorithms[name](*args, **kwargs)
    reason = _why_leave(name, args, kwargs)
    if reason is None:
        return answer(name, args, kwargs, standing_in=True)
    if not only_backend:
        return _registered_algorithms[name](*args, **kwargs)
    records.decline(_SERVED[name].label, "left", reason)
    return _registered_algorithms[name].orig_func(*args, **kwargs)


def _why_leave(name: str, args: Args, kwargs: Kwargs) -> str | None:
    """Leave NetworkX the searches that may stop long before the end, and others their keywords."""
    served = _SERVED[name]
    if kwargs and not served.parameters.issuperset(kwargs):
        return f"the keyword {min(kwargs.keys() - served.parameters)!r} is not ours"
    take_all = nx.config.backends.negsssp.take_all_calls
    if (take_all is not False and switch("take_all_calls", take_all)) or served.always_taken:
        return None
    if name in GENERIC:
        given = dict(zip(("weight", "method"), args[GENERIC[name] :], strict=False)) | kwargs
        if given.get("weight") is None:
            return "the call is unweighted"
        if isinstance(method := given.get("method"), str) and method in _NEGATIVE_METHODS:
            return None
    return "the call asks for Dijkstra's algorithm or A*, and take_all_calls is off"


def dispatched(function: _F) -> _F:
    """Offer `function(call, G, ...)` to NetworkX under its name, with our keywords for the call."""
    name = function.__name__

    @functools.wraps(function)
    def for_networkx(G: object, *args: object, **kwargs: object) -> object:
        standing_in = False
        if type(G) is Unread:
            G = G.graph
            standing_in = _thread.standing_in
            _thread.standing_in = False
        elif type(G) is not PreparedGraph:
            refuse_unprepared(name, G)
        return answer(name, (G, *args), kwargs, standing_in=standing_in)

    own = list(inspect.signature(function).parameters.values())[1:]
    ours = [
        inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None)
        for key in ("algorithm", "seed", "rtol", "atol")
    ]
    for_networkx.__signature__ = inspect.Signature(own + ours)  # type: ignore[attr-defined]
    FUNCTIONS[name] = for_networkx
    _SERVED[name] = _Served(
        function,
        label=f"networkx.{name}",
        parameters=frozenset(parameter.name for parameter in own),
        always_taken=name in NEGATIVE_CAPABLE,
    )
    return function


def answer(name: str, args: Args, kwargs: Kwargs, *, standing_in: bool) -> object:
    """Our answer to a call that we take, or NetworkX's if we stand in and have to hand it back."""
    served = _SERVED[name]
    if not kwargs or KEYWORD_NAMES.isdisjoint(kwargs):
        call = Call(served.label, NegativeCycleError)
    else:
        options = {key: kwargs.pop(key) for key in KEYWORD_NAMES.intersection(kwargs)}
        call = Call(served.label, NegativeCycleError, **options)
    if standing_in:
        call.standing_in = True
        call.certain = _CERTAIN
    try:
        with call:
            result = served.function(call, *args, **kwargs)
    except HandBack as error:
        why = error.with_traceback(None)
    else:
        if type(result) is not GeneratorType:
            return result
        items = _within(call, result, served.label, _theirs(name, args, kwargs))
        # A program that we stand in for may test for a true generator, as NetworkX gives.
        return items if standing_in else safe_to_share(items)
    return hand_back(served.label, why, _theirs(name, args, kwargs))


def _theirs(name: str, args: Args, kwargs: Kwargs) -> _Function:
    """The call as it would go without us: to the next backend in priority, or else to NetworkX.

    It starts at the dispatcher, since `nx.<name>` may be the program's wrapper, which has run.
    """
    return functools.partial(_without_us, _registered_algorithms[name], *args, **kwargs)


def _without_us(function: _Function, /, *args: object, **kwargs: object) -> object:
    before = _thread.handed_back
    _thread.handed_back = True
    try:
        return function(*args, **kwargs)
    finally:
        _thread.handed_back = before


def _within(call: Call, items: Iterator[object], label: str, theirs: _Function) -> Iterator[object]:
    """Our items. If we have to hand back, NetworkX's follow from the one that we had reached."""
    given = 0
    while True:
        try:
            with call:
                item = next(items, _END)
        except HandBack as error:
            why = error.with_traceback(None)
            break
        if item is _END:
            return
        yield item
        given += 1

    def resume() -> tuple[Iterator[object], object]:
        rest = itertools.islice(theirs(), given, None)
        return rest, _without_us(next, rest, _END)

    rest, item = hand_back(label, why, resume)
    while item is not _END:
        yield item
        item = _without_us(next, rest, _END)
