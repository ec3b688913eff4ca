"""Awkward inputs of the cycle and path queries, each beside an easy twin.

    python -m benchmarks.queries [--size 0.1] [word in a case's name]

It prints the least CPU time of a few runs, which take turns, and the ratio of the two.
"""

import argparse
import functools
import itertools
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np

import nx_negsssp as ns

from .families import Instance, assemble, generate

_RUNS = 3


class Twins(NamedTuple):
    easy: Callable[[], object]
    awkward: Callable[[], object]


def small_components(count: int, negative: int) -> Instance:
    """Node 0 leads to `count` cycles of two edges, of which the last so many are negative."""
    first = 1 + 2 * np.arange(count)
    back = np.where(np.arange(count) < count - negative, 2, 0)
    return assemble(2 * count + 1, (0, first, 1), (first, first + 1, -1), (first + 1, first, back))


def cycles_at_a_hub(count: int, negative: bool) -> Instance:
    """One strong component: `count` cycles of two edges through node 0."""
    leaves = 1 + np.arange(count)
    return assemble(count + 1, (0, leaves, -2), (leaves, 0, 1 if negative else 3))


def ladder(steps: int, other_rail: int) -> nx.Graph:
    """Two rails and the rungs between them. The first rail, 0 to `steps` - 1, weighs 1 a step."""
    graph = nx.ladder_graph(steps)
    for u, v, data in graph.edges(data=True):
        data["weight"] = other_rail if min(u, v) >= steps else 1
    return graph


def _prepared(graph: Instance) -> object:
    return ns.from_edges(*graph[1:], graph.num_nodes)


def _mark(count: int, negative: int) -> Twins:
    easy, awkward = (_prepared(small_components(count, each)) for each in (0, negative))
    mark = functools.partial(ns.shortest_paths, source=0, on_negative_cycle="mark")
    return Twins(lambda: mark(easy), lambda: mark(awkward))


def _second_path(steps: int, other_rail: int, target: int) -> Twins:
    graph = ladder(steps, other_rail)

    def paths(count: int) -> object:
        found = nx.shortest_simple_paths(graph, 0, target, "weight", backend="negsssp")
        return list(itertools.islice(found, count))

    return Twins(lambda: paths(1), lambda: paths(2))


def _halving_loops(count: int) -> Twins:
    nodes, weights = np.arange(count), [2**power for power in range(count)]
    rising, falling = (ns.from_edges(nodes, nodes, each) for each in (weights, weights[::-1]))
    return Twins(lambda: ns.minimum_mean_cycle(rising), lambda: ns.minimum_mean_cycle(falling))


def _mean_cycle(family: str, nodes: int, times: str) -> Twins:
    instance, random = generate(family, nodes), np.random.default_rng(0)
    graph, count = _prepared(instance), len(instance.tails)
    per = {
        "edges": None,
        "whole times": random.integers(1, 100, count),
        "float times": random.uniform(1, 100, count),
    }[times]
    return Twins(lambda: ns.shortest_paths(graph, 0), lambda: ns.minimum_mean_cycle(graph, per=per))


def _listing(graph: Instance, max_edges: int | None) -> Twins:
    """The easy twin names as many cycles, but need not keep them apart."""
    prepared = _prepared(graph)
    return Twins(
        lambda: list(ns.negative_cycles(prepared, max_edges=2, disjoint=False)),
        lambda: list(ns.negative_cycles(prepared, max_edges=max_edges)),
    )


def _cases(size: float) -> Iterator[tuple[str, Callable[[], Twins]]]:
    partial = functools.partial
    many, some, steps = int(100_000 * size), int(10_000 * size), int(2_500 * size)
    yield "mark, one cycle / none", partial(_mark, many, 1)
    yield "mark, every component a cycle / none", partial(_mark, many, many)
    yield "two paths / one, tied ladder", partial(_second_path, steps, 1, 2 * steps - 1)
    yield "two paths / one, ladder with a dear rail", partial(_second_path, steps, 5, steps - 1)
    yield "mean, halving loops / doubling", partial(_halving_loops, int(3_000 * size))
    for family, nodes in (("sparse", 200_000), ("grid", 250_000)):
        for times in ("edges", "whole times", "float times"):
            case = partial(_mean_cycle, family, int(nodes * size), times)
            yield f"mean per {times} / solve, {family}", case
    shapes = {"apart": small_components(some, some), "at a hub": cycles_at_a_hub(some, True)}
    for (shape, graph), limit in itertools.product(shapes.items(), (None, 2)):
        yield f"disjoint / all cycles, {shape}, max_edges={limit}", partial(_listing, graph, limit)


def _seconds(call: Callable[[], object]) -> float:
    started = time.process_time()
    call()
    return time.process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("word", nargs="?", default="")
    parser.add_argument("--size", type=float, default=1.0)
    arguments = parser.parse_args()
    for name, make in _cases(arguments.size):
        if arguments.word in name:
            twins = make()
            easy, awkward = np.min([list(map(_seconds, twins)) for _ in range(_RUNS)], axis=0)
            print(f"{name:52} {awkward:8.4f} s / {easy:8.4f} s = {awkward / easy:5.1f}", flush=True)


if __name__ == "__main__":
    main()
