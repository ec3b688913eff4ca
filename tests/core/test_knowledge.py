"""What a prepared graph remembers: it saves work, alters no answer, and stays small."""

import copy
import gc
import math
import pickle
import random
import types
import weakref
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_negsssp as ns
from benchmarks.graphs.families import generate
from nx_negsssp.core.knowledge import Knowledge
from nx_negsssp.core.numbers import wide
from tests.support import oracle
from tests.support.counting import counted_work
from tests.support.graphs import prepared
from tests.support.strategies import graphs

SIDE = 100


def scans(function, *arguments, **keywords):
    with counted_work() as work:
        function(*arguments, **keywords)
    return work.edges_scanned


def graph_of(instance):
    return ns.from_edges(*instance[1:], instance.num_nodes)


@pytest.fixture(scope="module")
def ratchet():
    return generate("ratchet", 600)


@pytest.fixture(scope="module", params=["floats", "ints"])
def grid(request):
    instance = generate("grid", SIDE**2)
    if request.param == "ints":
        return instance._replace(weights=np.ceil(instance.weights).astype(int))
    return instance


def near(graph, source=SIDE**2 // 2 + SIDE // 2):
    return ns.shortest_path(graph, source, source + 2 * SIDE + 2)


def routing(instance):
    """A graph that has been asked for two trips, and so has its potential."""
    graph = graph_of(instance)
    near(graph, 0)
    near(graph, 1)
    return graph


FIRST_QUESTIONS = {
    "a source": lambda graph: ns.shortest_paths(graph, 0),
    "the shortcut engine": lambda graph: ns.shortest_paths(graph, 0, "shortcut"),
    "potential": ns.potential,
    "negative_cycle": ns.negative_cycle,
}


@pytest.mark.parametrize("first", FIRST_QUESTIONS)
def test_a_ratchet_is_solved_the_hard_way_only_once(ratchet, first):
    graph, edges = graph_of(ratchet), len(ratchet.tails)
    assert scans(FIRST_QUESTIONS[first], graph) > 30 * edges
    for source in (5, 77, 1234, 9, 5):
        assert scans(ns.shortest_paths, graph, source) < 10 * edges
    assert scans(ns.shortest_path, graph, 3, 4) < 10 * edges
    assert scans(ns.distance_matrix, graph, [3, 4]) < 10 * edges
    assert scans(lambda: next(nx.all_pairs_dijkstra_path_length(graph))) < 10 * edges
    assert scans(ns.potential, graph) < 10 * edges
    assert scans(ns.negative_cycles, graph) == scans(ns.negative_cycle, graph) == 0
    assert scans(ns.potential, graph) == 0


def test_a_graph_that_seemed_quick_gives_up_its_scan_for_the_potential(ratchet):
    graph = graph_of(ratchet)
    ns.potential(graph)
    graph._named_graph.known.slow = False
    edges = len(ratchet.tails)
    assert 7 * edges < scans(ns.shortest_paths, graph, 5) < 10 * edges
    assert scans(ns.shortest_paths, graph, 6) <= edges


def test_an_engine_that_is_named_gets_no_help_from_another(ratchet):
    graph = graph_of(ratchet)
    assert ns.shortest_paths(graph, 0, seed=1).stats.engine == "shortcut"
    assert ns.shortest_paths(graph, 0, seed=1).stats.engine == "shortcut"
    for algorithm in ("scan", "shortcut", "shortcut"):
        again = ns.shortest_paths(graph, 0, algorithm, seed=1).stats
        assert again == ns.shortest_paths(graph_of(ratchet), 0, algorithm, seed=1).stats


def test_a_potential_that_is_given_again_is_the_callers_own():
    graph = ns.from_edges([0], [1], [-2])
    for _ in range(3):
        values = ns.potential(graph)
        assert values.tolist() == [0, -2]
        values[:] = 7


def test_a_cycle_is_found_once():
    graph = graph_of(generate("sparse-cycle-sqrt", 2000))
    cycle = ns.negative_cycle(graph)
    assert scans(ns.negative_cycle, graph) == 0
    assert ns.negative_cycle(graph) == cycle
    other_edge = next(e for e in range(100) if e not in cycle.edges)
    assert scans(nx.negative_edge_cycle, graph.with_weights({other_edge: 1e4})) == 0


def test_another_tolerance_gets_its_own_verdict():
    graph = ns.from_edges([0, 1, 2], [1, 2, 0], [0.3, -0.1, -0.2])
    for rtol in (None, None, 0, 0, None, 0):
        assert (ns.negative_cycle(graph, rtol=rtol) is None) == (rtol is None)
        assert (outcome(ns.shortest_path, graph, 0, 1, rtol=rtol)[0] == "cycle") == (rtol == 0)


@pytest.mark.parametrize("weight", [10**6, math.inf], ids=["a number", "closed"])
def test_every_query_starts_from_what_was_known_before_an_edit(ratchet, weight):
    negated = ratchet._replace(weights=-ratchet.weights)
    queries = [
        (ratchet, ns.negative_cycle),
        (ratchet, ns.potential),
        (ratchet, lambda graph: ns.shortest_path(graph, 0, 9)),
        (ratchet, lambda graph: nx.shortest_path_length(graph, target=9, weight="weight")),
        (negated, lambda graph: ns.longest_paths(graph, 0)),
    ]
    for instance, query in queries:
        graph = graph_of(instance)
        query(graph)
        edit = {11: weight if instance is ratchet or weight == math.inf else -weight}
        assert scans(query, graph.with_weights(edit).with_weights({})) < 10 * len(ratchet.tails)


def test_a_near_target_costs_what_the_search_touches(grid):
    graph, few = routing(grid), len(grid.tails) // 50
    assert 0 < scans(near, graph) < few
    usual = grid.weights[20_000]
    for edit in ({20_000: usual + 50}, {20_000: math.inf}, {20_000: usual}):
        graph = graph.with_weights(edit)
        assert 0 < scans(near, graph) < few
        assert scans(ns.negative_cycle, graph) == 0


def test_a_potential_is_repaired_from_the_edge_that_became_cheaper(grid):
    heavier = grid._replace(weights=grid.weights + 1000 * (np.arange(len(grid.tails)) % 997 == 0))
    graph = routing(heavier)
    before = graph._named_graph.known.potential.labels.copy()
    edited = graph.with_weights(grid.weights)
    assert scans(near, edited) < len(grid.tails) // 10
    assert not np.array_equal(edited._named_graph.known.potential.labels, before)
    assert np.array_equal(graph._named_graph.known.potential.labels, before)
    assert near(edited) == near(graph_of(grid))


def test_a_far_target_costs_little_more_than_a_whole_solve(grid):
    far = (2, SIDE**2 - 1)
    whole = scans(ns.shortest_path, graph_of(grid), *far)
    assert whole < scans(ns.shortest_path, routing(grid), *far) < 1.1 * whole


def test_a_search_of_a_random_graph_gives_up_early():
    instance = generate("sparse", 60_000)
    graph = routing(instance)
    target = int(np.argmax(ns.shortest_paths(graph_of(instance), 2).distances))
    whole = scans(ns.shortest_paths, graph_of(instance), 2)
    assert whole < scans(ns.shortest_path, graph, 2, target) < 1.1 * whole


def test_a_cutoff_costs_what_is_within_it_from_the_first_call(grid):
    graph = graph_of(grid._replace(weights=1 + abs(grid.weights) % 2))
    assert 0 < scans(nx.single_source_dijkstra, graph, 555, cutoff=8) < len(grid.tails) // 50


def test_sources_that_do_not_reach_a_cycle_still_get_a_potential(grid):
    n = grid.num_nodes
    extra = ([n, n + 1, n], [n + 1, n, 0], [-2, 1, 1])
    graph = ns.from_edges(*map(np.append, grid[1:], extra))
    assert ns.negative_cycle(graph).cycle == [n, n + 1, n]
    near(graph, 0)
    near(graph, 1)
    for asked in (graph, graph.with_weights({len(grid.tails): -3, 0: 10**4})):
        assert scans(near, asked) < len(grid.tails) // 50
        assert near(asked) == near(graph_of(grid))
        with pytest.raises(ns.NegativeCycleError):
            ns.shortest_path(asked, n, 0)


def test_an_edge_that_is_opened_may_lead_to_a_cycle():
    graph = ns.from_edges([0, 1, 2, 3, 1], [1, 4, 3, 2, 2], [-1, 1, -2, 1, math.inf])
    for source in (0, 1, 0):
        ns.shortest_path(graph, source, 4)
    assert graph._named_graph.known.potential is not None
    with pytest.raises(ns.NegativeCycleError):
        ns.shortest_path(graph.with_weights({4: 1}), 1, 4)


def test_a_potential_that_sinks_with_every_edit_is_made_again():
    """Each edit lowers both labels further, and in time they would leave their one limb."""
    big = 2**55
    graph = ns.from_edges([0, 1], [1, 0], [-big, big])
    ns.potential(graph)
    for turn in range(300):
        weights = [big, -big] if turn % 2 == 0 else [-big, big]
        graph = graph.with_weights(weights)
        assert ns.shortest_path(graph, 0, 1).weight == weights[0]
        assert ns.negative_cycle(graph) is None
        assert wide.least(graph._named_graph.known.potential.labels) >= -(2**62)


def outcome(function, *arguments, **keywords):
    try:
        return "answer", repr(function(*arguments, **keywords))
    except (ns.NegativeCycleError, ns.PositiveCycleError) as error:
        return "cycle", str(error), error.edges


def listed(result, n):
    return [(result.distance(v), result.edges(v)) for v in range(n)]


QUESTIONS = [
    lambda graph, u, v: listed(ns.shortest_paths(graph, u), len(graph)),
    lambda graph, u, v: listed(ns.shortest_paths(graph, sources=[u, v]), len(graph)),
    lambda graph, u, v: listed(ns.shortest_paths(graph, u, on_negative_cycle="mark"), len(graph)),
    lambda graph, u, v: listed(ns.longest_paths(graph, u), len(graph)),
    lambda graph, u, v: ns.shortest_path(graph, u, v),
    lambda graph, u, v: ns.shortest_path(graph, v, u),
    lambda graph, u, v: ns.potential(graph),
    lambda graph, u, v: ns.negative_cycle(graph),
    lambda graph, u, v: ns.negative_cycle(graph, u),
    lambda graph, u, v: list(ns.negative_cycles(graph)),
    lambda graph, u, v: nx.negative_edge_cycle(graph),
    lambda graph, u, v: nx.shortest_path(graph, target=v, weight="weight"),
    lambda graph, u, v: nx.multi_source_dijkstra(graph, [u, v], cutoff=2),
    lambda graph, u, v: nx.dijkstra_predecessor_and_distance(graph, u, cutoff=3),
]
NEW_WEIGHTS = [0, 1, 2, 5, 9, -1, -3, math.inf, math.inf, 0.5, 2.0, -0.1, np.float32(0.3)]


@given(graphs(["small", "tenths", "Fraction"]), st.integers(0, 2**32))
def test_no_history_of_questions_and_edits_alters_an_answer(graph, seed):
    rng = random.Random(seed)
    n, edges = graph
    edges = [(u, v, w + 2 * rng.randrange(2)) for u, v, w in edges]
    current = prepared(n, edges)
    for _ in range(20):
        question, u, v = rng.choice(QUESTIONS), rng.randrange(n), rng.randrange(n)
        assert outcome(question, current, u, v) == outcome(question, prepared(n, edges), u, v)
        if edges and rng.random() < 0.4:
            edge, weight = rng.randrange(len(edges)), rng.choice(NEW_WEIGHTS)
            edges[edge] = (*edges[edge][:2], weight)
            current = current.with_weights({edge: weight})
    finite = [edge for edge in edges if edge[2] != math.inf]
    if all(type(w) in (int, Fraction) for *_, w in finite):
        has_cycle = -math.inf in oracle.distances(n, finite, range(n))
        assert (ns.negative_cycle(current) is not None) == has_cycle


def test_threads_share_a_graph(grid):
    sources = range(0, SIDE**2 // 2, 37)
    alone = routing(grid)
    expected = [near(alone, source) for source in sources]
    graph = graph_of(grid)

    def ask(source):
        return near(graph.with_weights({}) if source % 5 == 0 else graph, source)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, sources)) == expected


