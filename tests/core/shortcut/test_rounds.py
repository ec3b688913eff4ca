"""What every round promises, and that the promise fails without each of its parts."""

import numpy as np
import pytest

from benchmarks.graphs.families import generate
from nx_negsssp.core.job import Job
from nx_negsssp.core.shortcut import gadgets, restore, rounds
from nx_negsssp.core.shortcut.algorithm import feasible_potential
from nx_negsssp.core.shortcut.edges import Edges
from nx_negsssp.core.shortcut.hops import hop_search, labels_at
from nx_negsssp.core.shortcut.parameters import DEFAULTS
from nx_negsssp.core.shortcut.well_behaved import (
    IN,
    IN_STEINER,
    INFINITE,
    OUT,
    OUT_STEINER,
    Input,
    WellBehaved,
)
from nx_negsssp.core.shortcut.work import Work
from tests.core.shortcut.model import (
    INF,
    Picture,
    build,
    check_distances_and_hops,
    check_well_behaved,
    random_edges,
    run_rounds,
    to_rows,
)
from tests.support import oracle

CHOICES = ["in step", "estimate", "random"]


@pytest.mark.parametrize("seed", range(20))
def test_the_well_behaved_graph_keeps_distances(seed):
    n, edges = random_edges(seed)
    edges += [(u, v, w + 1) for u, v, w in edges[::3]] + [(0, 0, 4)]
    graph = build(n, edges)
    check_well_behaved(graph)
    assert len(graph.negative) == len({u for u, _, w in edges if w < 0})
    distances = Picture(graph).distances_and_hops(n)[0][np.ix_(graph.vertex_of, graph.vertex_of)]
    assert distances.tolist() == [oracle.distances(n, edges, [s]) for s in range(n)]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("hops", [0, 1, 2, 5])
def test_hop_limited_distances_in_both_directions(seed, hops):
    # Large enough for whole stretches of consecutive heads, which take the vector path.
    graph = build(*random_edges(seed, 30, 60))
    expected = Picture(graph).within(hops)
    for v in range(0, graph.size, 7):
        for side, wanted in ((OUT, expected[v]), (IN, expected[:, v])):
            start = labels_at(graph, np.array([v]), -graph.height(side)[[v]])
            labels = hop_search(graph, side, start, hops)
            found = np.where(labels < INFINITE, labels + graph.height(side), INF)
            assert np.array_equal(found, wanted)


@pytest.mark.parametrize("choice", CHOICES)
def test_each_round_keeps_distances_and_removes_a_third_of_the_hops(choice, monkeypatch):
    most_hops = 0
    for seed in range(60):
        hops = 0
        for _, before, graph in run_rounds(seed, choice, monkeypatch):
            check_well_behaved(graph)
            had, hops = check_distances_and_hops(before, graph)
            most_hops = max(most_hops, had)
        assert hops <= 2, "after L rounds, two hops are exact"
    assert most_hops >= 10


def fails_somewhere(monkeypatch, seeds=range(300)):
    with pytest.raises(AssertionError, match="too few hops"):
        for seed in seeds:
            for _, before, graph in run_rounds(seed, "random", monkeypatch, max_rounds=2):
                check_distances_and_hops(before, graph)


@pytest.mark.parametrize("side", [IN, OUT], ids=["in", "out"])
def test_the_gadgets_edges_are_needed(side, monkeypatch):
    gather = gadgets.gather
    monkeypatch.setattr(
        gadgets, "gather", lambda lists, edges: lists.side is side or gather(lists, edges)
    )
    fails_somewhere(monkeypatch)


@pytest.mark.parametrize("step", ["merge_with_previous_hop", "merge_with_next_hop"])
def test_each_merge_is_needed(step, monkeypatch):
    monkeypatch.setattr(rounds, step, lambda graph, u_set: None)
    fails_somewhere(monkeypatch)


