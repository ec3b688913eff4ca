"""Step 1: betweenness reduction (Lemma 3.1).

The paper cites this lemma without its construction. Here a random sample S of the negative
vertices is neutralised: afterwards d^h(u, x) + d^h(x, v) ≥ 0 for every x in S and all u and v.
A pair with more than η/b vertices in between would, with high probability, have one of them in S.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import NONE, Indices, Words, indices, where
from ..failures import suppress
from ..graph import group_by_tail
from .edges import Edges, WeightedRows, joined
from .hops import hop_search, labels_at
from .progress import Progress
from .well_behaved import OUT, WellBehaved, check_headroom
from .work import NegativeCycle, Work

#: Algorithm 1 itself: a feasible potential for a graph.
Recurse = Callable[[WeightedRows, Work], Words]


class BetweennessReduction:
    """Step 1 of one round, which can be paused. It reweights the graph by valid potentials.

    The iteration without layers is mostly the quicker form, and the recursion has the bound. So
    the recursion is the last resort, once the round has scanned as many edges as the paper allows
    it. If the layers do not fit in memory, the iteration goes on.
    """

    def __init__(self, graph: WellBehaved, h: int, recurse: Recurse) -> None:
        self._graph = graph
        self._h = h
        self._recurse = recurse
        self.sample = _draw_sample(graph)

    def pauses(self, progress: Progress | None) -> Iterator[int]:
        """Run Step 1 to its end. At each pause, yields the edges scanned since it began.

        It pauses where `progress` finds it slow, and then not before its repeats have doubled.
        `progress` may also raise, to call the round off. Without one there is no pause.
        """
        graph = self._graph
        h = self._h
        stats = graph.work.stats
        parameters = graph.work.parameters
        started = stats.edges_scanned
        allowed = parameters.work_before_recursion(
            graph.initial_size, graph.size, _layered_size(graph, h).edges, h
        )
        last_pause = 0
        if progress is not None:
            progress.begin_round()
        for repeat, labels in enumerate(_without_layers(graph, self.sample, h), 1):
            check_headroom(graph.potential)
            if progress is not None:
                progress.check(labels)
                if repeat >= 2 * last_pause and progress.is_slow():
                    progress.settle_for_less()
                    last_pause = repeat
                    yield stats.edges_scanned - started
            if stats.edges_scanned - started >= allowed and len(self.sample) > parameters.base_case:
                allowed = math.inf
                with suppress(MemoryError):
                    graph.potential = _through_layers(graph, self.sample, h, self._recurse)
                    check_headroom(graph.potential)
                    return


def reduce_one_hop_betweenness(graph: WellBehaved, budget: int) -> None:
    """Step 1 with h = 1, as far as it gets in about `budget` scans."""
    stats = graph.work.stats
    limit = stats.edges_scanned + budget
    for _ in _without_layers(graph, _draw_sample(graph), 1):
        check_headroom(graph.potential)
        if stats.edges_scanned >= limit:
            return


def _draw_sample(graph: WellBehaved) -> Indices:
    size = graph.work.parameters.sample_size(len(graph.negative), graph.initial_size, graph.size)
    return graph.work.random.choice(graph.negative, size, replace=False)


class _Size(NamedTuple):
    vertices: int
    edges: int


def _layered_size(graph: WellBehaved, h: int) -> _Size:
    """The vertices of the layered graph, and a bound on its edges."""
    layers = 2 * h + 1
    return _Size(layers * graph.size, layers * (graph.num_edges + 2 * graph.size))


def _through_layers(graph: WellBehaved, sample: Indices, h: int, recurse: Recurse) -> Words:
    """Step 1's potential by the recursion: layer h of a feasible one for the layered graph."""
    n = graph.size
    with graph.work.holding(n, graph.num_edges):
        try:
            labels = recurse(layered_graph(graph, sample, h), graph.work)
        except NegativeCycle:
            raise NegativeCycle from None  # Its edges are the layered graph's.
    return graph.potential + labels[h * n : (h + 1) * n]


