"""The array API: what it takes, what it refuses, and what it returns."""

import math
import pickle
import re
from collections import UserDict
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import nx_negsssp as ns
from nx_negsssp.core.numbers import wide
from tests.support.graphs import prepared, to_igraph, to_networkx

INF = math.inf


def path_of(*weights, n=None):
    return prepared(n or len(weights) + 1, [(i, i + 1, w) for i, w in enumerate(weights)])


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([0, 1], [1], [1, 2]), ValueError, "one length"),
        (([0], [1], []), ValueError, "one length"),
        (([-1], [1], [1]), ValueError, r"tails\[0\] is -1"),
        (([0, 0], [1, 2], [1, 1], 2), ValueError, r"heads\[1\] is 2"),
        (([0], [2**32 + 1], [1]), ValueError, "limit"),
        (([0], [2**70], [1]), TypeError, "heads"),
        (([0.5], [1], [1]), TypeError, "tails"),
        (([True], [1], [1]), TypeError, "tails"),
        (([[0]], [[1]], [[1]]), TypeError, "tails"),
        ((np.zeros((1, 1), int), [1], [1]), ValueError, "one dimension"),
        ((0, 1, 1), TypeError, "sequence"),
        (([0], [1], "5"), TypeError, "sequence"),
        (([], [], [], 2**31), ValueError, "limit"),
        (([], [], [], -1), ValueError, "num_nodes"),
        (([], [], [], 2.0), TypeError, "num_nodes"),
        ((np.broadcast_to(0, 2**33),) * 3, ValueError, "limit"),
    ],
)
def test_bad_arrays(arguments, error, message):
    with pytest.raises(error, match=message):
        ns.from_edges(*arguments)


def test_strided_read_only_and_byte_swapped_arrays_are_copied():
    table = np.array([[0, 1, 4], [9, 9, 9], [1, 2, -6]], ">i2")
    columns = table[::2].T
    columns.flags.writeable = False
    graph = ns.from_edges(*columns)
    table[:] = 0
    result = ns.shortest_paths(graph, 0)
    assert result.distances.tolist() == [0, 4, -2]
    result.distances[:] = 7
    assert result.distance(2) == -2


@pytest.mark.parametrize(
    ("value", "error"),
    [
        (math.nan, ValueError),
        (-INF, ValueError),
        (np.float32("nan"), ValueError),
        (Decimal("NaN"), ValueError),
        (Decimal("sNaN"), ValueError),
        (Decimal("-Infinity"), ValueError),
        (Decimal("1e999999999"), ValueError),
        ("3", TypeError),
        (b"3", TypeError),
        (1 + 0j, TypeError),
        (np.complex64(1), TypeError),
        (np.datetime64(1, "s"), TypeError),
        ([1], TypeError),
        (None, TypeError),
    ],
    ids=repr,
)
def test_an_odd_weight_is_named_with_its_edge(value, error):
    edges = [(0, 1, 1), (1, 2, value)]
    for build in [prepared, to_igraph] + [to_networkx] * (value is not None):
        with pytest.raises(error, match=re.escape(f"edge (1, 2) has weight {value!r}")):
            ns.shortest_paths(build(3, edges), 0)


@pytest.mark.parametrize("value", [math.nan, -INF, 1j, "x"])
def test_an_odd_entry_of_a_matrix_is_named(value):
    with pytest.raises((ValueError, TypeError), match=r"edge \(0, 0\)"):
        ns.prepare(np.array([[value]]))


@pytest.mark.parametrize("infinity", [INF, np.float32("inf"), Decimal("Infinity")])
def test_infinity_is_no_edge_and_leaves_integers_exact(infinity):
    result = ns.shortest_paths(path_of(2**60, 1, infinity), 0)
    assert result.distances.tolist() == [0, 2**60, 2**60 + 1, INF]


