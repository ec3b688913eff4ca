"""Each library's call from one source and for all pairs, on a graph that is already built."""

import functools
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any, Protocol

import networkx as nx
import numpy as np
from scipy import sparse

import nx_negsssp as ns
from nx_negsssp.adapters import igraph as adapter

from ..graphs.inputs import Prepared, to_igraph, to_networkx, to_prepared, to_scipy, triples
from ..graphs.instance import Array, Instance
from ..harness.checks import are_distances, are_paths, are_predecessors, is_cycle_report
from ..harness.measure import Trial


class Contestant(Protocol):
    """Makes one library's trial on a graph."""

    def __call__(self, graph: Instance, *, has_cycle: bool) -> Trial: ...


def _to_rustworkx(graph: Instance) -> Any:
    built = import_module("rustworkx").PyDiGraph()
    built.add_nodes_from(range(graph.num_nodes))
    built.add_edges_from(list(triples(graph)))
    return built


def _from_mapping(graph: Instance, found: Mapping[int, float], source: int = 0) -> Array:
    """Distances as an array. rustworkx leaves the source out."""
    distances = np.full(graph.num_nodes, np.inf)
    distances[[source, *found.keys()]] = [0, *found.values()]
    return distances


def checker(
    graph: Instance, *, has_cycle: bool, read: Callable[[Any], Array] = np.asarray
) -> Callable[[object], bool]:
    """What tells whether a result, or an exception, is right. `read` gives a result's distances."""
    if has_cycle:
        return functools.partial(is_cycle_report, graph)
    return lambda result: not isinstance(result, Exception) and are_distances(graph, read(result))


def first_query(graph: Instance, *, has_cycle: bool, algorithm: str) -> Trial:
    """The first query on a prepared graph, distances and certificate included."""

    def query(prepared: Prepared) -> object:
        result = ns.shortest_paths(prepared, 0, algorithm, seed=0)
        _ = result.distances  # They are made when first read.
        return result

    return Trial(
        query,
        checker(graph, has_cycle=has_cycle, read=lambda result: result.distances),
        fresh=lambda: to_prepared(graph),
        details=lambda result: {
            name: getattr(result.stats, name) for name in ("engine", "edges_scanned", "rounds")
        },
    )


def _remember_nothing() -> None:
    """Make every call read the graph. A trial has a process of its own, so this need not end."""
    nx.config.backends.negsssp.remember = False


def networkx_lengths(graph: Instance, *, has_cycle: bool, backend: str) -> Trial:
    G = to_networkx(graph)
    _remember_nothing()
    return Trial(
        lambda _: nx.single_source_bellman_ford_path_length(G, 0, backend=backend),
        checker(graph, has_cycle=has_cycle, read=functools.partial(_from_mapping, graph)),
        fresh=G.__networkx_cache__.clear,  # Other backends keep their copy there.
    )


def networkx_paths(graph: Instance, *, has_cycle: bool, backend: str) -> Trial:
    G = to_networkx(graph)
    _remember_nothing()
    check = checker(graph, has_cycle=has_cycle, read=lambda both: _from_mapping(graph, both[0]))
    return Trial(
        lambda _: nx.single_source_bellman_ford(G, 0, backend=backend),
        lambda result: check(result) and (has_cycle or are_paths(G, *result)),
    )


def networkx_predecessors(graph: Instance, *, has_cycle: bool, backend: str) -> Trial:
    """The paths as predecessors, for a graph whose paths are too long to list."""
    G = to_networkx(graph)
    _remember_nothing()
    check = checker(graph, has_cycle=has_cycle, read=lambda both: _from_mapping(graph, both[1]))
    return Trial(
        lambda _: nx.bellman_ford_predecessor_and_distance(G, 0, backend=backend),
        lambda result: check(result) and (has_cycle or are_predecessors(G, *result)),
    )


def through_adapter(graph: Instance, *, has_cycle: bool) -> Trial:
    built = to_igraph(graph)
    _remember_nothing()
    check = checker(graph, has_cycle=has_cycle, read=lambda rows: rows[0])
    return Trial(lambda _: adapter.distances(built, 0, weights="weight"), check)


