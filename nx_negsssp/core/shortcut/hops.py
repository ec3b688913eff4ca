"""Hop-limited distances, in both directions (Section 2)."""

import numpy as np

from ... import _kernels
from ..arrays import Indices, Words
from .well_behaved import IN, INFINITE, OUT, Side, WellBehaved
from .work import NegativeCycle

_UNTRACED = np.empty(0, np.int32)


def labels_at(graph: WellBehaved, vertices: Indices, values: Words) -> Words:
    labels = np.full(graph.size, INFINITE)
    labels[vertices] = values
    return labels


def hop_search(
    graph: WellBehaved,
    side: Side,
    labels: Words,
    hops: int,
    *,
    closed: bool = False,
    lowest_start: int | None = None,
    origins: Indices = _UNTRACED,
) -> Words:
    """Lower `labels`, in place, along every path of at most `hops` hops, in stored weights.

    OUT follows edges forward and IN backward. `closed` promises that no path without a hop
    improves a label. A label that falls further than any simple path can take it, from the
    lowest start, proves a negative cycle; stopping there also keeps the labels in a word.
    A lowered vertex takes on the entry in `origins` of the vertex where its path starts.
    """
    floor = (int(labels.min()) if lowest_start is None else lowest_start) - graph.depth
    hop_edges = graph.centres(IN if side is OUT else OUT), graph.centres(side)
    scanned, fell_through = _kernels.sweep(
        graph.lists(side), graph.height(side), *hop_edges, labels, origins, hops, closed, floor
    )
    if fell_through:
        raise NegativeCycle
    graph.work.charge(scanned)
    return labels
