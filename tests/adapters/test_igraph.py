"""The igraph adapter, against igraph itself and against brute force."""

import inspect
import itertools
import math
import random
import warnings
from fractions import Fraction

import igraph
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nx_negsssp import _kernels
from nx_negsssp._calls import records
from nx_negsssp._graphs.readers import igraph as reader
from nx_negsssp.adapters import igraph as adapter
from tests.support import oracle
from tests.support.graphs import to_igraph
from tests.support.standing_in import HANDED_BACK, answered_by
from tests.support.strategies import EXACT, graphs

METHODS = [name for name in adapter.__all__ if "install" not in name]
DETOUR = [(0, 1, 2), (0, 2, 5), (2, 3, -9), (3, 1, 5)]


def random_graph(seed, directed, negative):
    """With loops, parallel edges and a lone vertex. No two paths weigh the same."""
    rng = random.Random(seed)
    p = [rng.randrange(2**16) * negative for _ in range(6)]
    ends = [(rng.randrange(6), rng.randrange(6)) for _ in range(14)]
    costs = rng.sample([2**i for i in range(14)], 14)
    edges = [(u, v, c + p[u] - p[v]) for (u, v), c in zip(ends, costs, strict=True)]
    graph = to_igraph(7, edges, directed)
    graph.vs["name"] = list("abcdefg")
    return graph


def observed(function, *args, **kwargs):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = function(*args, **kwargs)
    return repr(result), {(w.category, w.filename) for w in caught}


def agree(name, graph, *args, **kwargs):
    theirs = observed(getattr(graph, name), *args, **kwargs)
    assert observed(getattr(adapter, name), graph, *args, **kwargs) == theirs, (name, args, kwargs)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("mode", ["out", "IN", "all", igraph.IN, None])
@pytest.mark.parametrize("form", ["directed", "undirected", "negative"])
def test_against_igraph(seed, mode, form):
    graph = random_graph(seed, form != "undirected", form == "negative" and mode != "all")
    values, vs = graph.es["weight"], graph.vs
    singles = [0, "b", vs[2], np.array(3)]
    several = [*singles, None, [4, "a", vs[6]], vs[1:4], np.array([5, 1]), slice(2, 5), []]
    for weights in ("weight", values, np.array(values), tuple(values)):
        given = {"weights": weights, "mode": mode}
        for v, to in zip(itertools.cycle(singles), several):
            agree("distances", graph, to, None, **given)
            agree("distances", graph, v, to, **given)
            if min(values) > 0:
                agree("get_all_shortest_paths", graph, v, to, **given)
            for output in ("vpath", "epath"):
                agree("get_shortest_paths", graph, v, to, output=output, **given)
        for v, to, output in itertools.product(singles, [1, "g"], ["vpath", "epath"]):
            agree("get_shortest_path", graph, v, to, output=output, **given)
            if min(values) > 0:
                agree("get_k_shortest_paths", graph, v, to, 4, output=output, **given)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("mode", ["out", "in", "all"])
@pytest.mark.filterwarnings("ignore:Couldn't reach")
def test_without_weights(seed, mode):
    graph = random_graph(seed, True, False)
    agree("distances", graph, mode=mode)
    for name, arguments in (("get_shortest_paths", [0]), ("get_k_shortest_paths", [0, 1, 5])):
        ours = getattr(adapter, name)(graph, *arguments, mode=mode)
        assert list(map(len, ours)) == list(map(len, getattr(graph, name)(*arguments, mode=mode)))
    every = adapter.get_all_shortest_paths(graph, 0, mode=mode)
    assert sorted(every) == sorted(graph.get_all_shortest_paths(0, mode=mode))


@given(graphs(EXACT, max_nodes=5), st.sampled_from(["out", "in"]))
@pytest.mark.filterwarnings("ignore:Couldn't reach")
def test_against_brute_force(algorithm, graph, mode):
    n, edges = graph
    given = {"weights": "weight", "mode": mode, "algorithm": algorithm}
    graph = to_igraph(n, edges)
    walked = edges if mode == "out" else [(v, u, w) for u, v, w in edges]
    expected = oracle.distances(n, walked, [0])
    if -math.inf in expected:
        with pytest.raises(igraph.InternalError) as caught:
            adapter.get_all_shortest_paths(graph, 0, **given)
        oracle.check_cycle(edges, caught.value)
        return
    assert adapter.distances(graph, 0, **given) == [expected]
    for to in range(n):
        ranked = oracle.ranked_paths(walked, 0, to)
        assert adapter.get_k_shortest_paths(graph, 0, to, 999, output="epath", **given) == ranked
        tied = [
            oracle.nodes_of(walked, 0, p) for p in ranked if oracle.total(walked, p) == expected[to]
        ]
        assert sorted(adapter.get_all_shortest_paths(graph, 0, to, **given)) == sorted(tied)


def test_ids_survive_when_only_a_small_part_is_solved():
    graph = to_igraph(9000, [(5, 6, 1), (8000, 77, -2), (77, 3, math.inf), (77, 8, 1)])
    assert adapter.get_shortest_paths(graph, 8000, [8, 3], "weight") == [[8000, 77, 8], []]
    assert adapter.get_k_shortest_paths(graph, 8000, 8, 2, "weight", output="epath") == [[1, 3]]
    assert adapter.distances(graph, 8000, [8, 3], "weight") == [[-1, math.inf]]


