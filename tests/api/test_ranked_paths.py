"""`ranked_paths`: its order against brute force, its errors, and the work that it takes."""

import functools
import itertools
import math
import operator
import random

import networkx as nx
import pytest

import nx_negsssp as ns
from nx_negsssp import _kernels
from nx_negsssp.core.arrays import indices
from nx_negsssp.core.certificate import CertificateError
from nx_negsssp.core.queries import simple_paths
from tests.support import oracle
from tests.support.counting import counted_work
from tests.support.graphs import prepared, to_igraph, to_networkx, to_sparse
from tests.support.signals import interrupted_inside
from tests.support.weight_kinds import EXACT_KINDS, TENTHS, multigraph, of_kind

AROUND_A_CYCLE = [
    ("s", "a", -4),
    ("a", "b", -3),
    ("b", "a", -3),
    ("s", "b", 1),
    ("a", "t", 0),
    ("b", "t", 2),
]


def digraph(edges):
    G = nx.DiGraph()
    G.add_weighted_edges_from(edges)
    return G


def first(count, *arguments, **keywords):
    return list(itertools.islice(ns.ranked_paths(*arguments, **keywords), count))


def complete(n, weigh):
    return [(u, v, weigh(u, v)) for u, v in itertools.permutations(range(n), 2)]


def has_cycle_on_the_way(n, edges, target):
    return oracle.distances(n, edges, [0])[target] == -math.inf


@pytest.mark.parametrize("longest", [False, True])
@pytest.mark.parametrize("name", EXACT_KINDS)
def test_every_path_in_order(name, longest):
    kind = EXACT_KINDS[name]
    sign = -1 if longest else 1
    for seed in range(12):
        n, edges = multigraph(seed, cycles=seed % 2)
        graph = prepared(n, [(u, v, kind(sign * w)) for u, v, w in edges])
        every = oracle.ranked_paths(edges, 0, n - 1)
        for limit in (None, 0, 2, 4, 10**30):
            if limit is None and has_cycle_on_the_way(n, edges, n - 1):
                with pytest.raises(ns.PositiveCycleError if longest else ns.NegativeCycleError):
                    ns.ranked_paths(graph, 0, n - 1, longest=longest)
                continue
            routes = list(ns.ranked_paths(graph, 0, n - 1, limit, longest))
            expected = [path for path in every if limit is None or len(path) <= limit]
            assert [route.edges for route in routes] == expected
            for route in routes:
                assert route.path == oracle.nodes_of(edges, 0, route.edges)
                total = kind(sign * oracle.total(edges, route.edges))
                assert route.weight == total and type(route.weight) is type(total)


@pytest.mark.parametrize("name", TENTHS)
def test_floats_are_in_order_to_within_slack(name):
    for seed in range(12):
        n, edges = multigraph(seed, cycles=seed % 2)
        floats = of_kind(TENTHS[name], edges)
        limit = 4 if seed % 2 else None
        routes = list(ns.ranked_paths(prepared(n, floats), 0, n - 1, limit))
        expected = [p for p in oracle.ranked_paths(edges, 0, n - 1) if len(p) <= (limit or n)]
        assert sorted(route.edges for route in routes) == sorted(expected)
        totals = [oracle.total(edges, path) for path in expected]
        assert [oracle.total(edges, route.edges) for route in routes] == totals
        assert [10 * float(route.weight) for route in routes] == pytest.approx(totals, abs=1e-4)
        for route in routes if name == "float" else ():
            assert route.weight == functools.reduce(
                operator.add, (floats[i][2] for i in route.edges)
            )


@pytest.mark.parametrize(("batch_edges", "kept_edges"), [(1, 0), (60, 9)])
def test_small_batches_and_an_early_hand_over_change_nothing(monkeypatch, batch_edges, kept_edges):
    monkeypatch.setattr(simple_paths, "_BATCH_EDGES", batch_edges)
    monkeypatch.setattr(simple_paths, "_KEPT_EDGES", kept_edges)
    monkeypatch.setattr(simple_paths, "_KEPT_PER_EDGE", 0)
    searches = []
    rank = _kernels.rank_limited_paths

    def noted(*arguments, **keywords):
        searches.append(keywords["after"])
        return rank(*arguments, **keywords)

    monkeypatch.setattr(_kernels, "rank_limited_paths", noted)
    for seed in range(30):
        n, edges = multigraph(seed, cycles=False)
        routes = ns.ranked_paths(prepared(n, edges), 0, n - 1)
        assert [route.edges for route in routes] == oracle.ranked_paths(edges, 0, n - 1)
    assert len(searches) > 5 and all(map(len, searches))


