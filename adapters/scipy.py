"""The shortest-path functions of scipy.sparse.csgraph, with its arguments and results.

>>> from nx_negsssp.adapters.scipy import bellman_ford
>>> bellman_ford([[0, 2, 5], [0, 0, 0], [0, -4, 0]], indices=0)
array([0., 1., 5.])
"""

import functools
import itertools
import math
import operator
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from nx_negsssp._api.calls import Call, Options
from nx_negsssp._api.extras import import_extra
from nx_negsssp._api.installation import Installation
from nx_negsssp._api.row_blocks import row_blocks, store
from nx_negsssp._graphs import errors
from nx_negsssp._graphs.errors import HandBack
from nx_negsssp._graphs.named_graph import NamedGraph
from nx_negsssp._graphs.readers.matrix import (
    plain_array,
    read_dense,
    read_sparse,
    sparse_searcher,
    square_size,
)
from nx_negsssp.core import arrays
from nx_negsssp.core.failures import refusal, suppress
from nx_negsssp.core.job import whole_number
from nx_negsssp.core.queries.all_pairs import tree_row
from nx_negsssp.core.queries.cutoff import just_misses, without_slack
from nx_negsssp.core.queries.simple_paths import node_paths
from nx_negsssp.core.searcher import small_rows
from nx_negsssp.core.tree import overflow_error

from ._routing import Router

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

#: SciPy's mark for "no predecessor".
_NULL = -9999
#: SciPy takes an entry of a dense matrix for zero, and so for no edge, up to this magnitude.
_NEARLY_ZERO = 1e-8


class NegativeCycleError(errors.NegativeCycleError, _csgraph.NegativeCycleError):  # type: ignore[misc]
    """A negative cycle, as a SciPy program expects it."""


def _as_matrix(csgraph: Any) -> Any:
    if isinstance(csgraph, np.ndarray):
        return plain_array(csgraph)
    if sparse.issparse(csgraph):
        return csgraph
    if hasattr(csgraph, "to_scipy_sparse"):  # An array of the `sparse` package.
        return csgraph.to_scipy_sparse()
    return plain_array(np.asanyarray(csgraph))


def _read(
    call: Call, csgraph: Any, directed: Any, unweighted: Any, as_table: bool = False
) -> NamedGraph:
    """`as_table` says that SciPy would, or might, run Floyd-Warshall."""
    matrix = _as_matrix(csgraph)
    if call.standing_in:
        _check_same_graph(call, matrix, as_table)
    if sparse.issparse(matrix):
        named_graph = read_sparse(matrix, bool(directed))
        compressed = matrix.format in ("csr", "csc")
        if call.standing_in and compressed and named_graph.naming.num_ids < matrix.nnz:
            raise HandBack("whether SciPy adds up repeated entries depends on its version")
    else:
        named_graph = read_dense(matrix, bool(directed), csgraph=True)
    return named_graph.unweighted() if unweighted else named_graph.present()


def _check_same_graph(call: Call, matrix: Any, as_table: bool) -> None:
    """Hand back a matrix in which SciPy sees other edges than we do."""
    if as_table and (matrix.diagonal() < 0).any():
        call.certain = ()  # Its Floyd-Warshall ignores the diagonal.
    if np.ma.isMaskedArray(matrix):
        if as_table and (matrix == 0).any():
            raise HandBack("SciPy's Floyd-Warshall drops the zeros of a masked array")
    elif not sparse.issparse(matrix) and ((matrix != 0) & (abs(matrix) <= _NEARLY_ZERO)).any():
        raise HandBack("SciPy drops the entries of a dense matrix that are nearly zero")


def _sources(indices: Any, size: int) -> NDArray[np.intp]:
    if indices is None:
        return np.arange(size)
    if type(indices) is int and 0 <= indices < size:
        return np.array(indices)
    sources = np.asarray(indices)
    if sources.dtype.kind not in "iubf" or (sources != np.floor(sources)).any():
        raise refusal(TypeError(f"indices must be integers, not {indices!r}"))
    if ((sources < -size) | (sources >= size)).any():
        raise refusal(ValueError(f"indices out of range: the graph has {size} nodes"))
    sources = sources.astype(np.intp)
    return np.where(sources < 0, sources + size, sources)


