"""The table of the kinds of weight, and what `Weights` builds on it."""

import decimal
import math
import signal
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from nx_negsssp.core.numbers import kinds
from nx_negsssp.core.numbers.kind import WeightKind
from nx_negsssp.core.numbers.reading import read_weights
from nx_negsssp.core.numbers.scalars import as_fraction
from nx_negsssp.core.numbers.sums import negated_sums
from nx_negsssp.core.numbers.units import Unit
from tests.support.graphs import to_networkx

ALL = slice(None)


@dataclass(frozen=True)
class Money:
    cents: int


class Cents(Unit):
    def count(self, weight):
        return weight.cents if isinstance(weight, Money) else None

    def restore(self, held):
        return Money(held)


class MoneyKind(WeightKind):
    types = (Money,)
    has_unit = True

    def unit_of(self, weights):
        return Cents()


@pytest.mark.parametrize("num_nodes", [3, 3000])
def test_a_new_kind_is_one_row(num_nodes, monkeypatch):
    monkeypatch.setattr(kinds, "KINDS", (*kinds.KINDS, MoneyKind()))
    for cached in kinds._kind_of_type, kinds.common_kind, kinds.plain_kind:
        cached.cache_clear()
    G = to_networkx(num_nodes, [(v - 1, v, Money(-2)) for v in range(1, num_nodes)])
    assert ns.shortest_paths(G, 0).distance(2) == Money(-4)
    distances = nx.single_source_bellman_ford_path_length(G, 0, backend="negsssp")
    assert (distances[0], distances[2]) == (Money(0), Money(-4))
    assert ns.longest_paths(G, 0).distance(2) == Money(-4)
    graph = ns.prepare(G)
    assert ns.shortest_path(graph.with_weights({(0, 1): Money(7)}), 0, 2).weight == Money(5)
    with pytest.raises(TypeError, match="cannot be added"):
        graph.with_weights({(0, 1): 5})
    G.add_edge(1, 0, weight=Money(1))
    with pytest.raises(nx.NetworkXUnbounded) as raised:
        nx.bellman_ford_path(G, 0, 1, backend="negsssp")
    assert raised.value.weight == Money(-1)
    G.add_edge(1, 0, weight=1.5)
    with pytest.raises(TypeError, match="cannot be added"):
        ns.prepare(G)
    budget = ns.Constraints()
    budget.add("a", "b", at_least=Money(1), at_most=Money(3))
    assert budget.bounds("b", "a") == (Money(-3), Money(-1))
    with pytest.raises(ns.NegativeCycleError) as raised:
        budget.add("a", "b", at_least=Money(5))
    assert raised.value.weight == Money(-2)


@pytest.mark.parametrize(
    "given",
    [
        [-(2**63), 2**63 - 1, 0],
        [2**63, 1],
        [0.0, -0.1, 3],
        [np.float32(0.1), np.float32(-2)],
        [np.longdouble(1) / 3, Fraction(1, 3), 0.0],
        [Decimal("1.23456789"), Decimal("0.00"), 7],
        [timedelta(1), timedelta(microseconds=-1)],
    ],
    ids=repr,
)
def test_negation_is_exact(given):
    original = read_weights([*given, math.inf], int)
    with decimal.localcontext(prec=2):
        negated = original.negated()
        back = negated_sums(negated.values)
    for number, opposite in zip(original.numbers(ALL), negated.numbers(ALL), strict=True):
        assert type(opposite) is type(number) and as_fraction(opposite) == -as_fraction(number)
        assert opposite or not str(opposite).startswith("-")
    assert back.tolist() == original.values.tolist()
    assert negated.absent.tolist() == original.absent.tolist()
    assert np.array_equal(negated.precision, original.precision)


@pytest.fixture
def alarm():
    """Runs a handler every millisecond."""
    previous = signal.getsignal(signal.SIGALRM)

    def start(handler):
        signal.signal(signal.SIGALRM, handler)
        signal.setitimer(signal.ITIMER_REAL, 0.001, 0.001)

    yield start
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, previous)


needs_signals = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs POSIX signals")


@needs_signals
def test_scaling_decimals_handles_signals(alarm):
    """Its few steps would let the handler run a few times, if none of them polled."""
    numbers, runs = [Decimal("1.25"), Decimal("-3e-90")] * 50_000, []
    alarm(lambda *_: runs.append(None))
    assert kinds.DECIMAL.scaled(numbers, 1000).integers[1] == -3
    assert len(runs) > 12


@needs_signals
@pytest.mark.parametrize("error", [TypeError, ValueError, OverflowError])
def test_an_error_of_a_signal_handler_passes_through_the_check_of_a_weight(error, alarm):
    def handler(*_):
        signal.setitimer(signal.ITIMER_REAL, 0)
        raise error("the program's own")

    class Slow(Fraction):
        @property
        def numerator(self):
            if not started:
                started.append(True)
                alarm(handler)
                while True:
                    pass
            return 1

    started = []
    with pytest.raises(error, match="the program's own"):
        ns.from_edges([0], [1], [Slow(1)])


@pytest.mark.skipif(np.longdouble(0).itemsize <= 8, reason="longdouble is a plain float here")
def test_types_that_python_cannot_add_are_named():
    graph = ns.from_edges([0, 1], [1, 2], [Fraction(1, 3), np.longdouble(1) / 3])
    assert ns.negative_cycle(graph) is None
    for distances in (ns.shortest_paths, lambda *given: list(ns.ranked_paths(*given, 2))):
        with pytest.raises(TypeError, match=r"Fraction and longdouble.*convert them to one type"):
            distances(graph, 0)
