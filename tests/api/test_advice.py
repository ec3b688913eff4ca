"""Errors that say what to do, and that the advice works."""

import io
import pickle
from datetime import date

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from tests.support.graphs import prepared, to_igraph, to_networkx

EDGES = [(0, 1, 2), (1, 2, -3)]
TABLE = {"source": [0, 1], "target": [1, 2], "weight": [2, -3]}


def test_a_node_in_the_place_of_the_algorithm():
    with pytest.raises(ValueError, match=r"third argument is algorithm.*\.path\('b'\)"):
        ns.shortest_paths(nx.DiGraph(["ab"]), "a", "b")
    with pytest.raises(ValueError, match="second argument is algorithm"):
        ns.potential(TABLE, 0)
    with pytest.raises(ValueError, match="sources="):
        ns.shortest_paths(TABLE, [0, 1])


@pytest.mark.parametrize("make", [prepared, to_networkx, to_igraph, lambda *_: TABLE])
def test_the_text_of_an_integer_node(make):
    graph = make(3, EDGES)
    for call in (
        lambda node: ns.shortest_paths(graph, node),
        lambda node: ns.negative_cycle(graph, node),
        lambda node: ns.distance_matrix(graph, [node]),
        ns.shortest_paths(graph, 0).path,
    ):
        with pytest.raises(ValueError, match="node '1' is not in the graph, but 1 is"):
            call("1")
        with pytest.raises(ValueError, match=r"node '7' is not in the graph$"):
            call("7")


@pytest.mark.parametrize(
    ("given", "node"),
    [(1, "1"), ("rome", "Rome"), ("new york ", "New York"), ("2024-02-01", date(2024, 2, 1))],
)
def test_other_nodes_that_were_likely_meant(given, node):
    with pytest.raises(ValueError) as caught:
        ns.shortest_paths(nx.DiGraph([(node, "end")]), given)
    assert str(caught.value).endswith(f"but {node!r} is")


def test_an_expression_as_an_argument():
    pl = pytest.importorskip("polars")
    frame, expression = pl.DataFrame(TABLE), -pl.col("weight")
    for graph in (frame, ns.prepare(frame), to_networkx(3, EDGES), to_igraph(3, EDGES)):
        for call in (ns.prepare, ns.negative_cycle, lambda G, **kw: ns.shortest_paths(G, 0, **kw)):
            with pytest.raises(TypeError, match=r'with_columns.*weight="cost"'):
                call(graph, weight=expression)
    with pytest.raises(TypeError, match="source cannot be an expression"):
        ns.prepare(frame, source=pl.col("source"))
    with pytest.raises(TypeError, match="pass that column"):
        ns.prepare(frame).with_weights(expression)


def test_a_frame_given_to_a_networkx_function():
    frame = pytest.importorskip("pandas").DataFrame(TABLE)
    for graph in (frame, TABLE, np.zeros((3, 3)), to_igraph(3, EDGES)):
        with pytest.raises(TypeError, match=r"pass nx_negsssp\.prepare"):
            nx.bellman_ford_path(graph, 0, 2, backend="negsssp")
        with pytest.raises(TypeError, match=r"pass nx_negsssp\.prepare"):
            nx.negative_edge_cycle(graph, backend="negsssp")
    assert nx.bellman_ford_path(ns.prepare(frame), 0, 2) == [0, 1, 2]


def test_rows_of_edges():
    text, names = "source,target,weight\n0,1,2\n1,2,-3", list(TABLE)
    plain = np.genfromtxt(io.StringIO(text), delimiter=",", skip_header=1)
    named = np.genfromtxt(io.StringIO(text), delimiter=",", names=True)
    for rows, error, advice, mended in [
        (plain, ValueError, "atleast_2d", dict(zip(names, np.atleast_2d(plain).T, strict=True))),
        (named, ValueError, "dtype.names", {name: named[name] for name in named.dtype.names}),
        (EDGES, TypeError, r"zip\(\*rows", dict(zip(names, zip(*EDGES, strict=True), strict=True))),
    ]:
        with pytest.raises(error, match=advice):
            ns.prepare(rows)
        assert ns.shortest_paths(mended, 0).distance(2) == -1
    with pytest.raises(TypeError, match=r"astype\(int\)"):
        ns.from_edges(*plain.T)


def test_a_tiny_cycle_has_the_advice_of_its_error():
    graph = prepared(2, [(0, 1, 0.5), (1, 0, -0.50000001)])
    with pytest.raises(ns.NegativeCycleError) as caught:
        ns.potential(graph)
    for cycle in (
        ns.negative_cycle(graph),
        ns.negative_cycle(graph, through=0, max_edges=2),
        *ns.negative_cycles(graph),
        pickle.loads(pickle.dumps(ns.negative_cycle(graph))),
    ):
        assert "rtol=1e-07" in repr(cycle) and str(caught.value).endswith(cycle.note)
    assert ns.negative_cycle(graph, rtol=1e-07) is None
    assert ns.negative_cycle(graph.with_weights([0.5, -0.6])).note == ""
    assert ns.minimum_mean_cycle(graph).note == ""


def test_slips_in_routing_name_their_remedy():
    roads = ns.prepare({"source": ["a", "a"], "target": ["b", "b"], "weight": [4, 3]})
    with pytest.raises(ValueError, match=r"several parallel edges: give their numbers, \[0, 1\]"):
        roads.with_weights({("a", "b"): 1})
    with pytest.raises(TypeError, match="for no edge, give inf"):
        roads.with_weights({0: None})
    with pytest.raises(TypeError, match="pass them as targets="):
        ns.distance_matrix(roads, ["a"], ["b"])
    with pytest.raises(ValueError, match="give one node, not an edge"):
        ns.negative_cycles(roads, through=("a", "b"), max_edges=3)
