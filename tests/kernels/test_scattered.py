"""Large graphs whose edges lead anywhere: the sweeps, and the certificate's search."""

import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks.graphs.instance import assemble
from nx_negsssp.core.arrays import NONE, indices
from nx_negsssp.core.certificate import CertificateError, CycleFound, certify_labels
from nx_negsssp.core.job import Job
from nx_negsssp.core.solving import solve_tree

N = 40_000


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
        graph = ns.from_edges(*np.vstack([edges, *more_edges]).T)._named_graph
        costs = graph.weights.values.reshape(-1, 1)
        try:
            return certify_labels(graph.graph, costs, labels.reshape(-1, 1), indices([0]))
        except CertificateError:
            return None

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


@pytest.mark.parametrize("depth", [1, 12])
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


@pytest.mark.parametrize("factor", [1, 2**70, 2**200], ids=["one limb", "two", "more"])
def test_the_scan_goes_on_where_the_sweeps_stop(tree, factor):
    """A chain that runs against the nodes' order gains one edge in each sweep."""
    chain = np.arange(N + 300, N - 1, -1)
    tails = np.concatenate([tree.parent[1:], [0], chain[:-1], [N]])
    heads = np.concatenate([np.arange(1, N), chain, [0]])
    weights = np.concatenate([np.ones(N - 1, int), np.full(301, -1), [301]]).astype(object) * factor
    graph = ns.from_edges(tails, heads, weights)
    expected = np.append(tree.depth, np.arange(-301, 0)).astype(object) * factor
    assert ns.shortest_paths(graph, 0, "scan").distances.tolist() == expected.tolist()
    with pytest.raises(ns.NegativeCycleError) as caught:
        ns.shortest_paths(graph.with_weights({len(tails) - 1: 300 * factor}), 0, "scan")
    assert caught.value.cycle == [0, *chain, 0]


@pytest.mark.parametrize("factor", [1, 0.5 + 2**-20, 2**70], ids=["integers", "floats", "wide"])
def test_one_pass_after_the_sweeps_finds_a_short_cycle_that_is_barely_negative(factor):
    """It lowers the whole graph again and again, so the tree would need several more."""
    random = np.random.default_rng(0)
    cycle = np.append(0, 1 + random.permutation(N - 1)[:9])
    tails, heads = random.integers(N, size=(2, 5 * N))
    # Each edge of the cycle has a dearer twin, which comes first.
    tails = np.concatenate([tails, cycle, cycle])
    heads = np.concatenate([heads, np.roll(cycle, -1), np.roll(cycle, -1)])
    weights = np.concatenate([random.integers(1000, 10**5, 5 * N), [1] * 10, [-1], [0] * 9])
    graph = ns.from_edges(tails, heads, weights.astype(object) * factor)._named_graph
    job = Job("scan")
    with pytest.raises(CycleFound) as caught:
        solve_tree(graph, indices([0]), job)
    assert sorted(graph.graph.heads[caught.value.edges]) == sorted(cycle)
    assert job.stats.edges_scanned < 6 * len(tails)


def test_a_cycle_of_weight_zero_above_the_falling_labels_is_no_error():
    """A chain against the nodes' order outlasts the sweeps, and lowers every leaf at each link.

    The hub and its twin come last, so a sweep ends with them level and every leaf due.
    """
    chain, hub, twin = np.arange(100, 0, -1), N + 101, N + 6000
    leaves = 101 + np.random.default_rng(0).permutation(N)
    parts = [
        (0, chain[0], 0),
        (chain[:-1], chain[1:], -1),
        (chain, hub, 0),
        (hub, twin, 0),
        (twin, hub, 0),
        (twin, leaves, 0),
        (leaves, np.roll(leaves, 1), 1),
    ]
    instance = assemble(twin + 1, *parts)
    result = ns.shortest_paths(ns.from_edges(*instance[1:]), 0, "scan")
    assert (result.distances[leaves] == -99).all()
