"""NetworkX graphs of every class, and their views."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, TypeVar

import networkx as nx
import numpy as np
from networkx.classes.coreviews import FilterAdjacency

from ..._kernels import AdjacencyReader, NotDicts, RowShape
from ...core.arrays import Indices
from ...core.failures import reraise_interruption
from ...core.graph import CsrGraph
from ...core.numbers.reading import from_tagged
from ...core.numbers.scalars import adds_plainly, to_number
from ..errors import HandBack
from ..lookalikes import spelled_like
from ..named_graph import NamedGraph
from ..naming import Naming
from ..types import NetworkXGraph, Node, WeightSpec
from ..warning import warn

_T = TypeVar("_T")
#: More edges than any graph has.
ALL_EDGES = 2**40
# Looking up an enum's member is slow enough to show in a small call.
_ATTRIBUTES = RowShape.ATTRIBUTES
_ATTRIBUTES_BY_KEY = RowShape.ATTRIBUTES_BY_KEY
_WEIGHTS = RowShape.WEIGHTS

#: `G._adj` or `G._pred`: a dict, or one of the mappings of NetworkX's views.
_Adjacency: TypeAlias = Any
#: A node's row as a plain dict, or None if the node has been removed.
_Rows: TypeAlias = Callable[[Node], dict[Node, Any] | None]


def read_networkx(
    G: NetworkXGraph,
    weight: WeightSpec,
    *,
    sources: Iterable[Node] | None = None,
    reverse: bool = False,
    standing_in: bool = False,
    keep_absent: bool = False,
) -> NamedGraph:
    """The whole graph, or else only what `sources` reach. The arguments are as for `read_with`."""

    def read(reader: AdjacencyReader) -> NamedGraph:
        reader.read_until(ALL_EDGES)
        return named_graph_of_reader(reader, G, reverse=reverse)

    return read_with(
        read,
        G,
        weight,
        sources=sources,
        reverse=reverse,
        standing_in=standing_in,
        keep_absent=keep_absent,
    )


def read_with(
    read: Callable[[AdjacencyReader], _T],
    G: NetworkXGraph,
    weight: WeightSpec,
    *,
    sources: Iterable[Node] | None,
    reverse: bool,
    standing_in: bool,
    keep_absent: bool = False,
) -> _T:
    """What `read` makes of a reader that starts from the sources, which come first among its nodes.

    `read` is called again with a slower reader if the graph turns out not to be made of dicts. If
    it returns None it has given up, and a misspelled weight is left for a later reading to warn of.

    `keep_absent` keeps the edges whose weight means "no edge". When `standing_in`, a weight that
    has arithmetic of its own raises HandBack, and with `reverse` a weight function gets the ends
    swapped, as it does in NetworkX, and nothing warns.
    """
    flipped = bool(reverse and G.is_directed())
    adjacency = G._pred if flipped else G._adj
    if callable(weight):
        shape = _WEIGHTS
    else:
        shape = _ATTRIBUTES_BY_KEY if G.is_multigraph() else _ATTRIBUTES
    normalise = _NORMALISERS[flipped][standing_in]
    rows, shown = (adjacency, None) if type(adjacency) is dict else _behind_subgraph(adjacency)
    max_nodes = len(rows) if type(rows) is dict else node_bound(G)
    as_dicts = type(rows) is dict and shape is not _WEIGHTS
    while True:
        if not as_dicts:
            rows = _rows(adjacency, shape, weight, swapped=flipped and not standing_in)
            rows = _declining(rows) if standing_in else rows
            shown = None
        reader = AdjacencyReader(rows, shown, shape, weight, normalise, max_nodes, keep_absent)
        reader.add_sources(G if sources is None else sources)
        try:
            found = read(reader)
            break
        except NotDicts:
            if not as_dicts:
                raise
            as_dicts = False
    if not standing_in and reader.other_attributes and found is not None:
        _warn_of_misspelling(reader, adjacency, weight, flipped=flipped)
    return found


def _normaliser(*, flipped: bool, standing_in: bool) -> Callable[[object, Node, Node], object]:
    """The function that makes a number of an unusual weight, or None where it means no edge."""

    def normalise(value: object, u: Node, v: Node) -> object:
        if value is None:
            return None
        if standing_in and not adds_plainly(value):
            raise HandBack(f"a weight is of type {type(value).__name__}")
        return to_number(value, (v, u) if flipped else (u, v))

    return normalise


_NORMALISERS = [
    [_normaliser(flipped=flipped, standing_in=standing_in) for standing_in in (False, True)]
    for flipped in (False, True)
]


def _warn_of_misspelling(
    reader: AdjacencyReader, adjacency: _Adjacency, weight: WeightSpec, *, flipped: bool
) -> None:
    """Warn of the first edge read that lacks `weight`, and has it in another spelling."""
    if spelled_like(weight, reader.other_attributes) is None:
        return
    for u in reader.nodes[: reader.rows_read]:
        for v, between in adjacency.get(u, {}).items():
            for data in between.values() if reader.keyed else (between,):
                if weight in data or (other := spelled_like(weight, data)) is None:
                    continue
                edge = (v, u) if flipped else (u, v)
                warn(
                    f"Edge {edge!r} has the attribute {other!r} but no {weight!r}, so it weighs "
                    f"1, as does any edge like it. Pass weight={other!r}, or rename the attribute. "
                    "For an unweighted graph, pass weight=None."
                )
                return


def named_graph_of_reader(
    reader: AdjacencyReader, G: NetworkXGraph, *, reverse: bool
) -> NamedGraph:
    """The graph that a reader of G has come to the end of. It takes the reader's arrays."""
    naming = Naming(
        CsrGraph(reader.take_offsets(), reader.take_heads()),
        reader.nodes,
        directed=G.is_directed(),
        keys=reader.keys if reader.keyed else None,
        flipped=reverse and G.is_directed(),
        types_seen=reader.types_seen,
    )
    return NamedGraph(naming, from_tagged(*reader.take_weights(), naming.name_edge))


