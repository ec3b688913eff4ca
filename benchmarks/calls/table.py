"""The table of calls: one way to call each function that we serve or export.

`functions`, `compare` and `scaling` all run it, so a new function needs one row here and no more.
It uses only the public API, and looks each name up late, since `compare` runs it on old commits.
"""

import contextlib
import copy
import itertools
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any

import networkx as nx
from scipy.sparse import csgraph

import nx_negsssp as ns

from ..graphs.inputs import Inputs, to_system
from ..harness.timing import Timed
from .call import ONE_SOURCE, SMALL, Bind, Call, Weights

#: The large sizes, in nodes, of the calls that take a library longer.
_QUADRATIC = 2000
_ALL_PAIRS = 150
#: How many items are taken where there may be exponentially many.
_FEW = 3
#: A full battery, which lasts to every node and loses what it regains at the start.
_BATTERY = {"charge": 10**13, "capacity": 10**13}

# What follows the graph in a call.
Arguments = Callable[[Inputs], tuple[object, ...]]


def _nothing(graph: Inputs) -> tuple[object, ...]:
    return ()


def _source(graph: Inputs) -> tuple[object, ...]:
    return (graph.source,)


def _sources(graph: Inputs) -> tuple[object, ...]:
    return ({graph.source, graph.target},)


def _pair(graph: Inputs) -> tuple[object, ...]:
    return (graph.source, graph.target)


def _in_networkx(name: str, arguments: Arguments, **keywords: object) -> Bind:
    """A call of `nx.<name>`. The name is looked up each time, since `install()` replaces it."""

    def bind(graph: Inputs) -> Timed:
        args = (graph.networkx, *arguments(graph))
        return Timed(lambda: getattr(nx, name)(*args, **keywords))

    return bind


def _first_few(bind: Bind) -> Bind:
    """A lazy call, of which only the first items are taken."""

    def bind_few(graph: Inputs) -> Timed:
        timed = bind(graph)
        run: Callable[..., Any] = timed.run
        return replace(timed, run=lambda *args: itertools.islice(run(*args), _FEW))

    return bind_few


def _networkx(
    name: str,
    arguments: Arguments,
    weights: Weights = Weights.NEGATIVE,
    **keywords: object,
) -> Call:
    is_all_pairs = arguments is _nothing and name != "negative_edge_cycle"
    return Call(
        f"networkx.{name}",
        by_name=_in_networkx(name, arguments, backend="negsssp", **keywords),
        library=_in_networkx(name, arguments, **keywords),
        large=_ALL_PAIRS if is_all_pairs else ONE_SOURCE,
        weights=weights,
    )


def _dijkstra(name: str, arguments: Arguments) -> Call:
    return _networkx(name, arguments, Weights.NONNEGATIVE)


def _any_method(name: str, arguments: Arguments) -> Call:
    return _networkx(name, arguments, weight="weight", method="bellman-ford")


def _simple_paths() -> Call:
    every = _networkx("shortest_simple_paths", _pair, Weights.NONNEGATIVE, weight="weight")
    return replace(every, by_name=_first_few(every.by_name), library=_first_few(every.alone))


def _igraph(
    name: str, arguments: Arguments, weights: Weights = Weights.NEGATIVE, **keywords: object
) -> Call:
    def by_name(graph: Inputs) -> Timed:
        function = getattr(import_module("nx_negsssp.adapters.igraph"), name)
        args = (graph.igraph, *arguments(graph))
        return Timed(lambda: function(*args, weights="weight", **keywords))

    def library(graph: Inputs) -> Timed:
        built, args = graph.igraph, arguments(graph)
        return Timed(lambda: getattr(built, name)(*args, weights="weight", **keywords))

    return Call(f"igraph.{name}", by_name, library, weights=weights)


def _scipy(
    name: str,
    keywords: Callable[[Inputs], dict[str, int]],
    large: int,
    weights: Weights = Weights.NEGATIVE,
) -> Call:
    def in_module(module: object, graph: Inputs) -> Timed:
        matrix, given = graph.scipy, keywords(graph)
        return Timed(lambda: getattr(module, name)(matrix, **given))

    return Call(
        f"scipy.{name}",
        by_name=lambda graph: in_module(import_module("nx_negsssp.adapters.scipy"), graph),
        library=partial(in_module, csgraph),
        large=large,
        weights=weights,
    )


def _indices(graph: Inputs) -> dict[str, int]:
    return {"indices": graph.source}


def _query(name: str, arguments: Arguments = _nothing, **keywords: object) -> Bind:
    """The first call of `ns.<name>` on a prepared graph."""

    def bind(graph: Inputs) -> Timed:
        function, args = getattr(ns, name), arguments(graph)
        return Timed(lambda prepared: function(prepared, *args, **keywords), fresh=graph.prepared)

    return bind


def _of_result(use: Callable[[Any, Inputs], object]) -> Bind:
    """The first use of a result of `shortest_paths`."""
    return lambda graph: Timed(
        lambda result: use(result, graph),
        fresh=lambda: ns.shortest_paths(graph.prepared(), graph.source),
    )