@pytest.mark.parametrize(
    ("weights", "last", "dtype"),
    [
        ((1, -3), -2, np.int64),
        ((True, np.True_), 2, np.int64),
        ((np.uint64(2**64 - 1), np.int8(-1)), 2**64 - 2, object),
        ((2**63 - 1, 2**63 - 1), 2**64 - 2, object),
        ((-(2**63), 1), 1 - 2**63, np.int64),
        ((np.float32(0.1), np.float16(1)), float(np.float32(0.1)) + 1, np.float64),
        ((np.array(2), np.array(-0.5)), 1.5, np.float64),
        ((2.0**53, 1.0, -(2.0**53)), 1.0, np.float64),
        ((Fraction(1, 3), 1), Fraction(4, 3), object),
        ((Fraction(1, 3), 0.5), 1 / 3 + 0.5, object),
        ((Decimal("1e40"), Decimal("-0.1"), 1), Decimal("1" + "0" * 40 + ".9"), object),
        ((10**30, 0.5), 1e30, object),
    ],
)
def test_number_types(algorithm, weights, last, dtype):
    result = ns.shortest_paths(path_of(*weights), 0, algorithm)
    distance = result.distance(len(weights))
    assert (distance, type(distance), result.distances.dtype) == (last, type(last), dtype)


@pytest.mark.parametrize("read", [prepared, to_networkx])
def test_integer_results_hold_int64_itself(algorithm, read):
    """On Linux, longlong compares equal to int64 as a dtype, but its scalars are another type."""
    graph = read(3, [(0, 1, 2), (1, 2, -3), (2, 0, 4)])
    for each in (graph, ns.prepare(graph).with_weights([1, -1, 1])):
        assert type(ns.shortest_paths(each, 0, algorithm).distances[2]) is np.int64
        assert type(ns.potential(each, algorithm=algorithm)[2]) is np.int64


def test_each_path_of_a_mix_has_its_own_type():
    result = ns.shortest_paths(path_of(2, 0.5), 0)
    assert [type(result.distance(v)) for v in range(3)] == [int, int, float]


def test_unsigned_arrays_count_by_value():
    graph = ns.from_edges([0, 1], [1, 2], np.array([2**64 - 1, 1], np.uint64))
    assert ns.shortest_paths(graph, 0).distance(2) == 2**64


@pytest.mark.parametrize("other", [0.5, Fraction(1, 2)])
def test_types_that_python_cannot_add(other):
    with pytest.raises(TypeError, match=r"edge \(1, 2\).*cannot be added.*edge \(0, 1\)"):
        path_of(Decimal(1), other)


@pytest.mark.parametrize(
    "weights", [(1e308, 1e308), (-1e308, -1e308), (1, 1e308, 1e308), (10**400, 0.5)]
)
def test_a_float_distance_that_overflows(algorithm, weights):
    with pytest.raises(OverflowError, match="too large for a float"):
        ns.shortest_paths(path_of(*weights), 0, algorithm)
    with pytest.raises(OverflowError):
        ns.distance_matrix(path_of(*weights), algorithm=algorithm)


def test_a_cycle_can_weigh_more_than_a_float_or_a_message_holds():
    assert ns.negative_cycle(prepared(2, [(0, 1, -1e308), (1, 0, -1e308)])).weight == -INF
    with pytest.raises(ns.NegativeCycleError, match="less than zero"):
        ns.shortest_paths(prepared(1, [(0, 0, -(10**5000))]), 0)


def test_weights_too_wide_for_memory_are_refused(monkeypatch):
    monkeypatch.setattr(wide, "MAX_BYTES", 10_000)
    weights = [Fraction(-1, k) for k in range(1, 500)]
    with pytest.raises(MemoryError, match="round the weights"):
        ns.minimum_mean_cycle(path_of(*weights))
    # A solve needs no common denominator.
    monkeypatch.setattr(wide, "MAX_BYTES", 20_000)
    assert ns.shortest_paths(path_of(*weights), 0).distance(499) == sum(weights)


