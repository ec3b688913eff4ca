"""The patterns of real programs: time standing in, over the library's time alone.

The two take turns, and each counts its best. Answers are compared before anything is timed.
The plain call of each function is in `benchmarks.functions`.
"""

import contextlib
import itertools
import math
import random
import re
import statistics
import tracemalloc
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

import nx_negsssp as ns

from .calls.call import SMALL, Weights, not_remembering, standing_in
from .calls.table import CALLS
from .graphs.inputs import Inputs
from .graphs.instance import Instance
from .harness import timing
from .harness.checks import require_agreement
from .harness.markdown import print_head, print_row
from .harness.timing import Options, Timed, finished, ratio, shown

#: Makes a weight of some type from an integer.
Number = Callable[[int], Any]


def _sevenths(numerator: int) -> float:
    return numerator / 7


def shifted(edges: list[tuple[int, int]], number: Number = _sevenths) -> nx.DiGraph:
    """A graph in which about half the weights are negative, and no cycle is."""
    rng = random.Random(len(edges))
    potential = {v: number(rng.randrange(10**6)) for edge in edges for v in edge}
    G = nx.DiGraph()
    for u, v in edges:
        G.add_edge(u, v, weight=number(rng.randrange(1000, 10**5)) + potential[u] - potential[v])
    return G


def sparse(n: int, number: Number = _sevenths) -> nx.DiGraph:
    """A shifted ring, with two random edges more from each node."""
    rng = random.Random(n)
    heads = [[(u + 1) % n, rng.randrange(n), rng.randrange(n)] for u in range(n)]
    return shifted([(u, v) for u in range(n) for v in heads[u] if u != v], number)


def complete(n: int) -> nx.DiGraph:
    return shifted(list(itertools.permutations(range(n), 2)))


def with_cycle(G: nx.DiGraph) -> nx.DiGraph:
    """The graph with a negative cycle of two edges at node 0."""
    G.add_edge(1, 0, weight=-G[0][1]["weight"] - 1)
    return G


def _as_inputs(G: nx.DiGraph) -> Inputs:
    tails, heads, weights = map(np.array, zip(*G.edges(data="weight"), strict=True))
    return Inputs(Instance(len(G), tails, heads, weights))


@contextlib.contextmanager
def _by_priority() -> Iterator[None]:
    with nx.config.backend_priority(algos=["negsssp"]), not_remembering():
        yield


class Pattern(NamedTuple):
    """A library's call, and how we are switched on under it."""

    name: str
    run: Callable[[], object]
    setting: Callable[[], contextlib.AbstractContextManager[None]] = standing_in


def _networkx(name: str, *args: object) -> Callable[[], object]:
    """A call of `nx.<name>`. The name is looked up each time, since `install()` replaces it."""
    return lambda: getattr(nx, name)(*args)


def _unless_cycle(run: Callable[[], object]) -> object:
    try:
        return finished(run())
    except nx.NetworkXUnbounded:
        return None


def cycles(options: Options) -> Iterator[Pattern]:
    """Each NetworkX function that takes negative weights, on ten nodes with a cycle."""
    graph = _as_inputs(with_cycle(sparse(SMALL)))
    for call in CALLS.values():
        if call.name.startswith("networkx.") and call.weights is Weights.NEGATIVE:
            yield Pattern(call.name, partial(_unless_cycle, call.alone(graph).run))


def priority(options: Options) -> Iterator[Pattern]:
    """Backend priority alone, without `install()`."""
    for n in (5, 10, 20, 50):
        run = _networkx("single_source_bellman_ford", sparse(n), 0)
        yield Pattern(f"single_source_bellman_ford, {n} nodes", run, setting=_by_priority)


