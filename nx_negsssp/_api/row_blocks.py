"""Rows of distances, computed in blocks, on threads or on an executor."""

import itertools
import math
import threading
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._graphs.named_graph import NamedGraph
from ..core.arrays import NONE, Indices
from ..core.certificate import CycleFound
from ..core.failures import suppress
from ..core.job import Job
from ..core.numbers.weights import Weights
from ..core.queries.all_pairs import AllPairs, tree_row
from ..core.rounded import has_unrelated_denominators
from ..core.threads import in_a_team
from ..core.tree import Tree, overflow_error
from ..core.warm_start import solve_tree
from ..core.weighted_graph import WeightedGraph

#: Which rows, their distances, and their parents if those were asked for.
Block: TypeAlias = tuple[slice, NDArray[Any], Indices]

#: Edges scanned for one block: a few milliseconds on a thread, and enough to repay sending the
#: graph to another process.
_THREAD_WORK, _EXECUTOR_WORK = 2**20, 2**25
_MAX_BLOCK_ENTRIES = 2**22
_BLOCKS_IN_FLIGHT = 64
#: Threads end after so many blocks each, so that none is alive while the caller has control.
_BLOCKS_A_THREAD = 8


def store(out: NDArray[Any], rows: slice, distances: NDArray[Any]) -> None:
    """Write rows, and never let a finite distance turn into inf."""
    with np.errstate(over="ignore"):
        out[rows] = distances
    rounded = out.dtype not in (distances.dtype, object)
    if rounded and (np.isinf(out[rows]) & (distances != math.inf)).any():
        raise overflow_error()


def row_blocks(
    named_graph: NamedGraph,
    sources: Indices,
    job: Job,
    with_parents: bool = False,
    rounded: bool = False,
) -> Iterator[Block]:
    """One potential for all that the sources reach, then their rows, in any order.

    `rounded` is as for `AllPairs`.
    """
    size = len(named_graph.naming.nodes)
    return reach_blocks(*named_graph.reach(sources), size, job, with_parents, None, rounded)


def reach_blocks(
    part: NamedGraph,
    sources: Indices,
    size: int,
    job: Job,
    with_parents: bool,
    executor: Executor | None,
    rounded: bool = False,
) -> Generator[Block, None, None]:
    """The same for sources in a part of a graph, with rows of the whole graph's `size`."""
    if not len(sources):
        return
    tree, origin = part.tree(sources, job), part.naming.origin
    if len(sources) == 1:
        blocks: Iterator[Block] = iter([(slice(0, 1), *tree_row(tree))])
    else:
        if rounded and has_unrelated_denominators(part):
            tree = _in_floats(tree, job)
        pairs = AllPairs(tree, job, len(sources), rounded)
        blocks = _computed_blocks(pairs, sources, with_parents, executor, size, job)
    for rows, distances, parents in blocks:
        if origin is not None:
            distances = _spread(distances, origin, size, math.inf)
            if with_parents:
                named = np.where(parents == NONE, parents, origin[parents])
                parents = _spread(named, origin, size, NONE)
        yield rows, distances, parents


def _in_floats(tree: Tree, job: Job) -> Tree:
    """For weights whose exact costs would be very wide, and make each row many times slower."""
    graph, values = tree.weighted.graph, tree.weighted.weights.values
    try:
        return solve_tree(
            WeightedGraph(graph, Weights(values.astype(np.float64))), tree.sources, job
        )
    except CycleFound:  # Made by rounding, where the caller allows no slack.
        return tree


def _spread(block: NDArray[Any], columns: Indices, size: int, fill: float) -> NDArray[Any]:
    result = np.full((len(block), size), fill, block.dtype)
    result[:, columns] = block
    return result


def _computed_blocks(
    pairs: AllPairs,
    sources: Indices,
    with_parents: bool,
    executor: Executor | None,
    size: int,
    job: Job,
) -> Iterator[Block]:
    work = _THREAD_WORK if executor is None else _EXECUTOR_WORK
    step = max(1, min(work // pairs.work_per_row, _MAX_BLOCK_ENTRIES // size))
    slices = [slice(start, start + step) for start in range(0, len(sources), step)]
    if executor is not None:
        yield from _on_executor(executor, pairs, sources, with_parents, slices)
        return
    count = job.thread_count() if len(slices) > 1 else 1
    for first in range(0, len(slices), batch := _BLOCKS_A_THREAD * count):
        yield from _on_threads(
            lambda rows: (rows, *pairs.rows(sources[rows], with_parents)),
            slices[first : first + batch],
            count,
        )


def _on_threads(compute: Callable[[slice], Block], slices: list[slice], count: int) -> list[Block]:
    """The caller works too, so this holds where no thread can start, as while Python shuts down."""
    waiting, blocks, errors = iter(slices), [], []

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
                (thread := threading.Thread(target=assist)).start()
                threads.append(thread)
        work()
    finally:
        slices.clear()
        for thread in threads:
            thread.join()
    if errors:
        raise errors[0]
    return blocks


def _on_executor(
    executor: Executor, pairs: AllPairs, sources: Indices, with_parents: bool, slices: list[slice]
) -> Iterator[Block]:
    waiting = iter(slices)
    running: dict[Future[tuple[NDArray[Any], Indices]], slice] = {}
    try:
        while True:
            for rows in itertools.islice(waiting, _BLOCKS_IN_FLIGHT - len(running)):
                running[executor.submit(AllPairs.rows, pairs, sources[rows], with_parents)] = rows
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), *future.result()
    finally:
        for future in running:
            future.cancel()
