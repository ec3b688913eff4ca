"""Each node's shortest paths in turn: one potential, then a search of what that node reaches."""

from collections.abc import Iterator
from typing import Any

from .._api.calls import Call
from .._api.prepared import PreparedGraph
from .._graphs.errors import NegativeCycleError
from .._graphs.readers.networkx import raise_cycle, read_or_solve
from .._graphs.snapshot import Layout, Snapshot
from ..core.arrays import NONE, indices
from ..core.queries.all_pairs import AllPairs
from ..core.rounded import has_unrelated_denominators
from ..core.searcher import SCANS_PER_EDGE, TIES, Searcher, searcher_of, settle
from ..core.tree import Tree
from .answers import Answer, Node, answer_of, compiled_answer
from .solving import answer_from, read


def read_whole(job: Call, G: Any, weight: Any) -> Snapshot | Searcher:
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
    snapshot, done, has_cycle = None, 0, False
    if isinstance(found, Snapshot):
        snapshot, types_seen = found, found.layout.types_seen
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
    for node, layout, tree in trees(job, snapshot or read(job, G, weight), lazy, done):
        yield node, answer_of(layout, tree, job, detail, sums)


def _raise_cycle_near_first(job: Call, G: Any, weight: Any) -> None:
    """NetworkX would meet it at once. The look costs a few hundredths of reading the whole."""
    if isinstance(G, PreparedGraph) or type(G._adj) is not dict or len(G) < 256:
        return
    first = (next(iter(G)),)
    found = read_or_solve(G, weight, first, False, job, job.standing_in, max(64, len(G) // 16))
    if isinstance(found, Searcher):
        raise_cycle(found, G)


def _with_potential(snapshot: Snapshot, job: Call, prune: bool) -> Searcher | None:
    """None if there is a negative cycle, or a searcher cannot take these weights."""
    network, names = snapshot, list(snapshot.layout.nodes)
    searcher = searcher_of(network, names, job)
    if searcher is None or settle(searcher, job):
        return None
    if prune and AllPairs.would_prune(network.graph):
        tree = snapshot.tree(network.graph.all_nodes(), job)
        pruned = searcher_of(AllPairs(tree, job, len(names)).useful, names, job)
        if pruned is not None and not settle(pruned, job):
            return pruned
    return searcher


def trees(
    job: Call, snapshot: Snapshot, lazy: bool = True, start: int = 0
) -> Iterator[tuple[Node, Layout, Tree]]:
    """The general path, from the node at `start` on."""
    layout, pairs = snapshot.layout, None
    try:
        tree = snapshot.tree(layout.graph.all_nodes(), job)
        if not has_unrelated_denominators(snapshot):
            pairs = AllPairs(tree, job, len(layout.nodes))
    except NegativeCycleError:
        if not lazy:
            raise
    for number in range(start, len(layout.nodes)):
        sources = indices([number])
        small = snapshot.small_part(sources)
        if small is None and pairs is not None:
            yield layout.nodes[number], layout, pairs.tree(number)
        else:
            part, sources = snapshot.cut(small or snapshot.part_to_solve(sources), sources)
            yield layout.nodes[number], part.layout, part.tree(sources, job)
