"""Algorithm 1, from a virtual source: a feasible potential, or a negative cycle."""

import numpy as np

from ..arrays import Words
from .admissible import admissible_cycle, admissible_edges, has_admissible_cycle
from .hops import hop_search, labels_at
from .rounds import shortcut
from .well_behaved import OUT, WeightedRows, WellBehaved
from .work import NegativeCycle, Work


def feasible_potential(rows: WeightedRows, work: Work, start: Words | None = None) -> Words:
    """Labels that no edge improves. Raises NegativeCycle. `start` is a potential to begin with."""
    if start is None:
        start = np.zeros(len(rows[0]) - 1, np.int64)
    graph = WellBehaved(rows, start, work)
    eta, parameters = len(graph.negative), work.parameters
    if eta <= parameters.base_case:
        labels = _search(graph, rows, eta + 1)
    else:
        rounds = parameters.rounds(eta)
        for t in range(1, rounds + 1):
            if parameters.early_stop and (labels := _search(graph, rows, rounds)) is not None:
                return labels
            graph = shortcut(graph, t, feasible_potential)
        labels = _search(graph, rows, 2)
    if labels is None:
        raise NegativeCycle
    return labels


def _search(graph: WellBehaved, rows: WeightedRows, hops: int) -> Words | None:
    """Labels of at most `hops` hops, if no input edge improves them.

    The virtual source reaches each input vertex at its current potential, so that the progress
    of reweighting is kept. Raises NegativeCycle if the labels show one.
    """
    start = labels_at(graph, graph.vertex_of, graph.potential[graph.vertex_of])
    everywhere = hop_search(graph, OUT, start, hops)
    labels = everywhere[graph.vertex_of]
    admissible = admissible_edges(rows, labels, graph.work)
    if not admissible.improving.any():
        return labels
    if (cycle := admissible_cycle(admissible)) is not None:
        raise NegativeCycle(cycle)
    if graph.size > graph.initial_size and has_admissible_cycle(graph, everywhere):
        raise NegativeCycle
    return None
