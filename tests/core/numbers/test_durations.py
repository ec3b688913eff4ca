"""Durations as weights. The oracle works on the same graphs in whole ticks."""

import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import nx_negsssp as ns
from nx_negsssp._graphs.errors import HandBack
from nx_negsssp._graphs.readers.igraph import IgraphInput
from nx_negsssp._solvers import open_solver
from nx_negsssp.adapters import scipy as our_scipy
from nx_negsssp.core.job import Job
from nx_negsssp.core.numbers.durations import DURATION
from tests.support import oracle
from tests.support.free_threading import Deferred
from tests.support.graphs import to_igraph, to_networkx

pl = Deferred("polars")
our_igraph = Deferred("nx_negsssp.adapters.igraph")
INF = math.inf
HOUR = timedelta(hours=1)
TYPES = {
    "timedelta": lambda count: timedelta(microseconds=count),
    "numpy ns": lambda count: np.timedelta64(count, "ns"),
    "numpy quarter hours": lambda count: np.timedelta64(count, "15m"),
    "pandas": lambda count: pd.Timedelta(count, "ns"),
}
every_type = pytest.mark.parametrize("duration", TYPES.values(), ids=TYPES)
#: Past what a float holds exactly.
LONG = 2**55 + 1
#: Node 4 is not reached from node 0, and node 3 leads nowhere.
EDGES = [(0, 1, LONG), (0, 2, 5), (2, 1, LONG - 9), (1, 3, -7), (4, 0, 1)]
FROM_0 = [0, LONG - 4, 5, LONG - 11, INF]


def timed(edges, duration):
    return [(u, v, duration(w)) for u, v, w in edges]


def prepared(edges, num_nodes=None):
    return ns.from_edges(*zip(*edges, strict=True), num_nodes)


def assert_is(found, count, duration):
    expected = count if abs(count) == INF else duration(count)
    assert type(found) is type(expected) and found == expected


def assert_array_is(found, counts, duration):
    assert found.dtype == np.array(pd.Series([duration(1)]) if is_pandas(duration) else
                                   [np.timedelta64(duration(1))]).dtype  # fmt: skip
    assert found.view(np.int64).tolist() == [-(2**63) if c == INF else c for c in counts]


def is_pandas(duration):
    return isinstance(duration(1), pd.Timedelta)


@every_type
@pytest.mark.parametrize("seed", range(6))
def test_random_graphs_against_the_oracle(duration, seed):
    rng = random.Random(seed)
    pairs = {(rng.randrange(7), rng.randrange(7)) for _ in range(11)}
    edges = [(u, v, rng.randrange(-3, 9) * 2**52 + rng.randrange(3)) for u, v in sorted(pairs)]
    expected = oracle.distances(7, edges, [0])
    for graph in prepared(timed(edges, duration), 7), to_networkx(7, timed(edges, duration)):
        result = ns.shortest_paths(graph, 0, on_negative_cycle="mark")
        for v, count in enumerate(expected):
            assert_is(result.distance(v), count, duration)
            if -INF in expected:
                assert_is(result.distances[v], count, duration)
        if -INF not in expected:
            assert_array_is(result.distances, expected, duration)


@every_type
def test_our_own_functions(duration, algorithm):
    graph = pickle.loads(pickle.dumps(prepared(timed(EDGES, duration))))
    assert f"{type(duration(1)).__name__} weights" in repr(graph)
    assert_array_is(ns.shortest_paths(graph, 0, algorithm).distances, FROM_0, duration)
    assert_is(ns.shortest_paths(graph, 0, max_edges=1).distance(1), LONG, duration)
    assert_array_is(ns.potential(graph, algorithm), [0, 0, 0, -7, 0], duration)
    with ThreadPoolExecutor(1) as executor:
        matrices = ns.distance_matrix(graph), ns.distance_matrix(graph, executor=executor)
    for matrix in matrices:
        for source, row in enumerate(matrix):
            assert_array_is(row, oracle.distances(5, EDGES, [source]), duration)


