"""Dense NumPy matrices and SciPy's sparse ones."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ...core.arrays import check_size, indices
from ...core.job import Job
from ...core.numbers.weights import ALL_FLOATS, ALL_INTS
from ...core.searcher import Searcher, is_small
from ..named_graph import NamedGraph
from .edge_list import from_arrays


def square_size(matrix: Any) -> int:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"a graph's matrix must have shape (N, N), not {matrix.shape}")
    check_size(matrix.shape[0], "nodes")
    return int(matrix.shape[0])


def read_dense(matrix: NDArray[Any], directed: bool = True, *, csgraph: bool = False) -> NamedGraph:
    """Every entry is an edge but inf and masked ones. In csgraph's format, where there is no
    mask, 0 and NaN also mean no edge."""
    size = square_size(matrix)
    check_size(size * size, "entries of a dense matrix")
    values = np.asarray(np.ma.getdata(matrix))
    is_edge = ~np.ma.getmaskarray(matrix)
    if values.dtype.kind in "fO":
        is_edge &= values != np.inf
    if csgraph and not np.ma.isMaskedArray(matrix):
        is_edge &= (values != 0) & (values == values)
    tails, heads = map(indices, np.nonzero(is_edge))
    named_graph = from_arrays(size, tails, heads, values[is_edge], directed=directed)
    named_graph.naming.dense = not csgraph
    return named_graph


def read_sparse(matrix: Any, directed: bool = True) -> NamedGraph:
    """Every stored entry is an edge, zeros too. Repeated entries mean what they do to csgraph:
    they are parallel edges in a compressed float64 matrix, and are added up in any other."""
    size = square_size(matrix)
    if matrix.dtype == np.float64 or (matrix.format == "csr" and matrix.has_canonical_format):
        rows = matrix.tocsr()
        count = rows.indptr[-1]
        tails = np.arange(size, dtype=np.int32).repeat(rows.indptr[1:] - rows.indptr[:-1])
        heads, values = rows.indices[:count], rows.data[:count]
        if count and not 0 <= heads.min() <= heads.max() < size:
            raise ValueError(f"the matrix has a column index outside its {size} columns")
    else:
        tails, heads, values = _added_up(matrix.tocoo())
    check_size(len(values), "edges")
    return from_arrays(size, indices(tails), indices(heads), values, directed=directed)


def _added_up(entries: Any) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Rows, columns and values, with repeated entries summed in a type where no sum wraps."""
    values, ends = entries.data, (entries.row, entries.col)
    if values.dtype.kind in "iuf" and values.dtype.itemsize < 8:
        values = values.astype(np.float64 if values.dtype.kind == "f" else np.int64)
    summed = type(entries)((values, ends), entries.shape).tocsr().tocoo(copy=False)
    repeats = entries.nnz - summed.nnz
    if entries.dtype.kind == "f":  # Back to their own width, which decides their slack.
        with np.errstate(over="ignore"):
            narrow = summed.data.astype(entries.dtype)
        if not repeats or (narrow == summed.data).all():
            return summed.row, summed.col, narrow
    added_whole = repeats and values.dtype.kind in "iu"
    if not added_whole or max(-int(values.min()), int(values.max())) * (repeats + 1) < 2**63:
        return summed.row, summed.col, summed.data
    places, place_of = np.unique(np.ravel_multi_index(ends, entries.shape), return_inverse=True)
    exact = np.zeros(len(places), object)
    np.add.at(exact, place_of, values.astype(object))
    return *np.divmod(places, entries.shape[1]), exact


def sparse_searcher(matrix: Any, job: Job) -> Searcher | None:
    """For a small directed graph in SciPy's usual form, straight from its own arrays."""
    size, columns = matrix.shape if matrix.format == "csr" and matrix.ndim == 2 else (0, 1)
    if size != columns or not is_small(size, len(matrix.data), job):
        return None
    floats = matrix.data.dtype == np.float64
    if not (floats or (matrix.data.dtype == np.int64 and matrix.has_canonical_format)):
        return None
    words, tag = (
        np.ascontiguousarray(matrix.data).view(np.int64),
        ALL_FLOATS if floats else ALL_INTS,
    )
    if len(offsets := indices(matrix.indptr)) != size + 1:
        return None
    return _kernels.searcher(offsets, indices(matrix.indices), words, tag, None, job.slack)
