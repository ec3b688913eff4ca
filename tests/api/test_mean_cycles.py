"""The least and greatest mean, per edge and per time, against brute force."""

import dataclasses
import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_negsssp as ns
from nx_negsssp.core.queries import ratio_cycle
from tests.support import oracle
from tests.support.counting import counted_work
from tests.support.graphs import family, prepared, to_igraph, to_networkx
from tests.support.strategies import WEIGHTS, graphs

FUNCTIONS = {1: ns.minimum_mean_cycle, -1: ns.maximum_mean_cycle}


@st.composite
def timed_graphs(draw):
    n, edges = draw(graphs())
    time = WEIGHTS[draw(st.sampled_from(list(WEIGHTS)))].map(abs)
    return n, edges, draw(st.none() | st.lists(time, min_size=len(edges), max_size=len(edges)))


def check(n, edges, per, sign, **options):
    """Sign 1 is for the least mean, and -1 for the greatest."""
    timed = [(0, 0, time) for time in ([1] * len(edges) if per is None else per)]

    def mean(cycle):
        weight, time = sign * oracle.total(edges, cycle), oracle.total(timed, cycle)
        return Fraction(weight) / time if time else -math.inf if weight < 0 else math.inf

    best = min(map(mean, oracle.simple_cycles(edges)), default=None)
    if best == math.inf:
        with pytest.raises(ValueError, match="add up to zero on every cycle"):
            FUNCTIONS[sign](prepared(n, edges), per=per, **options)
        return
    found = FUNCTIONS[sign](prepared(n, edges), per=per, **options)
    if best is None:
        assert found is None
        return
    oracle.check_cycle(edges, found, negative=False)
    assert mean(found.edges) == best
    if best == -math.inf or oracle.is_exact(edges + timed):
        assert (found.mean, type(found.mean)) == (sign * best, type(best))
    elif abs(best) < 1e308:
        assert (found.mean, type(found.mean)) == (float(sign * best), float)


@given(timed_graphs(), st.sampled_from([1, -1]))
def test_against_brute_force(algorithm, graph, sign):
    check(*graph, sign, algorithm=algorithm)


@given(timed_graphs(), st.sampled_from([1, -1]))
def test_bisection_alone_is_right(graph, sign):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ratio_cycle, "_POLICY_STEPS", 0)
        check(*graph, sign)


@pytest.mark.parametrize("policy_steps", [0, 64])
def test_narrowing_by_rounded_costs_is_right(policy_steps, monkeypatch):
    """Weights are near multiples of their times, so rounding cannot tell many cycles apart."""
    monkeypatch.setattr(ratio_cycle, "_FEWEST_EDGES_TO_NARROW", 0)
    monkeypatch.setattr(ratio_cycle, "_POLICY_STEPS", policy_steps)
    rng = random.Random(0)
    for _ in range(60):
        times = [rng.choice([0, 1, 2**40, 3**30]) for _ in range(11)]
        weights = [time * rng.choice([-1, 1, 1, 5]) * 2**50 + rng.randint(-2, 9) for time in times]
        edges = [(rng.randrange(5), rng.randrange(5), weight) for weight in weights]
        check(5, edges, times, rng.choice([1, -1]))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_long_cycle_wins_by_less_than_its_rounding(sign):
    """After its one steep fall, the rounding of all its edges gathers in the last."""
    n, unit = 1000, 2**90
    ring = [(v, v + 1, unit) for v in range(1, n - 1)]
    ring += [(0, 1, -unit - 1), (n - 1, 0, 3 * unit)]
    loops = [(v % n, v % n, 2 * unit) for v in range(3 * n)] + [(0, 0, unit)]
    found = FUNCTIONS[sign](prepared(n, [(u, v, sign * w) for u, v, w in loops[::-1] + ring]))
    assert found.mean == sign * (unit - Fraction(1, n))


def test_bisection_bounds_the_solves(monkeypatch):
    monkeypatch.setattr(ratio_cycle, "_POLICY_STEPS", 0)
    loops = prepared(1000, [(v, v, 1000 - v) for v in range(1000)])
    with counted_work() as work:
        assert ns.minimum_mean_cycle(loops).mean == 1
    assert work.solves <= 3 * 45  # Three for each bit of the range.


@pytest.mark.parametrize("offset", [0, 2**400, -(2**400)])
@pytest.mark.parametrize("nodes", [1, 300])
def test_loops_that_halve_take_two_solves(nodes, offset):
    edges = [(i % nodes, i % nodes, offset + 2 ** (299 - i)) for i in range(300)]
    with counted_work() as work:
        assert ns.minimum_mean_cycle(prepared(nodes, edges)).mean == offset + 1
    assert work.solves <= 2
    assert work.edges_scanned <= 12 * len(edges)


