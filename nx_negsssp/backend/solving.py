"""Reading and solving a NetworkX or prepared graph, by the cheapest way that gives the one answer.

A call is answered by the first of these that can:

1. a searcher made as the graph is read, if it is small or has a negative cycle near the source;
2. the searcher that is remembered from earlier calls;
3. the general path: a snapshot and the solver.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import networkx as nx

from .._api.calls import Call
from .._api.prepared import PreparedGraph
from .._graphs import memory
from .._graphs.named_graph import NamedGraph, Naming
from .._graphs.readers.networkx import UNWEIGHTED, raise_cycle, read_or_solve
from ..core.arrays import NONE, Indices, Number, indices
from ..core.certificate import CycleFound
from ..core.failures import reraise_interruption
from ..core.searcher import Searcher
from ..core.tree import Tree
from ..core.warm_start import solve_tree
from .answers import TYPE_BITS, Answer, Node, Path, answer_of, compiled_answer, in_own_type, no_path

_T = TypeVar("_T")
_FIRST = indices([0])


def require(G: Any, node: Any, role: str = "Source") -> None:
    if node not in G:
        raise nx.NodeNotFound(f"{role} {node} is not in G")


def read(job: Call, G: Any, weight: Any, sources: Any = None, reverse: bool = False) -> NamedGraph:
    """A NetworkX graph as far as the sources reach, or all of a prepared one."""
    if not isinstance(G, PreparedGraph):
        found = read_or_solve(G, weight, sources, reverse, None, job.standing_in)
        assert isinstance(found, NamedGraph)
        return found
    if weight is UNWEIGHTED or (weight is None and G._weight is not None):
        named_graph = G._all_edges.unweighted()
    else:
        G._check_weight(weight)
        named_graph = G._named_graph
    return named_graph.reverse() if reverse and G.is_directed() else named_graph


def reach_from(
    job: Call, G: Any, sources: list[Node], weight: Any, reverse: bool = False
) -> tuple[NamedGraph, Indices]:
    named_graph = read(job, G, weight, sources, reverse)
    if isinstance(G, PreparedGraph):
        return named_graph.reach(named_graph.naming.numbers(sources))
    return named_graph, indices(range(len(dict.fromkeys(sources))))


def _solve(
    job: Call,
    G: Any,
    weight: Any,
    sources: tuple[Node] | None,
    reverse: bool,
    scanned: Callable[[Searcher], _T | None],
    recalled: Callable[[Searcher, bool], _T | None],
) -> _T | NamedGraph:
    """What one of the two queries gives for a NetworkX graph, or else its snapshot.

    Where `recalled` cannot answer a call, as when it must name a cycle, the graph is read afresh.
    """
    found = None
    if memory.MEMORIES and not job.remember:
        memory.forget_all()
    if memory.MEMORIES and not reverse and (kept := memory.memory_of(G, weight)) is not None:
        if sources is not None:
            few = memory.edges_worth_reading(kept)
            found = read_or_solve(G, weight, sources, reverse, job, job.standing_in, few)
        if found is None and (result := memory.recall(kept, G, weight, recalled, job)) is not None:
            return result
    if found is None:
        found = read_or_solve(G, weight, sources, reverse, job, job.standing_in)
    if isinstance(found, NamedGraph):
        if job.remember and not reverse:
            memory.note_reading(G, weight, found.graph.num_nodes, found.graph.num_edges)
        return found
    assert found is not None
    result = scanned(found)
    return read(job, G, weight, sources, reverse) if result is None else result


def _number(searcher: Searcher, has_cycle: bool, node: Node, job: Call) -> int:
    """A node's number in a remembered graph, or NONE if that might not name or add as a fresh
    reading would."""
    mixed = job.standing_in and (searcher.types_seen & TYPE_BITS).bit_count() > 1
    return NONE if has_cycle or mixed or searcher.names_differ else searcher.number(node)


def answer_from(
    job: Call,
    G: Any,
    source: Node,
    weight: Any,
    detail: int,
    sums: bool = True,
    reverse: bool = False,
) -> Answer:
    """The paths from `source`, or with `reverse` to it."""
    if source not in G:
        require(G, source, "Target" if reverse else "Source")
    if isinstance(G, PreparedGraph):
        part, sources = reach_from(job, G, [source], weight, reverse)
        return answer_of(part.naming, part.tree(sources, job), job, detail, sums)

    def scanned(searcher: Searcher) -> Answer | None:
        raise_cycle(searcher, G, reverse)
        return compiled_answer(searcher.tree(NONE, detail, False), source, searcher.types_seen, job)

    def recalled(searcher: Searcher, has_cycle: bool) -> Answer | None:
        if (start := _number(searcher, has_cycle, source, job)) == NONE:
            return None
        if (lists := searcher.tree(start, detail, True)) is not None:
            lists[0][0] = source
        return compiled_answer(lists, source, searcher.types_seen, job)

    found = _solve(job, G, weight, (source,), reverse, scanned, recalled)
    if isinstance(found, NamedGraph):
        return answer_of(found.naming, found.tree(_FIRST, job), job, detail, sums)
    return found


def route(
    job: Call, G: Any, source: Node, target: Node, weight: Any, sums: bool = True
) -> tuple[Number, Path]:
    """The distance and the path to one target. Without `sums`, the distance may be left at zero."""
    require(G, source)
    if job.standing_in and source == target:
        return 0, [source]  # As NetworkX, without a look at the graph.

    def finish(searcher: Searcher, start: int, end: int) -> tuple[Any, ...] | None:
        found = searcher.path(start, end, start != NONE)
        return found and (*in_own_type([found[0]], searcher.types_seen, job), found[1])

    def scanned(searcher: Searcher) -> tuple[Any, ...] | None:
        raise_cycle(searcher, G)
        end = entry_of(searcher.names, target)
        return () if end is None else finish(searcher, NONE, end)

    def recalled(searcher: Searcher, has_cycle: bool) -> tuple[Any, ...] | None:
        start = _number(searcher, has_cycle, source, job)
        if start == NONE or target not in G or (end := searcher.number(target)) == NONE:
            return None
        if found := finish(searcher, start, end):
            found[1][0] = source
        return found

    if isinstance(G, PreparedGraph):
        found: Any = _prepared_route(job, read(job, G, weight), source, target, sums)
    elif isinstance(
        found := _solve(job, G, weight, (source,), False, scanned, recalled), NamedGraph
    ):
        found = route_in(found.naming, found.tree(_FIRST, job), target, job, sums)
    if not found:
        raise no_path(source, target)
    return found[0], found[1]


def entry_of(names: list[Node], node: Node) -> int | None:
    """By a dict's rule: a comparison with every name could give an array, or raise."""
    try:
        return dict(zip(names, range(len(names)), strict=True)).get(node)
    except TypeError as error:
        reraise_interruption(error)
        return None


