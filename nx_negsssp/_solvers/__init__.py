"""The one interface behind every front end: `open_solver` gives a `Solver`, which answers.

`interface` says what can be asked. `general` answers all of it, on any graph. `searcher` answers
the commonest queries sooner where it can, and `opening` chooses between them.
"""

from .interface import DijkstraOrder, PathTree, RankedPath, Route, Rows, Solver, Wanted
from .opening import open_solver

__all__ = [
    "DijkstraOrder",
    "PathTree",
    "RankedPath",
    "Route",
    "Rows",
    "Solver",
    "Wanted",
    "open_solver",
]
