"""Routes of at most so many edges, the edges of a path, and what results say of themselves."""

import functools
import itertools
import math
import operator
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_negsssp as ns
from benchmarks.graphs.families import generate
from nx_negsssp import _kernels
from nx_negsssp.core.certificate import CertificateError
from nx_negsssp.core.queries import walks
from tests.support import oracle
from tests.support.graphs import prepared, to_igraph, to_networkx, to_sparse
from tests.support.signals import interrupted_inside
from tests.support.strategies import EXACT, graphs


def best_walks(edges, sources, max_edges):
    """By node: (weight, number of edges, source's place, edge ids), the least of all walks."""
    level = {v: (0, 0, sources.index(v), []) for v in sources}
    best = dict(level)
    for length in range(1, max_edges + 1):
        offers = [
            (v, (level[u][0] + oracle.exact(w), length, level[u][2], [*level[u][3], i]))
            for i, (u, v, w) in enumerate(edges)
            if u in level
        ]
        level = dict(sorted(offers, reverse=True))
        best |= {v: min(walk, best.get(v, walk)) for v, walk in level.items()}
    return best


@given(graphs(EXACT, max_edges=14), st.integers(0, 12), st.data())
def test_exact_walks_and_their_ties(graph, max_edges, data):
    n, edges = graph
    sources = data.draw(st.lists(st.integers(0, n - 1), min_size=1, max_size=3))
    result = ns.shortest_paths(prepared(n, edges), sources=sources, max_edges=max_edges)
    best = best_walks(edges, sources, max_edges)
    assert result.distances.tolist() == [best.get(v, [math.inf])[0] for v in range(n)]
    for v in range(n):
        if v not in best:
            assert (result.distance(v), result.path(v), result.edges(v)) == (math.inf, None, None)
            continue
        weight, _, place, ids = best[v]
        assert (result.distance(v), result.edges(v)) == (weight, ids)
        assert result.path(v) == oracle.nodes_of(edges, sources[place], ids)


@given(
    graphs(["tenths", "near ties", "1e-300 to 1e300", "int and float", "mixed"]), st.integers(0, 12)
)
def test_floats_are_added_along_the_walk(graph, max_edges):
    n, edges = graph
    result = ns.shortest_paths(prepared(n, edges), 0, max_edges=max_edges)
    for v, (bound, *_) in best_walks(oracle.with_slack(edges, 1), [0], max_edges).items():
        ids = result.edges(v)
        assert [edges[i][:2] for i in ids] == list(itertools.pairwise(result.path(v)))
        assert len(ids) <= max_edges and oracle.total(edges, ids) <= bound
        assert result.distance(v) == functools.reduce(operator.add, [edges[i][2] for i in ids], 0)


def test_a_cycle_that_is_only_rounding_is_not_walked():
    graph = prepared(3, [(0, 1, 0.3), (1, 2, -0.1), (2, 0, -0.2)])
    assert ns.shortest_paths(graph, 0, max_edges=6).path(0) == [0]
    assert ns.shortest_paths(graph, 0, max_edges=6, rtol=0).path(0) == [0, 1, 2, 0, 1, 2, 0]


@pytest.mark.parametrize("weight", [-(2**56), -(2.0**51) - 1, Fraction(-1, 3)])
def test_a_walk_can_outgrow_every_path(weight):
    distance = ns.shortest_paths(prepared(1, [(0, 0, weight)]), 0, max_edges=1001).distance(0)
    assert distance == 1001 * weight and type(distance) is type(weight)


def test_only_a_walk_that_is_given_can_overflow():
    edges = [(0, 1, 1e308), (1, 2, 1e308), (0, 3, 0.5), (3, 4, 0.5), (4, 2, 0.5)]
    assert ns.shortest_paths(prepared(5, edges), 0, max_edges=3).distance(2) == 1.5
    with pytest.raises(OverflowError):
        ns.shortest_paths(prepared(5, edges), 0, max_edges=2)


def test_a_limit_that_cannot_matter_costs_nothing(algorithm):
    arrays = generate("tangled-comb", 60)[1:]
    graph = ns.from_edges(*arrays)
    free = ns.shortest_paths(graph, 0, algorithm, 1)
    depth = max(len(free.edges(v)) for v in graph)
    for max_edges in (depth, 10**30):
        limited = ns.shortest_paths(ns.from_edges(*arrays), 0, algorithm, 1, max_edges=max_edges)
        assert limited.stats == free.stats and np.array_equal(limited.distances, free.distances)
    limited = ns.shortest_paths(graph, 0, algorithm, max_edges=depth - 1)
    assert limited.stats.engine == "hops" and (limited.distances > free.distances).any()


