"""Small inputs that other libraries get wrong, through every engine and front end."""

import math
import pickle

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csgraph

import nx_negsssp as ns
from nx_negsssp.adapters import scipy as sp
from tests.support import oracle
from tests.support.free_threading import FREE_THREADED, Deferred
from tests.support.graphs import prepared, to_igraph, to_networkx, to_sparse

igraph = Deferred("igraph")
ig = Deferred("nx_negsssp.adapters.igraph")
INF = math.inf


def through_arrays(n, edges, **options):
    result = ns.shortest_paths(prepared(n, edges), 0, **options)
    return result.distances.tolist(), [result.path(v) for v in range(n)]


def through_networkx(n, edges, **options):
    found = nx.single_source_bellman_ford(to_networkx(n, edges), 0, backend="negsssp", **options)
    return [found[0].get(v, INF) for v in range(n)], [found[1].get(v) for v in range(n)]


def through_igraph(n, edges, **options):
    graph, options = to_igraph(n, edges), {"weights": "weight", **options}
    paths = ig.get_shortest_paths(graph, 0, **options)
    return ig.distances(graph, 0, **options)[0], [path or None for path in paths]


def through_scipy(n, edges, **options):
    distances, before = sp.johnson(to_sparse(n, edges), True, 0, True, **options)

    def path(v):
        return [v] if before[v] == -9999 else [*path(before[v]), v]

    return distances.tolist(), [None if distances[v] == INF else path(v) for v in range(n)]


ERRORS = {
    through_arrays: ns.NegativeCycleError,
    through_networkx: nx.NetworkXUnbounded,
    through_igraph: None if FREE_THREADED else igraph.InternalError,
    through_scipy: csgraph.NegativeCycleError,
}
front_ends = pytest.mark.parametrize("solve", ERRORS)
DETOUR = [(0, 1, 2), (0, 2, 5), (2, 3, -9), (3, 1, 5)]
ALMOST_ZERO = [(0, 1, 0.3), (1, 2, -0.1), (2, 0, -0.2)]


def size(edges):
    return 1 + max(max(edge[:2]) for edge in edges)


@front_ends
@pytest.mark.parametrize(
    ("edges", "distances", "last_path"),
    [
        ([(0, 1, 0.1), (1, 2, 0.4), (2, 1, -0.4)], [0, 0.1, 0.5], [0, 1, 2]),
        (ALMOST_ZERO, [0, 0.3, 0.3 - 0.1], [0, 1, 2]),
        ([(0, 1, np.int8(-100)), (1, 2, np.int8(-100))], [0, -100, -200], [0, 1, 2]),
        ([(0, 1, 2), (2, 2, -3)], [0, 2, INF], None),
        (DETOUR, [0, 1, 5, -4], [0, 2, 3]),
        ([(0, 1, INF), (0, 2, -1), (1, 3, -1)], [0, INF, -1, INF], None),
    ],
)
def test_distances(solve, algorithm, edges, distances, last_path):
    found, paths = solve(size(edges), edges, algorithm=algorithm)
    assert (found, paths[-1]) == (distances, last_path)


@front_ends
@pytest.mark.parametrize(
    ("edges", "options", "cycle"),
    [
        (ALMOST_ZERO, {"rtol": 0}, [0, 1, 2, 0]),
        ([(0, 1, 1e17), (1, 2, 1.0), (2, 1, -2.0)], {}, [1, 2, 1]),
        ([(0, 1, 1e-16), (1, 0, -3e-16)], {}, [0, 1, 0]),
        ([(0, 1, 2**53), (1, 0, -(2**53) - 1)], {}, [0, 1, 0]),
        (
            [(0, 1, 1), (0, 3, 0), (1, 0, -1), (2, 0, -1), (3, 1, 0), (3, 4, 0), (4, 2, -1)],
            {},
            None,
        ),
        ([(0, 3, -1), (1, 0, 0), (1, 2, 1), (1, 3, 0), (2, 1, -1), (3, 1, 0), (3, 2, 0)], {}, None),
        ([(0, 1, 5), (0, 1, -2), (1, 0, 1)], {}, [0, 1, 0]),
        ([(0, 1, -2), (1, 0, 1)], {}, [0, 1, 0]),
    ],
)
def test_cycles(solve, algorithm, edges, options, cycle):
    with pytest.raises(ERRORS[solve]) as caught:
        solve(size(edges), edges, algorithm=algorithm, **options)
    error = pickle.loads(pickle.dumps(caught.value))
    assert type(error) is type(caught.value) and isinstance(error, ns.NegativeCycleError)
    assert (str(error), error.edges) == (str(caught.value), caught.value.edges)
    assert cycle in (None, error.cycle)
    steps = zip(error.cycle, error.cycle[1:], strict=False)
    weight = sum(oracle.exact(oracle.lightest(edges, u, v)) for u, v in steps)
    assert error.weight == float(weight) < 0
    if solve is through_networkx:
        G = to_networkx(size(edges), edges)
        found = nx.find_negative_cycle(G, 0, backend="negsssp", algorithm=algorithm, **options)
        assert found == error.cycle


