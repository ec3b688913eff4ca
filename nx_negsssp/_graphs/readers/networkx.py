"""NetworkX graphs of every class, and their views."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np
from networkx.classes.coreviews import FilterAdjacency

from ... import _kernels
from ...core import searcher
from ...core.arrays import Indices
from ...core.failures import reraise_interruption
from ...core.graph import CsrGraph
from ...core.job import Job
from ...core.numbers.narrow import go_together, narrow_costs
from ...core.numbers.scalars import adds_plainly, exact_sum, to_number
from ...core.numbers.weights import from_tagged
from ...core.searcher import Searcher
from ..errors import Cycle, HandBack, cycle_error
from ..named_graph import NamedGraph, Naming

#: A weight key that no edge has, so that each weighs 1.
UNWEIGHTED = object()
_ALL = 2**40

#: What a row's dict holds for each neighbour.
_ATTRIBUTES, _ATTRIBUTES_BY_KEY, _WEIGHTS = range(3)
#: A node's row as a plain dict, or None if the node has been removed.
_Rows = Callable[[Hashable], dict[Hashable, Any] | None]


def read_networkx(
    G: Any, weight: Any, sources: Iterable[Hashable] | None = None, reverse: bool = False
) -> NamedGraph:
    """The whole graph, or else only what `sources` reach, which then come first among the nodes.

    The whole graph keeps the edges whose weight means "no edge".
    """
    found = read_or_solve(G, weight, sources, reverse, None, keep_absent=sources is None)
    assert isinstance(found, NamedGraph)
    return found


def read_or_solve(
    G: Any,
    weight: Any,
    sources: Iterable[Hashable] | None,
    reverse: bool,
    job: Job | None,
    standing_in: bool = False,
    max_edges: int = _ALL,
    keep_absent: bool = False,
) -> NamedGraph | Searcher | None:
    """The same. But with a job, a searcher that has scanned from the sources, if they reach a small
    graph or a negative cycle turns up early. None if they reach well over `max_edges` edges.

    When `standing_in`, a weight that has arithmetic of its own raises HandBack, and with `reverse`
    a weight function gets the ends swapped, as it does in NetworkX.
    """
    flipped = reverse and G.is_directed()
    adjacency = G._pred if flipped else G._adj

    def normalise(value: object, u: Hashable, v: Hashable) -> object:
        if value is None:
            return None
        if standing_in and not adds_plainly(value):
            raise HandBack(f"a weight is of type {type(value).__name__}")
        return to_number(value, (v, u) if flipped else (u, v))

    shape = (
        _WEIGHTS if callable(weight) else _ATTRIBUTES_BY_KEY if G.is_multigraph() else _ATTRIBUTES
    )
    rows, shown = (adjacency, None) if type(adjacency) is dict else _behind_subgraph(adjacency)
    plain = type(rows) is dict
    arguments = (
        shape,
        G if sources is None else sources,
        weight,
        normalise,
        len(rows) if plain else node_bound(G),
        keep_absent,
        None if job is None or job.shortcut_only else job.slack,
        narrow_costs,
        go_together,
        searcher.SMALL_GRAPH,
        searcher.SCANS_PER_EDGE,
        max_edges,
    )
    found = (
        _kernels.read_adjacency(rows, shown, *arguments) if plain and shape != _WEIGHTS else None
    )
    if found is None and max_edges == _ALL:
        rows = _rows(adjacency, shape, weight, flipped and not standing_in)
        found = _kernels.read_adjacency(_declining(rows) if standing_in else rows, None, *arguments)
    if not isinstance(found, tuple):
        return found
    nodes, offsets, heads, weights, keys, types_seen = found
    naming = Naming(CsrGraph(offsets, heads), nodes, G.is_directed(), flipped=flipped)
    naming.keys, naming.types_seen = keys if shape == _ATTRIBUTES_BY_KEY else None, types_seen
    return NamedGraph(naming, from_tagged(*weights, naming.name_edge))


def raise_cycle(found: Searcher, G: Any, reverse: bool = False) -> None:
    """Raise NegativeCycleError if a searcher that `read_or_solve` gave has a cycle."""
    if (cycle := found.cycle()) is None:
        return
    tails, edges, weights = cycle
    nodes = [*tails, tails[0]]
    if reverse and G.is_directed():
        nodes, edges = nodes[::-1], edges[::-1]
    keys = [[found.keys[edge] for edge in edges]] if found.keys else []
    ends = list(zip(nodes, nodes[1:], *keys, strict=False))
    raise cycle_error(Cycle(nodes, ends, exact_sum(weights)), weights, G.is_directed())


def viewed(G: Any) -> list[Any]:
    """The graph, the one that it is a view of, and so on."""
    chain = [G]
    while (
        type(G._adj) is not dict and nx.is_frozen(G) and isinstance(vars(G).get("_graph"), nx.Graph)
    ):
        chain.append(G := G._graph)
    return chain


def node_bound(G: Any) -> int:
    """At least the number of nodes. Counting those of a view would be slow."""
    return len(viewed(G)[-1])


def _behind_subgraph(adjacency: Any) -> tuple[Any, Callable[[Hashable], bool] | None]:
    """For a view from `G.subgraph`, the whole graph's rows and the test for a node."""
    if (
        type(adjacency) is FilterAdjacency
        and type(adjacency.NODE_OK) is nx.filters.show_nodes
        and adjacency.EDGE_OK is nx.filters.no_filter
    ):
        return adjacency._atlas, adjacency.NODE_OK.nodes.__contains__
    return adjacency, None


