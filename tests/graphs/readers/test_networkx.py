"""Reading NetworkX graphs that are large enough for whole batches of edges."""

import numbers
import pickle
from collections import UserDict
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from benchmarks.graphs.families import generate
from nx_negsssp._graphs.readers.networkx import read_networkx
from nx_negsssp._graphs.types import UNWEIGHTED

NAMES = {
    "ints": lambda v: v,
    "negative and huge ints": lambda v: (-v, v + 2**61 - 1, 2**64 + v)[v % 3],
    "strings": str,
    "tuples": lambda v: (v // 50, str(v % 50)),
    "a few frozensets": lambda v: frozenset([v]) if v % 5000 == 4999 else v,
}


def large_graph(name=lambda v: v):
    instance = generate("sparse", 30_000)
    rows = zip(*(column.tolist() for column in instance[1:]), strict=True)
    return nx.DiGraph((name(u), name(v), {"weight": w}) for u, v, w in rows)


def assert_read_truly(G, weight="weight", source=0):
    named_graph = read_networkx(G, weight, sources=[source])
    naming = named_graph.naming
    edges = np.arange(naming.graph.num_edges, dtype=np.int32)
    found = list(zip(naming.ends(edges), named_graph.weights.numbers(edges), strict=True))
    every = (((u, v), d.get(weight, 1)) for u in naming.nodes for v, d in G.adj[u].items())
    assert found == [(edge, w) for edge, w in every if w not in (None, np.inf)]
    assert len(set(naming.nodes)) == len(naming.nodes) > 0.99 * len(G)


@pytest.mark.parametrize("name", NAMES.values(), ids=NAMES)
def test_nodes_of_any_type(name):
    assert_read_truly(large_graph(name), source=name(0))


def test_equal_nodes_of_different_types_are_one_node():
    G = large_graph()
    G.add_edges_from((u, float(u + 7)) for u in range(0, 29_000, 4001))
    assert_read_truly(G)


@pytest.mark.parametrize("kept", [0, 29_000])
def test_nodes_relabelled_in_place(kept):
    """Each old name leaves a gap in the graph's dict."""
    G = large_graph(lambda v: v if v < kept else str(v))
    nx.relabel_nodes(G, {str(v): v for v in range(kept, len(G))}, copy=False)
    assert_read_truly(G)


def test_a_few_odd_weights_among_plain_ones():
    G = large_graph()
    odd = [None, np.inf, 2**70, Fraction(1, 3), np.float32(0.5), True]
    for (*_, data), value in zip(list(G.edges(data=True))[::25_001], odd, strict=True):
        data["weight"] = value
    assert_read_truly(G)


@pytest.mark.parametrize("weight", ["weight", "height", None, 7, UNWEIGHTED])
def test_attributes_in_any_order_under_any_key(weight):
    G = large_graph()
    others = [{}, {"height": 2, "weight": 3}, {"w": 1}, {7.0: 4, "weight": 5}, {None: 6}]
    for number, (u, v) in enumerate(list(G.edges)[::9001]):
        G._adj[u][v] = (UserDict if number % 7 == 6 else dict)(others[number % len(others)])
    assert_read_truly(pickle.loads(pickle.dumps(G)), weight)  # Its keys are now other objects.


def test_a_node_first_seen_as_a_float_keeps_its_number():
    G = large_graph()
    G.add_edges_from(("start", float(v)) for v in range(0, len(G), 100))
    assert_read_truly(G, source="start")


def test_a_row_longer_than_a_batch():
    assert_read_truly(nx.DiGraph((0, v, {"weight": v / 2}) for v in range(1, 270_000)))


def test_more_parallel_edges_than_a_batch_holds():
    G = nx.MultiDiGraph([(0, 1), (0, 2)])
    G._adj[0][1].update({key: {"weight": key} for key in range(1, 270_000)})
    named_graph = read_networkx(G, "weight", sources=[0])
    assert named_graph.naming.keys == [*range(270_000), 0]
    assert named_graph.weights.values.tolist() == [1, *range(1, 270_000), 1]


def test_a_weight_that_frees_the_rest_of_its_batch():
    G = large_graph(str)

    @numbers.Real.register
    class Clearing:
        def __float__(self):
            for row in [*G._succ.values(), *G._pred.values()]:
                row.clear()
            G.clear()
            return 1.0

    middle = list(nx.bfs_edges(G, "0"))[10_000]
    G.edges[middle]["weight"] = Clearing()
    with pytest.raises(RuntimeError, match="graph changed"):
        read_networkx(G, "weight", sources=["0"])


def test_a_subgraph_hides_its_nodes_and_their_weights():
    G = large_graph()
    hidden = set(range(7, len(G), 1000))
    nx.set_edge_attributes(G, dict.fromkeys(list(G.in_edges(hidden))[::2], "unreadable"), "weight")
    assert_read_truly(G.subgraph(set(G) - hidden))
