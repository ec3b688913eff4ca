"""distance_matrix."""

import itertools
import math
import multiprocessing
import os
import pickle
import signal
import sys
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from datetime import timedelta
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import nx_negsssp as ns
from nx_negsssp._solvers import row_blocks, tiny_rows
from nx_negsssp.core.queries import all_pairs, each_source
from tests.support import oracle
from tests.support.graphs import family, prepared, to_networkx
from tests.support.strategies import EXACT, graphs


def row_by_row(graph):
    return np.array([ns.shortest_paths(graph, s).distances for s in graph])


@pytest.fixture(scope="module")
def sparse():
    graph = family("sparse", 300)
    return graph, row_by_row(graph)


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(all_pairs, "_BLOCK_ENTRIES", 1)


@pytest.fixture(scope="module", autouse=True)
def groups_from_two_sources_on():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(each_source, "_FEW_SOURCES", 1)
        patch.setattr(tiny_rows, "_MOST_WORK", 0)
        yield


@given(graphs(EXACT))
def test_against_the_oracle(algorithm, graph):
    n, edges = graph
    expected = [oracle.distances(n, edges, [s]) for s in range(n)]
    bounded = [s for s in range(n) if -math.inf not in expected[s]][::-1]
    matrix = ns.distance_matrix(prepared(n, edges), bounded, algorithm=algorithm)
    assert matrix.tolist() == [expected[s] for s in bounded]
    targets = [n - 1, 0, n - 1]
    negated = prepared(n, [(u, v, -weight) for u, v, weight in edges])
    longest = ns.distance_matrix(negated, bounded, targets=targets, longest=True)
    assert longest.tolist() == [[-expected[s][t] for t in targets] for s in bounded]
    if len(bounded) < n:
        with pytest.raises(ns.PositiveCycleError):
            ns.distance_matrix(negated, longest=True)
        out = np.full((n, n), 7.0)
        with pytest.raises(ns.NegativeCycleError):
            ns.distance_matrix(prepared(n, edges), out=out, algorithm=algorithm)
        assert (out == 7).all()


@pytest.mark.parametrize("name", ["dense", "convex", "comb", "grid"])
def test_pruning_changes_no_distance(name):
    graph = family(name, 200)
    assert np.array_equal(ns.distance_matrix(graph), row_by_row(graph))


@pytest.mark.parametrize("far", [2**40, 1e15 + 0.5, 1e200])
def test_one_far_node_leaves_the_rest_their_precision(far):
    n = 24
    edges = [(u, v, 2 ** (v - u) - 2 - (u == 0)) for u in range(n) for v in range(u + 1, n)]
    edges += [(u, n, far) for u in range(n)]
    sources = [0, 0, 0, 1, n, n, 2, 0]
    rows = ns.distance_matrix(prepared(n + 1, edges), sources)
    for row, source in zip(rows, sources, strict=True):
        expected = oracle.distances(n + 1, edges, [source])
        assert row[:n].tolist() == expected[:n] and row[n] == pytest.approx(expected[n])


