"""Narrow costs for floats of far-apart magnitudes must order paths as the full costs do."""

import math
import random
import sys

import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks.graphs.families import generate
from nx_negsssp.core.arrays import indices
from nx_negsssp.core.job import Job
from nx_negsssp.core.numbers import bands
from tests.support import oracle
from tests.support.graphs import prepared

TOLERANCES = [{}, {"rtol": 0.0}, {"rtol": 0.25}, {"atol": 1e-9}, {"atol": 1e-310}]
SIZES = [0.0, 5e-324, 1e-300, 3e-300, 1e-150, 0.1, 0.3, 1.0, 2.0, 2.0**40, 1e25, 1e150, 1e300]


@pytest.fixture(autouse=True)
def on_graphs_of_any_size(monkeypatch):
    monkeypatch.setattr(bands, "MIN_LIMBS", 0)


def random_edges(rng, n):
    """Weights repeat and cancel within each band, so that the lower bands have ties to break."""
    sizes = rng.sample(SIZES, 4)
    ends = sorted((rng.randrange(n), rng.randrange(n)) for _ in range(9))
    return [(u, v, rng.choice(sizes) * rng.choice([1, 1, 1, 3, -1])) for u, v in ends]


def ranks(costs, walks):
    totals = [costs.total(indices(walk)) for walk in walks]
    return [sorted(set(totals)).index(total) for total in totals]


@pytest.mark.parametrize("tolerances", TOLERANCES, ids=str)
def test_simple_paths_and_cycles_keep_their_order_and_sign(tolerances):
    rng, job, narrowed = random.Random(0), Job(**tolerances), 0
    for _ in range(120):
        edges = random_edges(rng, 4)
        weighted = prepared(4, edges)._named_graph
        full, narrow = weighted.costs(job), weighted.ordinal_costs(job)
        narrowed += narrow.limbs < full.limbs
        paths = [path for v in range(4) for path in oracle.simple_paths(edges, 0, v)]
        walks = [*paths, *oracle.simple_cycles(edges)]  # The empty path stands for zero.
        assert ranks(narrow, walks) == ranks(full, walks)
    assert narrowed > 60


@pytest.mark.parametrize("tolerances", TOLERANCES, ids=str)
def test_verdicts_and_paths_keep_to_slack(algorithm, tolerances):
    rng = random.Random(1)
    for _ in range(30):
        edges = random_edges(rng, 5)
        with_all = oracle.distances(5, oracle.with_slack(edges, 1, **tolerances), [0])
        try:
            result = ns.shortest_paths(prepared(5, edges), 0, algorithm, **tolerances)
        except ns.NegativeCycleError as error:
            oracle.check_cycle(edges, error)
            continue
        assert -math.inf not in with_all
        for v in range(5):
            ids = result.edges(v)
            assert (ids is None) == (with_all[v] == math.inf)
            if ids is not None:
                assert oracle.total(edges, ids) <= with_all[v]
                assert result.distance(v) == np.cumsum([0.0, *(edges[i][2] for i in ids)])[-1]


@pytest.mark.parametrize("max_edges", [2, 300])
def test_a_walk_that_goes_round_and_round_in_a_low_band_does_not_outweigh_a_high_one(max_edges):
    """Through node 1 a walk can gain 1e-300 at each step, but node 2 is nearer by far more."""
    edges = [(0, 1, 0.0), (0, 2, -1e-150), (1, 1, -1e-300), (1, 3, 0.0), (2, 3, 0.0), (3, 4, 0.5)]
    result = ns.shortest_paths(prepared(5, edges), 0, max_edges=max_edges)
    assert result.path(3) == [0, 2, 3]
    assert result.path(1) == [0] + max_edges * [1]


@pytest.mark.parametrize("odd", [1e-300, 5e-324, sys.float_info.max])
def test_one_extreme_float_does_not_widen_the_other_costs(odd):
    _, tails, heads, weights = generate("sparse", 2000)
    ordinary = ns.from_edges(tails, heads, weights)._named_graph.costs(Job())
    weights[7] = odd
    weighted = ns.from_edges(tails, heads, weights)._named_graph
    assert weighted.ordinal_costs(Job()).limbs == ordinary.limbs
