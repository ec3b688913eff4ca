"""The edges of a negative cycle, once the engine has proved that there is one.

Shortcuts keep no history. Instead, bisect for the shortest prefix of the vertices that holds a
cycle: O(log n) runs of the engine, each starting from the potential of the longest prefix known
to have none. Every cycle of that shortest prefix passes through its last vertex, so one Dijkstra
search from there finds one. A run that comes across a cycle's edges ends the bisection early.
"""

import numpy as np

from ... import _kernels
from ..arrays import Indices, Words, indices, where
from ..certificate import certify_labels
from ..numbers import wide
from .algorithm import feasible_potential
from .edges import WeightedRows
from .work import NegativeCycle, Work


def find_cycle(rows: WeightedRows, work: Work) -> Indices:
    """The edges of a negative cycle, in order, in a graph that has one."""
    graph = rows.graph
    weights = rows.weights
    low, high = 0, graph.num_nodes  # The prefix `low` has no negative cycle, and `high` has one.
    potential = np.zeros(0, np.int64)
    while True:
        size = (low + high + 1) // 2
        prefix = graph.keep_nodes(graph.all_nodes() < size)
        prefix_rows = WeightedRows(*prefix.graph, weights[prefix.edges])
        work.charge(graph.num_edges)
        if high == low + 1:
            return prefix.edges[_cycle_through_last(prefix_rows, potential)]
        try:
            start = _extended(prefix_rows, potential)
            potential = feasible_potential(prefix_rows, work, start=start)
            low = size
        except NegativeCycle as found:
            if found.edges is not None:
                return prefix.edges[found.edges]
            high = size


def _extended(rows: WeightedRows, potential: Words) -> Words:
    """The potential, with the new vertices so low that only their own out-edges are negative."""
    graph = rows.graph
    known = len(potential)
    result = np.append(potential, np.zeros(graph.num_nodes - known, np.int64))
    old = slice(graph.offsets[known])
    np.minimum.at(result, graph.heads[old], potential[graph.tails()[old]] + rows.weights[old])
    return result


def _cycle_through_last(rows: WeightedRows, potential: Words) -> Indices:
    """The lightest cycle through the last vertex, given a feasible potential for the others."""
    graph = rows.graph
    weights = rows.weights
    last = len(potential)
    tails = graph.tails()
    inward = graph.heads == last
    rest = graph.keep_edges(~inward)
    costs = weights[rest.edges].reshape(-1, 1)
    source = indices([last])
    # Nothing leads to the source now, so it is scanned first whatever its potential.
    labels = wide.start_labels(last + 1, 1, source)
    _kernels.dijkstra(*rest.graph, costs, np.append(potential, 0).reshape(-1, 1), labels)
    forest = certify_labels(rest.graph, costs, labels, source)
    closing = where(inward & wide.reached(labels)[tails])
    best = closing[np.argmin(labels[tails[closing], 0] + weights[closing])]
    return np.append(rest.edges[forest.edges_to(int(tails[best]))], best)
