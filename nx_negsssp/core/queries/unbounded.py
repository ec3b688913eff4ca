"""Going on past negative cycles."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import Indices, Mask
from ..certificate import CycleFound
from ..engines import solve
from ..graph import CsrGraph
from ..job import Job
from ..numbers.costs import Costs
from ..rounded import has_unrelated_denominators, rounded_costs, with_exact_weights
from ..solving import solve_tree
from ..tree import Tree
from ..weighted_graph import WeightedGraph
from .disjoint_cycles import DisjointCycles


class MarkedTree(NamedTuple):
    """Shortest paths to the nodes that no negative cycle leads to, and a mark on the others."""

    tree: Tree
    unbounded: Mask


def tree_around_cycles(
    weighted: WeightedGraph, sources: Indices, cycle: Indices, job: Job
) -> MarkedTree:
    """The tree and the marks: a cycle leads to each mark, and a solve of the rest finds none.

    `cycle` has the edges of a negative cycle that the sources are known to reach.
    """
    graph = weighted.graph
    unbounded = np.zeros(graph.num_nodes, bool)
    _kernels.mark_reached(*graph, graph.heads[cycle], unbounded)
    if has_unrelated_denominators(weighted):
        return _around_rounded_cycles(weighted, sources, unbounded, job)
    costs = weighted.ordinal_costs(job)

    def solve_the_rest() -> MarkedTree:
        part = graph.keep_edges(~unbounded[graph.heads])
        starts = sources[~unbounded[sources]]
        labels, forest = solve(part.graph, costs.take(part.edges), starts, job)
        tree = Tree(weighted, starts, forest.renumbered(part.edges), job, exact=(costs, labels))
        return MarkedTree(tree, unbounded)

    with suppress(CycleFound):
        return solve_the_rest()
    _mark_every_cycle(graph, costs, sources, unbounded, job)
    return solve_the_rest()


def _around_rounded_cycles(
    weighted: WeightedGraph, sources: Indices, unbounded: Mask, job: Job
) -> MarkedTree:
    """Rounded costs show all but the slightest cycles. Each of those costs a solve of the rest."""
    graph = weighted.graph
    exact = with_exact_weights(weighted, job)
    _mark_every_cycle(graph, rounded_costs(exact), sources, unbounded, job)
    while True:
        part = graph.keep_edges(~unbounded[graph.heads])
        starts = sources[~unbounded[sources]]
        rest = WeightedGraph(part.graph, exact.weights.take(part.edges))
        try:
            forest = solve_tree(rest, starts, job).forest.renumbered(part.edges)
            return MarkedTree(Tree(weighted, starts, forest, job), unbounded)
        except CycleFound as found:
            _kernels.mark_reached(*graph, part.graph.heads[found.edges], unbounded)


def _mark_every_cycle(
    graph: CsrGraph, costs: Costs, sources: Indices, unbounded: Mask, job: Job
) -> None:
    """Mark what the negative cycles lead to. One cycle in a strong component settles all of it."""
    component = graph.components()
    undecided = graph.reached_from(sources) & ~unbounded
    search = DisjointCycles(graph, costs, component[graph.heads], job)
    for cycles in search.among(graph.on_cycles(component) & undecided[graph.heads], singly=0):
        marked = _kernels.mark_reached(*graph, graph.heads[cycles.edges], unbounded)
        search.remove(component[marked])
