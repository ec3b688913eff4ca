"""Graphs large or dense enough for the loops that small ones never enter."""

import os

import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks.graphs.families import FAMILIES, generate
from benchmarks.harness.checks import are_distances, is_cycle_report
from tests.support.processes import run_python


def exact_distances(instance):
    """Bellman-Ford in whole passes over int64 weights, from a source that reaches every node."""
    n, tails, heads, weights = instance
    distances, before = np.append(0, np.full(n - 1, 2**60)), None
    while not np.array_equal(distances, before):
        before = distances.copy()
        np.minimum.at(distances, heads, before[tails] + weights)
    return distances


def whole(instance, scale):
    """Rounding up makes no cycle negative. A small scale makes many ties."""
    return instance._replace(weights=np.ceil(instance.weights * scale).astype(np.int64))


@pytest.mark.parametrize(
    ("name", "size"),
    [
        *[(name, 70_000) for name in ("sparse", "grid", "bad-gor+")],
        *[(name, 70_000) for name in ("sparse-cycle-3", "sparse-cycle-n")],
        *[(name, 400) for name in ("dense", "dense-cycle-3", "dense-cycle-n")],
    ],
)
def test_answers_pass_an_independent_check(name, size):
    instance = generate(name, size)
    graph = ns.from_edges(*instance[1:])
    if FAMILIES[name].has_cycle:
        with pytest.raises(ns.NegativeCycleError) as caught:
            ns.shortest_paths(graph, 0)
        assert is_cycle_report(instance, caught.value)
        return
    assert are_distances(instance, ns.shortest_paths(graph, 0).distances)
    raised = instance._replace(
        weights=instance.weights + (np.arange(len(instance.tails)) % 97 == 0) * 30
    )
    again = graph.with_weights(raised.weights)
    assert are_distances(raised, ns.shortest_paths(again, 0).distances)
    p = ns.potential(again)
    assert (raised.weights + p[raised.tails] - p[raised.heads]).min() > -1e-6


@pytest.mark.parametrize(("name", "size"), [("sparse", 40_000), ("dense", 300)])
@pytest.mark.parametrize("scale", [0.1, 1000])
@pytest.mark.parametrize("factor", [1, 2**70, 2**200], ids=["one limb", "two", "more"])
def test_exact_distances_at_every_width(name, size, scale, factor):
    instance = whole(generate(name, size), scale)
    graph = ns.from_edges(instance.tails, instance.heads, instance.weights.astype(object) * factor)
    expected = exact_distances(instance).astype(object) * factor
    assert ns.shortest_paths(graph, 0).distances.tolist() == expected.tolist()


def test_a_dense_graph_is_read_only_a_few_times():
    instance = generate("dense", 1000)
    stats = ns.shortest_paths(ns.from_edges(*instance[1:]), 0).stats
    assert stats.edges_scanned < 3 * len(instance.tails)


@pytest.mark.parametrize(("name", "size"), [("sparse", 70_000), ("grid", 70_000), ("dense", 400)])
@pytest.mark.parametrize("scale", [0.1, None], ids=["ties", "floats"])
@pytest.mark.parametrize("share", [0.001, 0.5])
def test_solving_again_gives_the_very_tree_of_solving_afresh(name, size, scale, share):
    instance = generate(name, size)
    instance = whole(instance, scale) if scale else instance
    graph, weights = ns.from_edges(*instance[1:]), instance.weights
    ns.shortest_paths(graph, 0)
    edges = np.flatnonzero(np.random.default_rng(0).random(len(weights)) < share)
    for step in (20, -20):
        weights = weights.copy()
        weights[edges] += step
        graph = graph.with_weights(dict(zip(edges.tolist(), weights[edges].tolist(), strict=True)))
        again = ns.shortest_paths(graph, 0)
        afresh = ns.shortest_paths(ns.from_edges(instance.tails, instance.heads, weights), 0)
        assert np.array_equal(again.distances, afresh.distances)
        assert np.array_equal(again._routes.via, afresh._routes.via)


@pytest.mark.parametrize("name", ["sparse", "grid"])
def test_a_change_that_makes_a_cycle(name):
    instance = generate(name, 70_000)
    graph, weights = ns.from_edges(*instance[1:]), instance.weights.copy()
    ns.shortest_paths(graph, 0)
    weights[1000] -= 10_000
    with pytest.raises(ns.NegativeCycleError) as caught:
        ns.shortest_paths(graph.with_weights(weights), 0)
    assert is_cycle_report(instance._replace(weights=weights), caught.value)


@pytest.mark.skipif(not os.path.isdir("/sys/kernel/mm/transparent_hugepage"), reason="needs them")
@pytest.mark.parametrize("setting", ["0", "1"])
def test_numpys_setting_for_huge_pages_holds_for_our_buffers(setting):
    """The kernel marks memory for which they were asked with "hg". NumPy is told not to ask."""
    program = """
import numpy as np, nx_negsssp as ns
from importlib import import_module
multiarray = import_module("numpy.%s.multiarray" % ("core" if np.__version__ < "2" else "_core"))
multiarray._set_madvise_hugepage(False)
graph = ns.from_edges([0], [1], [1], 4_000_000)
print(int(" hg" in "".join(line for line in open("/proc/self/smaps") if "VmFlags" in line)))
"""
    assert run_python("-c", program, NUMPY_MADVISE_HUGEPAGE=setting).stdout.strip() == setting
