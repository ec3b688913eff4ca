"""Negative cycles that show in a set of labels.

An edge is admissible if it is tight or improves its head's label. A cycle of admissible edges,
one of which improves a label, is negative. This finds most cycles long before the last round.
"""

import numpy as np

from ... import _kernels
from ..arrays import NONE, Indices, Words, where
from ..certificate import certify_labels
from ..numbers import wide
from .edges import WeightedRows
from .well_behaved import WellBehaved


def admissible_edges(graph: WellBehaved, labels: Words) -> WeightedRows:
    """The admissible edges with their reduced weights, in the graph without its split.

    There each r̄ has r's label and takes over r's in-edges, so it stands for both.
    """
    labels = labels[: graph.size].copy()
    labels[graph.bar] = labels[graph.negative]
    leaves_from = np.arange(graph.size, dtype=np.int32)
    leaves_from[graph.negative] = graph.bar
    graph.work.charge(len(graph.rows.heads))
    return WeightedRows(*_kernels.admissible_rows(graph.rows, labels, leaves_from))


def improving_tails(admissible: WeightedRows) -> int:
    """How many vertices have an edge that improves a label."""
    tails = admissible.graph.tails()[admissible.weights < 0]
    return int(np.count_nonzero(np.diff(tails, prepend=-1)))


def admissible_cycle(admissible: WeightedRows) -> Indices | None:
    """The vertices of a negative cycle among the admissible edges, in order."""
    graph = admissible.graph
    closing = where((admissible.weights < 0) & graph.on_cycles())[:1]
    if not len(closing):
        return None
    # With every cost zero, the certificate's tree is a breadth-first search.
    head = graph.heads[closing]
    labels = wide.start_labels(graph.num_nodes, 1, graph.breadth_first(head))
    forest = certify_labels(graph, wide.zeros(graph.num_edges, 1), labels, head)
    return graph.heads[[*forest.edges_to(int(graph.tails_of(closing)[0])), closing[0]]]


def lightest_edges_around(rows: WeightedRows, cycle: Indices) -> Indices:
    """For each node of a simple cycle, its lightest edge to the next."""
    place = np.full(rows.graph.num_nodes, NONE, np.int32)
    place[cycle] = np.arange(len(cycle))
    successor = np.full(rows.graph.num_nodes, NONE, np.int32)
    successor[cycle] = np.roll(cycle, -1)
    edges = where(np.repeat(successor, np.diff(rows.offsets)) == rows.heads)
    places = place[rows.graph.tails_of(edges)]
    order = np.lexsort((rows.weights[edges], places))
    return edges[order[np.flatnonzero(np.diff(places[order], prepend=-1))]]
