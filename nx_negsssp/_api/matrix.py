"""All pairs at scale."""

import contextlib
from collections.abc import Iterable
from concurrent.futures import Executor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._calls.calls import make_job
from .._calls.extras import import_extra
from .._graphs.named_graph import Naming
from .._graphs.types import GraphLike, Node, WeightArgument
from .._solvers.row_blocks import row_blocks, store
from ..core.numbers.units import AS_GIVEN, Unit
from ..core.tree import sums_fit_floats
from .attributes import WEIGHT
from .opening import open_graph, source_list


def distance_matrix(
    graph: GraphLike,
    sources: Iterable[Node] | None = None,
    out: NDArray[Any] | None = None,
    executor: Executor | None = None,
    progress: bool = False,
    *,
    weight: WeightArgument = WEIGHT,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
) -> NDArray[Any]:
    """The distance from each source to each node.

    It computes one potential, and then the rows in blocks, each by Dijkstra's algorithm.

    Parameters
    ----------
    graph : PreparedGraph, graph, matrix or table
        A prepared graph, or anything that `prepare` takes.
    sources : iterable of nodes, optional
        A row for each. By default, every node.
    out : numpy.ndarray, optional
        Receives the result. If it is memory-mapped, the matrix need not fit in memory. Its type is
        object, or a float, to which distances are rounded. For durations it is object, or the
        ``timedelta64`` that the result would have.
    executor : concurrent.futures.Executor, optional
        Computes the blocks of rows, and is sent the graph with each. For Dask, pass
        ``client.get_executor()`` (the extra "dask"). By default, as many threads work as the
        setting ``threads`` allows.
    progress : bool, default False
        Show a tqdm bar (the extra "progress").
    weight : hashable, function, sequence or None, default "weight"
        Where the weights are, as for `prepare`.
    algorithm : {"auto", "shortcut", "paper", "scan"}, default "auto"
        The engine, as for `shortest_paths`.
    seed : int, optional
        Fixes the shortcut engine's samples.
    rtol, atol : float, optional
        The slack of a float edge, as for `shortest_paths`.

    Returns
    -------
    numpy.ndarray
        A row for each source and a column for each node, in node order, with ``inf`` where there is
        no path. It is `out`, or else of float64, or of objects where floats might round exact
        weights. Durations give ``timedelta64``, with NaT where there is no path.

    Raises
    ------
    NegativeCycleError
        If a source reaches one. Nothing has been written to `out` by then.
    ValueError
        If a source is not in the graph, or `out` has the wrong shape or is read-only.
    TypeError
        If `out` has the wrong type.
    OverflowError
        If a distance is too large for the result's type.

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
    solver, whole = open_graph(
        graph, weight, job, None if sources is None else source_list(sources)
    )
    named_graph, starts, _ = solver.part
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
