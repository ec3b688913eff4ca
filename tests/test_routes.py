"""Every route to an answer gives the same one, in value and in type, for every kind of weight.

docs/architecture.md has the table of routes.
"""

import contextlib
import itertools
import math
import random
from collections.abc import Callable
from datetime import timedelta
from fractions import Fraction
from typing import NamedTuple
from unittest import mock

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from nx_negsssp._solvers import cache, listing, networkx, prepared, remembered
from nx_negsssp.core import cold_start, searcher, solving, warm_start
from nx_negsssp.core.queries import cutoff
from nx_negsssp.core.queries.nearby import Nearby
from tests.support import oracle
from tests.support.graphs import to_networkx
from tests.support.spying import answers_of

N = 12
#: Nothing leads to this node, whose one edge leads to the source.
ABOVE = N
OURS = {"backend": "negsssp"}

#: Each makes a weight from a whole number, and never makes it less.
KINDS = {
    "ints": lambda whole, rng: whole,
    "whole floats": lambda whole, rng: float(whole),
    "floats": lambda whole, rng: whole + rng.random(),
    "floats that tie": lambda whole, rng: whole + 0.1,
    "float32": lambda whole, rng: np.float32(whole + rng.random()),
    "mixes": lambda whole, rng: whole + rng.choice([0, rng.random()]) if whole else 0.5,
    "a float out of reach": lambda whole, rng: whole,
    "Fractions": lambda whole, rng: Fraction(whole, 3),
    "durations": lambda whole, rng: timedelta(seconds=whole),
}
IN_DOUBLES = {"floats", "floats that tie", "mixes"}
PLAIN_NUMBERS = set(KINDS) - {"durations"}
MACHINE_NUMBERS = PLAIN_NUMBERS - {"Fractions"}
#: A graph that has to be cut to what the source reaches is solved from nothing each time.
UNCUT = set(KINDS) - {"a float out of reach"}


def random_edges(kind, seed):
    """A ring with chords, under heights. Many weights are negative, and many paths tie."""
    rng = random.Random(seed)
    heights = [rng.randrange(20) for _ in range(N + 1)]
    ends = {(v, (v + 1) % N) for v in range(N)}
    ends |= {tuple(rng.sample(range(N), 2)) for _ in range(2 * N)}
    wholes = [(u, v, rng.randrange(3) + heights[u] - heights[v]) for u, v in sorted(ends)]
    edges = [(u, v, KINDS[kind](whole, rng)) for u, v, whole in wholes]
    return [*edges, (ABOVE, 0, 0.5 if kind == "a float out of reach" else KINDS[kind](1, rng))]


def fresh(edges):
    return ns.prepare(to_networkx(N + 1, edges))


def asked(graph, *sources):
    for source in sources:
        ns.shortest_paths(graph, source)
    return graph


def with_potential(edges):
    graph = fresh(edges)
    ns.potential(graph)
    return graph


def raised(edges):
    """The edges with the two most negative made heavy, and the edit that takes that back."""
    heaviest = max(w for *_, w in edges[:-1])
    edit = {(u, v): w for u, v, w in sorted(edges[:-1], key=lambda edge: edge[2])[:2]}
    return [(u, v, heaviest + heaviest if (u, v) in edit else w) for u, v, w in edges], edit


def warm(edges):
    other, edit = raised(edges)
    graph = asked(fresh(other), 0)
    graph._named_graph.known.slow = True  # Or so tiny a repair might give up, and start afresh.
    return graph.with_weights(edit)


def warm_past_closed_edges(edges):
    """One edge is closed and another is opened, so that the edges are numbered afresh."""
    ends = {edge[:2] for edge in edges}
    extra = next((0, v) for v in range(1, N + 1) if (0, v) not in ends and v != ABOVE)
    heaviest = max(w for *_, w in edges[:-1])
    u, v, w = edges[-2]
    graph = fresh([*edges[:-2], (u, v, math.inf), edges[-1], (*extra, heaviest + heaviest)])
    with contextlib.suppress(ns.NegativeCycleError):
        asked(graph, 0)
    graph._named_graph.known.slow = True
    return graph.with_weights({extra: math.inf, (u, v): w})


def slow_after_another_source(edges):
    graph = asked(fresh(edges), ABOVE)
    graph._named_graph.known.slow = True
    return graph


def repaired_potential(edges):
    other, edit = raised(edges)
    return with_potential(other).with_weights(edit)


