"""Rows of distances, written in blocks to where the caller wants them."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from concurrent.futures import Executor

import numpy as np

from .._graphs.named_graph import NamedGraph
from ..core.arrays import NONE, Distances, Indices
from ..core.certificate import CycleFound
from ..core.job import Job
from ..core.numbers.weights import Weights
from ..core.queries.all_pairs import AllPairs, Rows, rows_a_block, tree_row
from ..core.queries.each_source import EachSource, is_quicker_in_turn
from ..core.queries.many_sources import GROUP_SIZE, Columns
from ..core.rounded import has_unrelated_denominators
from ..core.sharing import share
from ..core.weighted_graph import WeightedGraph
from .executors import Work, blocks_from
from .tiny_rows import tiny_rows

#: A solve of fewer edges does not repay a thread.
_THREAD_EDGES = 2**16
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

    def finish(rows: Indices, block: Rows) -> None:
        out.put(rows, block._replace(distances=convert(block.distances)) if convert else block)
        if progress is not None:
            progress(len(rows))

    if executor is None and (tiny := tiny_rows(weighted, sources, columns, job, parents=parents)):
        finish(np.arange(len(sources), dtype=np.int32), tiny)
        return
    if len(sources) == 1:
        row = tree_row(weighted.tree(sources, job), columns, parents=parents)
        finish(np.zeros(1, np.int32), row)
        return
    searches: AllPairs | EachSource
    if is_quicker_in_turn(weighted, sources, columns, job):
        try:
            searches = EachSource(weighted, sources, job)
        except CycleFound as found:
            raise weighted.error(found) from None
        order = np.arange(len(sources), dtype=np.int32)
        group = 1
    else:
        searches = all_pairs(weighted, sources, job, rounded=job.standing_in)
        columns = searches.without_hopeless_targets(columns)
        order = searches.order_by_nearness(sources)
        group = GROUP_SIZE

    def compute(rows: Indices) -> None:
        finish(rows, searches.rows(sources[rows], columns, parents=parents))

    if executor is not None:
        groups = max(_EXECUTOR_WORK // (searches.work_per_row * group), 1)
        step = min(groups * group, rows_a_block(len(columns.nodes), threads=1))
        work = Work(searches, columns, parents)
        blocks = blocks_from(executor, work, sources, _split(order, step))
        with contextlib.closing(blocks):
            for rows, block in blocks:
                finish(rows, block)
    elif isinstance(searches, EachSource):
        is_large = len(sources) > 2 and weighted.graph.num_edges >= _THREAD_EDGES
        share(compute, _split(order, 1), job.thread_count() if is_large else 1)
    elif convert is None and progress is None and searches.can_fill(out):
        searches.fill(out, order, sources[order], columns)
    else:
        for rows in _split(order, rows_a_block(weighted.graph.num_nodes, job.thread_count())):
            compute(rows)


def _split(order: Indices, step: int) -> list[Indices]:
    return [order[first : first + step] for first in range(0, len(order), step)]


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
