"""The same calls, results, types and errors as NetworkX."""

import inspect
import math
import random
from collections import UserDict
from collections.abc import Generator
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from nx_negsssp._backend_info import get_info
from nx_negsssp.backend import interface

NAMES = [name for name in get_info()["functions"] if hasattr(nx, name)]
NODES = [0, "a", (1, 2), 2.5, frozenset([1]), -1, -2, 10**30]
KEY = ("cost", 1)
# NetworkX 3.4 warns of a change in this function's result, and so do we.
pytestmark = pytest.mark.filterwarnings(r"ignore:\s+shortest_path will return:FutureWarning")


class Subclass(nx.DiGraph):
    adjlist_inner_dict_factory = UserDict


class OddAttributes(nx.Graph):
    edge_attr_dict_factory = UserDict


def build(kind, number=int):
    """Strongly connected, with no two paths of equal weight."""
    rng, G = random.Random(1), kind()
    pairs = list(zip(NODES, NODES[1:] + NODES[:1], strict=True))
    pairs += [tuple(rng.sample(NODES, 2)) for _ in range(14)]
    for i, (u, v) in enumerate(rng.sample(pairs, len(pairs))):
        G.add_edges_from([(u, v, {KEY: number(2 ** (i + 1))})])
    G.add_edge(NODES[3], NODES[0])  # A missing attribute weighs 1.
    return G


GRAPHS = {
    "Graph": lambda: build(nx.Graph),
    "DiGraph": lambda: build(nx.DiGraph, float),
    "MultiGraph": lambda: build(nx.MultiGraph),
    "MultiDiGraph": lambda: build(nx.MultiDiGraph),
    "subclass": lambda: build(Subclass),
    "attribute class": lambda: build(OddAttributes),
    "frozen": lambda: nx.freeze(build(nx.DiGraph)),
    "subgraph view": lambda: build(nx.DiGraph).subgraph(NODES[:-2]),
    "multigraph view": lambda: build(nx.MultiDiGraph).subgraph(NODES[:-1]),
    "reverse view": lambda: build(nx.DiGraph).reverse(copy=False),
    "directed view": lambda: build(nx.Graph).to_directed(as_view=True),
    "one node": lambda: nx.empty_graph(1, nx.DiGraph),
    "two apart": lambda: nx.empty_graph([0, "a"]),
    "empty": nx.DiGraph,
}


def calls(name):
    parameters = inspect.signature(getattr(nx, name)).parameters
    options = {
        "source": [0, "missing"],
        "sources": [[0], {0, "a"}, ["missing"], []],
        "target": ["a", 0, "missing"],
        "method": ["dijkstra", "bellman-ford", "nonsense"],
    }
    found = [{}]
    for key, values in options.items():
        if key in parameters:
            values = values + [None] * (parameters[key].default is None)
            found = [{**given, key: value} for given in found for value in values]
    return found


def shape(value):
    """A value with its types, and generators run to their end."""
    if isinstance(value, Generator):
        return "generator", outcome(lambda: list(value))
    if isinstance(value, np.ndarray):
        return value.dtype, value.tolist()
    if isinstance(value, dict):
        return type(value), {key: shape(item) for key, item in value.items()}
    if isinstance(value, list) and value and isinstance(value[0], tuple) and value[0] not in NODES:
        return list, {key: shape(item) for key, item in value}
    if isinstance(value, list | tuple):
        return type(value), [shape(item) for item in value]
    return type(value), value


def outcome(call):
    try:
        return shape(call())
    except (nx.NetworkXException, ValueError) as error:
        return type(error)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("make", GRAPHS.values(), ids=GRAPHS)
def test_against_networkx(name, make):
    G, function = make(), getattr(nx, name)
    reference = G.copy() if name == "negative_edge_cycle" else G  # NetworkX's own edits the graph.
    # NetworkX's tree variant lists only some of the pairs at infinity. Ours lists all.
    theirs = getattr(nx, name.replace("_tree", "_predecessor_and_distance"))
    for given in calls(name):
        if not G and given.get("method") == "nonsense":
            continue  # NetworkX may have no occasion to look at it.
        if given.get("source") == "missing" and name in (
            "shortest_path_length",
            "find_negative_cycle",
        ):
            expected = ValueError if given.get("method") == "nonsense" else nx.NodeNotFound
        else:
            expected = outcome(lambda given=given: theirs(reference, **given, weight=KEY))
        for graph in (G, ns.prepare(G, KEY)):
            found = outcome(
                lambda a=(graph, given): function(a[0], **a[1], weight=KEY, backend="negsssp")
            )
            if "floyd" in name:  # In NetworkX 3.6 a missing attribute weighs 1.0 here.
                found, expected = (ints_as_floats(x) for x in (found, expected))
            assert found == expected, given


