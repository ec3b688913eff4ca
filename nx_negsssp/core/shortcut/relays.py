"""Dropping the edges that a round has made needless. This is not in the paper.

Step 10 copies to r̃ every edge that crosses r's threshold. Where such an edge belongs to a copy of r
inside the threshold, that copy is joined to r̃ at no cost, and r̃ relays the edge. The path through
r̃ has the same weight and no hop, so no h-hop distance changes when the edge is dropped. The long
lists of a dense graph are then moved from round to round, and not doubled.

Lemmas 4.10 to 4.15 call for edges at a Steiner vertex and at its parent, so all those stay.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import NONE, Indices, Words, where
from .edges import Distances, free_edges, select
from .lists import Lists
from .well_behaved import IN, IN_STEINER, INFINITE, OUT, Cutoffs, Side, WellBehaved


class Relays(NamedTuple):
    """Vertices of one side's lists, whose entries from a line up have been given to a hub."""

    side: Side
    height: Words  # By vertex, as it was when the lists were frozen.
    vertices: Indices
    lines: Words


def relay(lists: Lists, requests: Distances, hubs: Indices, lines: Words) -> Relays:
    """Join to r̃ each copy of r among these requests, whose lists have been scanned whole."""
    graph = lists.graph
    r, v, distance = requests
    is_copy = (v == graph.negative[r]) | (graph.parent[v] == graph.negative[r])
    is_regular = graph.kind[v] < IN_STEINER
    has_list = v != graph.centres(lists.side.opposite)[r]
    inside = (distance == 0) & (lists.height[v] <= lines[r])
    r, v, _ = select(requests, where(is_copy & is_regular & has_list & inside))
    graph.add_edges(lists.side.directed(free_edges(hubs[r], v)))
    return Relays(lists.side, lists.height, v, lines[r])


def cutoffs(graph: WellBehaved, relays: Sequence[Relays]) -> dict[Side, Cutoffs]:
    """Where the old lists end, once the hubs relay the rest of them."""
    pinned = graph.kind >= IN_STEINER
    pinned[graph.parent[pinned]] = True
    # An edge out of r leaves from r̄, or from an earlier r̄. Only those have a parent at level 0.
    pinned |= (graph.level == 0) & (graph.parent != NONE) & pinned[graph.parent]
    found = {side: Cutoffs(*np.full((2, graph.size), INFINITE)) for side in (IN, OUT)}
    for side, height, vertices, lines in relays:
        found[side].height[: len(height)] = height
        found[side].line[vertices] = lines
    for height, line in found.values():
        height[pinned] = -INFINITE
        line[pinned] = INFINITE
    return found