def test_step_11_as_printed_loses_shortcuts(monkeypatch):
    def as_printed(graph, stale, potential):
        """Raise r̄'s out-edges, and leave the weights of its in-edges as they are."""
        rise = np.zeros(graph.size, np.int64)
        rise[graph.bar] = potential - graph.potential[graph.bar]
        graph.potential = graph.potential + rise
        graph.pending = [Edges(u, v, w + rise[v]) for u, v, w in graph.pending]
        graph.rows = graph.rows._replace(weights=graph.rows.weights + rise[graph.rows.heads])

    monkeypatch.setattr(restore, "replace_bars", as_printed)
    fails_somewhere(monkeypatch)


def test_with_default_parameters_steiner_vertices_keep_a_round_linear():
    """k vertices lead to one hub, k hops from it to a second, and that to k more."""
    k, edges = 80, []
    for i in range(2, 2 + k):
        edges += [(k + i, 0, 100 + i), (0, i, 1), (i, 1, -10), (1, 2 * k + i, 100 + i)]
    n = 3 * k + 2
    work = Work(Job(seed=0), DEFAULTS)
    graph = WellBehaved(Input(to_rows(n, edges), work), np.zeros(n, np.int64), work)
    before = Picture(graph)
    rounds.add_shortcuts(graph, 1, np.full(k, 5))
    check_distances_and_hops(before, graph)
    assert {IN_STEINER, OUT_STEINER} <= set(graph.kind.tolist())
    assert graph.num_edges < 20 * k  # Without them, each hop is joined to all 2k ends.


def test_a_round_over_its_budget_starts_again_with_estimate(monkeypatch):
    calls = []
    estimated = rounds.estimated_thresholds
    monkeypatch.setattr(
        rounds, "estimated_thresholds", lambda *args: calls.append(1) or estimated(*args)
    )
    for seed in range(30):
        for budget in (0.002, 0.02, 0.04):
            graph = build(*random_edges(seed, 9, 13), seed=seed, in_step_budget=budget)
            if len(graph.negative):
                before = Picture(graph)
                graph = rounds.shortcut(graph, 1, feasible_potential)
                check_well_behaved(graph)
                check_distances_and_hops(before, graph)
    assert 10 < len(calls) < 80


def test_a_round_moves_a_dense_graphs_lists_to_its_hubs_and_does_not_double_them(monkeypatch):
    def edges_after_a_round():
        instance = generate("hubless-ratchet", 12)
        work = Work(Job(seed=0), DEFAULTS)
        rows = to_rows(instance.num_nodes, np.column_stack(instance[1:]))
        graph = WellBehaved(Input(rows, work), np.zeros(instance.num_nodes, np.int64), work)
        before = Picture(graph)
        rounds.add_shortcuts(graph, 1)
        check_well_behaved(graph)
        check_distances_and_hops(before, graph)
        return graph.num_edges

    moved = edges_after_a_round()
    cutoffs = restore.cutoffs
    monkeypatch.setattr(restore, "cutoffs", lambda graph, relays: cutoffs(graph, []))
    assert moved < 0.85 * edges_after_a_round()


@pytest.mark.parametrize("gaps", [False, True], ids=["consecutive heads", "scattered heads"])
def test_a_search_passes_over_a_long_row_until_its_tail_has_fallen_far_enough(gaps):
    """Each hop along a path lowers node 0 by one. Its row matters only after the 15th."""
    path, leaves = range(1, 21), range(21, 661)
    edges = [(v, v + 1, -1) for v in path[:-1]] + [(v, 0, 0) for v in path]
    edges += [(0, leaf, 15 + leaf % 3) for leaf in leaves[:: 1 + gaps]]
    graph = build(661, edges)
    started = graph.work.stats.edges_scanned
    labels = hop_search(graph, OUT, graph.potential.copy(), 19, closed=True)
    assert labels[graph.vertex_of].tolist() == oracle.distances(661, edges, range(661))
    assert graph.work.stats.edges_scanned - started < 7 * len(edges) + 1000
