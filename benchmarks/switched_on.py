"""The patterns of real programs: time standing in, over the library's time alone.

python -m benchmarks.switched_on [--quick] [GROUP ...]

The two take turns, and each counts its best. Answers are compared before anything is timed.
"""

import argparse
import contextlib
import gc
import itertools
import math
import random
import time
import tracemalloc
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from types import GeneratorType
from typing import Any

import igraph
import networkx as nx
import numpy as np
from scipy.sparse import csgraph

import nx_negsssp as ns

_Call = Callable[[], Any]
_Rows = Iterator[tuple[str, ...]]
_BELLMAN = {"weight": "weight", "method": "bellman-ford"}
#: Every routed NetworkX function, with its arguments after the graph.
_FUNCTIONS: dict[str, tuple[tuple[int, ...], dict[str, str]]] = {
    **dict.fromkeys(("bellman_ford_path", "bellman_ford_path_length"), ((0, 3), {})),
    **{f"single_source_bellman_ford{end}": ((0,), {}) for end in ("", "_path", "_path_length")},
    **dict.fromkeys(("bellman_ford_predecessor_and_distance", "goldberg_radzik"), ((0,), {})),
    "find_negative_cycle": ((0,), {}),
    **{f"all_pairs_bellman_ford_path{end}": ((), {}) for end in ("", "_length")},
    **{f"floyd_warshall{end}": ((), {}) for end in ("", "_numpy", "_predecessor_and_distance")},
    **dict.fromkeys(("johnson", "negative_edge_cycle"), ((), {})),
    **dict.fromkeys(("shortest_path", "all_shortest_paths"), ((0, 3), _BELLMAN)),
    **dict.fromkeys(("shortest_path_length", "single_source_all_shortest_paths"), ((0,), _BELLMAN)),
    **dict.fromkeys(
        ("all_pairs_all_shortest_paths", "average_shortest_path_length"), ((), _BELLMAN)
    ),
}


def shifted(edges: list[tuple[int, int]], number: Callable[[int], Any] = lambda x: x / 7) -> Any:
    """About half the weights are negative, and no cycle is."""
    rng = random.Random(len(edges))
    p = {v: number(rng.randrange(10**6)) for edge in edges for v in edge}
    G = nx.DiGraph()
    G.add_weighted_edges_from(
        (u, v, number(rng.randrange(1000, 10**5)) + p[u] - p[v]) for u, v in edges
    )
    return G


def sparse(n: int, number: Callable[[int], Any] = lambda x: x / 7) -> Any:
    rng = random.Random(n)
    heads = [[(u + 1) % n, rng.randrange(n), rng.randrange(n)] for u in range(n)]
    return shifted([(u, v) for u in range(n) for v in heads[u] if u != v], number)


def complete(n: int) -> Any:
    return shifted(list(itertools.permutations(range(n), 2)))


def with_cycle(G: Any) -> Any:
    G.add_edge(1, 0, weight=-G[0][1]["weight"] - 1)
    return G


def finished(call: _Call) -> Any:
    try:
        result = call()
        return list(result) if isinstance(result, GeneratorType) else result
    except (nx.NetworkXUnbounded, nx.NetworkXError):
        return None


def _shape(result: Any) -> Any:
    """Enough of an answer to show that two agree, whichever ties and cycles they chose."""
    if isinstance(result, dict) and isinstance(next(iter(result.values())), float | int):
        return round(float(sum(result.values())), 2)
    return len(result) if isinstance(result, dict | tuple) else result is None


def best(call: _Call, repeats: int = 1) -> float:
    started = time.perf_counter()
    for _ in range(repeats):
        finished(call)
    return (time.perf_counter() - started) / repeats


def by_turns(call: _Call, priority: Any = None) -> tuple[float, float]:
    """Seconds alone, and under install() or just the backend priority. Nothing is remembered."""

    @contextlib.contextmanager
    def switched_on() -> Iterator[None]:
        switch = ns.install() if priority is None else priority(algos=["negsssp"])
        with switch, nx.config.backends.negsssp(remember=False):
            yield

    expected = _shape(finished(call))
    with switched_on():
        if _shape(finished(call)) != expected:
            raise AssertionError("the answers differ")
    gc.collect()
    seconds = best(call)
    repeats, times = max(1, min(50, int(0.001 / seconds))), []
    for _ in range(2 if seconds > 0.2 else 5 if seconds > 0.005 else 15):
        alone = best(call, repeats)
        with switched_on():
            times.append((alone, best(call, repeats)))
    return min(alone for alone, _ in times), min(ours for _, ours in times)