@pytest.mark.parametrize("seed", range(4))
def test_long_paths_among_many_negative_cycles(seed):
    """Most bounds mislead here, so the search guards nodes."""
    rng = random.Random(seed)
    edges = complete(8, lambda u, v: rng.randint(-9, 3))
    routes = ns.ranked_paths(prepared(8, edges), 0, 7, max_edges=7)
    assert [route.edges for route in routes] == oracle.ranked_paths(edges, 0, 7)


def test_a_limit_that_starts_to_bind_after_the_first_paths():
    edges = [(v, v + 1, 0) for v in range(12)] + [(v, 12, 1 - v % 2) for v in range(11)]
    routes = ns.ranked_paths(prepared(13, edges), 0, 12, max_edges=9)
    expected = [path for path in oracle.ranked_paths(edges, 0, 12) if len(path) <= 9]
    assert [route.edges for route in routes] == expected


def test_beside_a_negative_cycle():
    G = digraph(AROUND_A_CYCLE)
    assert [route.weight for route in ns.ranked_paths(G, "s", "t", 3)] == [-5, -4, -2, 3]
    with pytest.raises(ns.NegativeCycleError) as raised:
        ns.ranked_paths(G, "s", "t")
    assert raised.value.cycle == ["a", "b", "a"]


def test_beside_a_positive_cycle():
    G = digraph([("a", "b", 1), ("b", "c", 1), ("c", "b", 1), ("c", "d", 1)])
    assert [route.weight for route in ns.ranked_paths(G, "a", "d", 5, longest=True)] == [3]
    with pytest.raises(ns.PositiveCycleError) as raised:
        ns.ranked_paths(G, "a", "d", longest=True)
    assert raised.value.weight == 2


def test_a_cycle_off_the_way_is_no_error():
    G = digraph([(0, 1, 1), (0, 2, 1), (2, 2, -1), (3, 3, -1), (3, 1, 0)])
    assert [route.path for route in ns.ranked_paths(G, 0, 1)] == [[0, 1]]
    assert list(ns.ranked_paths(G, 0, 3)) == []
    assert list(ns.ranked_paths(ns.prepare(G), 0, 3, max_edges=20)) == []


@pytest.mark.parametrize("limit", [None, 0, 3])
def test_from_a_node_to_itself(limit):
    (route,) = ns.ranked_paths(digraph([(0, 1, 1), (1, 0, 1)]), 0, 0, limit)
    assert (route.path, route.edges, route.weight) == ([0], [], 0)


def test_edges_have_the_names_of_their_graph():
    edges = [(0, 1, 2.0), (0, 1, 1.0), (1, 2, -1.0)]

    def names(graph):
        return [route.edges for route in ns.ranked_paths(graph, 0, 2)]

    assert names(to_networkx(3, edges)) == [[(0, 1, 1), (1, 2, 2)], [(0, 1, 0), (1, 2, 2)]]
    assert names(to_igraph(3, edges)) == [[1, 2], [0, 2]]
    assert names(to_sparse(3, edges[1:])) == [[(0, 1), (1, 2)]]


def test_a_negative_undirected_edge_is_crossed_once():
    G = nx.Graph([(0, 1, {"weight": -2}), (1, 2, {"weight": 1}), (0, 2, {"weight": 5})])
    assert [route.path for route in ns.ranked_paths(G, 2, 0, 2)] == [[2, 1, 0], [2, 0]]


def test_the_graph_is_read_at_the_call():
    G = digraph(AROUND_A_CYCLE)
    routes = ns.ranked_paths(G, "s", "t", 3)
    G.clear()
    assert [route.weight for route in routes] == [-5, -4, -2, 3]


