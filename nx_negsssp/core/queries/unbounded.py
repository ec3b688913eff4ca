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
    costs = weighted.ordinal_costs(job)
    unbounded = np.zeros(graph.num_nodes, bool)

    def solve_the_rest() -> MarkedTree:
        part = graph.keep_edges(~unbounded[graph.heads])
        starts = sources[~unbounded[sources]]
        labels, forest = solve(part.graph, costs.take(part.edges), starts, job)
        tree = Tree(weighted, starts, forest.renumbered(part.edges), job, exact=(costs, labels))
        return MarkedTree(tree, unbounded)

    _kernels.mark_reached(*graph, graph.heads[cycle], unbounded)
    with suppress(CycleFound):
        return solve_the_rest()
    _mark_every_cycle(graph, costs, sources, unbounded, job)
    return solve_the_rest()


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
