"""The checks that end a run early: on cycles, budgets, headroom and memory."""

import contextlib
import ctypes
import math
import os
from types import SimpleNamespace

import numpy as np
import pytest

from nx_negsssp.core.job import Job
from nx_negsssp.core.shortcut import algorithm, betweenness, memory, rounds
from nx_negsssp.core.shortcut.edges import Edges
from nx_negsssp.core.shortcut.hops import hop_search
from nx_negsssp.core.shortcut.lists import Lists, OverBudget
from nx_negsssp.core.shortcut.parameters import Parameters
from nx_negsssp.core.shortcut.progress import Progress, Reweighted
from nx_negsssp.core.shortcut.relays import cutoffs
from nx_negsssp.core.shortcut.shortcut_in_out import ShortcutSide
from nx_negsssp.core.shortcut.well_behaved import INFINITE, N_STEINER, OUT, Input
from nx_negsssp.core.shortcut.work import BYTES_PER_EDGE, NegativeCycle, OutOfHeadroom, Work
from tests.core.shortcut.model import (
    SMALL,
    Picture,
    build,
    check_distances_and_hops,
    check_well_behaved,
    random_edges,
    to_rows,
)


def test_a_label_below_every_simple_path_stops_the_search_before_it_overflows():
    graph = build(2, [(0, 1, -(2**56)), (1, 0, -(2**56))])
    with pytest.raises(NegativeCycle):
        hop_search(graph, OUT, graph.potential.copy(), 1000)


def test_a_cycle_shows_in_the_shortcut_graph_before_it_does_in_the_input():
    # One hop's labels say nothing of the input's long ring, until an edge cuts across it.
    ring = [(v, v + 1, -1) for v in range(39)] + [(39, 0, 38)]
    graph, rows = build(40, ring, early_stop=True), to_rows(40, ring)
    progress = Progress(Input(rows, graph.work), graph)
    algorithm._search_ahead(graph.copy(), progress, 1)
    graph = graph.copy()
    r, bar = graph.negative[:1], graph.bar[:1]
    hub = graph.add_vertices(N_STEINER, r, graph.potential[r] + 1, 1)
    graph.add_edges(Edges(np.append(bar, hub), np.append(hub, r), np.array([0, -1])))
    graph.commit(cutoffs(graph, []))
    with pytest.raises(NegativeCycle) as caught:
        algorithm._search_ahead(graph, progress, 1)
    assert caught.value.edges is None


def test_a_half_built_round_is_abandoned_at_its_budget(monkeypatch):
    run, abandoned = ShortcutSide.run, []

    def watched(self, u_set):
        try:
            run(self, u_set)
        except OverBudget:
            abandoned.append(self.graph)
            raise

    monkeypatch.setattr(ShortcutSide, "run", watched)
    for seed in range(20):
        for budget in (0.01, 0.02, 0.04):
            graph = build(*random_edges(seed, 9, 13), seed=seed, in_step_budget=budget)
            before = Picture(graph)
            graph = rounds.shortcut(graph, 1, algorithm.feasible_potential)
            check_well_behaved(graph)
            check_distances_and_hops(before, graph)
            assert graph not in abandoned
    assert len(abandoned) > 5 and all(graph.pending for graph in abandoned)


def test_the_u_sets_are_abandoned_within_one_ball_of_their_budget():
    graph = build(200, [(v, v + 1, 1) for v in range(199)])
    started = graph.work.stats.edges_scanned
    with pytest.raises(OverBudget):
        Lists(graph, OUT, budget=500).balls_below(graph.vertex_of, np.full(200, INFINITE))
    assert 500 < graph.work.stats.edges_scanned - started <= 700  # All of them hold 20,000.


def watching_a_star():
    """A graph with 1,200 negative vertices, and the watch on its progress."""
    star = [(v, 0, -1) for v in range(1, 1201)]
    graph = build(1201, star)
    return graph, Progress(Input(to_rows(1201, star), graph.work), graph)


def leaving(count, star):
    """Labels under which the star has so many negative vertices."""
    labels = np.zeros(star.size, np.int64)
    labels[star.negative[count:]] = 1
    return labels


@pytest.mark.parametrize(
    ("counts", "slow"),
    [
        ([1152, 1104], False),  # Too early to tell.
        ([1190, 1180, 1160], False),  # It gathers speed.
        ([1190, 1170, 1120, 990, 960], False),  # It did, but for one lean repeat.
        ([1152, 1104, 1056, 1008], True),  # Nine more repeats would halve the 1,200.
        ([1070, 940, 810, 680], False),  # One more would.
    ],
)
def test_when_step_1_counts_as_slow(counts, slow):
    graph, progress = watching_a_star()
    for left in counts:
        progress.check(leaving(left, graph))
    assert progress.is_slow() == slow