def touched(options: Options) -> Iterator[Pattern]:
    """Searches that touch little of the graph, and all pairs of a dense one."""
    for n in map(options.size, (10, 50, 200)):
        rng = random.Random(n)
        rates = nx.complete_graph(n, nx.DiGraph)
        for *_, data in rates.edges(data=True):
            data["weight"] = -math.log(rng.uniform(0.99, 1.01))
        run = _networkx("find_negative_cycle", rates, 0)
        yield Pattern(f"find_negative_cycle, {n} noisy rates", run)
    for n in map(options.size, (1000, 100_000)):
        run = _networkx("single_source_bellman_ford", with_cycle(sparse(n)), 0)
        yield Pattern(f"a 2-cycle at the source, {n:,} nodes", partial(_unless_cycle, run))
    G = sparse(options.size(20_000))
    run = _networkx("bellman_ford_path", G, 0, 0)
    yield Pattern(f"source and target the same, {len(G):,} nodes", run)
    nx.add_path(G, "abc", weight=-1)
    run = _networkx("single_source_bellman_ford", G, "a")
    yield Pattern("a source that reaches three nodes", run)
    for n in map(options.size, (1000, 20_000)):
        tree = shifted([((v - 1) // 4, v) for v in range(1, n)])
        run = _networkx("all_pairs_bellman_ford_path_length", tree)
        yield Pattern(f"all pairs on a tree, {n:,} nodes", run)
    chains = shifted([(v, v + 1) for v in range(options.size(5000)) if v % 3 < 2])
    yield Pattern(
        f"johnson on chains of three, {len(chains):,} nodes", _networkx("johnson", chains)
    )
    for n in map(options.size, (100, 500)):
        run = _networkx("floyd_warshall_numpy", complete(n))
        yield Pattern(f"floyd_warshall_numpy, complete on {n}", run)


def _peak_megabytes(G: nx.DiGraph) -> float:
    """The peak of Python's allocations during one call."""
    tracemalloc.start()
    nx.single_source_bellman_ford_path_length(G, 0, backend="negsssp")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def weights(options: Options) -> Iterator[Pattern]:
    """Exact weights that are no machine numbers."""
    rng = random.Random(0)

    def lengths(G: nx.DiGraph) -> Callable[[], object]:
        return _networkx("single_source_bellman_ford_path_length", G, 0)

    def fraction(whole: int) -> Fraction:
        denominator = rng.randrange(1, 10**6)
        return whole + Fraction(rng.randrange(denominator), denominator)

    for n in map(options.size, (10, 2500, 10_000)):
        G = sparse(n, fraction)
        yield Pattern(f"Fractions, {n:,} nodes, in {_peak_megabytes(G):.2g} MB", lengths(G))
    yield Pattern("Fractions in twelfths, 10 nodes", lengths(sparse(10, lambda x: Fraction(x, 12))))
    for n in map(options.size, (10, 100, 2700)):
        G = sparse(n, lambda x: Decimal(x) / 100)
        yield Pattern(f"Decimals, {n:,} nodes", lengths(G))
        if n <= 100:
            yield Pattern("the same, floyd_warshall_numpy", _networkx("floyd_warshall_numpy", G))
    run = partial(_unless_cycle, lengths(with_cycle(G)))
    yield Pattern("the same, with a 2-cycle at the source", run)


def adapters(options: Options) -> Iterator[Pattern]:
    """igraph and SciPy on a middling and a complete graph, and calls that are left to them."""
    for G in (sparse(10), sparse(100), complete(options.size(1000))):
        graph = _as_inputs(G)
        edges = f"{G.size():,} edges"
        if len(G) > SMALL:
            for name in ("igraph.distances", "igraph.get_shortest_paths"):
                yield Pattern(f"{name}, {edges}", CALLS[name].alone(graph).run)
        run = CALLS["igraph.distances"].alone(graph.nonnegative).run
        yield Pattern(f"igraph.distances, left, {edges}", run)
        yield Pattern(f"scipy.dijkstra, left, {edges}", CALLS["scipy.dijkstra"].alone(graph).run)


def _print_patterns(
    patterns: Callable[[Options], Iterator[Pattern]], wanted: str, options: Options
) -> None:
    print_head(patterns.__name__, "Call", "Alone", "Switched on", "Ratio")
    for pattern in patterns(options):
        if re.search(wanted, pattern.name):
            ways = [Timed(pattern.run), Timed(pattern.run, setting=pattern.setting)]
            require_agreement(pattern.name, [way.answer() for way in ways])
            alone, ours = options.best_times(ways)
            print_row(pattern.name, shown(alone), shown(ours), ratio(ours, alone))


def reading(wanted: str, options: Options) -> None:
    """Print a whole first call on each form of a graph, over that on a plain DiGraph."""
    n = options.size(50_000)
    G = sparse(n, int)
    forms = {
        "DiGraph": G,
        "np.int64 weights": sparse(n, np.int64),
        "np.float32 weights": sparse(n, np.float32),
        "MultiDiGraph": nx.MultiDiGraph(G),
        "subgraph view": G.subgraph(range(n - 1)),
    }
    forms = {name: form for name, form in forms.items() if form is G or re.search(wanted, name)}
    runs = [_networkx("single_source_bellman_ford_path_length", form, 0) for form in forms.values()]
    times = options.best_times([Timed(run, setting=standing_in) for run in runs], turns=5)
    print_head("reading", "Graph", "Time", "Ratio")
    for name, seconds in zip(forms, times, strict=True):
        print_row(f"{name}, {G.size():,} edges", shown(seconds), ratio(seconds, times[0]))


def _median_time(run: Callable[[], object], options: Options, *, calls: int) -> float:
    """The median of single calls, each of which may differ from the last."""
    times = []
    for _ in range(calls):
        started = options.clock()
        run()
        times.append(options.clock() - started)
    return statistics.median(times)


def repeated(wanted: str, options: Options) -> None:
    """Print each later call on a remembered graph, and its gain over the first."""
    n = options.size(33_400)
    G = sparse(n)
    rng = random.Random(0)
    potential = dict(zip(G, ns.potential(G).tolist(), strict=True))
    edges = list(G.edges)

    def check() -> object:
        return nx.negative_edge_cycle(G, backend="negsssp")

    def reweigh() -> None:
        u, v = rng.choice(edges)
        G[u][v]["weight"] = potential[v] - potential[u] + rng.uniform(1, 100)
        check()

    def constrain() -> None:
        u, v = rng.sample(range(n), 2)
        while G.has_edge(u, v):
            u, v = rng.sample(range(n), 2)
        G.add_edge(u, v, weight=potential[v] - potential[u] + rng.uniform(-3000, 3000))
        check()
        G.remove_edge(u, v)

    def extend() -> None:
        u, v = rng.sample(range(n), 2)
        G.add_edge(u, "new", weight=potential[v] - potential[u] - 0.5)
        G.add_edge("new", v, weight=rng.uniform(-3000, 3000))
        check()
        G.remove_node("new")

    print_head("repeated", "Call", "Time", "Times quicker")
    (first,) = options.best_times([Timed(check, setting=not_remembering)], turns=5)
    print_row(f"negative_edge_cycle, first call on {G.size():,} edges", shown(first), "")
    check()
    print_row("the second call", shown(_median_time(check, options, calls=1)), "")
    later_calls: dict[str, Callable[[], object]] = {
        "unchanged": check,
        "one weight changed": reweigh,
        "add an edge, check, take it back": constrain,
        "the same with a new node between two edges": extend,
    }
    for name, run in later_calls.items():
        if re.search(wanted, name):
            seconds = _median_time(run, options, calls=101)
            print_row(name, shown(seconds), ratio(first, seconds))


def nearby(wanted: str, options: Options) -> None:
    """Print the time for a path between two nodes that are six steps apart on a large grid."""
    side = options.size(400)
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side).to_directed())
    G = shifted(list(grid.edges))
    rng = random.Random(0)

    def route(graph: object) -> object:
        source = rng.randrange(len(G) - 4 * side)
        return nx.bellman_ford_path(graph, source, source + 3 * side + 3, backend="negsssp")

    print_head("nearby", "Call", "Time")
    for name, graph in (("remembered", G), ("prepared", ns.prepare(G))):
        if re.search(wanted, name):
            seconds = _median_time(partial(route, graph), options, calls=31)
            print_row(f"a nearby pair on a {side} by {side} grid, {name}", shown(seconds))


GROUPS: dict[str, Callable[[str, Options], None]] = {
    **{
        patterns.__name__: partial(_print_patterns, patterns)
        for patterns in (cycles, priority, touched, weights, adapters)
    },
    **{group.__name__: group for group in (reading, repeated, nearby)},
}


def main() -> None:
    parser = timing.command_line("switched_on", __doc__)
    parser.add_argument("groups", nargs="*", help=f"of {', '.join(GROUPS)}; by default all")
    timing.add_clock_flag(parser)
    given = parser.parse_args()
    if unknown := set(given.groups) - set(GROUPS):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")
    for name in given.groups or GROUPS:
        GROUPS[name](given.match, timing.options_of(quick=given.quick, cpu=given.cpu))


if __name__ == "__main__":
    main()
