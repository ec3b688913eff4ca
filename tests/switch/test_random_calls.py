"""Standing in on random calls with odd arguments: we raise only where the library would."""

import inspect
import math
import sys
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import coo_array, csgraph, csr_array

import nx_negsssp as ns
from tests.support.graphs import to_igraph, to_networkx
from tests.support.standing_in import US, watching
from tests.switch.comparing import NAMES, both
from tests.switch.odd_weights import Level, Pair

INF, BIG = math.inf, sys.float_info.max
USUAL = [0, 1, 2, 7, -1, 0.5, -0.25, True]
ODD = [
    *(None, INF, -INF, math.nan, BIG, -BIG, 10**400, -(2**63), 1e-300, "3", 1j, (1, 2)),
    *(Fraction(-1, 3), Decimal("0.1"), Decimal("NaN"), Decimal("1e99999"), Level.LOW, Pair(1, 0)),
    *(np.int8(100), np.float32(0.1), np.longdouble(-1), np.array([1.0]), np.timedelta64(1, "s")),
]
NODES = st.integers(0, 3)
WEIGHTS = st.sampled_from(USUAL) | st.sampled_from(USUAL) | st.sampled_from(ODD)
EDGES = st.lists(st.tuples(NODES, NODES, WEIGHTS), max_size=6)
ANY_NODE = st.sampled_from([0, 0, 0, 1, 2, 3, 1.0, np.int64(2), "missing", None])
ARGUMENTS = {
    "source": ANY_NODE,
    "target": ANY_NODE,
    "sources": st.sampled_from([[0], {0, 2}, (1, 1), [], range(2), {3: 0}, ["missing"]]),
    "weight": st.sampled_from(["weight"] * 4 + [None, "other", 7, lambda u, v, d: u - 1]),
    "method": st.sampled_from(["bellman-ford", "dijkstra", "floyd-warshall", "unweighted", None]),
    "cutoff": st.sampled_from([None, 0, 2, -1, INF, Fraction(3, 2), "far"]),
    "nodelist": st.sampled_from([None, [3, 2, 1, 0], np.arange(4), (0, 1, 2, 9), {0, 1, 2, 3}]),
}


@pytest.fixture
def we_answer_some():
    with watching() as ways:
        yield
    assert US in ways


def can_hide_a_cycle(edge):
    """Whether its weight is so large that a library's float sums lose a small one beside it."""
    return type(edge[2]) in (int, float) and abs(edge[2]) > 2**53 and edge[2] != INF


def assert_no_harm(call, library_may_miss_a_cycle=False, **how):
    alone, ours = both(call, by=None, **how)
    if library_may_miss_a_cycle and isinstance(ours, ns.NegativeCycleError):
        assert ours.weight < 0
        return
    assert isinstance(alone, Exception) or not isinstance(ours, Exception), (alone, ours)


@pytest.mark.usefixtures("we_answer_some")
@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=settings().max_examples // 3)
@given(EDGES, st.sampled_from([nx.DiGraph, nx.Graph, nx.MultiDiGraph]), st.data())
def test_networkx_answers_whatever_it_would_alone(name, edges, kind, data):
    parameters = inspect.signature(getattr(nx, name)).parameters
    arguments = {key: data.draw(ARGUMENTS[key], key) for key in parameters if key in ARGUMENTS}
    if "astar" in name:  # It may never end on a negative cycle.
        edges, kind = [edge for edge in edges if edge[0] < edge[1]], nx.DiGraph
    assert_no_harm(
        lambda: getattr(nx, name)(to_networkx(4, edges, kind), **arguments),
        library_may_miss_a_cycle=any(map(can_hide_a_cycle, edges)),
        take_all=True,
        by_priority=True,
    )


VERTICES = st.sampled_from([0, 1, 2, np.int64(1), 1.0, "b", b"b", [0, 1], range(2), None, -1, 9])


@pytest.mark.usefixtures("we_answer_some")
@pytest.mark.parametrize("name", ["distances", "get_shortest_paths", "get_shortest_path"])
@given(
    EDGES,
    VERTICES,
    VERTICES,
    st.sampled_from(["out", "IN", "o", "a", 1, None]),
    st.sampled_from(["auto", "bellman_ford", "bellman-ford", "BELLMAN", "johnson", None, 0]),
    st.sampled_from([list, tuple, iter]),
)
def test_igraph_answers_whatever_it_would_alone(name, edges, source, target, mode, algorithm, form):
    edges = [(0, 1, -1), *(edge for edge in edges if edge[0] < edge[1])]  # It can hang on cycles.
    if mode == "a":  # Then each negative edge is one, and igraph must not miss it.
        edges = [edge for edge in edges if not can_hide_a_cycle(edge)]
    g = to_igraph(4, edges)
    g.vs["name"] = list("abcd")
    weights = g.es["weight"]
    assert_no_harm(
        lambda: getattr(g, name)(source, target, form(weights), mode, algorithm=algorithm)
    )


ENTRIES = st.sampled_from([0, 0, 1, 2, -1, 0.5, 1e-12, -1e-12, INF, -INF, math.nan, BIG])
FORMS = [np.array, list, csr_array, coo_array, np.ma.array, lambda a: np.array(a, object)]
INDICES = st.sampled_from([None, 0, -1, 1.0, 0.5, [0, 2], [[0], [1]], [], "0", True, 7])
SCIPY_ARGUMENTS = {
    "shortest_path": {
        "method": st.sampled_from(["auto", "FW", "D", "BF", "J"]),
        "indices": INDICES,
    },
    "bellman_ford": {"indices": INDICES},
    "johnson": {"indices": INDICES},
    "floyd_warshall": {"overwrite": st.booleans()},
    "dijkstra": {
        "indices": INDICES,
        "limit": st.sampled_from([0, 1, INF]),
        "min_only": st.booleans(),
    },
    "yen": {
        "source": st.integers(-1, 2),
        "sink": st.integers(0, 3),
        "K": st.sampled_from([0, 2, 2.0]),
    },
}


@pytest.mark.usefixtures("we_answer_some")
@pytest.mark.parametrize("name", [name for name in SCIPY_ARGUMENTS if hasattr(csgraph, name)])
@settings(max_examples=settings().max_examples // 2)
@given(st.lists(ENTRIES, min_size=4, max_size=4), st.sampled_from(FORMS), st.booleans(), st.data())
def test_scipy_answers_whatever_it_would_alone(name, entries, form, predecessors, data):
    a, b, c, loop = entries
    arguments = data.draw(st.fixed_dictionaries(SCIPY_ARGUMENTS[name]))
    # Its Dijkstra never ends on a negative cycle.
    loop = loop if name == "floyd_warshall" or arguments.get("method") == "FW" else 0
    matrix = [[0, a, b], [0, loop, c], [0, 0, 0]]
    assert_no_harm(
        lambda: getattr(csgraph, name)(form(matrix), return_predecessors=predecessors, **arguments)
    )
    usual = [[0, -1, 2], [0, 0, 1], [0, 0, 0]]
    assert_no_harm(lambda: getattr(csgraph, name)(form(usual), **arguments))