def test_limits_and_bad_arguments(monkeypatch):
    ring = prepared(2, [(0, 1, -2), (1, 0, 1)])
    assert ns.shortest_paths(ring, 0, max_edges=3, on_negative_cycle="mark").distance(1) == -3
    with pytest.raises(ValueError, match="max_edges must be at least 0"):
        ns.shortest_paths(ring, 0, max_edges=-1)
    with pytest.raises(TypeError, match="max_edges must be an integer"):
        ns.shortest_paths(ring, 0, max_edges=2.0)
    monkeypatch.setattr(walks, "MAX_STEPS", 20)
    for max_edges in (20, 10**30):
        with pytest.raises(MemoryError, match="lower max_edges"):
            ns.shortest_paths(ring, 0, max_edges=max_edges)


@pytest.mark.parametrize(
    ("parents", "edges"),
    [([0, 0], [0, 1]), ([0, 0, 1], [0, 1, 3]), ([0, 0, 2, 3], [0, 1, 3, 2]), ([0, 1], [1, 3])],
    ids=["stops early", "another node's edge", "too long", "misses a node"],
)
def test_wrong_walks_are_caught(parents, edges, monkeypatch):
    graph = prepared(4, [(0, 1, 2), (0, 2, 5), (1, 3, 1), (2, 1, -4)])
    wrong = 0, np.array([-1, *parents], np.int32), np.array([-1, *edges], np.int32)
    monkeypatch.setattr(_kernels, "extend_walks", lambda *arguments: wrong)
    with pytest.raises(CertificateError):
        ns.shortest_paths(graph, 0, max_edges=2)


def test_ctrl_c(monkeypatch):
    graph = ns.prepare(np.full((300, 300), -1))
    with interrupted_inside(monkeypatch, _kernels, "extend_walks"):
        ns.shortest_paths(graph, 0, max_edges=50_000)


@pytest.mark.parametrize("max_edges", [None, 2])
def test_every_kind_of_graph_names_its_own_edges(max_edges):
    edges = [(1, 2, 4), (0, 1, 5), (1, 2, 3)]
    for graph, named in [
        (prepared(4, edges), [1, 2]),
        (to_igraph(4, edges), [1, 2]),
        (to_igraph(4, edges, directed=False), [1, 2]),
        (to_networkx(4, edges[1:]), [(0, 1), (1, 2)]),
        (to_networkx(4, edges, nx.MultiDiGraph), [(0, 1, 1), (1, 2, 2)]),
        (to_networkx(4, edges, nx.MultiGraph), [(0, 1, 1), (1, 2, 2)]),
        (to_sparse(4, edges[1:]), [(0, 1), (1, 2)]),
    ]:
        for each in (graph, ns.prepare(graph)):
            result = pickle.loads(pickle.dumps(ns.shortest_paths(each, 0, max_edges=max_edges)))
            assert [result.edges(v) for v in (0, 2, 3)] == [[], named, None]
            assert result.distances.tolist() == [0, 5, 8, math.inf]
            with pytest.raises(ValueError, match="not in the graph"):
                result.edges(9)


def test_edges_in_a_small_part_of_a_large_graph():
    graph = ns.from_edges([0, 7000, 8000, 7000], [1, 8000, 9000, 8000], [1, 5, 1, -2])
    assert ns.shortest_paths(graph, 7000).edges(9000) == [3, 2]
    assert ns.shortest_paths(graph, 7000, max_edges=1).distances[[8000, 9000]].tolist() == [
        -2,
        math.inf,
    ]


def test_reprs():
    G = nx.Graph([("a", "b", {"cost": 1.5}), ("b", "c", {"cost": 2}), ("c", "c", {"cost": 0})])
    graph = prepared(5, [(0, 1, 5), (0, 2, 1), (2, 3, -2), (3, 2, 1)])
    assert list(
        map(
            repr,
            [
                graph,
                prepared(1, []),
                ns.prepare(G, "cost"),
                ns.shortest_paths(G, "a", weight="cost", max_edges=1),
                ns.shortest_paths(graph, sources=[1, 4, 1]),
                ns.shortest_paths(graph, 0, on_negative_cycle="mark"),
            ],
        )
    ) == [
        "<prepared directed graph of 5 nodes and 4 edges, with int weights>",
        "<prepared directed graph of 1 node and 0 edges>",
        "<prepared undirected graph of 3 nodes and 3 edges, with float and int weights "
        "from 'cost'>",
        "<shortest paths from 'a' within 1 edge to 2 nodes>",
        "<shortest paths from 2 sources to 2 nodes>",
        "<shortest paths from 0 to 2 nodes, and 2 at -inf>",
    ]
