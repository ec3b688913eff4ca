"""Rows of distances, computed in blocks, on threads or on an executor."""

import itertools
import math
import os
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._graphs.snapshot import Reach, Snapshot
from ..core.arrays import NONE, Indices
from ..core.job import Job
from ..core.queries.all_pairs import AllPairs, tree_row
from ..core.tree import overflow_error

#: Which rows, their distances, and their parents if those were asked for.
Block: TypeAlias = tuple[slice, NDArray[Any], Indices]

#: Edges scanned for one block: a few milliseconds on a thread, and enough to repay sending the
#: graph to another process.
_THREAD_WORK, _EXECUTOR_WORK = 2**20, 2**25
_MAX_BLOCK_ENTRIES = 2**22
_BLOCKS_IN_FLIGHT = 64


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
    return reach_blocks(
        snapshot.reach(sources), len(snapshot.layout.nodes), job, with_parents, None
    )


def reach_blocks(
    reach: Reach, size: int, job: Job, with_parents: bool, executor: Executor | None
) -> Generator[Block, None, None]:
    """The same for sources in a part of a graph, with rows of the whole graph's `size`."""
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
