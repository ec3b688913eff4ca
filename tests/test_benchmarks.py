"""The benchmark's own checks can fail, and its families are what they claim."""

import numpy as np
import pytest

from benchmarks import market
from benchmarks.checks import are_distances, is_cycle_report
from benchmarks.families import FAMILIES, Instance, generate
from nx_negsssp import NegativeCycleError

from . import oracle

GRAPH = Instance(4, *np.array([(0, 1, 2), (1, 2, -1), (2, 1, 1)]).T)


def test_wrong_answers_are_caught():
    assert are_distances(GRAPH, [0, 2, 1, np.inf])
    for wrong in ([0, 3, 2, np.inf], [0, 1, 0, np.inf], [0, 2, np.inf, np.inf], [0, 2, 1, 0]):
        assert not are_distances(GRAPH, wrong)
    assert not is_cycle_report(GRAPH, NegativeCycleError("Negative cycle", [1, 2, 1], [], -1))
    assert not is_cycle_report(GRAPH, KeyError(0))


@pytest.mark.parametrize("name", FAMILIES)
def test_families_are_seeded_and_have_a_cycle_only_if_planted(name):
    instance = generate(name, 16)
    assert all(map(np.array_equal, instance, generate(name, 16)))
    edges = list(zip(*(column.tolist() for column in instance[1:]), strict=True))
    assert len({edge[:2] for edge in edges}) == len(edges)
    distances = oracle.distances(instance.num_nodes, edges, [0])
    assert (-oracle.INF in distances) == FAMILIES[name].has_cycle and oracle.INF not in distances


def test_the_market_s_answers_are_checked(monkeypatch):
    assert all(market.row(9, gains, True).startswith("| 9 |") for gains in market.GAINS)
    every = market.ours
    monkeypatch.setattr(market, "ours", lambda G: every(G)[1:])
    with pytest.raises(SystemExit, match="WRONG"):
        market.row(9, "wide", False)