def test_layers_that_would_overflow_are_refused():
    graph = build(3, [(0, 1, -(2**57)), (1, 2, -1)])
    with pytest.raises(OutOfHeadroom):
        betweenness.layered_graph(graph, graph.negative, 40)


def test_outer_levels_of_the_recursion_count_against_the_memory_limit():
    work = Work(Job(memory_limit=100 * BYTES_PER_EDGE), SMALL)
    with work.holding(0, 60):
        assert work.room(0, 30) == 10
        with pytest.raises(MemoryError):
            work.room(0, 50)
    assert work.room(0, 50) == 50


def windows_with(total):
    def fill(status):
        assert ctypes.sizeof(status) == 64 and status[0] == 64
        status[1] = total
        return bool(total)

    return SimpleNamespace(kernel32=SimpleNamespace(GlobalMemoryStatusEx=fill))


@pytest.mark.parametrize(
    ("sysconf", "windll", "container", "gib"),
    [
        ({"SC_PAGE_SIZE": 2**14, "SC_PHYS_PAGES": 2**20}.get, None, None, 8),
        ({"SC_PAGE_SIZE": 2**14, "SC_PHYS_PAGES": 2**20}.get, None, 2**31, 1),
        (None, windows_with(2**35), None, 16),
        (None, windows_with(0), None, 4),
        (lambda name: -1, None, None, 4),
        (int, None, None, 4),  # Raises ValueError, as for an unknown name.
    ],
    ids=["posix", "container", "windows", "windows fails", "no answer", "unknown name"],
)
def test_the_default_memory_limit(sysconf, windll, container, gib, monkeypatch):
    for module, name, value in ((os, "sysconf", sysconf), (ctypes, "windll", windll)):
        monkeypatch.delattr(module, name, raising=False)
        if value is not None:
            monkeypatch.setattr(module, name, value, raising=False)
    monkeypatch.setattr(memory, "memory_quota", lambda: container)
    assert memory.default_memory_limit() == gib * 2**30


@pytest.mark.parametrize("bound", ["most_new_heavy", "most_new_vertices"])
def test_a_round_that_adds_too_many_vertices_gives_way_to_the_papers_own(bound, monkeypatch):
    """Each economical try is counted and dropped. Step 1 then ends, and Estimate runs in full."""
    n, edges = random_edges(3, 12, 13)

    def one_round():
        graph = build(n, edges, in_step_budget=1000.0, recursion_factor=math.inf)
        first = Picture(graph)
        tries.clear()
        progress = Progress(Input(to_rows(n, edges), graph.work), graph)
        monkeypatch.setattr(progress, "check", lambda labels: None)
        monkeypatch.setattr(progress, "is_slow", lambda: True)
        graph = rounds.shortcut(graph, 1, algorithm.feasible_potential, progress)
        check_well_behaved(graph)
        check_distances_and_hops(first, graph)
        assert graph.work.stats.rounds == 1

    def watched(graph, t, delta=None, *, budget=INFINITE):
        tries.append(("cheap" if delta is None else "Estimate", budget < INFINITE))
        return add_shortcuts(graph, t, delta, budget=budget)

    tries, add_shortcuts = [], rounds.add_shortcuts
    monkeypatch.setattr(rounds, "add_shortcuts", watched)
    one_round()
    assert tries == [("cheap", True)]
    # Step 9 alone adds η heavy vertices.
    monkeypatch.setattr(Parameters, bound, lambda self, eta, *_: eta - 1)
    one_round()
    assert tries[:2] == [("cheap", True), ("Estimate", True)]
    assert tries[-2:] == [("cheap", True), ("Estimate", False)]


@pytest.mark.parametrize(("fewest", "starts_again"), [(950, True), (970, False)])
def test_a_slow_step_1_starts_again_from_its_best_labels_if_they_gain_enough(fewest, starts_again):
    graph, progress = watching_a_star()
    for left in (1100, fewest, 1150):
        progress.check(leaving(left, graph))
    with pytest.raises(Reweighted) if starts_again else contextlib.nullcontext() as caught:
        progress.settle_for_less()
    assert not starts_again or np.count_nonzero(caught.value.potential) == 1200 - fewest
