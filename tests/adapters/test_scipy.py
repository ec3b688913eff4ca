"""The SciPy adapter, against SciPy and its own tests."""

import inspect
import pickle
import re

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse import csgraph

from nx_negsssp._calls import records
from nx_negsssp.adapters import scipy as adapter
from tests.support.graphs import to_sparse
from tests.support.processes import ROOT, run_python

NAMES = ["bellman_ford", "johnson", "shortest_path"]
DETOUR = [(0, 1, 2), (0, 2, 5), (2, 3, -9), (3, 1, 5)]


def random_matrix(seed, negative):
    """No two paths weigh the same, and one edge is an explicit zero."""
    rng = np.random.default_rng(seed)
    tails, heads = np.divmod(rng.choice(49, 18, replace=False), 7)
    p = rng.integers(2**20, size=8) * negative
    weights = 2.0 ** np.arange(18) - (np.arange(18) == 0) + p[tails] - p[heads]
    return sparse.coo_array((weights, (tails.astype(np.int32), heads.astype(np.int32))), (8, 8))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("directed", "negative"), [(True, True), (True, False), (False, False)])
def test_against_scipy(name, seed, directed, negative):
    matrix = random_matrix(seed, negative)
    dense = matrix.toarray()
    forms = [matrix.tocsr(), matrix.tocsc(), matrix.tolil(), sparse.csr_matrix(matrix, dtype=int)]
    for graph in (*forms, dense, dense.tolist(), np.ma.masked_equal(dense, 0)):
        for indices in (None, 3, -1, [2], [5, 0, 5], np.arange(4).reshape(2, 2)):
            given = {"directed": directed, "indices": indices}
            theirs = csgraph.bellman_ford(graph, return_predecessors=True, **given)
            ours = getattr(adapter, name)(graph, return_predecessors=True, **given)
            for a, b in zip(ours, theirs, strict=True):
                np.testing.assert_array_equal(a, b, strict=True)
            hops = getattr(adapter, name)(graph, unweighted=True, **given)
            assert np.array_equal(hops, csgraph.bellman_ford(graph, unweighted=True, **given))


def test_scipys_own_tests(tmp_path):
    done = run_python(
        *("-m", "pytest", "-q", "-p", "scipy_plugin", "-p", "no:cacheprovider", "--pyargs"),
        "scipy.sparse.csgraph.tests.test_shortest_path",
        cwd=tmp_path,
        PYTHONPATH=str(ROOT / "tests" / "adapters"),
    )
    # Its tests reach Floyd-Warshall only through shortest_path.
    names = [n for n in adapter.__all__ if hasattr(csgraph, n) and n != "floyd_warshall"]
    assert f"called: {[f'scipy.{name}' for name in names]}" in done.stdout
    assert int(re.findall(r"(\d+) passed", done.stdout)[0]) > 30


@pytest.mark.parametrize("name", NAMES)
def test_signatures(name):
    ours = inspect.signature(getattr(adapter, name)).parameters.values()
    positional = [p.name for p in ours if p.kind is p.POSITIONAL_OR_KEYWORD]
    documented = re.findall(rf"{name}\((.*?)\)", getattr(csgraph, name).__doc__, re.DOTALL)[0]
    assert positional == [word.partition("=")[0].strip() for word in documented.split(",")]


@pytest.mark.parametrize("method", ["auto", "FW", "D", "BF", "J"])
def test_every_method_is_right_for_negative_weights(method):
    assert adapter.shortest_path(to_sparse(4, DETOUR), method)[0].tolist() == [0, 1, 5, -4]


@pytest.mark.parametrize("dtype", [int, np.float32, float])
@pytest.mark.parametrize("form", [sparse.csr_array, sparse.csc_array])
def test_repeated_entries(dtype, form):
    matrix = form(
        (np.array([3, -2, 4], dtype), *map(np.int32, ([1, 1, 0], [0, 2, 3]))), shape=(2, 2)
    )
    found = adapter.bellman_ford(matrix)
    assert matrix.nnz == 3 and found.sum() == (2 if dtype is float else 5)
    alone = csgraph.bellman_ford(matrix.copy())
    with adapter.install():
        assert np.array_equal(csgraph.bellman_ford(matrix), alone)


