"""The one interface behind every front end: `open_solver` gives a `Solver`, which answers.

`interface` says what can be asked. `general` answers all of it, on any graph, and is the base of
the others. `searcher` and `remembered` answer the commonest queries sooner where they can.
`opening` chooses by the kind of graph, and `networkx` and `prepared` again for each query.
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
