"""Every function and engine against the exact oracle."""

import decimal
import functools
import itertools
import math
import operator
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import nx_negsssp as ns
from nx_negsssp.adapters import scipy as sp
from tests.support import oracle
from tests.support.free_threading import Deferred
from tests.support.graphs import prepared, to_igraph, to_networkx, to_sparse
from tests.support.oracle import INF
from tests.support.strategies import EXACT, graphs

ig = Deferred("nx_negsssp.adapters.igraph")
TOLERANCES = st.sampled_from([(1e-10, 0.0), (0.0, 0.0), (1e-3, 0.0), (0.0, 0.05), (1e-25, 1e-300)])


def check_verdict(n, edges, sources, reported, rtol=None, atol=None):
    edges = oracle.reached_edges(n, edges, sources)
    # Only a strong component with an inexact weight has slack.
    reach = [oracle.distances(n, [(u, v, 0) for u, v, _ in edges], [s]) for s in range(n)]
    parts = [[e for e in edges if reach[s][e[0]] == reach[e[1]][s] == 0] for s in range(n)]
    if any(oracle.is_exact(part) and -INF in oracle.distances(n, part, range(n)) for part in parts):
        assert reported
        return
    if -INF in oracle.distances(n, oracle.with_slack(edges, 1, rtol, atol), sources):
        assert reported
    if -INF not in oracle.distances(
        n, oracle.with_slack(edges, Fraction(1, 2), rtol, atol), sources
    ):
        assert not reported


def left_to_right(edges, path):
    weights = [oracle.lightest(edges, u, v) for u, v in itertools.pairwise(path)]
    with decimal.localcontext(prec=1000):
        return functools.reduce(operator.add, weights, 0)


def outcome(call):
    try:
        return call()
    except ns.NegativeCycleError:
        return "cycle"


@given(graphs(), TOLERANCES)
def test_shortest_paths(algorithm, graph, tolerances):
    n, edges = graph
    try:
        result = ns.shortest_paths(prepared(n, edges), 0, algorithm, 0, *tolerances)
    except ns.NegativeCycleError as error:
        oracle.check_cycle(edges, error)
        check_verdict(n, edges, [0], True, *tolerances)
        return
    check_verdict(n, edges, [0], False, *tolerances)
    edges = oracle.reached_edges(n, edges, [0])
    exact = oracle.is_exact(edges)
    bound = oracle.distances(n, oracle.with_slack(edges, 0 if exact else 1, *tolerances), [0])
    assert result.distances.tolist() == [result.distance(v) for v in range(n)]
    for v in range(n):
        path = result.path(v)
        if bound[v] == INF:
            assert (path, result.distance(v)) == (None, INF)
            continue
        assert (path[0], path[-1]) == (0, v)
        assert oracle.path_weight(edges, path) <= bound[v]
        if exact:
            distance = result.distance(v)
            assert distance == (float(bound[v]) if isinstance(distance, float) else bound[v])
        else:
            parallel = [
                [w for *ends, w in edges if tuple(ends) == e] for e in itertools.pairwise(path)
            ]
            sums = [functools.reduce(operator.add, ws, 0) for ws in itertools.product(*parallel)]
            assert result.distance(v) in sums


@given(graphs(EXACT))
def test_exact_weights_give_exact_distances_and_the_first_of_tied_paths(algorithm, graph):
    n, edges = graph
    result = ns.shortest_paths(prepared(n, edges), 0, algorithm, on_negative_cycle="mark")
    for v, expected in enumerate(oracle.distances(n, edges, [0])):
        assert result.distance(v) == expected
        if expected in (INF, -INF):
            assert result.path(v) is None
        else:
            assert result.path(v) == oracle.nodes_of(edges, 0, oracle.ranked_paths(edges, 0, v)[0])
            assert v == 0 or type(result.distance(v)) is type(edges[0][2])


