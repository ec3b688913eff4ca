"""`weight=` on each of our own functions."""

import networkx as nx
import pytest

import nx_negsssp as ns
from tests.support.graphs import to_igraph

CALLS = {
    "prepare": lambda G, **kw: ns.shortest_paths(ns.prepare(G, **kw), 0).distance(1),
    "shortest_paths": lambda G, **kw: ns.shortest_paths(G, 0, **kw).distance(1),
    "potential": lambda G, **kw: ns.potential(G, **kw).tolist(),
    "distance_matrix": lambda G, **kw: ns.distance_matrix(G, **kw).tolist(),
    "some rows": lambda G, **kw: ns.distance_matrix(G, [0], **kw).tolist(),
    "minimum_mean_cycle": lambda G, **kw: ns.minimum_mean_cycle(G, **kw).weight,
    "maximum_mean_cycle": lambda G, **kw: ns.maximum_mean_cycle(G, **kw).weight,
    "negative_cycle": lambda G, **kw: ns.negative_cycle(G, **kw),
    "from a source": lambda G, **kw: ns.negative_cycle(G, 0, **kw),
    "negative_cycles": lambda G, **kw: list(ns.negative_cycles(G, **kw)),
}
each_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


def ring(kind, **columns):
    if kind == "igraph":
        graph = to_igraph(2, [(0, 1, 0), (1, 0, 0)])
        del graph.es["weight"]
        for name, values in columns.items():
            graph.es[name] = values
        return graph
    return kind([(u, 1 - u, {name: w[u] for name, w in columns.items()}) for u in (0, 1)])


KINDS = pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph, "igraph"])


@each_call
@KINDS
def test_the_named_attribute_is_read(call, kind):
    G = ring(kind, weight=[-9, -9], cost=[-2, 5])
    expected = call(ring(kind, weight=[-2, 5]))
    assert call(G, weight="cost") == call(ns.prepare(G, "cost"), weight="cost") == expected


@each_call
@KINDS
def test_a_name_that_no_edge_has(call, kind):
    G = ring(kind, cost=[-2, 1], time=[1, 1])
    for name in ("price", "weight"):
        with pytest.raises(ValueError, match=f"'{name}': its edges have 'cost', 'time'"):
            call(G, weight=name)
    assert call(G) == call(G, weight=None) == call(G, weight="time")


def test_one_edge_anywhere_is_enough_and_no_edges_are_no_error():
    G = nx.DiGraph([(0, 1), (2, 3, {"cost": -1})])
    assert ns.shortest_paths(G, 0, weight="cost").distance(1) == 1
    assert ns.negative_cycle(nx.empty_graph(2), weight="cost") is None
    assert ns.negative_cycle(to_igraph(2, []), weight="cost") is None


def test_functions_and_networkx_s_own_default():
    G = ring(nx.DiGraph, cost=[-2, 1])
    assert ns.negative_cycle(G, weight=lambda u, v, d: 2 * d["cost"]).weight == -2
    assert nx.bellman_ford_path_length(G, 0, 1, weight="price", backend="negsssp") == 1
    with pytest.raises(TypeError, match="attribute or a function, not list"):
        ns.negative_cycle(G, weight=[1, 2])
    with pytest.raises(ValueError, match="prepared with weight='cost'"):
        ns.negative_cycle(ns.prepare(G, "cost"), weight="price")
    assert len(ns.prepare(nx.path_graph(3)).with_weights(nx.path_graph(3))) == 3
