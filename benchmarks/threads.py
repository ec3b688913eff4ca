"""Small queries from one thread and from two. They run in parallel only without the GIL."""

import argparse
import functools
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import networkx as nx

import nx_negsssp as ns

from .graphs.families import generate
from .harness.markdown import print_head, print_row

#: Asks one question, from the node that it is given.
Query = Callable[[int], object]
_NODES = 50


def _networkx_graph() -> nx.DiGraph:
    instance = generate("sparse", _NODES)
    G = nx.DiGraph()
    G.add_nodes_from(range(instance.num_nodes))
    G.add_weighted_edges_from(zip(*(column.tolist() for column in instance[1:]), strict=True))
    return G


def _lengths(graph: object) -> Query:
    return functools.partial(nx.single_source_bellman_ford_path_length, graph, backend="negsssp")


def _queries() -> dict[str, tuple[Query, Query]]:
    """By name, the query of each of two threads."""
    shared = _networkx_graph()
    prepared = ns.prepare(shared)
    tree = functools.partial(ns.shortest_paths, prepared)
    theirs = functools.partial(nx.single_source_bellman_ford_path_length, shared)
    return {
        "ns.shortest_paths, one prepared graph": (tree, tree),
        "The backend, one prepared graph": (_lengths(prepared), _lengths(prepared)),
        "The backend, a NetworkX graph each": (_lengths(shared), _lengths(_networkx_graph())),
        "The backend, one NetworkX graph": (_lengths(shared), _lengths(shared)),
        "NetworkX alone, one graph": (theirs, theirs),
    }


def _calls_per_second(queries: tuple[Query, ...], seconds: float) -> float:
    def repeat(query: Query) -> float:
        calls = 0
        start = time.perf_counter()
        while (taken := time.perf_counter() - start) < seconds:
            query(calls % _NODES)
            calls += 1
        return calls / taken

    with ThreadPoolExecutor(len(queries)) as pool:
        return sum(pool.map(repeat, queries))


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.threads", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only see that it runs")
    seconds = 0.01 if parser.parse_args().quick else 0.25
    queries = _queries()
    has_gil = getattr(sys, "_is_gil_enabled", lambda: True)()
    title = f"Calls a second on {_NODES} nodes, {'with' if has_gil else 'without'} the GIL"
    print_head(title, "Call", "One thread", "Two threads", "Ratio")
    for name, pair in queries.items():
        turns = [
            (_calls_per_second(pair[:1], seconds), _calls_per_second(pair, seconds))
            for _ in range(3)
        ]
        one, two = map(max, zip(*turns, strict=True))
        print_row(name, one, two, f"{two / one:.2f}")


if __name__ == "__main__":
    main()