def remembered_networkx(edges):
    G = to_networkx(N + 1, edges)
    nx.negative_edge_cycle(G, **OURS)
    cache.CACHES[id(G), "weight"].nodes_paid = 10**9
    return G


class Route(NamedTuple):
    #: Makes a graph whose next question takes the route.
    build: Callable
    #: The function that answers on that route alone.
    owner: object
    function: str
    #: The kinds of weight that take it. The others must not.
    kinds: set
    #: The questions that take it.
    questions: tuple = ("tree", "trip", "cutoff")


ROUTES = {
    "fresh": Route(fresh, cold_start, "solve", set(KINDS)),
    "small": Route(
        lambda edges: to_networkx(N + 1, edges), networkx, "_scan_while_reading", PLAIN_NUMBERS
    ),
    "in floats": Route(fresh, cold_start, "search_in_floats", IN_DOUBLES),
    "warm": Route(warm, solving, "tree_from_earlier", UNCUT),
    "warm, past closed edges": Route(warm_past_closed_edges, solving, "tree_from_earlier", UNCUT),
    "asked before": Route(
        lambda edges: asked(fresh(edges), 0), solving, "_recalled", UNCUT, ("tree",)
    ),
    "after another source": Route(
        slow_after_another_source, solving, "tree_under_potential", UNCUT
    ),
    "near the source": Route(with_potential, Nearby, "path", UNCUT, ("trip",)),
    "near the source, after an edit": Route(repaired_potential, Nearby, "path", UNCUT, ("trip",)),
    "within a cutoff": Route(
        with_potential, prepared.PreparedSolver, "_tree_within", UNCUT & PLAIN_NUMBERS, ("cutoff",)
    ),
    "listed up to a cutoff": Route(
        fresh, listing, "worth_listing", set(KINDS) - {"Fractions"}, ("cutoff",)
    ),
    "remembered": Route(
        remembered_networkx, remembered, "last_path", MACHINE_NUMBERS & UNCUT, ("trip",)
    ),
    "remembered, in arrays": Route(
        remembered_networkx, remembered, "_solved", MACHINE_NUMBERS & UNCUT, ("tree",)
    ),
}


def ask_tree(graph, target, limit):
    result = ns.shortest_paths(graph, 0)
    each = [(result.distance(v), result.path(v), result.edges(v)) for v in range(N + 1)]
    return each, result.distances.tolist(), result.distances.dtype


def ask_trip(graph, target, limit):
    return ns.shortest_path(graph, 0, target)


def ask_cutoff(graph, target, limit):
    return nx.single_source_dijkstra(graph, 0, cutoff=limit, **OURS)


QUESTIONS = {"tree": ask_tree, "trip": ask_trip, "cutoff": ask_cutoff}


@contextlib.contextmanager
def sizes_for(name):
    """Lowers the sizes from which a route is taken, so that a tiny graph takes it."""
    patches = {
        "in floats": [(cold_start, "floats_promise_well", lambda *_: True)],
        "listed up to a cutoff": [(cutoff, "_FEW_NODES", 0)],
        "remembered": [
            (searcher, "SMALL_GRAPH", 0),
            (cache.SearcherCache, "edges_worth_reading", lambda kept: 0),
        ],
    }
    with contextlib.ExitStack() as stack:
        for patch in patches.get(name.removesuffix(", in arrays"), []):
            stack.enter_context(mock.patch.object(*patch))
        yield


def as_fraction(weight):
    if isinstance(weight, timedelta):
        return Fraction(weight // timedelta(microseconds=1))
    return Fraction(float(weight) if isinstance(weight, np.float32) else weight)


def check_against_the_oracle(edges, result, *, exact):
    """Each path is shortest, and its distance is Python's own sum from left to right."""
    counted = [(u, v, as_fraction(w)) for u, v, w in edges]
    best = oracle.distances(N + 1, counted, [0])
    weights = {(u, v): float(w) if isinstance(w, np.float32) else w for u, v, w in edges}
    for v in range(1, N):
        path = result.path(v)
        assert 0 <= oracle.path_weight(counted, path) - best[v] <= (0 if exact else 1e-4)
        *_, total = itertools.accumulate(weights[ends] for ends in itertools.pairwise(path))
        assert repr(result.distance(v)) == repr(total)
        if exact:
            assert path == oracle.nodes_of(counted, 0, first_of_the_shortest(counted, best, v))


def first_of_the_shortest(edges, best, target):
    """Among the paths of tight edges: the fewest edges, and then adjacency order."""
    tight = [i for i, (u, v, w) in enumerate(edges) if best[u] + w == best[v] < math.inf]
    paths = oracle.simple_paths([edges[i] for i in tight], 0, target)
    return [tight[i] for i in min(paths, key=lambda path: (len(path), path))]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ROUTES)