def _rows(
    call: Call,
    csgraph: Any,
    directed: Any,
    unweighted: Any,
    indices: Any,
    predecessors: Any,
    as_table: bool = False,
) -> list[NDArray[Any]]:
    matrix, predecessors = _as_matrix(csgraph), bool(predecessors)
    size = square_size(matrix)
    sources = _sources(indices, size)
    numbers, found = arrays.indices(sources.ravel()), None
    if directed and not unweighted and not isinstance(matrix, np.ndarray):
        found = small_rows(sparse_searcher(matrix, call), size, numbers, predecessors)
    if found is None:
        named_graph = _read(call, matrix, directed, unweighted, as_table)
        if len(named_graph.naming.nodes) != size:
            raise refusal(ValueError("the matrix's shape changed while it was being read"))
        found = (
            np.empty((len(numbers), size)),
            np.empty((len(numbers) * predecessors, size), np.int32),
        )
        for rows, values, before in row_blocks(named_graph, numbers, call, predecessors):
            store(found[0], rows, values)
            if predecessors:
                found[1][rows] = before
    if predecessors:
        found[1][found[1] == arrays.NONE] = _NULL
    return [part.reshape(*sources.shape, size) for part in found[: 1 + predecessors]]


def _nearest(call: Call, named_graph: NamedGraph, indices: Any) -> list[NDArray[Any]]:
    """One row of distances from the nearest source, its predecessors, and which source that is."""
    size = len(named_graph.naming.nodes)
    part, sources = named_graph.reach(arrays.indices(_sources(indices, size).ravel()))
    tree = part.tree(sources, call)
    nodes = np.arange(size, dtype=np.int32) if part.naming.origin is None else part.naming.origin
    values, (before,) = tree_row(tree)
    row = np.empty(values.shape)
    store(row, slice(None), values)
    roots = np.where(before == arrays.NONE, np.arange(len(before)), before)
    while (roots != roots[roots]).any():
        roots = roots[roots]
    distances, (parents, origins) = np.full(size, math.inf), np.full((2, size), _NULL, np.int32)
    distances[nodes] = row[0]
    parents[nodes] = np.where(before == arrays.NONE, _NULL, nodes[before])
    origins[nodes] = np.where(tree.reached(), nodes[roots], _NULL)
    return [distances, parents, origins]


def _result(found: list[NDArray[Any]]) -> Any:
    return found[0] if len(found) == 1 else tuple(found)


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
    with Call("scipy.bellman_ford", NegativeCycleError, algorithm, **options) as call:
        return _result(_rows(call, csgraph, directed, unweighted, indices, return_predecessors))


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
    with Call("scipy.johnson", NegativeCycleError, algorithm, **options) as call:
        return _result(_rows(call, csgraph, directed, unweighted, indices, return_predecessors))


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
    with Call("scipy.shortest_path", NegativeCycleError, algorithm, **options) as call:
        if method not in ("auto", "FW", "D", "BF", "J"):
            raise refusal(ValueError(f"unrecognized method {method!r}"))
        if method == "FW" and indices is not None:
            raise refusal(ValueError("Cannot specify indices with method == 'FW'."))
        as_table = indices is None and method in ("auto", "FW")
        _check_overwrite(call, csgraph, as_table and overwrite)
        return _result(
            _rows(call, csgraph, directed, unweighted, indices, return_predecessors, as_table)
        )


def _check_overwrite(call: Call, csgraph: Any, overwrite: Any) -> None:
    if call.standing_in and overwrite and isinstance(csgraph, np.ndarray):
        raise HandBack("SciPy would write the result over its input")


