"""The shortest-path functions of scipy.sparse.csgraph, with its arguments and results.

>>> from nx_negsssp.adapters.scipy import bellman_ford
>>> bellman_ford([[0, 2, 5], [0, 0, 0], [0, -4, 0]], indices=0)
array([0., 1., 5.])
"""

import functools
import itertools
import math
import operator
from typing import TYPE_CHECKING, Unpack

import numpy as np
from numpy.typing import ArrayLike

from nx_negsssp._calls.calls import Call, Options
from nx_negsssp._calls.extras import import_extra
from nx_negsssp._calls.installation import Installation
from nx_negsssp._graphs import errors
from nx_negsssp._graphs.readers.matrix import Matrix
from nx_negsssp._solvers import open_solver
from nx_negsssp.core.arrays import Number
from nx_negsssp.core.failures import refusal
from nx_negsssp.core.job import whole_number
from nx_negsssp.core.queries.cutoff import just_misses, without_slack
from nx_negsssp.core.tree import overflow_error

from ._routing import Router
from ._scipy_arguments import (
    CsgraphInput,
    check_overwrite,
    why_leave,
)
from ._scipy_results import NO_PREDECESSOR, Found, Result, all_rows, drop_beyond, nearest_row

if TYPE_CHECKING:
    from scipy import sparse
    from scipy.sparse import csgraph as _csgraph
else:
    _csgraph = import_extra("scipy.sparse.csgraph", "scipy")
    sparse = import_extra("scipy.sparse", "scipy")

__all__ = [
    "bellman_ford",
    "dijkstra",
    "floyd_warshall",
    "install",
    "johnson",
    "shortest_path",
    "uninstall",
    "yen",
]


class NegativeCycleError(errors.NegativeCycleError, _csgraph.NegativeCycleError):  # type: ignore[misc]
    """A negative cycle, as a SciPy program expects it."""


