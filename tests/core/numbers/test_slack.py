"""Slack forgives rounding, and hides nothing that plain float arithmetic sees clearly."""

import itertools
import math
import re
from fractions import Fraction

import mpmath
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

import nx_negsssp as ns
from nx_negsssp.adapters import scipy as scipy_adapter
from tests.support import oracle
from tests.support.free_threading import Deferred

igraph = Deferred("igraph")
igraph_adapter = Deferred("nx_negsssp.adapters.igraph")


def ring(*weights):
    return [(u, (u + 1) % len(weights), w) for u, w in enumerate(weights)]


def digraph(edges):
    return nx.DiGraph((u, v, {"weight": w}) for u, v, w in edges)


def raises(call):
    try:
        call()
    except ns.NegativeCycleError:
        return True
    return False


def verdict(edges, **options):
    """What every front end says."""
    tails, heads, weights = map(list, zip(*edges, strict=True))
    G, g = digraph(edges), igraph.Graph(list(zip(tails, heads, strict=True)), directed=True)
    verdicts = {
        ns.negative_cycle(ns.from_edges(tails, heads, weights), **options) is not None,
        nx.negative_edge_cycle(G, backend="negsssp", **options),
        raises(lambda: nx.single_source_bellman_ford(G, 0, backend="negsssp", **options)),
        raises(lambda: igraph_adapter.distances(g, 0, weights=weights, **options)),
    }
    if len(set(map(type, weights))) == 1 and np.array(weights).dtype != object:
        matrix = csr_array((np.array(weights), (tails, heads)))
        verdicts.add(raises(lambda: scipy_adapter.bellman_ford(matrix, indices=0, **options)))
    (only,) = verdicts
    return only


RATES = [1.0, 1.0000031, 0.9999958, 1.0000094, 0.9999999]
CROSSED = [(u, v, -math.log(RATES[v] / RATES[u])) for u, v in itertools.permutations(range(5), 2)]


@pytest.mark.parametrize(
    ("edges", "cycle"),
    [
        (ring(1.7e9, -1.7e9 - 0.25), True),
        (ring(1e12, -1e12, -20.5), True),
        ([*ring(1.7e12, -1.7e12 - 100), (0, 2, 0.5), (2, 0, 0.5)], True),
        (ring(2.5e-12, -2.501e-12), True),
        (ring(1.0, -1.00000001), True),
        (ring(*np.float32([0.1, 0.2, -0.3])), False),
        (ring(np.float32(0.1), 0.2, np.float32(-0.3)), False),
        (ring(np.float32(0.1), Fraction(1, 5), np.float32(-0.3)), False),
        (ring(*np.float32([0.1, 0.2, -0.30001])), True),
        ([*ring(1.0, -1.00000001), (0, 2, np.float32(0.1)), (2, 0, np.float32(0.1))], True),
        (ring(-math.log(0.9999999), -math.log(1 / 0.9999999)), False),
        (CROSSED, False),
    ],
)
def test_verdicts(edges, cycle, algorithm):
    assert verdict(edges, algorithm=algorithm) == cycle


def test_half_floats():
    weights = np.float16([0.1, 0.2, -0.3])
    assert sum(map(float, weights)) < 0
    for column in (weights, list(weights), np.ma.array(weights)):
        assert ns.negative_cycle(ns.from_edges([0, 1, 2], [1, 2, 0], column)) is None


def test_narrow_floats_keep_their_slack_under_new_weights():
    graph = ns.from_edges([0, 1, 2, 0], [1, 2, 0, 2], np.float32([0.1, 0.2, -0.3, 7]))
    assert ns.negative_cycle(graph.with_weights({3: 8.5})) is None
    assert ns.negative_cycle(graph.with_weights({2: -0.3001})) is not None


def test_a_timestamp_keeps_its_path(algorithm):
    G = digraph([(0, 1, 1.7e9), (1, 2, -1.7e9), (0, 2, 0.1)])
    found = nx.single_source_bellman_ford(G, 0, 2, backend="negsssp", algorithm=algorithm)
    assert found == (0.0, [0, 1, 2])


def test_an_explicit_tolerance_replaces_the_default_rule():
    timestamps = ring(1.7e9, -1.7e9 - 0.25)
    assert not verdict(timestamps, rtol=1e-10) and not verdict(timestamps, atol=0.0)
    assert verdict(ring(*np.float32([0.1, 0.2, -0.3])), rtol=1e-10)
    with nx.config.backends.negsssp(rtol=1e-10):
        assert not nx.negative_edge_cycle(digraph(timestamps), backend="negsssp")
    assert nx.negative_edge_cycle(digraph(timestamps), backend="negsssp")
    assert (nx.config.backends.negsssp.rtol, nx.config.backends.negsssp.atol) == (1e-10, 0)


def check_wide(one, tiny, algorithm):
    assert verdict(ring(one, -one - tiny), rtol=0, algorithm=algorithm)
    assert not verdict(ring(one, -one + tiny), rtol=0, algorithm=algorithm)
    G = digraph([(0, 1, one), (1, 2, tiny)])
    found = nx.bellman_ford_path_length(G, 0, 2, backend="negsssp", algorithm=algorithm)
    assert type(found) is type(one) and found == one + tiny != one
    assert list(nx.all_shortest_paths(G, 0, 2, "weight", backend="negsssp")) == [[0, 1, 2]]
    assert ns.distance_matrix(G)[0, 2] == found and not ns.potential(G).any()


def test_mpmath_is_not_rounded(algorithm):
    with mpmath.workdps(50):
        check_wide(mpmath.mpf(1), mpmath.mpf("1e-30"), algorithm)
    with pytest.raises(ValueError, match="exponent"):
        ns.from_edges([0], [1], [mpmath.mpf("1e99999999")])


def test_gmpy2_is_not_rounded(algorithm):
    gmpy2 = pytest.importorskip("gmpy2")
    with gmpy2.context(precision=170):
        check_wide(gmpy2.mpfr(1), gmpy2.mpfr("1e-30"), algorithm)


@pytest.mark.skipif(np.finfo(np.longdouble).nmant <= 52, reason="no wider float here")
def test_long_doubles_are_not_rounded(algorithm):
    check_wide(np.longdouble(1), np.longdouble("1e-18"), algorithm)


@given(st.integers(-300, 300), st.floats(1, 10), st.sampled_from([0.45, 1.1]))
def test_the_default_rule_at_every_scale(exponent, mantissa, share):
    weight = mantissa * 10.0**exponent
    weights = [weight, -weight, -float(2 * oracle.slack(weight) * Fraction(share))]
    if not oracle.is_exact(ring(*weights)):
        assert verdict(ring(*weights)) == (share > 1)


@pytest.mark.parametrize("weights", [(1.0, -1.00000001), (1.7e9, -1.7e9 - 0.25), (0.3, -0.3000001)])
def test_the_message_names_a_setting_that_forgives_a_tiny_cycle(weights):
    with pytest.raises(ns.NegativeCycleError) as raised:
        nx.bellman_ford_path(digraph(ring(*weights)), 0, 1, backend="negsssp")
    rtol = float(re.search(r"rtol=(\S+)", str(raised.value))[1])
    assert not verdict(ring(*weights), rtol=rtol)


@pytest.mark.parametrize("weights", [(1.5, -2.0), (1e12, -1e12 - 1), (10**9, -(10**9) - 1)])
def test_no_advice_for_a_plain_or_exact_cycle(weights):
    with pytest.raises(ns.NegativeCycleError) as raised:
        ns.shortest_paths(digraph(ring(*weights)), 0)
    assert "rtol" not in str(raised.value)
