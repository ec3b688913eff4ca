"""Going on past negative cycles."""

import numpy as np

from ... import _kernels
from ..arrays import Indices, Mask, where
from ..engines import any_cycle, solve
from ..graph import CsrGraph, group_by_tail
from ..job import Job
from ..numbers import wide
from ..numbers.costs import Costs
from ..tree import Tree
from ..weighted_graph import WeightedGraph


def tree_around_cycles(weighted: WeightedGraph, sources: Indices, job: Job) -> tuple[Tree, Mask]:
    """Shortest paths to the nodes that no negative cycle leads to, and a mark on the others."""
    costs = weighted.costs(job)
    marked = unbounded_nodes(weighted.graph, costs, sources, job)
    part = weighted.graph.keep_edges(~marked[weighted.graph.heads])
    sources = sources[~marked[sources]]
    labels, forest = solve(part.graph, costs.take(part.edges), sources, job)
    return Tree(weighted, sources, forest.renumbered(part.edges), job, (costs, labels)), marked


def unbounded_nodes(graph: CsrGraph, costs: Costs, sources: Indices, job: Job) -> Mask:
    """The nodes that a negative cycle leads to, among those that the sources reach.

    Each strong component is solved alone, upstream first, and only if it is not marked already.
    """
    component, tails = graph.components(), graph.tails()
    inner = where(graph.on_cycles(component) & graph.reached_from(sources)[tails])
    count = graph.num_nodes
    by_component = group_by_tail(count, component[tails[inner]], inner).graph
    members = group_by_tail(count, component, graph.all_nodes()).graph
    local = np.empty(count, np.int32)
    local[members.heads] = graph.all_nodes() - members.offsets[component[members.heads]]

    marked = np.zeros(count, bool)
    suspects = np.unique(component[tails[inner[wide.is_negative(costs.values)[inner]]]])
    for number in suspects[::-1].tolist():
        nodes = members.heads[members.offsets[number] : members.offsets[number + 1]]
        if marked[nodes[0]]:
            continue
        edges = by_component.heads[by_component.offsets[number] : by_component.offsets[number + 1]]
        part = group_by_tail(len(nodes), local[tails[edges]], local[graph.heads[edges]])
        if any_cycle(part.graph, costs.take(edges[part.edges]), job) is not None:
            _kernels.mark_reached(*graph, nodes, marked)
    return marked
