"""Which calls with no negative weight we stand in for."""

import warnings

import igraph
import numpy as np
import pytest
from scipy import sparse
from scipy.sparse import csgraph

import nx_negsssp as ns
from tests.support.standing_in import LEFT, US, answered_by


def ring_with_chords(size):
    """Tails, heads and whole weights. Nothing reaches the last node."""
    tails = np.tile(np.arange(size, dtype=np.int32), 3)
    heads = (tails + np.repeat(np.int32([1, 3, 7]), size)) % (size - 1)
    return tails, heads, np.random.default_rng(0).integers(1, 99, len(tails)).astype(float)


def assert_same_when_installed(call, way):
    with warnings.catch_warnings(record=True) as theirs:
        warnings.simplefilter("always")
        expected = call()
    with ns.install(), answered_by(way), warnings.catch_warnings(record=True) as ours:
        warnings.simplefilter("always")
        assert np.array_equal(call(), expected)
    assert len(ours) == len(theirs)


@pytest.mark.parametrize(
    ("size", "function", "options", "way"),
    [
        (40, "bellman_ford", {"indices": 0}, US),
        (40, "bellman_ford", {"directed": False, "unweighted": True}, US),
        (40, "johnson", {}, US),
        (40, "shortest_path", {"method": "BF"}, US),
        (40, "shortest_path", {"method": "J", "indices": [3, 1]}, US),
        (200, "shortest_path", {"method": "FW"}, US),
        (200, "floyd_warshall", {"directed": False}, US),
        (20, "bellman_ford", {}, LEFT),
        (40, "floyd_warshall", {}, LEFT),
        (200, "shortest_path", {}, LEFT),
        (200, "shortest_path", {"method": "D"}, LEFT),
        (200, "dijkstra", {}, LEFT),
    ],
)
def test_scipy(size, function, options, way):
    tails, heads, weights = ring_with_chords(size)
    matrix = sparse.csr_array((weights, (tails, heads)), shape=(size, size))
    assert_same_when_installed(lambda: getattr(csgraph, function)(matrix, **options), way)


@pytest.mark.parametrize(
    ("size", "method", "arguments", "algorithm", "way"),
    [
        (2000, "distances", [0], "bellman_ford", US),
        (2000, "distances", [0], "johnson", US),
        (2000, "get_shortest_paths", [0, [1999]], "bellman_ford", US),
        (500, "distances", [range(40)], "johnson", US),
        (500, "distances", [range(300), [5, 499]], "johnson", US),
        (500, "distances", [range(40), [5, 499]], "johnson", LEFT),
        (2000, "distances", [0, 1], "johnson", LEFT),
        (500, "distances", [0], "bellman_ford", LEFT),
        (50, "distances", [], "bellman_ford", LEFT),
        (2000, "distances", [0], "dijkstra", LEFT),
        (2000, "distances", [0], "auto", LEFT),
    ],
)
def test_igraph(size, method, arguments, algorithm, way):
    tails, heads, weights = ring_with_chords(size)
    graph = igraph.Graph(size, np.c_[tails, heads].tolist(), directed=True)
    options = {"weights": weights.tolist(), "algorithm": algorithm}
    assert_same_when_installed(lambda: getattr(graph, method)(*arguments, **options), way)