@every_type
def test_cycles(duration):
    edges = timed([(0, 1, LONG), (1, 0, -LONG - 1)], duration)
    graph = prepared(edges)
    with pytest.raises(ns.NegativeCycleError, match="weighs -") as ours:
        ns.shortest_paths(graph, 0)
    with pytest.raises(nx.NetworkXUnbounded) as theirs:
        nx.single_source_bellman_ford(to_networkx(2, edges), 0, backend="negsssp")
    assert "-1 day" not in str(ours.value) + str(theirs.value)
    cycles = [ns.negative_cycle(graph), ns.minimum_mean_cycle(graph), ours.value, theirs.value]
    cycles += [*ns.negative_cycles(graph), *ns.negative_cycles(graph, max_edges=2)]
    assert len(cycles) == 6
    for cycle in cycles:
        assert_is(cycle.weight, -1, duration)


@every_type
@pytest.mark.parametrize("form", ["small", "large", "prepared"])
def test_the_backend_when_it_is_named(duration, form, monkeypatch):
    if form == "large":
        monkeypatch.setattr("nx_negsssp.core.searcher.SMALL_GRAPH", 0)
    G = to_networkx(5, timed(EDGES, duration))
    G = ns.prepare(G) if form == "prepared" else G

    def call(name, *args, **keywords):
        return getattr(nx, name)(G, *args, backend="negsssp", **keywords)

    for found in (
        call("single_source_bellman_ford_path_length", 0),
        call("single_source_dijkstra", 0)[0],
        call("dijkstra_predecessor_and_distance", 0)[1],
        call("goldberg_radzik", 0)[1],
        dict(call("all_pairs_bellman_ford_path_length"))[0],
        dict(call("all_pairs_dijkstra_path_length"))[0],
        call("floyd_warshall")[0],
        {v: call("bellman_ford_path_length", 0, v) for _ in range(9) for v in range(4)},
        {v: call("astar_path_length", 0, v) for v in range(4)},
    ):
        for v, count in enumerate(FROM_0):
            assert_is(found.get(v, INF), count, duration)
    assert_is(call("shortest_path_length", target=1, weight="weight")[2], LONG - 9, duration)
    assert_is(call("single_source_bellman_ford_path_length", 3)[3], 0, duration)
    assert_is(call("multi_source_dijkstra_path_length", [2, 4])[4], 0, duration)
    assert_array_is(call("floyd_warshall_numpy")[0], FROM_0, duration)
    assert list(call("shortest_simple_paths", 0, 1, "weight")) == [[0, 2, 1], [0, 1]]


@every_type
def test_the_average_distance(duration):
    G = to_networkx(2, timed([(0, 1, 10), (1, 0, -4)], duration))
    assert_is(nx.average_shortest_path_length(G, "weight", backend="negsssp"), 3, duration)


@every_type
def test_a_source_with_no_edges_is_at_a_duration_of_zero(duration):
    G = to_networkx(5, timed(EDGES, duration))
    for graph in G, ns.prepare(G):
        assert_is(ns.shortest_paths(graph, 3).distance(3), 0, duration)


@every_type
def test_longest_paths_and_their_columns(duration):
    result = ns.longest_paths(prepared(timed(EDGES, duration)), 0)
    assert_is(result.distance(3), LONG - 7, duration)
    assert result.distance(4) == -INF
    assert_array_is(result.distances, [0, LONG, 5, LONG - 7, INF], duration)
    short = ns.longest_paths(prepared(timed([(0, 1, 4), (1, 2, -1)], duration), 4), 0)
    for frame in pd.DataFrame(short.to_columns()), pl.DataFrame(short.to_columns()):
        assert (frame["distance"].to_numpy() == short.distances[:3]).all()
    loop = prepared(timed([(0, 1, 3), (1, 0, -1)], duration), 3)
    with pytest.raises(ns.PositiveCycleError) as raised:
        ns.longest_paths(loop, 0)
    assert_is(raised.value.weight, 2, duration)
    marked = ns.longest_paths(loop, 0, on_positive_cycle="mark")
    assert marked.distances.tolist() == [INF, INF, -INF]


