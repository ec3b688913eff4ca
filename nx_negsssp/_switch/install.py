"""One switch for NetworkX, igraph and SciPy.

It imports none of them: each is switched on when the program imports it, since the program may
first set variables that a library reads as it loads.
"""

import functools
import importlib
import sys
from collections.abc import Callable

from .._calls import records
from .._calls.installation import Installation
from ..core.failures import reraise_interruption
from .after_import import after_import
from .direct import replace_functions

_LIBRARIES = {"igraph": "igraph", "scipy": "scipy.sparse.csgraph"}
#: What takes back each step so far. It is empty while the switch is off.
_undo: list[Callable[[], None]] = []


def install() -> Installation:
    """Stand in for NetworkX, igraph and SciPy from now on, in every thread.

    We take the calls that can have negative weights, and hand back any that we cannot answer as
    the library would. No library is imported before your program imports it. A name that was
    imported from ``scipy.sparse.csgraph`` earlier still leads to SciPy.

    Returns
    -------
    context manager
        Leaving it, or calling its ``uninstall()``, undoes this one call.

    See Also
    --------
    uninstall : Switches off, however it was switched on.

    Examples
    --------
    Alone, NetworkX takes the rounding in this graph for a negative cycle.

    >>> import networkx as nx, nx_negsssp as ns
    >>> G = nx.DiGraph()
    >>> G.add_weighted_edges_from([(0, 1, 0.1), (1, 2, 0.4), (2, 1, -0.4)])
    >>> with ns.install():
    ...     nx.bellman_ford_path(G, 0, 2)
    [0, 1, 2]
    """
    if _undo:
        return Installation(None)
    _undo.append(after_import("networkx", _prefer_backend))
    for name, library in _LIBRARIES.items():
        for module in (library, _adapter(name)):
            _undo.append(after_import(module, functools.partial(_route, name)))
    return Installation(_take_back)


def uninstall() -> None:
    """Give all three libraries their calls back, however we came to stand in for them.

    Calls that ask for us, as with ``backend="negsssp"``, go on working.

    Examples
    --------
    >>> import networkx as nx, nx_negsssp as ns
    >>> _ = ns.install()
    >>> ns.uninstall()
    >>> "negsssp" in nx.config.backend_priority.algos
    False
    """
    _take_back()
    if sys.modules.get("networkx") is not None:
        _set_priority(None)
    for name in _LIBRARIES:
        if (adapter := sys.modules.get(_adapter(name))) is not None:
            adapter.uninstall()


def _take_back() -> None:
    while _undo:
        _undo.pop()()


def _adapter(name: str) -> str:
    return f"nx_negsssp.adapters.{name}"


def _set_priority(place: int | None) -> None:
    """Put us at that place in NetworkX's list of backends, or with None take us out of it."""
    priority = sys.modules["networkx"].config.backend_priority
    names = [name for name in priority.algos if name != "negsssp"]
    priority.algos = names if place is None else [*names[:place], "negsssp", *names[place:]]


def _prefer_backend() -> None:
    before = list(sys.modules["networkx"].config.backend_priority.algos)
    _set_priority(0)
    _undo.append(replace_functions(sys.modules["networkx"]))
    old_place = before.index("negsssp") if "negsssp" in before else None
    _undo.append(functools.partial(_set_priority, old_place))


def _route(name: str) -> None:
    try:
        # If the adapter imported the library, it is not ready yet, and has its own turn next.
        if ready := getattr(importlib.import_module(_adapter(name)), "install", None):
            _undo.append(ready().uninstall)
    except Exception as error:  # The program's import must not fail because of ours.
        reraise_interruption(error)
        records.decline(name, "left", f"its adapter did not load: {error!r}")