def test_every_route_gives_the_same_answer(name, kind):
    route = ROUTES[name]
    for seed in range(4):
        edges = random_edges(kind, seed)
        plain = ns.shortest_paths(fresh(edges), 0)
        check_against_the_oracle(edges, plain, exact=kind not in {*IN_DOUBLES, "float32"})
        target = (5 * seed + 3) % N
        limit = sorted(plain.distance(v) for v in range(N))[3]
        for question, ask in QUESTIONS.items():
            with nx.config.backends.negsssp(remember=False):
                expected = ask(fresh(edges), target, limit)
            with sizes_for(name):
                graph = route.build(edges)
                with answers_of(route.owner, route.function) as answers:
                    assert repr(ask(graph, target, limit)) == repr(expected)
            if question in route.questions:
                assert bool(answers) == (kind in route.kinds), question


# Each test below fails without one guard, which keeps a route from an answer that would differ.


def among_floats(edges, count=20_000):
    """The edges beside enough others, out of node 0, for a search in floats to be tried."""
    weights = np.random.default_rng(0).uniform(1, 2, count).astype(type(edges[0][2]))
    more = zip(itertools.repeat(0), itertools.count(10), weights, strict=False)
    return ns.from_edges(*zip(*edges, *more, strict=True))


def test_float32_is_not_judged_with_the_slack_of_doubles():
    ring = [(0, 1, 0.3), (1, 2, -0.1), (2, 0, -0.2000001)]
    graph = among_floats([(u, v, np.float32(w)) for u, v, w in ring])
    assert ns.shortest_paths(graph, 0).path(2) == [0, 1, 2]
    with pytest.raises(ns.NegativeCycleError):
        ns.shortest_paths(among_floats(ring), 0)


def test_a_repair_in_floats_leaves_an_int_an_int():
    graph = asked(ns.from_edges([0, 0], [1, 2], [0.5, 3]), 0)
    with answers_of(warm_start, "repair_in_floats") as repairs:
        result = ns.shortest_paths(graph.with_weights({0: 0.25}), 0)
    assert repairs[0].tree is not None
    assert repr((result.distance(1), result.distance(2))) == "(0.25, 3)"


@pytest.mark.parametrize(
    ("last", "expected"), [(2, "{2: 0, 1: 2, 0: 3}"), (2.5, "{2: 0, 1: 2.5, 0: 3.5}")]
)
def test_distances_to_a_target_are_ints_where_only_ints_are_added(last, expected):
    graph = ns.from_edges([0, 1, 0], [1, 2, 2], [1, last, 9.5])
    found = nx.shortest_path_length(graph, target=2, weight="weight")
    assert repr(dict(sorted(found.items(), reverse=True))) == expected


def test_ints_among_floats_are_not_added_as_floats_where_that_would_round():
    graph = ns.from_edges([0, 1, 0], [1, 2, 3], [2**53, 1, 0.5])
    assert repr(ns.shortest_paths(graph, 0).distance(2)) == repr(2**53 + 1)


def test_a_repair_puts_the_sources_back_at_zero():
    graph = ns.from_edges([0], [1], [-2])
    assert ns.potential(graph).tolist() == [0, -2]
    assert ns.potential(graph.with_weights({0: 5})).tolist() == [0, 0]


#: The paths to 3 tie exactly. Slack would favour the second, whose weights are smaller.
TIE = [(0, 1, 5), (1, 3, -4), (0, 2, 1), (2, 3, 0)]


def test_a_remembered_graph_gives_no_slack_for_a_float_out_of_reach():
    chain = [(v, v + 1, 1) for v in range(3, 3000)]
    G = to_networkx(3003, [*TIE, *chain, (3001, 3002, 0.5)])
    for _ in range(4):
        assert nx.bellman_ford_path(G, 0, 3, **OURS) == [0, 1, 3]
        assert ns.shortest_paths(G, 0).path(3) == [0, 1, 3]
    assert cache.CACHES[id(G), "weight"].holds_searcher


