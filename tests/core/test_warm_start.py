"""Solving again after a change."""

import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_negsssp as ns
from benchmarks.graphs.families import generate
from nx_negsssp.core.arrays import indices
from nx_negsssp.core.certificate import CycleFound
from nx_negsssp.core.job import Job
from nx_negsssp.core.solving import solve_tree
from tests.support import oracle
from tests.support.graphs import prepared, to_igraph, to_networkx, to_sparse
from tests.support.strategies import WEIGHTS, graphs


def solved(graph, source, algorithm="auto"):
    try:
        if source is None:
            return ns.potential(graph, algorithm).tolist()
        result = ns.shortest_paths(graph, source, algorithm)
        return result.distances.tolist(), [result.path(v) for v in graph]
    except ns.NegativeCycleError:
        return "cycle"


@given(graphs(["small", "huge", "tenths", "Fraction"]), st.data())
def test_a_chain_of_changes_matches_solving_afresh(algorithm, graph, data):
    n, edges = graph
    current = prepared(n, edges)
    new_weight = WEIGHTS["small"] | WEIGHTS["tenths"] | WEIGHTS["near 2**63"] | st.just(math.inf)
    for _ in range(4):
        source = data.draw(st.sampled_from([0, 0, n - 1, None]))
        found = solved(current, source, algorithm)
        assert found == solved(prepared(n, edges), source)
        finite = [edge for edge in edges if edge[2] != math.inf]
        if source is not None and not any(isinstance(w, float) for *_, w in finite):
            expected = oracle.distances(n, finite, [source])
            assert found == "cycle" if -math.inf in expected else found[0] == expected
        ids = st.sampled_from(range(len(edges))) if edges else st.nothing()
        changes = data.draw(st.dictionaries(ids, new_weight, max_size=min(2, len(edges))))
        edges = [(u, v, changes.get(i, w)) for i, (u, v, w) in enumerate(edges)]
        whole = data.draw(st.booleans())
        current = current.with_weights([w for *_, w in edges] if whole else changes)


@pytest.mark.parametrize("source", [0, 7, None])
def test_it_shares_the_structure_and_starts_from_the_last_answer(source):
    instance = generate("tangled-comb", 400)
    graph = ns.from_edges(*instance[1:])
    ns.potential(graph) if source is None else ns.shortest_paths(graph, source)
    changed = graph.with_weights({0: int(instance.weights[0]) + 1})
    assert changed._named_graph.naming is graph._named_graph.naming
    cold = ns.shortest_paths(ns.from_edges(*instance[1:]), 0).stats.edges_scanned
    assert ns.shortest_paths(changed, 0).stats.edges_scanned < cold / 4


def test_marking_cycles_starts_from_the_last_answer_too():
    graph = ns.from_edges(*generate("tangled-comb", 400)[1:])
    cold = ns.shortest_paths(graph, 0, on_negative_cycle="mark")
    warm = ns.shortest_paths(graph.with_weights({}), 0, on_negative_cycle="mark")
    assert warm.stats.edges_scanned < cold.stats.edges_scanned / 4


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_weights_come_in_the_order_of_its_edges(kind):
    G = kind([(3, 1), (0, 2), (1, 1), (2, 3), (1, 0), (2, 3), (3, 2), (0, 3)])
    G.add_edge(0, 1, weight=None)
    graph, new = ns.prepare(G), [7 * i % 11 for i in range(G.size())]
    for (*_, data), weight in zip(G.edges(data=True), new, strict=True):
        data["weight"] = weight
    for given_as in (new, dict(zip(G.edges, new, strict=True)), G):
        assert np.array_equal(
            ns.distance_matrix(graph.with_weights(given_as)), ns.distance_matrix(G)
        )


def test_weights_from_no_attribute_cannot_be_read_again():
    graph = to_igraph(2, [(0, 1, 2)])
    with pytest.raises(TypeError, match="pass the new weights"):
        ns.prepare(graph, [5]).with_weights(graph)


