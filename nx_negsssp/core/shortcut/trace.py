"""The records of `stats.trace`: the graph before round 1, and after each round."""

import numpy as np

from ... import _kernels
from ..arrays import Indices
from ..graph import group_by_tail
from ..job import RoundRecord
from ..numbers import wide
from .hops import hop_search, labels_at
from .well_behaved import INFINITE, N_STEINER, OUT, WellBehaved
from .work import NegativeCycle


class Trace:
    """Watches one run of Algorithm 1. The run gains nothing from what is measured here."""

    def __init__(self, sources: Indices) -> None:
        self.records: list[RoundRecord] = []
        self._sources = sources

    def record(self, graph: WellBehaved) -> None:
        try:
            with graph.work.uncounted():
                hops = _hops_needed(graph, graph.vertex_of[self._sources])
        except NegativeCycle:
            return  # There is no shortest path to measure. The run will find that out itself.
        self.records.append(
            RoundRecord(
                vertices=graph.size,
                edges=len(graph.rows.heads) + len(graph.negative),
                negative_vertices=len(graph.negative),
                steiner_vertices=int(np.count_nonzero(graph.kind >= N_STEINER)),
                edges_scanned=graph.work.stats.edges_scanned,
                hops=hops,
            )
        )


def _hops_needed(graph: WellBehaved, sources: Indices) -> int:
    """The most hops that a shortest path from the sources to an input vertex needs."""
    labels = labels_at(graph, sources, np.zeros(len(sources), np.int64))
    hop_search(graph, OUT, labels, len(graph.negative))
    tails = graph.rows.graph.tails()
    heads = graph.rows.heads
    weights = graph.rows.weights
    tight = (labels[tails] < INFINITE) & (labels[tails] + weights == labels[heads])
    tight_hops = labels[graph.negative] == labels[graph.bar]

    # Among the tight edges a hop costs one, and any other edge nothing.
    shortest = group_by_tail(
        graph.size,
        np.append(tails[tight], graph.negative[tight_hops]),
        np.append(heads[tight], graph.bar[tight_hops]),
    )
    costs = (shortest.edges >= np.count_nonzero(tight)).astype(np.int64).reshape(-1, 1)
    hops = wide.start_labels(graph.size, 1, sources[labels[sources] == 0])
    _kernels.dijkstra(*shortest.graph, costs, wide.zeros(graph.size, 1), hops)
    at_input = hops[graph.vertex_of]
    return int(at_input[wide.reached(at_input)].max(initial=0))
