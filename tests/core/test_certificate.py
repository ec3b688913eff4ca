"""The check that every answer passes, and the exact costs that it works on."""

import contextlib
import functools
import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_negsssp as ns
from nx_negsssp import _kernels
from nx_negsssp.core import certificate, engines
from nx_negsssp.core.arrays import NONE, indices
from nx_negsssp.core.float_search import FloatOutcome
from nx_negsssp.core.job import Job
from nx_negsssp.core.numbers import wide
from nx_negsssp.core.numbers.costs import Costs
from nx_negsssp.core.numbers.slack import Slack
from nx_negsssp.core.searcher import compute_potential, searcher_of
from tests.support import oracle
from tests.support.graphs import prepared

UNREACHED = 2**63 - 1
SOURCE = indices([0])


def test_the_certificate_refuses_wrong_answers():
    weighted = prepared(3, [(0, 1, 2), (1, 2, -1), (2, 1, 1)])._named_graph
    graph, costs, source = weighted.graph, weighted.costs(Job()), indices([0])
    certificate.certify_labels(graph, costs.values, wide.pack([0, 2, 1], 1), source)
    # Too high; too low, held up by a zero cycle; a source off zero; a node left out.
    for labels in ([0, 3, 2], [0, 1, 0], [1, 3, 2], [-1, 1, 0], [0, 2, 2**63 - 1]):
        with pytest.raises(certificate.CertificateError):
            certificate.certify_labels(graph, costs.values, wide.pack(labels, 1), source)
    negative = Costs(wide.pack([-1, -1, -1], 1), 1, True)
    certificate.certify_cycle(graph, negative, indices([1, 2]))
    for weights, edges in ((costs, [1, 2]), (negative, [0, 1]), (negative, [1, 2, 1, 2])):
        with pytest.raises(certificate.CertificateError):
            certificate.certify_cycle(graph, weights, indices(edges))


_NODES, _WEIGHTS = st.integers(0, 3), st.integers(-1, 1)
_EDGES = st.lists(st.tuples(_NODES, _NODES, _WEIGHTS), max_size=6)


def labellings(edges):
    """Each way to label four nodes with the source at zero, and the true distances."""
    weighted = prepared(4, edges)._named_graph
    truth = [UNREACHED if d == math.inf else d for d in oracle.distances(4, edges, [0])]
    for rest in itertools.product([*range(-3, 4), UNREACHED], repeat=3):
        labels = wide.pack([0, *rest], 1)
        yield (weighted.graph, weighted.costs(Job()).values, labels), labels, truth


def forest_or_none(graph, costs, labels):
    with contextlib.suppress(certificate.CertificateError):
        return certificate.certify_labels(graph, costs, labels, SOURCE)
    return None


def assert_accepted_if_true(forest, labels, truth):
    assert (forest is not None) == (wide.unpack(labels) == truth)
    if forest is not None:
        order, parent = forest[0].tolist(), forest[1].tolist()
        assert sorted(order) == [v for v in range(4) if truth[v] != UNREACHED]
        assert all(parent[v] in (NONE, *order[:at]) for at, v in enumerate(order))


@given(_EDGES)
def test_of_all_labellings_it_accepts_only_the_distances(edges):
    for arrays, labels, truth in labellings(edges):
        assert_accepted_if_true(forest_or_none(*arrays), labels, truth)


@given(_EDGES, st.lists(_NODES, unique=True))
def test_after_a_repair_it_accepts_only_the_distances_too(edges, earlier_order):
    for arrays, labels, truth in labellings(edges):
        try:
            repair = _kernels.repair(*arrays, indices(earlier_order), certify_from=SOURCE)
            due, forest = repair.due, repair.forest
        except certificate.CertificateError:
            due, forest = indices([]), None
        now = wide.unpack(labels)
        improving = {u for u, v, w in edges if now[u] != UNREACHED and now[u] + w < now[v]}
        assert improving <= set(due.tolist())
        if not len(due):
            assert_accepted_if_true(forest, labels, truth)
        if forest is not None:
            assert all(map(np.array_equal, forest[1:], forest_or_none(*arrays)[1:]))


