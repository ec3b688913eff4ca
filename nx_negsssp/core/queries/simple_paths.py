"""Simple paths from the lightest up. Among ties the fewest edges come first, then adjacency order.

kernels/ranking/ has two methods. Yen's, searched lazily, takes polynomial time for each path. But
it needs a potential, cannot limit a path's edges, and keeps every path that it has given. The
limited search is branch and bound, which is free of those three and can take exponential time.
"""

import contextlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ... import _kernels
from ..arrays import Indices, indices
from ..certificate import CertificateError, CycleFound
from ..engines import search
from ..failures import reraise_interruption
from ..graph import CsrGraph, Subgraph
from ..job import Job
from ..numbers import wide
from ..numbers.costs import Costs
from ..solving import solve_tree
from ..tree import Tree
from ..weighted_graph import WeightedGraph
from .walks import FEW_EDGES, MAX_BOUNDS, too_many_bounds

#: `ranked` leaves Yen's method once the paths that it keeps hold so many edges, and so many more
#: for each edge of the graph.
_KEPT_EDGES, _KEPT_PER_EDGE = 2**21, 8
#: The most edges in one batch of the limited search.
_BATCH_EDGES = 2**23


class _Rank(NamedTuple):
    """What paths are sorted by."""

    cost: int
    num_edges: int
    edges: list[int]

    @staticmethod
    def of(path: Indices, costs: Costs) -> "_Rank":
        total = wide.empty(1, costs.limbs)
        _kernels.sum_cycles(path, indices([0, len(path)]), costs.values, total)
        return _Rank(wide.unpack(total)[0], len(path), path.tolist())


def toward(graph: CsrGraph, target: int) -> Subgraph:
    """The edges from which the target can be reached. A cycle elsewhere is no obstacle."""
    leads = graph.reverse().graph.reached_from(indices([target]))
    return graph.keep_edges(leads[graph.heads])


def simple_paths(
    tree: Tree, target: int, job: Job, *, parallel_edges: bool = True
) -> Iterator[Indices]:
    """The edges of each simple path from the tree's source to a node that it reaches.

    Without `parallel_edges`, only the first is given of the paths that have the same nodes.
    """
    best = indices(tree.forest.edges_to(target))
    yield best
    if len(best):
        others = _after_the_best(tree, target, job, parallel_edges=parallel_edges)
        ends = int(tree.sources[0]), target
        yield from _checked(others, tree.weighted.graph, tree.costs, ends, after=best)


def ranked(tree: Tree, target: int, job: Job, max_edges: int | None = None) -> Iterator[Indices]:
    """The `simple_paths` of at most so many edges, in bounded memory.

    Yen's method gives them until one is too long, or it keeps too many.
    """
    graph = tree.weighted.graph
    limit = graph.num_nodes if max_edges is None else max_edges
    room = _KEPT_EDGES + _KEPT_PER_EDGE * graph.num_edges
    last = indices([])
    for path in simple_paths(tree, target, job):
        if len(path) > limit or room < 0:
            break
        room -= len(path)
        last = path
        yield path
    else:
        return
    ends = int(tree.sources[0]), target
    yield from _limited(tree.weighted, tree.costs, ends, limit, job, after=last)


def ranked_within(
    weighted: WeightedGraph, source: int, target: int, max_edges: int, job: Job
) -> Iterator[Indices]:
    """The edges of each simple path of at most so many edges. A negative cycle is no obstacle."""
    if source == target:
        return iter([indices([])])
    if max_edges > FEW_EDGES:
        with contextlib.suppress(CycleFound):
            tree = solve_tree(weighted, indices([source]), job, any_cycle=True)
            return ranked(tree, target, job, max_edges) if tree.reaches(target) else iter(())
    costs = weighted.ordinal_costs(job)
    return _limited(weighted, costs, (source, target), max_edges, job, after=indices([]))


def _after_the_best(
    tree: Tree, target: int, job: Job, *, parallel_edges: bool
) -> Iterator[Indices]:
    """The paths that Yen's method finds after the tree's own, not yet checked."""
    whole = tree.weighted.graph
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
        *graph, costs.values, distances, forest.order, forest.parent, int(tree.sources[0])
    )
    return (edges[path] for path in _drained(ranking, job))


def _limited(
    weighted: WeightedGraph,
    costs: Costs,
    ends: tuple[int, int],
    max_edges: int,
    job: Job,
    *,
    after: Indices,
) -> Iterator[Indices]:
    """The limited search's paths between two distinct nodes, from the one that follows `after`."""
    graph = weighted.graph
    max_edges = min(max_edges, graph.num_nodes - 1)
    if not max_edges:
        return
    back = weighted.reversed_edges()
    try:
        ranking = _kernels.rank_limited_paths(
            graph,
            back.graph,
            back.edges,
            costs.values,
            source=ends[0],
            target=ends[1],
            max_edges=max_edges,
            after=after,
            max_entries=MAX_BOUNDS,
            batch_edges=_BATCH_EDGES,
        )
        for path in _checked(_drained(ranking, job), graph, costs, ends, after=after):
            if len(path) > max_edges:
                raise CertificateError("the limit on a path's edges")
            yield path
    except MemoryError as error:
        reraise_interruption(error)
        raise too_many_bounds("paths", max_edges) from None


def _drained(ranking: _kernels.PathRanking, job: Job) -> Iterator[Indices]:
    """Each path of a kernel's ranking. The job's statistics count its work."""
    counted = 0
    while True:
        path = ranking.next()
        job.stats.edges_scanned += ranking.scanned - counted
        counted = ranking.scanned
        if not len(path):
            return
        yield path


def _checked(
    paths: Iterable[Indices],
    graph: CsrGraph,
    costs: Costs,
    ends: tuple[int, int],
    *,
    after: Indices,
) -> Iterator[Indices]:
    """Each path, once it is known to be simple, to join the ends and to rank after the last.

    `after` is the path before the first, or is empty.
    """
    source, target = ends
    offsets = graph.offsets.data
    last = _Rank.of(after, costs) if len(after) else None
    for path in paths:
        rank = _Rank.of(path, costs)
        nodes = [source, *graph.heads[path].tolist()]
        steps = zip(nodes, rank.edges, strict=False)
        joined = all(offsets[tail] <= edge < offsets[tail + 1] for tail, edge in steps)
        if not joined or nodes[-1] != target or len(set(nodes)) < len(nodes):
            raise CertificateError("a simple path")
        if last is not None and not last < rank:
            raise CertificateError("the order of paths")
        last = rank
        yield path
