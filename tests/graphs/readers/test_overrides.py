"""NetworkX graphs, nodes and columns whose methods say what is not so, and the kernels' checks."""

import contextlib
import gc
import itertools
import signal

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_negsssp as ns
from nx_negsssp import _kernels

EDGES = [(0, 1, 2), (0, 2, 5), (2, 1, -4), (1, 3, 1)]
TAILS, HEADS, WEIGHTS = map(list, zip(*EDGES, strict=True))
#: What a call may raise when it is lied to. A failed certificate is none of these.
REFUSALS = (ValueError, TypeError, LookupError, AttributeError, nx.NetworkXException)
OURS = {"backend": "negsssp"}


@contextlib.contextmanager
def right_or_refused():
    try:
        yield
    except REFUSALS:
        pass
    except RuntimeError as error:
        assert "changed" in str(error)


@pytest.mark.parametrize("padding", [0, 2500])
@pytest.mark.parametrize("frozen_view", [False, True])
@pytest.mark.parametrize(
    "overrides",
    [
        {"__len__": lambda self: 1},
        {"__len__": lambda self: 9},
        {"__iter__": lambda self: iter([0, 0, 0, 1])},
        {"__iter__": lambda self: iter([0, "stranger"])},
        {"__contains__": lambda self, node: True},
        {"is_multigraph": lambda self: True},
        {"number_of_nodes": lambda self: 1, "number_of_edges": lambda self: 1},
    ],
    ids=lambda overrides: next(iter(overrides)),
)
def test_a_networkx_subclass(overrides, frozen_view, padding):
    G = nx.DiGraph()
    G.add_weighted_edges_from(EDGES + [(3, 4 + v, 1) for v in range(padding)])
    if frozen_view:
        G = nx.subgraph_view(G, filter_node=lambda node: True)
    G.__class__ = type("Mine", (nx.DiGraph,), overrides)
    for distance_to_3 in (
        lambda: ns.shortest_paths(G, 0).distance(3),
        lambda: ns.shortest_paths(ns.prepare(G), 0).distance(3),
        lambda: nx.single_source_bellman_ford(G, 0, **OURS)[0][3],
        lambda: nx.bellman_ford_path_length(G, 0, 3, **OURS),
        lambda: next(nx.all_pairs_bellman_ford_path_length(G, **OURS))[1][3],
        lambda: nx.floyd_warshall_numpy(G, **OURS)[0, 3] if not padding else 2,
    ):
        with right_or_refused():
            assert distance_to_3() == 2


@pytest.mark.parametrize("algorithm", ["auto", "shortcut"])
@pytest.mark.parametrize("honest_calls", range(8))
def test_sources_that_stop_being_equal(honest_calls, algorithm):
    """So the reader counts one node where a dict counts many."""
    calls = itertools.count()

    class Fickle:
        def __hash__(self):
            return 0

        def __eq__(self, other):
            return type(other) is int or next(calls) < honest_calls

    G = nx.DiGraph([(0, 0)])
    sources = [Fickle() for _ in range(4)]
    with right_or_refused():
        assert ns.shortest_paths(G, sources=sources, algorithm=algorithm).distance(0) == 0
    calls = itertools.count()
    with right_or_refused():
        found = nx.multi_source_dijkstra_path_length(G, sources, algorithm=algorithm, **OURS)
        assert set(found.values()) == {0}


def claiming(base, values, length):
    mine = type("Mine", (base,), {"__len__": lambda self: length})
    return np.array(values).view(mine) if base is np.ndarray else mine(values)


@pytest.mark.parametrize("base", [list, tuple, np.ndarray, pd.Series])
@pytest.mark.parametrize("short", range(3), ids=["tails", "heads", "weights"])
def test_a_column_that_is_shorter_than_it_says(base, short):
    columns = [TAILS, HEADS, WEIGHTS]
    columns[short] = claiming(base, columns[short][:2], 4)
    table = dict(zip(["source", "target", "weight"], columns, strict=True))
    for prepare in (lambda: ns.from_edges(*columns), lambda: ns.prepare(table)):
        with pytest.raises((ValueError, RuntimeError), match=r"length|changed|size"):
            prepare()


@pytest.mark.parametrize("base", [list, tuple, np.ndarray])
@pytest.mark.parametrize("count", [2, 6])
def test_new_weights_that_are_not_as_many_as_they_say(base, count):
    graph = ns.from_edges(TAILS, HEADS, WEIGHTS)
    with pytest.raises((ValueError, RuntimeError), match="weights"):
        graph.with_weights(claiming(base, [1] * count, 4))


def ints(*values):
    return np.array(values, np.int32)


def words(*shape):
    return np.zeros(shape, np.int64)


MISFITS = {
    "tail": lambda: _kernels.group_by_tail(2, ints(2), ints(0)),
    "head": lambda: _kernels.group_by_tail(2, ints(0), ints(-1)),
    "ends": lambda: _kernels.group_by_tail(2, ints(0, 1), ints(0)),
    "offsets": lambda: _kernels.strong_components(ints(0, 9), ints(0)),
    "no offsets": lambda: _kernels.strong_components(ints(), ints()),
    "mask": lambda: _kernels.keep_edges(ints(0, 2), ints(0, 0), np.ones(1, bool)),
    "start": lambda: _kernels.mark_reached(ints(0, 0), ints(), ints(1), np.zeros(1, bool)),
    "small start": lambda: _kernels.small_reach(ints(0, 0), ints(), ints(1), 9),
    "wanted": lambda: _kernels.locate(ints(0), ints(1), 1),
    "source": lambda: _kernels.start_labels(ints(1), words(1, 1)),
    "position": lambda: _kernels.gather(words(2), ints(2)),
    "addends": lambda: _kernels.shift_add(words(3, 1), 0, words(2, 1)),
    "width": lambda: _kernels.shift_add(words(3, 2), 0, words(3, 1)),
    "walk": lambda: _kernels.extend_walks(
        ints(0, 0), ints(), words(0, 1), words(1, 1), ints(1), 1, 9
    ),
}


@pytest.mark.parametrize("call", MISFITS.values(), ids=MISFITS)
def test_a_kernel_refuses_arrays_that_do_not_fit(call):
    with pytest.raises(ValueError, match="do not fit each other"):
        call()


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer's signals")
def test_a_signal_handler_finds_the_collector_on_while_paths_are_listed():
    G = nx.DiGraph((0, v) for v in range(1, 6000))
    seen = []
    before = signal.signal(signal.SIGVTALRM, lambda *_: seen.append(gc.isenabled()))
    signal.setitimer(signal.ITIMER_VIRTUAL, 1e-4, 1e-4)
    try:
        while len(seen) < 50:
            nx.single_source_bellman_ford(G, 0, **OURS)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    assert all(seen)