def route_in(naming: Naming, tree: Tree, target: Node, job: Call, sums: bool) -> tuple[Any, ...]:
    """(distance, path), or () if the target is not reached."""
    if (end := naming.find(target)) is None or not tree.reaches(end):
        return ()
    nodes = tree.forest.nodes_to(end)
    distance = tree.distances().item(end) if sums and len(nodes) > 1 else 0
    return *in_own_type([distance], naming.types_seen, job), naming.names(nodes)


def _prepared_route(
    job: Call, named_graph: NamedGraph, source: Node, target: Node, sums: bool
) -> tuple[Any, ...]:
    naming = named_graph.naming
    sources, end = naming.numbers([source]), naming.find(target)

    def recalled(searcher: Searcher, has_cycle: bool) -> tuple[Any, ...] | None:
        found = None if has_cycle or end is None else searcher.path(sources.item(), end, True)
        return found and (found[0], naming.names(found[1]))

    if (found := named_graph.recall(recalled, job) if job.remember else None) is not None:
        return found
    part, sources = named_graph.reach(sources)
    tree = part.tree(sources, job)
    named_graph.memory.pay(len(tree.forest.order), 0)
    return route_in(part.naming, tree, target, job, sums)


def has_negative_cycle(job: Call, G: Any, weight: Any) -> bool:
    if isinstance(G, PreparedGraph):
        found: Any = read(job, G, weight)
    else:
        found = _solve(job, G, weight, None, False, _has_cycle, lambda _, has_cycle: has_cycle)
    if not isinstance(found, NamedGraph):
        return bool(found)
    try:
        solve_tree(found, found.graph.all_nodes(), job)
    except CycleFound:
        return True
    return False


def _has_cycle(searcher: Searcher) -> bool:
    return searcher.cycle() is not None


def cycle_from(job: Call, G: Any, source: Node, weight: Any) -> Path:
    """The nodes of a negative cycle that the source reaches, or an empty list."""
    require(G, source)

    def scanned(searcher: Searcher) -> Path:
        return [] if (cycle := searcher.cycle()) is None else [*cycle[0], cycle[0][0]]

    if isinstance(G, PreparedGraph):
        part, sources = reach_from(job, G, [source], weight)
    else:
        found = _solve(
            job, G, weight, (source,), False, scanned, lambda _, any_: None if any_ else []
        )
        if not isinstance(found, NamedGraph):
            return found
        part, sources = found, _FIRST
    try:
        solve_tree(part, sources, job)
    except CycleFound as cycle:
        return part.cycle(cycle.edges).cycle
    return []