@pytest.mark.parametrize("scale", [1, 10**50, Fraction(1, 3)])
def test_pruning_keeps_ties_and_one_way_parts(scale):
    rng = np.random.default_rng(0)
    p = rng.integers(9, size=60).tolist()
    pairs = [(u, v) for u in range(60) for v in range(60) if u // 20 <= v // 20]
    edges = [(u, v, (int(rng.integers(9)) + p[u] - p[v]) * scale) for u, v in pairs]
    G = to_networkx(60, edges)
    assert ns.distance_matrix(G)[::13].tolist() == [
        oracle.distances(60, edges, [s]) for s in range(0, 60, 13)
    ]
    one_by_one = {s: nx.single_source_bellman_ford_path(G, s, backend="negsssp") for s in G}
    assert nx.johnson(G, backend="negsssp") == one_by_one


@pytest.mark.parametrize(
    "number", [int, lambda x: x / 7, lambda x: x if x % 5 else x + 0.5, Fraction]
)
def test_networkx_gets_the_trees_of_single_solves(number):
    rng = np.random.default_rng(0)
    G = nx.grid_2d_graph(18, 18).to_directed()
    G.add_edge("outside", (0, 0))
    p = dict(zip(G, rng.integers(9, size=len(G)).tolist(), strict=True))
    for u, v, data in G.edges(data=True):
        data["weight"] = number(int(rng.integers(1, 4)) + p[u] - p[v])
    lengths = dict(nx.all_pairs_bellman_ford_path_length(G, backend="negsssp"))
    paths = nx.johnson(G, backend="negsssp")
    for source in [*list(G)[::29], "outside"]:
        alone = nx.single_source_bellman_ford(G, source, backend="negsssp")
        assert (lengths[source], paths[source]) == alone
        assert all(type(lengths[source][v]) is type(alone[0][v]) for v in alone[0])


def test_a_memory_mapped_result(sparse, small_blocks, tmp_path):
    graph, expected = sparse
    out = np.lib.format.open_memmap(tmp_path / "d.npy", "w+", np.float32, (300, 300))
    assert ns.distance_matrix(graph, out=out) is out
    out.flush()
    assert np.array_equal(np.load(tmp_path / "d.npy"), expected.astype(np.float32))


def test_thread_and_process_pools(sparse, small_blocks):
    graph, expected = sparse
    for pool in (
        ThreadPoolExecutor(2),
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    ):
        with pool:
            assert np.array_equal(ns.distance_matrix(graph, executor=pool), expected)
            assert pool.submit(abs, -1).result() == 1, "the caller's executor stays open"


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
def test_a_dask_cluster(monkeypatch):
    """The graph goes to each worker once, and a worker that is lost loses no row."""
    distributed = pytest.importorskip("distributed")
    graph = family("sparse", 4000)
    expected = ns.distance_matrix(graph, range(960), targets=[0, 1])
    sent = []
    write = distributed.comm.tcp.TCP.write

    async def counted(*args, **kwargs):
        sent.append(await write(*args, **kwargs))
        return sent[-1]

    def traffic(executor, blocks):
        """The bytes that the client, the scheduler and the workers send for the same rows."""
        monkeypatch.setattr(all_pairs, "_BLOCK_ENTRIES", 2 * 960 // blocks)
        fetched = client.run(lambda dask_worker: len(dask_worker.transfer_incoming_log))
        sent.clear()
        rows = ns.distance_matrix(graph, range(960), targets=[0, 1], executor=executor)
        assert np.array_equal(rows, expected)
        after = client.run(lambda dask_worker: len(dask_worker.transfer_incoming_log))
        assert sum(after.values()) - sum(fetched.values()) <= 2, "each fetches the graph once"
        return sum(sent)

    def store_and_kill(*args):
        while workers:
            os.kill(workers.pop(), getattr(signal, "SIGKILL", signal.SIGTERM))
        store(*args)

    monkeypatch.setattr(distributed.comm.tcp.TCP, "write", counted)
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        few = traffic(client, blocks=3)
        assert few > 8 * 4 * len(graph)
        assert traffic(client.get_executor(), blocks=30) < 1.25 * few
        workers = list(client.run(os.getpid).values())[:1]
        store = all_pairs.Rows.put
        monkeypatch.setattr(all_pairs.Rows, "put", store_and_kill)
        rows = ns.distance_matrix(graph, range(960), targets=[0, 1], executor=client)
        assert not workers and np.array_equal(rows, expected)


def test_solving_each_source_in_turn(monkeypatch):
    graph = family("grid", 900)
    expected = ns.distance_matrix(graph, range(50))
    monkeypatch.setattr(each_source, "_MOST_NODES", 100)
    monkeypatch.setattr(row_blocks, "_THREAD_EDGES", 1)
    monkeypatch.setattr(row_blocks, "AllPairs", None)
    with nx.config.backends.negsssp(threads=3):
        assert np.array_equal(ns.distance_matrix(graph, range(50)), expected)
    with ThreadPoolExecutor(2) as pool:
        submit = pool.submit
        pool.submit = lambda *task: submit(*pickle.loads(pickle.dumps(task)))
        assert np.array_equal(ns.distance_matrix(graph, range(50), executor=pool), expected)


def test_a_later_sources_cycle_is_raised_before_any_row_is_written(monkeypatch):
    monkeypatch.setattr(each_source, "_FEW_SOURCES", 8)
    out = np.full((2, 3), 7.0)
    with pytest.raises(ns.NegativeCycleError):
        ns.distance_matrix(prepared(3, [(1, 2, 1), (2, 1, -2)]), [0, 1], out)
    assert (out == 7).all()


@pytest.mark.parametrize(("few", "tiny"), [(1, 0), (8, 0), (1, 999)])
@pytest.mark.parametrize("weight", [1, 0.1, Fraction(1, 3), 2**60])
def test_targets_of_a_networkx_graph(weight, few, tiny, monkeypatch):
    monkeypatch.setattr(tiny_rows, "_MOST_WORK", tiny)
    monkeypatch.setattr(each_source, "_FEW_SOURCES", few)
    G = nx.DiGraph()
    G.add_nodes_from("zdcba")
    G.add_weighted_edges_from([("a", "b", weight), ("b", "c", -3 * weight), ("d", "a", weight)])
    whole = ns.distance_matrix(G, ["b", "a", "b"])
    assert whole[1].tolist() == [math.inf, math.inf, weight - 3 * weight, weight, 0]
    for targets in ("czac", "z", ""):
        chosen = ns.distance_matrix(G, ["b", "a", "b"], targets=iter(targets))
        assert chosen.tolist() == whole[:, ["zdcba".index(t) for t in targets]].tolist()


def test_no_array_has_a_column_that_was_not_asked_for():
    graph = family("grid", 10_000)
    tracemalloc.start()
    try:
        ns.distance_matrix(graph, range(500), targets=range(500))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 8 * 500 * 10_000 / 4


def test_the_longest_in_max_plus_algebra():
    matrix = np.array([[0, 2, -math.inf], [-math.inf, 0, 3.5], [-9, -math.inf, 0]])
    expected = [[0, 2, 5.5], [-5.5, 0, 3.5], [-9, -7, 0]]
    assert ns.distance_matrix(matrix, longest=True).tolist() == expected
    out = np.empty((3, 3), np.float32)
    matrix[2, 0] = -math.inf
    ns.distance_matrix(matrix, out=out, longest=True)
    assert out[2].tolist() == [-math.inf, -math.inf, 0] and not np.signbit(out.diagonal()).any()
    with pytest.raises(ValueError, match="-inf"):
        ns.distance_matrix(matrix)


@pytest.mark.parametrize("dtype", [None, "m8[us]", object])
def test_the_longest_durations(dtype):
    hour = timedelta(hours=1)
    graph = ns.from_edges([0, 0, 1], [1, 2, 2], [hour, hour, 2 * hour])
    out = None if dtype is None else np.empty((3, 1), dtype)
    assert ns.distance_matrix(graph, out=out, targets=[2], longest=True).tolist()[0] == [3 * hour]
    no_path = -math.inf if dtype is object else None
    assert ns.distance_matrix(graph, out=out, targets=[1], longest=True).tolist()[2] == [no_path]


def test_the_minimal_network_of_a_system_of_constraints():
    system = ns.Constraints(
        {"ab": ("a", "b", 2, 5), "bc": ("b", "c", 1, None), "ac": ("a", "c", 0, 4)}
    )
    variables = list(system.variables)
    matrix = ns.distance_matrix(system)
    for (i, u), (j, v) in itertools.permutations(enumerate(variables), 2):
        assert system.bounds(u, v) == (-matrix[j, i], matrix[i, j])
    assert ns.distance_matrix(system, ["a", "b"], targets=["b", "a"]).tolist() == [[3, 0], [0, -2]]


def test_only_a_sum_that_overflows_is_an_error():
    assert ns.distance_matrix(prepared(3, [(0, 1, 1.5e308), (1, 2, -0.5)]))[0, 2] == 1.5e308
    with pytest.raises(OverflowError):
        ns.distance_matrix(prepared(3, [(0, 1, 1.5e308), (1, 2, 1.5e308)]))


def test_progress(sparse, small_blocks, capsys, monkeypatch):
    ns.distance_matrix(sparse[0], progress=True)
    assert "300/300" in capsys.readouterr().err
    ns.distance_matrix(sparse[0])
    assert capsys.readouterr().err == ""
    monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    with pytest.raises(ImportError, match="pip install tqdm"):
        ns.distance_matrix(sparse[0], progress=True)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"out": np.zeros((2, 3))}, ValueError, "shape"),
        ({"out": np.zeros((2, 2), int)}, TypeError, "int64"),
        ({"out": [[0, 0], [0, 0]]}, TypeError, "list"),
        ({"out": np.broadcast_to(0.0, (2, 2))}, ValueError, "read-only"),
        ({"out": np.zeros((2, 2), np.float16)}, OverflowError, "too large"),
        ({"executor": object()}, TypeError, "Dask Client"),
        ({"targets": [2]}, ValueError, "node 2"),
        ({"targets": 1}, TypeError, "targets must be a collection"),
        ({"longest": "yes"}, TypeError, "longest"),
        ({"sources": [2]}, ValueError, "node 2"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        ns.distance_matrix(prepared(2, [(0, 1, 10**6)]), **options)