def test_means():
    hours = np.array([1, 2], "m8[h]")
    timed_loop, plain_loop = (ns.from_edges([0, 1], [1, 0], w) for w in (hours, [4, 5]))
    assert ns.minimum_mean_cycle(timed_loop).mean == np.timedelta64(90, "m")
    assert ns.maximum_mean_cycle(timed_loop, per=[0.5, 1]).mean == np.timedelta64(2, "h")
    assert ns.minimum_mean_cycle(timed_loop, per=[HOUR, 8 * HOUR]).mean == Fraction(1, 3)
    assert ns.maximum_mean_cycle(plain_loop, per=hours).mean == Fraction(9, 3 * 3600)
    assert ns.maximum_mean_cycle(timed_loop, per=[0, 0]).mean == INF
    third = ns.minimum_mean_cycle(prepared([(0, 0, timedelta(seconds=-2))]), per=[3]).mean
    assert third == timedelta(microseconds=-666_667)
    with pytest.raises(ValueError, match=r"edge \(1, 0\) has the time .*must not be negative"):
        ns.minimum_mean_cycle(plain_loop, per=[HOUR, -HOUR])


def test_we_do_not_stand_in_on_durations():
    edges = [(0, 1, np.timedelta64(2, "s")), (1, 2, np.timedelta64(-1, "s"))]
    graph = IgraphInput(to_igraph(3, edges), [w for *_, w in edges], "out")
    job = Job()
    job.standing_in = True
    for given in graph, to_networkx(3, edges):
        with pytest.raises(HandBack, match="a weight is of type timedelta64"):
            open_solver(given, "weight", job, sources=[0]).path(2)


def test_cutoffs():
    G = to_networkx(3, timed([(0, 1, 1000), (1, 2, 1)], TYPES["numpy ns"]))

    def within(cutoff, G=G):
        found = nx.single_source_dijkstra_path_length(G, 0, cutoff, backend="negsssp")
        try:
            nx.single_source_dijkstra(G, 0, 2, cutoff, backend="negsssp")
        except nx.NetworkXNoPath:
            assert 2 not in found
        else:
            assert 2 in found
        return list(found)

    assert within(timedelta(microseconds=1)) == within(np.timedelta64(1000999, "ps")) == [0, 1]
    assert within(pd.Timedelta(1001, "ns")) == within(INF) == within(timedelta.max) == [0, 1, 2]
    with pytest.raises(TypeError, match="the cutoff 1000"):
        within(1000)
    with pytest.raises(TypeError, match="the cutoff"):
        within(np.timedelta64(5, "ns"), to_networkx(3, [(0, 1, 1), (1, 2, 1)]))
    with pytest.raises(ValueError, match="the cutoff"):
        within(pd.NaT)


COLUMNS = {
    "numpy": (lambda ticks: ticks, np.timedelta64),
    "big-endian": (lambda ticks: ticks.astype(ticks.dtype.newbyteorder(">")), np.timedelta64),
    "pandas": (pd.Series, pd.Timedelta),
    "polars": (pl.Series, timedelta),
    "arrow": (lambda ticks: pa.chunked_array([ticks[:2], ticks[2:]]), timedelta),
}


