"""The check that every answer passes, and the exact costs that it works on."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nx_negsssp import _kernels
from nx_negsssp.core import certificate, wide
from nx_negsssp.core.arrays import NONE, indices
from nx_negsssp.core.job import Job

from . import oracle
from .graphs import prepared

UNREACHED = 2**63 - 1


def test_the_certificate_refuses_wrong_answers():
    network = prepared(3, [(0, 1, 2), (1, 2, -1), (2, 1, 1)])._snapshot.network
    graph, costs, source = network.graph, network.costs(Job()), indices([0])
    certificate.certify_labels(graph, costs.values, wide.pack([0, 2, 1], 1), source)
    # Too high; too low, held up by a zero cycle; a source off zero; a node left out.
    for labels in ([0, 3, 2], [0, 1, 0], [1, 3, 2], [-1, 1, 0], [0, 2, 2**63 - 1]):
        with pytest.raises(certificate.CertificateError):
            certificate.certify_labels(graph, costs.values, wide.pack(labels, 1), source)
    negative = costs._replace(values=wide.pack([-1, -1, -1], 1))
    certificate.certify_cycle(graph, negative, indices([1, 2]))
    for weights, edges in ((costs, [1, 2]), (negative, [0, 1]), (negative, [1, 2, 1, 2])):
        with pytest.raises(certificate.CertificateError):
            certificate.certify_cycle(graph, weights, indices(edges))


_NODES, _WEIGHTS = st.integers(0, 3), st.integers(-1, 1)


@given(st.lists(st.tuples(_NODES, _NODES, _WEIGHTS), max_size=6), st.permutations(range(4)))
def test_of_all_labellings_it_accepts_only_the_distances(edges, likely_order):
    network = prepared(4, edges)._snapshot.network
    costs, source = network.costs(Job()).values, indices([0])
    truth = [UNREACHED if d == math.inf else d for d in oracle.distances(4, edges, [0])]
    for rest in itertools.product([*range(-3, 4), UNREACHED], repeat=3):
        labels = [0, *rest]
        arrays = (costs, wide.pack(labels, 1), source, indices(likely_order))
        forest = _kernels.certify(*network.graph, *arrays)
        assert (forest is not None) == (labels == truth)
        if forest is not None:
            order, parent = forest[0].tolist(), forest[1].tolist()
            assert sorted(order) == [v for v in range(4) if labels[v] != UNREACHED]
            assert all(parent[v] in (NONE, *order[:at]) for at, v in enumerate(order))


@pytest.mark.parametrize("rtol", [1e-10, 0.5, 2**-45, 2**-46, 2**-47, 2**-70, 0.0])
@pytest.mark.parametrize("atol", [0.0, 1e-9, 3.0])
@pytest.mark.parametrize("scale", [1.0, 1e-300, 1e-145, 1e160, 1e300])
def test_a_float_costs_the_same_at_every_width(rtol, atol, scale):
    """Two limbs have a vectorised loop of their own."""
    random = np.random.default_rng(0)
    weights = random.choice([-1, 1], 5000) * 2 ** random.uniform(-10, 10, 5000)
    weights[::7] = np.sign(weights[::7]) * 2.0 ** random.integers(-10, 10, len(weights[::7]))
    weights[4000] = 0
    weights, atol = weights * scale, atol * scale
    unit = _kernels.float_grid(0.0 if atol else scale / 1024, rtol, atol)
    narrow, broad = wide.zeros(5000, 2), wide.zeros(5000, 20)
    for costs in (narrow, broad):
        _kernels.float_costs(weights, rtol, atol, unit, costs)
    assert np.array_equal(narrow, broad[:, :2])
