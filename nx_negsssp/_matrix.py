"""Distance matrices, computed in blocks of rows."""

import contextlib
import itertools
import math
import os
from collections.abc import Generator, Hashable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._calls import make_job
from ._errors import import_extra
from ._paths import reach_of, source_list
from ._prepared import snapshot_of
from ._snapshot import Layout, Reach, Snapshot
from .core.all_pairs import AllPairs, tree_row
from .core.arrays import NONE, Indices
from .core.job import Job
from .core.tree import overflow_error, sums_fit_floats

#: Which rows, their distances, and their parents if those were asked for.
Block: TypeAlias = tuple[slice, NDArray[Any], Indices]

#: Edges scanned for one block: a few milliseconds on a thread, and enough to repay sending the
#: graph to another process.
_THREAD_WORK, _EXECUTOR_WORK = 2**20, 2**25
_MAX_BLOCK_ENTRIES = 2**22
_BLOCKS_IN_FLIGHT = 64


def distance_matrix(
    graph: Any,
    sources: Iterable[Hashable] | None = None,
    out: NDArray[Any] | None = None,
    executor: Executor | None = None,
    progress: bool = False,
    *,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float = 1e-10,
    atol: float = 0.0,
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
        snapshot = snapshot_of(graph)
        whole, reach = snapshot.layout, Reach(snapshot, snapshot.layout.graph.all_nodes())
    else:
        whole, reach = reach_of(graph, source_list(sources))
    if isinstance(whole, Layout):
        size = len(whole.nodes)
    else:
        size, origin = reach.snapshot.layout.positions_in(whole)
        reach = reach._replace(origin=origin)
    shape = (len(reach.sources), size)
    if out is None:
        out = np.empty(shape, np.float64 if sums_fit_floats(reach.snapshot.network) else object)
    else:
        _check_out(out, shape)
    with contextlib.ExitStack() as stack:
        bar = stack.enter_context(bar_type(total=len(out), unit="row")) if bar_type else None
        blocks = _blocks(reach, size, job, False, executor)
        for rows, distances, _ in stack.enter_context(contextlib.closing(blocks)):
            store(out, rows, distances)
            if bar is not None:
                bar.update(len(distances))
    return out


def _check_out(out: Any, shape: tuple[int, int]) -> None:
    if not isinstance(out, np.ndarray) or out.dtype.kind not in "fO":
        kind = getattr(out, "dtype", type(out).__name__)
        raise TypeError(f"out must be an array of floats or objects, to hold inf, not {kind}")
    if out.shape != shape:
        raise ValueError(f"out must have shape {shape}, not {out.shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")


def store(out: NDArray[Any], rows: slice, distances: NDArray[Any]) -> None:
    """Write rows, and never let a finite distance turn into inf."""
    with np.errstate(over="ignore"):
        out[rows] = distances
    rounded = out.dtype not in (distances.dtype, object)
    if rounded and (np.isinf(out[rows]) & (distances != math.inf)).any():
        raise overflow_error()


def row_blocks(
    snapshot: Snapshot, sources: Indices, job: Job, with_parents: bool = False
) -> Iterator[Block]:
    """One potential for all that the sources reach, then their rows, in any order."""
    return _blocks(snapshot.reach(sources), len(snapshot.layout.nodes), job, with_parents, None)


def _blocks(
    reach: Reach, size: int, job: Job, with_parents: bool, executor: Executor | None
) -> Generator[Block, None, None]:
    sources = reach.sources
    if not len(sources):
        return
    tree = reach.tree(job)
    if len(sources) == 1:
        blocks: Iterator[Block] = iter([(slice(0, 1), *tree_row(tree))])
    else:
        pairs = AllPairs(tree, job, len(sources))
        blocks = _computed_blocks(pairs, sources, with_parents, executor, size)
    for rows, distances, parents in blocks:
        if reach.origin is not None:
            distances = _spread(distances, reach.origin, size, math.inf)
            if with_parents:
                named = np.where(parents == NONE, parents, reach.origin[parents])
                parents = _spread(named, reach.origin, size, NONE)
        yield rows, distances, parents


def _spread(block: NDArray[Any], columns: Indices, size: int, fill: float) -> NDArray[Any]:
    result = np.full((len(block), size), fill, block.dtype)
    result[:, columns] = block
    return result


def _computed_blocks(
    pairs: AllPairs, sources: Indices, with_parents: bool, executor: Executor | None, size: int
) -> Iterator[Block]:
    work = _THREAD_WORK if executor is None else _EXECUTOR_WORK
    step = max(1, min(work // pairs.work_per_row, _MAX_BLOCK_ENTRIES // size))
    if executor is None and step >= len(sources):
        yield slice(0, step), *pairs.rows(sources, with_parents)
        return
    pool = ThreadPoolExecutor(_cores()) if executor is None else executor
    waiting = (slice(start, start + step) for start in range(0, len(sources), step))
    window = 2 * _cores() if executor is None else _BLOCKS_IN_FLIGHT
    running: dict[Future[tuple[NDArray[Any], Indices]], slice] = {}
    try:
        while True:
            for rows in itertools.islice(waiting, window - len(running)):
                running[pool.submit(AllPairs.rows, pairs, sources[rows], with_parents)] = rows
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), *future.result()
    finally:
        for future in running:
            future.cancel()
        if executor is None:
            pool.shutdown(wait=False)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