def _of_prepared(use: Callable[[Any, Inputs], object]) -> Bind:
    return lambda graph: Timed(lambda prepared: use(prepared, graph), fresh=graph.prepared)


def _of_system(use: Callable[[Any, Inputs], object]) -> Bind:
    """A use of the graph's system of constraints that no earlier read has prepared."""
    return lambda graph: Timed(
        lambda system: use(system, graph), fresh=partial(copy.copy, graph.system)
    )


def _remove_all(system: Any) -> None:
    for label in range(len(system)):
        system.remove(label)


def _try_a_conflict(graph: Inputs) -> Timed:
    """A transaction that one constraint enters, and that the next one undoes."""
    system, u, v = graph.system, graph.source, graph.target
    _, greatest = system.bounds(u, v)

    def attempt() -> None:
        with contextlib.suppress(ns.NegativeCycleError), system.transaction():
            system.add(u, v, at_most=greatest + 1)
            system.add(u, v, at_least=greatest + 1)

    return Timed(attempt)


def _install_and_uninstall(graph: Inputs) -> Timed:
    def both() -> None:
        ns.install()
        ns.uninstall()

    return Timed(both)


_NETWORKX = [
    _networkx("bellman_ford_path", _pair),
    _networkx("bellman_ford_path_length", _pair),
    _networkx("single_source_bellman_ford", _source),
    _networkx("single_source_bellman_ford_path", _source),
    _networkx("single_source_bellman_ford_path_length", _source),
    _networkx("bellman_ford_predecessor_and_distance", _source),
    _networkx("goldberg_radzik", _source),
    _networkx("negative_edge_cycle", _nothing),
    _networkx("find_negative_cycle", _source, Weights.NEGATIVE_CYCLE),
    _networkx("all_pairs_bellman_ford_path", _nothing),
    _networkx("all_pairs_bellman_ford_path_length", _nothing),
    _networkx("johnson", _nothing),
    _networkx("floyd_warshall", _nothing),
    _networkx("floyd_warshall_numpy", _nothing),
    _networkx("floyd_warshall_predecessor_and_distance", _nothing),
    *([_networkx("floyd_warshall_tree", _nothing)] if hasattr(nx, "floyd_warshall_tree") else []),
    _any_method("shortest_path", _pair),
    _any_method("shortest_path_length", _source),
    _any_method("all_shortest_paths", _pair),
    _any_method("single_source_all_shortest_paths", _source),
    _any_method("all_pairs_all_shortest_paths", _nothing),
    replace(_any_method("average_shortest_path_length", _nothing), sums_all_pairs=True),
    _simple_paths(),
    _dijkstra("dijkstra_path", _pair),
    _dijkstra("dijkstra_path_length", _pair),
    _dijkstra("bidirectional_dijkstra", _pair),
    _dijkstra("dijkstra_predecessor_and_distance", _source),
    _dijkstra("single_source_dijkstra", _source),
    _dijkstra("single_source_dijkstra_path", _source),
    _dijkstra("single_source_dijkstra_path_length", _source),
    _dijkstra("multi_source_dijkstra", _sources),
    _dijkstra("multi_source_dijkstra_path", _sources),
    _dijkstra("multi_source_dijkstra_path_length", _sources),
    _dijkstra("all_pairs_dijkstra", _nothing),
    _dijkstra("all_pairs_dijkstra_path", _nothing),
    _dijkstra("all_pairs_dijkstra_path_length", _nothing),
    _dijkstra("astar_path", _pair),
    _dijkstra("astar_path_length", _pair),
]

_IGRAPH = [
    _igraph("distances", _source),
    _igraph("get_shortest_paths", _source),
    _igraph("get_shortest_path", _pair),
    _igraph("get_all_shortest_paths", _source, Weights.NONNEGATIVE),
    _igraph("get_k_shortest_paths", _pair, Weights.NONNEGATIVE, k=_FEW),
]

_SCIPY = [
    _scipy("bellman_ford", _indices, large=_QUADRATIC),
    _scipy("johnson", _indices, large=_QUADRATIC),
    _scipy("shortest_path", _indices, large=_QUADRATIC),
    _scipy("dijkstra", _indices, large=ONE_SOURCE, weights=Weights.NONNEGATIVE),
    _scipy("floyd_warshall", lambda graph: {}, large=3 * _ALL_PAIRS),
    _scipy("yen", lambda g: {"source": g.source, "sink": g.target, "K": _FEW}, large=_QUADRATIC),
]

