"""`charge` and `capacity`: against brute force, at the limits, and what a query costs."""

import itertools
import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from nx_negsssp import _kernels
from nx_negsssp.core.arrays import indices
from nx_negsssp.core.certificate import CertificateError
from tests.support import oracle
from tests.support.graphs import ALGORITHMS, family, prepared, to_networkx
from tests.support.signals import interrupted_inside
from tests.support.weight_kinds import EXACT_KINDS, TENTHS, multigraph, of_kind

ROADS = {
    "source": ["depot", "depot", "ridge", "ridge", "bridge"],
    "target": ["ridge", "bridge", "bridge", "town", "town"],
    "weight": [9, 4, -4, -3, 3],
}
DOWN_AND_UP = [(0, 1, -5), (1, 2, 6), (0, 2, 3)]


def batteries(seed):
    """Charges and capacities: with no ceiling, full, and with room to spare."""
    charge = random.Random(seed).randint(0, 10)
    return [(charge, None), (charge, charge), (charge, charge + 3)]


def chain(weights):
    return prepared(len(weights) + 1, [(v, v + 1, w) for v, w in enumerate(weights)])


def hills(side):
    """The edges of a square grid, whose whole weights are costs plus differences in height."""
    rng = random.Random(0)
    heights = [rng.randrange(30) for _ in range(side * side)]
    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).to_directed()
    return [(u, v, rng.randint(5, 15) + heights[v] - heights[u]) for u, v in G.edges]


def test_the_van_goes_by_the_bridge():
    result = ns.shortest_paths(ROADS, "depot", charge=7)
    assert (result.path("town"), result.distance("town")) == (["depot", "bridge", "town"], 7)
    assert result.path("ridge") is None
    assert result.distances.tolist() == [0, math.inf, 4, 7]
    assert result.to_columns()["node"] == ["depot", "bridge", "town"]
    assert ns.shortest_path(ROADS, "depot", "town", charge=7).edges == [1, 4]
    assert ns.shortest_path(ROADS, "depot", "ridge", charge=7) is None
    assert pickle.loads(pickle.dumps(result)).distance("town") == 7


def test_what_is_regained_above_the_capacity_is_lost():
    graph = prepared(3, DOWN_AND_UP)
    assert ns.shortest_paths(graph, 0, charge=8, capacity=10).distances.tolist() == [0, -2, 3]
    for capacity in (None, math.inf, 10**400):
        result = ns.shortest_paths(graph, 0, charge=8, capacity=capacity)
        assert result.distances.tolist() == [0, -5, 1]


@pytest.mark.parametrize("name", EXACT_KINDS)
def test_exact_weights_against_brute_force(name):
    kind = EXACT_KINDS[name]
    for seed in range(12):
        n, edges = multigraph(seed, cycles=False)
        graph = (to_networkx if seed % 3 == 0 else prepared)(n, of_kind(kind, edges))
        sources = [0, n - 1][: 1 + seed % 2]
        for charge, capacity in batteries(seed):
            ceiling = None if capacity is None else kind(capacity)
            result = ns.shortest_paths(
                graph, sources=sources, charge=kind(charge), capacity=ceiling
            )
            for v, used in enumerate(oracle.battery_distances(n, edges, sources, charge, capacity)):
                if used == math.inf:
                    assert result.distance(v) == math.inf and result.path(v) is None
                    continue
                path = [edge[2] if seed % 3 == 0 else edge for edge in result.edges(v)]
                assert oracle.charge_used(edges, path, charge, capacity) == used
                assert result.distance(v) == kind(used)
                assert type(result.distance(v)) is type(kind(used))


@pytest.mark.parametrize("name", TENTHS)
def test_floats_against_brute_force(name):
    """Many trips end with no charge to spare, which their floats miss by a rounding."""
    kind = TENTHS[name]
    for seed in range(20):
        n, edges = multigraph(seed, cycles=False)
        graph = prepared(n, of_kind(kind, edges))
        for charge, capacity in batteries(seed):
            ceiling = None if capacity is None else kind(capacity)
            result = ns.shortest_paths(graph, 0, charge=kind(charge), capacity=ceiling)
            expected = oracle.battery_distances(n, edges, [0], charge, capacity)
            assert [10 * float(d) for d in result.distances] == pytest.approx(expected, abs=1e-4)
            for v in (v for v in range(n) if expected[v] < math.inf):
                assert oracle.charge_used(edges, result.edges(v), charge, capacity) == expected[v]
                assert result.distance(v) <= kind(charge)


