"""Standing in does no harm: what a library would answer, it still answers."""

import math
import pickle
import sys
import warnings
from collections import UserDict
from decimal import Decimal
from fractions import Fraction

import mpmath
import networkx as nx
import numpy as np
import pytest
import sympy
from scipy.sparse import csgraph, csr_array

import nx_negsssp as ns
from nx_negsssp._calls import records
from nx_negsssp.backend.dispatch import VERSION
from tests.support.free_threading import Deferred
from tests.support.graphs import to_igraph, to_networkx
from tests.support.standing_in import HANDED_BACK, US, answered_by
from tests.switch.comparing import NAMES, assert_same, both, outcome
from tests.switch.odd_weights import Bottleneck, Level, Pair

igraph = Deferred("igraph")

INF, BIG = math.inf, sys.float_info.max
FLOYD = [name for name in NAMES if "floyd" in name]


@pytest.mark.parametrize("name", FLOYD)
def test_floyd_warshall_keeps_its_negative_diagonal(name):
    G = to_networkx(2, [(0, 1, 5), (1, 0, -6)])
    if VERSION >= (3, 7):
        assert both(lambda: getattr(nx, name)(G))[1].cycle == [0, 1, 0]
    else:
        assert_same(lambda: getattr(nx, name)(G), HANDED_BACK)
    with pytest.raises(ns.NegativeCycleError):
        getattr(nx, name)(G, backend="negsssp")


@pytest.mark.parametrize(
    "weights",
    [
        (Pair(1, 2), Pair(-1, 0)),
        (2 * sympy.log(2), -sympy.log(3)),
        (sympy.Rational(1, 2), sympy.Integer(-1)),
        (np.array([2.0]), np.array([-1.0])),
        (Bottleneck(2), Bottleneck(-1)),
        (mpmath.mpf(2), mpmath.mpf(-1)),
        (1, math.nan),
        (1, -INF),
        (BIG, BIG),
    ],
    ids=lambda weights: type(weights[1]).__name__,
)
@pytest.mark.parametrize(
    "call",
    [
        lambda G: nx.single_source_bellman_ford_path_length(G, 0),
        lambda G: nx.all_pairs_bellman_ford_path_length(G),
        lambda G: nx.single_source_all_shortest_paths(G, 0, "weight", "bellman-ford"),
        lambda G: nx.bellman_ford_path(G, 0, 1),
    ],
)
def test_weights_that_we_do_not_take(weights, call):
    G = to_networkx(3, [(0, 1, weights[0]), (1, 2, weights[1])])
    needs_no_sum = weights[0] is BIG and "bellman_ford_path" in call.__code__.co_names
    assert_same(lambda: call(G), US if needs_no_sum else HANDED_BACK)


def test_time_spans():
    G = to_networkx(3, [(0, 1, np.timedelta64(2, "h")), (1, 2, np.timedelta64(1, "h"))])
    assert_same(lambda: nx.single_source_dijkstra(G, 0), HANDED_BACK, take_all=True)
    assert nx.dijkstra_path_length(G, 0, 2, backend="negsssp") == np.timedelta64(3, "h")


def test_our_keyword_asks_for_us_under_priority_too():
    G = to_networkx(2, [(0, 1, math.nan)])
    with ns.install():
        with pytest.raises(TypeError):
            nx.bellman_ford_path(G, 0)  # It fails between NetworkX's question and its call.
        for asked in ({"backend": "negsssp"}, {"seed": 1}):
            with answered_by(US), pytest.raises(ValueError, match=r"edge \(0, 1\)"):
                nx.bellman_ford_path(G, 0, 1, **asked)


def test_capacity_scaling_with_a_cost_of_minus_infinity():
    G = nx.DiGraph([(0, 1, {"weight": -INF}), (1, 0, {"weight": 1})])
    alone, ours = both(lambda: nx.capacity_scaling(G), HANDED_BACK)
    assert repr(alone) == repr(ours)


def test_a_generator_is_handed_back_where_it_had_got_to(monkeypatch):
    monkeypatch.setattr(records, "records", [])
    monkeypatch.setattr(records, "declined", type(records.declined)())
    G = to_networkx(5, [(0, 1, -0.5), (2, 3, BIG), (3, 4, BIG)])
    assert_same(lambda: nx.all_pairs_bellman_ford_path_length(G), by=None)
    ((function, how, reason),) = records.declined
    assert (function, how) == ("networkx.all_pairs_bellman_ford_path_length", "handed back")
    assert "too large for a float" in reason


def test_the_librarys_error_does_not_mention_ours():
    _, error = both(
        lambda: nx.bellman_ford_path(to_networkx(2, [(0, 1, "far")]), 0, 1), HANDED_BACK
    )
    assert "unsupported operand" in str(error) and error.__context__ is None


