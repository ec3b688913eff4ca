"""All pairs at scale."""

import contextlib
from collections.abc import Hashable, Iterable
from concurrent.futures import Executor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graphs.named_graph import Naming
from .._solvers.row_blocks import row_blocks, store
from ..core.numbers.units import AS_GIVEN, Unit
from ..core.tree import sums_fit_floats
from .attributes import WEIGHT
from .calls import make_job
from .extras import import_extra
from .prepared import named_graph_of
from .reach import reach_of, source_list


def distance_matrix(
    graph: Any,
    sources: Iterable[Hashable] | None = None,
    out: NDArray[Any] | None = None,
    executor: Executor | None = None,
    progress: bool = False,
    *,
    weight: Any = WEIGHT,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
) -> NDArray[Any]:
    """Distances from each source (rows) to each node (columns), with ``inf`` where not reached.

    Parameters
    ----------
    sources : iterable of nodes, optional
        By default, every node.
    out : ndarray, optional
        Receives the result, and may be memory-mapped. Its type is a float, to which distances are
        rounded, or object. Without it the result is float64, or object where that is not exact.
    executor : concurrent.futures.Executor, optional
        Computes the blocks of rows. By default, one thread for each core does.
    progress : bool
        Show a tqdm bar.
    weight
        As for `prepare`.

    Raises
    ------
    NegativeCycleError
        If a source reaches one. Nothing has been written to `out` by then.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> ns.distance_matrix(ns.from_edges([0, 1], [1, 2], [3, -5]), sources=[0, 1])
    array([[ 0.,  3., -2.],
           [inf,  0., -5.]])
    """
    job = make_job(algorithm, seed, rtol, atol)
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}; "
            "for Dask, pass client.get_executor()"
        )
    bar_type = import_extra("tqdm.auto", "progress").tqdm if progress else None
    if sources is None:
        named_graph = named_graph_of(graph, weight)
        whole, starts = named_graph.naming, named_graph.graph.all_nodes()
    else:
        whole, named_graph, starts = reach_of(graph, source_list(sources), weight)
    if isinstance(whole, Naming):
        size = len(whole.nodes)
    else:
        size, named_graph.naming.origin = named_graph.naming.positions_in(whole)
    shape = (len(starts), size)
    unit = named_graph.weights.unit
    if out is None:
        matrix = np.empty(shape, np.float64 if sums_fit_floats(named_graph) else object)
    else:
        matrix = _checked_out(out, shape, unit)
    with contextlib.ExitStack() as stack:
        bar = stack.enter_context(bar_type(total=len(matrix), unit="row")) if bar_type else None
        blocks = row_blocks(named_graph, starts, size, job, executor=executor)
        for block in stack.enter_context(contextlib.closing(blocks)):
            if out is None or unit is AS_GIVEN:
                store(matrix, block)
            else:
                out[block.rows] = _restored(block.distances, unit, out.dtype)
            if bar is not None:
                bar.update(len(block.distances))
    return unit.restore_array(matrix) if out is None else out


def _checked_out(out: object, shape: tuple[int, int], unit: Unit) -> NDArray[Any]:
    given = getattr(out, "dtype", type(out).__name__)
    if unit is AS_GIVEN:
        if not isinstance(out, np.ndarray) or out.dtype.kind not in "fO":
            raise TypeError(f"out must be an array of floats or objects, to hold inf, not {given}")
    elif not isinstance(out, np.ndarray) or out.dtype not in (unit.array_type, object):
        raise TypeError(
            f"for these weights out must be an array of {unit.array_type} or objects, not {given}"
        )
    if out.shape != shape:
        raise ValueError(f"out must have shape {shape}, not {out.shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    return out


def _restored(counts: NDArray[Any], unit: Unit, dtype: np.dtype[Any]) -> NDArray[Any]:
    """Rows of counts of a unit, as an array of the type that `out` has."""
    rows = unit.restore_objects(counts) if dtype.hasobject else unit.restore_array(counts)
    if rows.dtype != dtype:
        raise OverflowError(f"a distance is too long for {dtype}: give out the type object")
    return rows
