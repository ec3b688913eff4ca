"""A searcher answers exactly as the general path does, so no answer depends on a graph's size."""

import decimal
import itertools
import math
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_negsssp as ns
from nx_negsssp._calls import records
from nx_negsssp.adapters import scipy as scipy_adapter
from nx_negsssp.core import rounded
from tests.support import oracle
from tests.support.free_threading import Deferred
from tests.support.graphs import to_igraph, to_networkx, to_sparse

igraph_adapter = Deferred("nx_negsssp.adapters.igraph")
OURS = {"backend": "negsssp"}
POOLS = [
    [0, 1, 2, 3, -1],
    [0.0, 1.0, 2, -1.0],
    [0.1, 0.2, 0.3, -0.1, -0.3, 0.5, 1, 2, 0, 1.0],
    [1e-12, 0.3, 1.7e9, -1.7e9, 1e15, 1, -1, 3 * 10**15],
    [2**62, -(2**62), 2**53 + 1, 2.0**53, 1, 1.0],
    [np.float32(0.1), np.float32(0.2), np.float32(-0.3), 0.1, np.int8(1), np.float16(0.3)],
    [1e308, 1e300, -1e300, 5e-324, None, math.inf],
]
#: The last of each is too wide for a searcher, or does not go with the others.
OBJECT_POOLS = [
    [*map(Decimal, ["0.1", "0.20", "0.3", "-0.3", "1E+1", "-0"]), 0, 1, Decimal("1e-200")],
    [Decimal(2).ln(), -Decimal(2).ln(), Decimal(4).ln(), Decimal(10**6), np.int8(1), 0.5],
    [Fraction(1, 3), Fraction(2, 3), Fraction(-1, 2), Fraction(1), 1, -1, 0.1],
    [2**64, -(2**64), 2**117, -(2**117), 2**64 - 1, 1, -1, 2**119],
]
NODES = st.integers(0, 4)
EDGES, OBJECT_EDGES = (
    st.sampled_from(pools).flatmap(
        lambda pool: st.lists(st.tuples(NODES, NODES, st.sampled_from(pool)), max_size=10)
    )
    for pools in (POOLS, OBJECT_POOLS)
)
CALLS = [
    lambda G, **k: nx.single_source_bellman_ford(G, 0, **k),
    lambda G, **k: nx.single_source_bellman_ford(G, 0, 3, **k),
    lambda G, **k: nx.bellman_ford_path(G, 0, 3, **k),
    lambda G, **k: nx.bellman_ford_predecessor_and_distance(G, 0, **k),
    lambda G, **k: nx.shortest_path_length(G, None, 0, "weight", **k),
    lambda G, **k: list(nx.single_source_all_shortest_paths(G, 0, "weight", **k)),
    lambda G, **k: list(nx.all_pairs_all_shortest_paths(G, "weight", **k)),
    lambda G, **k: nx.floyd_warshall_predecessor_and_distance(G, **k)[0],
    lambda G, **k: list(nx.all_pairs_bellman_ford_path_length(G, **k)),
    lambda G, **k: nx.negative_edge_cycle(G, **k),
    lambda G, **k: nx.floyd_warshall_numpy(G, **k).tolist(),
]


def outcome(call, *args, **options):
    try:
        return repr(call(*args, **OURS, **options))
    except (nx.NetworkXException, OverflowError, TypeError) as error:
        return type(error)


@pytest.mark.parametrize("edges", [EDGES, OBJECT_EDGES], ids=["machine numbers", "objects"])
@given(st.data(), st.sampled_from([{}, {}, {"rtol": 0}, {"atol": 0.01}]))
def test_both_paths_give_one_answer(edges, data, options):
    G = to_networkx(5, data.draw(edges))
    for call in CALLS:  # The shortcut engine never runs in a searcher.
        assert outcome(call, G, **options) == outcome(call, G, algorithm="shortcut", **options)


def counted(G):
    """A weight function, and the edges that it is asked about."""
    seen = []
    return lambda u, v, data: seen.append((u, v)) or data["weight"], seen


NEAR_CYCLES = [
    (-2, 1),
    (-0.2, 0.1),
    (-1.5, 1e-30),
    (-2 * 10**18, 10**18),
    (-2 * 10**40, 0.5),
    (Decimal("-0.2"), Decimal("1e-99")),
    (Fraction(-1, 3**99), Fraction(1, 5**99)),
]


