"""What a call on `Constraints` costs: the edges that it reads, and the memory that it leaves."""

import gc
import math
import pickle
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
    return system._store.table.checker().graph.kernel.scanned


def work(system):
    """The edges that searches have read, and the nodes whose paths have been repaired."""
    return scanned(system) + system._store.table.checker().graph.kernel.repaired


def tied_chain(most, horizon):
    chain = [lag._replace(most=most) for lag in CHAIN]
    return chain + [Lag("origin", event, 0, horizon) for event in range(LINKS + 1)]


@pytest.mark.parametrize("make", [int, lambda k: k * 1.1, lambda k: Fraction(k, 1001)])
def test_rows_load_with_no_search_and_so_do_a_pickle_and_a_copy(make):
    rows = [(u, v, make(least), make(most)) for u, v, least, most in tied_chain(5, LINKS + 9)]
    system = ns.Constraints(random.Random(0).sample(rows, len(rows)))
    for twin in (system, pickle.loads(pickle.dumps(system))):
        assert scanned(twin) == 0
    last = system.earliest(LINKS)
    twin = system.copy()
    assert twin.earliest(LINKS) == last == pytest.approx(make(LINKS))
    assert work(twin) == work(system)


@pytest.mark.parametrize("horizon", [None, LINKS + 9, 10**9])
@pytest.mark.parametrize("most", [None, 5])
def test_reads_after_a_small_edit_do_not_grow_with_the_system(most, horizon):
    system = ns.Constraints(tied_chain(most, horizon))
    widest = min(most or math.inf, (horizon or math.inf) - LINKS + 1)
    for event in range(900, 910):  # These may read it all.
        system.bounds(event, event + 1)
    system.solution()
    before = work(system)
    for event in range(100, LINKS, 100):
        with system.transaction(keep=False):
            system.add(event, "new", at_least=3)
            system.replace(f"#{event}", at_least=1, at_most=10**10)
            assert system.earliest("new") == event + 3
            assert system.bounds(event, "new") == (3, math.inf)
        assert system.bounds(event, event + 1) == (1, widest)
    assert work(system) - before < 40 * 19


def test_windows_from_the_same_origin_are_repaired():
    system = ns.Constraints(tied_chain(5, 10**9))
    system.windows("origin")
    before = work(system)
    system.add("origin", LINKS, at_least=LINKS + 6)
    assert system.windows("origin")[LINKS - 1][0] == LINKS + 1
    assert work(system) - before < 40


def test_one_bound_off_the_scale_leaves_the_others_whole():
    system = ns.Constraints(
        [(0, 1, 0.1 + 0.2 - 0.3, None), *((v, v + 1, 0.1, 0.7) for v in range(1, 99))]
    )
    system.add(0, 99, at_most=20.1)
    assert system.bounds(0, 1) == (0.1 + 0.2 - 0.3, pytest.approx(10.3))
    assert system._store.table.checker().graph.wide_costs == 1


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
    graph, before = system._store.table.checker().graph, scanned(system)
    for step in range(1, 100):
        system.add(step, ("float", step), at_least=0.1**step, at_most=1)
        system.add(step, ("fraction", step), at_least=Fraction(1, 1000 + step), at_most=1)
    assert system._store.table.checker().graph is graph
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
    graph = _kernels.Network()
    node = graph.add_node(None)
    link = graph.link(node, node, 1)
    assert graph.close(2 * link, 0, 0) is None
    with pytest.raises(ValueError):
        graph.close(2 * link, 0, 0)
    assert graph.unlink(link) == (True, False)
    for method, *arguments in [
        (graph.unlink, link),
        (graph.link, node, node, 2),
        (graph.open, 2 * link),
        (graph.close, 2 * link, 0, 0),
        (graph.links_at, node),
        (graph.values, node, True, [], None),
        (graph.values, -1, True, [node], None),
        (graph.between, node, node, True, None),
    ]:
        with pytest.raises(ValueError):
            method(*arguments)


def test_the_kernel_refuses_a_call_from_a_numbers_arithmetic():
    graph = _kernels.Network()

    class Meddling(Fraction):
        def __floordiv__(self, other):
            return graph.add_node(None)

    link = graph.link(graph.add_node(None), graph.add_node(None), 1)
    with pytest.raises(RuntimeError, match="at once"):
        graph.close(2 * link, Meddling(1, 2), 0.5)
    assert graph.close(2 * link, 1, 1) is None


def test_the_planning_benchmark_checks_its_verdicts():
    shop = planning.job_shop(100)
    tries, step = planning.orderings(shop, 20), planning.ours(shop.lags)
    own, _ = planning.time_steps([step, step], tries, Options(quick=True))
    assert {each.fits for each in own} == {True, False}
    with pytest.raises(SystemExit, match="WRONG"):
        planning.time_steps([step, lambda lag: True], tries, Options(quick=True))
