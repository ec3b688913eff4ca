"""Threads that share graphs, and edit them, with no lock: `python -m tests.stress [SCENE ...]`.

A call on a graph that is being edited may raise, and any other must give the right answer. None may
crash the interpreter. It runs on any Python, but proves the most on a free-threaded one.
"""

import argparse
import faulthandler
import gc
import itertools
import random
import sys
import sysconfig
import time
import warnings
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial

import networkx as nx
import numpy as np

import nx_negsssp as ns
from tests.support import oracle
from tests.support.graphs import prepared, to_networkx, to_sparse

#: A graph of the first size gets a searcher, and one of the second the general solver.
SIZES = (12, 700)
SCENES = {}


def scene(function):
    """Register a function that returns a step for each thread. A step takes a random generator."""
    SCENES[function.__name__] = function
    return function


def random_edges(size):
    """A ring with chords. A hidden potential makes each weight positive, and so each cycle."""
    rng = random.Random(size)
    height = [rng.randrange(1000) for _ in range(size)]
    ends = {(u, (u + 1) % size) for u in range(size)}
    ends |= {tuple(rng.sample(range(size), 2)) for _ in range(3 * size)}
    return [(u, v, rng.randrange(1, 500) + height[u] - height[v]) for u, v in sorted(ends)]


def questions(graph, size):
    """Each kind of question, as a function of a source and a target that gives their distance."""
    ours = {"backend": "negsssp"}
    return [
        lambda s, t: ns.shortest_paths(graph, s).distance(t),
        lambda s, t: ns.shortest_paths(graph, s, on_negative_cycle="mark").distance(t),
        lambda s, t: ns.shortest_paths(graph, s, max_edges=size).distance(t),
        lambda s, t: ns.shortest_paths(graph, s, algorithm="shortcut").distance(t),
        lambda s, t: ns.shortest_path(graph, s, t).weight,
        lambda s, t: ns.shortest_path(graph, s, t, charge=10**6).weight,
        lambda s, t: next(ns.ranked_paths(graph, s, t)).weight,
        lambda s, t: ns.distance_matrix(graph, [s])[0, t],
        lambda s, t: ns.distance_matrix(graph, [s, *range(11)], targets=[t])[0, 0],
        lambda s, t: nx.bellman_ford_path_length(graph, s, t, **ours),
        lambda s, t: nx.single_source_bellman_ford(graph, s, **ours)[0][t],
        lambda s, t: nx.bellman_ford_predecessor_and_distance(graph, s, **ours)[1][t],
        lambda s, t: nx.dijkstra_path_length(graph, s, t, **ours),
    ]


