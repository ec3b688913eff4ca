"""What an edit of `Constraints` costs: the edges that it reads, and the memory that it leaves."""

import gc
import random
import tracemalloc
import weakref
from fractions import Fraction

import pytest

import nx_negsssp as ns
from benchmarks import planning
from benchmarks.harness.timing import Options
from benchmarks.planning import Lag
from nx_negsssp import _kernels

LINKS = 2000
CHAIN = [Lag(event, event + 1, least=1) for event in range(LINKS)]
ORDERS = {
    "forwards": CHAIN,
    "backwards": CHAIN[::-1],
    "shuffled": random.Random(0).sample(CHAIN, LINKS),
}


def scanned(system):
    return system._store.checker().graph().kernel.scanned


@pytest.mark.parametrize("horizon", [None, LINKS, 10**9])
@pytest.mark.parametrize("order", ORDERS)
def test_a_chain_loads_with_few_scans_in_any_order(order, horizon):
    """A quadratic load would read about a thousand edges a link."""
    windows = [Lag("origin", event, 0, horizon) for event in range(LINKS + 1)] if horizon else []
    system = planning.load(windows + ORDERS[order])
    assert scanned(system) < 100 * LINKS
    assert system.bounds(0, LINKS)[0] == LINKS


def test_a_new_denominator_or_a_finer_float_leaves_the_rest_alone():
    system = planning.load([*CHAIN[:200], Lag(0, 1, least=0.5)])
    graph, before = system._store.checker().graph(), scanned(system)
    for step in range(1, 100):
        system.add(step, ("float", step), at_least=0.1**step, at_most=1)
        system.add(step, ("fraction", step), at_least=Fraction(1, 1000 + step), at_most=1)
    assert system._store.checker().graph() is graph
    assert scanned(system) - before < 200


@pytest.mark.parametrize("bits", [60, 61, 62, 63, 64, 127])
def test_sums_pass_in_and_out_of_two_words(bits):
    big = 2**bits - 1
    system = planning.load(Lag(u, v, big, big) for u, v, _, _ in CHAIN[:9:2] + CHAIN[1:9:2])
    for sign in (1, -1):
        with pytest.raises(ns.NegativeCycleError) as caught:
            system.add(0, 9, at_least=9 * big + sign, at_most=9 * big + sign)
        assert caught.value.weight == -1
    system.add(0, 9, at_least=9 * big, at_most=9 * big)


class Name:
    """A variable or a label that can be watched."""


def test_what_is_removed_or_refused_is_let_go():
    system = planning.load(CHAIN[:3])
    names = [Name() for _ in range(4)]
    with system.transaction():
        system.remove(system.add(0, names[0], at_least=0.5, label=names[1]))
    with pytest.raises(ns.NegativeCycleError):
        system.add(0, names[2], at_least=2, at_most=1, label=names[3])
    watched = list(map(weakref.ref, names))
    del names
    assert [name() for name in watched] == [None] * 4


def growth(edits, first, then):
    """The bytes that some more edits add to what the first ones left."""
    tracemalloc.start()
    try:
        held = []
        for steps in (range(first), range(first, first + then)):
            edits(steps)
            gc.collect()
            held.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    return held[1] - held[0]


@pytest.mark.parametrize("lag", [int, lambda step: Fraction(1, 10**30 + step)])
def test_memory_does_not_grow_as_a_window_slides(lag):
    system = ns.Constraints()

    def slide(steps):
        for step in steps:
            u, v = f"Task {step}", f"Task {step + 1}"
            system.add(u, v, at_least=lag(step), at_most=lag(step), label=step)
            if step >= 10:
                system.remove(step - 10)

    assert growth(slide, first=100, then=500) < 50_000


def test_memory_is_given_back_when_most_constraints_have_gone():
    system = ns.Constraints()

    def fill_and_empty(steps):
        for label in [system.add(step, step + 1, at_least=1) for step in steps]:
            system.remove(label)

    assert growth(fill_and_empty, first=600, then=3000) < 50_000


def test_the_kernel_refuses_what_is_not_in_its_graph():
    graph = _kernels.FeasibleGraph()
    node = graph.add_node()
    edge, _ = graph.link(node, node, 0)
    assert graph.unlink(edge) == (True, False)
    with pytest.raises(ValueError):
        graph.unlink(edge)
    with pytest.raises(ValueError):
        graph.link(node, node, 0)


def test_a_call_from_inside_another_is_refused():
    graph = _kernels.FeasibleGraph()

    class Meddling(Fraction):
        def __sub__(self, other):
            return graph.add_node()

    tail, head = graph.add_node(), graph.add_node()
    with pytest.raises(RuntimeError, match="at once"):
        graph.link(tail, head, Meddling(1, 2))
    assert graph.link(tail, head, 1) == (0, None)


def test_the_planning_benchmark_checks_its_verdicts():
    shop = planning.job_shop(100)
    tries, step = planning.orderings(shop, 20), planning.ours(shop.lags)
    own, _ = planning.time_steps([step, step], tries, Options(quick=True))
    assert {each.fits for each in own} == {True, False}
    with pytest.raises(SystemExit, match="WRONG"):
        planning.time_steps([step, lambda lag: True], tries, Options(quick=True))
