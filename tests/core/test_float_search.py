"""A tree that floats certify must be the very tree that exact costs give."""

import math
import random

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks.graphs.families import generate
from nx_negsssp.core import cold_start
from nx_negsssp.core.arrays import indices
from nx_negsssp.core.certificate import CycleFound
from nx_negsssp.core.job import Job
from nx_negsssp.core.solving import solve_tree
from tests.support import oracle
from tests.support.graphs import prepared


def tree_of(graph, **tolerances):
    try:
        tree = solve_tree(graph._named_graph, indices([0]), Job(**tolerances))
    except CycleFound:
        return None
    assert tree.by_floats == ("labels" not in vars(tree))  # No exact labels were made.
    return tree


def assert_same(warm, cold):
    assert (warm is None) == (cold is None)
    if cold is not None:
        assert np.array_equal(warm.forest.via, cold.forest.via)
        assert np.array_equal(warm.reached(), cold.reached())
        assert np.array_equal(warm.labels, cold.labels)
        assert warm.distances().tobytes() == cold.distances().tobytes()


@pytest.mark.parametrize(
    ("rtol", "atol"), [(1e-10, 0.0), (0.0, 0.0), (1e-3, 0.0), (0.0, 1e-6), (1e-15, 0.0)]
)
@pytest.mark.parametrize("scale", [1.0, 1e-306, 1e250])
def test_near_ties_go_as_exact_costs_say(rtol, atol, scale):
    """Edges lose, or win, by amounts on both sides of what slack and rounding can overturn."""
    rng, n, atol = random.Random(0), 7, atol * scale
    doubt = max(rtol, atol / scale, 2**-52)
    by_floats = 0
    for _ in range(250):
        p = [rng.uniform(-1, 1) for _ in range(n)]
        ends = sorted((rng.randrange(n), rng.randrange(n)) for _ in range(12))

        def weight(u, v, p=p):
            excess = rng.choice([1, 1, 1, 1, 1, -0.1]) * doubt * 4 ** rng.uniform(-2, 4)
            return scale * (p[v] - p[u] + (excess if rng.random() < 0.6 else rng.random()))

        edges = [(u, v, weight(u, v)) for u, v in ends]
        graph = prepared(n, edges)
        tree_of(graph, rtol=rtol, atol=atol)
        for i in rng.sample(range(len(edges)), 3):
            edges[i] = (*ends[i], weight(*ends[i]))
        warm = tree_of(graph.with_weights([w for *_, w in edges]), rtol=rtol, atol=atol)
        assert_same(warm, tree_of(prepared(n, edges), rtol=rtol, atol=atol))
        if warm and warm.by_floats:
            by_floats += 1
            exact, forest = oracle.distances(n, edges, [0]), warm.forest
            assert all(oracle.total(edges, forest.edges_to(v)) == exact[v] for v in forest.order)
    assert by_floats > 10 or scale < 1e-300


@pytest.mark.parametrize(("rtol", "atol"), [(1e-10, 0.0), (0.0, 0.0), (1e-3, 0.0), (0.0, 1e-6)])
@pytest.mark.parametrize("spread", [0.0, 1.0], ids=["no negative weight", "shifted"])
def test_a_fresh_search_in_floats_goes_as_exact_costs_say(monkeypatch, rtol, atol, spread):
    """Paths and cycles lie on both sides of what slack can overturn, among extreme weights."""
    rng, n, by_floats = random.Random(1), 6, 0
    doubt = max(rtol, atol, 2**-52)
    for _ in range(120):
        p = [spread * rng.uniform(-1, 1) for _ in range(n)]
        edges = []
        for u, v in sorted((rng.randrange(n), rng.randrange(n)) for _ in range(11)):
            near = rng.choice([1, 1, -spread]) * doubt * 4 ** rng.uniform(-2, 3)
            weight = p[v] - p[u] + rng.choice([near, rng.random()])
            edges.append((u, v, rng.choice(18 * [weight] + [1e-300, 1e300])))
        trees = []
        for in_floats in (True, False):
            monkeypatch.setattr(cold_start, "floats_promise_well", lambda *_, on=in_floats: on)
            trees.append(tree_of(prepared(n, edges), rtol=rtol, atol=atol))
        assert_same(*trees)
        if trees[0] and trees[0].by_floats:
            by_floats += 1
            exact, forest = oracle.distances(n, edges, [0]), trees[0].forest
            assert all(oracle.total(edges, forest.edges_to(v)) == exact[v] for v in forest.order)
    assert by_floats > 20


@pytest.mark.parametrize("name", ["sparse", "grid", "sparse-cycle-3", "grid-cycle-sqrt"])
def test_floats_answer_a_large_graph_as_the_shortcut_engine_does(name):
    graph = ns.from_edges(*generate(name, 4900)[1:])
    tree = tree_of(graph)
    assert tree is None or tree.by_floats
    assert_same(tree, tree_of(graph, algorithm="shortcut"))


@pytest.mark.parametrize("name", ["sparse", "grid"])
def test_distinct_weights_whose_sums_tie_go_straight_to_exact_costs(monkeypatch, name):
    n, tails, heads, _ = generate(name, 4900)
    p = np.random.default_rng(0).uniform(0, 1000, n)
    columns = (tails, heads, 1 + p[tails] - p[heads])
    scans = ns.shortest_paths(ns.from_edges(*columns), 0).stats.edges_scanned
    monkeypatch.setattr(cold_start, "floats_promise_well", lambda *_: False)
    assert scans == ns.shortest_paths(ns.from_edges(*columns), 0).stats.edges_scanned