def asking(graph, size, edges):
    """A step that asks a random question of a graph that has these edges, and checks the answer."""
    expected = {source: oracle.distances(size, edges, [source]) for source in (0, 1, size // 2)}
    asked = questions(graph, size)

    def step(rng):
        source, target = rng.choice(list(expected)), rng.randrange(2, size // 2)
        assert rng.choice(asked)(source, target) == expected[source][target]
        if rng.random() < 0.1:
            assert ns.negative_cycle(graph) is None and len(ns.potential(graph)) == size

    return step


def forgiving(step):
    """The step, with any error counted and let go. A failed assertion is still a fault."""

    def run(rng):
        try:
            step(rng)
        except AssertionError:
            raise
        except Exception as error:
            return type(error).__name__

    return run


def any_of(steps):
    return lambda rng: rng.choice(steps)(rng)


@scene
def shared_graphs():
    steps = []
    for size in SIZES:
        edges = random_edges(size)
        G = to_networkx(size, edges)
        steps += [asking(graph, size, edges) for graph in (G, prepared(size, edges))]
    return [any_of(steps)] * 4


@scene
def new_weights_for_a_shared_graph():
    """What a graph knows is handed on, and filled in, while other threads ask both graphs."""
    size = SIZES[-1]
    edges = random_edges(size)
    expected = oracle.distances(size, edges, [0])
    newest = [prepared(size, edges)]

    def step(rng):
        graph, edge, target = newest[0], rng.randrange(len(edges)), rng.randrange(1, size)
        assert rng.choice(questions(graph, size))(0, target) == expected[target]
        other = graph.with_weights({edge: edges[edge][2] + 100})
        assert ns.shortest_paths(other, 0).distance(target) >= expected[target]
        newest[0] = other.with_weights({edge: edges[edge][2]})

    return [step] * 4


@scene
def each_edits_its_own_graph():
    def editor():
        G = to_networkx(SIZES[-1], random_edges(SIZES[-1]))

        def step(rng):
            G[0][1]["weight"] += 1
            G.add_edge(1, "end", weight=(weight := rng.randrange(10**6)))
            assert nx.bellman_ford_path_length(G, 1, "end", backend="negsssp") == weight

        return step

    return [editor() for _ in range(4)]


def editing(G, size):
    """A step that replaces objects in a graph. Each is fresh, so the old one is freed at once."""

    def step(rng):
        u, v = rng.sample(range(size), 2)
        weight = rng.choice([float, float, float, int, Fraction, np.float64])(2000 + u)
        if (action := rng.randrange(8)) < 4:
            G.add_edge(u, v, *[0][: G.is_multigraph()], weight=weight)
        elif action < 6:
            G.remove_edges_from([(u, w) for w in list(G._adj[u])[:2]])
            G.add_edge(u, f"node {v}", **{f"name {u}": v, "Weight": weight})
        elif action == 6:
            G.remove_node(f"node {v}")
        else:
            G.remove_node(u)
            G.add_edge(u, v, weight=weight)
            G.add_edge(v, u, weight=weight)

    return forgiving(step)


def reading(graphs, size):
    asked = [question for graph in graphs for question in questions(graph, size)]
    return forgiving(lambda rng: rng.choice(asked)(rng.randrange(size), rng.randrange(size)))


@scene
def one_edits_while_others_read():
    editors, readers = [], []
    for size, kind in itertools.product(SIZES, (nx.DiGraph, nx.MultiDiGraph, nx.Graph)):
        G = to_networkx(size, [(u, v, abs(w) + 0.5) for u, v, w in random_edges(size)], kind)
        editors.append(editing(G, size))
        readers.append(reading([G, G.subgraph(range(size - 1))], size))
    return [any_of(editors), any_of(editors), any_of(readers), any_of(readers)]


@scene
def one_frees_what_others_are_reading():
    """Each edge of a ring is made anew, from fresh objects. Its weight always says which it is.

    The whole graph is read, and one this large is read in long batches, with its rows listed ahead.
    """
    size = 5000

    def renew(G, u):
        ends = f"node {u}", f"node {(u + 1) % size}"
        G.remove_edges_from([ends])
        G.add_edge(*ends, **{f"name {u}": [u], "weight": u + 0.5 if u % 50 else Fraction(u)})

    graphs = [nx.DiGraph(), nx.MultiDiGraph()]
    for G, u in itertools.product(graphs, range(size)):
        renew(G, u)

    def read(rng):
        result = ns.shortest_paths(ns.prepare(rng.choice(graphs)), "node 0")
        table = result.to_columns()
        for node, distance in zip(table["node"], table["distance"], strict=True):
            edges = int(node.removeprefix("node "))
            assert abs(distance - edges * edges / 2) <= 1 + edges / 100, (node, distance)

    def edit(rng):
        renew(rng.choice(graphs), rng.randrange(size))

    return [edit, forgiving(read), forgiving(read)]


@scene
def standing_in_while_one_edits():
    size = SIZES[0]
    G = to_networkx(size, [(u, v, abs(w) + 0.5) for u, v, w in random_edges(size)])

    def switch(rng):
        with ns.install():
            nx.single_source_bellman_ford(G, rng.randrange(size))

    return [editing(G, size), forgiving(switch), forgiving(switch)]


@scene
def one_writes_to_lists_and_arrays():
    from nx_negsssp.adapters import scipy as adapter

    size = SIZES[0]
    edges = random_edges(size)
    tails, heads, weights = map(np.array, zip(*edges, strict=True))
    listed = weights.tolist()
    matrix = to_sparse(size, [(u, v, float(w)) for u, v, w in edges])

    def write(rng):
        for array in (tails, heads, matrix.indices):
            at = rng.randrange(len(edges))
            kept, array[at] = array[at], rng.choice([-(2**30), 2**30])
            array[at] = kept
        listed[:] = [1000.5 + rng.random() for _ in edges]
        if rng.random() < 0.1:
            listed.clear()

    def read(rng):
        adapter.bellman_ford(matrix, indices=0)
        ns.shortest_paths(ns.from_edges(tails, heads, listed, size), 0)

    return [write, forgiving(read), forgiving(read)]


@scene
def shared_constraints():
    system = ns.Constraints()

    def step(rng):
        u, v = rng.sample(range(30), 2)
        bound = rng.choice(
            [1, 1, 1, 0.5, Fraction(1, 3), Fraction(1, 3**50), 2**200]
        ) * rng.randrange(-5, 50)
        label = rng.randrange(100)

        def in_a_transaction():
            with system.transaction():
                system.add(u, v, at_most=bound)
                system.add(v, u, at_most=-abs(bound) - 1)

        add = partial(system.add, u, v, at_most=bound, label=label)
        remove = partial(system.remove, label)
        rare = [
            in_a_transaction,
            system.solution,
            partial(system.windows, u),
            partial(system.earliest, u),
            partial(system.replace, label, at_least=-bound),
            partial(system.remove_variable, u),
            lambda: system.copy().windows(u),
            lambda: ns.prepare(system),
        ]
        rng.choice([add, add, remove, partial(system.bounds, u, v), rng.choice(rare)])()

    return [forgiving(step)] * 4


@scene
def shared_generators():
    """Python may refuse to enter a generator that is running. Its kernel must not run twice."""
    size = SIZES[-1]
    graph = prepared(size, random_edges(size))
    cyclic = prepared(size, [(u, v, -1) for u, v, _ in random_edges(size)])
    makers = [
        lambda: nx.shortest_simple_paths(graph, 0, 9, "weight", backend="negsssp"),
        lambda: nx.all_pairs_bellman_ford_path(graph, backend="negsssp"),
        lambda: ns.ranked_paths(graph, 0, 9, max_edges=12),
        lambda: iter(ns.negative_cycles(cyclic, max_edges=12)),
    ]
    running = [make() for make in makers]

    def step(rng):
        if next(running[at := rng.randrange(len(makers))], None) is None:
            running[at] = makers[at]()

    return [forgiving(step)] * 4


@scene
def the_collector_stays_on():
    graph = prepared(SIZES[-1], random_edges(SIZES[-1]))

    def watch(rng):
        assert gc.isenabled()

    def make_paths(rng):
        nx.single_source_bellman_ford_path(graph, 0, backend="negsssp")

    return [watch, make_paths, make_paths]


def play(steps, seconds):
    """Repeat each step on a thread of its own. Returns how many ended in each way."""
    deadline = time.monotonic() + seconds

    def repeat(seed, step):
        rng, outcomes = random.Random(seed), Counter()
        while not outcomes or time.monotonic() < deadline:
            outcomes[step(rng)] += 1
        return outcomes

    with ThreadPoolExecutor(len(steps)) as pool:
        return sum(pool.map(repeat, itertools.count(), steps), Counter())


def main():
    parser = argparse.ArgumentParser("python -m tests.stress", description=__doc__)
    parser.add_argument("scenes", nargs="*", metavar="SCENE", help=f"of {', '.join(SCENES)}")
    parser.add_argument("--seconds", type=float, default=10, help="for each scene")
    options = parser.parse_args()
    faulthandler.enable()
    sys.setswitchinterval(1e-4)
    warnings.simplefilter("error")
    warnings.filterwarnings("ignore", "Edge .* has the attribute")
    for name in options.scenes or SCENES:
        outcomes = play(SCENES[name](), options.seconds)
        print(f"{name}: {outcomes.pop(None, 0):,} steps ended well, and raised {dict(outcomes)}")
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        assert not sys._is_gil_enabled(), "an import has turned the GIL on"


if __name__ == "__main__":
    main()