@pytest.mark.parametrize("name", ["sparse", "grid"])
def test_a_larger_graph_takes_few_passes(name):
    graph = family(name, 2500)
    count = graph._named_graph.graph.num_edges
    with counted_work() as work:
        ns.minimum_mean_cycle(graph, per=np.random.default_rng(0).integers(0, 9, count))
    assert work.solves <= 3
    assert work.edges_scanned <= 50 * count


def test_times_from_every_kind_of_graph():
    import pandas as pd
    import polars as pl
    import pyarrow as pa

    edges = [(2, 0, 6), (0, 1, 1), (1, 1, math.inf), (1, 0, 3), (0, 2, 2)]
    times = [5, 1, 1, 1, 4]
    G, H = to_networkx(3, edges, nx.MultiDiGraph), to_igraph(3, edges)
    nx.set_edge_attributes(G, {(u, v, i): times[i] for i, (u, v, _) in enumerate(edges)}, "time")
    H.es["time"] = times
    table = dict(
        zip(["source", "target", "weight"], map(list, zip(*edges, strict=True)), strict=True)
    )
    table |= {"weight": list(map(float, table["weight"])), "time": times}
    for graph, per in [
        (G, "time"),
        (G, [time for *_, time in G.edges(data="time")]),
        (nx.DiGraph(G), lambda u, v, data: data["time"]),
        (H, "time"),
        (H, tuple(times)),
        (ns.prepare(H), np.array(times)),
        (table, pd.Series(times)),
        *((make(table), "time") for make in (dict, pd.DataFrame, pl.DataFrame, pa.table)),
    ]:
        least, most = (find(graph, per=per) for find in FUNCTIONS.values())
        assert (set(least.cycle), least.weight, least.mean) == ({0, 2}, 8, Fraction(8, 9))
        assert (set(most.cycle), most.weight, most.mean) == ({0, 1}, 4, 2)


def test_an_undirected_edge_takes_its_time_both_ways():
    G = nx.Graph([(0, 1, {"weight": 3, "time": 2}), (1, 2, {"weight": 2})])
    assert ns.minimum_mean_cycle(G, per="time").mean == Fraction(3, 2)
    assert ns.minimum_mean_cycle(G, per=[1, 7]).mean == Fraction(2, 7)


@pytest.mark.parametrize(
    ("per", "error", "message"),
    [
        ([1, -1], ValueError, r"edge \(1, 0\) has the time -1"),
        ([1, Decimal("-0.5")], ValueError, "must not be negative"),
        ([math.inf, 1], ValueError, r"edge \(0, 1\) has the time inf"),
        ([1, math.nan], ValueError, r"(?s)edge \(1, 0\).*per="),
        ([1, "2"], TypeError, r"(?s)edge \(1, 0\).*per="),
        ([1], ValueError, "one time for each of the 2 edges, not 1"),
        ({0: 1, 1: 1}, TypeError, "per must be a sequence"),
        ("time", TypeError, "prepared graph or a matrix"),
    ],
)
def test_bad_times(per, error, message):
    with pytest.raises(error, match=message):
        ns.maximum_mean_cycle(prepared(2, [(0, 1, 1), (1, 0, 1)]), per=per)


def test_times_that_do_not_match_the_graph():
    G = nx.MultiDiGraph([(0, 0, {"weight": 1}), (0, 0, {"weight": 2})])
    with pytest.raises(ValueError, match="no edge attribute 'time'"):
        ns.minimum_mean_cycle(G, per="time")
    with pytest.raises(ValueError, match="both must be functions or neither"):
        ns.minimum_mean_cycle(G, per=lambda u, v, data: 1)


def test_the_result_is_a_cycle_like_any_other():
    graph = prepared(2, [(0, 1, -2), (1, 0, 1)])
    found, plain = ns.minimum_mean_cycle(graph), ns.negative_cycle(graph)
    assert isinstance(found, type(plain))
    assert found == plain == found == dataclasses.replace(found)
    assert found != dataclasses.replace(plain, weight=0)
    assert repr(found) == "Cycle(cycle=[0, 1, 0], edges=[0, 1], weight=-1)"
    assert dataclasses.astuple(found) == ([0, 1, 0], [0, 1], -1)
    assert pickle.loads(pickle.dumps(found)).mean == Fraction(-1, 2)