def ints_as_floats(value):
    """A shape with int and float made one."""
    if isinstance(value, dict):
        return {key: ints_as_floats(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [ints_as_floats(item) for item in value]
    return float if value is int else value


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph])
def test_a_weight_function_gets_what_networkx_gives_it(name, kind):
    G = build(kind)

    def weight(u, v, data):
        assert data is G._adj[u][v]
        return min(d.get(KEY, 1) for d in (data.values() if G.is_multigraph() else [data]))

    for given in calls(name):
        by_key, by_function = (
            outcome(
                lambda w=w, given=given: getattr(nx, name)(G, **given, weight=w, backend="negsssp")
            )
            for w in (KEY, weight)
        )
        assert by_key == by_function


@pytest.mark.parametrize("name", NAMES)
def test_signatures(name):
    def plain(function):
        parameters = inspect.signature(function).parameters.values()
        return [(p.name, p.default) for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD]

    assert plain(getattr(interface, name)) == plain(getattr(nx, name))
    assert all(
        key in getattr(nx, name).__doc__ for key in ("negsssp", "algorithm", "seed", "rtol", "atol")
    )


def test_every_function_that_can_take_negative_weights_is_covered():
    marks = ("bellman_ford", "floyd_warshall", "negative_", "johnson", "goldberg")
    assert {name for name in dir(nx) if any(mark in name for mark in marks)} <= set(NAMES)
    assert set(get_info()["functions"]) <= set(vars(interface))


@pytest.mark.parametrize(
    "graph", [lambda G: G, lambda G: ns.prepare(G, KEY)], ids=["live", "prepared"]
)
def test_unweighted_calls(graph):
    G = build(nx.DiGraph)
    ours = {"backend": "negsssp"}
    assert dict(nx.shortest_path(graph(G), **ours)) == dict(nx.shortest_path(G))
    assert nx.shortest_path_length(graph(G), target=0, **ours) == nx.shortest_path_length(
        G, target=0
    )
    assert nx.average_shortest_path_length(graph(G), **ours) == nx.average_shortest_path_length(G)
    with pytest.raises(nx.NodeNotFound):
        nx.shortest_path_length(graph(G), 0, "missing", **ours)


def test_only_what_the_source_reaches_is_read():
    G = nx.DiGraph([(0, 1, {"weight": -1}), (1, 2, {"weight": None}), (1, 3, {"weight": math.inf})])
    G.add_edges_from([(2, 4), (3, 4), (5, 0)], weight="unreadable")
    assert nx.single_source_bellman_ford_path_length(G, 0, backend="negsssp") == {0: 0, 1: -1}
    assert ns.shortest_paths(G, 0).distances.tolist() == [0, -1] + [math.inf] * 4
    assert ns.distance_matrix(G, [1, 0, 1])[:, 1].tolist() == [0, -1, 0]
    with pytest.raises(TypeError, match=r"edge \(5, 0\) has weight 'unreadable'"):
        nx.shortest_path(G, target=0, weight="weight", backend="negsssp")


def test_equal_nodes_of_different_types_are_one_node():
    G = nx.DiGraph([(0, 1), (0, 2)])
    G.add_edge(2, np.int64(1), weight=-5)
    G.add_edge(1.0, 3, weight=1)
    assert nx.bellman_ford_path(G, False, 3, backend="negsssp") == [0, 2, 1, 3]


def test_a_negative_undirected_edge_is_a_cycle_and_the_message_says_why():
    G = nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": -1})])
    with pytest.raises(nx.NetworkXUnbounded, match="back and forth") as caught:
        nx.bellman_ford_path(G, "a", "b", backend="negsssp")
    assert (caught.value.cycle, caught.value.weight) == (["b", "c", "b"], -2)


@pytest.mark.parametrize("graph", [lambda G: G, ns.prepare], ids=["live", "prepared"])
def test_paths_to_a_target_keep_their_direction(graph):
    G = nx.DiGraph()
    G.add_weighted_edges_from([(0, 1, 0.1), (1, 2, 0.2), (2, 3, 0.3)])
    found = nx.shortest_path_length(graph(G), target=3, weight="weight", backend="negsssp")
    assert found[0] == nx.path_weight(G, [0, 1, 2, 3], "weight") != 0.1 + (0.2 + 0.3)
    G.add_edge(2, 0, weight=-1)
    with pytest.raises(nx.NetworkXUnbounded) as caught:
        nx.shortest_path(graph(G), target=3, weight="weight", backend="negsssp")
    assert set(caught.value.edges) == {(0, 1), (1, 2), (2, 0)}
    assert nx.is_path(G, caught.value.cycle)


