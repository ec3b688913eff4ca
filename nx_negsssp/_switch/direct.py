"""A way past NetworkX's dispatcher, for the calls that it would send to us or ask us about.

It binds the arguments and "converts" the graph, which takes longer than NetworkX's own search on
ten nodes. So `install()` also replaces the functions in the `networkx` namespace. Any other name
for one still leads to the dispatcher, with the same result.
"""

import functools
import importlib
from collections.abc import Callable
from types import ModuleType
from typing import Any

from .._backend_info import DIJKSTRA, GENERIC, NEGATIVE_CAPABLE
from .._calls.retired import retire


def replace_functions(nx: ModuleType) -> Callable[[], None]:
    """Put our wrappers in NetworkX's namespace, and return what puts its own functions back."""
    dispatchers = nx.utils.backends._registered_algorithms
    replaced = {
        name: _direct(nx, name, getattr(nx, name))
        for name in (*NEGATIVE_CAPABLE, *GENERIC, *DIJKSTRA)
        # Whatever stands around a dispatcher must run: NetworkX's own check, a wrapper or a mock.
        if name in dispatchers and getattr(nx, name, None) is dispatchers[name]
    }
    vars(nx).update(replaced)

    def put_back() -> None:
        for name, function in replaced.items():
            if getattr(nx, name) is function:
                setattr(nx, name, dispatchers[name])
                retire(function)

    return put_back


@functools.cache
def _dispatch() -> ModuleType | None:
    """The backend's side of dispatching, unless it could not load and leaves every call.

    It loads NumPy, so it waits for the first call.
    """
    if not hasattr(importlib.import_module("..backend", __package__).interface, "can_run"):
        return None
    return importlib.import_module("..backend.dispatch", __package__)


def _direct(nx: ModuleType, name: str, dispatcher: Callable[..., Any]) -> Callable[..., Any]:
    classes = (nx.DiGraph, nx.MultiDiGraph, nx.Graph, nx.MultiGraph)
    config = nx.config

    @functools.wraps(dispatcher)
    def direct(*args: object, **kwargs: object) -> object:
        if not args or type(args[0]) not in classes:
            return dispatcher(*args, **kwargs)
        if "backend" not in kwargs:
            priorities = config.backend_priority
            priority = getattr(priorities, name, priorities.algos)
            if priority and priority[0] == "negsssp" and (ours := _dispatch()):
                return ours.stand_in(name, args, kwargs, only_backend=len(priority) == 1)
        elif kwargs["backend"] == "negsssp" and (ours := _dispatch()):
            del kwargs["backend"]
            return ours.answer(name, args, kwargs, standing_in=False)
        return dispatcher(*args, **kwargs)

    direct.__module__ = "networkx"  # Where pickle will look for it.
    return direct
