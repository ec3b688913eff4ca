"""csgraph's arrays of distances and predecessors, made from a solver's rows."""

import math
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_negsssp._calls.calls import Call
from nx_negsssp._solvers import open_solver
from nx_negsssp.core.arrays import NONE, Floats, Indices, Mask

from ._scipy_arguments import CsgraphInput, source_array

#: SciPy's mark for "no predecessor".
NO_PREDECESSOR = -9999
#: Distances, alone or followed by predecessors and perhaps each node's nearest source.
Result: TypeAlias = Floats | tuple[NDArray[Any], ...]


class Found(NamedTuple):
    """The arrays of a result. Those that were not asked for are None."""

    distances: Floats
    predecessors: Indices | None = None
    nearest_sources: Indices | None = None

    def result(self) -> Result:
        if self.predecessors is None:
            return self.distances
        return tuple(array for array in self if array is not None)


def all_rows(
    call: Call, graph: CsgraphInput, indices: ArrayLike | None, *, predecessors: bool
) -> Found:
    sources = source_array(indices, graph.size)
    solver = open_solver(graph, None, call, sources=sources.ravel().tolist())
    distances, parents = solver.rows(parents=bool(predecessors))
    shape = (*sources.shape, graph.size)
    if parents is None:
        return Found(distances.reshape(shape))
    parents[parents == NONE] = NO_PREDECESSOR
    return Found(distances.reshape(shape), parents.reshape(shape))


def nearest_row(
    call: Call, graph: CsgraphInput, indices: ArrayLike | None, *, predecessors: bool
) -> Found:
    """One row, from the nearest source."""
    sources = source_array(indices, graph.size).ravel().tolist()
    row = open_solver(graph, None, call, sources=sources).nearest_row()
    distances = row.distances[0]
    if not predecessors or row.parents is None:
        return Found(distances)
    parents = row.parents[0]
    roots = np.where(parents == NONE, np.arange(graph.size, dtype=np.int32), parents)
    while (roots != roots[roots]).any():
        roots = roots[roots]
    roots[distances == math.inf] = NO_PREDECESSOR
    parents[parents == NONE] = NO_PREDECESSOR
    return Found(distances, parents, roots)


def drop_beyond(found: Found, beyond: Mask) -> None:
    """Take nodes out of a result. Those on the way to a node that stays keep their predecessors."""
    found.distances[beyond] = math.inf
    if found.nearest_sources is not None:
        found.nearest_sources[beyond] = NO_PREDECESSOR
    if found.predecessors is None:
        return
    size = found.predecessors.shape[-1]
    parents = found.predecessors.reshape(-1)
    needed = ~beyond.reshape(-1)
    places = np.flatnonzero(needed)
    while len(places := places[parents[places] != NO_PREDECESSOR]):
        places = places - places % size + parents[places]
        places = np.unique(places[~needed[places]])
        needed[places] = True
    parents[~needed] = NO_PREDECESSOR