def bellman_ford(
    csgraph: Matrix,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
    *,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Result:
    """Distances from some nodes or from all, as ``scipy.sparse.csgraph.bellman_ford`` gives them.

    Parameters
    ----------
    csgraph : sparse array or array_like of shape (N, N)
        The weights. In a dense array, 0, ``inf`` and NaN mean no edge.
    directed : bool
        With False, a path may also go against an edge, so any negative edge is a cycle.
    indices : int or array_like, optional
        The sources. By default, every node.
    return_predecessors : bool
        Whether to return the predecessors too.
    unweighted : bool
        With True, every edge weighs 1.
    algorithm : {"auto", "shortcut", "paper", "scan"}, optional
        The engine. It defaults to the backend's setting.
    **options
        ``seed``, ``rtol`` and ``atol``, as for `nx_negsssp.shortest_paths`. They default to the
        backend's settings.

    Returns
    -------
    distances : ndarray of float64
        A row of N for each source, with ``inf`` where a node is not reached.
    predecessors : ndarray of int32
        Only with `return_predecessors`: the node before each on its path, or -9999 for none.

    Raises
    ------
    scipy.sparse.csgraph.NegativeCycleError
        If a source reaches a negative cycle. It has the ``cycle``, ``edges`` and ``weight`` of a
        `nx_negsssp.NegativeCycleError`.

    Examples
    --------
    >>> from nx_negsssp.adapters.scipy import bellman_ford
    >>> bellman_ford([[0, 2, 5], [0, 0, 0], [0, -4, 0]], indices=0)
    array([0., 1., 5.])
    """
    with Call("scipy.bellman_ford", NegativeCycleError, algorithm, **options) as call:
        graph = CsgraphInput(call, csgraph, directed=directed, unweighted=unweighted)
        return all_rows(call, graph, indices, predecessors=return_predecessors).result()


def johnson(
    csgraph: Matrix,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
    *,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Result:
    """Distances from some nodes or from all, as ``scipy.sparse.csgraph.johnson`` gives them.

    Parameters
    ----------
    csgraph, directed, indices, return_predecessors, unweighted, algorithm, **options
        As for `bellman_ford`.

    Returns
    -------
    distances, predecessors : ndarray
        As for `bellman_ford`.

    Raises
    ------
    scipy.sparse.csgraph.NegativeCycleError
        If a source reaches a negative cycle. One elsewhere is no error.

    Examples
    --------
    >>> from nx_negsssp.adapters.scipy import johnson
    >>> johnson([[0, 2, 5], [0, 0, 0], [0, -4, 0]], indices=[0, 2])
    array([[ 0.,  1.,  5.],
           [inf, -4.,  0.]])
    """
    with Call("scipy.johnson", NegativeCycleError, algorithm, **options) as call:
        graph = CsgraphInput(call, csgraph, directed=directed, unweighted=unweighted)
        return all_rows(call, graph, indices, predecessors=return_predecessors).result()


def shortest_path(
    csgraph: Matrix,
    method: str = "auto",
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
    overwrite: bool = False,
    indices: ArrayLike | None = None,
    *,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Result:
    """As ``scipy.sparse.csgraph.shortest_path``, but right for negative weights by any method.

    Parameters
    ----------
    method : {"auto", "FW", "D", "BF", "J"}
        All give the same answer. As in SciPy, "FW" takes no `indices`.
    overwrite : bool
        A permission to write over `csgraph`, which is never used.
    csgraph, directed, indices, return_predecessors, unweighted, algorithm, **options
        As for `bellman_ford`.

    Returns
    -------
    distances, predecessors : ndarray
        As for `bellman_ford`.

    Raises
    ------
    scipy.sparse.csgraph.NegativeCycleError
        If a source reaches a negative cycle.

    Examples
    --------
    >>> from nx_negsssp.adapters.scipy import shortest_path
    >>> shortest_path([[0, 2, 5], [0, 0, 0], [0, -4, 0]], method="D", indices=0)
    array([0., 1., 5.])
    """
    with Call("scipy.shortest_path", NegativeCycleError, algorithm, **options) as call:
        if method not in ("auto", "FW", "D", "BF", "J"):
            raise refusal(ValueError(f"unrecognized method {method!r}"))
        if method == "FW" and indices is not None:
            raise refusal(ValueError("Cannot specify indices with method == 'FW'."))
        as_table = indices is None and method in ("auto", "FW")
        check_overwrite(call, csgraph, overwrite=as_table and overwrite)
        graph = CsgraphInput(
            call, csgraph, directed=directed, unweighted=unweighted, as_table=as_table
        )
        return all_rows(call, graph, indices, predecessors=return_predecessors).result()


def floyd_warshall(
    csgraph: Matrix,
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
    overwrite: bool = False,
    *,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Result:
    """Distances between all pairs, as ``scipy.sparse.csgraph.floyd_warshall`` gives them.

    Parameters
    ----------
    overwrite : bool
        A permission to write over `csgraph`, which is never used.
    csgraph, directed, return_predecessors, unweighted, algorithm, **options
        As for `bellman_ford`.

    Returns
    -------
    distances, predecessors : ndarray
        As for `bellman_ford`.

    Raises
    ------
    scipy.sparse.csgraph.NegativeCycleError
        If there is a negative cycle. A negative entry on the diagonal is one.

    Examples
    --------
    >>> from nx_negsssp.adapters.scipy import floyd_warshall
    >>> floyd_warshall([[0, 2, 5], [0, 0, 0], [0, -4, 0]])
    array([[ 0.,  1.,  5.],
           [inf,  0., inf],
           [inf, -4.,  0.]])
    """
    with Call("scipy.floyd_warshall", NegativeCycleError, algorithm, **options) as call:
        check_overwrite(call, csgraph, overwrite=overwrite)
        graph = CsgraphInput(call, csgraph, directed=directed, unweighted=unweighted, as_table=True)
        return all_rows(call, graph, None, predecessors=return_predecessors).result()


def dijkstra(
    csgraph: Matrix,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
    limit: float = math.inf,
    min_only: bool = False,
    *,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Result:
    """As ``scipy.sparse.csgraph.dijkstra``, but right for negative weights.

    Parameters
    ----------
    limit : float
        A node whose final distance is greater gets ``inf``. It keeps its predecessor if a path to
        a node within the limit passes through it.
    min_only : bool
        With True there is one row, which holds the distances from the nearest source.
    csgraph, directed, indices, return_predecessors, unweighted, algorithm, **options
        As for `bellman_ford`.

    Returns
    -------
    distances, predecessors : ndarray
        As for `bellman_ford`.
    sources : ndarray of int32
        Only with both `min_only` and `return_predecessors`: each node's nearest source.

    Raises
    ------
    scipy.sparse.csgraph.NegativeCycleError
        If a source reaches a negative cycle.

    Examples
    --------
    >>> from nx_negsssp.adapters.scipy import dijkstra
    >>> dijkstra([[0, 2, 5], [0, 0, 0], [0, -4, 0]], indices=0, limit=3)
    array([ 0.,  1., inf])
    """
    with Call("scipy.dijkstra", NegativeCycleError, algorithm, **options) as call:
        if limit < 0:
            raise refusal(ValueError("limit must be >= 0"))
        graph = CsgraphInput(call, csgraph, directed=directed, unweighted=unweighted)

        def solve() -> Found:
            query = nearest_row if min_only else all_rows
            return query(call, graph, indices, predecessors=return_predecessors)

        found = solve()
        if limit < math.inf:
            if just_misses(found.distances, limit):
                found = without_slack(call, solve, found, errors.NegativeCycleError)
            drop_beyond(found, found.distances > limit)
        return found.result()


def yen(
    csgraph: Matrix,
    source: int,
    sink: int,
    K: int,
    *,
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Result:
    """The `K` shortest simple paths, as ``scipy.sparse.csgraph.yen`` gives them.

    Parameters
    ----------
    source, sink : int
        Where the paths start and end.
    K : int
        The most paths to give.
    csgraph, directed, return_predecessors, unweighted, algorithm, **options
        As for `bellman_ford`.

    Returns
    -------
    distances : ndarray of float64
        The weight of each path, least first.
    predecessors : ndarray of int32
        Only with `return_predecessors`: a row for each path, with -9999 for nodes that are off it.

    Raises
    ------
    scipy.sparse.csgraph.NegativeCycleError
        If a negative cycle lies on the way from `source` to `sink`.

    Examples
    --------
    >>> from nx_negsssp.adapters.scipy import yen
    >>> yen([[0, 2, 5], [0, 0, 0], [0, -4, 0]], source=0, sink=1, K=2)
    array([1., 2.])
    """
    with Call("scipy.yen", NegativeCycleError, algorithm, **options) as call:
        graph = CsgraphInput(call, csgraph, directed=directed, unweighted=unweighted)
        size = graph.size
        if not (0 <= source < size and 0 <= sink < size):
            message = f"a graph of {size} nodes must have 0 <= source, sink < {size}"
            raise refusal(ValueError(message))
        if not hasattr(source, "__index__") or not hasattr(sink, "__index__"):
            raise refusal(ValueError(f"source and sink must be integers, not {source!r}, {sink!r}"))
        solver = open_solver(graph, None, call, sources=[operator.index(source)])
        found = solver.simple_paths(operator.index(sink), parallel=False)
        paths = list(itertools.islice(found, whole_number("K", K, 0)))
        distances = np.array([_added(path.weights) for path in paths], float)
        if np.isinf(distances).any():
            raise overflow_error()
        if not return_predecessors:
            return distances
        parents = np.full((len(paths), size), NO_PREDECESSOR, np.int32)
        for row, path in zip(parents, paths, strict=True):
            nodes = np.array(path.nodes)
            row[nodes[1:]] = nodes[:-1]
        return distances, parents


def _added(weights: list[Number]) -> Number:
    """The sum from left to right. From Python 3.12 on, `sum` makes up for rounding."""
    return functools.reduce(operator.add, weights, 0)


_FUNCTIONS = [bellman_ford, dijkstra, floyd_warshall, johnson, shortest_path, yen]
_ROUTER = Router("scipy", _csgraph, _FUNCTIONS, why_leave)  # type: ignore[arg-type]


def install() -> Installation:
    """Route calls of csgraph's six functions to us.

    We take those that have a negative weight or one of our own keywords. We also take those that
    ask for Bellman-Ford, Johnson or Floyd-Warshall, unless the graph is so small that SciPy is
    quicker. A name that was imported from csgraph before this call still leads to SciPy.

    Returns
    -------
    context manager
        Leaving it, or calling its ``uninstall()``, undoes this one call.

    Examples
    --------
    >>> from scipy.sparse import csgraph
    >>> from nx_negsssp.adapters import scipy as negsssp
    >>> with negsssp.install():
    ...     csgraph.dijkstra([[0, 2, 5], [0, 0, 0], [0, -4, 0]], indices=0)
    array([0., 1., 5.])
    """
    return _ROUTER.install()


def uninstall() -> None:
    """Give SciPy its own functions back.

    Examples
    --------
    >>> from scipy.sparse import csgraph
    >>> from nx_negsssp.adapters import scipy as negsssp
    >>> own = csgraph.johnson
    >>> _ = negsssp.install()
    >>> negsssp.uninstall()
    >>> csgraph.johnson is own
    True
    """
    _ROUTER.uninstall()