@given(graphs(EXACT), st.data())
def test_several_sources(algorithm, graph, data):
    n, edges = graph
    sources = data.draw(st.lists(st.integers(0, n - 1), min_size=1))
    expected = oracle.distances(n, edges, sources)
    for G in (prepared(n, edges), to_networkx(n, edges)):
        result = ns.shortest_paths(G, None, algorithm, sources=sources, on_negative_cycle="mark")
        assert result.distances.tolist() == expected
        for v in range(n):
            if expected[v] not in (INF, -INF):
                assert result.path(v)[0] in sources
                assert oracle.path_weight(edges, result.path(v)) == expected[v]
        raised = outcome(lambda G=G: ns.shortest_paths(G, None, algorithm, sources=sources))
        assert (raised == "cycle") == (-INF in expected)


@given(graphs())
def test_potential(algorithm, graph):
    n, edges = graph
    p = outcome(lambda: ns.potential(prepared(n, edges), algorithm).tolist())
    check_verdict(n, edges, range(n), p == "cycle")
    for u, v, w in edges if p != "cycle" else []:
        rounding = Fraction(max(abs(p[u]), abs(p[v]))) / 2**49 + Fraction(math.ulp(0))
        allowed = oracle.slack(w) + rounding if any(isinstance(e[2], float) for e in edges) else 0
        assert oracle.exact(w) + oracle.exact(p[u]) - oracle.exact(p[v]) >= -allowed


@given(graphs())
def test_one_graph_has_one_answer_in_every_front_end(algorithm, graph):
    n, edges = graph
    if len({edge[:2] for edge in edges}) < len(edges):
        # NetworkX lists parallel edges side by side, and ties follow adjacency order.
        edges = sorted(edges, key=lambda edge: edge[:2])
    expected = outcome(lambda: ns.shortest_paths(prepared(n, edges), 0, "scan").distances.tolist())
    G, ours = to_networkx(n, edges), {"algorithm": algorithm}

    def through_networkx(G):
        found = nx.single_source_bellman_ford_path_length(G, 0, backend="negsssp", **ours)
        return [found.get(v, INF) for v in range(n)]

    calls = [
        lambda: through_networkx(G),
        lambda: through_networkx(ns.prepare(G)),
        lambda: ns.shortest_paths(G, 0, **ours).distances.tolist(),
        lambda: ns.shortest_paths(to_igraph(n, edges), 0, **ours).distances.tolist(),
    ]
    for call in calls:
        assert outcome(call) == expected
    rows = [
        lambda: ig.distances(to_igraph(n, edges), 0, weights="weight", **ours)[0],
        lambda: ns.distance_matrix(G, [0], **ours)[0],
    ]
    if all(isinstance(w, float) for *_, w in edges) or all(w in range(-9, 9) for *_, w in edges):
        matrix = to_sparse(n, [(u, v, float(w)) for u, v, w in edges])
        rows.append(lambda: sp.bellman_ford(matrix, indices=0, **ours))
    for row in map(outcome, rows):
        assert isinstance(row, str) == isinstance(expected, str)
        assert isinstance(row, str) or list(map(float, row)) == list(map(float, expected))


@given(graphs())
def test_every_networkx_function_gives_the_same_verdict(algorithm, graph):
    n, edges = graph
    edges = oracle.reached_edges(n, edges, [0])
    G = to_networkx(1, edges)
    kw = {"weight": "weight", "backend": "negsssp", "algorithm": algorithm}
    verdict = nx.negative_edge_cycle(G, **kw)
    check_verdict(n, edges, [0], verdict)
    calls = [
        lambda: nx.bellman_ford_path(G, 0, 0, **kw),
        lambda: nx.bellman_ford_path_length(G, 0, 0, **kw),
        lambda: nx.bellman_ford_predecessor_and_distance(G, 0, **kw),
        lambda: nx.goldberg_radzik(G, 0, **kw),
        lambda: nx.johnson(G, **kw),
        lambda: nx.floyd_warshall(G, **kw),
        lambda: nx.floyd_warshall_numpy(G, **kw).tolist(),
        lambda: dict(nx.shortest_path(G, **kw)),
        lambda: dict(nx.all_pairs_all_shortest_paths(G, **kw)),
        lambda: ns.negative_cycle(G, algorithm=algorithm) and "cycle",
        lambda: next(ns.negative_cycles(G, algorithm=algorithm), None) and "cycle",
    ]
    assert [outcome(call) == "cycle" for call in calls] == [verdict] * len(calls)


