"""Dropping the edges of a dense graph that lie on no shortest path, before many searches.

All pairs are solved on a few light edges out of each node, which is quick. An edge that such a path
beats is of no use. On random weights that leaves a few edges a node. In a matrix of distances it
leaves nearly all, and a first group of nodes shows that.
"""

import numpy as np

from ... import _kernels
from ..arrays import Indices, Mask
from ..graph import Subgraph
from .many_sources import GROUP_SIZE, Columns, ManySources, Rows

#: So many edges out of each node count as light.
_LIGHT_DEGREE = 12
#: Pruning is tried if the searches would otherwise read so many edges for each pair of nodes.
_WORTHWHILE_EDGES = 96
#: It goes on if the first group of nodes keeps at most this share of its edges.
_MOST_KEPT = 0.5
_BLOCK_ENTRIES = 2**18


def useful_edges(searches: ManySources, num_sources: int) -> Subgraph | None:
    """A part that has every edge of every shortest path, or None if that would not repay."""
    graph = searches.graph
    size = graph.num_nodes
    if num_sources * graph.num_edges < _WORTHWHILE_EDGES * size**2:
        return None
    if not searches.longest_path < 2.0**1000:
        return None
    light = searches.within(
        Subgraph.of(_kernels.light_edges(graph, searches.reduced, _LIGHT_DEGREE))
    )
    nodes = graph.all_nodes()
    kept = [_unbeaten(searches, light, nodes[:GROUP_SIZE])]
    if np.count_nonzero(kept[0]) > _MOST_KEPT * len(kept[0]):
        return None
    step = GROUP_SIZE * max(_BLOCK_ENTRIES // (size * GROUP_SIZE), 8)
    for first in range(GROUP_SIZE, size, step):
        kept.append(_unbeaten(searches, light, nodes[first : first + step]))
    return graph.keep_edges(np.concatenate(kept))


def _unbeaten(searches: ManySources, light: ManySources, tails: Indices) -> Mask:
    """For each edge out of a run of nodes, whether no path of light edges clearly costs less."""
    graph = searches.graph
    size = graph.num_nodes
    rows = np.arange(len(tails), dtype=np.int32)
    bounds = np.empty((len(tails), size))
    light.fill(Rows(bounds, None), rows, tails, Columns(graph.all_nodes()), light.reduced)
    bounds *= 1 + (size + 8) * 2.0**-50  # That is more than the rounding of a path and an edge.
    offsets = graph.offsets[tails[0] : tails[-1] + 2]
    edges = slice(offsets[0], offsets[-1])
    places = np.repeat(rows.astype(np.intp) * size, np.diff(offsets)) + graph.heads[edges]
    return np.less_equal(searches.reduced[edges], bounds.take(places))
