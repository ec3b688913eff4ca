"""The order of simple paths, and the work that the next one takes."""

import itertools

import networkx as nx
import numpy as np
import pytest

from benchmarks.calls.queries import ladder
from tests.support import oracle
from tests.support.counting import counted_work
from tests.support.free_threading import Deferred
from tests.support.graphs import prepared, to_igraph

adapter = Deferred("nx_negsssp.adapters.igraph")


def first_paths(G, target, count):
    found = nx.shortest_simple_paths(G, 0, target, "weight", backend="negsssp")
    return list(itertools.islice(found, count))


def paths_by_nodes(n, edges, target, count):
    """NetworkX refuses a multigraph here, but a prepared graph can have parallel edges too."""
    return first_paths(prepared(n, edges), target, count)


@pytest.mark.parametrize("scale", [1, 2**70, 10**60])
@pytest.mark.parametrize("heaviest", [0, 1, 9])
def test_every_path_in_order(heaviest, scale):
    for seed in range(8):
        rng = np.random.default_rng(seed)
        ends = [[v, v + 1] for v in range(8)] + rng.integers(9, size=(24, 2)).tolist()
        height = rng.integers(9, size=9).tolist()
        edges = [
            (u, v, scale * (int(rng.integers(heaviest + 1)) + height[u] - height[v]))
            for u, v in sorted(ends)
        ]
        ranked = oracle.ranked_paths(edges, 0, 8)
        graph = to_igraph(9, edges)
        assert adapter.get_k_shortest_paths(graph, 0, 8, 10**6, "weight", output="epath") == ranked
        by_nodes = dict.fromkeys(tuple(oracle.nodes_of(edges, 0, path)) for path in ranked)
        assert paths_by_nodes(9, edges, 8, None) == list(map(list, by_nodes))


@pytest.mark.parametrize(("other_rail", "target"), [(1, 999), (1, 499), (5, 499)])
def test_the_second_path_on_a_ladder_takes_a_few_passes(other_rail, target):
    G = ladder(500, other_rail)
    with counted_work() as work:
        best, second = first_paths(G, target, 2)
    assert len(second) - len(best) == (0 if target == 999 else 2)
    assert work.edges_scanned <= 5 * 2 * G.number_of_edges()


def test_dead_ends_beside_the_only_path_are_each_searched_once():
    G = nx.path_graph(500)
    G.add_edges_from((v, 500 + v) for v in range(500))
    with counted_work() as work:
        assert first_paths(G, 499, 2) == [list(range(500))]
    assert work.edges_scanned <= 5 * 2 * G.number_of_edges()


def test_paths_that_differ_only_in_parallel_edges_are_not_listed():
    edges = [(v, v + 1, 1) for v in range(60)] * 2 + [(0, 60, 100)]
    assert paths_by_nodes(61, edges, 60, 3) == [list(range(61)), [0, 60]]
