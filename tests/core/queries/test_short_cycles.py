"""Every short negative cycle, and those through a node, against brute force."""

import itertools
import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_negsssp as ns
from nx_negsssp import _kernels
from nx_negsssp.core.certificate import CertificateError
from nx_negsssp.core.queries import short_cycles
from tests.support import oracle
from tests.support.graphs import prepared, to_igraph, to_networkx, to_sparse
from tests.support.signals import interrupted_inside
from tests.support.strategies import EXACT, graphs


def every(graph, max_edges, **options):
    return ns.negative_cycles(graph, max_edges=max_edges, disjoint=False, **options)


def short(edges, max_edges, through=None):
    """Each negative cycle as a set of edge ids."""
    return {
        frozenset(cycle)
        for cycle in oracle.simple_cycles(edges)
        if len(cycle) <= max_edges
        and oracle.total(edges, cycle) < 0
        and (through is None or any(edges[i][0] == through for i in cycle))
    }


def checked(edges, found, through=None):
    for cycle in found:
        oracle.check_cycle(edges, cycle)
        assert cycle.cycle[0] == (min(cycle.cycle) if through is None else through)
    assert [c.weight for c in found] == sorted(c.weight for c in found)
    sets = {frozenset(c.edges) for c in found}
    assert len(sets) == len(found)
    return sets


def complete(n, weight):
    return [(u, v, weight(u, v)) for u, v in itertools.permutations(range(n), 2)]


@pytest.mark.parametrize("through", [None, 0])
@given(graphs(max_nodes=5, max_edges=14), st.integers(1, 6))
def test_weights_of_every_kind(through, graph, max_edges):
    n, edges = graph
    found = list(every(prepared(n, edges), max_edges, through=through))
    sets = checked(edges, found, through)
    share = 0 if oracle.is_exact(edges) else 1
    sure, most = (oracle.with_slack(edges, s) for s in (share, 0))
    assert short(sure, max_edges, through) <= sets <= short(most, max_edges, through)
    one = ns.negative_cycle(prepared(n, edges), max_edges=max_edges, through=through)
    assert (one is None) == (not found) and (through is None or found[:1] in ([], [one]))


@pytest.mark.parametrize("seed", range(40))
def test_denser_graphs_in_small_batches(seed, monkeypatch):
    """Ties are many, and batches end among them."""
    monkeypatch.setattr(short_cycles, "_BATCH_EDGES", 100)
    rng = np.random.default_rng(seed)
    price, low = rng.integers(50, size=7).tolist(), -int(rng.integers(1, 4))
    ends = rng.integers(7, size=(30, 2)).tolist()
    edges = [(u, v, int(rng.integers(low, 3)) + price[u] - price[v]) for u, v in ends]
    for max_edges, through in [(3, None), (5, None), (99, None), (6, 2)]:
        found = list(every(prepared(7, edges), max_edges, through=through))
        assert checked(edges, found, through) == short(edges, max_edges, through)


@given(graphs(EXACT, max_edges=16), st.integers(1, 4), st.none() | st.just(0))
def test_disjoint_ones_take_the_lightest_that_is_left(graph, max_edges, through):
    n, edges = graph
    left = short(edges, max_edges, through)
    for found in ns.negative_cycles(prepared(n, edges), max_edges=max_edges, through=through):
        assert frozenset(found.edges) in left
        assert oracle.total(edges, found.edges) == min(oracle.total(edges, c) for c in left)
        left = {cycle for cycle in left if cycle.isdisjoint(found.edges)}
    assert not left


@given(graphs(["small", "zeros"], max_nodes=5, max_edges=8), st.integers(1, 5), st.booleans())
def test_an_undirected_cycle_comes_in_one_direction(graph, max_edges, rooted):
    n, edges = graph
    through = 0 if rooted else None
    both = edges + [(v, u, w) for u, v, w in edges]
    expected = {frozenset(i % len(edges) for i in c) for c in short(both, max_edges, through)}
    for G in (to_networkx(n, edges, nx.MultiGraph), to_igraph(n, edges, directed=False)):
        found = list(every(G, max_edges, through=through))
        sets = [frozenset(e[2] if isinstance(e, tuple) else e for e in c.edges) for c in found]
        assert len(sets) == len(expected) and set(sets) == expected
        apart = ns.negative_cycles(G, max_edges=max_edges, through=through)
        ids = [i for c in apart for i in {e[2] if isinstance(e, tuple) else e for e in c.edges}]
        assert len(ids) == len(set(ids)) and all(cycle & set(ids) for cycle in expected)