def layered_graph(graph: WellBehaved, sample: Indices, h: int) -> WeightedRows:
    """Layers 0 to 2h of G, where only the |S| edges from the last layer to the first are negative.

    A step to the next layer takes a hop or stays in place, and pays M, the deepest hop, on top.
    """
    n = graph.size
    layers = 2 * h + 1
    graph.work.room(*_layered_size(graph, h))
    within = Edges(graph.rows.graph.tails(), graph.rows.heads, graph.rows.weights)
    within = within._replace(weights=graph.weight(within))
    hop_weights = graph.potential[graph.negative] - graph.potential[graph.bar]
    toll = -int(hop_weights.min())
    check_headroom(np.array([2 * h * toll], object))
    vertices = np.arange(n, dtype=np.int32)
    upward = joined(
        Edges(graph.negative, graph.bar + n, hop_weights + toll),
        Edges(vertices, vertices + n, np.full(n, toll)),
    )

    def in_layer(edges: Edges, layer: int) -> Edges:
        return Edges(edges.tails + layer * n, edges.heads + layer * n, edges.weights)

    tails, heads, weights = joined(
        *(in_layer(within, layer) for layer in range(layers)),
        *(in_layer(upward, layer) for layer in range(layers - 1)),
        Edges(indices(sample + 2 * h * n), sample, np.full(len(sample), -2 * h * toll)),
    )
    layered = group_by_tail(layers * n, tails, heads)
    graph.work.charge(len(tails))
    return WeightedRows(*layered.graph, weights[layered.edges])


def _without_layers(graph: WellBehaved, sample: Indices, h: int) -> Iterator[Words]:
    """Lower the graph's potential to that of layer h, by Bellman-Ford over the sample.

    Each repeat searches h hops out of the sample and h more back into it, and so crosses one more
    of the layered graph's |S| negative edges. It yields the labels of its last search.

    A repeat also shows from which other sampled vertex each one was reached. Following those
    links to their end saves most repeats, and gives the same potential.
    """
    base = graph.potential
    lowest = int(graph.potential.min())
    at_sample = base[sample]
    origins = np.full(graph.size, NONE, np.int32)  # By vertex, a position in the sample.
    links = np.full(len(sample), NONE, np.int32)
    lengths = np.zeros(len(sample), np.int64)
    for _ in range(len(sample) + 2):
        onward = labels_at(graph, sample, at_sample)
        origins[sample] = np.arange(len(sample))
        hop_search(graph, OUT, onward, h, lowest_start=lowest, origins=origins)
        graph.potential = np.minimum(base, onward)
        origins[onward > base] = NONE
        inward = graph.potential.copy()
        hop_search(graph, OUT, inward, h, closed=True, lowest_start=lowest, origins=origins)
        yield inward
        fell = where(inward[sample] < at_sample)
        if not len(fell):
            return
        links[fell] = origins[sample[fell]]
        lengths[fell] = inward[sample[fell]] - at_sample[links[fell]]
        at_sample = _along_links(graph, inward[sample], links, lengths, lowest)
    raise NegativeCycle


def _along_links(
    graph: WellBehaved, labels: Words, links: Indices, lengths: Words, lowest: int
) -> Words:
    """Each label as its chain of links gives it, by pointer jumping in O(|S| log |S|).

    A link is the walk in G that last lowered a label, so a cycle of links is negative.
    """
    links, labels = links.copy(), np.where(links == NONE, labels, lengths)
    for _ in range(len(labels).bit_length() + 1):
        linked = where(links != NONE)
        graph.work.charge(len(linked))
        if not len(linked):
            return labels
        labels[linked] += labels[links[linked]]
        links[linked] = links[links[linked]]
        if labels.min() < min(lowest, 0) - graph.depth:  # Below every simple path.
            break
    raise NegativeCycle
