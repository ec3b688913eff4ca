"""The benchmark's own checks can fail, and its families are what they claim."""

import numpy as np
import pytest

from benchmarks import functions, market
from benchmarks.calls import table
from benchmarks.calls.cases import CASES
from benchmarks.compare import Comparison
from benchmarks.graphs import shapes
from benchmarks.graphs.families import FAMILIES, Instance, generate
from benchmarks.graphs.inputs import Inputs, to_networkx, triples
from benchmarks.harness.checks import (
    are_distances,
    are_paths,
    are_predecessors,
    is_cycle_report,
    require_agreement,
)
from benchmarks.harness.timing import Effort, take_turns
from benchmarks.scaling import Growth, Sample, count_items
from nx_negsssp import NegativeCycleError
from tests.support import oracle

GRAPH = Instance(4, *np.array([(0, 1, 2), (1, 2, -1), (2, 1, 1)]).T)


def test_wrong_answers_are_caught():
    assert are_distances(GRAPH, [0, 2, 1, np.inf])
    for wrong in ([0, 3, 2, np.inf], [0, 1, 0, np.inf], [0, 2, np.inf, np.inf], [0, 2, 1, 0]):
        assert not are_distances(GRAPH, wrong)
    assert not is_cycle_report(GRAPH, NegativeCycleError("Negative cycle", [1, 2, 1], [], -1))
    assert not is_cycle_report(GRAPH, KeyError(0))


def test_wrong_paths_are_caught():
    G, distances = to_networkx(GRAPH), {0: 0, 1: 2, 2: 1}
    paths = {0: [0], 1: [0, 1], 2: [0, 1, 2]}
    assert are_paths(G, distances, paths)
    for wrong in ([0, 2], [1, 2], [0, 1]):
        assert not are_paths(G, distances, paths | {2: wrong})
    predecessors = {0: [], 1: [0], 2: [1]}
    assert are_predecessors(G, predecessors, distances)
    assert not are_predecessors(G, predecessors, distances | {2: 0})
    for wrong in ([], [0]):
        assert not are_predecessors(G, predecessors | {2: wrong}, distances)


def test_answers_may_differ_by_a_tie_and_no_more():
    require_agreement("a tie", [(1.5, [0, 1, 3]), (1.5, [0, 2, 3])])
    for other in ({0: 0.0, 1: 2.5}, {1: 1.5}):
        with pytest.raises(SystemExit, match="WRONG"):
            require_agreement("distances", [{0: 0.0, 1: 1.5}, other])


def test_every_function_has_a_row_in_the_table_of_calls(monkeypatch):
    assert functions.without_a_call() == []
    names = ["igraph.distances", "networkx.johnson", "ns.potential", "scipy.johnson"]
    for name in names:
        monkeypatch.delitem(table.CALLS, name)
    assert functions.without_a_call() == names


def test_every_row_runs_and_agrees_with_its_library():
    graph = Inputs.of_family("sparse", 10)
    for call in table.CALLS.values():
        answer = call.asking(graph).answer()
        if call.is_served:
            require_agreement(call.name, [answer, call.alone(graph).answer()])


def test_turns_alternate_in_order():
    clock = iter(range(6))
    assert take_turns([clock.__next__] * 2, Effort(turns=3, seconds=0)) == [[0, 3, 4], [1, 2, 5]]


def test_a_case_is_slower_only_if_its_best_and_its_median_are():
    case = next(iter(CASES.values()))
    before = [1.0, 1.1, 1.2]
    assert Comparison(case, checkout=[1.3, 1.4, 1.5], commit=before).is_slower(noise=0.1)
    for now in ([1.05, 1.15, 1.25], [1.0, 3.0, 3.0], [1.15, 1.15, 1.15]):
        assert not Comparison(case, checkout=now, commit=before).is_slower(noise=0.1)


def test_growth_is_judged_against_input_and_output():
    small = Sample(nodes=100, edges=500, items=100, seconds=0.01, peak_bytes=10**7)
    linear = Sample(*(10 * figure for figure in small))
    assert not Growth(small, linear).is_too_fast
    assert Growth(small, linear._replace(seconds=1)).is_too_fast
    assert Growth(small, linear._replace(peak_bytes=10**9)).is_too_fast
    assert not Growth(small, linear._replace(seconds=1, items=10_000)).is_too_fast
    assert count_items(({0: 0.5}, {0: [0, 1, 2]}, np.zeros((2, 2)))) == 1 + 2 + 5 + 5


@pytest.mark.parametrize("shape", shapes.SHAPES)
def test_shapes_have_negative_edges_and_finite_distances(shape):
    instance = shapes.build(shape, 30)
    distances = oracle.distances(instance.num_nodes, list(triples(instance)), [0])
    assert instance.weights.min() < 0 and oracle.INF not in map(abs, distances)


@pytest.mark.parametrize("name", FAMILIES)
def test_families_are_seeded_and_have_a_cycle_only_if_planted(name):
    instance = generate(name, 16)
    assert all(map(np.array_equal, instance, generate(name, 16)))
    edges = list(zip(*(column.tolist() for column in instance[1:]), strict=True))
    assert len({edge[:2] for edge in edges}) == len(edges)
    distances = oracle.distances(instance.num_nodes, edges, [0])
    assert (-oracle.INF in distances) == FAMILIES[name].has_cycle and oracle.INF not in distances


def test_the_market_s_answers_are_checked(monkeypatch):
    assert all(market.row(9, gains, with_networkx=True)[:2] == [9, gains] for gains in market.GAINS)
    every = market.ours
    monkeypatch.setattr(market, "ours", lambda G: every(G)[1:])
    with pytest.raises(SystemExit, match="WRONG"):
        market.row(9, "wide", with_networkx=False)
