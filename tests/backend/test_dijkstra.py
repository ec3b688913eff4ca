"""The Dijkstra family and A*: right for negative weights, and in NetworkX's order."""

import contextlib

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_negsssp as ns
from tests.support import oracle
from tests.support.graphs import to_networkx

DETOUR = [(0, 1, 2), (0, 2, 5), (2, 3, -9), (3, 1, 5)]
OURS = {"backend": "negsssp"}
NODES = st.integers(0, 6)
EDGES = st.lists(st.tuples(NODES, NODES, st.integers(0, 3)), max_size=18)
CUTOFFS = st.none() | st.integers(-2, 5)


@contextlib.contextmanager
def taking_all():
    with ns.install(), nx.config.backends.negsssp(take_all_calls=True):
        yield


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("dijkstra_path", [0, 2, 3, 1]),
        ("dijkstra_path_length", 1),
        ("bidirectional_dijkstra", (1, [0, 2, 3, 1])),
        ("single_source_dijkstra", (1, [0, 2, 3, 1])),
        ("astar_path", [0, 2, 3, 1]),
        ("astar_path_length", 1),
    ],
)
def test_the_readmes_advice(name, expected, algorithm):
    G, function = to_networkx(4, DETOUR), getattr(nx, name)
    assert (
        function(G, 0, 1, **OURS, algorithm=algorithm) == function(ns.prepare(G), 0, 1) == expected
    )
    with taking_all():
        assert function(G, 0, 1) == expected
    with ns.install():
        assert function(G, 0, 1) != expected


def test_the_cutoff_is_on_the_final_distance():
    G = to_networkx(4, DETOUR)
    distances, paths = nx.single_source_dijkstra(G, 0, cutoff=1, **OURS)
    assert list(distances.items()) == [(3, -4), (0, 0), (1, 1)] and paths[1] == [0, 2, 3, 1]
    assert nx.astar_path(G, 0, 1, cutoff=1, **OURS) == [0, 2, 3, 1]
    for function in (nx.astar_path, nx.single_source_dijkstra):
        with pytest.raises(nx.NetworkXNoPath):
            function(G, 0, 1, cutoff=0.5, **OURS)


@given(
    EDGES, st.lists(st.integers(-4, 4), min_size=7, max_size=7), st.sets(NODES, min_size=1), CUTOFFS
)
def test_negative_weights_against_the_oracle(edges, shift, sources, cutoff):
    edges = [(u, v, w + shift[u] - shift[v]) for u, v, w in edges]
    G, exact = to_networkx(7, edges), oracle.distances(7, edges, sources)
    distances, paths = nx.multi_source_dijkstra(G, sources, cutoff=cutoff, **OURS)
    within = [v for v, d in enumerate(exact) if d <= (99 if cutoff is None else cutoff)]
    assert distances == {v: exact[v] for v in {*within, *(s for s in sources if exact[s] == 0)}}
    assert list(distances.values()) == sorted(distances.values()) and set(paths) == set(distances)
    for v, path in paths.items():
        assert path[0] in sources and oracle.path_weight(edges, path) == exact[v]
    for u, row in nx.all_pairs_dijkstra_path_length(G, **OURS):
        assert [row.get(v, oracle.INF) for v in G] == oracle.distances(7, edges, [u])


@given(EDGES, st.lists(NODES, min_size=1, max_size=3), CUTOFFS)
def test_dicts_come_in_networkxs_order(edges, sources, cutoff):
    G = to_networkx(7, edges)

    def orders():
        dicts = [
            *nx.multi_source_dijkstra(G, sources, cutoff=cutoff),
            *nx.dijkstra_predecessor_and_distance(G, 0, cutoff),
            *dict(nx.all_pairs_dijkstra(G, cutoff))[1],
            nx.shortest_path_length(G, target=0, weight="weight"),
            nx.shortest_path(G, 0, weight="weight"),
        ]
        return [list(found) for found in dicts]

    expected = orders()
    with taking_all():
        assert orders() == expected


@pytest.mark.parametrize("graph", [lambda G: G, ns.prepare], ids=["live", "prepared"])
def test_simple_paths_ignore_a_cycle_that_is_off_the_way(graph, algorithm):
    edges = [(0, 1, 1), (0, 2, 1), (2, 3, -2), (3, 2, 1)]
    options = OURS | {"algorithm": algorithm}
    found = nx.shortest_simple_paths(graph(to_networkx(4, edges)), 0, 1, "weight", **options)
    assert list(found) == [[0, 1]]
    with pytest.raises(nx.NetworkXUnbounded):
        next(nx.shortest_simple_paths(graph(to_networkx(4, edges)), 0, 3, "weight", **options))


@pytest.mark.parametrize("elsewhere", [[], [(2, 3, 1.5), (3, 4, -0.25)]])
def test_slack_loses_no_node_that_is_within_the_cutoff(elsewhere):
    G = to_networkx(5, [(0, 1, 0.1), (1, 2, 0.2), (0, 2, 0.3), *elsewhere])
    assert nx.single_source_dijkstra_path_length(G, 0, 0.3, **OURS) == {0: 0, 1: 0.1, 2: 0.3}
    assert nx.single_source_dijkstra(G, 0, 2, 0.3, **OURS) == (0.3, [0, 2])
    assert nx.multi_source_dijkstra(G, [0], 2, 0.3, **OURS) == (0.3, [0, 2])
    assert nx.astar_path(G, 0, 2, cutoff=0.3, **OURS) == [0, 2]
    with taking_all():
        assert set(nx.ego_graph(G, 0, 0.3, distance="weight")) == {0, 1, 2}
