"""Rows of distances, written in blocks to where the caller wants them."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable
from concurrent.futures import Executor

import numpy as np

from .._graphs.named_graph import NamedGraph
from ..core.arrays import NONE, Distances, Indices, indices
from ..core.certificate import CycleFound
from ..core.job import Job
from ..core.numbers.weights import Weights
from ..core.queries.all_pairs import AllPairs, Rows, rows_a_block, tree_row
from ..core.queries.many_sources import GROUP_SIZE, Columns
from ..core.rounded import has_unrelated_denominators
from ..core.tree import overflow_error
from ..core.weighted_graph import WeightedGraph
from .executors import Work, blocks_from

#: Up to so many sources are solved in turn. That is quicker than a potential and a group's search.
_FEW_SOURCES = 8
#: With fewer edges, the set-up of each solve is most of its time, and two sources are few.
_SMALL_GRAPH = 2**13
#: Edges scanned for one block on an executor: enough to repay sending it to another process.
_EXECUTOR_WORK = 2**25


def columns_of(origin: Indices | None, size: int, targets: Indices | None = None) -> Columns:
    """The columns for some `targets` of a graph of this `size`, or else for all of its nodes.

    If only a part of it is solved, `origin` has the graph's number for each node of the part.
    """
    nodes = np.arange(size, dtype=np.int32)
    if origin is not None:
        nodes[:] = NONE
        nodes[origin] = np.arange(len(origin))
    if targets is None:
        return Columns(nodes)
    nodes = nodes[targets]
    return Columns(nodes, targets=nodes[nodes != NONE])


def write_rows(
    out: Rows,
    weighted: NamedGraph,
    sources: Indices,
    columns: Columns,
    job: Job,
    *,
    convert: Callable[[Distances], Distances] | None = None,
    executor: Executor | None = None,
    progress: Callable[[int], object] | None = None,
) -> None:
    """Write a row for each source. A cycle is raised before any is written.

    Each block of distances passes through `convert` on its way, and `progress` is told how many
    rows it had.
    """
    if not len(sources):
        return
    parents = out.parents is not None

    def finish(rows: Indices, block: Rows | None) -> None:
        if block is not None:
            _store(out.distances, rows, convert(block.distances) if convert else block.distances)
            if out.parents is not None:
                out.parents[rows] = block.parents
        if progress is not None:
            progress(len(rows))

    if _are_few(weighted, sources, job):
        trees = [weighted.tree(source, job) for source in sources.reshape(-1, 1)]
        for row, tree in enumerate(trees):
            finish(indices([row]), tree_row(tree, columns, parents=parents))
        return
    pairs = all_pairs(weighted, sources, job, rounded=job.standing_in)
    if len(columns.targets):  # No search need wait for a target that no source reaches.
        reached = columns.targets[pairs.is_reached[columns.targets]]
        columns = columns._replace(targets=reached if len(reached) else sources[:1])
    order = pairs.order_by_nearness(sources)
    if executor is not None:
        groups = max(_EXECUTOR_WORK // (pairs.work_per_row * GROUP_SIZE), 1)
        step = min(groups * GROUP_SIZE, rows_a_block(len(columns.nodes), threads=1))
        blocks = blocks_from(executor, Work(pairs, columns, parents), sources, _split(order, step))
        with contextlib.closing(blocks):
            for rows, block in blocks:
                finish(rows, block)
        return
    in_place = convert is None and pairs.can_fill(out)
    if in_place and progress is None:
        pairs.fill(out, order, sources[order], columns)
        return
    for rows in _split(order, rows_a_block(weighted.graph.num_nodes, job.thread_count())):
        finish(rows, pairs.rows(sources[rows], columns, parents=parents))


def _are_few(weighted: WeightedGraph, sources: Indices, job: Job) -> bool:
    """Whether to solve from each source in turn. The shortcut engine is too slow to run again."""
    if job.shortcut_only or weighted.weights.are_objects:
        return len(sources) == 1
    is_small = weighted.graph.num_edges < _SMALL_GRAPH
    return len(sources) <= (min(_FEW_SOURCES, 2) if is_small else _FEW_SOURCES)


def _split(order: Indices, step: int) -> list[Indices]:
    return [order[first : first + step] for first in range(0, len(order), step)]


def as_floats(distances: Distances) -> Distances:
    """Distances rounded to float64. Raises OverflowError."""
    floats = np.empty(distances.shape)
    _store(floats, np.arange(len(floats), dtype=np.int32), distances)
    return floats


def _store(out: Distances, rows: Indices, distances: Distances) -> None:
    """Write a block's distances, and never let a finite one turn into inf."""
    with np.errstate(over="ignore"):
        out[rows] = distances
    is_rounded = out.dtype not in (distances.dtype, object)
    if is_rounded and (np.isinf(out[rows]) & (abs(distances) != math.inf)).any():
        raise overflow_error()


def all_pairs(graph: NamedGraph, sources: Indices, job: Job, *, rounded: bool = False) -> AllPairs:
    """The searches of what the sources reach. Raises NegativeCycleError.

    If distances are to be `rounded` anyway, so are weights whose exact costs would be very wide,
    and make each row many times slower. Cycles are still judged exactly.
    """
    if rounded and has_unrelated_denominators(graph):
        graph.tree(sources, job)
        floats = WeightedGraph(graph.graph, Weights(graph.weights.values.astype(np.float64)))
        with contextlib.suppress(CycleFound):  # Rounding makes one where no slack is allowed.
            return AllPairs(floats, sources, job)
    try:
        return AllPairs(graph, sources, job, rounded=rounded)
    except CycleFound as found:
        raise graph.error(found) from None
