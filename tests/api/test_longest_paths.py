"""Longest paths, against the oracle's shortest paths under negated weights."""

import itertools
import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from tests.support import oracle
from tests.support.graphs import prepared, to_networkx

INF = math.inf
KINDS = {
    "int": int,
    "wide": lambda count: count * 2**70,
    "quarters": lambda count: count / 4,
    "Fraction": lambda count: Fraction(count, 3),
    "Decimal": lambda count: Decimal(count) / 10,
}


def longest(n, edges, sources):
    return [-d for d in oracle.distances(n, [(u, v, -w) for u, v, w in edges], sources)]


def random_edges(rng, kind):
    return [(rng.randrange(6), rng.randrange(6), kind(rng.randrange(-9, 5))) for _ in range(9)]


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_against_the_oracle(kind, algorithm):
    rng = random.Random(0)
    for _ in range(12):
        edges, sources = random_edges(rng, kind), rng.sample(range(6), rng.choice([1, 2]))
        graph, expected = prepared(6, edges), longest(6, edges, sources)
        options = {"sources": sources, "algorithm": algorithm}
        result = ns.longest_paths(graph, on_positive_cycle="mark", **options)
        assert [result.distance(v) for v in range(6)] == result.distances.tolist() == expected
        for v, distance in enumerate(expected):
            ids = result.edges(v)
            assert ids is None if abs(distance) == INF else oracle.total(edges, ids) == distance
        columns = result.to_columns()
        assert list(zip(columns["node"], columns["distance"], strict=True)) == [
            (v, distance) for v, distance in enumerate(expected) if distance != -INF
        ]
        if INF in expected:
            with pytest.raises(ns.PositiveCycleError) as raised:
                ns.longest_paths(graph, **options)
            oracle.check_cycle(edges, raised.value, negative=False)
            assert raised.value.weight > 0


@pytest.mark.parametrize("max_edges", [0, 3, 12])
def test_walks_within_a_limit(max_edges):
    rng = random.Random(max_edges)
    for _ in range(10):
        edges = random_edges(rng, int)
        best = [0, *[-INF] * 5]
        for _ in range(max_edges):
            best = [max([best[v]] + [best[a] + w for a, b, w in edges if b == v]) for v in range(6)]
        result = ns.longest_paths(prepared(6, edges), 0, max_edges=max_edges)
        assert result.distances.tolist() == best


def acyclic_graphs():
    """On each, relaxing in the order of first visit takes a pass for each node, or worse."""
    n = 120
    yield n, [(u, v, 1) for u in range(n) for v in range(n - 1, u, -1)]
    yield n, [(u, v, -((v - u) ** 2)) for u, v in itertools.combinations(range(n), 2)]
    n = 4000
    fan = [(0, v, 0) for v in range(n - 1, 0, -1)]
    yield n, fan + [(v, v + 1, 1) for v in range(1, n - 1)]
    # A path of alternating signs that takes over from the fan, one step after another.
    yield n, fan + [(v, v + 1, 3 if v % 2 else -2) for v in range(1, n - 1)]
    rng = random.Random(0)
    steps = [(u, u + rng.randrange(1, 9)) for u in range(n - 8) for _ in range(3)]
    yield n, fan + [(u, v, rng.randrange(-99, 60)) for u, v in steps]


@pytest.mark.parametrize("scale", [1, 0.1])
def test_an_acyclic_graph_takes_a_few_scans_of_each_edge(scale):
    for n, edges in acyclic_graphs():
        names = [0, *random.Random(n).sample(range(1, n), n - 1)]
        graph = prepared(n, [(names[u], names[v], w * scale) for u, v, w in edges])
        result = ns.longest_paths(graph, 0)
        best = [0] + [-INF] * (n - 1)
        for u, v, w in sorted(edges):
            best[v] = max(best[v], best[u] + w)
        assert np.allclose(result.distances[names], np.array(best) * scale)
        assert result.stats.edges_scanned <= 12 * len(edges)


def test_the_error_tells_of_the_callers_own_weights():
    with pytest.raises(ns.PositiveCycleError) as raised:
        ns.longest_paths(nx.Graph([("a", "b", {"weight": 2})]), "a")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.cycle, error.edges, error.weight) == (list("aba"), [("a", "b"), ("b", "a")], 4)
    assert "weighs 4. An undirected edge of positive weight is a cycle" in str(error)
    assert "egative" not in str(error) and not isinstance(error, ns.NegativeCycleError)
    with pytest.raises(ValueError, match=r"edge \(0, 1\) has weight nan"):
        ns.longest_paths(to_networkx(2, [(0, 1, float("nan"))]), 0)


def test_slack_forgives_rounding_and_the_error_says_how_to_get_more():
    assert ns.longest_paths(prepared(3, [(0, 1, 0.1), (1, 2, 0.2), (2, 0, -0.3)]), 0).path(2)
    graph = prepared(2, [(0, 1, 1.5), (1, 0, -1.49999999)])
    with pytest.raises(ns.PositiveCycleError, match=r"weighs 9\.9.*rtol=1e-08 forgives it"):
        ns.longest_paths(graph, 0)
    assert ns.longest_paths(graph, 0, rtol=1e-8).distance(1) == 1.5


@pytest.mark.parametrize("zero", [0.0, Decimal("0.0"), np.float32(0)], ids=repr)
def test_no_zero_is_negative(zero):
    result = ns.longest_paths(prepared(2, [(0, 1, zero)]), 0)
    shown = [result.distance(0), result.distance(1), result.distances, result.to_columns()]
    assert "-0" not in repr(shown) + result._repr_html_()


def test_the_least_int64_does_not_wrap_and_inf_is_no_edge():
    result = ns.longest_paths(ns.from_edges([0], [1], np.array([-(2**63)])), 0)
    assert result.distance(1) == -(2**63)
    assert ns.longest_paths(prepared(2, [(0, 1, INF)]), 0).distances.tolist() == [0, -INF]


def test_it_leaves_nothing_negated_in_a_prepared_graph():
    graph = prepared(3, [(0, 1, 5), (0, 2, 1), (2, 1, 1)])
    for _ in range(2):
        assert ns.longest_paths(graph, 0).distances.tolist() == [0, 5, 1]
        assert ns.shortest_paths(graph, 0).distances.tolist() == [0, 2, 1]
    edited = graph.with_weights({2: 7})
    assert ns.longest_paths(edited, 0).distances.tolist() == [0, 8, 1]
    assert ns.shortest_paths(edited, 0).distances.tolist() == [0, 5, 1]


def test_what_it_prints():
    graph = prepared(3, [(0, 1, 1), (1, 1, 1)])
    marked = ns.longest_paths(graph, 0, on_negative_cycle="mark")
    assert repr(marked) == "<longest paths from 0 to 1 node, and 1 at inf>"
    with pytest.raises(ValueError, match=r"longest_paths\(graph, source\).path\(1\)"):
        ns.longest_paths(graph, 0, 1)
    with pytest.raises(ValueError, match="on_positive_cycle must be"):
        ns.longest_paths(graph, 0, on_positive_cycle="skip")