@pytest.mark.parametrize("kind", [Fraction, float, lambda q: Decimal(q.numerator) / q.denominator])
def test_a_charge_between_whole_weights_is_exact(kind):
    for seed in range(40):
        n, edges = multigraph(seed, cycles=False)
        rng = random.Random(seed)
        charge = Fraction(rng.randrange(40), 4)
        capacity = charge + Fraction(rng.randrange(12), 4)
        graph = prepared(n, edges)
        result = ns.shortest_paths(graph, 0, charge=kind(charge), capacity=kind(capacity))
        expected = oracle.battery_distances(n, edges, [0], charge, capacity)
        assert [result.distance(v) for v in range(n)] == expected


def test_a_charge_in_a_finer_unit_than_the_weights():
    graph = chain(np.array([-5, 2, 1], "m8[m]"))
    result = ns.shortest_paths(
        graph, 0, charge=timedelta(seconds=90), capacity=np.timedelta64(2, "m")
    )
    seconds = [np.timedelta64(count, "s") for count in (0, -30, 90)]
    assert [result.distance(v) for v in range(4)] == [*seconds, math.inf]


def test_shortest_path_gives_the_same_route_with_every_engine():
    for seed, algorithm in itertools.product(range(6), ALGORITHMS):
        n, edges = multigraph(seed, cycles=False)
        battery = {"charge": 6, "capacity": 7}
        result = ns.shortest_paths(prepared(n, edges), 0, **battery)
        for v in range(n):
            route = ns.shortest_path(prepared(n, edges), 0, v, algorithm=algorithm, **battery)
            found = route and (route.path, route.edges, route.weight)
            assert found == (
                result.path(v) and (result.path(v), result.edges(v), result.distance(v))
            )


def test_a_battery_that_never_binds_changes_nothing():
    for seed in range(10):
        n, edges = multigraph(seed, cycles=False)
        for kind in (int, TENTHS["float"]):
            graph = prepared(n, of_kind(kind, edges))
            free, charged = (ns.shortest_paths(graph, 0, charge=c) for c in (None, 10**400))
            assert np.array_equal(free.distances, charged.distances)
            assert list(map(free.edges, range(n))) == list(map(charged.edges, range(n)))


@pytest.mark.parametrize(
    ("weights", "charge"),
    [([0.5], 0.5), ([0.1, 0.2], 0.3), ([-0.3, 0.1, 0.2], 0), ([0.5, -0.5] * 2000 + [0.5], 0.5)],
)
def test_just_enough_is_enough_and_a_little_less_is_not(weights, charge):
    end = len(weights)
    result = ns.shortest_paths(chain(weights), 0, charge=charge)
    assert result.distance(end) == charge
    assert result.stats.edges_scanned <= 20 * end
    dearer = [*weights[:-1], weights[-1] + 1e-6]
    assert ns.shortest_paths(chain(dearer), 0, charge=charge).path(end) is None


def test_tolerances_decide_what_is_just_enough():
    graph = chain([0.1, 0.2])
    for _ in range(3):
        assert ns.shortest_path(graph, 0, 2, charge=0.3, rtol=0) is None
        assert ns.shortest_path(graph, 0, 2, charge=0.3).weight == 0.3
        assert ns.shortest_path(graph, 0, 2, charge=0.299, atol=0.01).weight == 0.299


def test_a_float_out_of_reach_gives_no_slack():
    graph = prepared(4, [(0, 1, 2**52 + 1), (2, 3, 0.5)])
    for _ in range(3):
        assert ns.shortest_path(graph, 0, 1, charge=2**52) is None