def shown(seconds: float) -> str:
    return f"{seconds * 1e6:.0f} µs" if seconds < 1e-3 else f"{seconds * 1e3:.3g} ms"


def row(name: str, call: _Call) -> tuple[str, ...]:
    alone, ours = by_turns(call)
    return name, shown(alone), shown(ours), f"{ours / alone:.2g}"


def _call(name: str, G: Any) -> _Call:
    args, kwargs = _FUNCTIONS[name]
    return lambda: getattr(nx, name)(G, *args, **kwargs)


def small(scale: float) -> _Rows:
    """Each function at each size, as a ratio alone."""
    graphs = [sparse(5), sparse(10), with_cycle(sparse(10)), sparse(20), sparse(50)][
        : 2 if scale < 1 else 5
    ]
    yield "function", *("5 nodes", "10", "10, cycle", "20", "50")[: len(graphs)]
    for name in _FUNCTIONS:
        yield name, *(row(name, _call(name, G))[-1] for G in graphs)
    name = "single_source_bellman_ford"
    by_priority = (by_turns(_call(name, G), nx.config.backend_priority) for G in graphs)
    yield f"{name}, by priority alone", *(f"{ours / alone:.2g}" for alone, ours in by_priority)


def touched(scale: float) -> _Rows:
    for n in (10, 50, 200):
        rng, table = random.Random(n), nx.complete_graph(n, nx.DiGraph)
        for *_, data in table.edges(data=True):
            data["weight"] = -math.log(rng.uniform(0.99, 1.01))
        yield row(f"find_negative_cycle, {n} noisy rates", _call("find_negative_cycle", table))
    for n in (1000, int(100_000 * scale)):
        G = with_cycle(sparse(n))
        yield row(f"a 2-cycle at the source, {n:,} nodes", _call("single_source_bellman_ford", G))
    G = sparse(n := int(20_000 * scale))
    yield row(f"source and target the same, {n:,} nodes", lambda: nx.bellman_ford_path(G, 0, 0))
    nx.add_path(G, "abc", weight=-1)
    yield row("a source that reaches three nodes", lambda: nx.single_source_bellman_ford(G, "a"))
    for n in (1000, int(20_000 * scale)):
        tree = shifted([((v - 1) // 4, v) for v in range(1, n)])
        yield row(
            f"all pairs on a tree, {n:,} nodes", _call("all_pairs_bellman_ford_path_length", tree)
        )
    chains = shifted([(v, v + 1) for v in range(int(5000 * scale)) if v % 3 < 2])
    yield row(f"johnson on chains of three, {len(chains):,} nodes", _call("johnson", chains))
    yield row(
        "floyd_warshall, 100 nodes", _call("floyd_warshall", sparse(100 if scale == 1 else 20))
    )
    for n in (100, 500) if scale == 1 else (20,):
        yield row(
            f"floyd_warshall_numpy, complete on {n}", _call("floyd_warshall_numpy", complete(n))
        )


def weights(scale: float) -> _Rows:
    name, rng = "single_source_bellman_ford_path_length", random.Random(0)
    for n in (10, int(2500 * scale), int(10_000 * scale)):
        G = sparse(n, lambda x: Fraction(x * (d := rng.randrange(1, 10**6)) + rng.randrange(d), d))
        tracemalloc.start()
        getattr(nx, name)(G, 0, backend="negsssp")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        yield row(f"Fractions, {n:,} nodes, in {peak / 1e6:.2g} MB", _call(name, G))
    yield row("Fractions in twelfths, 10 nodes", _call(name, sparse(10, lambda x: Fraction(x, 12))))
    for n in (10, 100, int(2700 * scale)):
        G = sparse(n, lambda x: Decimal(x) / 100)
        yield row(f"Decimals, {n:,} nodes", _call(name, G))
        if n <= 100:
            yield row("the same, floyd_warshall_numpy", _call("floyd_warshall_numpy", G))
    yield row("the same, with a 2-cycle at the source", _call(name, with_cycle(G)))


def reading(scale: float) -> _Rows:
    """A whole first call, over that on a plain DiGraph."""
    G = sparse(n := int(50_000 * scale), int)
    forms = {
        "DiGraph": G,
        "np.int64 weights": sparse(n, np.int64),
        "np.float32 weights": sparse(n, np.float32),
        "MultiDiGraph": nx.MultiDiGraph(G),
        "subgraph view": G.subgraph(range(n - 1)),
    }
    with ns.install(), nx.config.backends.negsssp(remember=False):
        calls = [_call("single_source_bellman_ford_path_length", form) for form in forms.values()]
        times = np.min([[best(call) for call in calls] for _ in range(5)], axis=0)
    for name, seconds in zip(forms, times, strict=True):
        yield f"{name}, {G.size():,} edges", shown(seconds), f"{seconds / times[0]:.2g}"


def adapters(scale: float) -> _Rows:
    for n, G in ((10, sparse(10)), (100, sparse(100)), (m := int(1000 * scale**0.5), complete(m))):
        g = igraph.Graph(n, list(G.edges), directed=True)
        g.es["weight"] = [w for *_, w in G.edges(data="weight")]
        g.es["length"] = [abs(w) for w in g.es["weight"]]
        matrix = nx.to_scipy_sparse_array(G, range(n))
        calls = {
            "igraph distances": lambda g=g: g.distances(0, weights="weight"),
            "igraph get_shortest_paths": lambda g=g: g.get_shortest_paths(0, weights="weight"),
            "igraph distances, left": lambda g=g: g.distances(0, weights="length"),
            "SciPy bellman_ford": lambda a=matrix: csgraph.bellman_ford(a, indices=0),
            "SciPy dijkstra, left": lambda a=abs(matrix): csgraph.dijkstra(a, indices=0),  # noqa: B008
        }
        for name, call in calls.items():
            if n <= 100 or name != "SciPy bellman_ford":
                yield row(f"{name}, {g.ecount():,} edges", call)


def repeated(scale: float) -> _Rows:
    """A later call, and how many times quicker it is than the first."""
    G, rng = sparse(n := int(33_400 * scale)), random.Random(0)
    p, edges = dict(zip(G, ns.potential(G).tolist(), strict=True)), list(G.edges)

    def check() -> Any:
        return nx.negative_edge_cycle(G, backend="negsssp")

    def reweigh() -> Any:
        u, v = rng.choice(edges)
        G[u][v]["weight"] = p[v] - p[u] + rng.uniform(1, 100)
        return check()

    def constrain() -> Any:
        while G.has_edge(*(pair := rng.sample(range(n), 2))):
            pass
        G.add_edge(*pair, weight=p[pair[1]] - p[pair[0]] + rng.uniform(-3000, 3000))
        check()
        G.remove_edge(*pair)

    def extend() -> Any:
        u, v = rng.sample(range(n), 2)
        G.add_edge(u, "new", weight=p[v] - p[u] - 0.5)
        G.add_edge("new", v, weight=rng.uniform(-3000, 3000))
        check()
        G.remove_node("new")

    with nx.config.backends.negsssp(remember=False):
        first = min(best(check) for _ in range(5))
    yield f"negative_edge_cycle, first call on {G.size():,} edges", shown(first)
    check()
    yield "the second call", shown(best(check))
    for name, call in (
        ("unchanged", check),
        ("one weight changed", reweigh),
        ("add an edge, check, take it back", constrain),
        ("the same with a new node between two edges", extend),
    ):
        seconds = float(np.median([best(call) for _ in range(101)]))
        yield name, shown(seconds), f"{first / seconds:.3g}"
    side = int(400 * scale**0.5)
    grid = shifted(
        list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side).to_directed()).edges)
    )
    for name, graph in (("remembered", grid), ("prepared", ns.prepare(grid))):
        times = []
        for _ in range(31):
            source = rng.randrange(len(grid) - 4 * side)
            pair = (graph, source, source + 3 * side + 3)
            times.append(best(lambda pair=pair: nx.bellman_ford_path(*pair, backend="negsssp")))  # type: ignore[misc]
        yield f"a nearby pair on a {side} by {side} grid, {name}", shown(float(np.median(times)))


GROUPS = {group.__name__: group for group in (small, touched, weights, reading, adapters, repeated)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join(GROUPS)}")
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to show that it runs")
    options = parser.parse_args()
    for name in options.groups or GROUPS:
        print(f"\n{name}")
        for cells in GROUPS[name](0.02 if options.quick else 1):
            print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
