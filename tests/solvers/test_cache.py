"""What is remembered of a graph is never stale, alters no answer, and goes with the graph."""

import copy
import gc
import math
import pickle
import threading
import weakref
from fractions import Fraction
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

import nx_negsssp as ns
from nx_negsssp import _kernels
from nx_negsssp._graphs.readers import networkx as networkx_reader
from nx_negsssp._solvers import cache
from nx_negsssp.core import searcher
from nx_negsssp.core.job import Job
from tests.support import oracle
from tests.support.free_threading import needs_remembering
from tests.support.graphs import to_networkx

pytestmark = needs_remembering

OURS = {"backend": "negsssp"}
NODES = st.sampled_from([0, 1, 2, 3, "a", (1, 2), 1000])
USUAL = st.sampled_from([0, 1, 2, 3, 5, -1, -2])
WEIGHTS = st.one_of(
    *[USUAL] * 6,
    st.sampled_from([0.1, -0.3, 1e9, None, math.inf, 2**62, np.int8(3), Fraction(1, 3)]),
)
PICK = st.integers(0, 99)


class Holder:
    pass


def outcome(function, G, *args):
    try:
        return repr(function(G, *args, **OURS))
    except nx.NetworkXException as error:
        return repr(error)


def fresh_copy(G):
    """With each row in the same order, which `G.copy()` does not promise of an undirected graph."""
    return pickle.loads(pickle.dumps(G))


