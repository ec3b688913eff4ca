"""Between NetworkX's dispatcher and our functions: which calls to take, and how each is wrapped."""

import functools
import inspect
from collections.abc import Callable, Generator, Iterator
from types import GeneratorType
from typing import Any, NamedTuple, TypeVar

import networkx as nx

from .._api.calls import Call, settings
from .._api.prepared import GIVEN, PreparedGraph
from .._backend_info import GENERIC
from .._graphs import errors

_F = TypeVar("_F", bound=Callable[..., Any])
_KEYWORDS = ("algorithm", "seed", "rtol", "atol")
_NEGATIVE_METHODS = ("bellman-ford", "floyd-warshall", "floyd-warshall-numpy")
_END = object()

FUNCTIONS: dict[str, Callable[..., Any]] = {}


class NegativeCycleError(errors.NegativeCycleError, nx.NetworkXUnbounded):  # type: ignore[misc]
    """A negative cycle, as a NetworkX program expects it."""


class Unread(NamedTuple):
    """A NetworkX graph, "converted". Each function reads what it needs when it needs it."""

    graph: Any
    cache: dict[Any, Any]


def convert_from_nx(G: Any, *args: Any, **kwargs: Any) -> Unread:
    # NetworkX is about to store our result in this part of the graph's cache, and would warn on
    # finding it there. Detached, the part is thrown away with the call.
    backends = (getattr(G, "__networkx_cache__", None) or {}).get("backends", {})
    return Unread(G, backends.pop("negsssp", {}))


def convert_to_nx(obj: Any, *, name: str | None = None) -> Any:
    if isinstance(obj, Unread):
        return obj.graph
    if not isinstance(obj, PreparedGraph):
        return obj
    layout, network = obj._snapshot.layout, obj._snapshot.network
    edges = layout.graph.keep_edges(layout.directed | (layout.graph.heads >= layout.graph.tails()))
    ends = layout.ends(edges.edges)
    if obj.is_multigraph() or len(set(ends)) < len(ends):
        G = nx.MultiDiGraph() if layout.directed else nx.MultiGraph()
    else:
        G = nx.DiGraph() if layout.directed else nx.Graph()
    G.add_nodes_from(layout.nodes)
    weights = network.weights.numbers(edges.edges)
    names = {
        name for name in ("weight", obj._weight) if name not in (None, GIVEN) and not callable(name)
    }
    G.add_edges_from(
        (*edge, dict.fromkeys(names, w)) for edge, w in zip(ends, weights, strict=True)
    )
    return G


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Under backend priority, leave NetworkX the searches that may stop long before the end."""
    take_all = settings().take_all_calls
    if not isinstance(take_all, bool):
        raise TypeError(f"take_all_calls must be True or False, not {take_all!r}")
    if take_all or name not in GENERIC or any(keyword in kwargs for keyword in _KEYWORDS):
        return True
    given = dict(zip(("weight", "method"), args[GENERIC[name] :], strict=False)) | kwargs
    if given.get("weight") is None:
        return "the call is unweighted"
    if given.get("method") not in _NEGATIVE_METHODS:
        return "the call asks for Dijkstra's algorithm"
    return True


def dispatched(function: _F) -> _F:
    """Offer `function(job, G, ...)` to NetworkX, under its name, with our keywords for the job."""
    label = f"networkx.{function.__name__}"

    @functools.wraps(function)
    def call(G: Any, *args: Any, **kwargs: Any) -> Any:
        if type(G) is Unread:
            G.cache.clear()  # Another thread may have picked it up just before it was detached.
            G = G.graph
        given = not kwargs.keys().isdisjoint(_KEYWORDS)
        options = [kwargs.pop(key, None) for key in _KEYWORDS] if given else ()
        context = Call(label, NegativeCycleError, *options)
        with context as job:
            result = function(job, G, *args, **kwargs)
        return _within(context, result) if type(result) is GeneratorType else result

    own = list(inspect.signature(function).parameters.values())[1:]
    ours = [
        inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None) for key in _KEYWORDS
    ]
    call.__signature__ = inspect.Signature(own + ours)  # type: ignore[attr-defined]
    FUNCTIONS[function.__name__] = call
    return function


def _within(context: Call, items: Generator[Any, None, None]) -> Iterator[Any]:
    while True:
        with context:
            item = next(items, _END)
        if item is _END:
            return
        yield item