@pytest.mark.parametrize("back", [-2, None])
def test_directions_that_a_weight_function_tells_apart(back):
    for through in (None, 2):
        found = every(
            nx.cycle_graph(3),
            3,
            through=through,
            weight=lambda u, v, d: back if (u, v) == (1, 0) else -1,
        )
        triangles = [c.weight for c in found if len(c.edges) == 3]
        assert triangles == ([-4, -3] if back else [-3])


def test_the_best_cycle_through_a_node(algorithm):
    edges = [(0, 1, 0), (1, 2, -5), (2, 1, -5), (2, 3, 0), (3, 0, 1)]
    dense = np.full((4, 4), np.inf)
    for u, v, w in edges:
        dense[u, v] = w
    table = dict(zip(["source", "target", "weight"], zip(*edges, strict=True), strict=True))
    makers = (prepared, to_networkx, to_igraph, to_sparse)
    for graph in (dense, table, *(make(4, edges) for make in makers)):
        found = ns.negative_cycle(graph, through=0, max_edges=4, algorithm=algorithm)
        assert (found.cycle, found.weight) == ([0, 1, 2, 3, 0], -4)
        assert ns.negative_cycle(graph, through=0, max_edges=3) is None
        assert [c.cycle for c in every(graph, 4, through=2)] == [[2, 1, 2], [2, 3, 0, 1, 2]]


def test_a_source_must_reach_the_node():
    G = to_networkx(4, [(0, 1, 1), (1, 2, -2), (2, 1, 1), (2, 3, 1), (2, 0, math.inf)])
    for graph in (G, ns.prepare(G)):
        assert ns.negative_cycle(graph, 0, 2, through=2).cycle == [2, 1, 2]
        assert ns.negative_cycle(graph, 3, 2, through=2) is None
        assert ns.negative_cycle(graph, None, 3, through=0) is None


def test_slack_decides_the_verdict_but_not_the_order():
    heavy, light = [(0, 1, 1e6), (1, 0, -1e6 - 1.25)], [(2, 3, 0.5), (3, 2, -1.75 + 1e-10)]
    noise = [(4, 5, 0.3), (5, 6, -0.1), (6, 4, -0.2)]
    graph = prepared(7, heavy + light + noise)
    assert [c.edges for c in every(graph, 3)] == [[0, 1], [2, 3]]
    assert [len(c.edges) for c in every(graph, 3, rtol=0)] == [2, 2, 3]
    assert [sorted(c.edges) for c in every(graph, 3, rtol=1e-3)] == [[2, 3]]


def test_a_rounded_sum_beside_an_exact_one():
    for third in (Fraction(-1, 3), Fraction(-1, 10)):
        for tiny in (1e-30, -1e-30):
            edges = [(0, 0, third), (1, 2, third), (2, 1, tiny)]
            assert len(checked(edges, list(every(prepared(3, edges), 2)))) == 2


@pytest.mark.parametrize("weight", [-1, -0.1])
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph])
def test_the_first_of_countless_ties(kind, weight):
    graph = ns.prepare(to_networkx(60, complete(60, lambda u, v: weight), kind))
    for max_edges in (12, 60):
        found = list(itertools.islice(every(graph, max_edges), 300))
        assert {len(c.edges) for c in found} == {max_edges}
        assert (
            len({frozenset(map(frozenset if kind is nx.Graph else tuple, c.edges)) for c in found})
            == 300
        )


def test_countless_cycles_that_are_only_rounding():
    rates = np.random.default_rng(0).uniform(0.1, 10, 60)
    edges = complete(60, lambda u, v: -math.log(rates[v] / rates[u]))
    assert not list(every(prepared(60, edges), 12))
    assert [c.cycle for c in every(prepared(60, [*edges, (7, 7, -0.5)]), 12)] == [[7, 7]]


