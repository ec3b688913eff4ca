"""The search from many sources at once, in each width of vector that this processor has."""

import math

import numpy as np
import pytest
from hypothesis import given

import nx_negsssp as ns
from benchmarks.graphs import families, matrices
from nx_negsssp import _kernels
from nx_negsssp.core.arrays import indices
from nx_negsssp.core.certificate import CertificateError
from nx_negsssp.core.job import Job
from nx_negsssp.core.numbers import wide
from nx_negsssp.core.queries import many_sources, pruning
from nx_negsssp.core.queries.all_pairs import AllPairs
from nx_negsssp.core.queries.big_m import with_big_m_lowered
from nx_negsssp.core.queries.many_sources import Columns, ManySources
from nx_negsssp.core.solving import solve_tree
from tests.support import oracle
from tests.support.graphs import prepared
from tests.support.strategies import EXACT, graphs

WIDTHS = [bits for bits in (128, 256, 512) if bits <= _kernels.WIDEST_VECTOR]


def weighted_of(instance):
    return ns.from_edges(*instance[1:], num_nodes=instance.num_nodes)._named_graph


def searches_of(weighted):
    tree = solve_tree(weighted, weighted.graph.all_nodes(), Job())
    return ManySources(weighted.graph, tree.costs.values, tree.potential())


def grid(size, weights):
    instance = families.generate("grid", size)
    return instance._replace(weights=weights(np.random.default_rng(0), len(instance.tails)))


def assert_like_single_solves(weighted, sources, monkeypatch):
    """Each width gives the very edges and the very sums of a solve from that source alone."""
    trees = [solve_tree(weighted.unknown(), indices([s]), Job()) for s in sources]
    distances = [np.where(tree.reached(), tree.distances(), math.inf).tolist() for tree in trees]
    for bits in WIDTHS:
        monkeypatch.setattr(many_sources, "VECTOR_BITS", bits)
        pairs = AllPairs(weighted, sources, Job())
        rows = pairs.rows(sources, Columns(weighted.graph.all_nodes()), parents=True)
        assert rows.distances.tolist() == distances
        assert np.array_equal(rows.parents, [tree.forest.parent for tree in trees])
        for tree, reached in zip(trees, pairs.reached(sources), strict=True):
            assert all(map(np.array_equal, pairs.whole_tree(reached).forest, tree.forest))


@given(graphs(EXACT))
def test_against_the_oracle(graph):
    n, edges = graph
    expected = [oracle.distances(n, edges, [s]) for s in range(n)]
    sources = indices([s for s in range(n) if -math.inf not in expected[s]])
    weighted = prepared(n, edges)._named_graph
    for bits in WIDTHS if len(sources) else ():
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(many_sources, "VECTOR_BITS", bits)
            pairs = AllPairs(weighted, sources, Job())
            rows = pairs.rows(sources, Columns(weighted.graph.all_nodes()), parents=False)
        assert rows.distances.tolist() == [expected[s] for s in sources]


@pytest.mark.parametrize("name", matrices.PLAIN | matrices.AWKWARD)
def test_dense_families(name, monkeypatch):
    monkeypatch.setattr(pruning, "_WORTHWHILE_EDGES", 1)
    weighted = weighted_of(matrices.generate(name, 70))
    assert_like_single_solves(weighted, weighted.graph.all_nodes(), monkeypatch)


@pytest.mark.parametrize(
    ("weights", "way"),
    [
        (lambda random, m: random.integers(0, 3, m), "in_floats"),
        (lambda random, m: random.uniform(1, 2, m), "in_floats"),
        (lambda random, m: random.integers(0, 3, m) + 2**30, "in_doubles"),
        (lambda random, m: random.integers(0, 3, m) + 2**60, "in_doubles"),
        (lambda random, m: random.integers(1, 4, m) / 10, "in_doubles"),
        (lambda random, m: [int(x) << 200 for x in random.integers(1, 99, m)], "in_doubles"),
        (lambda random, m: [int(x) << 1100 for x in random.integers(1, 9, m)], "in_exact_costs"),
    ],
)
def test_each_precision(weights, way, monkeypatch):
    weighted = weighted_of(grid(400, weights))
    sources = weighted.graph.all_nodes()[:40]
    assert getattr(searches_of(weighted).reached(sources, None)[1], way) > 20
    assert_like_single_solves(weighted, sources, monkeypatch)


def test_rounding_that_adds_up_along_a_path(monkeypatch):
    """Floats lose each small step after the first edge, and so prefer the path to the shortcut."""
    n = 300
    edges = [(0, 1, 2**30), *((v, v + 1, 60) for v in range(1, n - 1)), (0, n - 1, 2**30 + 9000)]
    assert_like_single_solves(prepared(n, edges)._named_graph, indices([0, 0]), monkeypatch)


