"""Simple paths from the lightest up. kernels/ranking/ has the method: Yen's, searched lazily."""

from collections.abc import Iterator
from typing import NamedTuple

from ... import _kernels
from ..arrays import Indices, indices
from ..certificate import CertificateError
from ..engines import search
from ..graph import CsrGraph, Subgraph
from ..job import Job
from ..tree import Tree


class NodePath(NamedTuple):
    """A path as its nodes, and as its edges."""

    nodes: list[int]
    edges: list[int]


class _Rank(NamedTuple):
    """What paths are sorted by."""

    cost: int
    num_edges: int
    edges: list[int]


def toward(graph: CsrGraph, target: int) -> Subgraph:
    """The edges from which the target can be reached. A cycle elsewhere is no obstacle."""
    leads = graph.reverse().graph.reached_from(indices([target]))
    return graph.keep_edges(leads[graph.heads])


def simple_paths(tree: Tree, target: int, job: Job) -> Iterator[list[int]]:
    """The edges of each simple path from the tree's source to a node that it reaches.

    Among ties the fewest edges come first, then adjacency order.
    """
    return _ranked(tree, target, job, parallel_edges=True)


def node_paths(tree: Tree, target: int, job: Job) -> Iterator[NodePath]:
    """The same with their nodes. Of paths that differ only in parallel edges, the first."""
    source = int(tree.sources[0])
    heads = tree.weighted.graph.heads
    for edges in _ranked(tree, target, job, parallel_edges=False):
        yield NodePath([source, *heads[edges].tolist()], edges)


def _ranked(tree: Tree, target: int, job: Job, *, parallel_edges: bool) -> Iterator[list[int]]:
    """The tree's own path, and then the others, each checked to rank after the last."""
    best = tree.forest.edges_to(target)
    yield list(best)
    if not best:
        return
    last = _Rank(tree.costs.total(indices(best)), len(best), best)
    for edges in _after_the_best(tree, target, job, parallel_edges=parallel_edges):
        rank = _Rank(tree.costs.total(edges), len(edges), edges.tolist())
        if not last < rank:
            raise CertificateError("the order of paths")
        last = rank
        yield list(rank.edges)


def _after_the_best(
    tree: Tree, target: int, job: Job, *, parallel_edges: bool
) -> Iterator[Indices]:
    """Each is checked to be a simple path from the source to the target."""
    whole = tree.weighted.graph
    source = int(tree.sources[0])
    graph, edges, _ = whole.keep_edges(tree.reached()[whole.tails()])
    if not parallel_edges:
        lightest = _kernels.lightest_parallel_edges(*graph, tree.costs.take(edges).values)
        graph, kept, _ = Subgraph.of(lightest)
        edges = edges[kept]
    costs = tree.costs.take(edges)
    back = graph.reverse()
    # At any width ~x is -x - 1, and the one cancels: this is the reversed graph's potential.
    potential = ~tree.potential()
    distances, forest = search(
        back.graph, costs.take(back.edges), potential, indices([target]), job
    )
    ranking = _kernels.rank_paths(
        *graph, costs.values, distances, forest.order, forest.parent, source
    )
    tails = graph.tails()
    while True:
        scanned = ranking.scanned
        path = ranking.next()
        job.stats.edges_scanned += ranking.scanned - scanned
        if not len(path):
            return
        nodes = [source, *graph.heads[path].tolist()]
        if [*tails[path].tolist(), target] != nodes or len(set(nodes)) < len(nodes):
            raise CertificateError("a simple path")
        yield edges[path]
