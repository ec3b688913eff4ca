"""Each library's call for single-source distances and for all pairs, on a graph already built."""

import dataclasses
import functools
from collections.abc import Callable
from typing import Any

import igraph
import networkx as nx
import numpy as np
from scipy import sparse

import nx_negsssp as ns
from nx_negsssp.adapters import igraph as adapter

from .checks import are_distances, is_cycle_report
from .families import Array, Instance
from .measure import Trial

#: From a graph, and whether it has a negative cycle.
Contestant = Callable[[Instance, bool], Trial]


def prepared(graph: Instance) -> Any:
    return ns.from_edges(graph.tails, graph.heads, graph.weights, graph.num_nodes)


def _triples(graph: Instance) -> list[tuple[int, int, float]]:
    return list(zip(*(column.tolist() for column in graph[1:]), strict=True))


def to_networkx(graph: Instance) -> Any:
    G = nx.DiGraph()
    G.add_nodes_from(range(graph.num_nodes))
    G.add_weighted_edges_from(_triples(graph))
    return G


def to_igraph(graph: Instance) -> Any:
    built = igraph.Graph(graph.num_nodes, np.column_stack(graph[1:3]).tolist(), directed=True)
    built.es["weight"] = graph.weights.tolist()
    return built


def _to_rustworkx(graph: Instance) -> Any:
    import rustworkx

    built = rustworkx.PyDiGraph()
    built.add_nodes_from(range(graph.num_nodes))
    built.add_edges_from(_triples(graph))
    return rustworkx, built


def _to_scipy(graph: Instance) -> Any:
    ends = (graph.tails.astype(np.int32), graph.heads.astype(np.int32))
    return sparse.csr_array((graph.weights.astype(float), ends), shape=(graph.num_nodes,) * 2)


def _from_mapping(graph: Instance, found: Any) -> Array:
    distances = np.full(graph.num_nodes, np.inf)
    distances[[0, *found.keys()]] = [0, *found.values()]
    return distances


def checker(graph: Instance, has_cycle: bool, read: Callable[[Any], Any]) -> Callable[[Any], bool]:
    if has_cycle:
        return functools.partial(is_cycle_report, graph)
    return lambda result: not isinstance(result, Exception) and are_distances(graph, read(result))


def engine(algorithm: str) -> Contestant:
    """The first query on a prepared graph, distances and certificate included."""

    def query(graph: Any) -> Any:
        result = ns.shortest_paths(graph, 0, algorithm, seed=0)
        return result.distances, result.stats

    return lambda graph, has_cycle: Trial(
        query,
        checker(graph, has_cycle, lambda result: result[0]),
        fresh=lambda: prepared(graph),
        details=lambda result: dataclasses.asdict(result[1]),
    )


def _remember_nothing() -> None:
    """Every call must read the graph. A trial has a process of its own, so this need not end."""
    nx.config.backends.negsssp.remember = False


def through_networkx(backend: str) -> Contestant:
    def trial(graph: Instance, has_cycle: bool) -> Trial:
        G = to_networkx(graph)
        _remember_nothing()
        return Trial(
            lambda _: nx.single_source_bellman_ford_path_length(G, 0, backend=backend),
            checker(graph, has_cycle, functools.partial(_from_mapping, graph)),
            fresh=G.__networkx_cache__.clear,  # Other backends keep their copy there.
        )

    return trial


def through_adapter(graph: Instance, has_cycle: bool) -> Trial:
    built = to_igraph(graph)
    _remember_nothing()
    check = checker(graph, has_cycle, lambda rows: rows[0])
    return Trial(lambda _: adapter.distances(built, 0, weights="weight"), check)


def with_igraph(graph: Instance, has_cycle: bool) -> Trial:
    built = to_igraph(graph)
    check = checker(graph, has_cycle, lambda rows: rows[0])
    return Trial(lambda _: built.distances(0, weights="weight"), check)


def with_rustworkx(graph: Instance, has_cycle: bool) -> Trial:
    rustworkx, built = _to_rustworkx(graph)
    return Trial(
        lambda _: rustworkx.digraph_bellman_ford_shortest_path_lengths(built, 0, float),
        checker(graph, has_cycle, functools.partial(_from_mapping, graph)),
    )


def with_scipy(graph: Instance, has_cycle: bool) -> Trial:
    matrix = _to_scipy(graph)
    check = checker(graph, has_cycle, lambda row: row)
    return Trial(lambda _: sparse.csgraph.bellman_ford(matrix, indices=0), check)


SINGLE_SOURCE: dict[str, Contestant] = {
    "auto": engine("auto"),
    "scan": engine("scan"),
    "shortcut": engine("shortcut"),
    "igraph": with_igraph,
    "rustworkx": with_rustworkx,
    "SciPy": with_scipy,
    "backend": through_networkx("negsssp"),
    "NetworkX": through_networkx("networkx"),
    "nx-rustworkx": through_networkx("rustworkx"),
    "adapter": through_adapter,
}


def _all_pairs(build: Callable[[Instance], Any], run: Callable[[Any], Any]) -> Contestant:
    def trial(graph: Instance, has_cycle: bool) -> Trial:
        def check(rows: Any) -> bool:
            # Checking a row reads every edge, so a spread of rows stands for the rest.
            sources = range(0, graph.num_nodes, max(1, graph.num_nodes // 8))
            return not isinstance(rows, Exception) and all(
                are_distances(graph, row(rows[s], s), s) for s in sources
            )

        def row(found: Any, source: int) -> Any:
            if not hasattr(found, "keys"):
                return found
            found = {source: 0, **found}
            return [found.get(v, np.inf) for v in range(graph.num_nodes)]

        built = build(graph)
        return Trial(lambda _: run(built), check)

    return trial


ALL_PAIRS: dict[str, Contestant] = {
    "distance_matrix": _all_pairs(prepared, ns.distance_matrix),
    "igraph": _all_pairs(to_igraph, lambda g: g.distances(weights="weight")),
    "rustworkx Bellman-Ford": _all_pairs(
        _to_rustworkx, lambda pair: pair[0].all_pairs_bellman_ford_path_lengths(pair[1], float)
    ),
    "rustworkx Floyd-Warshall": _all_pairs(
        _to_rustworkx, lambda pair: pair[0].floyd_warshall_numpy(pair[1], weight_fn=float)
    ),
    "SciPy Johnson": _all_pairs(_to_scipy, sparse.csgraph.johnson),
    "SciPy Floyd-Warshall": _all_pairs(_to_scipy, sparse.csgraph.floyd_warshall),
    "NetworkX": _all_pairs(to_networkx, lambda G: nx.floyd_warshall_numpy(G, backend="networkx")),
}
