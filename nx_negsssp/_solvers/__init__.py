"""The one way in for every front end: `open_solver` gives a `Solver`, which answers.

`interface` says what can be asked. `general` answers all of it, on any graph, and is the base of
the others. `searcher`, `remembered` and `prepared` answer the commonest queries sooner where they
can. `opening` chooses by the kind of graph, and `networkx` again for each query.
"""

from .interface import DijkstraOrder, FoundPath, PathTree, RankedPath, Rows, Solver, Wanted
from .opening import open_solver
from .scope import Part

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