@pytest.mark.parametrize("unit", ["ms", "ns"])
@pytest.mark.parametrize(("column", "cls"), COLUMNS.values(), ids=COLUMNS)
def test_a_typed_column_is_read_whole(column, cls, unit, monkeypatch):
    tails, heads, _ = zip(*EDGES, strict=True)
    weights = column(np.array([9, 5, 1, -7, 1], f"m8[{unit}]"))
    monkeypatch.setattr(DURATION, "checked", None)  # No item is looked at by itself.
    graphs = [
        ns.from_edges(tails, heads, weights),
        ns.prepare({"source": tails, "target": heads, "weight": weights}),
        prepared(EDGES).with_weights(weights),
    ]
    if cls is timedelta and unit == "ns":
        cls = np.timedelta64  # A timedelta ends at microseconds.
    for graph in graphs:
        result = ns.shortest_paths(graph, 0)
        assert type(result.distance(3)) is cls and result.distance(3) == np.timedelta64(-1, unit)
        assert result.distances.dtype == f"m8[{unit}]"


def test_matrices_mean_no_edge_by_nat_or_a_mask():
    matrix = np.array([["NaT", 3, "NaT"], ["NaT", "NaT", -5], ["NaT"] * 3], "m8[ns]")
    masked = np.ma.array(np.where(np.isnat(matrix), np.timedelta64(-9, "ns"), matrix))
    masked[np.isnat(matrix)] = np.ma.masked
    column = np.ma.array(np.array([3, -5, -9], "m8[ns]"), mask=[0, 0, 1])
    frame = pd.DataFrame(matrix, list("abc"), list("abc"))
    for graph in matrix, masked, frame, ns.from_edges([0, 1, 2], [1, 2, 0], column):
        assert_array_is(ns.distance_matrix(graph)[0], [0, 3, -2], TYPES["numpy ns"])


def test_the_out_array_of_a_matrix():
    graph = prepared([(0, 1, HOUR)])
    out = ns.distance_matrix(graph, out=np.empty((2, 2), object))
    assert out.tolist() == [[timedelta(0), HOUR], [INF, timedelta(0)]]
    out = ns.distance_matrix(graph, out=np.empty((2, 2), "m8[us]"))
    assert out.tolist() == [[timedelta(0), HOUR], [None, timedelta(0)]]
    for dtype in float, "m8[D]":
        with pytest.raises(TypeError, match=r"timedelta64\[us\]"):
            ns.distance_matrix(graph, out=np.empty((2, 2), dtype))
    with pytest.raises(TypeError, match="floats or objects"):
        ns.distance_matrix(prepared(EDGES), out=np.empty((5, 5), "m8[us]"))


@pytest.mark.parametrize(
    ("first", "second", "total"),
    [
        (HOUR, np.timedelta64(1, "ns"), np.timedelta64(3600 * 10**9 + 1, "ns")),
        (np.timedelta64(1, "W"), np.timedelta64(1, "2h"), np.timedelta64(170, "h")),
        (HOUR, pd.Timedelta(1, "ns"), pd.Timedelta(3600 * 10**9 + 1, "ns")),
        (pd.Timedelta(1, "ns"), np.timedelta64(1, "ps"), np.timedelta64(1001, "ps")),
        (type("Own", (timedelta,), {"__add__": None})(1), HOUR, timedelta(hours=25)),
    ],
)
def test_types_and_units_mix(first, second, total):
    found = ns.shortest_paths(prepared([(0, 1, first), (1, 2, second)]), 0).distance(2)
    assert type(found) is type(total) and found == total


@pytest.mark.parametrize("plain", [0, 2.5, Decimal(1), 10**30])
def test_a_mix_with_plain_numbers_names_both_edges(plain):
    edges = [(0, 1, plain), (1, 2, HOUR)]
    message = r"edge \(0, 1\) has weight .* cannot be added to .* edge \(1, 2\)"
    with pytest.raises(TypeError, match=message):
        prepared(edges)
    with pytest.raises(TypeError, match=message):
        nx.negative_edge_cycle(to_networkx(3, edges), backend="negsssp")
    with pytest.raises(TypeError, match=message):
        prepared([(0, 1, HOUR), (1, 2, HOUR)]).with_weights({0: plain})