def floyd_warshall(
    csgraph: Any,
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
    overwrite: bool = False,
    *,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Any:
    """As `scipy.sparse.csgraph.floyd_warshall`. `overwrite` is a permission that is never used."""
    with Call("scipy.floyd_warshall", NegativeCycleError, algorithm, **options) as call:
        _check_overwrite(call, csgraph, overwrite)
        return _result(
            _rows(call, csgraph, directed, unweighted, None, return_predecessors, as_table=True)
        )


def dijkstra(
    csgraph: Any,
    directed: bool = True,
    indices: Any = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
    limit: float = math.inf,
    min_only: bool = False,
    *,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Any:
    """As `scipy.sparse.csgraph.dijkstra`, but right for negative weights.

    `limit` applies to the final distance. A node that is beyond it keeps its predecessor if a path
    to one that is within it passes through.
    """
    with Call("scipy.dijkstra", NegativeCycleError, algorithm, **options) as call:
        if limit < 0:
            raise refusal(ValueError("limit must be >= 0"))

        def solve() -> list[NDArray[Any]]:
            if not min_only:
                return _rows(call, csgraph, directed, unweighted, indices, return_predecessors)
            named_graph = _read(call, csgraph, directed, unweighted)
            return _nearest(call, named_graph, indices)[: 3 if return_predecessors else 1]

        if just_misses((found := solve())[0], limit):
            found = without_slack(call, solve, found, errors.NegativeCycleError)
        if limit < math.inf:
            _limit(found, found[0] > limit)
        return _result(found)


def _limit(found: list[NDArray[Any]], beyond: NDArray[np.bool_]) -> None:
    found[0][beyond] = math.inf
    for origins in found[2:]:
        origins[beyond] = _NULL
    for parents in found[1:2]:
        size, flat, needed = parents.shape[-1], parents.reshape(-1), ~beyond.reshape(-1)
        places = np.flatnonzero(needed)
        while len(places := places[flat[places] != _NULL]):
            places = places - places % size + flat[places]
            places = np.unique(places[~needed[places]])
            needed[places] = True
        flat[~needed] = _NULL


def yen(
    csgraph: Any,
    source: int,
    sink: int,
    K: int,
    *,
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
    algorithm: str | None = None,
    **options: Unpack[Options],
) -> Any:
    """As `scipy.sparse.csgraph.yen`. Only a cycle on the way from source to sink is an error."""
    with Call("scipy.yen", NegativeCycleError, algorithm, **options) as call:
        named_graph = _read(call, csgraph, directed, unweighted)
        size = len(named_graph.naming.nodes)
        if not (0 <= source < size and 0 <= sink < size):
            raise refusal(
                ValueError(f"a graph of {size} nodes must have 0 <= source, sink < {size}")
            )
        ends = named_graph.naming.numbers([source, sink]).tolist()
        named_graph, tree = named_graph.tree_toward(ends[0], ends[1], call)
        found = node_paths(tree, ends[1], call) if tree.reaches(ends[1]) else ()
        paths = list(itertools.islice(found, whole_number("K", K, 0)))
        numbers = named_graph.weights.numbers
        distances = np.array([_added(numbers(arrays.indices(edges))) for _, edges in paths], float)
        if np.isinf(distances).any():
            raise overflow_error()
        parents = np.full((len(paths) if return_predecessors else 0, size), _NULL, np.int32)
        for row, (nodes, _) in zip(parents, paths, strict=False):
            row[list(nodes[1:])] = nodes[:-1]
        return (distances, parents) if return_predecessors else distances


def _added(weights: list[Any]) -> Any:
    """The sum from left to right. From Python 3.12 on, `sum` makes up for rounding."""
    return functools.reduce(operator.add, weights, 0)


def _has_negative_weight(given: dict[str, Any]) -> bool:
    values = _as_matrix(given["csgraph"])
    if sparse.issparse(values):
        stored = values if values.format in ("csr", "csc", "coo") else values.tocsr()
        values = np.asarray(stored.data)
    if given.get("unweighted") or not values.size:
        return False
    with suppress(TypeError, ValueError, ArithmeticError):  # SciPy will say what is wrong, if any.
        least = values.flat[values.argmin()]  # On few values, quicker than min().
        return bool(least < 0 if least == least else (values < 0).any())
    return False


_FUNCTIONS = [bellman_ford, dijkstra, floyd_warshall, johnson, shortest_path, yen]
_ROUTER = Router("scipy", _csgraph, _FUNCTIONS, _has_negative_weight)  # type: ignore[arg-type]


def install() -> Installation:
    """Route those calls of csgraph's six functions that have a negative weight to us.

    Names imported from csgraph before this call still lead to SciPy. The result is a context
    manager, and has an ``uninstall()`` method.
    """
    return _ROUTER.install()


def uninstall() -> None:
    """Give SciPy its own functions back."""
    _ROUTER.uninstall()