@pytest.mark.parametrize("big", [10**12, 2.0**40, 10**30, Fraction(10**12, 7)])
@pytest.mark.parametrize("elsewhere", [(2, 0, 0.5), (1, 2, 0.5), (2, 2, 0.5)])
def test_a_float_in_another_component_brings_no_slack(algorithm, big, elsewhere):
    edges = [(0, 1, big), (1, 0, -big - 1), elsewhere]
    for graph in (prepared(3, edges), to_networkx(3, edges)):
        for source in (0, None):
            assert ns.negative_cycle(graph, source, algorithm=algorithm).weight == -1
    G = to_networkx(5, [(0, 1, big), (0, 3, -big), (3, 1, 2 * big - 1), (4, 4, 0.5)])
    assert nx.floyd_warshall(G, backend="negsssp", algorithm=algorithm)[0][1] == big - 1
    assert dict(nx.all_pairs_all_shortest_paths(G, "weight", backend="negsssp"))[0][1] == [
        [0, 3, 1]
    ]


def test_a_result_outlives_edits_of_its_graph():
    G = to_networkx(3, [(0, 1, 2), (1, 2, -1)])
    result = ns.shortest_paths(G, 0)
    G.remove_node(2)
    assert result.distances.tolist() == [0, 2, 1]
    G = nx.empty_graph(20_000)
    result = ns.shortest_paths(G, 0)
    G.remove_node(0)
    with pytest.raises(RuntimeError, match="node 0 has been removed"):
        print(result.distances)


@pytest.mark.parametrize("weights", [{0: 5, 1: -2}, UserDict({0: 5, 1: -2}), {5, -2}, b"ab"])
def test_containers_that_do_not_list_weights_are_refused(weights):
    with pytest.raises(TypeError, match="sequence"):
        ns.from_edges([0, 1], [1, 2], weights)
    with pytest.raises(TypeError, match="sequence"):
        ns.prepare(to_igraph(3, [(0, 1, 1), (1, 2, 1)]), weights)


@pytest.mark.parametrize("sources", [0, "ab"])
def test_sources_must_be_a_collection(sources):
    for function in (ns.shortest_paths, ns.distance_matrix):
        with pytest.raises(TypeError, match="collection of nodes"):
            function(nx.path_graph("ab"), sources=sources)


def test_a_potential_beside_a_weight_too_large_for_a_float():
    assert ns.potential(path_of(-0.5, 10**400)).tolist() == pytest.approx([0, -0.5, 0])


def test_a_small_reach_in_a_large_graph(algorithm):
    n = 20_000
    edges = [(v, v + 1, -1) for v in range(n - 3)] + [
        (n - 1, n - 2, -7),
        (n - 2, 5, INF),
        (9, 0, 0),
    ]
    for graph in (prepared(n, edges), to_networkx(n, edges)):
        result = ns.shortest_paths(graph, n - 1, algorithm)
        assert result.stats.edges_scanned < 100
        assert (result.path(n - 2), result.path(5), result.distance(5)) == (
            [n - 1, n - 2],
            None,
            INF,
        )
        assert result.distances.tolist() == [INF] * (n - 2) + [-7, 0]
        rows = ns.distance_matrix(graph, [n - 1, n - 4], algorithm=algorithm)
        assert rows[:, -4:].tolist() == [[INF, INF, -7, 0], [0, -1, INF, INF]]


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"algorithm": "dijkstra"}, ValueError),
        ({"seed": -1}, ValueError),
        ({"seed": "x"}, TypeError),
        ({"rtol": -1e-9}, ValueError),
        ({"rtol": 1}, ValueError),
        ({"rtol": math.nan}, ValueError),
        ({"atol": INF}, ValueError),
        ({"atol": "0"}, TypeError),
        ({"on_negative_cycle": "skip"}, ValueError),
        ({"sources": [0]}, TypeError),
    ],
)
def test_bad_options_are_refused_by_name(options, error):
    with pytest.raises(error, match=next(iter(options))):
        ns.shortest_paths(path_of(1), 0, **options)