def test_only_a_cycle_that_the_source_leads_to_is_an_error():
    graph = prepared(5, [(0, 1, 9), (1, 1, -1), (2, 3, -2), (3, 4, 5)])
    for _ in range(3):
        with pytest.raises(ns.NegativeCycleError):
            ns.shortest_paths(graph, 0, charge=1)
        assert ns.shortest_path(graph, 2, 4, charge=4, capacity=5).weight == 4


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"charge": 11, "capacity": 10}, ValueError, "charge 11 is above the capacity 10"),
        ({"charge": -1}, ValueError, "charge must be at least zero, not -1"),
        ({"charge": 0, "capacity": -0.5}, ValueError, "capacity must be at least zero"),
        ({"charge": math.nan}, ValueError, "charge must be at least zero, not nan"),
        ({"charge": math.inf}, ValueError, "charge must be finite"),
        ({"charge": "7"}, TypeError, "the charge is '7', which is not a real number"),
        ({"capacity": 10}, TypeError, "capacity needs a charge"),
        ({"charge": timedelta(1)}, TypeError, "does not suit weights of type int"),
        ({"charge": 1, "capacity": timedelta(1)}, TypeError, "does not suit the capacity"),
        ({"charge": 7, "max_edges": 2}, ValueError, "does not go with max_edges"),
    ],
)
def test_bad_arguments(keywords, error, message):
    with pytest.raises(error, match=message):
        ns.shortest_paths(ROADS, "depot", **keywords)
    with pytest.raises(error, match=message):
        ns.shortest_path(ROADS, "depot", "town", **keywords)


def test_a_battery_does_not_go_with_marking():
    with pytest.raises(ValueError, match=r'does not go with.*"mark"'):
        ns.shortest_paths(ROADS, "depot", charge=7, on_negative_cycle="mark")


@pytest.mark.parametrize(
    ("weight", "charge", "name"),
    [(timedelta(1), 0, "timedelta"), (Decimal(1), 1.5, "Decimal"), (0.5, Decimal(1), "float")],
)
def test_a_charge_of_the_wrong_kind(weight, charge, name):
    with pytest.raises(TypeError, match=f"does not suit weights of type {name}"):
        ns.shortest_paths(chain([weight]), 0, charge=charge)


@pytest.mark.parametrize("name", ["int", "wide int", "timedelta64", "float"])
def test_with_a_potential_a_query_reads_only_what_is_in_range(name):
    kind = (EXACT_KINDS | TENTHS)[name]
    edges = hills(40)
    graph = prepared(1600, of_kind(kind, edges))
    ns.potential(graph)
    for source in (0, 820):
        result = ns.shortest_paths(graph, source, charge=kind(40), capacity=kind(45))
        in_range = len(result.to_columns()["node"])
        assert 3 < in_range < 200
        assert result.stats.edges_scanned <= 3 * 4 * in_range


def test_a_source_that_cannot_move_has_one_zero_whatever_is_known():
    graph = prepared(5, [(0, 1, 2.0), (1, 2, 0.5), (3, 4, -1)])
    first = ns.shortest_path(graph, 0, 0, charge=1).weight
    ns.potential(graph)
    assert type(ns.shortest_path(graph, 0, 0, charge=1).weight) is type(first)


def test_new_weights_are_seen():
    graph = prepared(3, DOWN_AND_UP)
    for _ in range(3):
        assert ns.shortest_path(graph, 0, 2, charge=8, capacity=10).weight == 3
    later = graph.with_weights({1: 4})
    assert ns.shortest_path(later, 0, 2, charge=8, capacity=10).weight == 2
    assert ns.shortest_path(graph, 0, 2, charge=8, capacity=10).weight == 3


def test_threads_share_a_graph():
    edges = hills(30)
    graph = prepared(900, edges)

    def distances(graph, source):
        return ns.shortest_paths(graph, source, charge=150, capacity=155).distances.tolist()

    sources = range(0, 900, 30)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(distances, itertools.repeat(graph), sources))
    assert found == [distances(prepared(900, edges), source) for source in sources]


def test_the_certificate_catches_a_label_that_no_path_gives():
    """Round a negative cycle, the source's label falls to that of a full battery."""
    graph = indices([0, 1]), indices([0])
    search = _kernels.BatterySearch(graph, np.array([[-2]]), np.array([[0]]))
    with pytest.raises(CertificateError, match="a battery's range"):
        search.search(indices([0]), np.array([[-4], [4]]))


def test_ctrl_c_stops_a_search_and_leaves_no_trace(monkeypatch):
    graph = family("sparse", 100_000)
    ns.potential(graph)
    before = ns.shortest_paths(graph, 1, charge=0).distances
    with interrupted_inside(monkeypatch, _kernels.BatterySearch, "search"):
        while True:
            ns.shortest_paths(graph, 0, charge=1e12)
    assert np.array_equal(ns.shortest_paths(graph, 1, charge=0).distances, before)