def _rows(adjacency: Any, shape: int, weight: Any, flipped: bool) -> _Rows:
    edges_of = _plain_rows(adjacency)

    def row(u: Hashable) -> dict[Hashable, Any] | None:
        if (edges := edges_of(u)) is None or shape == _ATTRIBUTES:
            return edges
        if shape == _ATTRIBUTES_BY_KEY:
            return {v: keyed if type(keyed) is dict else dict(keyed) for v, keyed in edges.items()}
        if flipped:
            return {v: weight(v, u, data) for v, data in list(edges.items())}
        return {v: weight(u, v, data) for v, data in list(edges.items())}

    return edges_of if shape == _ATTRIBUTES else row


def _declining(rows: _Rows) -> _Rows:
    """A weight function or a view's filter may fail on an edge that NetworkX never looks at."""

    def row(u: Hashable) -> dict[Hashable, Any] | None:
        try:
            return rows(u)
        except Exception as error:
            reraise_interruption(error)
            raise HandBack(f"reading the edges of {u!r} raised {error!r}") from None

    return row


def _plain_rows(adjacency: Any) -> _Rows:
    """A filtered view's own mappings would make several Python calls for each edge."""
    if type(adjacency) is not FilterAdjacency:

        def row(u: Hashable) -> dict[Hashable, Any] | None:
            if u not in adjacency:
                return None
            return edges if type(edges := adjacency[u]) is dict else dict(edges.items())

        return row
    whole, node_ok, edge_ok = _plain_rows(adjacency._atlas), adjacency.NODE_OK, adjacency.EDGE_OK

    def filtered(u: Hashable) -> dict[Hashable, Any] | None:
        if (edges := whole(u)) is None:
            return None
        if node_ok is not nx.filters.no_filter:
            edges = {v: data for v, data in edges.items() if node_ok(v)}
        if edge_ok is not nx.filters.no_filter:
            edges = {v: data for v, data in edges.items() if edge_ok(u, v)}
        return edges

    return filtered


def undirected_ids(graph: CsrGraph) -> Indices | None:
    """Each edge's position in G.edges, which both of its directions share.

    None if the directions do not pair up, as in a view whose filter tells them apart.
    """
    by_head = graph.reverse()
    by_tail = by_head.graph.reverse()
    if not all(map(np.array_equal, by_head.graph, by_tail.graph)):
        return None
    listed = graph.heads >= graph.tails()  # G.edges lists an edge from its earlier node.
    ids = np.cumsum(listed, dtype=np.int32) - 1
    twin = np.empty_like(ids)
    twin[by_head.edges[by_tail.edges]] = by_head.edges
    return np.where(listed, ids, ids[twin])