@pytest.mark.parametrize("node", [2, -1, "a", [0], 0.5])
def test_an_unknown_node(node):
    for graph in (path_of(1), to_networkx(2, [(0, 1, 1)])):
        with pytest.raises(ValueError, match="not in the graph"):
            ns.shortest_paths(graph, node)
        with pytest.raises(ValueError, match="not in the graph"):
            ns.shortest_paths(graph, 0).path(node)


def test_what_prepare_refuses():
    with pytest.raises(TypeError, match="not list"):
        ns.prepare([[0]])
    for matrix in (np.zeros((2, 3)), np.zeros(3), sparse.csr_array((2, 3))):
        with pytest.raises(ValueError, match="shape"):
            ns.prepare(matrix)
    with pytest.raises(ValueError, match="limit"):
        ns.prepare(np.broadcast_to(np.int8(1), (50_000, 50_000)))


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok"])
def test_zeros_are_edges(form):
    matrix = sparse.coo_array(([0, -2], ([0, 1], [1, 2])), shape=(3, 3)).asformat(form)
    dense = np.array([[INF, 0, INF], [INF, INF, -2], [INF] * 3])
    for graph in (matrix, dense, np.ma.masked_equal(np.where(dense == INF, 9, dense), 9)):
        assert ns.shortest_paths(graph, 0).distances.tolist() == [0, 0, -2]


def test_repeated_coo_entries_add_up_without_wrapping():
    matrix = sparse.coo_array((np.array([-100, -100], np.int8), ([0, 0], [1, 1])), shape=(2, 2))
    assert ns.shortest_paths(matrix, 0).distance(1) == -200
    assert matrix.nnz == 2


@pytest.mark.parametrize(("dtype", "value"), [(np.int64, -(2**63)), (np.uint64, 2**63 + 1)])
def test_repeated_entries_can_add_up_past_a_word(dtype, value):
    values = np.array([value, 5, value, value], dtype)
    matrix = sparse.coo_array((values, ([1, 0, 1, 1], [2, 1, 2, 2])), shape=(3, 3))
    assert ns.shortest_paths(matrix, 0).distances.tolist() == [0, 5, 5 + 3 * value]


@pytest.mark.parametrize("padding", [0, 5000])
def test_igraph_names_hold_in_the_part_that_a_source_reaches(padding):
    graph = to_igraph(4 + padding, [(0, 1, 0.5), (2, 3, 1)])
    graph.vs["name"] = [*"abcd", *map(str, range(padding))]
    assert nx.bellman_ford_path(ns.prepare(graph), "c", "d") == [2, 3]


def test_igraph_vertices_go_by_id_or_name():
    graph = to_igraph(3, [(0, 1, 2), (1, 2, -5)])
    graph.vs["name"] = ["a", "b", "c"]
    assert ns.shortest_paths(graph, "a").path("c") == [0, 1, 2]
    assert ns.shortest_paths(ns.prepare(graph, [1, 1]), 0).distance(2) == 2


def test_empty_graphs(algorithm):
    for graph in (ns.from_edges([], [], []), nx.Graph(), np.zeros((0, 0))):
        assert ns.potential(graph, algorithm).shape == (0,)
        assert ns.distance_matrix(graph, algorithm=algorithm).shape == (0, 0)
        assert ns.negative_cycle(graph, algorithm=algorithm) is None
        assert ns.minimum_mean_cycle(graph, algorithm=algorithm) is None
        assert list(ns.negative_cycles(graph, algorithm=algorithm)) == []


def test_a_prepared_graph_is_a_snapshot_and_pickles():
    G = nx.DiGraph([("a", "b", {"cost": -2})])
    graph = ns.prepare(G, lambda u, v, d: d["cost"])
    G["a"]["b"]["cost"] = 5
    G.add_node("c")
    graph = pickle.loads(pickle.dumps(graph))
    assert (list(graph), len(graph), "c" in graph) == (["a", "b"], 2, False)
    assert pickle.loads(pickle.dumps(ns.shortest_paths(graph, "a"))).distance("b") == -2
