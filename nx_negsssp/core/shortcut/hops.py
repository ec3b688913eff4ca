"""Hop-limited distances, in both directions (Section 2)."""

import numpy as np

from ... import _kernels
from ..arrays import Indices, Words
from .well_behaved import INFINITE, Side, WellBehaved
from .work import NegativeCycle

_UNTRACED = np.empty(0, np.int32)


def labels_at(graph: WellBehaved, vertices: Indices, values: Words) -> Words:
    """Labels with these values at these vertices, and INFINITE elsewhere."""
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
    scanned = _kernels.sweep(
        graph.lists(side),
        height=graph.height(side),
        hop_tails=graph.centres(side.opposite),
        hop_heads=graph.centres(side),
        labels=labels,
        origins=origins,
        hops=hops,
        closed=closed,
        floor=floor,
    )
    if scanned is None:
        raise NegativeCycle
    graph.work.charge(scanned)
    return labels
