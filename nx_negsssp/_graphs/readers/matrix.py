"""Dense NumPy matrices and SciPy's sparse ones."""

import operator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ...core.arrays import check_size, indices
from ...core.failures import refusal
from ...core.job import Job
from ...core.numbers.no_edge import means_no_edge
from ...core.numbers.tags import ALL_FLOATS, ALL_INTS
from ...core.numbers.units import AS_GIVEN
from ...core.searcher import Searcher, is_small_by_ids
from ..inputs import NumberedInput
from ..named_graph import NamedGraph
from .edge_list import from_arrays

#: A NumPy array, or a sparse array or matrix of SciPy, which is optional and ships no types.
Matrix: TypeAlias = Any


def square_size(matrix: Matrix) -> int:
    shape = tuple(map(operator.index, matrix.shape))
    if len(shape) != 2 or not 0 <= shape[0] == shape[1]:
        raise refusal(ValueError(f"a graph's matrix must have shape (N, N), not {shape}"))
    check_size(shape[0], "nodes")
    return shape[0]


def plain_array(array: NDArray[Any]) -> NDArray[Any]:
    """A view of an array's own memory and mask, free of whatever a subclass overrides."""
    if type(array) is np.ndarray:
        return array
    if isinstance(array, np.ma.MaskedArray):
        return np.ma.MaskedArray(np.asarray(array), np.asarray(np.ma.getmask(array)))
    return np.asarray(array)


def read_dense(matrix: NDArray[Any], *, directed: bool = True, csgraph: bool = False) -> NamedGraph:
    """Every entry is an edge but inf, NaT and masked ones. In csgraph's format, where there is
    no mask, 0 and NaN also mean no edge."""
    matrix = plain_array(matrix)
    size = square_size(matrix)
    check_size(size * size, "entries of a dense matrix")
    values = np.asarray(np.ma.getdata(matrix))
    is_edge = ~np.ma.getmaskarray(matrix)
    if values.dtype.kind in "fO":
        is_edge &= ~means_no_edge(values)
    elif values.dtype.kind == "m":  # It cannot hold inf.
        is_edge &= ~np.isnat(values)
    if csgraph and not np.ma.isMaskedArray(matrix):
        zero = np.zeros((), values.dtype) if values.dtype.kind == "m" else 0
        is_edge &= (values != zero) & (values == values)
    tails, heads = map(indices, np.nonzero(is_edge))
    named_graph = from_arrays(size, tails, heads, values[is_edge], directed=directed)
    named_graph.naming.dense = not csgraph
    return named_graph


def doubt_about_zeros(named_graph: NamedGraph, what: str) -> str | None:
    """A warning if a dense matrix has no gap off its diagonal, and mostly zeros there."""
    graph = named_graph.graph
    places = graph.num_nodes * (graph.num_nodes - 1)
    if not named_graph.naming.dense or graph.num_edges < places:
        return None
    is_zero = named_graph.weights.values == 0
    if 2 * np.count_nonzero(is_zero) <= places:
        return None
    is_edge = graph.heads != np.arange(graph.num_nodes, dtype=np.int32).repeat(
        np.diff(graph.offsets)
    )
    if named_graph.weights.absent is not None:
        is_edge &= ~named_graph.weights.absent
    zeros = np.count_nonzero(is_zero & is_edge)
    if np.count_nonzero(is_edge) < places or 2 * zeros <= places:
        return None
    [(row, column)] = named_graph.naming.ends(indices([np.argmax(is_zero & is_edge)]))
    remedy = "frame.where(frame != 0)" if what == "frame" else "np.ma.masked_equal(array, 0)"
    return (
        f"Zeros are edges of weight 0, and this {what} has {zeros:,} among its {places:,} entries "
        f"off the diagonal, the first in row {row!r} of column {column!r}. If they mean no edge, "
        f"pass {remedy}, or give NetworkX's export the argument nonedge=math.inf."
    )


def from_pydata(array: Any) -> Matrix:
    """An array of the `sparse` package as SciPy's, if what it leaves out can mean no edge."""
    fill = array.fill_value
    if fill == 0:
        return array.to_scipy_sparse()
    if fill == fill and not means_no_edge(fill):
        message = f"a sparse array's fill value means no edge, so must be 0, inf or NaN, not {fill}"
        raise refusal(ValueError(message))
    return array.to_scipy_sparse(accept_fv=[fill])


