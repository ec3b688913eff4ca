"""Many cycles in one graph: listing them, and marking what they lead to."""

import math
import random
from unittest import mock

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks.calls.queries import cycles_at_a_hub, small_components
from nx_negsssp import _kernels
from nx_negsssp.core.certificate import CertificateError
from nx_negsssp.core.queries import disjoint_cycles
from tests.support import oracle
from tests.support.counting import counted_work
from tests.support.graphs import prepared, to_networkx


def of(instance):
    return ns.from_edges(*instance[1:], instance.num_nodes)


def clusters(seed, scale=1):
    """Forty nodes in clusters of five, with a few edges from each cluster to later ones."""
    rng = np.random.default_rng(seed)
    tails = rng.integers(40, size=110)
    heads = tails // 5 * 5 + rng.integers(5, size=110)
    heads[:8] = rng.integers(tails[:8], 40)
    weights = [scale * weight for weight in rng.integers(-3, 8, 110).tolist()]
    return list(zip(tails.tolist(), heads.tolist(), weights, strict=True))


@pytest.fixture(params=["auto", "shortcut", "a scan that gives up"])
def options(request, monkeypatch):
    if request.param == "shortcut":
        monkeypatch.delattr(_kernels, "scan_disjoint_cycles")  # That engine works alone.
        return {"algorithm": "shortcut"}
    if request.param != "auto":
        monkeypatch.setattr(disjoint_cycles, "_SCANS_PER_EDGE", 0)
    return {}


@pytest.mark.parametrize("scale", [1, 2**50, 10**40])
def test_cycles_are_disjoint_and_leave_none(options, scale):
    for seed in range(3):
        edges, used = clusters(seed, scale), []
        for found in ns.negative_cycles(prepared(40, edges), **options):
            oracle.check_cycle(edges, found)
            assert found.cycle[0] == min(found.cycle)
            used += found.edges
        assert len(set(used)) == len(used)
        rest = [edge for i, edge in enumerate(edges) if i not in used]
        assert -math.inf not in oracle.distances(40, rest, range(40))


def test_each_negative_undirected_edge_is_used_once():
    edges = clusters(0)
    found = ns.negative_cycles(to_networkx(40, edges, nx.MultiGraph))
    used = [key for cycle in found for key in {edge[2] for edge in cycle.edges}]
    assert len(set(used)) == len(used)
    assert set(used) >= {i for i, (*_, weight) in enumerate(edges) if weight < 0}


def test_marks_are_right(options):
    for seed in range(6):
        edges, sources = clusters(seed), range(0, 40, 7)
        result = ns.shortest_paths(
            prepared(40, edges), sources=sources, on_negative_cycle="mark", **options
        )
        assert result.distances.tolist() == oracle.distances(40, edges, sources)


@pytest.mark.parametrize("negative", [1, 1000, 2000])
def test_marking_many_components_takes_few_solves(negative):
    graph = of(small_components(2000, negative))
    with counted_work() as work:
        result = ns.shortest_paths(graph, 0, on_negative_cycle="mark")
    assert np.isneginf(result.distances).sum() == 2 * negative
    assert work.solves <= 2
    assert work.edges_scanned <= 8 * 6000


@pytest.mark.parametrize("max_edges", [None, 2])
@pytest.mark.parametrize("graph", [small_components(1000, 1000), cycles_at_a_hub(1000, True)])
def test_listing_many_cycles_takes_few_solves(graph, max_edges):
    with counted_work() as work:
        assert len(list(ns.negative_cycles(of(graph), max_edges=max_edges))) == 1000
    assert work.solves <= 5
    assert work.edges_scanned <= 12 * len(graph.tails)


def test_without_the_scan_solves_keep_to_ever_smaller_parts(monkeypatch):
    monkeypatch.setattr(disjoint_cycles, "_SCANS_PER_EDGE", 0)
    with counted_work() as work:
        assert len(list(ns.negative_cycles(of(small_components(256, 256))))) == 256
    assert work.edges_scanned <= 20 * 512


def test_a_wrong_cycle_from_the_scan_is_caught():
    wrong = (0, np.array([0], np.int32), np.array([0, 1], np.int32))
    with (
        mock.patch.object(_kernels, "scan_disjoint_cycles", return_value=wrong),
        pytest.raises(CertificateError),
    ):
        ns.shortest_paths(of(small_components(9, 9)), 0, on_negative_cycle="mark")


def test_cycles_and_marks_among_floats_of_far_apart_sizes(monkeypatch):
    monkeypatch.setattr("nx_negsssp.core.numbers.bands.MIN_LIMBS", 0)
    rng = random.Random(0)
    for _ in range(25):
        weights = [rng.choice([1e-300, 0.5, 1e300]) * rng.choice([-1, 0, 1, 2]) for _ in range(9)]
        edges = [(rng.randrange(6), rng.randrange(6), weight) for weight in weights]
        graph = prepared(6, edges)
        marked = ns.shortest_paths(graph, 0, on_negative_cycle="mark", rtol=0)
        for v, distance in enumerate(oracle.distances(6, edges, [0])):
            ids = marked.edges(v)
            assert (marked.distance(v) if ids is None else oracle.total(edges, ids)) == distance
        negative = [ids for ids in oracle.simple_cycles(edges) if oracle.total(edges, ids) < 0]
        short = ns.negative_cycle(graph, max_edges=2, rtol=0)
        assert (short is not None) == any(len(ids) <= 2 for ids in negative)
        used = {edge for found in ns.negative_cycles(graph, rtol=0) for edge in found.edges}
        assert bool(used) == bool(negative) and all(used.intersection(ids) for ids in negative)
