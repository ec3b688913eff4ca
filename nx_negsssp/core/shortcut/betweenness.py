"""Step 1: betweenness reduction (Lemma 3.1).

The paper cites this lemma without its construction. Here a random sample S of the negative
vertices is neutralised: afterwards d^h(u, x) + d^h(x, v) ≥ 0 for every x in S and all u and v.
A pair with more than η/b vertices in between would, with high probability, have one of them in S.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import NONE, Indices, Words, indices, where
from ..graph import Graph, group_by_tail
from .hops import hop_search, labels_at
from .well_behaved import INFINITE, OUT, Edges, WeightedRows, WellBehaved, check_headroom, joined
from .work import NegativeCycle, Work

#: Algorithm 1 itself: a feasible potential for a graph.
Recurse = Callable[[WeightedRows, Work], Words]


def reduce_betweenness(graph: WellBehaved, h: int, recurse: Recurse) -> Indices:
    """Reweight the graph by a valid potential. Returns the sample."""
    parameters = graph.work.parameters
    size = parameters.sample_size(len(graph.negative), graph.initial_size, graph.size)
    sample = graph.work.random.choice(graph.negative, size, replace=False)
    if size <= parameters.unlayered_sample:
        graph.potential = _without_layers(graph, sample, h)
    else:
        graph.potential = _through_layers(graph, sample, h, recurse)
    check_headroom(graph.potential)
    return sample


def _through_layers(graph: WellBehaved, sample: Indices, h: int, recurse: Recurse) -> Words:
    """Solve the layered graph. Layer h of any feasible potential there is the answer."""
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
    n, layers = graph.size, 2 * h + 1
    graph.work.room(layers * n, layers * (graph.num_edges + 2 * n))
    tails, heads = Graph(*graph.rows[:2]).tails(), graph.rows[1]
    within: Edges = (tails, heads, graph.weight((tails, heads, graph.rows[2])))
    hop_weights = graph.potential[graph.negative] - graph.potential[graph.bar]
    toll = -int(hop_weights.min())
    check_headroom(np.array([2 * h * toll], object))
    vertices = np.arange(n, dtype=np.int32)
    upward = joined(
        (graph.negative, graph.bar + n, hop_weights + toll),
        (vertices, vertices + n, np.full(n, toll)),
    )

    def in_layer(edges: Edges, layer: int) -> Edges:
        return edges[0] + layer * n, edges[1] + layer * n, edges[2]

    tails, heads, weights = joined(
        *(in_layer(within, layer) for layer in range(layers)),
        *(in_layer(upward, layer) for layer in range(layers - 1)),
        (indices(sample + 2 * h * n), sample, np.full(len(sample), -2 * h * toll)),
    )
    layered = group_by_tail(layers * n, tails, heads)
    graph.work.charge(len(tails))
    return (*layered.graph, weights[layered.edges])


def _without_layers(graph: WellBehaved, sample: Indices, h: int) -> Words:
    """The recursion's base case. Each repeat crosses one more of the |S| negative edges, at least.

    A repeat also shows by what 2h-hop link from another sampled vertex each one was reached.
    Following those links to their end saves most repeats, and gives the same potential.
    """
    potential, lowest = graph.potential, int(graph.potential.min())
    origins = np.full(graph.size, NONE, np.int32)  # By vertex, a position in the sample.
    at_sample, links = np.full(len(sample), INFINITE), []
    for _ in range(len(sample) + 2):
        inward = potential.copy()
        hop_search(graph, OUT, inward, h, closed=True, lowest_start=lowest, origins=origins)
        if np.array_equal(inward[sample], at_sample):
            return potential
        heads = where((origins[sample] != NONE) & (inward[sample] < at_sample))
        tails = origins[sample[heads]]
        links.append((tails, heads, inward[sample[heads]] - at_sample[tails]))
        at_sample = _along_links(graph, inward[sample], joined(*links), lowest)
        onward = labels_at(graph, sample, at_sample)
        origins[sample] = np.arange(len(sample))
        hop_search(graph, OUT, onward, h, lowest_start=lowest, origins=origins)
        if (onward >= potential).all():
            return potential
        potential = np.minimum(graph.potential, onward)
        origins[onward > potential] = NONE
    raise NegativeCycle


def _along_links(graph: WellBehaved, labels: Words, links: Edges, lowest: int) -> Words:
    """Lower the labels until no link improves one. Each link is a walk in G."""
    tails, heads, weights = links
    for _ in range(len(labels) + 1):
        offers = labels[tails] + weights
        graph.work.charge(len(offers))
        if (offers >= labels[heads]).all():
            return labels
        if offers.min() < lowest - graph.depth:
            break
        np.minimum.at(labels, heads, offers)
    raise NegativeCycle