#: Small graphs with ties, a zero cycle, a node out of reach, and a negative cycle.
SHAPES = [
    [(0, 1, 1), (0, 2, 0), (1, 3, -1), (2, 1, 1), (2, 3, 1)],
    [(0, 1, 1), (1, 2, -1), (2, 1, 1), (3, 0, -1)],
    [(0, 1, 0), (1, 0, 1), (1, 2, -1), (2, 2, 0), (2, 3, 0), (3, 1, 0)],
]


def searcher_on(edges):
    return searcher_of(prepared(4, edges)._named_graph, Job())


def in_two_limbs(labels):
    return wide.pack([2**127 - 1 if x == UNREACHED else x for x in wide.unpack(labels)], 2)


def passes(check, *arguments):
    with contextlib.suppress(certificate.CertificateError):
        check(*arguments)
        return True
    return False


def float_search_on(edges, labels=(0.0, 0.0, 0.0, 0.0)):
    """With each weight halved, so that it is a float with slack."""
    graph = prepared(4, edges)._named_graph.graph
    weights = np.array([w / 2 for *_, w in edges])
    return _kernels.FloatSearch(
        graph, weights, np.array(labels), source=0, largest_weight=0.5, slack=Slack()
    )


@pytest.mark.parametrize("edges", SHAPES)
def test_a_searcher_accepts_only_the_distances(edges):
    searcher = searcher_on(edges)
    for _, labels, truth in labellings(edges):
        accepted = passes(searcher.adopt_distances, SOURCE, in_two_limbs(labels))
        assert accepted == (wide.unpack(labels) == truth)


@pytest.mark.parametrize("edges", SHAPES)
def test_a_searcher_accepts_only_a_feasible_potential(edges):
    searcher = searcher_on(edges)
    for p in itertools.product(range(-2, 1), repeat=4):
        feasible = all(p[u] + w >= p[v] for u, v, w in edges)
        assert passes(searcher.adopt_potential, wide.pack(list(p), 2)) == feasible


@pytest.mark.parametrize("edges", SHAPES)
def test_floats_accept_only_the_distances(edges):
    for _, labels, truth in labellings(edges):
        halves = [math.inf if x == UNREACHED else x / 2 for x in wide.unpack(labels)]
        refused = float_search_on(edges, halves).certify_labels() is FloatOutcome.UNDECIDED
        assert refused == (wide.unpack(labels) != truth)


@pytest.mark.parametrize("edges", SHAPES)
def test_of_all_lists_of_edges_each_certificate_accepts_only_the_negative_cycles(edges):
    weighted, searcher = prepared(4, edges)._named_graph, searcher_on(edges)
    costs, floats = weighted.costs(Job()), float_search_on(edges)
    cycles = [ids for ids in oracle.simple_cycles(edges) if oracle.total(edges, ids) < 0]
    true = {tuple(ids[i:] + ids[:i]) for ids in cycles for i in range(len(ids))}
    for length in range(5):
        for ids in itertools.product(range(-1, len(edges) + 1), repeat=length):
            offered = indices(list(ids))
            verdicts = [
                passes(certificate.certify_cycle, weighted.graph, costs, offered),
                passes(searcher.adopt_cycle, offered),
                floats.certify_cycle(offered) is FloatOutcome.CYCLE,
            ]
            assert verdicts == 3 * [ids in true]


