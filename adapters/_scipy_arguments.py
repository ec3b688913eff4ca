"""csgraph's ways of giving a graph and its sources, and where SciPy would read them otherwise."""

import functools
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_negsssp._calls.calls import Call
from nx_negsssp._calls.extras import import_extra
from nx_negsssp._graphs.errors import HandBack
from nx_negsssp._graphs.named_graph import NamedGraph
from nx_negsssp._graphs.readers.matrix import Matrix, MatrixInput, from_pydata, plain_array
from nx_negsssp.core.failures import refusal, reraise_interruption

from ._routing import NONE_NEGATIVE, THEIRS_IS_QUICKER, decline_duration

if TYPE_CHECKING:
    from scipy import sparse
else:
    sparse = import_extra("scipy.sparse", "scipy")

#: SciPy takes an entry of a dense matrix for zero, and so for no edge, up to this magnitude.
_NEARLY_ZERO = 1e-8
#: The methods that take negative weights, each with the nodes from which we are the quicker.
_LEAST_NODES = {"bellman_ford": 32, "johnson": 32, "floyd_warshall": 160}
_METHODS = {"BF": "bellman_ford", "J": "johnson", "FW": "floyd_warshall"}


def as_matrix(csgraph: Matrix) -> Matrix:
    """A sparse matrix or a plain array, from whatever csgraph takes."""
    if isinstance(csgraph, np.ndarray):
        return plain_array(csgraph)
    if sparse.issparse(csgraph):
        return csgraph
    if hasattr(csgraph, "to_scipy_sparse"):  # An array of the `sparse` package.
        return from_pydata(csgraph)
    return plain_array(np.asanyarray(csgraph))


class CsgraphInput(MatrixInput):
    """A call's matrix. When we stand in, one in which SciPy sees other edges is handed back."""

    __slots__ = ("_as_table", "_call")

    def __init__(
        self,
        call: Call,
        csgraph: Matrix,
        *,
        directed: bool,
        unweighted: bool,
        as_table: bool = False,
    ) -> None:
        """`as_table` says that SciPy would, or might, run Floyd-Warshall."""
        super().__init__(as_matrix(csgraph), directed=bool(directed), unweighted=bool(unweighted))
        self._call = call
        self._as_table = as_table

    def read_entries(self) -> NamedGraph:
        if not self._call.standing_in:
            return super().read_entries()
        matrix = self.matrix
        if self._as_table and (matrix.diagonal() < 0).any():
            self._call.certain = ()  # Its Floyd-Warshall ignores the diagonal.
        if np.ma.isMaskedArray(matrix):
            if self._as_table and (matrix == 0).any():
                raise HandBack("SciPy's Floyd-Warshall drops the zeros of a masked array")
        elif not sparse.issparse(matrix) and ((matrix != 0) & (abs(matrix) <= _NEARLY_ZERO)).any():
            raise HandBack("SciPy drops the entries of a dense matrix that are nearly zero")
        is_padded = sparse.issparse(matrix) and matrix.format == "bsr" and not matrix.data.all()
        if is_padded and _scipy_reads_padding():
            raise HandBack("this version of SciPy takes the zeros in a BSR matrix for edges")
        entries = super().read_entries()
        compressed = sparse.issparse(matrix) and matrix.format in ("csr", "csc")
        if compressed and entries.naming.num_ids < matrix.nnz:
            raise HandBack("whether SciPy adds up repeated entries depends on its version")
        return entries


@functools.cache
def _scipy_reads_padding() -> bool:
    """Whether the zeros that fill a BSR matrix's blocks are edges to SciPy, as before 1.18."""
    loops = sparse.bsr_array(np.eye(2), blocksize=(2, 2))
    return bool(sparse.csgraph.connected_components(loops, return_labels=False) == 1)


def source_array(indices: ArrayLike | None, size: int) -> NDArray[np.intp]:
    """The nodes that `indices` names, in its shape."""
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


def check_overwrite(call: Call, csgraph: Matrix, *, overwrite: bool) -> None:
    if call.standing_in and overwrite and isinstance(csgraph, np.ndarray):
        raise HandBack("SciPy would write the result over its input")


def why_leave(function: str, given: dict[str, Any]) -> str | None:
    """Why a call with these arguments is not one for us, or None if it is. Raises HandBack."""
    matrix = as_matrix(given["csgraph"])
    if not given.get("unweighted") and _has_negative_entry(matrix):
        return None
    if function == "shortest_path":
        function = _METHODS.get(str(given.get("method")), function)
    if function not in _LEAST_NODES:
        return NONE_NEGATIVE
    return None if max(matrix.shape, default=0) >= _LEAST_NODES[function] else THEIRS_IS_QUICKER


def _has_negative_entry(values: Matrix) -> bool:
    if sparse.issparse(values):
        stored = values if values.format in ("csr", "csc", "coo") else values.tocsr()
        values = np.asarray(stored.data)
    if not values.size:
        return False
    try:
        least = values.flat[values.argmin()]  # On few values, quicker than min().
        decline_duration(least)
        return bool(least < 0 if least == least else (values < 0).any())
    except (TypeError, ValueError, ArithmeticError) as error:
        reraise_interruption(error)
        raise HandBack(f"a weight cannot be compared with zero: {error}") from None
