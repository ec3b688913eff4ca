"""Each node's shortest paths in turn: one potential, then a search of what that node reaches."""

from collections.abc import Iterator
from typing import Any

from .._api.calls import Call
from .._api.prepared import PreparedGraph
from .._graphs.errors import NegativeCycleError
from .._graphs.named_graph import NamedGraph, Naming
from .._graphs.readers.networkx import raise_cycle, read_or_solve
from ..core.arrays import NONE, indices
from ..core.queries.all_pairs import AllPairs
from ..core.rounded import has_unrelated_denominators
from ..core.searcher import SCANS_PER_EDGE, TIES, Searcher, searcher_of, settle
from ..core.tree import Tree
from .answers import Answer, Node, answer_of, compiled_answer
from .solving import answer_from, read


def read_whole(job: Call, G: Any, weight: Any) -> NamedGraph | Searcher:
    """A snapshot, or for a small graph a searcher that has a potential or a cycle."""
    if isinstance(G, PreparedGraph):
        return read(job, G, weight)
    found = read_or_solve(G, weight, None, False, job, job.standing_in)
    assert found is not None
    return found


def answers(
    job: Call, G: Any, weight: Any, detail: int, sums: bool = True, lazy: bool = True
) -> Iterator[tuple[Node, Answer]]:
    """If `lazy`, a negative cycle waits for a node that reaches it."""
    if lazy:
        _raise_cycle_near_first(job, G, weight)
    found = read_whole(job, G, weight)
    named_graph, done, has_cycle = None, 0, False
    if isinstance(found, NamedGraph):
        named_graph, types_seen = found, found.naming.types_seen
        searcher = _with_potential(found, job, prune=detail != TIES)
    else:
        searcher, types_seen, has_cycle = found, found.types_seen, found.cycle() is not None
        if not lazy:
            raise_cycle(found, G)
        if not found.complete:  # The first node is likely to reach that cycle, and end the call.
            answer_from(job, G, found.names[0], weight, detail, sums)
    if searcher is not None and (not has_cycle or searcher.complete):
        for number, node in enumerate(searcher.names):
            if has_cycle and searcher.scan(indices([number]), SCANS_PER_EDGE) is not False:
                raise_cycle(searcher, G)
                break
            lists = searcher.tree(NONE if has_cycle else number, detail, False)
            job.stats.edges_scanned += searcher.take_scanned()
            if (answer := compiled_answer(lists, node, types_seen, job)) is None:
                break
            yield node, answer
            done += 1
        else:
            return
    for node, naming, tree in trees(job, named_graph or read(job, G, weight), lazy, done):
        yield node, answer_of(naming, tree, job, detail, sums)


def _raise_cycle_near_first(job: Call, G: Any, weight: Any) -> None:
    """NetworkX would meet it at once. The look costs a few hundredths of reading the whole."""
    if isinstance(G, PreparedGraph) or type(G._adj) is not dict or len(G) < 256:
        return
    first = (next(iter(G)),)
    found = read_or_solve(G, weight, first, False, job, job.standing_in, max(64, len(G) // 16))
    if isinstance(found, Searcher):
        raise_cycle(found, G)


def _with_potential(named_graph: NamedGraph, job: Call, prune: bool) -> Searcher | None:
    """None if there is a negative cycle, or a searcher cannot take these weights."""
    weighted, names = named_graph, list(named_graph.naming.nodes)
    searcher = searcher_of(weighted, names, job)
    if searcher is None or settle(searcher, job):
        return None
    if prune and AllPairs.would_prune(weighted.graph):
        tree = named_graph.tree(weighted.graph.all_nodes(), job)
        pruned = searcher_of(AllPairs(tree, job, len(names)).useful, names, job)
        if pruned is not None and not settle(pruned, job):
            return pruned
    return searcher


def trees(
    job: Call, named_graph: NamedGraph, lazy: bool = True, start: int = 0
) -> Iterator[tuple[Node, Naming, Tree]]:
    """The general path, from the node at `start` on."""
    naming, pairs = named_graph.naming, None
    try:
        tree = named_graph.tree(naming.graph.all_nodes(), job)
        if not has_unrelated_denominators(named_graph):
            pairs = AllPairs(tree, job, len(naming.nodes))
    except NegativeCycleError:
        if not lazy:
            raise
    for number in range(start, len(naming.nodes)):
        sources = indices([number])
        small = named_graph.small_part(sources)
        if small is None and pairs is not None:
            yield naming.nodes[number], naming, pairs.tree(number)
        else:
            part, sources = named_graph.cut(small or named_graph.part_to_solve(sources), sources)
            yield naming.nodes[number], part.naming, part.tree(sources, job)
