"""The negative-weight functions of scipy.sparse.csgraph, with its arguments and results.

>>> from nx_negsssp.adapters.scipy import bellman_ford
>>> bellman_ford([[0, 2, 5], [0, 0, 0], [0, -4, 0]], indices=0)
array([0., 1., 5.])
"""

from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from nx_negsssp._api.calls import Call, Options
from nx_negsssp._api.extras import import_extra
from nx_negsssp._api.row_blocks import row_blocks, store
from nx_negsssp._graphs import errors
from nx_negsssp._graphs.readers.matrix import read_dense, read_sparse
from nx_negsssp._graphs.snapshot import Snapshot
from nx_negsssp.core import arrays

from ._routing import Installation, Router

if TYPE_CHECKING:
    from scipy import sparse
    from scipy.sparse import csgraph as _csgraph
else:
    _csgraph = import_extra("scipy.sparse.csgraph", "scipy")
    sparse = import_extra("scipy.sparse", "scipy")

__all__ = ["bellman_ford", "install", "johnson", "shortest_path", "uninstall"]

#: SciPy's mark for "no predecessor".
_NULL = -9999


class NegativeCycleError(errors.NegativeCycleError, _csgraph.NegativeCycleError):  # type: ignore[misc]
    """A negative cycle, as a SciPy program expects it."""


def _as_matrix(csgraph: Any) -> Any:
    if hasattr(csgraph, "to_scipy_sparse"):  # An array of the `sparse` package.
        return csgraph.to_scipy_sparse()
    return csgraph if sparse.issparse(csgraph) else np.asanyarray(csgraph)


def _read(csgraph: Any, directed: bool) -> Snapshot:
    matrix = _as_matrix(csgraph)
    if sparse.issparse(matrix):
        return read_sparse(matrix, directed)
    return read_dense(matrix, directed, csgraph=True)


def _sources(indices: Any, size: int) -> NDArray[np.intp]:
    sources = np.arange(size) if indices is None else np.asarray(indices)
    if sources.dtype.kind not in "iubf" or (sources != np.floor(sources)).any():
        raise TypeError(f"indices must be integers, not {indices!r}")
    if ((sources < -size) | (sources >= size)).any():
        raise ValueError(f"indices out of range: the graph has {size} nodes")
    sources = sources.astype(np.intp)
    return np.where(sources < 0, sources + size, sources)


def _solve(
    call: Call, csgraph: Any, directed: bool, indices: Any, predecessors: bool, unweighted: bool
) -> Any:
    with call as job:
        snapshot = _read(csgraph, bool(directed))
        snapshot = snapshot.unweighted() if unweighted else snapshot.present()
        size = len(snapshot.layout.nodes)
        sources = _sources(indices, size)
        distances = np.empty((sources.size, size))
        parents = np.empty((sources.size if predecessors else 0, size), np.int32)
        numbers = arrays.indices(sources.ravel())
        for rows, values, before in row_blocks(snapshot, numbers, job, with_parents=predecessors):
            store(distances, rows, values)
            if predecessors:
                parents[rows] = np.where(before == arrays.NONE, _NULL, before)
    shape = (*sources.shape, size)
    if predecessors:
        return distances.reshape(shape), parents.reshape(shape)
    return distances.reshape(shape)


def bellman_ford(
    csgraph: Any,
    directed: bool = True,
    indices: Any = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
    *,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Any:
    """As `scipy.sparse.csgraph.bellman_ford`."""
    call = Call("scipy.bellman_ford", NegativeCycleError, algorithm, **options)
    return _solve(call, csgraph, directed, indices, return_predecessors, unweighted)


def johnson(
    csgraph: Any,
    directed: bool = True,
    indices: Any = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
    *,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Any:
    """As `scipy.sparse.csgraph.johnson`. Only a cycle that `indices` reach is an error."""
    call = Call("scipy.johnson", NegativeCycleError, algorithm, **options)
    return _solve(call, csgraph, directed, indices, return_predecessors, unweighted)


def shortest_path(
    csgraph: Any,
    method: str = "auto",
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
    overwrite: bool = False,
    indices: Any = None,
    *,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Any:
    """As `scipy.sparse.csgraph.shortest_path`, but right for negative weights with any `method`.

    `overwrite` is a permission that is never used.
    """
    if method not in ("auto", "FW", "D", "BF", "J"):
        raise ValueError(f"unrecognized method {method!r}")
    if method == "FW" and indices is not None:
        raise ValueError("Cannot specify indices with method == 'FW'.")
    call = Call("scipy.shortest_path", NegativeCycleError, algorithm, **options)
    return _solve(call, csgraph, directed, indices, return_predecessors, unweighted)


def _has_negative_weight(given: dict[str, Any]) -> bool:
    try:
        matrix = _as_matrix(given["csgraph"])
        values = matrix.tocsr().data if sparse.issparse(matrix) else matrix
        return not given.get("unweighted") and bool(np.ma.filled(values < 0, False).any())
    except (TypeError, ValueError):
        return False  # SciPy will say what is wrong.


_ROUTER = Router(_csgraph, [bellman_ford, johnson, shortest_path], _has_negative_weight)


def install() -> Installation:
    """Route those calls of csgraph's three functions that have a negative weight to us.

    Names imported from csgraph before this call still lead to SciPy. The result is a context
    manager, and has an ``uninstall()`` method.
    """
    return _ROUTER.install()


def uninstall() -> None:
    """Give SciPy its own functions back."""
    _ROUTER.uninstall()
