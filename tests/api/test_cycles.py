"""Choosing a cycle, against brute force."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_negsssp as ns
from tests.support import oracle
from tests.support.graphs import prepared, to_igraph, to_networkx, to_sparse
from tests.support.strategies import EXACT, graphs


@given(graphs(EXACT, max_edges=14), st.none() | st.integers(1, 4), st.booleans())
def test_negative_cycle(algorithm, graph, max_edges, from_source):
    n, edges = graph
    within = oracle.reached_edges(n, edges, [0]) if from_source else edges
    exists = any(
        oracle.total(within, cycle) < 0 and len(cycle) <= (max_edges or n)
        for cycle in oracle.simple_cycles(within)
    )
    source = 0 if from_source else None
    found = ns.negative_cycle(prepared(n, edges), source, max_edges, algorithm=algorithm)
    assert (found is not None) == exists
    if found:
        oracle.check_cycle(edges, found)
        assert len(found.edges) <= (max_edges or n)
        assert all(edges[i] in within for i in found.edges)


@pytest.mark.parametrize("seed", range(40))
def test_the_least_max_edges_that_finds_a_cycle(seed):
    rng = np.random.default_rng(seed)
    edges = [(v, (v + 1) % 9, -3) for v in range(9)]
    edges += [(*rng.integers(9, size=2).tolist(), int(rng.integers(12))) for _ in range(12)]
    least = min(len(c) for c in oracle.simple_cycles(edges) if oracle.total(edges, c) < 0)
    graph = prepared(9, edges)
    for max_edges in range(1, 11):
        found = ns.negative_cycle(graph, max_edges=max_edges)
        assert (found is None) == (max_edges < least)
        if found:
            oracle.check_cycle(edges, found)
            assert len(found.edges) <= max_edges


@given(graphs(EXACT, max_edges=16))
def test_negative_cycles_are_disjoint_and_leave_none(algorithm, graph):
    n, edges = graph
    used = []
    for found in ns.negative_cycles(prepared(n, edges), algorithm=algorithm):
        oracle.check_cycle(edges, found)
        used += found.edges
    assert len(set(used)) == len(used)
    rest = [edge for i, edge in enumerate(edges) if i not in used]
    assert -oracle.INF not in oracle.distances(n, rest, range(n))


def test_an_undirected_edge_is_used_once():
    edges = [(0, 1, -1), (0, 1, -2), (1, 2, 5), (2, 2, -1), (2, 3, -4)]
    for graph in (to_networkx(4, edges, nx.MultiGraph), to_igraph(4, edges, directed=False)):
        found = list(ns.negative_cycles(graph))
        ids = [{e[2] if isinstance(e, tuple) else e for e in cycle.edges} for cycle in found]
        assert sorted(i for each in ids for i in each) == [0, 1, 3, 4]


def test_every_kind_of_graph_names_its_own_edges():
    edges = [(0, 1, 5), (1, 2, -3), (2, 1, 1)]
    dense = np.full((3, 3), np.inf)
    dense[[0, 1, 2], [1, 2, 1]] = [5, -3, 1]
    for graph, named in [
        (prepared(3, edges), [1, 2]),
        (to_igraph(3, edges), [1, 2]),
        (to_networkx(3, edges), [(1, 2), (2, 1)]),
        (to_networkx(3, edges, nx.MultiDiGraph), [(1, 2, 1), (2, 1, 2)]),
        (to_sparse(3, edges), [(1, 2), (2, 1)]),
        (dense, [(1, 2), (2, 1)]),
    ]:
        found = [ns.negative_cycle(graph, 0, 2), ns.minimum_mean_cycle(graph)]
        for cycle in (*found, *ns.negative_cycles(graph)):
            assert (cycle.cycle, cycle.edges, cycle.weight) == ([1, 2, 1], named, -2)
        marked = ns.shortest_paths(graph, 0, on_negative_cycle="mark")
        assert marked.distances.tolist() == [0, -np.inf, -np.inf]


@pytest.mark.parametrize(("value", "error"), [(0, ValueError), (1.5, TypeError), (True, TypeError)])
def test_bad_max_edges(value, error):
    with pytest.raises(error, match="max_edges"):
        ns.negative_cycle(prepared(1, []), max_edges=value)


def test_a_cycle_has_a_repr_whatever_its_weight():
    small, huge = (ns.negative_cycle(ns.from_edges([0], [0], [w])) for w in (-1, -(10**5000)))
    assert repr(small) == "Cycle(cycle=[0, 0], edges=[0], weight=-1)"
    assert repr(huge) == "Cycle(cycle=[0, 0], edges=[0], weight=<too long to print>)"
