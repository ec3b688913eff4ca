"""One of our graphs as a NetworkX graph."""

from collections.abc import Hashable, Iterable

import networkx as nx

from .named_graph import NamedGraph
from .types import NetworkXGraph


def to_networkx(named_graph: NamedGraph, attributes: Iterable[Hashable]) -> NetworkXGraph:
    """A new graph, in which each edge has its weight under each of the `attributes`."""
    naming = named_graph.naming
    names = list(attributes)
    edges = naming.graph.keep_edges(naming.directed | (naming.graph.heads >= naming.graph.tails()))
    ends = naming.ends(edges.edges)
    if naming.keys is not None or len(set(ends)) < len(ends):
        G = nx.MultiDiGraph() if naming.directed else nx.MultiGraph()
    else:
        G = nx.DiGraph() if naming.directed else nx.Graph()
    G.add_nodes_from(naming.nodes)
    weights = named_graph.weights.numbers(edges.edges)
    G.add_edges_from(
        (*edge, dict.fromkeys(names, w)) for edge, w in zip(ends, weights, strict=True)
    )
    return G