_OURS = [
    Call("ns.install, and uninstall", _install_and_uninstall, large=SMALL),
    Call("ns.uninstall, of nothing", lambda graph: Timed(ns.uninstall), large=SMALL),
    Call("ns.prepare", lambda graph: Timed(partial(ns.prepare, graph.networkx))),
    Call("ns.prepare, of igraph's", lambda graph: Timed(partial(ns.prepare, graph.igraph))),
    Call("ns.prepare, of SciPy's", lambda graph: Timed(partial(ns.prepare, graph.scipy))),
    Call("ns.from_edges", lambda graph: Timed(graph.prepared)),
    Call(
        "ns.shortest_paths",
        _query("shortest_paths", _source),
        library=_in_networkx("bellman_ford_predecessor_and_distance", _source),
    ),
    Call(
        "ns.shortest_paths, marking cycles",
        _query("shortest_paths", _source, on_negative_cycle="mark"),
        weights=Weights.NEGATIVE_CYCLE,
    ),
    Call(
        "ns.shortest_path",
        _query("shortest_path", _pair),
        library=_in_networkx("single_source_bellman_ford", _pair),
    ),
    Call("ns.shortest_paths, within 6 edges", _query("shortest_paths", _source, max_edges=6)),
    Call("ns.shortest_paths, on a battery", _query("shortest_paths", _source, **_BATTERY)),
    Call("ns.shortest_path, on a battery", _query("shortest_path", _pair, **_BATTERY)),
    Call("ns.ranked_paths, the first few", _first_few(_query("ranked_paths", _pair))),
    Call(
        "ns.ranked_paths, the first few within 8 edges",
        _first_few(_query("ranked_paths", _pair, max_edges=8)),
        weights=Weights.NEGATIVE_CYCLE,
    ),
    Call("ns.longest_paths", _query("longest_paths", _source), weights=Weights.NEGATED),
    Call("ns.potential", _query("potential")),
    Call(
        "ns.distance_matrix",
        _query("distance_matrix"),
        library=_in_networkx("floyd_warshall_numpy", _nothing),
        large=3 * _ALL_PAIRS,
    ),
    Call(
        "ns.negative_cycle",
        _query("negative_cycle"),
        library=_in_networkx("find_negative_cycle", _source),
        weights=Weights.NEGATIVE_CYCLE,
    ),
    Call("ns.negative_cycles", _query("negative_cycles"), weights=Weights.NEGATIVE_CYCLE),
    Call(
        "ns.negative_cycles, the first few within 4 edges",
        _first_few(_query("negative_cycles", max_edges=4, disjoint=False)),
        weights=Weights.NEGATIVE_CYCLE,
    ),
    Call("ns.minimum_mean_cycle", _query("minimum_mean_cycle")),
    Call("ns.maximum_mean_cycle", _query("maximum_mean_cycle")),
    Call("ns.PreparedGraph.is_directed", _of_prepared(lambda p, _: p.is_directed())),
    Call("ns.PreparedGraph.is_multigraph", _of_prepared(lambda p, _: p.is_multigraph())),
    Call("ns.PreparedGraph.with_weights", _of_prepared(lambda p, _: p.with_weights({0: 2000}))),
    Call("ns.ShortestPaths.distance", _of_result(lambda result, g: result.distance(g.target))),
    Call("ns.ShortestPaths.path", _of_result(lambda result, g: result.path(g.target))),
    Call("ns.ShortestPaths.edges", _of_result(lambda result, g: result.edges(g.target))),
    Call("ns.ShortestPaths.distances", _of_result(lambda result, _: result.distances)),
    Call("ns.ShortestPaths.to_columns", _of_result(lambda result, _: result.to_columns())),
]

_CONSTRAINTS = [
    Call(
        "ns.Constraints.add, every edge",
        lambda graph: Timed(partial(to_system, graph.arrays)),
        large=_QUADRATIC,
    ),
    Call(
        "ns.Constraints.remove, every edge",
        lambda graph: Timed(_remove_all, fresh=partial(to_system, graph.arrays)),
        large=_QUADRATIC,
    ),
    Call("ns.Constraints.transaction, with a conflict", _try_a_conflict),
    Call("ns.Constraints.bounds", _of_system(lambda system, g: system.bounds(g.source, g.target))),
    Call("ns.Constraints.windows", _of_system(lambda system, g: system.windows(g.source))),
    Call("ns.Constraints.solution", _of_system(lambda system, _: system.solution())),
    Call("ns.Constraints.earliest", _of_system(lambda system, g: system.earliest(g.target))),
    Call("ns.Constraints.replace", _of_system(lambda system, _: system.replace(0, at_most=10**13))),
    Call(
        "ns.Constraints.remove_variable",
        _of_system(lambda system, g: system.remove_variable(g.source)),
    ),
    Call("ns.Constraints.copy", _of_system(lambda system, _: system.copy())),
    Call("ns.Constraints.variables", _of_system(lambda system, _: list(system.variables))),
    Call(
        "ns.Constraints.constraints, to the constructor",
        _of_system(lambda system, _: ns.Constraints(system.constraints)),
    ),
]

CALLS = {call.name: call for call in (*_NETWORKX, *_IGRAPH, *_SCIPY, *_OURS, *_CONSTRAINTS)}


def matching(pattern: str) -> list[Call]:
    """The rows whose name holds a match of that regular expression."""
    return [call for name, call in CALLS.items() if re.search(pattern, name)]
