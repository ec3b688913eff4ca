"""Rows of distances from a searcher, where setting up any other way would be most of the time."""

from collections.abc import Sequence

import numpy as np

from .._kernels import CannotAnswer, Verdict
from ..core.arrays import NONE, Indices
from ..core.job import Job
from ..core.queries.all_pairs import Rows
from ..core.queries.many_sources import Columns
from ..core.searcher import SCANS_PER_EDGE, Searcher, searcher_of
from ..core.tree import sums_fit_floats
from ..core.weighted_graph import WeightedGraph

#: A searcher is the quicker while its set-up and its searches read so many nodes and edges.
_MOST_WORK = 2**14
#: Its set-up costs about so many searches.
_SET_UP = 8


def searcher_rows(searcher: Searcher, sources: Sequence[int], job: Job, *, parents: bool) -> Rows:
    """Rows of floats from a searcher that has its potential. Raises CannotAnswer."""
    distances = np.empty((len(sources), searcher.num_nodes))
    before = np.empty(distances.shape, np.int32) if parents else None
    searcher.fill_rows(sources, distances, before, rounded=job.standing_in)
    return Rows(distances, before)


def tiny_rows(
    weighted: WeightedGraph, sources: Indices, columns: Columns, job: Job, *, parents: bool
) -> Rows | None:
    """The rows, or None if they are too much work, or a searcher cannot give them."""
    graph = weighted.graph
    if (len(sources) + _SET_UP) * (graph.num_nodes + graph.num_edges) > _MOST_WORK:
        return None
    searcher = searcher_of(weighted, job) if sums_fit_floats(weighted) else None
    starts = sources.tolist()
    if searcher is None or searcher.scan(starts, SCANS_PER_EDGE) is not Verdict.POTENTIAL:
        return None
    if not searcher.costs_fit_reach:
        return None
    try:
        rows = searcher_rows(searcher, starts, job, parents=parents)
    except CannotAnswer:
        return None
    outside = columns.nodes == NONE
    distances = np.where(outside, np.inf, rows.distances.take(columns.nodes, axis=1))
    if rows.parents is None:
        return Rows(distances, None)
    return Rows(distances, np.where(outside, NONE, rows.parents.take(columns.nodes, axis=1)))