def test_odd_weights():
    G = to_networkx(4, [(0, 1, HOUR), (0, 2, INF), (0, 3, None)])
    for graph in G, ns.prepare(G):
        assert ns.shortest_paths(graph, 0).distances.tolist() == [timedelta(0), HOUR, None, None]
    G.add_edge(1, 2)
    with pytest.raises(TypeError, match=r"edge \(1, 2\) has weight 1.*lacks the attribute"):
        ns.shortest_paths(G, 0)
    for odd in pd.NaT, np.timedelta64("NaT", "s"), np.timedelta64(1, "M"), np.timedelta64(1, "Y"):
        with pytest.raises(ValueError, match=r"edge \(1, 2\) has weight"):
            prepared([(0, 1, HOUR), (1, 2, odd)])
    for column in np.array([1, "NaT"], "m8[s]"), np.array([1, 1], "m8[M]"):
        with pytest.raises(ValueError, match=r"edge \(\d, \d\) has weight"):
            ns.from_edges([0, 1], [1, 2], column)
    with pytest.raises(ValueError, match="in row 1 of column 'weight' is missing"):
        ns.prepare(pl.DataFrame({"source": [0, 1], "target": [1, 2], "weight": [HOUR, None]}))


@pytest.mark.parametrize(
    "long", [timedelta.max, np.timedelta64(-(2**62), "ns"), pd.Timedelta.max], ids=repr
)
def test_a_distance_past_the_range_of_its_type(long):
    G = to_networkx(3, [(0, 1, long), (1, 2, long)])
    result = ns.shortest_paths(G, 0)
    assert result.distance(1) == long and result.path(2) == [0, 1, 2]
    assert nx.bellman_ford_path(G, 0, 2, backend="negsssp") == [0, 1, 2]
    for call in (
        lambda: result.distance(2),
        lambda: result.distances,
        lambda: ns.distance_matrix(G),
        lambda: nx.single_source_bellman_ford(G, 0, backend="negsssp"),
    ):
        with pytest.raises(OverflowError, match="too long for"):
            call()


def test_timedeltas_too_long_for_numpy_come_as_objects():
    graph = prepared([(0, 1, timedelta.max)])
    assert ns.shortest_paths(graph, 0).distances.tolist() == [timedelta(0), timedelta.max]
    assert ns.distance_matrix(graph)[0].tolist() == [timedelta(0), timedelta.max]


def test_edits_keep_the_type_where_that_is_exact():
    graph = ns.from_edges([0, 1], [1, 2], pd.Series(np.array([1, 2], "m8[s]")))
    edited = ns.shortest_paths(graph.with_weights({0: -HOUR}), 0)
    assert edited.distances.dtype == "m8[s]" and edited.distance(2) == pd.Timedelta(-3598, "s")
    finer = ns.shortest_paths(graph.with_weights({0: np.timedelta64(1, "ns")}), 0)
    assert_is(finer.distance(2), 2 * 10**9 + 1, TYPES["pandas"])
    closed = graph.with_weights({1: INF})
    assert ns.shortest_paths(closed, 0).distance(2) == INF
    assert ns.shortest_paths(closed.with_weights({1: HOUR}), 0).distance(2).seconds == 3601


def test_igraph_weights():
    graph = to_igraph(3, [(0, 1, HOUR), (1, 2, -2 * HOUR)])
    assert ns.shortest_paths(graph, 0).distance(2) == -HOUR
    assert our_igraph.distances(graph, 1, weights="weight") == [[INF, timedelta(0), -2 * HOUR]]
    fine = pl.Series(np.array([1, 2], "m8[ns]"))
    assert ns.shortest_paths(graph, 0, weight=fine).distance(2) == np.timedelta64(3, "ns")


def test_scipys_functions_give_floats_and_so_refuse_durations():
    with pytest.raises(TypeError, match="duration"):
        our_scipy.bellman_ford(np.array([[0, 1], [0, 0]], "m8[s]"))
