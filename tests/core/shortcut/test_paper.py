"""`algorithm="paper"`, and the trace of its rounds."""

import itertools
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks.engines import lemmas
from benchmarks.engines.counts import count
from benchmarks.graphs.families import generate
from nx_negsssp import _kernels
from nx_negsssp.core.shortcut.parameters import PAPER
from tests.core.shortcut.model import random_edges
from tests.core.shortcut.test_engine import spoiled
from tests.support import oracle
from tests.support.graphs import family, prepared
from tests.support.processes import run_python


def hops_by_brute_force(n, edges, source):
    """An edge out of a negative vertex is a hop. Ties go to the path with the fewest."""
    negative = {u for u, _, w in edges if w < 0}
    priced = [(u, v, w * (n + 1) + (u in negative)) for u, v, w in edges]
    return max(d % (n + 1) for d in oracle.distances(n, priced, [source]) if d != oracle.INF)


@pytest.mark.parametrize("seed", range(8))
def test_the_trace_shows_every_round_and_the_hops_falling(seed, monkeypatch):
    monkeypatch.delattr(_kernels, "Scan")
    n, edges = random_edges(seed, 8, 14)
    # Node 0 is out of reach, and a heavy edge is the only way on from the source.
    edges = [(u + 2, v + 2, w) for u, v, w in edges] + [(0, 1, -1), (1, 2, 10**9)]
    result = ns.shortest_paths(prepared(n + 2, edges), 1, "paper", seed)
    assert result.distances.tolist() == oracle.distances(n + 2, edges, [1])

    trace, eta = result.stats.trace, len({u for u, _, w in edges if w < 0 and u})
    assert len(trace) - 1 == result.stats.rounds == PAPER.rounds(eta)
    assert trace[0][:4] == (n + 1 + eta, len(edges) - 1 + 2 * eta, eta, 0)
    assert trace[0].hops == hops_by_brute_force(n + 2, edges, 1)
    for before, after in itertools.pairwise(trace):
        assert after.hops <= before.hops - before.hops // 3
        assert after.vertices - after.steiner_vertices == trace[0].vertices
        assert after.steiner_vertices >= before.steiner_vertices + eta
        assert before.edges_scanned < after.edges_scanned < result.stats.edges_scanned
    assert trace[-1].hops <= 2


def test_it_starts_once_and_runs_estimate_in_every_round():
    parts = count(generate("convex", 30), "paper").parts
    assert parts["starts"] == 1
    assert parts["Estimate"] == parts["Steps 3 to 13"] == PAPER.rounds(29)


@pytest.mark.parametrize(("name", "size"), [("convex", 40), ("ratchet", 16), ("fans", 80)])
def test_each_rounds_counts_keep_to_the_running_time_lemmas(name, size):
    rounds = lemmas.count_rounds(lemmas.GRAPHS[name](size))
    assert len(rounds) >= 6
    assert all(count.amount <= count.bound for counts in rounds for count in counts)
    assert name != "fans" or rounds[0].u_sizes.amount >= 50


def test_the_example_shows_the_hops_under_their_bound(tmp_path):
    printed = run_python("examples/rounds.py", tmp_path / "rounds.png").stdout
    rows = [[int(cell) for cell in line.split()[:3]] for line in printed.splitlines()[1:]]
    assert rows[0] == [0, 99, 99] and rows[-1][1] <= 2
    assert all(hops <= bound for _, hops, bound in rows)
    assert (tmp_path / "rounds.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("scale", [1, 0.1, 10**30, Fraction(1, 7)])
def test_any_weights_and_negative_cycles(scale):
    cycles = 0
    for seed in range(8):
        n, edges = spoiled(seed)
        edges = [(u, v, w * scale) for u, v, w in edges]
        expected = oracle.distances(n, edges, [0])
        try:
            result = ns.shortest_paths(prepared(n, edges), 0, "paper", seed, rtol=0)
        except ns.NegativeCycleError as error:
            oracle.check_cycle(edges, error)
            cycles += 1
        else:
            assert [oracle.path_weight(edges, result.path(v)) for v in range(n)] == expected
            assert result.stats.trace[-1].hops <= 2
    assert 0 < cycles < 8


@pytest.mark.parametrize("heavy", [5, 10**40, 1e300])
def test_a_graph_that_needs_no_round_has_one_record(heavy):
    [record] = ns.shortest_paths(prepared(2, [(0, 1, heavy)]), 0, "paper").stats.trace
    assert (record.vertices, record.edges, record.hops) == (2, 1, 0)
    result = ns.shortest_paths(prepared(3, [(0, 1, -1), (0, 2, heavy)]), 0, "paper")
    assert result.distances.tolist() == [0, -1, heavy]
    assert [record.hops for record in result.stats.trace] == [1]


@pytest.mark.parametrize("algorithm", ["auto", "shortcut", "scan"])
def test_the_other_algorithms_leave_no_trace(algorithm):
    assert ns.shortest_paths(family("convex", 30), 0, algorithm).stats.trace == ()


def test_it_answers_through_every_front_end(monkeypatch):
    import igraph

    from nx_negsssp.adapters import igraph as our_igraph
    from nx_negsssp.adapters import scipy as our_scipy

    monkeypatch.delattr(_kernels, "Scan")
    edges, expected = [(v, v + 1, -1) for v in range(5)], [0, -1, -2, -3, -4, -5]
    G = nx.DiGraph()
    G.add_weighted_edges_from(edges)
    lengths = nx.single_source_bellman_ford_path_length(G, 0, algorithm="paper", backend="negsssp")
    assert list(lengths.values()) == expected
    g = igraph.Graph([edge[:2] for edge in edges], directed=True)
    assert our_igraph.distances(g, 0, weights=[-1] * 5, algorithm="paper") == [expected]
    matrix = np.diag([-1.0] * 5, 1)
    assert our_scipy.bellman_ford(matrix, indices=0, algorithm="paper").tolist() == expected
    assert len(set(ns.potential(G, "paper").tolist())) == 6


def test_past_the_memory_limit_it_says_what_to_change():
    with (
        nx.config.backends.negsssp(memory_limit=400_000),
        pytest.raises(MemoryError, match=r'algorithm="auto".*memory_limit'),
    ):
        ns.shortest_paths(family("convex", 40), 0, "paper", seed=0)


def test_a_graph_without_nodes():
    assert len(ns.potential(nx.DiGraph(), "paper")) == 0
