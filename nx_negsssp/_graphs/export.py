"""A snapshot as a NetworkX graph."""

from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx

from .snapshot import Snapshot


def to_networkx(snapshot: Snapshot, attributes: Iterable[Hashable]) -> Any:
    """Each edge has its weight under each of the `attributes`."""
    layout, names = snapshot.layout, list(attributes)
    edges = layout.graph.keep_edges(layout.directed | (layout.graph.heads >= layout.graph.tails()))
    ends = layout.ends(edges.edges)
    if layout.keys is not None or len(set(ends)) < len(ends):
        G = nx.MultiDiGraph() if layout.directed else nx.MultiGraph()
    else:
        G = nx.DiGraph() if layout.directed else nx.Graph()
    G.add_nodes_from(layout.nodes)
    weights = snapshot.weights.numbers(edges.edges)
    G.add_edges_from(
        (*edge, dict.fromkeys(names, w)) for edge, w in zip(ends, weights, strict=True)
    )
    return G
