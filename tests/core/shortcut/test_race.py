"""The two engines side by side: a seed fixes the outcome, and the scan's thread always ends."""

import threading

import networkx as nx
import pytest

import nx_negsssp as ns
from benchmarks.graphs.families import generate
from benchmarks.harness.checks import are_distances
from nx_negsssp import _kernels
from nx_negsssp.core import engines, threads

settings = nx.config.backends.negsssp
RATCHET = generate("ratchet", 1000)


def solve(instance, **options):
    with settings(**options):
        result = ns.shortest_paths(ns.from_edges(*instance[1:]), 0, seed=0)
    assert are_distances(instance, result.distances)
    return result.stats


@pytest.fixture
def helpers(monkeypatch):
    """The threads on which the scan has run beside the caller."""
    seen, run_beside = set(), _kernels.Scan.run_beside

    def watched(scan, budget):
        seen.add(threading.current_thread())
        return run_beside(scan, budget)

    monkeypatch.setattr(_kernels.Scan, "run_beside", watched)
    yield seen
    assert not any(thread.is_alive() for thread in seen)


@pytest.mark.parametrize(
    ("instance", "winner"), [(RATCHET, "shortcut"), (generate("hubless-ratchet", 150), "scan")]
)
def test_the_winner_and_the_counts_do_not_depend_on_the_threads(instance, winner, helpers):
    alone = solve(instance, threads=1)
    assert alone.engine == winner and not helpers
    assert all(solve(instance, threads=count) == alone for count in (2, 2, 3))
    assert len(helpers) == 3 and threading.current_thread() not in helpers


def test_the_scans_thread_counts_as_one_of_the_calls(monkeypatch):
    allowed, shortcut_labels = [], engines.shortcut_labels

    def watched(*args, **options):
        allowed.append(threads.thread_count(3))
        return shortcut_labels(*args, **options)

    monkeypatch.setattr(engines, "shortcut_labels", watched)
    solve(RATCHET, threads=3)
    assert allowed == [2] and threads.thread_count(3) == 3


def test_the_engines_take_turns_where_no_thread_can_start(monkeypatch):
    expected = solve(RATCHET, threads=2)

    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert solve(RATCHET, threads=2) == expected


def test_at_the_memory_limit_the_scan_finishes_on_its_thread(helpers):
    stats = solve(RATCHET, threads=2, memory_limit=1000)
    assert stats.engine == "scan" and helpers
    assert stats == solve(RATCHET, threads=1, memory_limit=1000)


@pytest.mark.parametrize("kind", [ZeroDivisionError, MemoryError])
def test_an_error_on_the_scans_thread_reaches_the_caller(kind, monkeypatch):
    def fail(scan, budget):
        raise kind

    monkeypatch.setattr(_kernels.Scan, "run_beside", fail)
    with pytest.raises(kind):
        solve(RATCHET, threads=2)


def test_an_interruption_ends_the_scan_in_the_middle_of_a_slice(helpers, monkeypatch):
    outcomes, run_beside, begun = [], _kernels.Scan.run_beside, threading.Event()

    def watched(scan, budget):
        begun.set()
        outcomes.append(run_beside(scan, budget))

    def interrupted(*args, **options):
        assert begun.wait(30)
        raise KeyboardInterrupt

    monkeypatch.setattr(_kernels.Scan, "run_beside", watched)
    monkeypatch.setattr(engines, "_slice_size", lambda graph: 2**62)
    monkeypatch.setattr(engines, "shortcut_labels", interrupted)
    with pytest.raises(KeyboardInterrupt):
        solve(generate("ratchet", 8000), threads=2)  # The scan alone would take seconds.
    assert outcomes == [None]
