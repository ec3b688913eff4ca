"""`shortest_path` and `Route`, and the quick ways that our functions share with the backend."""

import dataclasses
import math
import pickle

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_negsssp as ns
from nx_negsssp._solvers import cache, remembered
from tests.support.graphs import prepared, to_igraph, to_networkx
from tests.support.spying import answers_of
from tests.support.strategies import graphs


def outcome(function):
    try:
        return repr(function())
    except (ns.NegativeCycleError, OverflowError) as error:
        return repr(error)


@given(graphs(["small", "huge", "tenths", "Fraction"]), st.sampled_from([None, None, 2, 20]))
def test_it_gives_what_shortest_paths_would(graph, max_edges):
    n, edges = graph

    def by_tree(given_as, target):
        result = ns.shortest_paths(given_as, 0, max_edges=max_edges)
        path = result.path(target)
        return path and ns.Route(path, result.edges(target), result.distance(target))

    for make in (prepared, to_networkx, to_igraph):
        asked = make(n, edges)
        for target in (n - 1, 0, n // 2):
            found = outcome(lambda: ns.shortest_path(asked, 0, target, max_edges=max_edges))  # noqa: B023
            assert found == outcome(lambda: by_tree(make(n, edges), target))  # noqa: B023


@pytest.mark.parametrize("make", [prepared, to_networkx])
@pytest.mark.parametrize(("source", "target"), [(0, "x"), ("x", 0), (0, None), ([0], 1)])
def test_a_node_that_is_not_there_is_named(make, source, target):
    with pytest.raises(ValueError, match="is not in the graph"):
        ns.shortest_path(make(2, [(0, 1, -1), (1, 0, -1)]), source, target)


def test_a_route_is_a_frozen_value_with_a_short_repr():
    route = ns.shortest_path(ns.from_edges(range(500), range(1, 501), [1] * 500), 0, 500)
    assert pickle.loads(pickle.dumps(route)) == route
    assert len(repr(route)) < 200 and "500 edges" in route._repr_html_()
    with pytest.raises(dataclasses.FrozenInstanceError):
        route.weight = 0


def test_a_remembered_multigraph_names_the_right_parallel_edge():
    G = nx.MultiDiGraph(nx.path_graph(3000, nx.DiGraph))
    for key, weight in [("closed", math.inf), ("none", None), ("best", -2), ("as good", -2)]:
        G.add_edge(1, 2, key, weight=weight)
    with answers_of(remembered, "_route") as recalled:
        for _ in range(3):
            assert ns.shortest_path(G, 0, 2) == ns.Route([0, 1, 2], [(0, 1, 0), (1, 2, "best")], -1)
            assert ns.shortest_paths(G, 0).edges(2) == [(0, 1, 0), (1, 2, "best")]
    assert recalled and cache.CACHES[id(G), "weight"].holds_searcher


@pytest.mark.parametrize("function", [ns.negative_cycle, ns.shortest_paths, ns.shortest_path])
def test_a_cycle_beside_the_source_spares_reading_the_rest(function):
    G = nx.path_graph(20_000, nx.DiGraph)
    G.add_edge(1, 0)
    read = []

    def weight(u, v, data):
        read.append(u)
        return -1

    arguments = (0, 5) if function is ns.shortest_path else (0,)
    assert "[0, 1, 0]" in outcome(lambda: function(G, *arguments, weight=weight)).replace(
        "0 -> 1 -> 0", "[0, 1, 0]"
    )
    assert len(read) < 200


def test_a_weight_function_is_called_once_for_each_edge_of_a_small_graph():
    read = []
    ns.shortest_paths(nx.path_graph(5, nx.DiGraph), 0, weight=lambda u, v, _: read.append(u) or 1)
    assert read == [0, 1, 2, 3]
