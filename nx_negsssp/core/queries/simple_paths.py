"""Simple paths from the lightest up: Yen's algorithm, on Lawler's partition, under a potential."""

import heapq
from collections.abc import Iterator

import numpy as np

from ..arrays import indices
from ..engines import distances_to, search
from ..graph import CsrGraph, Subgraph
from ..job import Job
from ..numbers import wide
from ..tree import Tree

#: A set of paths: those that share a path's first `fixed` edges, and then avoid `banned`.
#: (cost, edge count, edges, fixed, banned). A count of -1 marks a set whose best path is not
#: known yet: its cost is a lower bound, and its edges are the fixed ones alone.
_Candidate = tuple[int, int, tuple[int, ...], int, tuple[int, ...]]


def toward(graph: CsrGraph, target: int) -> Subgraph:
    """The edges from which the target can be reached. A cycle elsewhere is no obstacle."""
    leads = graph.reverse().graph.reached_from(indices([target]))
    return graph.keep_edges(leads[graph.heads])


def simple_paths(tree: Tree, target: int, job: Job) -> Iterator[list[int]]:
    """The edges of each simple path from the tree's source to a node that it reaches.

    Among ties the fewest edges come first, then adjacency order.
    """
    finder = _Detours(tree, target, job)
    first = tuple(tree.forest.edges_to(target))
    queue: list[_Candidate] = [(finder.cost(first), len(first), first, 0, ())]
    while queue:
        _, count, edges, fixed, banned = heapq.heappop(queue)
        if count < 0:
            if (best := finder.best(edges, banned)) is not None:
                heapq.heappush(queue, (finder.cost(best), len(best), best, fixed, banned))
            continue
        yield list(edges)
        so_far = finder.cost(edges[:fixed])
        for position in range(fixed, count):
            edge = edges[position]
            avoid = (*banned, edge) if position == fixed else (edge,)
            if (bound := finder.lower_bound(avoid)) is not None:
                heapq.heappush(queue, (so_far + bound, -1, edges[:position], position, avoid))
            so_far += finder.cost((edge,))


def node_paths(tree: Tree, target: int, job: Job) -> Iterator[tuple[tuple[int, ...], list[int]]]:
    """The same as (nodes, edges). Of paths that differ only in parallel edges, the first."""
    heads, seen = tree.weighted.graph.heads, set()
    for edges in simple_paths(tree, target, job):
        if (nodes := (int(tree.sources[0]), *heads[edges].tolist())) not in seen:
            seen.add(nodes)
            yield nodes, edges


class _Detours:
    def __init__(self, tree: Tree, target: int, job: Job) -> None:
        self._graph, self._costs = tree.weighted.graph, tree.costs
        self._source, self._target, self._job = int(tree.sources[0]), target, job
        self._potential = tree.potential()
        self._usable = tree.reached()[self._graph.tails()]
        usable = self._graph.keep_edges(self._usable)
        costs = self._costs.take(usable.edges)
        self._remaining = distances_to(usable.graph, costs, self._potential, indices([target]), job)
        self._usable &= wide.reached(self._remaining)[self._graph.heads]

    def cost(self, edges: tuple[int, ...]) -> int:
        return self._costs.total(indices(edges))

    def lower_bound(self, banned: tuple[int, ...]) -> int | None:
        """The least cost to the target by another edge out of the banned edges' tail."""
        tail = int(self._graph.tails_of(indices(banned[:1]))[0])
        row = range(*self._graph.offsets[tail : tail + 2].tolist())
        others = indices([edge for edge in row if self._usable[edge] and edge not in banned])
        steps = wide.unpack(self._costs.values[others])
        rests = wide.unpack(self._remaining[self._graph.heads[others]])
        return min((step + rest for step, rest in zip(steps, rests, strict=True)), default=None)

    def best(self, fixed: tuple[int, ...], banned: tuple[int, ...]) -> tuple[int, ...] | None:
        """The best simple path that starts with `fixed` and avoids `banned`."""
        nodes = [self._source, *self._graph.heads[indices(fixed)].tolist()]
        free = np.ones(self._graph.num_nodes, bool)
        free[nodes] = False
        usable = self._usable & free[self._graph.heads]
        usable[indices(banned)] = False
        part = self._graph.keep_edges(usable)
        costs = self._costs.take(part.edges)
        forest = search(part.graph, costs, self._potential, indices(nodes[-1:]), self._job).forest
        rest = forest.edges_to(self._target)
        return (*fixed, *part.edges[rest].tolist()) if rest else None
