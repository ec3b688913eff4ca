"""One graph, as each library holds it."""

import networkx as nx
import numpy as np

import nx_negsssp as ns
from benchmarks.graphs.families import generate

ALGORITHMS = ["auto", "shortcut", "scan"]


def prepared(n, edges):
    return ns.from_edges(*([edge[i] for edge in edges] for i in range(3)), n)


def family(name, size):
    instance = generate(name, size)
    return ns.from_edges(*instance[1:], instance.num_nodes)


def to_networkx(n, edges, kind=None):
    """A multigraph's keys are the edges' positions."""
    parallel = len({edge[:2] for edge in edges}) < len(edges)
    G = (kind or (nx.MultiDiGraph if parallel else nx.DiGraph))()
    G.add_nodes_from(range(n))
    for i, (u, v, w) in enumerate(edges):
        G.add_edge(u, v, *[i][: G.is_multigraph()], weight=w)
    return G


def to_igraph(n, edges, directed=True):
    import igraph

    graph = igraph.Graph(n, [edge[:2] for edge in edges], directed=directed)
    graph.es["weight"] = [w for *_, w in edges]
    return graph


def to_sparse(n, edges):
    """In CSR, which keeps explicit zeros, and among floats parallel edges."""
    from scipy.sparse import csr_array

    edges = sorted(edges, key=lambda edge: edge[0])
    offsets = np.searchsorted([u for u, _, _ in edges], np.arange(n + 1)).astype(np.int32)
    heads = np.array([v for _, v, _ in edges], np.int32)
    parallel = len({edge[:2] for edge in edges}) < len(edges)
    weights = np.array([w for *_, w in edges], float if parallel else None)
    return csr_array((weights, heads, offsets), shape=(n, n))
