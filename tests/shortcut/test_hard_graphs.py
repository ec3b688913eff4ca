"""Counts on the graphs that are hard for an engine, and the programs that measure them."""

import dataclasses

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks import adversary, counts, hard_graphs, mazes
from benchmarks.counts import count
from benchmarks.families import generate
from nx_negsssp.core.shortcut import parameters


@pytest.mark.parametrize("floats", [False, True], ids=["integers", "floats"])
@pytest.mark.parametrize("cycle", [False, True], ids=["distances", "cycle"])
@pytest.mark.parametrize(("name", "size"), [("broom", 6000), ("comb-and-path", 2000)])
def test_auto_hands_over_and_finishes_in_a_few_more_passes(name, size, floats, cycle):
    graph = hard_graphs.in_floats(name, size) if floats else generate(name, size)
    if cycle:
        graph = hard_graphs.with_deep_cycle(graph)
    answer, found = counts.solve(graph, "auto")
    assert counts.is_right(graph, answer) and isinstance(answer, ns.NegativeCycleError) == cycle
    assert found.engine == "shortcut" and found.scans < 70


@pytest.mark.parametrize(("name", "size", "most"), [("convex", 400, 130), ("path", 20_000, 130)])
def test_shortcut_alone_on_long_paths_of_negative_edges(name, size, most):
    graph = generate(name, size)
    with nx.config.backends.negsssp(memory_limit=1000 * len(graph.tails)):
        assert count(graph, "shortcut").scans < most


def test_spare_starts_rescue_a_step_1_whose_progress_the_leaves_hide(monkeypatch):
    maze = mazes.BY_HAND["sparse"]._replace(first=0.5, jumps=0, leaves=1)
    graph = mazes.build(maze, 10_000, np.random.default_rng(0), dense=False)
    scans = count(graph, "shortcut").scans
    without = dataclasses.replace(parameters.DEFAULTS, spare_factor=0)
    monkeypatch.setattr(parameters, "DEFAULTS", without)
    assert scans < count(graph, "shortcut").scans / 2


@pytest.mark.parametrize("early_stop", [True, False])
def test_the_statistics_count_only_rounds_that_add_shortcuts(early_stop, monkeypatch):
    chosen = dataclasses.replace(parameters.DEFAULTS, early_stop=early_stop)
    monkeypatch.setattr(parameters, "DEFAULTS", chosen)
    graph = generate("path", 40)
    parts = count(graph, "shortcut").parts
    stats = ns.shortest_paths(ns.from_edges(*graph[1:]), 0, "shortcut", seed=0).stats
    assert parts["Step 1"] >= 1 and (stats.rounds == 0) == early_stop
    assert stats.rounds == parts.get("Steps 3 to 13", 0)


def test_the_tables_are_made(capsys):
    hard_graphs.main(["--quick"])
    printed = capsys.readouterr().out
    assert all(f"| {name} |" in printed for name in hard_graphs.HARD) and "Step 1 (" in printed


@pytest.mark.parametrize("aim", adversary.AIMS)
@pytest.mark.parametrize("shape", mazes.BY_HAND)
def test_the_search_is_seeded_and_climbs(shape, aim, capsys):
    def records():
        adversary.main([shape, "--nodes=150", "--steps=12", "--algorithm=shortcut", f"--aim={aim}"])
        return [float(line.split()[0]) for line in capsys.readouterr().out.splitlines()]

    found = records()
    assert found == sorted(found) == records()
    assert len(found) > 1 or aim == "rounds"