@pytest.mark.parametrize("cycle", NEAR_CYCLES)
def test_a_cycle_near_the_source_is_found_without_reading_the_rest(cycle):
    G = to_networkx(9000, [(1, 0, cycle[1]), *((v, v + 1, cycle[0]) for v in range(8999))])
    weight, seen = counted(G)
    assert nx.find_negative_cycle(G, 0, weight, **OURS) == [0, 1, 0] and len(seen) < 100
    with pytest.raises(nx.NetworkXUnbounded) as raised:
        nx.single_source_bellman_ford(G, 0, weight=weight, **OURS)
    assert raised.value.edges == [(0, 1), (1, 0)] and len(seen) < 200
    with decimal.localcontext(prec=200):
        assert raised.value.weight == sum(cycle)


def test_all_pairs_meet_a_cycle_near_the_first_node_without_reading_the_rest():
    G = to_networkx(9000, [(1, 0, 0), *((v, v + 1, -1) for v in range(8999))])
    G[8000][8001]["weight"] = "never read"
    with pytest.raises(nx.NetworkXUnbounded, match="0 -> 1 -> 0"):
        next(nx.all_pairs_bellman_ford_path(G, **OURS))


@given(EDGES | OBJECT_EDGES, st.sampled_from([{}, {"rtol": 0}, {"atol": 0.01}]))
def test_stopping_early_changes_no_verdict(edges, options):
    G = to_networkx(300, [*edges, (0, 5, 1), *((v, v + 1, 1) for v in range(5, 299))])
    assert outcome(CALLS[0], G, **options) == outcome(CALLS[0], G, algorithm="shortcut", **options)


@pytest.mark.parametrize(("step", "short"), [(10**16, 1), (1, Fraction(1, 10**12))])
def test_an_early_cycle_that_a_far_float_would_forgive_is_not_reported(step, short):
    far = [(v, v + 1, step) for v in range(900)]
    G = to_networkx(901, [(1, 0, -step - short), *far, (900, 0, 0.5)])
    assert len(nx.single_source_bellman_ford_path_length(G, 0, **OURS)) == 901
    assert ns.negative_cycle(G) is None


@pytest.mark.parametrize("size", [3, 3000], ids=["searcher", "general path"])
def test_decimal_sums_are_exact_in_any_context(size):
    weights = [Decimal("1.2345"), Decimal("-0.00001"), *[1] * (size - 3)]
    G = to_networkx(size, [(v, v + 1, weight) for v, weight in enumerate(weights)])
    with decimal.localcontext(prec=2):
        assert repr(nx.bellman_ford_path_length(G, 0, 2, **OURS)) == "Decimal('1.23449')"


def grid(size, number):
    rng, G = random.Random(size), nx.grid_2d_graph(size, size).to_directed()
    shift = {v: number(rng.randrange(40)) for v in G}
    for u, v, data in G.edges(data=True):
        data["weight"] = number(rng.randrange(1, 4) * 10) + shift[u] - shift[v]
    return G


@pytest.mark.parametrize(
    ("graph", "number"),
    [
        *itertools.product([lambda G: G, ns.prepare], [int, lambda x: x / 7]),
        (ns.prepare, lambda x: Decimal(x) / 100),
    ],
    ids=[
        "remembered int",
        "remembered float",
        "prepared int",
        "prepared float",
        "prepared Decimal",
    ],
)
def test_a_pair_stops_early_with_the_path_of_a_full_solve(graph, number, monkeypatch):
    G, rng, scanned = grid(40, number), random.Random(0), []
    kept = graph(G)
    monkeypatch.setattr(records, "records", [])
    nx.negative_edge_cycle(kept, **OURS)
    for source in rng.sample(list(G), 6):
        distances, paths = nx.single_source_bellman_ford(G, source, **OURS, algorithm="shortcut")
        for target in [*G[source], *rng.sample(list(G), 5)]:
            found = nx.single_source_bellman_ford(kept, source, target, **OURS)
            assert found == (distances[target], paths[target])
        scanned.append(records.records[-6].edges_scanned)  # That of the last neighbour.
    assert 0 < max(scanned) < G.size() / 20


