"""It always comes back: threads, interruption, hostile weight functions, and great depth."""

import dataclasses
import itertools
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks.graphs.families import WORST_CASES, generate
from nx_negsssp import _kernels
from nx_negsssp.core.shortcut import parameters
from tests.support import oracle
from tests.support.graphs import ALGORITHMS, to_networkx
from tests.support.processes import run_python
from tests.support.signals import interrupted_inside


def test_threads_share_a_prepared_graph():
    instance = generate("convex", 150)
    graph = ns.from_edges(*instance[1:])
    expected = ns.distance_matrix(graph, range(24))

    def solve(source):
        shared = graph if source % 2 else graph.with_weights(instance.weights)
        return ns.shortest_paths(shared, source, ALGORITHMS[source % 3]).distances

    with ThreadPoolExecutor(6) as pool:
        assert np.array_equal(list(pool.map(solve, range(24))), expected)


def test_threads_share_a_networkx_graph_without_a_cache_warning():
    G = to_networkx(3, [(0, 1, -1), (1, 2, -2)])
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(
            lambda _: nx.bellman_ford_path_length(G, 0, 2, backend="negsssp"), range(2000)
        )
        assert set(found) == {-3}


def test_a_path_of_a_million_nodes(algorithm):
    n = 10**6
    # With every edge negative, the paper's algorithm would take several seconds.
    weights = (
        np.full(n - 1, -1) if algorithm != "shortcut" else np.where(np.arange(n - 1) % 10**5, 1, -1)
    )
    result = ns.shortest_paths(
        ns.from_edges(np.arange(n - 1), np.arange(1, n), weights), 0, algorithm
    )
    assert result.distance(n - 1) == weights.sum()
    assert result.path(n - 1) == list(range(n))


def test_a_networkx_cycle_of_a_million_nodes():
    n = 10**6
    G = nx.DiGraph()
    G.add_edges_from(itertools.pairwise(range(n)), weight=-1)
    assert nx.bellman_ford_path(G, 0, n - 1, backend="negsssp") == list(range(n))
    G.add_edge(n - 1, 0, weight=n - 2)
    with pytest.raises(nx.NetworkXUnbounded, match="1,000,000 edges") as caught:
        nx.bellman_ford_path(G, 0, 1, backend="negsssp")
    assert (caught.value.weight, len(str(caught.value)) < 200) == (-1, True)


@pytest.mark.parametrize("name", WORST_CASES)
def test_the_sparse_worst_cases(name):
    small = generate(name, 40)
    edges = np.column_stack(small[1:]).tolist()
    found = ns.shortest_paths(ns.from_edges(*small[1:]), 0).distances
    assert found.tolist() == oracle.distances(small.num_nodes, edges, [0])
    large = generate(name, 5000)
    stats = ns.shortest_paths(ns.from_edges(*large[1:]), 0).stats
    most = {"bad-tarjan+": 40, "bad-gor+": 15, "bad-dfs+": 40}.get(name, 2)
    assert stats.edges_scanned <= most * len(large.tails)


def test_zero_weight_dead_ends_do_not_stall_the_listing_of_ties():
    G = nx.complete_graph(range(1, 40), nx.DiGraph)
    G.add_edges_from([(0, 1), (1, 40)])
    assert list(nx.all_shortest_paths(G, 0, 40, lambda *_: 0, backend="negsssp")) == [[0, 1, 40]]


def test_ctrl_c_stops_the_scan(monkeypatch):
    graph = ns.from_edges(*generate("tangled-comb", 4000)[1:])
    with interrupted_inside(monkeypatch, _kernels.Scan, "run"):
        ns.shortest_paths(graph, 0, "scan")


@pytest.mark.parametrize(
    ("kind", "kernel"), [(int, (_kernels.Scan, "run")), (float, (_kernels.FloatSearch, "scan"))]
)
def test_ctrl_c_stops_the_opening_sweeps(kind, kernel, monkeypatch):
    n = 2_000_000
    random = np.random.default_rng(0)
    heads, weights = random.integers(n, size=5 * n), random.uniform(-1, 1000, 5 * n)
    weights[0] = -1
    graph = ns.from_edges(np.arange(5 * n) // 5, heads, weights.astype(kind))
    with interrupted_inside(monkeypatch, *kernel):
        ns.shortest_paths(graph, 0, "scan")


def test_ctrl_c_stops_the_shortcut_engine_on_every_thread(monkeypatch):
    graph = ns.from_edges(*generate("convex", 2000)[1:])
    patient = dataclasses.replace(parameters.DEFAULTS, base_case=2000)  # One long search.
    monkeypatch.setattr(parameters, "DEFAULTS", patient)
    with interrupted_inside(monkeypatch, _kernels, "sweep"):
        ns.shortest_paths(graph, 0, "shortcut")


def test_ctrl_c_stops_the_search_for_a_short_cycle(monkeypatch):
    n = 200_000
    ring = ns.from_edges(np.arange(n), np.roll(np.arange(n), 1), np.full(n, -1))
    with interrupted_inside(monkeypatch, _kernels, "short_negative_walk"):
        ns.negative_cycle(ring, max_edges=n - 1)


def test_python_can_exit_while_a_daemon_thread_is_solving():
    program = """
import threading, time, numpy as np, nx_negsssp as ns
class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
slow, n = SlowToGo(), 200_000
ring = ns.from_edges(np.arange(n), np.roll(np.arange(n), 1), np.full(n, -1))
threading.Thread(target=ns.negative_cycle, args=(ring, None, n - 1), daemon=True).start()
time.sleep(0.5)
"""
    assert run_python("-c", program).stderr == ""


def test_an_error_in_a_weight_function_passes_through():
    G = to_networkx(3, [(0, 1, -1), (1, 2, 1)])
    before = nx.to_dict_of_dicts(G)
    with pytest.raises(ZeroDivisionError):
        nx.negative_edge_cycle(G, lambda u, v, d: 1 / (u - 1), backend="negsssp")
    assert nx.to_dict_of_dicts(G) == before


EDITS = {
    "clear": lambda G, u, v: G.clear(),
    "remove the head": lambda G, u, v: G.remove_nodes_from([v]),
    "grow for ever": lambda G, u, v: G.add_edge(v, max(G) + 1),
}


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph])
def test_a_weight_function_that_edits_the_graph(edit, kind):
    G = nx.path_graph(300, kind)
    with pytest.raises(RuntimeError, match="graph changed"):
        nx.single_source_bellman_ford(
            G, 0, weight=lambda u, v, d: edit(G, u, v) or 1, backend="negsssp"
        )


def test_a_weight_that_empties_the_graph_as_it_is_read():
    class Wrecker(dict):
        def get(self, key, default):
            for row in G._adj.values():
                row.clear()
            return 1

    G = nx.complete_graph(200, nx.DiGraph)
    G._adj[0][5] = Wrecker()
    with pytest.raises(RuntimeError, match="graph changed"):
        nx.single_source_bellman_ford(G, 0, backend="negsssp")


def test_a_weight_function_may_call_the_backend():
    G = to_networkx(3, [(0, 1, -1), (1, 2, -2)])

    def twice(u, v, data):
        return 2 * nx.bellman_ford_path_length(G, u, v, backend="negsssp")

    assert nx.bellman_ford_path_length(G, 0, 2, twice, backend="negsssp") == -6