@pytest.mark.parametrize("fault", ["wrong labels", "a false cycle"])
def test_a_searcher_does_not_take_an_engines_wrong_answer(monkeypatch, fault):
    def engine(graph, costs, *rest):
        if fault == "a false cycle":
            raise certificate.CycleFound(indices([1, 2]))
        return wide.zeros(graph.num_nodes, costs.limbs)

    monkeypatch.setattr("nx_negsssp.core.searcher.run_engines", engine)
    with pytest.raises(certificate.CertificateError):
        compute_potential(searcher_on(SHAPES[1]), Job())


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
    unit = _kernels.cost_grid(0.0 if atol else scale / 1024, Slack(rtol, atol, False))
    narrow, broad = wide.zeros(5000, 2), wide.zeros(5000, 20)
    for costs in (narrow, broad):
        _kernels.float_costs(weights, Slack(rtol, atol, False), unit, costs)
    assert np.array_equal(narrow, broad[:, :2])


@pytest.mark.parametrize("power", range(56, 68))
def test_a_cost_is_the_same_up_to_the_vectorised_loops_greatest_shift_and_past_it(power):
    weights = np.array([1.1, -1.7]) * 2.0**power
    rule = Slack(1e-10, 0.0, False)
    narrow, broad = wide.zeros(2, 2), wide.zeros(2, 3)
    for costs in (narrow, broad):
        _kernels.float_costs(weights, rule, _kernels.cost_grid(1.0, rule), costs)
    assert wide.unpack(narrow) == wide.unpack(broad)


def documented_slack(slack, weight):
    """The table of docs/weights.md, in exact arithmetic."""
    size = abs(weight)
    if not slack.default:
        return Fraction(slack.atol) + Fraction(slack.rtol) * size
    computed = min(Fraction(1e-10) * size, Fraction(1e-9))
    logarithm = min(Fraction(1e-6) * size, Fraction(1e-15))
    return max(size / 2**50, computed, logarithm)


EXTREME_SLACKS = [
    Slack(),
    *(
        Slack(rtol, atol, False)
        for rtol in (0.0, 5e-324, 1e-200, 0.9)
        for atol in (0.0, 5e-324, 1e-305, 1.7e308)
    ),
]


@pytest.mark.parametrize("slack", EXTREME_SLACKS)
def test_a_number_that_no_float_holds_is_raised_by_the_same_rule(slack):
    for power in (-5000, -400, -12, -7, -3, 0, 4, 9, 400, 5000):
        weight = Fraction(-1, 3) * Fraction(10) ** power
        own = documented_slack(slack, weight)
        assert abs(slack.allowance(weight) - own * 3 / 4) <= own / 63


@pytest.mark.parametrize("slack", EXTREME_SLACKS)
def test_costs_follow_the_rule_where_slack_would_underflow_or_overflow(slack):
    sizes = [0.0, 5e-324, 3e-320, 1e-300, 1e-294, 1e-120, 1.5, 1e301, 1.7e308]
    weights, costs = np.array([*sizes, *np.negative(sizes)]), wide.zeros(2 * len(sizes), 56)
    _kernels.float_costs(weights, slack, -2200, costs)
    for weight, cost in zip(map(Fraction, weights), wide.unpack(costs), strict=True):
        own = documented_slack(slack, weight)
        assert abs(Fraction(cost, 2**2200) - weight - own * 3 / 4) <= own / 63


DETOUR = [(0, 1, 2), (0, 2, 5), (2, 1, -4), (1, 2, 4)]


@pytest.mark.parametrize("fault", ["wrong labels", "a false cycle"])
@pytest.mark.parametrize(
    "ask",
    [
        functools.partial(ns.shortest_paths, source=0),
        ns.negative_cycle,
        ns.potential,
        ns.distance_matrix,
    ],
)
def test_no_function_passes_on_an_engines_wrong_answer(monkeypatch, fault, ask):
    def engine(graph, costs, *rest):
        if fault == "a false cycle":
            raise certificate.CycleFound(indices([2, 3]))
        return wide.zeros(graph.num_nodes, costs.limbs)

    monkeypatch.setattr(engines, "shortcut_labels", engine)
    with pytest.raises(certificate.CertificateError):
        ask(prepared(3, DETOUR), algorithm="shortcut")