class Editing(RuleBasedStateMachine):
    recalled = 0

    def __init__(self):
        super().__init__()
        ask = cache.ask

        def counting(kept, *args):
            kept.nodes_paid = 10**30  # However often it has been of no use.
            found = ask(kept, *args)
            Editing.recalled += 1
            return found

        self.patches = [
            mock.patch.object(searcher, "SMALL_GRAPH", 0),
            mock.patch.object(cache.SearcherCache, "edges_worth_reading", lambda kept: 0),
            mock.patch.object(cache, "ask", counting),
        ]
        for patch in self.patches:
            patch.start()

    def teardown(self):
        for patch in self.patches:
            patch.stop()

    @initialize(
        kind=st.sampled_from([nx.DiGraph, nx.DiGraph, nx.MultiDiGraph, nx.Graph]),
        edges=st.lists(st.tuples(NODES, NODES, st.integers(0, 5)), min_size=3, max_size=12),
        scale=st.sampled_from([1, 0.3]),
    )
    def build(self, kind, edges, scale):
        self.G = kind()
        self.G.add_weighted_edges_from((u, v, w * scale) for u, v, w in edges)

    def edge(self, pick):
        keys = {"keys": True} if self.G.is_multigraph() else {}
        edges = list(self.G.edges(data=True, **keys))
        return edges[pick % len(edges)] if edges else None

    @rule(u=NODES, v=NODES, w=WEIGHTS)
    def add_edge(self, u, v, w):
        self.G.add_edge(u, v, weight=w)

    @rule(u=NODES, v=NODES, w=USUAL)
    def add_check_and_take_back(self, u, v, w):
        self.G.add_edge(u, v, weight=w)
        self.answers_are_a_fresh_copys()
        self.G.remove_edge(u, v)

    @rule(pick=PICK, w=WEIGHTS, how=st.integers(0, 7), in_thread=st.booleans())
    def edit_attributes(self, pick, w, how, in_thread):
        if (edge := self.edge(pick)) is None:
            return
        data = edge[-1]
        edit = [
            lambda: data.__setitem__("weight", w),
            lambda: data.update(weight=w),
            lambda: data.__ior__({"weight": w}),
            lambda: data.pop("weight", None),
            lambda: data and data.popitem(),
            data.clear,
            lambda: (data.clear(), data.update({"weight": w})),
            lambda: nx.set_edge_attributes(self.G, {edge[:-1]: w}, "weight"),
        ][how]
        if in_thread:
            (thread := threading.Thread(target=edit)).start()
            thread.join()
        else:
            edit()

    @rule(pick=PICK, other=PICK, w=USUAL, how=st.integers(0, 2))
    def replace_attributes(self, pick, other, w, how):
        if (edge := self.edge(pick)) is None:
            return
        self.holder = Holder()
        self.holder.weight = w
        data = [{"weight": w}, self.edge(other)[-1], vars(self.holder)][how]
        u, v, *key = edge[:-1]
        if key:
            self.G._adj[u][v][key[0]] = data
        else:
            self.G._adj[u][v] = getattr(self.G, "_pred", self.G._adj)[v][u] = data

    @rule(w=USUAL)
    def edit_through_an_object(self, w):
        getattr(self, "holder", Holder()).weight = w

    @rule(w=USUAL)
    def set_every_weight(self, w):
        nx.set_edge_attributes(self.G, abs(w), "weight")

    @rule(pick=PICK)
    def remove_edge(self, pick):
        if (edge := self.edge(pick)) is not None:
            self.G.remove_edge(*edge[:-1])

    @rule(u=NODES, v=NODES, how=st.integers(0, 5))
    def edit_nodes(self, u, v, how):
        if how in (0, 1):
            self.G.remove_nodes_from([u])
        if how in (1, 2):
            self.G.add_node(v)
        if how == 3 and u in self.G:
            nx.relabel_nodes(self.G, {u: v}, copy=False)
        if how == 4 and u in self.G:
            self.G._adj[u] = dict(self.G._adj[u])
        if how == 5:
            self.G.add_edge(u, 1.0, weight=2)

    @rule(how=st.integers(0, 5))
    def start_over(self, how):
        if how < 3:
            [self.G.clear, self.G.clear_edges, lambda: setattr(self.G, "_adj", dict(self.G._adj))][
                how
            ]()

    @invariant()
    def answers_are_a_fresh_copys(self):
        nodes = list(self.G)
        calls = [(nx.negative_edge_cycle,)]
        for source in nodes[:1] + nodes[-1:]:
            calls += [
                (nx.single_source_bellman_ford, source),
                (nx.single_source_bellman_ford, source, nodes[len(nodes) // 2]),
                (nx.bellman_ford_predecessor_and_distance, source),
                (nx.find_negative_cycle, source),
            ]
        for function, *args in calls:
            assert outcome(function, self.G, *args) == outcome(function, fresh_copy(self.G), *args)
        edges = [
            (nodes.index(u), nodes.index(v), w)
            for u, v, w in self.G.edges(data="weight", default=1)
        ]
        if self.G.is_directed() and all(type(w) is int for *_, w in edges):
            exact = oracle.distances(len(nodes), edges, range(len(nodes)))
            assert nx.negative_edge_cycle(self.G, **OURS) == (-math.inf in exact)


def test_every_kind_of_edit():
    Editing.TestCase.settings = settings(
        max_examples=settings().max_examples // 2, stateful_step_count=25
    )
    Editing.TestCase().runTest()
    assert Editing.recalled > 500


def remembered(size=3000):
    G = to_networkx(size, [(v, (v + step) % size, 3) for v in range(size) for step in (1, 7)])
    for _ in range(2):
        assert not nx.negative_edge_cycle(G, **OURS)
    assert cache.cache_of(G, "weight", Job()).holds_searcher
    return G


def test_adding_a_constraint_and_taking_it_back_reads_nothing_afresh(monkeypatch):
    G = remembered()
    monkeypatch.setattr(networkx_reader, "AdjacencyReader", None)
    monkeypatch.setattr(_kernels, "searcher_over_cache", None)
    monkeypatch.setattr(cache, "compute_potential", None)
    for u in range(0, 2000, 97):
        for weight, cycle in ((-6, False), (-7, True)):
            G.add_edge(u + 8, "new", weight=0)
            G.add_edge("new", u, weight=weight)
            assert nx.negative_edge_cycle(G, **OURS) == nx.negative_edge_cycle(G, **OURS) == cycle
            G.remove_node("new")
            assert not nx.negative_edge_cycle(G, **OURS) and ns.negative_cycle(G) is None


def is_remembered(G):
    return cache.cache_of(G, "weight", Job()).holds_searcher


def call_and_see_if_remembered(G):
    assert not nx.negative_edge_cycle(G, **OURS)
    return is_remembered(G)


def test_one_attribute_dict_shared_by_all_edges():
    shared = {"weight": 2}

    class ThinGraph(nx.DiGraph):
        def edge_attr_dict_factory(self):
            return shared

    G = nx.cycle_graph(5000, ThinGraph)
    for weight in (2, 3):
        shared["weight"] = weight
        for _ in range(8):
            assert nx.bellman_ford_path_length(G, 0, 4999, **OURS) == 4999 * weight
        assert is_remembered(G)
    shared["weight"] = -1
    assert nx.negative_edge_cycle(G, **OURS)


def test_remembering_returns_at_once_where_it_paid():
    G = remembered(1500)
    for weight in range(8):
        assert [call_and_see_if_remembered(G) for _ in range(12)].count(False) <= 1
        nx.set_edge_attributes(G, weight, "weight")


def test_remembering_stops_where_every_weight_changes_and_returns_when_they_stay():
    G = remembered(1500)
    kept = []
    for weight in range(100):
        nx.set_edge_attributes(G, weight, "weight")
        kept.append(call_and_see_if_remembered(G))
    assert sum(kept[-64:]) <= 2
    assert any(call_and_see_if_remembered(G) for _ in range(33))


def test_remembering_stops_where_one_edited_row_is_most_of_the_graph():
    G = nx.MultiDiGraph([(0, 1)] * 5000)
    kept = []
    for weight in range(80):
        G[0][1][0]["weight"] = weight
        kept.append(call_and_see_if_remembered(G))
    assert any(kept) and sum(kept[-32:]) <= 4


def test_a_misspelled_attribute_in_a_remembered_graph():
    G = remembered()
    G.add_edge(2000, 5, Weight=-9)
    with ns.install():
        assert not nx.negative_edge_cycle(G) and is_remembered(G)
    for call in (ns.negative_cycle, lambda G: nx.negative_edge_cycle(G, **OURS)) * 3:
        with pytest.warns(UserWarning, match=r"Edge \(2000, 5\) has the attribute 'Weight'"):
            assert not call(G)
    G[2000][5]["weight"] = 9
    assert any(call_and_see_if_remembered(G) for _ in range(33))


def test_a_mutable_weight_is_read_afresh():
    G = remembered()
    G.add_edge(1, 0, weight=(cell := np.array(5)))
    for value in (5, 5, 5, -9, 5):
        cell[()] = value
        assert nx.negative_edge_cycle(G, **OURS) == (value < 0)


def test_equal_nodes_that_can_be_told_apart_are_named_as_a_fresh_call_names_them():
    G = nx.empty_graph([(v, 0) for v in range(2500)], nx.DiGraph)
    G.add_edges_from(((v, 0), (v + 1.0, 0)) for v in range(2499))
    found = {outcome(nx.single_source_bellman_ford_path_length, G, (0, 0)) for _ in range(3)}
    assert len(found) == 1 and cache.cache_of(G, "weight", Job()).holds_searcher


def test_after_an_interruption_the_graph_is_remembered_again():
    G = remembered()

    def interrupt(searcher):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cache.ask(cache.cache_of(G, "weight", Job()), G, "weight", interrupt, Job())
    G.add_edge(2001, 2000, weight=-4)
    for _ in range(2):
        assert nx.negative_edge_cycle(G, **OURS)
    assert cache.cache_of(G, "weight", Job()).holds_searcher


def test_another_tolerance_is_not_answered_from_memory():
    G = remembered()
    G.add_weighted_edges_from([("a", "b", 0.3), ("b", "c", -0.1), ("c", "a", -0.2)])
    for rtol in (None, None, None, None, None, None, 0, None):
        assert nx.negative_edge_cycle(G, **OURS, rtol=rtol) == (rtol == 0)


def test_it_goes_with_the_graph_even_if_nodes_and_edges_refer_to_that():
    G, node = remembered(), Holder()
    node.graph = G
    G.add_edge(node, 0, weight=1, owner=G)
    assert (
        not nx.negative_edge_cycle(G, **OURS) and cache.cache_of(G, "weight", Job()).holds_searcher
    )
    key, reference = (id(G), "weight"), weakref.ref(G)
    del G, node
    gc.collect()
    assert reference() is None and key not in cache.CACHES


def test_it_is_not_copied_or_pickled():
    G = remembered()
    assert (
        b"negsssp" not in pickle.dumps(G) and cache.cache_of(copy.copy(G), "weight", Job()) is None
    )


def test_remember_false_keeps_nothing():
    G = remembered()
    with nx.config.backends.negsssp(remember=False):
        for _ in range(3):
            assert not nx.negative_edge_cycle(G, **OURS) and not cache.CACHES
    with nx.config.backends.negsssp(remember="no"), pytest.raises(TypeError, match="remember"):
        nx.negative_edge_cycle(G, **OURS)


def test_only_a_few_graphs_are_kept():
    graphs = [remembered(1500) for _ in range(cache.MAX_GRAPHS + 2)]
    kept = [cache.cache_of(G, "weight", Job()).holds_searcher for G in graphs]
    assert sum(kept) == cache.MAX_GRAPHS


def test_threads_that_edit_and_ask_at_once():
    G, wrong = remembered(), []

    def work(u):
        for turn in range(40):
            G[u][u + 1]["weight"] = weight = turn % 3 + 1
            G.add_edge(("spur", u), u, weight=turn)
            try:
                if nx.bellman_ford_path_length(G, u, u + 1, **OURS) != weight:
                    wrong.append((u, turn))
            except RuntimeError as error:
                if "graph changed" not in str(error):
                    wrong.append(error)
            G.remove_node(("spur", u))

    threads = [threading.Thread(target=work, args=(u,)) for u in (0, 1000, 2000)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert not wrong


def test_a_second_searcher_is_made_while_the_first_follows_edits():
    """As when another thread asks, and finds that this one has taken the searcher out."""
    G = remembered()
    kept = cache.cache_of(G, "weight", Job())
    lengths = []

    def refresh(taken):
        kept.pay(nodes=len(G), edges=G.size())
        lengths.append(nx.bellman_ford_path_length(G, 0, 1, **OURS))
        assert kept.holds_searcher
        return taken.refresh(G._adj)

    G[0][1]["weight"] = 2
    number = kept.ask(
        lambda taken: taken.number(5), Job(), num_nodes=len(G), make=None, refresh=refresh
    )
    assert number == 5
    assert lengths == [2]
