"""Scattered graphs of over a million nodes, whose sweeps go through bins."""

import functools

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns

#: One more node, though it has no edge, makes the graph large enough for bins.
N = 2**20 - 1
PADDED = 2**20 + 777
#: Longer than the sweeps can follow, so the scan must go on from what they leave.
CHAIN = 100


@pytest.fixture(scope="module")
def planted():
    """A tree of tight edges under chosen distances, and other edges that lose.

    The last edge leads from the end of a chain back to the source, and loses by one.
    """
    random = np.random.default_rng(0)
    nodes = np.append(0, 1 + random.permutation(N - 1))
    places = np.arange(1, N)
    parents = np.where(places < N - CHAIN, random.integers((places + 3) // 4), places - 1)
    tails = np.concatenate([nodes[parents], random.integers(N, size=N // 2), nodes[-1:]])
    heads = np.concatenate([nodes[1:], random.integers(N, size=N // 2), [0]])
    losses = np.concatenate([np.zeros(N - 1, int), random.integers(1, 10**5, N // 2), [1]])
    distances = np.append(0, random.integers(-(10**6), 10**6, N - 1))
    weights = distances[heads] - distances[tails] + losses
    return functools.partial(ns.from_edges, tails, heads, num_nodes=PADDED), weights, distances


def test_any_number_of_threads_gives_the_distances_by_the_same_scans(planted):
    graph_of, weights, distances = planted
    scans = set()
    for count in (1, 3):
        with nx.config.backends.negsssp(threads=count):
            result = ns.shortest_paths(graph_of(weights), 0)
        assert np.array_equal(result.distances[:N], distances)
        scans.add(result.stats.edges_scanned)
    assert len(scans) == 1
    # A decrease waits in its bin until the pass ends, so the count shows that bins were used.
    without_bins = ns.shortest_paths(graph_of(weights, num_nodes=N), 0)
    assert without_bins.stats.edges_scanned not in scans


@pytest.mark.parametrize("factor", [2**30, 1 / 8], ids=["two limbs", "floats"])
def test_other_widths(planted, factor):
    graph_of, weights, distances = planted
    result = ns.shortest_paths(graph_of(weights * factor), 0)
    assert np.array_equal(result.distances[:N], distances * factor)


def test_a_cycle_outlasts_the_sweeps(planted):
    graph_of, weights, _ = planted
    with pytest.raises(ns.NegativeCycleError) as caught:
        ns.shortest_paths(graph_of(np.append(weights[:-1], weights[-1] - 2)), 0)
    assert len(weights) - 1 in caught.value.edges
    assert weights[caught.value.edges].sum() == 1
