"""Counts on the graphs that are hard for an engine, and the programs that measure them."""

import dataclasses

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks import adversary, hard_graphs
from benchmarks.engines import counts, goldberg_radzik
from benchmarks.engines.counts import count
from benchmarks.graphs import mazes, ratchets
from benchmarks.graphs.families import generate
from nx_negsssp.core.shortcut import parameters, rounds
from nx_negsssp.core.shortcut.lists import OverBudget
from tests.support.processes import run_python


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


def test_a_round_rescues_a_step_1_whose_progress_the_leaves_hide():
    maze = mazes.BY_HAND["sparse"]._replace(first=0.5, jumps=0, leaves=1)
    graph = mazes.build(maze, 10_000, np.random.default_rng(0), dense=False)
    assert count(graph, "shortcut").scans < 100


def ratchet(k, **constants):
    return ratchets.build(ratchets.Ratchet(**constants), k, np.random.default_rng(0))


@pytest.mark.parametrize(
    ("constants", "scale"),
    [({}, 1), ({}, 0.1), ({"cycle": True}, 1), ({"twins": 4, "slope": 300, "lag": 90}, 1)],
    ids=["integers", "floats", "cycle", "other constants"],
)
@pytest.mark.parametrize(("choice", "most"), [("auto", 250), ("shortcut", 150)])
def test_a_round_answers_the_ratchet(constants, scale, choice, most):
    graph = ratchet(2000, **constants)
    found = count(graph._replace(weights=graph.weights * scale), choice)
    assert found.engine == "shortcut" and found.parts["Steps 3 to 13"] >= 1
    assert found.scans < most


def test_without_the_shortcuts_the_ratchets_count_grows_with_its_size():
    with counts.without_shortcuts():
        small, large = (count(ratchet(k), "shortcut").scans for k in (250, 1000))
    assert large > 2 * small


@pytest.mark.parametrize(
    "scans", [goldberg_radzik.scans_in_plain_form, goldberg_radzik.scans_in_networkx]
)
def test_the_noisy_ratchet_is_quadratic_for_goldberg_and_radzik(scans):
    small, large = (scans(generate("noisy-ratchet", k)) for k in (20, 80))
    assert large > 2.5 * small


def test_the_steep_ratchet_takes_several_rounds_and_step_1_is_not_judged_anew_in_each():
    found = count(generate("steep-ratchet", 2000), "shortcut")
    assert found.rounds >= 3 and found.scans < 700


def test_where_the_cheap_radii_overrun_a_round_with_estimate_answers(monkeypatch):
    graph = generate("wide-ratchet", 1000)
    found = count(graph, "shortcut")
    assert (found.parts["Steps 3 to 13"], found.parts["Estimate"], found.rounds) == (2, 1, 1)

    def overrun(*_):
        raise OverBudget

    monkeypatch.setattr(rounds, "_with_one_hop_radii", overrun)
    assert count(graph, "shortcut").scans > 1.3 * found.scans


def test_the_engine_starts_from_zero_where_the_scans_labels_are_worse():
    assert count(ratchet(2000, dip=0), "auto").scans < 80


@pytest.mark.parametrize("early_stop", [True, False])
def test_the_statistics_count_only_rounds_that_add_shortcuts(early_stop, monkeypatch):
    chosen = dataclasses.replace(parameters.DEFAULTS, early_stop=early_stop)
    monkeypatch.setattr(parameters, "DEFAULTS", chosen)
    graph = generate("path", 40)
    parts = count(graph, "shortcut").parts
    stats = ns.shortest_paths(ns.from_edges(*graph[1:]), 0, "shortcut", seed=0).stats
    assert parts["Step 1"] >= 1 and (stats.rounds == 0) == early_stop
    assert stats.rounds == parts.get("Steps 3 to 13", 0)


def test_the_tables_are_made():
    # The benchmark forks, which is not safe among the threads of a pytest worker.
    printed = run_python("-m", "benchmarks.hard_graphs", "--quick").stdout
    assert all(f"| {name} |" in printed for name in hard_graphs.HARD) and "Step 1 (" in printed


@pytest.mark.parametrize("aim", adversary.AIMS)
@pytest.mark.parametrize("shape", adversary.SHAPES)
def test_the_search_is_seeded_and_climbs(shape, aim, capsys):
    def records():
        adversary.main([shape, "--size=150", "--steps=12", "--algorithm=shortcut", f"--aim={aim}"])
        return [float(line.split()[0]) for line in capsys.readouterr().out.splitlines()]

    found = records()
    assert found == sorted(found) == records()
    assert len(found) > 1 or aim == "rounds"