def test_unweighted_counts_a_stored_infinity():
    assert adapter.johnson(to_sparse(2, [(0, 1, np.inf)]), unweighted=True)[0, 1] == 1


def test_dense_input_has_scipys_marks_for_no_edge_but_keeps_tiny_weights():
    dense = np.array([[0, 1e-12, np.nan, np.inf], *[[0] * 4] * 3])
    assert adapter.johnson(dense, indices=0).tolist() == [0, 1e-12, np.inf, np.inf]


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"indices": 4}, ValueError, "out of range"),
        ({"indices": [-5]}, ValueError, "out of range"),
        ({"indices": 0.5}, TypeError, "integers"),
        ({"indices": "a"}, TypeError, "integers"),
        ({"tol": 1}, TypeError, "shortest_path.*'tol'"),
        ({"method": "X"}, ValueError, "method"),
        ({"csgraph": np.ones((2, 3))}, ValueError, "shape"),
        ({"csgraph": [[0, -np.inf], [0, 0]]}, ValueError, r"edge \(0, 1\)"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        adapter.shortest_path(**{"csgraph": to_sparse(4, DETOUR), **arguments})


def test_install_routes_only_calls_with_a_negative_weight(monkeypatch):
    monkeypatch.setattr(records, "records", [])
    graph, theirs = to_sparse(4, DETOUR), csgraph.shortest_path
    with adapter.install():
        from scipy.sparse.csgraph import shortest_path

        assert pickle.loads(pickle.dumps(shortest_path)) is shortest_path
        assert shortest_path(abs(graph), indices=0)[1] == 2
        assert shortest_path(graph, "BF", unweighted=True)[0, 1] == 1
        assert not records.records
        assert (
            shortest_path(graph, "D", indices=0)[1] == csgraph.johnson(graph.toarray())[0, 1] == 1
        )
    assert csgraph.shortest_path is theirs
    assert shortest_path(graph, "BF")[0, 1] == 1
    assert len(records.records) == 2


def test_dijkstra_floyd_warshall_and_yen_are_routed(monkeypatch):
    monkeypatch.setattr(records, "records", [])
    graph = to_sparse(4, DETOUR)
    with adapter.install():
        assert csgraph.dijkstra(graph, indices=0)[1] == csgraph.floyd_warshall(graph)[0, 1] == 1
        if hasattr(csgraph, "yen"):
            distances, parents = csgraph.yen(graph, 0, 1, 3, return_predecessors=True)
            assert distances.tolist() == [1, 2]
            assert parents.tolist() == [[-9999, 3, 0, 2], [-9999, 0, -9999, -9999]]
        with pytest.raises(csgraph.NegativeCycleError):
            csgraph.dijkstra(graph, directed=False)
    assert len(records.records) == 3 + hasattr(csgraph, "yen")


def test_dijkstras_limit_is_on_the_final_distance():
    graph = to_sparse(5, [*DETOUR, (0, 4, 3)])
    distances, parents = adapter.dijkstra(graph, indices=[0], return_predecessors=True, limit=1)
    assert distances.tolist() == [[0, 1, np.inf, -4, np.inf]]
    assert parents.tolist() == [[-9999, 3, 0, 2, -9999]]


def test_dijkstra_from_the_nearest_source():
    found = adapter.dijkstra(to_sparse(5, DETOUR), True, [0, 2, 3], True, min_only=True)
    assert [row.tolist() for row in found] == [
        [0, -4, 0, -9, np.inf],
        [-9999, 3, -9999, 2, -9999],
        [0, 2, 2, 2, -9999],
    ]


def test_slack_loses_no_node_that_is_within_the_limit():
    graph = to_sparse(3, [(0, 1, 0.1), (1, 2, 0.2), (0, 2, 0.3)])
    assert adapter.dijkstra(graph, indices=0, limit=0.3).tolist() == [0, 0.1, 0.3]