@pytest.mark.parametrize(
    ("call", "by"),
    [
        (lambda G: nx.bellman_ford_path_length(G, 0, 0), US),
        (lambda G: nx.single_source_bellman_ford(G, 0, 0), US),
        (lambda G: nx.shortest_path(G, 0, 0, "weight", "bellman-ford"), US),
        (lambda G: nx.dijkstra_path(G, 0, 1), HANDED_BACK),
        (lambda G: nx.astar_path(G, 0, 1), US),
        (lambda G: nx.average_shortest_path_length(G.subgraph([3]), "weight", "bellman-ford"), US),
    ],
)
def test_a_cycle_that_networkx_never_meets(call, by):
    G = to_networkx(4, [(0, 1, 1), (0, 2, 5), (2, 3, -2), (3, 2, 1), (3, 3, -1)])
    assert_same(lambda: call(G), by, take_all=True)


def test_where_dijkstra_fails_on_a_cycle_the_error_names_it():
    G = to_networkx(4, [(0, 1, 1), (1, 2, -2), (2, 1, 1), (2, 3, 9)])
    with ns.install(), nx.config.backends.negsssp(take_all_calls=True):
        for call, by in ((nx.single_source_dijkstra, HANDED_BACK), (nx.astar_path, US)):
            with answered_by(by), pytest.raises(nx.NetworkXUnbounded, match="1 -> 2 -> 1"):
                call(G, 0, 3)


def test_dijkstra_keeps_its_edges_of_weight_inf():
    G = to_networkx(3, [(0, 1, 1), (1, 2, INF)])
    assert_same(lambda: nx.single_source_dijkstra(G, 0), HANDED_BACK, take_all=True)
    assert_same(lambda: nx.dijkstra_path(G, 0, 2), HANDED_BACK, take_all=True)


def test_a_cycle_under_a_weight_function_that_networkx_ignores():
    G = nx.DiGraph([(0, 1), (1, 0)])

    def weight(u, v, data):
        return -1

    assert_same(lambda: nx.floyd_warshall_numpy(G, weight=weight).tolist(), HANDED_BACK)
    average = nx.average_shortest_path_length
    assert_same(lambda: average(G, weight, "floyd-warshall-numpy"), HANDED_BACK)


@pytest.mark.parametrize("container", [np.array, list])
def test_numpys_durations_are_handed_back_with_no_warning(container):
    weights = container(np.array([2, 5, -4], "m8[ns]"))
    matrix = container(np.array([[0, 2, 5], [0, 0, 0], [0, -4, 0]], "m8[ns]"))
    g = to_igraph(3, DETOUR)
    for call in (lambda: g.distances(0, weights=weights), lambda: csgraph.bellman_ford(matrix)):
        alone = outcome(call)
        with ns.install(), answered_by(HANDED_BACK), warnings.catch_warnings(record=True) as caught:
            ours = outcome(call, on_warning="always")
        assert repr(ours) == repr(alone)
        assert not [warning for warning in caught if "nx_negsssp" in warning.filename]


@pytest.mark.parametrize("name", FLOYD)
def test_an_undirected_view_whose_directions_differ(name):
    view = to_networkx(3, [(0, 1, 1), (1, 0, 5), (1, 2, 1)]).to_undirected(as_view=True)
    assert_same(lambda: getattr(nx, name)(view), HANDED_BACK)


def test_a_weight_function_is_called_as_networkx_calls_it():
    G = to_networkx(3, [(0, 1, 1), (1, 2, 1)])
    assert_same(lambda: nx.shortest_path_length(G, None, 2, lambda u, v, d: u, "bellman-ford"))


@pytest.mark.parametrize("kind", [Decimal, Fraction, np.float32])
@pytest.mark.parametrize("method", ["bellman-ford", "floyd-warshall-numpy"])
def test_an_average_has_the_type_that_networkx_gives(kind, method):
    G = to_networkx(2, [(0, 1, kind(2)), (1, 0, kind(3))])
    alone, ours = both(lambda: nx.average_shortest_path_length(G, "weight", method))
    assert ours == alone and type(ours) is type(alone)


@pytest.mark.parametrize(
    "tenth",
    [Decimal("0.1"), Fraction(1, 10), Fraction(10**49 + 1, 10**50), Fraction(10**99 + 1, 10**100)],
)
def test_a_matrix_of_floats_adds_exact_weights_as_floats_unless_we_are_asked(tenth):
    G = nx.DiGraph([(0, 1, {"weight": -tenth}), (1, 2, {"weight": -2 * tenth})])
    g = igraph.Graph.from_networkx(G)
    with ns.install(), answered_by(US):
        assert nx.floyd_warshall_numpy(G)[0, 2] == -0.1 - 0.2
        assert g.distances(weights="weight")[0][2] == -0.1 - 0.2
    assert nx.floyd_warshall_numpy(G, backend="negsssp")[0, 2] == -0.3


