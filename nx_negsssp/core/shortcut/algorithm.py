"""Algorithm 1, from a virtual source: a feasible potential, or a negative cycle."""

import numpy as np

from ..arrays import Words
from .admissible import admissible_cycle, admissible_edges
from .edges import WeightedRows
from .hops import hop_search, labels_at
from .progress import Progress, Reweighted
from .rounds import shortcut
from .trace import Trace
from .well_behaved import OUT, Input, WellBehaved
from .work import NegativeCycle, Work


def feasible_potential(
    rows: WeightedRows, work: Work, *, start: Words | None = None, trace: Trace | None = None
) -> Words:
    """Labels that no edge improves. Raises NegativeCycle.

    `start` is a potential to begin with, and `trace` is shown the graph after each round.
    """
    potential = np.zeros(rows.graph.num_nodes, np.int64) if start is None else start
    given = Input(rows, work)
    while True:
        try:
            return _algorithm_1(WellBehaved(given, potential, work), given, trace)
        except Reweighted as reweighted:
            potential = reweighted.potential
            if reweighted.feasible:
                return potential


def _algorithm_1(graph: WellBehaved, given: Input, trace: Trace | None) -> Words:
    """One run, on the well-behaved form of the input. Raises Reweighted to begin again."""
    eta = len(graph.negative)
    parameters = graph.work.parameters
    progress = Progress(given, graph)
    if trace is not None:
        trace.record(graph)
    if eta <= parameters.base_case:
        labels = hop_search(graph, OUT, graph.potential.copy(), hops=eta + 1, closed=True)
    else:
        for t in range(1, parameters.rounds(eta) + 1):
            if parameters.early_stop:
                graph = shortcut(graph, t, feasible_potential, progress)
                _search_ahead(graph, progress, parameters.hops(graph.initial_size, t))
            else:
                graph = shortcut(graph, t, feasible_potential)
            if trace is not None:
                trace.record(graph)
        # The virtual source reaches each input vertex at its current potential.
        start = labels_at(graph, graph.vertex_of, graph.potential[graph.vertex_of])
        labels = hop_search(graph, OUT, start, hops=2)
    progress.require_feasible(labels)
    return labels[graph.vertex_of]


def _search_ahead(graph: WellBehaved, progress: Progress, hops: int) -> None:
    """Reweight by the labels of `hops` more hops, which may make the next round needless."""
    graph.potential = hop_search(graph, OUT, graph.potential.copy(), hops, closed=True)
    progress.check(graph.potential)
    if admissible_cycle(admissible_edges(graph, graph.potential)) is not None:
        raise NegativeCycle
