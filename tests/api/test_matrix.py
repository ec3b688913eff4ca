"""distance_matrix."""

import math
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import nx_negsssp as ns
from nx_negsssp._solvers import row_blocks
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
    monkeypatch.setattr(row_blocks, "_MAX_BLOCK_ENTRIES", 20 * 300)


@given(graphs(EXACT))
def test_against_the_oracle(algorithm, graph):
    n, edges = graph
    expected = [oracle.distances(n, edges, [s]) for s in range(n)]
    bounded = [s for s in range(n) if -math.inf not in expected[s]][::-1]
    matrix = ns.distance_matrix(prepared(n, edges), bounded, algorithm=algorithm)
    assert matrix.tolist() == [expected[s] for s in bounded]
    if len(bounded) < n:
        out = np.full((n, n), 7.0)
        with pytest.raises(ns.NegativeCycleError):
            ns.distance_matrix(prepared(n, edges), out=out, algorithm=algorithm)
        assert (out == 7).all()


@pytest.mark.parametrize("name", ["dense", "convex", "comb", "grid"])
def test_pruning_changes_no_distance(name):
    graph = family(name, 200)
    assert np.array_equal(ns.distance_matrix(graph), row_by_row(graph))


@pytest.mark.parametrize("far", [2**40, 1e15 + 0.5, 1e200])
def test_one_far_node_crowds_the_rest_into_a_bucket(far):
    """Their labels fall so often there that the search gives up, and the heap finishes it."""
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
def test_a_dask_cluster(sparse, small_blocks):
    distributed = pytest.importorskip("distributed")
    graph, expected = sparse
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert np.array_equal(ns.distance_matrix(graph, executor=client.get_executor()), expected)
        done = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(done.values()) == 15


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
        ({"executor": object()}, TypeError, "get_executor"),
        ({"sources": [2]}, ValueError, "node 2"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        ns.distance_matrix(prepared(2, [(0, 1, 10**6)]), **options)
