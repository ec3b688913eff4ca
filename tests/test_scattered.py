"""Large graphs whose edges lead anywhere: the wide passes, and the certificate's search."""

import os

import numpy as np
import pytest

import nx_negsssp as ns
from nx_negsssp import _kernels
from nx_negsssp.core.arrays import NONE, indices

from .processes import run_python

N = 200_000


class RandomTree:
    """Edges of weight one from node 0, so that a node's distance is its depth.

    Node 1 is a leaf below the root, and nodes 2 to 49 are a path that goes deeper than the rest.
    """

    def __init__(self):
        random = np.random.default_rng(0)
        self.parent = np.zeros(N, int)
        self.parent[3:50] = np.arange(2, 49)
        growth = np.append(0, 50 + random.permutation(N - 50))
        self.parent[growth[1:]] = growth[random.integers(np.arange(1, len(growth)))]
        self.depth = np.zeros(N, int)
        for v in [*range(1, 50), *growth[1:]]:
            self.depth[v] = self.depth[self.parent[v]] + 1
        self.leaves = np.setdiff1d(np.arange(N), self.parent)

    def certify(self, labels, *more_edges):
        edges = np.column_stack([self.parent, np.arange(N), np.ones(N, int)])[1:]
        graph = ns.from_edges(*np.vstack([edges, *more_edges]).T)._snapshot.network
        costs = graph.weights.values.reshape(-1, 1)
        return _kernels.certify(*graph.graph, costs, labels.reshape(-1, 1), indices([0]))

    def lowered(self, *nodes):
        labels = self.depth.copy()
        labels[list(nodes)] -= 1
        return labels


@pytest.fixture(scope="module")
def tree():
    return RandomTree()


def test_the_certificate_finds_the_tree(tree):
    order, parent, _ = tree.certify(tree.depth)
    assert parent.tolist() == [NONE, *tree.parent[1:]]
    assert sorted(order) == list(range(N))
    assert (np.diff(tree.depth[order]) >= 0).all()


@pytest.mark.parametrize("depth", [1, 12], ids=["narrow level", "wide level"])
@pytest.mark.parametrize("same_level", [True, False])
def test_a_node_reached_twice_does_not_make_up_for_one_not_reached(tree, depth, same_level):
    twice = tree.leaves[tree.depth[tree.leaves] == depth][0]
    tail = tree.parent[twice] if same_level else depth + 2
    edge = (tail, twice, depth - tree.depth[tail])
    assert tree.certify(tree.depth, edge) is not None
    assert tree.certify(tree.lowered(49), edge) is None


def test_a_zero_cycle_does_not_hold_up_its_own_labels(tree):
    u, v = tree.leaves[-2:]
    gap = tree.depth[v] - tree.depth[u]
    assert tree.certify(tree.depth, (u, v, gap), (v, u, -gap)) is not None
    assert tree.certify(tree.lowered(u, v), (u, v, gap), (v, u, -gap)) is None


def test_an_edge_back_to_the_source_does_not_count(tree):
    assert tree.certify(tree.lowered(49), (1, 0, -1)) is None


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs to choose its cores")
def test_the_work_and_the_cycle_do_not_depend_on_the_cores():
    program = f"""
import os, sys
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:int(sys.argv[1])])
import nx_negsssp as ns
from benchmarks.families import generate
_, tails, heads, weights = generate("sparse", {N})
graph = ns.from_edges(tails, heads, weights)
print(ns.negative_cycle(graph.with_weights(weights - 12), 0))
print(ns.shortest_paths(graph, 0).stats.edges_scanned)
"""
    one, two = (run_python("-c", program, cores).stdout for cores in (1, 2))
    assert one == two
    assert "None" not in one