@given(graphs(EXACT, max_nodes=5, max_edges=10))
@example(graph=(4, [(1, 0, 0), (1, 3, 0), (1, 2, 0), (2, 0, 0), (3, 0, 0)]))
def test_every_networkx_function_is_exact(algorithm, graph):
    n, edges = graph
    edges = list({edge[:2]: edge for edge in edges}.values())
    G, kw = (
        to_networkx(n, edges),
        {"weight": "weight", "backend": "negsssp", "algorithm": algorithm},
    )
    table = [oracle.distances(n, edges, [s]) for s in range(n)]
    if any(-INF in row for row in table):
        source = next(s for s in range(n) if -INF in table[s])
        cycle = nx.find_negative_cycle(G, source, **kw)
        assert cycle[0] == cycle[-1] and len(set(cycle)) == len(cycle) - 1
        assert left_to_right(edges, cycle) < 0
        return
    lengths = {s: {t: d for t, d in enumerate(row) if d != INF} for s, row in enumerate(table)}
    ranked = {s: {t: oracle.ranked_paths(edges, s, t) for t in lengths[s]} for s in G}
    paths = {s: {t: oracle.nodes_of(edges, s, ranked[s][t][0]) for t in lengths[s]} for s in G}

    assert dict(nx.all_pairs_bellman_ford_path_length(G, **kw)) == lengths
    assert dict(nx.shortest_path_length(G, **kw)) == lengths
    assert dict(nx.all_pairs_bellman_ford_path(G, **kw)) == nx.johnson(G, **kw) == paths
    before, full = nx.floyd_warshall_predecessor_and_distance(G, **kw)
    assert full == nx.floyd_warshall(G, **kw) == {s: dict(enumerate(table[s])) for s in G}
    assert nx.floyd_warshall_numpy(G, **kw).tolist() == [list(map(float, row)) for row in table]
    if nx.is_strongly_connected(G) and n > 1:
        mean = nx.average_shortest_path_length(G, **kw)
        assert float(mean) == pytest.approx(float(sum(map(sum, table)) / (n * (n - 1))))
    every = dict(nx.all_pairs_all_shortest_paths(G, **kw))
    for s in G:
        assert nx.single_source_bellman_ford(G, s, **kw) == (lengths[s], paths[s])
        assert nx.single_source_bellman_ford_path(G, s, **kw) == paths[s]
        assert dict(nx.single_source_all_shortest_paths(G, s, **kw)) == every[s]
        parents = {t: path[-2] for t, path in paths[s].items() if t != s}
        assert nx.goldberg_radzik(G, s, **kw) == ({s: None, **parents}, lengths[s])
        assert before.get(s, {}) == parents
        inward = nx.shortest_path(G, target=s, **kw)
        assert nx.shortest_path_length(G, target=s, **kw) == {u: table[u][s] for u in inward}
        assert all(oracle.path_weight(edges, inward.get(u)) == table[u][s] for u in G)
        tight = nx.bellman_ford_predecessor_and_distance(G, s, **kw)[0]
        assert {(u, v) for v in tight for u in tight[v]} == {
            (u, v)
            for u, v, w in edges
            if u in lengths[s] and table[s][u] + oracle.exact(w) == table[s][v]
        }
        for t, ids in ranked[s].items():
            in_order = [oracle.nodes_of(edges, s, path) for path in ids]
            tied = [path for path in in_order if oracle.path_weight(edges, path) == table[s][t]]
            assert list(nx.shortest_simple_paths(G, s, t, **kw)) == in_order
            assert list(nx.all_shortest_paths(G, s, t, **kw)) == every[s][t]
            assert sorted(every[s][t]) == sorted(tied) and every[s][t][0] == tied[0]
            assert nx.bellman_ford_path(G, s, t, **kw) == paths[s][t]
            assert nx.bellman_ford_path_length(G, s, t, **kw) == table[s][t]