@pytest.mark.parametrize("weight", [-0.5, Decimal("-0.5")])
def test_all_pairs_cost_what_each_source_reaches(monkeypatch, weight):
    monkeypatch.setattr(records, "records", [])
    G = to_networkx(6000, [((v - 1) // 4, v, weight) for v in range(1, 6000)])
    rows = dict(nx.all_pairs_bellman_ford_path_length(G, **OURS))
    assert (
        rows[0][5999] == -3.5
        and rows[5999] == {5999: 0}
        and list(rows[1499]) == [1499, 5997, 5998, 5999]
    )
    assert records.records[0].edges_scanned < 2 * sum(map(len, rows.values()))


PRIMES = [2**61 - 1, 2**89 - 1, 2**107 - 1, 2**127 - 1, 2**521 - 1]


@given(
    st.lists(st.tuples(NODES, NODES, st.integers(-1, 2), st.integers(-1, 1)), max_size=10),
    st.sampled_from([2**30, 2**200, 2**5000]),
)
def test_unrelated_denominators_against_the_oracle(drawn, fine):
    shift = [Fraction(1, prime) for prime in PRIMES]
    edges = [(u, v, w + Fraction(x, fine + 1) + shift[u] - shift[v]) for u, v, w, x in drawn]
    edges += [(0, v, 9 + shift[0] - shift[v]) for v in range(1, 5)]
    G, exact = to_networkx(5, edges), oracle.distances(5, edges, [0])
    assert rounded.has_unrelated_denominators(ns.prepare(G)._named_graph)
    assert nx.negative_edge_cycle(G, **OURS) == (-math.inf in exact)
    for beside in ([], [(0, 5, 0.5)]):
        prepared = ns.prepare(to_networkx(6, edges + beside))
        marked = ns.shortest_paths(prepared, 0, on_negative_cycle="mark")
        assert [marked.distance(v) for v in range(5)] == exact
    if -math.inf in exact:
        return
    distances, paths = nx.single_source_bellman_ford(G, 0, **OURS)
    assert [distances[v] for v in range(5)] == exact
    edges.sort(key=lambda edge: (edge[0], list(G[edge[0]]).index(edge[1])))
    for v in range(1, 5):
        ranked = oracle.ranked_paths(edges, 0, v)
        tied = itertools.takewhile(lambda p, d=exact[v]: oracle.total(edges, p) == d, ranked)
        expected = [oracle.nodes_of(edges, 0, path) for path in tied]
        assert paths[v] == expected[0]
        found = nx.all_shortest_paths(G, 0, v, "weight", **OURS)
        assert sorted(map(tuple, found)) == sorted(set(map(tuple, expected)))


@given(EDGES, st.sampled_from(["out", "in"]), st.sampled_from(["vpath", "epath"]))
def test_both_paths_give_one_answer_in_the_adapters(edges, mode, output):
    edges = [edge for edge in edges if edge[2] is not None]
    g, matrix = to_igraph(5, edges), to_sparse(5, [(u, v, float(w)) for u, v, w in edges])
    calls = [
        lambda **k: igraph_adapter.distances(g, [0, 3], None, "weight", mode, **k),
        lambda **k: igraph_adapter.get_shortest_paths(g, 0, None, "weight", mode, output, **k),
        lambda **k: [a.tolist() for a in scipy_adapter.johnson(matrix, True, [0, 3], True, **k)],
    ]
    for call in calls:
        found = []
        for algorithm in (None, "shortcut"):
            try:
                found.append(repr(call(algorithm=algorithm)))
            except (ns.NegativeCycleError, OverflowError, RuntimeWarning) as error:
                found.append(type(error))
        assert found[0] == found[1]


@pytest.mark.parametrize("beside", [[(0, 0, 0.5)], [(9, 9, -1)], [(9, 9, -0.5)]])
def test_unrelated_denominators_are_never_made_common(beside, monkeypatch):
    """Not beside a float, nor to mark a cycle. That would take memory quadratic in the edges."""
    edges = [(0, v, Fraction(1, 10**9 + v)) for v in range(1, 3000)]
    monkeypatch.setattr("nx_negsssp.core.numbers.wide.MAX_BYTES", 2**20)
    graph = ns.from_edges(*zip(*edges, *beside, strict=True))
    paths = ns.shortest_paths(graph, 0, on_negative_cycle="mark")
    assert paths.distance(8) == edges[7][2]
    assert paths.distance(9) == (edges[8][2] if beside[0][2] > 0 else -math.inf)
