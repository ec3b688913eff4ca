"""The `threads` setting: any count gives the same answer, and no thread outlives its call."""

import sys
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks.graphs.families import generate
from benchmarks.harness.checks import are_distances
from nx_negsssp import _kernels
from nx_negsssp.core import threads
from nx_negsssp.core.job import Job
from nx_negsssp.core.queries.all_pairs import AllPairs
from tests.support.processes import run_python

settings = nx.config.backends.negsssp
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="watches the process through /proc")


def outcome(graph, algorithm="auto"):
    result = ns.shortest_paths(graph, 0, algorithm, seed=0)
    return result.distances.tobytes(), result._routes.via.tobytes(), result.stats


def same_for_each_count(compute):
    found = []
    for count in (1, 2, 3, 8):
        with settings(threads=count):
            found.append(compute())
    assert all(other == found[0] for other in found[1:])
    return found[0]


@pytest.mark.parametrize(("name", "size"), [("sparse", 110_000), ("dense", 740)])
@pytest.mark.parametrize("ties", [False, True])
def test_solving_and_solving_again(name, size, ties):
    """Both graphs have enough edges for eight parts."""
    instance = generate(name, size)
    if ties:
        instance = instance._replace(weights=np.ceil(instance.weights / 10).astype(np.int64))
    raised = instance.weights + 3 * (np.arange(len(instance.weights)) % 499 == 0)

    def compute():
        graph = ns.from_edges(*instance[1:])
        return outcome(graph), outcome(graph.with_weights(raised))

    first, again = same_for_each_count(compute)
    assert are_distances(instance, np.frombuffer(first[0], raised.dtype))
    assert are_distances(instance._replace(weights=raised), np.frombuffer(again[0], raised.dtype))


def test_one_row_that_holds_every_edge():
    columns = np.ones(600_000, int), np.arange(600_000) % 3, np.arange(600_000) - 1

    def compute():
        return ns.shortest_paths(ns.from_edges(*columns), 1).distances.tolist()

    assert same_for_each_count(compute) == [-1, 0, 1]


def test_all_pairs():
    instance = generate("sparse", 2000)
    graph = ns.from_edges(*instance[1:])
    rows = same_for_each_count(lambda: ns.distance_matrix(graph, range(400)).tobytes())
    assert are_distances(instance, np.frombuffer(rows)[-2000:], 399)


def test_the_threads_of_an_executor_start_none_of_their_own(monkeypatch):
    counts, rows = [], AllPairs.rows

    def counted(*args, **kwargs):
        counts.append(threads.thread_count(3))
        return rows(*args, **kwargs)

    monkeypatch.setattr(AllPairs, "rows", counted)
    with settings(threads=3), ThreadPoolExecutor(2) as pool:
        ns.distance_matrix(ns.from_edges(*generate("sparse", 2000)[1:]), range(200), executor=pool)
    assert set(counts) == {1} and threads.thread_count(3) == 3


def test_the_shortcut_engine():
    instance = generate("convex", 450)
    graph = ns.from_edges(*instance[1:])
    distances, _, _ = same_for_each_count(lambda: outcome(graph, "shortcut"))
    assert are_distances(instance, np.frombuffer(distances, np.int64))


def test_the_shortcut_engines_rows_are_merged_and_turned():
    n, random = 900, np.random.default_rng(0)
    tails, heads = random.integers(n, size=(2, 1_500_000), dtype=np.int32)
    weights, lightest = random.integers(1, 100, len(tails)), np.full((n, n), 100)
    np.minimum.at(lightest, (heads, tails), weights)
    np.fill_diagonal(lightest, 100)
    empty = (np.zeros(1, np.int32), tails[:0], weights[:0])
    uncut = (np.zeros(n, np.int64), np.full(n, _kernels.INFINITE))

    def compute():
        rows, _ = _kernels.merge_edges(empty, n, [(tails, heads, weights)], uncut, uncut)
        return [column.tobytes() for column in _kernels.transpose(rows)]

    present = lightest < 100
    offsets = np.append(0, present.sum(axis=1).cumsum()).astype(np.int32)
    expected = (offsets, present.nonzero()[1].astype(np.int32), lightest[present])
    assert same_for_each_count(compute) == [column.tobytes() for column in expected]