def test_a_long_search_in_floats_is_not_made_twice(monkeypatch):
    graph = ns.from_edges(*generate("sparse-cycle-n", 4000)[1:])._named_graph
    scans = []
    for in_floats in (True, False):
        monkeypatch.setattr(cold_start, "floats_promise_well", lambda *_, on=in_floats: on)
        job = Job()
        with pytest.raises(CycleFound):
            solve_tree(graph.unknown(), indices([0]), job)
        scans.append(job.stats.edges_scanned)
    assert scans[1] > 6 * graph.graph.num_edges
    assert scans[0] < 1.2 * scans[1]


@pytest.mark.parametrize(
    ("before", "after", "rtol", "path"),
    [
        # The detour is lighter, but its large weights carry more slack than it gains.
        ([1e6 + 0.5, -1e6, 1.5], [1e6 + 0.5, -1e6, 0.5 + 1e-6], 1e-10, [0, 2]),
        # The same, where the direct edge was in the tree and the detour overtakes it.
        ([1e6 + 0.5, -1e6, 0.25], [1e6 + 0.5, -1e6, 0.5 + 1e-6], 1e-10, [0, 2]),
        # The float sum of the detour is a tie, and the exact sum is less.
        ([0.1, 0.2, 0.25], [0.1, 0.2, 0.1 + 0.2], 0.0, [0, 1, 2]),
        ([0.5, 0.25, 1.5], [0.5, 0.25, 0.75], 0.0, [0, 2]),
    ],
)
def test_floats_do_not_decide_a_close_race(before, after, rtol, path):
    graph = ns.from_edges([0, 1, 0], [1, 2, 2], before)
    ns.shortest_paths(graph, 0, rtol=rtol)
    assert ns.shortest_paths(graph.with_weights(after), 0, rtol=rtol).path(2) == path


def test_a_cycle_that_rounding_hides_is_reported():
    graph = ns.from_edges([0, 1, 2], [1, 2, 1], [1e18, 0.5, 0.25])
    ns.shortest_paths(graph, 0)
    with pytest.raises(ns.NegativeCycleError):
        ns.shortest_paths(graph.with_weights({2: -0.75}), 0)


def test_rounding_along_a_long_branch_is_allowed_for():
    """Each small step is lost in the float sum. Together they outweigh the other way in."""
    steps = 400
    chain = [(v, v + 1, 2.0**-54) for v in range(1, steps + 1)]
    graph = prepared(steps + 2, [(0, 1, 1.5), *chain, (0, steps + 1, 2.5)])
    ns.shortest_paths(graph, 0, rtol=0.0)
    changed = graph.with_weights({steps + 1: 1.5 + 90 * 2.0**-52})
    assert ns.shortest_paths(changed, 0, rtol=0.0).path(steps + 1) == [0, steps + 1]


def test_a_distance_that_overflows_is_still_an_error():
    graph = ns.from_edges([0, 1], [1, 2], [0.5, -0.25])
    ns.shortest_paths(graph, 0)
    with pytest.raises(OverflowError):
        ns.shortest_paths(graph.with_weights([1e308, 1e308]), 0)


@pytest.mark.parametrize(("name", "size"), [("sparse", 40_000), ("grid", 40_000), ("dense", 400)])
def test_floats_settle_a_small_change_to_a_large_graph(name, size):
    n, tails, heads, weights = generate(name, size)
    graph = ns.from_edges(tails, heads, weights, n + 1)
    p, rng = ns.potential(graph), np.random.default_rng(0)
    tree_of(graph)
    for _ in range(3):
        edges = rng.choice(len(tails), 300, replace=False)
        reduced = weights[edges] + p[tails[edges]] - p[heads[edges]]
        weights[edges] += rng.uniform(-0.9, 0.9, 300) * reduced + rng.uniform(0, 5, 300)
        graph = graph.with_weights(weights)
        warm = tree_of(graph)
        assert warm.by_floats
        assert_same(warm, tree_of(ns.from_edges(tails, heads, weights, n + 1)))


def test_callers_that_need_exact_labels_get_them():
    _, tails, heads, weights = generate("sparse", 30)
    graph = ns.from_edges(tails, heads, weights, 31)
    ns.shortest_paths(graph, 0)
    weights[::9] += 30
    warm, cold = graph.with_weights(weights), ns.from_edges(tails, heads, weights, 31)
    assert tree_of(warm).by_floats
    assert ns.shortest_paths(warm, 0).distance(30) == math.inf
    for call in (
        lambda G: nx.bellman_ford_predecessor_and_distance(G, 0),
        lambda G: nx.single_source_bellman_ford(G, 0),
        lambda G: ns.distance_matrix(G, [0]).tolist(),
    ):
        assert call(warm) == call(cold)


@pytest.mark.parametrize("chained", [False, True])
def test_floats_rest_after_a_tie_and_are_tried_again(chained):
    graph = ns.from_edges([0, 0], [1, 1], [0.5, 0.75])
    tree_of(graph)
    by_floats = []
    for weight in [0.75, 0.5] + 9 * [0.75]:
        changed = graph.with_weights({1: weight})
        by_floats.append(tree_of(changed).by_floats)
        graph = changed if chained else graph
    assert by_floats == [True] + 8 * [False] + [True, True]


def test_a_cycle_within_its_slack_does_not_cost_the_warm_start():
    n, *columns = generate("sparse", 2000)
    extra = ([0, n, n + 1], [n, n + 1, n], [0.5, 1.5, -1.5 - 1e-11])
    graph = ns.from_edges(*map(np.append, columns, extra))
    tree_of(graph)
    tree_of(graph.with_weights({}))
    assert ns.shortest_paths(graph.with_weights({}), 0).stats.edges_scanned == len(columns[0]) + 3