def read_sparse(matrix: Matrix, *, directed: bool = True) -> NamedGraph:
    """Every stored entry is an edge, zeros too. Repeated entries mean what they do to csgraph:
    they are parallel edges in a compressed float64 matrix, and are added up in any other.

    The zeros of a BSR or DIA matrix are no edges, since they pad its blocks or diagonals.
    """
    size = square_size(matrix)
    if matrix.format == "bsr":
        matrix = matrix.tocsr(copy=True)
        matrix.eliminate_zeros()
    if matrix.dtype == np.float64 or (matrix.format == "csr" and matrix.has_canonical_format):
        tails, heads, values = _stored(matrix.tocsr(), size)
    else:
        tails, heads, values = map(np.asarray, _added_up(matrix.tocoo()))
        _check_range(tails, size, "row")
    _check_range(heads, size, "column")
    if not tails.shape == heads.shape == values.shape:
        raise refusal(ValueError("the matrix's arrays of indices and of values differ in length"))
    check_size(len(values), "edges")
    return from_arrays(size, indices(tails), indices(heads), values, directed=directed)


def _stored(rows: Matrix, size: int) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Rows, columns and values of a CSR matrix, whose arrays need not agree with its shape."""
    offsets, heads, values = map(np.asarray, (rows.indptr, rows.indices, rows.data))
    if offsets.shape != (size + 1,) or offsets[0] != 0 or offsets[-1] > len(heads):
        raise refusal(
            ValueError(f"the matrix's indptr does not fit its {size} rows and its entries")
        )
    if ((lengths := offsets[1:] - offsets[:-1]) < 0).any():
        raise refusal(ValueError("the matrix's indptr must not decrease"))
    count = offsets[-1]
    return np.arange(size, dtype=np.int32).repeat(lengths), heads[:count], values[:count]


def _check_range(numbers: NDArray[Any], size: int, what: str) -> None:
    if numbers.size and not 0 <= numbers.min() <= numbers.max() < size:
        raise refusal(ValueError(f"the matrix has a {what} index outside its {size} {what}s"))


def _added_up(entries: Matrix) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Rows, columns and values, with repeated entries summed in a type where no sum wraps."""
    values = entries.data
    ends = (entries.row, entries.col)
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


class MatrixInput(NumberedInput):
    """A sparse or dense matrix in csgraph's format."""

    __slots__ = ("_directed", "_unweighted", "matrix")

    def __init__(self, matrix: Matrix, *, directed: bool, unweighted: bool) -> None:
        self.size = square_size(matrix)
        self.matrix = matrix
        self._directed = directed
        self._unweighted = unweighted

    def read(self) -> NamedGraph:
        entries = self.read_entries()
        return entries.unweighted() if self._unweighted else entries.present()

    def read_entries(self) -> NamedGraph:
        """The graph with an edge for each entry, those of weight inf too."""
        if isinstance(self.matrix, np.ndarray):
            entries = read_dense(self.matrix, directed=self._directed, csgraph=True)
        else:
            entries = read_sparse(self.matrix, directed=self._directed)
        if entries.weights.unit is not AS_GIVEN:
            message = "SciPy's functions return floats: for durations, use ns.distance_matrix"
            raise refusal(TypeError(message))
        return entries

    def small_searcher(self, job: Job) -> Searcher | None:
        """A searcher from the very arrays of a directed CSR matrix."""
        matrix = self.matrix
        # A subclass may give another shape each time. `read_sparse` asks once.
        if not type(matrix).__module__.startswith("scipy.") or matrix.format != "csr":
            return None
        if (
            self._unweighted
            or not self._directed
            or not is_small_by_ids(self.size, len(matrix.data), job)
        ):
            return None
        if matrix.data.dtype == np.float64:
            tag = ALL_FLOATS
        elif matrix.data.dtype == np.int64 and matrix.has_canonical_format:
            tag = ALL_INTS
        else:
            return None
        offsets = indices(matrix.indptr)
        if len(offsets) != self.size + 1:
            return None
        heads = indices(matrix.indices)
        words = np.ascontiguousarray(matrix.data).view(np.int64)
        return _kernels.searcher_of_arrays(offsets, heads, words, tag, job.slack)
