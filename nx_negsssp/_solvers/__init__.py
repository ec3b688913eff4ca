"""The one way in for every front end: `open_solver` gives a `Solver`, which answers.

`interface` says what can be asked. `general` answers all of it, on any graph, and is the base of
the others. `searcher`, `remembered` and `prepared` answer the commonest queries sooner where they
can. `opening` chooses by the kind of graph, and `networkx` again for each query.
"""

import importlib
from typing import TYPE_CHECKING

__all__ = [
    "DijkstraOrder",
    "FoundPath",
    "Part",
    "PathTree",
    "RankedPath",
    "Rows",
    "Solver",
    "Wanted",
    "open_solver",
]

if TYPE_CHECKING:
    from .interface import DijkstraOrder, FoundPath, PathTree, RankedPath, Rows, Solver, Wanted
    from .opening import open_solver
    from .scope import Part
else:
    # The names load on first use. If this file imported them, a thread that imports the package
    # and one that imports a module in it could each wait for the other.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = {"open_solver": ".opening", "Part": ".scope"}.get(name, ".interface")
        return getattr(importlib.import_module(home, __name__), name)
