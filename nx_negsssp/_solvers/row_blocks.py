"""Rows of distances, computed in blocks, on threads or on an executor."""

from __future__ import annotations

import itertools
import math
import threading
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import NamedTuple

import numpy as np

from .._graphs.named_graph import NamedGraph
from ..core.arrays import NONE, Distances, Indices
from ..core.certificate import CycleFound
from ..core.failures import suppress
from ..core.job import Job
from ..core.numbers.weights import Weights
from ..core.queries.all_pairs import AllPairs, Rows, tree_row
from ..core.rounded import has_unrelated_denominators
from ..core.solving import solve_tree
from ..core.threads import in_a_team
from ..core.tree import Tree, overflow_error
from ..core.weighted_graph import WeightedGraph

#: Edges scanned for one block on a thread: a few milliseconds.
_THREAD_WORK = 2**20
#: The same on an executor: enough to repay sending the graph to another process.
_EXECUTOR_WORK = 2**25
_MAX_BLOCK_ENTRIES = 2**22
_BLOCKS_IN_FLIGHT = 64
#: Threads end after so many blocks each, so that none is alive while the caller has control.
_BLOCKS_A_THREAD = 8


class RowBlock(NamedTuple):
    """Some of the rows that were asked for."""

    rows: slice
    distances: Distances
    parents: Indices | None

    def spread(self, origin: Indices | None, size: int) -> RowBlock:
        """The block of a part of a graph, with a column for each node of the whole."""
        if origin is None:
            return self
        distances = np.full((len(self.distances), size), math.inf, self.distances.dtype)
        distances[:, origin] = self.distances
        if self.parents is None:
            return RowBlock(self.rows, distances, None)
        parents = np.full(distances.shape, NONE, np.int32)
        parents[:, origin] = np.where(self.parents == NONE, NONE, origin[self.parents])
        return RowBlock(self.rows, distances, parents)

    def in_columns(self, columns: Indices) -> RowBlock:
        parents = None if self.parents is None else self.parents[:, columns]
        return RowBlock(self.rows, self.distances[:, columns], parents)


def tree_block(tree: Tree) -> RowBlock:
    return RowBlock(slice(0, 1), *tree_row(tree))


def store(out: Distances, block: RowBlock) -> None:
    """Write a block's distances, and never let a finite one turn into inf."""
    with np.errstate(over="ignore"):
        out[block.rows] = block.distances
    rounded = out.dtype not in (block.distances.dtype, object)
    if rounded and (np.isinf(out[block.rows]) & (block.distances != math.inf)).any():
        raise overflow_error()


def row_blocks(
    part: NamedGraph,
    sources: Indices,
    size: int,
    job: Job,
    *,
    with_parents: bool = False,
    executor: Executor | None = None,
) -> Generator[RowBlock, None, None]:
    """One potential for all that the sources reach, and then their rows, in any order.

    The sources are numbered as in a part of a graph, and the rows have the whole graph's `size`.
    """
    if not len(sources):
        return
    tree = part.tree(sources, job)
    if len(sources) == 1:
        blocks = iter([tree_block(tree)])
    else:
        if job.standing_in and has_unrelated_denominators(part):
            tree = _in_floats(tree, job)
        pairs = AllPairs(tree, job, len(sources), rounded=job.standing_in)
        work = _Work(pairs, sources, with_parents)
        if executor is None:
            blocks = _on_threads(work, work.slices(_THREAD_WORK, size), job)
        else:
            blocks = _on_executor(work, work.slices(_EXECUTOR_WORK, size), executor)
    for block in blocks:
        yield block.spread(part.naming.origin, size)


def _in_floats(tree: Tree, job: Job) -> Tree:
    """For weights whose exact costs would be very wide, and make each row many times slower."""
    floats = Weights(tree.weighted.weights.values.astype(np.float64))
    try:
        return solve_tree(WeightedGraph(tree.weighted.graph, floats), tree.sources, job)
    except CycleFound:  # Made by rounding, where the caller allows no slack.
        return tree


class _Work(NamedTuple):
    pairs: AllPairs
    sources: Indices
    with_parents: bool

    def slices(self, work_per_block: int, size: int) -> list[slice]:
        step = max(1, min(work_per_block // self.pairs.work_per_row, _MAX_BLOCK_ENTRIES // size))
        return [slice(start, start + step) for start in range(0, len(self.sources), step)]

    def block(self, rows: slice) -> RowBlock:
        return RowBlock(rows, *self.pairs.rows(self.sources[rows], with_parents=self.with_parents))


def _on_threads(work: _Work, slices: list[slice], job: Job) -> Iterator[RowBlock]:
    count = job.thread_count() if len(slices) > 1 else 1
    batch = _BLOCKS_A_THREAD * count
    for first in range(0, len(slices), batch):
        yield from _shared(work.block, slices[first : first + batch], count)


def _shared(
    compute: Callable[[slice], RowBlock], slices: list[slice], count: int
) -> list[RowBlock]:
    """The caller works too, so this holds where no thread can start, as while Python shuts down."""
    waiting = iter(slices)
    blocks: list[RowBlock] = []
    errors: list[Exception] = []

    def work() -> None:
        with in_a_team(count):
            for rows in waiting:
                blocks.append(compute(rows))

    def assist() -> None:
        try:
            work()
        except Exception as error:
            errors.append(error)

    threads = []
    try:
        with suppress(RuntimeError):
            for _ in range(min(count, len(slices)) - 1):
                thread = threading.Thread(target=assist)
                thread.start()
                threads.append(thread)
        work()
    finally:
        slices.clear()
        for thread in threads:
            thread.join()
    if errors:
        raise errors[0]
    return blocks


def _on_executor(work: _Work, slices: list[slice], executor: Executor) -> Iterator[RowBlock]:
    waiting = iter(slices)
    running: dict[Future[Rows], slice] = {}
    try:
        while True:
            for rows in itertools.islice(waiting, _BLOCKS_IN_FLIGHT - len(running)):
                future = executor.submit(
                    AllPairs.rows, work.pairs, work.sources[rows], with_parents=work.with_parents
                )
                running[future] = rows
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield RowBlock(running.pop(future), *future.result())
    finally:
        for future in running:
            future.cancel()