@pytest.mark.parametrize("name", METHODS)
def test_signatures(name):
    ours = list(inspect.signature(getattr(adapter, name)).parameters.values())[1:]
    theirs = inspect.signature(getattr(igraph.Graph, name)).parameters.values()
    positional = [(p.name, p.default) for p in ours if p.kind is p.POSITIONAL_OR_KEYWORD]
    assert positional == [(p.name, p.default) for p in theirs]


@pytest.mark.parametrize(
    "choice", ["auto", "dijkstra", "bellman_ford", "JOHNSON", "scan", "shortcut"]
)
def test_every_algorithm_name_is_right_for_negative_weights(choice):
    assert adapter.distances(to_igraph(4, DETOUR), 0, 1, "weight", "out", choice) == [[1]]


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"v": 9}, igraph.InternalError),
        ({"to": [9]}, igraph.InternalError),
        ({"v": "nobody"}, ValueError),
        ({"to": 1.5}, TypeError),
        ({"to": -1}, TypeError),
        ({"weights": "cost"}, igraph.InternalError),
        ({"weights": [1]}, igraph.InternalError),
        ({"mode": "sideways"}, ValueError),
        ({"output": "both"}, ValueError),
        ({"algorithm": "fast"}, ValueError),
        ({"tolerance": 1}, TypeError),
    ],
)
def test_errors_are_igraphs(arguments, error):
    graph, arguments = random_graph(0, True, False), {"v": 0, "weights": "weight", **arguments}
    for function in (igraph.Graph.get_shortest_paths, adapter.get_shortest_paths):
        with pytest.raises(error):
            function(graph, **arguments)


def test_a_negative_edge_without_direction_is_a_cycle():
    with pytest.raises(igraph.InternalError, match="back and forth") as caught:
        adapter.distances(to_igraph(4, DETOUR), 0, weights="weight", mode="all")
    assert (caught.value.cycle, caught.value.edges) == ([2, 3, 2], [2, 2])


def test_install_routes_only_calls_with_a_negative_weight(monkeypatch):
    monkeypatch.setattr(records, "records", [])
    graph, before = to_igraph(4, DETOUR), dict(vars(igraph.Graph))
    with adapter.install():
        with adapter.install():
            pass
        assert graph.distances(0, 1) == graph.distances(0, 1, iter([1, 1, 1, 1])) == [[1]]
        assert graph.get_shortest_path(0, 1, weights=[2, 5, 9, 5]) == [0, 1]
        with pytest.raises(igraph.InternalError):
            graph.distances(0, weights="missing")
        assert not records.records
        assert graph.get_k_shortest_paths(0, 1, 2, "weight") == [[0, 2, 3, 1], [0, 1]]
        assert graph.vs[0].get_shortest_paths(1, iter(graph.es["weight"])) == [[0, 2, 3, 1]]
        assert graph.distances(0, 1, [1, 1, Fraction(-1, 3), 0]) == [[2 / 3]]
        assert graph.distances(0, 1, algorithm="SHORTCUT") == [[1]]
        assert graph.get_all_shortest_paths(0, 1, algorithm="auto") == [[0, 1]]
    assert len(records.records) == 5 and vars(igraph.Graph) == before
    with pytest.raises(igraph.InternalError):
        graph.get_k_shortest_paths(0, 1, 2, "weight")


def test_uninstall():
    for undo in (lambda installed: installed.uninstall(), lambda _: adapter.uninstall()):
        installed = adapter.install()
        assert igraph.Graph.distances is not igraph.GraphBase.distances
        undo(installed)
        assert igraph.Graph.distances is igraph.GraphBase.distances


@pytest.mark.parametrize("directed", [True, False])
def test_igraphs_own_arrays_are_read_only_if_they_check_out(directed, monkeypatch):
    graph = igraph.Graph.Full(60, directed=directed)
    graph.add_edges([(7, 3), (5, 5)])
    graph.delete_edges([4, 900])
    expected = np.array(graph.get_edgelist()).T
    tested = igraph.__version_info__[:2] in reader._KNOWN_VERSIONS
    found = reader._ends_in_place(igraph, graph, graph.ecount())
    assert np.array_equal(found, expected) if tested else found is None
    monkeypatch.setattr(_kernels, "igraph_ends", lambda *_: expected[:, ::-1])
    assert np.array_equal(reader._edge_ends(graph), expected)


def test_k_shortest_paths_ignore_a_cycle_that_is_off_the_way():
    graph = to_igraph(4, [(0, 1, 1), (0, 2, 1), (2, 3, -2), (3, 2, 1)])
    assert adapter.get_k_shortest_paths(graph, 0, 1, 2, "weight") == [[0, 1]]


def test_a_weight_that_hides_a_negative_one_is_not_reported_as_none_being_negative():
    g = igraph.Graph([(0, 1), (1, 2), (0, 2)], directed=True)
    with adapter.install(), answered_by(HANDED_BACK), pytest.raises(ValueError, match="numbers"):
        g.distances(0, weights=[2, None, -4])
