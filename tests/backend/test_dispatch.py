"""Which calls the backend takes, its settings, and that it leaves no trace."""

import copy
import pickle

import networkx as nx
import pytest

from nx_negsssp._calls import records
from tests.support.graphs import to_networkx
from tests.support.processes import run_python

DETOUR = [(0, 1, 2), (0, 2, 5), (2, 3, -9), (3, 1, 5), (1, 0, 7)]
RING = [(0, 1, 1), (1, 2, 1), (2, 0, 1)]


@pytest.fixture
def taken(monkeypatch):
    monkeypatch.setattr(records, "records", [])
    with nx.config.backend_priority(algos=["negsssp"]):
        yield records.records


@pytest.mark.parametrize(
    ("call", "ours"),
    [
        (lambda G: nx.bellman_ford_path(G, 0, 1), True),
        (lambda G: nx.johnson(G), True),
        (lambda G: nx.floyd_warshall(G), True),
        (lambda G: nx.shortest_path(G, 0, 1, "weight", "bellman-ford"), True),
        (lambda G: nx.shortest_path_length(G, weight="weight", method="bellman-ford"), True),
        (lambda G: nx.average_shortest_path_length(G, "weight", "floyd-warshall"), True),
        (lambda G: nx.all_shortest_paths(G, 0, 1, "weight", method="bellman-ford"), True),
        (lambda G: nx.single_source_all_shortest_paths(G, 0, "weight", "bellman-ford"), True),
        (lambda G: nx.all_pairs_all_shortest_paths(G, "weight", "bellman-ford"), True),
        (lambda G: nx.shortest_path(G, 0, 1, "weight", algorithm="scan"), True),
        (lambda G: nx.shortest_path(G, 0, 1, "weight"), False),
        (lambda G: nx.shortest_path(G, 0, 1, method="bellman-ford"), False),
        (lambda G: nx.shortest_path_length(G=G, source=0, weight="weight"), False),
        (lambda G: nx.average_shortest_path_length(G, "weight"), False),
        (lambda G: nx.shortest_simple_paths(G, 0, 1, "weight"), False),
    ],
)
def test_which_calls_are_taken(taken, call, ours):
    call(to_networkx(3, RING))
    assert len(taken) == ours
    with nx.config.backends.negsssp(take_all_calls=True):
        call(to_networkx(3, RING))
    assert len(taken) == ours + 1
    assert not any(record.handed_back for record in taken)


@pytest.mark.parametrize("method", ["dijkstra", "bellman-ford"])
def test_by_name_negative_weights_are_right_whatever_the_method(method):
    G, kw = to_networkx(4, DETOUR), {"weight": "weight", "method": method, "backend": "negsssp"}
    assert nx.shortest_path_length(G, 0, 1, **kw) == 1
    assert list(nx.all_shortest_paths(G, 0, 1, **kw)) == [[0, 2, 3, 1]]


def test_settings_apply_and_keywords_win(taken):
    G = to_networkx(3, [(0, 1, 0.3), (1, 2, -0.1), (2, 0, -0.2)])
    with nx.config.backends.negsssp(algorithm="shortcut", rtol=0, seed=3):
        assert nx.negative_edge_cycle(G)
        assert not nx.negative_edge_cycle(G, atol=1e-9, algorithm="scan")
    assert [record.engine for record in taken] == ["shortcut", "scan"]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("algorithm", "fast"),
        ("seed", 1.5),
        ("rtol", -1),
        ("atol", "0"),
        ("memory_limit", "4GB"),
        ("take_all_calls", "no"),
        ("tolerance", 1),
    ],
)
def test_bad_settings_and_keywords_are_refused_by_name(taken, name, value):
    G, errors = to_networkx(3, RING), (ValueError, TypeError, AttributeError, KeyError)
    with pytest.raises(errors, match=name), nx.config.backends.negsssp(**{name: value}):
        nx.bellman_ford_path(G, 0, 1)
    with pytest.raises(errors, match=name):
        nx.bellman_ford_path(G, 0, 1, **{name: value})


def test_it_leaves_no_trace(taken):
    G = to_networkx(4, DETOUR)
    before, settings = copy.deepcopy(G), repr(nx.config)
    for _ in range(2):
        nx.negative_edge_cycle(G)
        nx.johnson(G)
    assert nx.utils.graphs_equal(G, before) and repr(nx.config) == settings
    assert b"negsssp" not in pickle.dumps(G)


def test_an_unchanged_program_under_the_environment_variable():
    program = """
import sys, networkx as nx
print(sorted(m for m in sys.modules if m.startswith(("nx_negsssp", "numpy"))))
G = nx.DiGraph([(0, 1, {"weight": 0.1}), (1, 2, {"weight": 0.4}), (2, 1, {"weight": -0.4})])
for _ in range(2):
    print(nx.bellman_ford_path(G, 0, 2))
"""
    done = run_python("-W", "error", "-c", program, NETWORKX_BACKEND_PRIORITY="negsssp")
    loaded = "['nx_negsssp', 'nx_negsssp._backend_info']"
    assert done.stdout.splitlines() == [loaded, "[0, 1, 2]", "[0, 1, 2]"]


def test_two_calls_that_overlap_share_no_cache_of_conversions(monkeypatch):
    """As between threads, a second call runs after the first has taken its part of the cache."""
    G, look_up, waiting = nx.path_graph(3), nx.utils.backends._get_from_cache, [0]

    def overlapped(*args, **kwargs):
        if waiting:
            nx.bellman_ford_path(G, waiting.pop(), 1, backend="negsssp")
            assert not args[0]
        return look_up(*args, **kwargs)

    monkeypatch.setattr(nx.utils.backends, "_get_from_cache", overlapped)
    assert nx.bellman_ford_path(G, 0, 2, backend="negsssp") == [0, 1, 2] and not waiting