def with_igraph(graph: Instance, *, has_cycle: bool) -> Trial:
    built = to_igraph(graph)
    check = checker(graph, has_cycle=has_cycle, read=lambda rows: rows[0])
    return Trial(lambda _: built.distances(0, weights="weight"), check)


def with_rustworkx(graph: Instance, *, has_cycle: bool) -> Trial:
    built = _to_rustworkx(graph)
    lengths = import_module("rustworkx").digraph_bellman_ford_shortest_path_lengths
    check = checker(graph, has_cycle=has_cycle, read=functools.partial(_from_mapping, graph))
    return Trial(lambda _: lengths(built, 0, float), check)


def with_scipy(graph: Instance, *, has_cycle: bool) -> Trial:
    matrix = to_scipy(graph)
    check = checker(graph, has_cycle=has_cycle)
    return Trial(lambda _: sparse.csgraph.bellman_ford(matrix, indices=0), check)


SINGLE_SOURCE: dict[str, Contestant] = {
    "auto": functools.partial(first_query, algorithm="auto"),
    "scan": functools.partial(first_query, algorithm="scan"),
    "shortcut": functools.partial(first_query, algorithm="shortcut"),
    "igraph": with_igraph,
    "rustworkx": with_rustworkx,
    "SciPy": with_scipy,
    "backend": functools.partial(networkx_lengths, backend="negsssp"),
    "NetworkX": functools.partial(networkx_lengths, backend="networkx"),
    "nx-rustworkx": functools.partial(networkx_lengths, backend="rustworkx"),
    "backend, paths": functools.partial(networkx_paths, backend="negsssp"),
    "NetworkX, paths": functools.partial(networkx_paths, backend="networkx"),
    "adapter": through_adapter,
}
#: The contestants for graphs whose paths would not fit in memory, and so come as predecessors.
LONG_PATHS: dict[str, Contestant] = SINGLE_SOURCE | {
    "backend, paths": functools.partial(networkx_predecessors, backend="negsssp"),
    "NetworkX, paths": functools.partial(networkx_predecessors, backend="networkx"),
}


def _all_pairs(build: Callable[[Instance], Any], run: Callable[[Any], object]) -> Contestant:
    def trial(graph: Instance, *, has_cycle: bool) -> Trial:
        def is_right(row: Any, source: int) -> bool:
            distances = _from_mapping(graph, row, source) if hasattr(row, "keys") else row
            return are_distances(graph, distances, source)

        def check(rows: Any) -> bool:
            # Checking a row reads every edge, so a spread of rows stands for the rest.
            sources = range(0, graph.num_nodes, max(1, graph.num_nodes // 8))
            return not isinstance(rows, Exception) and all(is_right(rows[s], s) for s in sources)

        _remember_nothing()
        built = build(graph)
        return Trial(lambda _: run(built), check)

    return trial


def _rustworkx_bellman_ford(built: Any) -> object:
    return import_module("rustworkx").all_pairs_bellman_ford_path_lengths(built, float)


def _rustworkx_floyd_warshall(built: Any) -> object:
    return import_module("rustworkx").floyd_warshall_numpy(built, weight_fn=float)


ALL_PAIRS: dict[str, Contestant] = {
    "distance_matrix": _all_pairs(to_prepared, ns.distance_matrix),
    "igraph": _all_pairs(to_igraph, lambda g: g.distances(weights="weight")),
    "rustworkx Bellman-Ford": _all_pairs(_to_rustworkx, _rustworkx_bellman_ford),
    "rustworkx Floyd-Warshall": _all_pairs(_to_rustworkx, _rustworkx_floyd_warshall),
    "SciPy Johnson": _all_pairs(to_scipy, sparse.csgraph.johnson),
    "SciPy Floyd-Warshall": _all_pairs(to_scipy, sparse.csgraph.floyd_warshall),
    "NetworkX": _all_pairs(to_networkx, lambda G: nx.floyd_warshall_numpy(G, backend="networkx")),
}