@pytest.mark.parametrize(
    ("value", "error"), [(0, ValueError), (-2, ValueError), (1.5, TypeError), ("2", TypeError)]
)
def test_a_bad_value_is_named(value, error):
    G, ends = nx.path_graph(2), np.zeros(2**17, int)
    for call in (
        lambda: nx.bellman_ford_path(G, 0, 1, backend="negsssp"),
        lambda: ns.shortest_paths(G, 0),
        lambda: ns.from_edges(ends, ends, ends),
    ):
        with settings(threads=value), pytest.raises(error, match="threads must be"):
            call()


@pytest.mark.parametrize(
    ("setting", "variable", "count"),
    [(3, "5", 3), (None, "5", 5), (None, "4,2", 4), (10**30, "", 1024)]
    + [(None, odd, 7) for odd in ("", "0", "-1", "all")],
)
def test_the_setting_then_the_environment_then_the_cores(monkeypatch, setting, variable, count):
    monkeypatch.setenv("OMP_NUM_THREADS", variable)
    monkeypatch.setattr(threads, "_usable_cores", lambda: 7)
    assert Job(threads=setting).thread_count() == count


def test_only_a_large_call_counts_the_cores(monkeypatch):
    asked = []
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    monkeypatch.setattr(threads, "_usable_cores", lambda: asked.append(1) or 2)
    for size in (1000, 40_000):
        ns.shortest_paths(ns.from_edges(*generate("sparse", size)[1:]), 0)
        assert bool(asked) == (size > 1000)


_LARGE = """
import os, sys, time, threading, networkx as nx, nx_negsssp as ns
from benchmarks.graphs.families import generate
solve = lambda: ns.shortest_paths(graph, 0).distance(1)
graph, settings = ns.from_edges(*generate("dense", 740)[1:]), nx.config.backends.negsssp
"""


@on_linux
def test_one_means_no_thread_however_it_is_said():
    """Time on other threads shows in the process's clock, and not in this thread's."""
    program = """
def helped():
    before = time.process_time() - time.thread_time()
    for _ in range(5):
        solve()
    ns.distance_matrix(graph, range(4))
    return time.process_time() - time.thread_time() - before > 0.001
with settings(threads=3):
    print(helped())
with settings(threads=1):
    print(helped())
os.environ["OMP_NUM_THREADS"] = "1"
print(helped())
del os.environ["OMP_NUM_THREADS"]
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
print(helped())
"""
    done = run_python("-c", _LARGE + program, OPENBLAS_NUM_THREADS="1")
    assert done.stdout.split() == ["True", "False", "False", "False"]


@on_linux
def test_threads_end_with_their_call_so_a_fork_and_an_exit_are_safe():
    before_our_import = """
import os, threading, time
def running():
    time.sleep(0.05)  # A thread that has been joined may stay listed for a moment.
    return set(os.listdir("/proc/self/task"))
first = threading.Thread()  # ThreadSanitizer starts a thread of its own with the first of ours.
first.start()
first.join()
before = running()
"""
    program = """
settings.threads = 8
expected = solve()
assert running() == before
if (child := os.fork()) == 0:
    os._exit(solve() != expected)
assert os.waitpid(child, 0)[1] == 0
class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
slow = SlowToGo()
for _ in range(4):
    threading.Thread(target=lambda: [solve() for _ in range(10**6)], daemon=True).start()
time.sleep(0.2)
"""
    done = run_python("-c", before_our_import + _LARGE + program, OPENBLAS_NUM_THREADS="1")
    assert done.stderr == ""