@pytest.mark.parametrize("big", [10**9, 10**18, 1e18, 10**60])
def test_a_big_m_is_lowered_and_paths_keep_their_order(big, monkeypatch):
    """A long path of the heaviest small edges must still beat one big edge."""
    n = 40
    random = np.random.default_rng(0)
    edges = [(v, v + 1, 9 if v < 30 else -1) for v in range(n - 1) if v != 33]
    edges += [(u, v, big + int(random.integers(3))) for u in range(n) for v in range(0, n, 3)]
    weighted = prepared(n, edges)._named_graph
    reduced = searches_of(weighted).reduced
    assert with_big_m_lowered(weighted.ordinal_costs(Job()).values, reduced, n) is not None
    assert_like_single_solves(weighted, weighted.graph.all_nodes(), monkeypatch)


@pytest.mark.parametrize("far", [1, 2**100])
def test_a_search_that_corrects_too_often_takes_the_exact_way(far, monkeypatch):
    """Each step of a path lowers all later nodes. Behind a far edge, all of them seem to tie."""
    n = 400
    edges = [(u, v, (v - u) ** 2) for u in range(1, n) for v in range(n - 1, u, -1)]
    weighted = prepared(n, [(0, 1, far), *edges])._named_graph
    monkeypatch.setattr(many_sources, "_EDGES_A_STEP", 1e30)
    (reached,), counts = searches_of(weighted).reached(indices([0]), None)
    assert counts.in_exact_costs == 1
    assert reached.forest.parent.tolist() == list(range(-1, n - 1))


@pytest.mark.parametrize("name", ["grid", "sparse"])
def test_targets_change_no_distance_and_no_parent(name):
    weighted = weighted_of(families.generate(name, 900))
    random = np.random.default_rng(0)
    pairs = AllPairs(weighted, weighted.graph.all_nodes(), Job())
    for count in (1, 3, 40):
        sources, targets = indices(random.integers(120, size=(2, count)))
        whole = pairs.rows(sources, Columns(weighted.graph.all_nodes()), parents=True)
        chosen = pairs.rows(sources, Columns(targets, targets), parents=True)
        assert np.array_equal(chosen.distances, whole.distances[:, targets])
        assert np.array_equal(chosen.parents, whole.parents[:, targets])


def test_the_search_stops_once_the_targets_are_settled():
    weighted = weighted_of(families.generate("grid", 40_000))
    district = indices([200 * row + column for row in range(95, 100) for column in range(95, 100)])
    job = Job()
    pairs = AllPairs(weighted, district, job)
    job.stats.edges_scanned = 0
    pairs.rows(district, Columns(district, district), parents=False)
    assert 0 < job.stats.edges_scanned < weighted.graph.num_edges / 10


def test_near_sources_share_their_scans():
    weighted = weighted_of(families.generate("grid", 1600))
    searches = searches_of(weighted)
    sources = indices(np.random.default_rng(0).integers(1600, size=1600))
    order = searches.order_by_nearness(sources)
    assert sorted(order) == list(range(1600))
    near, scattered = (searches.reached(s, None)[1].scanned for s in (sources[order], sources))
    assert 2 * near < scattered


def test_pruning_leaves_few_random_edges_and_leaves_distances_alone():
    useful = pruning.useful_edges(searches_of(weighted_of(matrices.generate("random", 300))), 300)
    assert useful.graph.num_edges < 12 * 300
    assert not pruning.useful_edges(searches_of(weighted_of(matrices.generate("plane", 300))), 300)


def test_a_wrong_potential_is_caught():
    weighted = prepared(2, [(0, 1, -1)])._named_graph
    with pytest.raises(CertificateError, match="a potential"):
        ManySources(weighted.graph, weighted.costs(Job()).values, wide.zeros(2, 1))


def test_the_kernel_refuses_arrays_that_do_not_fit():
    searches = searches_of(prepared(2, [(0, 1, -1)])._named_graph)
    out = many_sources.Rows(np.empty((1, 2)), None)
    first, both, beyond = indices([0]), indices([0, 1]), indices([2])
    for rows, sources, columns, weights in [
        (beyond, first, Columns(both), 1),
        (first, beyond, Columns(both), 1),
        (both, first, Columns(both), 1),
        (first, first, Columns(first), 1),
        (first, first, Columns(both + 1), 1),
        (first, first, Columns(both, beyond), 1),
        (first, first, Columns(both), 0),
    ]:
        with pytest.raises(ValueError, match="do not fit"):
            searches.fill(out, rows, sources, columns, np.zeros(weights))
