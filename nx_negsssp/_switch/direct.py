"""A way past NetworkX's dispatcher, for the calls that it would send to us anyway.

Under backend priority it binds the arguments and "converts" the graph, which takes as long as its
own Bellman-Ford on ten nodes. So `install()` also replaces the functions in the `networkx`
namespace. Any other name for one still leads to the dispatcher, with the same result.
"""

import functools
from collections.abc import Callable
from typing import Any

from .._api.retired import retire
from .._backend_info import GENERIC, NEGATIVE_CAPABLE


def replace_functions(nx: Any) -> Callable[[], None]:
    """Returns what puts them back."""
    dispatchers = nx.utils.backends._registered_algorithms
    replaced = {
        name: _direct(nx, name, getattr(nx, name))
        for name in (*NEGATIVE_CAPABLE, *GENERIC)
        # Whatever stands around a dispatcher must run: NetworkX's own check, a wrapper or a mock.
        if name in dispatchers and getattr(nx, name, None) is dispatchers[name]
    }
    vars(nx).update(replaced)

    def put_back() -> None:
        for name, function in replaced.items():
            if getattr(nx, name) is function:
                setattr(nx, name, function.__wrapped__)
                retire(function)

    return put_back


@functools.cache
def _stand_in() -> Callable[..., Any]:
    """The backend loads NumPy, so it waits for the first call."""
    from ..backend.dispatch import stand_in

    return stand_in


def _direct(nx: Any, name: str, theirs: Callable[..., Any]) -> Any:
    classes, config = (nx.DiGraph, nx.MultiDiGraph, nx.Graph, nx.MultiGraph), nx.config

    @functools.wraps(theirs)
    def direct(*args: Any, **kwargs: Any) -> Any:
        if args and type(args[0]) in classes and "backend" not in kwargs:
            priority = config.backend_priority
            if getattr(priority, name, priority.algos)[:1] == ["negsssp"]:
                return _stand_in()(name, theirs, args, kwargs)
        return theirs(*args, **kwargs)

    direct.__module__ = "networkx"  # Where pickle will look for it.
    return direct