def test_a_batch_never_outgrows_its_limit(monkeypatch):
    monkeypatch.setattr(short_cycles, "_BATCH_EDGES", 4000)
    counts, search = [], _kernels.CycleSearch.next
    monkeypatch.setattr(_kernels.CycleSearch, "next", lambda s, n: counts.append(n) or search(s, n))
    found = itertools.islice(every(prepared(30, complete(30, lambda u, v: -1)), 8), 3000)
    assert len({frozenset(c.edges) for c in found}) == 3000 and max(counts) * 8 <= 4000


def test_one_long_cycle_in_a_large_graph():
    n, rng = 20_000, np.random.default_rng(0)
    tails = np.append(np.arange(5 * n) // 5, np.arange(12))
    heads = np.append(rng.integers(n, size=5 * n), np.roll(np.arange(12), -1))
    price = rng.integers(1000, size=n)
    weights = np.append(rng.integers(20, 99, 5 * n), [-1] * 12) + price[tails] - price[heads]
    graph = ns.from_edges(tails, heads, weights)
    assert [sorted(c.edges) for c in every(graph, 14)] == [list(range(5 * n, 5 * n + 12))]
    assert not list(every(graph, 11))


@pytest.mark.parametrize(
    ("edges", "lengths"),
    [([0, 2], [2]), ([0, 1, 0, 1], [4]), ([2, 3], [2]), ([0, 1, 4], [2, 1])],
    ids=["open", "not simple", "not negative", "out of order"],
)
def test_a_wrong_cycle_is_caught(edges, lengths, monkeypatch):
    wrong = np.array(edges, np.int32), np.array(lengths, np.int32)
    monkeypatch.setattr(_kernels.CycleSearch, "next", lambda search, count: wrong)
    graph = prepared(3, [(0, 1, -2), (1, 0, 1), (1, 2, 1), (2, 1, 1), (2, 2, -5)])
    with pytest.raises(CertificateError):
        next(every(graph, 4))


def test_ctrl_c(monkeypatch):
    """Walks of 42 edges abound, but no cycle has more than 40."""
    edges = [e for u in range(20) for v in range(20, 99) for e in ((u, v, -1), (v, u, -1))]
    with interrupted_inside(monkeypatch, _kernels.CycleSearch, "next"):
        next(every(prepared(99, edges), 42))


def test_errors_come_at_the_call(monkeypatch):
    graph = prepared(9, complete(9, lambda u, v: -1))
    for call, options in [
        (ns.negative_cycle, {"through": 0}),
        (ns.negative_cycles, {"through": 0}),
        (ns.negative_cycles, {"disjoint": False}),
    ]:
        with pytest.raises(ValueError, match=r"needs max_edges.*NP-hard"):
            call(graph, **options)
    with pytest.raises(ValueError, match="node 'x' is not in the graph"):
        every(graph, 3, through="x")
    with pytest.raises(ValueError, match="max_edges must be at least 1"):
        every(graph, 0)
    assert len(next(every(graph, 10**30)).edges) == 9
    monkeypatch.setattr(short_cycles, "MAX_BOUNDS", 20)
    with pytest.raises(MemoryError, match="lower max_edges"):
        next(every(graph, 9))


@pytest.mark.parametrize("through", [None, 3])
def test_ways_back_that_go_round_other_cycles_do_not_stall_it(through):
    """Walks gain most by taking one of these edges again and again, which no cycle can."""
    gains = {(20, 30): -100, (40, 10): -70, (45, 5): -50}
    graph = prepared(80, complete(80, lambda u, v: gains.get((u, v), 0)))
    assert [c.weight for c in itertools.islice(every(graph, 12, through=through), 50)] == [
        -220
    ] * 50


@pytest.mark.parametrize("seed", range(6))
def test_guarded_bounds_lose_no_cycle(seed):
    rng = np.random.default_rng(seed)
    edges = complete(8, lambda u, v: int(rng.integers(-30, -20) if rng.random() < 0.06 else 11))
    for through in (None, 0):
        found = list(every(prepared(8, edges), 8, through=through))
        assert checked(edges, found, through) == short(edges, 8, through)
