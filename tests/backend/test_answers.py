"""The dicts and lists that the backend builds, with the garbage collector paused."""

import gc

import networkx as nx
import pytest

from nx_negsssp.backend import answers

OURS = {"backend": "negsssp"}


def ladder(size, name=int):
    """Each node is best reached from the one two before it, and there are no ties."""
    G = nx.DiGraph()
    G.add_nodes_from(map(name, range(size)))
    G.add_weighted_edges_from((name(u), name(u + 1), 1) for u in range(size - 1))
    G.add_weighted_edges_from((name(u), name(u + 2), -u - 1) for u in range(size - 2))
    return G


@pytest.mark.parametrize("size", [10, 1500])
@pytest.mark.parametrize("collecting", [True, False])
def test_the_collector_is_left_as_it_was(size, collecting):
    G = ladder(size)
    thresholds = gc.get_threshold()
    try:
        if not collecting:
            gc.disable()
        paths = nx.single_source_bellman_ford_path(G, 0, **OURS)
        before, _ = nx.bellman_ford_predecessor_and_distance(G, 0, **OURS)
        assert gc.isenabled() is collecting
    finally:
        gc.enable()
    assert gc.get_threshold() == thresholds
    assert paths[size - 2] == list(range(0, size - 1, 2))
    assert before[size - 2] == [size - 4]
    for answer in (paths, before):
        assert type(answer) is dict
        assert all(type(item) is list and gc.is_tracked(item) for item in answer.values())
        assert len(set(map(id, answer.values()))) == size


def test_no_code_of_the_programs_sees_the_collector_paused():
    seen = set()

    class Node(int):
        def __hash__(self):
            seen.add(gc.isenabled())
            return int(self)

    G = ladder(1500, Node)
    seen.clear()
    nx.single_source_bellman_ford(G, Node(0), **OURS)
    nx.bellman_ford_predecessor_and_distance(G, Node(0), **OURS)
    assert seen == {True}


@pytest.mark.parametrize("batch", [0, 50, 2**21])
def test_all_pairs_do_not_depend_on_the_batches(batch, monkeypatch):
    monkeypatch.setattr(answers, "_BATCH_NODES", batch)
    G = ladder(30)
    expected = [(u, nx.single_source_bellman_ford_path(G, u, **OURS)) for u in G]
    assert list(nx.all_pairs_bellman_ford_path(G, **OURS)) == expected
    assert list(nx.johnson(G, **OURS).items()) == expected


def test_the_nodes_of_a_batch_come_before_a_later_nodes_cycle():
    G = ladder(12)
    G.add_weighted_edges_from([("a", "b", 1), ("b", "a", -2)])
    given = []
    with pytest.raises(nx.NetworkXUnbounded):
        given.extend(node for node, _ in nx.all_pairs_bellman_ford_path(G, **OURS))
    assert given == list(range(12))