@front_ends
def test_nan_names_its_edge(solve, algorithm):
    with pytest.raises(ValueError, match=r"edge \(0, 1\) has weight nan"):
        solve(3, [(0, 1, math.nan), (0, 2, -1)], algorithm=algorithm)


@pytest.fixture
def ours(algorithm):
    return {"backend": "negsssp", "algorithm": algorithm}


def test_a_multigraph_cycle_names_the_light_edge(ours):
    edges = [(0, 1, 5), (0, 1, -2), (1, 0, 1)]
    with pytest.raises(nx.NetworkXUnbounded) as caught:
        nx.single_source_bellman_ford(to_networkx(2, edges), 0, **ours)
    assert caught.value.edges == [(0, 1, 1), (1, 0, 2)]
    with pytest.raises(igraph.InternalError) as caught:
        ig.distances(to_igraph(2, edges), weights="weight", algorithm=ours["algorithm"])
    assert caught.value.edges == [1, 2]


def test_a_loop_out_of_reach_is_no_error(ours):
    G = to_networkx(3, [(0, 1, 2), (2, 2, -3)])
    assert nx.goldberg_radzik(G, 0, **ours) == ({0: None, 1: 0}, {0: 0, 1: 2})
    assert nx.bellman_ford_predecessor_and_distance(G, 0, **ours) == ({0: [], 1: [0]}, {0: 0, 1: 2})


def test_the_default_method_is_right(ours):
    assert nx.shortest_path(to_networkx(4, DETOUR), 0, 1, "weight", **ours) == [0, 2, 3, 1]


def test_a_weight_function_hides_edges(ours):
    G = to_networkx(4, DETOUR)
    found = nx.shortest_path_length(
        G, 0, weight=lambda u, v, d: None if u == 2 else d["weight"], **ours
    )
    assert found == {0: 0, 1: 2, 2: 5}


def test_all_shortest_paths(ours, algorithm):
    edges, both = [(0, 1, -2), (0, 2, -3), (1, 3, -3), (2, 3, -2)], [[0, 1, 3], [0, 2, 3]]
    assert list(nx.all_shortest_paths(to_networkx(4, edges), 0, 3, "weight", **ours)) == both
    assert (
        ig.get_all_shortest_paths(to_igraph(4, edges), 0, 3, "weight", algorithm=algorithm) == both
    )


def test_johnson_does_not_use_an_infinite_edge(ours):
    G = to_networkx(4, [(0, 1, INF), (0, 2, -1), (1, 3, -1)])
    assert nx.johnson(G, **ours)[0] == {0: [0], 2: [0, 2]}


@pytest.mark.parametrize("name", ["", "_numpy", "_predecessor_and_distance"])
def test_floyd_warshall_reports_a_cycle(ours, name):
    with pytest.raises(nx.NetworkXUnbounded):
        getattr(nx, f"floyd_warshall{name}")(to_networkx(2, [(0, 1, -2), (1, 0, 1)]), **ours)


@pytest.mark.parametrize("back", [1, 2])
def test_negative_edge_cycle_needs_no_writable_graph(ours, back):
    G = nx.freeze(to_networkx(3, [(0, 1, -2), (1, 0, back)]))
    for graph in (G, G.subgraph([0, 1]), G.reverse(copy=False)):
        for weight in ("weight", lambda u, v, d: d["weight"]):
            assert nx.negative_edge_cycle(graph, weight, **ours) is (back == 1)


def test_an_edit_in_place_is_seen_without_a_warning(ours):
    G = to_networkx(2, [(0, 1, -2)])
    view = G.subgraph([0, 1])
    for weight in (-2, -9, 3):
        G[0][1]["weight"] = weight
        assert [nx.bellman_ford_path_length(H, 0, 1, **ours) for H in (G, view)] == [weight] * 2


@pytest.mark.parametrize("build", [prepared, to_networkx, to_igraph, to_sparse])
def test_going_on_past_a_cycle_and_the_worst_cycle(build, algorithm):
    graph = build(4, [(0, 1, 5), (0, 2, 1), (2, 3, -2), (3, 2, 1)])
    result = ns.shortest_paths(graph, 0, algorithm, on_negative_cycle="mark")
    assert result.distances.tolist() == [0, 5, -INF, -INF]
    graph = build(3, [(0, 1, -2), (1, 0, 1), (0, 2, -9), (2, 0, 1)])
    assert ns.minimum_mean_cycle(graph, algorithm=algorithm).cycle == [0, 2, 0]