@pytest.mark.parametrize("read", [lambda G: G, ns.prepare], ids=["NetworkX", "prepared"])
@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (("x", "t"), ValueError, "'x' is not in the graph"),
        (("s", "x"), ValueError, "'x' is not in the graph"),
        (("s", "t", -1), ValueError, "max_edges must be at least 0"),
        (("s", "t", 2.5), TypeError, "max_edges must be an integer"),
        (("s", "t", 3, "yes"), TypeError, "longest must be True or False"),
    ],
)
def test_bad_arguments_are_refused_at_the_call(read, arguments, error, message):
    with pytest.raises(error, match=message):
        ns.ranked_paths(read(digraph(AROUND_A_CYCLE)), *arguments)


def test_a_weight_that_overflows():
    routes = ns.ranked_paths(digraph([(0, 2, 1.5), (0, 1, 1e308), (1, 2, 1e308)]), 0, 2, 2)
    assert next(routes).weight == 1.5
    with pytest.raises(OverflowError):
        next(routes)


def test_bounds_keep_to_a_limit_of_memory(monkeypatch):
    monkeypatch.setattr(simple_paths, "MAX_BOUNDS", 5)
    with pytest.raises(MemoryError, match="paths of up to 4 edges"):
        first(1, prepared(9, complete(9, lambda u, v: -1)), 0, 1, 4)


@pytest.mark.parametrize("weight", [0, -1])
def test_the_first_of_billions_of_tied_paths_take_a_pass_for_each_edge_allowed(weight):
    edges = complete(40, lambda u, v: weight)
    with counted_work() as work:
        routes = first(10, prepared(40, edges), 0, 39, 8)
    assert len(routes[0].edges) == (8 if weight else 1)
    assert work.edges_scanned <= 12 * len(edges)


def test_a_search_stops_going_back_to_one_very_light_edge():
    """Every bound takes that edge again and again. Unguarded, this reads each edge 1,600 times."""
    rng = random.Random(0)
    edges = complete(20, lambda u, v: -1000 if (u, v) == (2, 3) else rng.randint(1, 9))
    with counted_work() as work:
        assert first(1, prepared(20, edges), 0, 1, 8)[0].weight == -993
    assert work.edges_scanned <= 40 * len(edges)


def test_a_search_does_not_lose_itself_behind_the_path():
    """On a grid, most ways from a poor prefix are walled off from the target by that prefix."""
    G = nx.grid_2d_graph(14, 14).to_directed()
    rng = random.Random(0)
    nx.set_edge_attributes(G, {edge: rng.randint(1, 99) for edge in G.edges}, "weight")
    expected = [route.path for route in first(200, G, (0, 0), (13, 13))]
    G.add_edge((0, 0), (0, 0), weight=-1)
    with counted_work() as work:
        assert [route.path for route in first(200, G, (0, 0), (13, 13), 150)] == expected
    assert work.edges_scanned <= 150 * G.number_of_edges()


@pytest.mark.parametrize(
    ("paths", "message"),
    [
        ([[0, 4]], "a simple path"),
        ([[0]], "a simple path"),
        ([[0, 2, 4, 3]], "a simple path"),
        ([[1, 5], [0, 3]], "the order of paths"),
        ([[0, 2, 5]], "the limit on a path's edges"),
    ],
)
def test_a_wrong_path_is_caught(monkeypatch, paths, message):
    edges = [(0, 1, 1), (0, 2, 5), (1, 2, 1), (1, 3, 1), (2, 1, 1), (2, 3, 1)]
    monkeypatch.setattr(simple_paths, "_drained", lambda *_: map(indices, paths))
    with pytest.raises(CertificateError, match=message):
        list(ns.ranked_paths(prepared(4, edges), 0, 3, 2))


def test_ctrl_c_stops_a_search(monkeypatch):
    rng = random.Random(0)
    graph = prepared(60, complete(60, lambda u, v: -rng.randrange(10**6)))
    with interrupted_inside(monkeypatch, _kernels.PathRanking, "next"):
        first(1, graph, 0, 1, 40)
