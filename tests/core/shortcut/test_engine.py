"""The whole engine, and its place under "auto"."""

import dataclasses
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from nx_negsssp import _kernels
from nx_negsssp.core import engines
from nx_negsssp.core.shortcut import parameters, progress, stages, well_behaved
from tests.core.shortcut.model import SMALL, random_edges
from tests.support import oracle
from tests.support.graphs import family, prepared


@pytest.fixture
def tune(monkeypatch):
    def tune(**changes):
        monkeypatch.setattr(parameters, "DEFAULTS", dataclasses.replace(SMALL, **changes))

    return tune


@pytest.fixture
def no_scan(monkeypatch):
    monkeypatch.delattr(_kernels, "Scan")


def check(n, edges, seed):
    expected = oracle.distances(n, edges, [0])
    try:
        result = ns.shortest_paths(prepared(n, edges), 0, "shortcut", seed, rtol=0)
    except ns.NegativeCycleError as error:
        assert -oracle.INF in expected
        oracle.check_cycle(edges, error)
        return None
    assert [oracle.path_weight(edges, result.path(v)) for v in range(n)] == expected
    assert result.stats.engine == "shortcut"
    return result.stats


def spoiled(seed):
    """A random graph with a few edges lowered, which often closes a negative cycle."""
    n, edges = random_edges(seed, 4, 10)
    rng = random.Random(seed)
    for i in rng.sample(range(len(edges)), 2):
        edges[i] = (*edges[i][:2], edges[i][2] - rng.choice([1, 3, 50]))
    return n, edges


@pytest.mark.parametrize("budget", [0.0, 100.0], ids=["estimate", "in step"])
def test_all_rounds_and_two_hops_give_the_answer(tune, no_scan, budget):
    tune(in_step_budget=budget)
    stats = [check(*random_edges(seed), seed) for seed in range(40)]
    assert max(s.rounds for s in stats) >= 5
    verdicts = [check(*spoiled(seed), seed) is None for seed in range(60)]
    assert 10 < sum(verdicts) < 50


def test_bisection_alone_finds_a_witness(tune, no_scan, monkeypatch):
    tune()
    monkeypatch.setattr(progress, "admissible_cycle", lambda *_: None)
    assert sum(check(*spoiled(seed), seed) is None for seed in range(60)) > 10


@pytest.mark.parametrize("scale", [10**40, 0.1, Fraction(1, 7)], ids=["wide", "float", "Fraction"])
@pytest.mark.parametrize("bits", [6, 10], ids=["rounded sums", "exact sums"])
def test_wide_weights_are_solved_in_stages(tune, no_scan, scale, bits, monkeypatch):
    tune(stage_bits=bits, early_stop=True)
    solve, counts = stages._solve_stage, []
    monkeypatch.setattr(
        stages, "_solve_stage", lambda *a, **k: counts.append(seed) or solve(*a, **k)
    )
    for seed in range(25):
        n, edges = spoiled(seed) if seed % 2 else random_edges(seed)
        noise = random.Random(seed)
        # Each edge twice, with a difference that only a later stage can see.
        edges = [(u, v, (w * 10**4 + noise.randint(0, 9)) * scale) for u, v, w in edges * 2]
        check(n, edges, seed)
    assert max(map(counts.count, counts)) >= 2


def test_a_stage_that_runs_out_of_headroom_is_tried_with_fewer_bits(tune, no_scan, monkeypatch):
    tune(early_stop=True)
    monkeypatch.setattr(well_behaved, "HEADROOM", 2**30)
    for seed in range(5):
        n, edges = random_edges(seed)
        assert check(n, [(u, v, w * 3**30) for u, v, w in edges], seed)


@pytest.mark.parametrize(("name", "size"), [("convex", 300), ("comb", 1200), ("bad-dfs+", 400)])
def test_default_parameters_at_real_sizes(name, size, monkeypatch):
    graph = family(name, size)
    expected = ns.shortest_paths(graph, 0, "scan")
    monkeypatch.delattr(_kernels, "Scan")
    result = ns.shortest_paths(graph, 0, "shortcut", seed=1)
    assert np.array_equal(result.distances, expected.distances)
    assert expected.stats.rounds == 0
    assert (result.stats.engine, expected.stats.engine) == ("shortcut", "scan")
    assert ns.shortest_paths(graph, 0, "shortcut", seed=1).stats == result.stats


def test_a_long_cycle_with_default_parameters(no_scan):
    n = 700
    edges = [(v, v + 1, -1) for v in range(n - 1)] + [(n - 1, 0, n - 2)]
    with pytest.raises(ns.NegativeCycleError) as caught:
        ns.shortest_paths(prepared(n, edges), 0, "shortcut", seed=0)
    assert caught.value.cycle == [*range(n), 0]


def test_auto_leaves_easy_graphs_to_the_scan():
    stats = ns.shortest_paths(family("convex", 200), 0).stats
    assert (stats.engine, stats.rounds) == ("scan", 0)


@pytest.mark.parametrize("scale", [1, 2**45, 2**110, 10**60, 0.1])
def test_any_unfinished_labels_are_a_correct_start(scale, monkeypatch):
    """The scales put the labels' deficit just past one word, and past two."""
    monkeypatch.setattr(engines, "SCAN_SHARE", 0)
    handed_over = 0
    for seed in range(30):
        monkeypatch.setattr(engines, "opening_budget", lambda graph, seed=seed: 1 + 2 * seed)
        n, edges = spoiled(seed) if seed % 2 else random_edges(seed)
        edges = [(u + 1, v + 1, w * scale) for u, v, w in edges] + [(0, n, -scale)]
        expected = oracle.distances(n + 1, edges, [1])
        try:
            result = ns.shortest_paths(prepared(n + 1, edges), 1, seed=seed, rtol=0)
        except ns.NegativeCycleError as error:
            oracle.check_cycle(edges, error)
            continue
        assert [oracle.path_weight(edges, result.path(v)) for v in range(1, n + 1)] == expected[1:]
        handed_over += result.stats.engine == "shortcut"
    assert handed_over > 5


@pytest.mark.parametrize(("share", "winner"), [(0, "shortcut"), (10**6, "scan")])
def test_either_engine_can_finish_first(share, winner, monkeypatch):
    monkeypatch.setattr(engines, "opening_budget", lambda graph: 1)
    monkeypatch.setattr(engines, "SCAN_SHARE", share)
    for seed in range(30):
        n, edges = spoiled(seed)
        expected = oracle.distances(n, edges, [0])
        result = ns.shortest_paths(prepared(n, edges), 0, on_negative_cycle="mark")
        assert result.distances.tolist() == expected
        if any(w < 0 for *_, w in edges):
            assert result.stats.engine == winner or -oracle.INF in expected


@pytest.mark.parametrize("limit", [1000, 1_000_000])
def test_at_the_memory_limit_auto_scans_on_and_shortcut_says_what_to_change(limit, monkeypatch):
    graph = family("convex", 200)
    expected = ns.shortest_paths(graph, 0, "scan").distances
    monkeypatch.setattr(engines, "opening_budget", lambda graph: 1)
    monkeypatch.setattr(engines, "SCAN_SHARE", 0)
    with nx.config.backends.negsssp(memory_limit=limit):
        with pytest.raises(MemoryError, match=r'algorithm="auto".*memory_limit'):
            ns.shortest_paths(graph, 0, "shortcut", seed=0)
        result = ns.shortest_paths(graph, 0, seed=0)
    assert result.stats.engine == "scan"
    assert np.array_equal(result.distances, expected)