def test_other_graphs():
    old, new = [(0, 1, 2), (1, 2, 3)], [(0, 1, 2), (1, 2, -4)]
    dense = np.array([[math.inf, 2, math.inf], [math.inf, math.inf, 3], [math.inf] * 3])
    for graph, whole in [
        (to_igraph(3, old), to_igraph(3, new)),
        (to_sparse(3, old), to_sparse(3, new)),
        (dense, np.where(dense == 3, -4, dense)),
    ]:
        for given_as in ([2, -4], {(1, 2): -4}, whole, ns.prepare(whole)):
            assert ns.shortest_paths(ns.prepare(graph).with_weights(given_as), 0).distance(2) == -2


@pytest.mark.parametrize(
    ("new", "error", "message"),
    [
        ([1], ValueError, "each of the 3 edges"),
        ([1, 2, math.nan], ValueError, r"edge \(0, 1\) has weight nan"),
        ({0: "x"}, TypeError, r"edge \(1, 2\) has weight 'x'"),
        ({3: 1}, ValueError, "edge 3 is not in the graph"),
        ({(2, 0): 1}, ValueError, "not in the graph"),
        ({(0, 1): 1}, ValueError, "parallel"),
        (5, TypeError, "sequence"),
        (to_networkx(2, []), ValueError, "same nodes"),
    ],
)
def test_bad_weights_leave_the_graph_as_it_was(new, error, message):
    graph = prepared(3, [(1, 2, 1), (0, 1, 2), (0, 1, 3)])
    with pytest.raises(error, match=message):
        graph.with_weights(new)
    assert ns.shortest_paths(graph, 0).distance(2) == 3


def test_a_new_cycle_through_a_hub_is_found_in_a_few_passes():
    """The cycle lowers the hub by one a turn, far too little to improve its many other edges."""
    edges = [(0, 1, 0), (1, 2, 0), (2, 1, 0)]
    edges += [(u, v, 10**6 * u) for u in (0, 1) for v in range(3, 3000)]
    graph = prepared(3000, edges)
    ns.shortest_paths(graph, 0)
    job = Job()
    with pytest.raises(CycleFound):
        solve_tree(graph.with_weights({2: -1})._named_graph, indices([0]), job)
    assert job.stats.edges_scanned < 5 * len(edges)


@pytest.mark.parametrize("whole", [False, True])
def test_changing_every_weight_costs_little_more_than_a_fresh_start(whole):
    _, tails, heads, weights = generate("grid", 40_000)
    new = weights + np.random.default_rng(0).uniform(0, 50, len(weights))
    if whole:
        weights, new = np.ceil(weights), np.ceil(new)
    graph = ns.from_edges(tails, heads, weights)
    ns.shortest_paths(graph, 0)
    warm = ns.shortest_paths(graph.with_weights(new), 0)
    cold = ns.shortest_paths(ns.from_edges(tails, heads, new), 0)
    assert np.array_equal(warm.distances, cold.distances)
    assert warm.stats.edges_scanned <= cold.stats.edges_scanned + len(tails)


def test_a_graph_that_turns_hard_is_no_longer_started_afresh():
    _, tails, heads, hard = generate("tangled-comb", 600)
    noisy = hard + np.random.default_rng(0).integers(3, size=len(hard))
    graph, scans = ns.from_edges(tails, heads, abs(hard)), []
    for weights in (hard, noisy, hard, hard):
        scans.append(ns.shortest_paths(graph, 0).stats.edges_scanned)
        graph = graph.with_weights(weights)
    assert scans[3] < scans[1] / 4


@pytest.mark.parametrize("extra", [3, 400])
def test_a_source_that_reaches_little_of_a_hard_graph_pays_for_that_alone(extra):
    n, tails, heads, hard = generate("broom", 3000)
    ring = n + np.arange(extra)
    tails, heads = np.append(tails, ring), np.append(heads, np.roll(ring, -1))
    weights = np.append(hard, [-1] * (extra - 1) + [extra])
    graph = ns.from_edges(tails, heads, weights)
    ns.shortest_paths(graph, 0)
    weights[: len(hard)] += np.random.default_rng(0).integers(3, size=len(hard))
    warm = ns.shortest_paths(graph.with_weights(weights), n)
    cold = ns.shortest_paths(ns.from_edges(tails, heads, weights), n)
    assert warm.distances[ring].tolist() == list(range(0, -extra, -1))
    assert warm.stats.edges_scanned <= 3 * cold.stats.edges_scanned