def test_remember_false_neither_reads_nor_adds(ratchet):
    graph = graph_of(ratchet)
    with nx.config.backends.negsssp(remember=False):
        cold = scans(ns.shortest_paths, graph, 0, seed=0)
        for question in QUESTIONS[4:]:
            question(graph.with_weights(abs(ratchet.weights)), 0, 1)
        ns.shortest_path(graph, 0, 1)
    assert vars(graph._named_graph.known) == vars(Knowledge())
    assert scans(ns.shortest_paths, graph, 0, seed=0) == cold
    with nx.config.backends.negsssp(remember=False):
        assert scans(ns.shortest_paths, graph, 0, seed=0) == cold


def test_it_is_not_pickled_and_does_not_keep_the_graph_alive(grid):
    graph = routing(grid)
    ns.longest_paths(graph, 0, max_edges=1)
    assert len(pickle.dumps(graph)) == len(pickle.dumps(graph_of(grid)))
    assert not copy.deepcopy(graph)._named_graph.known.trees
    successor = graph.with_weights({0: 10**4})
    weights = weakref.ref(graph._named_graph.weights.values)
    gc.disable()
    try:
        del graph
        assert weights() is None
    finally:
        gc.enable()
    assert near(successor) is not None


def test_three_trees_are_kept_and_the_best_potential_is_among_them(grid):
    graph = routing(grid)
    for source in range(10):
        ns.shortest_paths(graph, source)
        graph = graph.with_weights({source: 10**4})
    known = graph._named_graph.known
    assert len(known.trees) == 3
    assert any(len(tree.sources) == grid.num_nodes for tree in known.trees)


def array_bytes(root):
    """The bytes of all the arrays that an object leads to."""
    seen, waiting, total = set(), [root], 0
    while waiting:
        item = waiting.pop()
        if id(item) in seen or isinstance(item, type | types.ModuleType | types.FunctionType):
            continue
        seen.add(id(item))
        total += item.nbytes if isinstance(item, np.ndarray) else 0
        waiting += gc.get_referents(item)
    return total


def test_its_arrays_stay_within_the_size_that_the_manual_states(grid):
    graph = graph_of(grid)
    at_first = array_bytes(graph)
    for source in range(5):
        for question in QUESTIONS[4:]:
            outcome(question, graph, source, 2 * SIDE)
        outcome(ns.longest_paths, graph, source)
        ns.shortest_paths(graph, source, charge=500)
    assert at_first < array_bytes(graph) - at_first < 100 * len(grid.tails) + 250 * grid.num_nodes