def _declining(rows: _Rows) -> _Rows:
    """A weight function or a view's filter may fail on an edge that NetworkX never looks at."""

    def row(u: Node) -> dict[Node, Any] | None:
        try:
            return rows(u)
        except Exception as error:
            reraise_interruption(error)
            raise HandBack(f"reading the edges of {u!r} raised {error!r}") from None

    return row


def viewed(G: NetworkXGraph) -> list[NetworkXGraph]:
    """The graph, the one that it is a view of, and so on."""
    chain = [G]
    while (
        type(G._adj) is not dict and nx.is_frozen(G) and isinstance(vars(G).get("_graph"), nx.Graph)
    ):
        chain.append(G := G._graph)
    return chain


def node_bound(G: NetworkXGraph) -> int:
    """At least the number of nodes. Counting those of a view would be slow."""
    return len(viewed(G)[-1])


def _behind_subgraph(adjacency: _Adjacency) -> tuple[_Adjacency, Callable[[Node], bool] | None]:
    """For a view from `G.subgraph`, the whole graph's rows and the test for a node."""
    if (
        type(adjacency) is FilterAdjacency
        and type(adjacency.NODE_OK) is nx.filters.show_nodes
        and adjacency.EDGE_OK is nx.filters.no_filter
    ):
        return adjacency._atlas, adjacency.NODE_OK.nodes.__contains__
    return adjacency, None


def _rows(adjacency: _Adjacency, shape: RowShape, weight: Any, *, swapped: bool) -> _Rows:
    edges_of = _plain_rows(adjacency)

    def row(u: Node) -> dict[Node, Any] | None:
        if (edges := edges_of(u)) is None:
            return None
        if shape is _ATTRIBUTES_BY_KEY:
            return {v: keyed if type(keyed) is dict else dict(keyed) for v, keyed in edges.items()}
        if swapped:
            return {v: weight(v, u, data) for v, data in list(edges.items())}
        return {v: weight(u, v, data) for v, data in list(edges.items())}

    return edges_of if shape is _ATTRIBUTES else row


def _plain_rows(adjacency: _Adjacency) -> _Rows:
    """A filtered view's own mappings would make several Python calls for each edge."""
    if type(adjacency) is not FilterAdjacency:

        def row(u: Node) -> dict[Node, Any] | None:
            if u not in adjacency:
                return None
            return edges if type(edges := adjacency[u]) is dict else dict(edges.items())

        return row
    whole = _plain_rows(adjacency._atlas)
    node_ok = adjacency.NODE_OK
    edge_ok = adjacency.EDGE_OK

    def filtered(u: Node) -> dict[Node, Any] | None:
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