def test_a_subclass_with_its_own_graph_attribute():
    class Mine(nx.DiGraph):
        adjlist_outer_dict_factory = UserDict
        _graph = "mine"

    G = to_networkx(2, [(0, 1, -1)], Mine)
    assert nx.bellman_ford_path_length(G, 0, 1, backend="negsssp") == -1


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.int64, np.int16, Level, Decimal])
@pytest.mark.parametrize("length", [3, 3000])
def test_distances_have_the_type_that_networkx_gives(kind, length):
    G = to_networkx(length, [(v, v + 1, kind(-1)) for v in range(length - 1)])
    for _ in range(3):
        alone, ours = both(lambda: nx.single_source_bellman_ford_path_length(G, 0))
        assert repr(alone) == repr(ours) and type(alone[2]) is type(ours[2])
        alone, ours = both(lambda: nx.bellman_ford_path_length(G, 0, length - 1))
        assert type(alone) is type(ours)


DETOUR = [(0, 1, 2), (0, 2, 5), (2, 1, -4)]


@pytest.mark.parametrize(
    ("call", "by"),
    [
        (lambda g: g.distances(0, weights=[Decimal(2), 5.0, -4.0]), HANDED_BACK),
        (lambda g: g.distances(0, weights=[Decimal(2), Decimal(5), Decimal(-4)]), US),
        (lambda g: g.distances(0, weights="weight", algorithm="bellman-ford"), HANDED_BACK),
        (lambda g: g.distances(0, weights=(2, 5, -4), mode="o"), HANDED_BACK),
        (lambda g: g.get_shortest_paths(0, weights="weight", mode="o"), HANDED_BACK),
        (lambda g: g.distances(0, weights=[BIG, -BIG, -BIG]), HANDED_BACK),
        (lambda g: pickle.loads(pickle.dumps(igraph.Graph.distances))(g, 0, weights="weight"), US),
    ],
)
def test_igraph(call, by):
    alone, ours = both(lambda: call(to_igraph(3, DETOUR)), by)
    assert repr(alone) == repr(ours) and not isinstance(alone, Exception)


def test_igraph_vertices_named_by_bytes():
    g = to_igraph(100, DETOUR)
    g.vs[:3]["name"] = [b"a", b"b", b"c"]
    assert both(lambda: g.distances(b"a", b"b", weights="weight")) == ([[1]], [[1]])


def test_igraph_vertex_sequences_are_routed():
    assert_same(lambda: to_igraph(3, DETOUR).vs[0:2].distances(weights="weight"))


ZEROS = np.ma.array([[0, 0.0, 9], [9, 0, -1], [9, 9, 0]], mask=np.eye(3))


@pytest.mark.parametrize(
    "call",
    [
        lambda: csgraph.shortest_path(ZEROS, method="FW"),
        lambda: csgraph.shortest_path(ZEROS),
        lambda: csgraph.floyd_warshall(ZEROS),
        lambda: csgraph.floyd_warshall(np.array([[-2.0, -1], [0, 0]])),
        lambda: csgraph.bellman_ford(np.array([[0, -1], [1e-12, 0]])),
        lambda: (csgraph.floyd_warshall(a := np.array([[0, -1.0], [0, 0]]), overwrite=True), a),
    ],
)
def test_scipy(call):
    assert_same(call, HANDED_BACK)


@pytest.mark.parametrize("limit", [np.float32(1.5), np.float16(1.5), np.array(1.5, np.float32)])
def test_a_narrow_float_as_a_limit_gives_no_warning(limit):
    G = to_networkx(3, [(0, 1, 2.5), (0, 2, 5.5), (2, 1, -4.25)])
    with answered_by(US):
        lengths = nx.single_source_dijkstra_path_length(G, 0, limit, backend="negsssp")
        assert lengths == {0: 0, 1: 1.25}
        assert nx.single_source_dijkstra(G, 0, 1, limit, backend="negsssp") == (1.25, [0, 2, 1])
    with ns.install(), answered_by(US):
        row = csgraph.dijkstra(nx.to_scipy_sparse_array(G), indices=0, limit=limit)
    assert row.tolist() == [0, 1.25, INF]


@pytest.mark.skipif(not hasattr(csgraph, "yen"), reason="needs SciPy 1.14")
def test_yen_adds_from_left_to_right():
    with ns.install(), answered_by(US):
        (length,) = csgraph.yen(csr_array(np.diag([0.1, 0.2, 0.3, -0.6], 1)), 0, 4, 1)
    assert length == 0.1 + 0.2 + 0.3 - 0.6