def test_a_tree_from_other_sources_does_not_show_that_a_float_is_in_reach():
    graph = asked(ns.from_edges(*zip(*TIE, (4, 0, 0.5), strict=True)), 4)
    assert ns.shortest_paths(graph.with_weights({}), 0).path(3) == [0, 1, 3]


def test_a_search_near_the_source_gives_no_slack_for_a_float_out_of_reach():
    graph = with_potential([*TIE, (4, 0, 0.5)])
    assert ns.shortest_path(graph, 0, 3).path == [0, 1, 3]
    assert ns.shortest_path(graph, 4, 3).path == [4, 0, 2, 3]


def test_which_nodes_reach_a_float_is_found_again_when_the_floats_move():
    graph = with_potential([*TIE, (4, 0, 1), (3, 5, 0.5)])
    assert ns.shortest_path(graph, 0, 3).path == [0, 2, 3]
    moved = graph.with_weights({(4, 0): 0.5, (3, 5): 1})
    assert ns.shortest_path(moved, 0, 3).path == [0, 1, 3]


def test_a_ball_of_exact_weights_has_the_slack_of_a_float_beyond_it():
    graph = with_potential([*TIE, (3, 4, 100), (4, 5, 0.5)])
    with answers_of(prepared.PreparedSolver, "_tree_within") as balls:
        assert nx.single_source_dijkstra_path(graph, 0, cutoff=6)[3] == [0, 2, 3]
    assert balls


def test_a_tree_that_spanned_does_not_span_once_an_edge_is_closed():
    graph = asked(ns.from_edges(*zip(*TIE, (3, 4, 1), (4, 5, 0.5), strict=True)), 0)
    assert ns.shortest_paths(graph.with_weights({4: math.inf}), 0).path(3) == [0, 1, 3]


def test_a_near_target_meets_an_overflow_elsewhere_as_the_whole_tree_does():
    graph = with_potential([(0, 1, 1e307), (0, 2, 1e308), (2, 3, 1e308)])
    with pytest.raises(OverflowError):
        ns.shortest_path(graph, 0, 1)


def test_a_cycle_that_a_repair_meets_is_named_afresh():
    """A repair starts from the edited edges, so it meets the later of the two cycles first."""
    tails, heads = [0, 1, 1, 2, 3], [1, 0, 2, 3, 2]
    before, after = [1, 1, -1, 1, 1], [1, -5, -1, -9, 1]
    expected = ns.negative_cycle(ns.from_edges(tails, heads, after))
    for edits in itertools.permutations([{1: -5}, {3: -9}]):
        graph = ns.from_edges(tails, heads, before)
        ns.potential(graph)
        graph._named_graph.known.slow = True
        for edit in edits:
            graph = graph.with_weights(edit)
            assert nx.negative_edge_cycle(graph)
        assert ns.negative_cycle(graph) == expected


def test_a_cycle_that_a_warm_start_meets_is_named_afresh():
    tails, heads, after = [0, 0, 1, 1, 2], [1, 2, 0, 2, 1], [3, -5, 3, -5, -5]
    graph = asked(ns.from_edges(tails, heads, [3, 0, 3, 3, 0]), 0)
    graph._named_graph.known.slow = True
    expected = ns.negative_cycle(ns.from_edges(tails, heads, after), 0)
    assert ns.negative_cycle(graph.with_weights(after), 0) == expected


def test_an_earlier_cycle_that_is_now_within_its_slack_is_forgiven():
    graph = ns.from_edges([0, 1, 2], [1, 2, 0], [0.3, -0.1, -0.5])
    assert nx.negative_edge_cycle(graph)
    assert not nx.negative_edge_cycle(graph.with_weights({2: -0.2}))


def test_a_search_near_the_source_is_not_made_where_exact_weights_are_spared_their_slack():
    tie = [(0, 1, 20), (1, 3, 20), (0, 2, 39), (2, 3, 1)]
    graph = with_potential([*tie, (3, 4, 0.5), (4, 5, 10**15)])
    assert ns.shortest_path(graph, 0, 3).path == [0, 1, 3]


def test_a_change_of_precision_alone_is_an_edit():
    ring = [np.float32(w) for w in (0.3, -0.1, -0.2000001)]
    graph = ns.from_edges([0, 1, 2, 3], [1, 2, 0, 4], [*ring, np.float32(1)])
    assert ns.negative_cycle(graph) is None
    assert ns.negative_cycle(graph.with_weights(dict(enumerate(map(float, ring))))) is not None
