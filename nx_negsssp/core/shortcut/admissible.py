"""Negative cycles that show in a set of labels.

An edge is admissible if it is tight or improves its head's label. A cycle of admissible edges,
one of which improves a label, is negative. This finds most cycles long before the last round.
"""

from typing import NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import Indices, Mask, Words, where
from ..certificate import certify_labels
from ..graph import CsrGraph, Subgraph, group_by_tail
from ..numbers import wide
from .edges import WeightedRows
from .well_behaved import INFINITE, WellBehaved
from .work import Work


class Admissible(NamedTuple):
    """The subgraph of admissible edges."""

    graph: CsrGraph
    edges: Indices  # Their numbers in the whole graph.
    improving: Mask


def admissible_edges(rows: WeightedRows, labels: Words, work: Work) -> Admissible:
    """The edges that are tight under these labels, or improve one."""
    column = np.where(labels < INFINITE, labels, np.iinfo(np.int64).max).reshape(-1, 1)
    found = _kernels.admissible_edges(*rows.graph, rows.weights.reshape(-1, 1), column, column)
    work.charge(len(rows.heads))
    graph, edges, _ = Subgraph.of(found)
    improving = labels[graph.tails()] + rows.weights[edges] < labels[graph.heads]
    return Admissible(graph, edges, improving)


def admissible_cycle(admissible: Admissible, work: Work) -> Indices | None:
    """The edges of a negative cycle among the admissible ones."""
    graph, edges, improving = admissible
    work.charge(len(edges))
    closing = where(improving & graph.on_cycles())[:1]
    if not len(closing):
        return None
    # With every cost zero, the certificate's tree is a breadth-first search.
    head = graph.heads[closing]
    labels = wide.start_labels(graph.num_nodes, 1, graph.breadth_first(head))
    forest = certify_labels(graph, wide.zeros(graph.num_edges, 1), labels, head)
    return edges[[*forest.edges_to(int(graph.tails_of(closing)[0])), closing[0]]]


def has_admissible_cycle(graph: WellBehaved, labels: Words) -> bool:
    """Whether the shortcut graph has one. After a search, only a hop can improve a label."""
    others = admissible_edges(graph.rows, labels, graph.work).graph
    tails = np.append(others.tails(), graph.negative)
    heads = np.append(others.heads, graph.bar)
    component = group_by_tail(graph.size, tails, heads).graph.components()
    improving = labels[graph.negative] < labels[graph.bar]
    return bool((improving & (component[graph.negative] == component[graph.bar])).any())