def test_float_ties_are_listed_though_their_slack_differs():
    G = nx.DiGraph()
    G.add_weighted_edges_from([(0, 1, -0.5), (1, 3, 1.75), (0, 3, 1.25), (0, 2, 0.5), (2, 3, 0.76)])
    found = nx.all_shortest_paths(G, 0, 3, "weight", backend="negsssp")
    assert sorted(found) == [[0, 1, 3], [0, 3]]


@pytest.mark.parametrize("huge", [10**400, Fraction(10**400, 3)], ids=["int", "Fraction"])
def test_float_ties_are_listed_beside_a_weight_too_large_for_a_float(huge):
    G = nx.DiGraph()
    G.add_weighted_edges_from([(0, 1, 1), (0, 2, 0.5), (2, 1, huge), (0, 3, huge), (3, 2, 0.25)])
    G.add_weighted_edges_from([(2, 4, 0.5), (1, 4, 0)])
    found = nx.all_shortest_paths(G, 0, 4, "weight", backend="negsssp")
    assert sorted(found) == [[0, 1, 4], [0, 2, 4]]


def test_generators_are_lazy_and_raise_where_networkx_does():
    G = nx.DiGraph([(0, 1, {"weight": 5})])
    rows = nx.all_pairs_bellman_ford_path_length(G, backend="negsssp")
    G.add_edge(2, 2, weight=-1)
    assert [next(rows), next(rows)] == [(0, {0: 0, 1: 5}), (1, {1: 0})]
    with pytest.raises(nx.NetworkXUnbounded):
        next(rows)


@pytest.mark.filterwarnings("always")
def test_shortest_path_warns_where_networkx_does(recwarn):
    seen = []
    for backend in ("networkx", "negsssp"):
        nx.shortest_path(build(nx.DiGraph), backend=backend)
        seen.append([(w.category, str(w.message)[:50]) for w in recwarn])
        recwarn.clear()
    assert seen[0] == seen[1]


def test_nodelist():
    G = build(nx.DiGraph)
    order = NODES[::-1]
    found = nx.floyd_warshall_numpy(G, order, KEY, backend="negsssp")
    assert np.array_equal(found, nx.floyd_warshall_numpy(G, order, KEY))
    for bad in (NODES[1:], [*NODES[1:], "a"], [*NODES[1:], "missing"]):
        with pytest.raises(nx.NetworkXError, match="nodelist"):
            nx.floyd_warshall_numpy(G, bad, backend="negsssp")


def test_a_prepared_graph_knows_its_weight():
    P = ns.prepare(build(nx.DiGraph), KEY)
    assert nx.bellman_ford_path_length(P, 0, "a") == nx.bellman_ford_path_length(P, 0, "a", KEY)
    with pytest.raises(ValueError, match="prepare it again"):
        nx.bellman_ford_path(P, 0, "a", "other")
    with pytest.raises(ValueError, match="prepare it again"):
        ns.prepare(P, "other")
    one, two = (lambda u, v, d: 1), (lambda u, v, d: 2)
    P = ns.prepare(nx.path_graph(2), one)
    assert nx.bellman_ford_path_length(P, 0, 1, one) == 1
    with pytest.raises(ValueError, match="prepare it again"):
        nx.bellman_ford_path(P, 0, 1, two)


def test_an_unweighted_call_counts_an_edge_of_any_weight():
    G = nx.DiGraph([(0, 1, {"weight": math.inf})])
    assert nx.shortest_path(ns.prepare(G), 0, 1) == nx.shortest_path(G, 0, 1) == [0, 1]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_other_functions_can_fall_back_on_a_prepared_graph(kind):
    G = build(kind)
    with nx.config(fallback_to_nx=True):
        found = nx.single_source_dijkstra_path_length(ns.prepare(G, KEY), 0, weight=KEY)
    assert found == nx.single_source_dijkstra_path_length(G, 0, weight=KEY)
    with nx.config(fallback_to_nx=True):
        P = ns.prepare(G, KEY)
        assert nx.path_weight(P, [0, "a"], KEY) == nx.path_weight(G, [0, "a"], KEY)
        assert set(nx.descendants(P, 0)) == set(nx.descendants(G, 0)) and set(P[0]) == set(G[0])
    with pytest.raises(AttributeError, match="fallback_to_nx"):
        P.neighbors(0)
    assert interface.convert_to_nx(ns.prepare(G, KEY)).size() == G.size()
