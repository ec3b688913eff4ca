"""Awkward inputs of the cycle and path queries, each beside an easy twin."""

import itertools
from collections.abc import Callable
from functools import partial

import networkx as nx
import numpy as np

import nx_negsssp as ns

from ..graphs.families import FAMILIES, generate
from ..graphs.inputs import Prepared, to_prepared
from ..graphs.instance import Instance, assemble
from ..harness.timing import Options, Timed
from .call import not_remembering
from .pairs import Both, Pair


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


def _first(query: Callable[[Prepared], object], graph: Instance) -> Timed:
    """The first query on a prepared graph."""
    return Timed(query, fresh=partial(to_prepared, graph))


def _marking(options: Options, *, every: bool) -> Both:
    """Many small components, with a negative cycle in one or in each, and in none."""
    count = options.size(100_000)

    def mark(prepared: Prepared) -> object:
        return ns.shortest_paths(prepared, 0, on_negative_cycle="mark").distances

    awkward = small_components(count, negative=count if every else 1)
    return Both(_first(mark, awkward), _first(mark, small_components(count, negative=0)))


def _second_path(options: Options, *, tied: bool) -> Both:
    """Two paths and one: to the far corner of an even ladder, or along the cheaper of its rails."""
    steps = options.size(2500)
    G = ladder(steps, other_rail=1 if tied else 5)
    target = 2 * steps - 1 if tied else steps - 1

    def paths(count: int) -> object:
        found = nx.shortest_simple_paths(G, 0, target, "weight", backend="negsssp")
        return list(itertools.islice(found, count))

    return Both(*(Timed(partial(paths, count), setting=not_remembering) for count in (2, 1)))


def _halving_loops(options: Options) -> Both:
    """Loops whose weights halve from each to the next, and the same loops in the other order."""
    nodes = np.arange(options.size(3000))
    doubling = [2**power for power in range(len(nodes))]

    def least_mean(weights: list[int]) -> Timed:
        return Timed(ns.minimum_mean_cycle, fresh=partial(ns.from_edges, nodes, nodes, weights))

    return Both(least_mean(doubling[::-1]), least_mean(doubling))


def _mean_cycle(family: str, per: str, options: Options) -> Both:
    """The least mean or ratio of a cycle, and one solve, on a quarter of a million edges."""
    graph = generate(family, options.size(FAMILIES[family].size // 4))
    random = np.random.default_rng(0)
    times = {
        "edge": None,
        "whole time": random.integers(1, 100, len(graph.tails)),
        "float time": random.uniform(1, 100, len(graph.tails)),
    }[per]
    return Both(
        _first(partial(ns.minimum_mean_cycle, per=times), graph),
        _first(partial(ns.shortest_paths, source=0), graph),
    )


def _disjoint_cycles(place: str, max_edges: int | None, options: Options) -> Both:
    """The easy twin names as many cycles, but need not keep them apart."""
    count = options.size(10_000)
    graph = {
        "apart": small_components(count, negative=count),
        "at a hub": cycles_at_a_hub(count, negative=True),
    }[place]
    return Both(
        _first(partial(ns.negative_cycles, max_edges=max_edges), graph),
        _first(partial(ns.negative_cycles, max_edges=2, disjoint=False), graph),
    )


QUERY_CLIFFS = [
    Pair(
        '"mark", a cycle in one of 100,000 components',
        "none",
        partial(_marking, every=False),
        aim=10,
    ),
    Pair('"mark", a cycle in each of them', "none", partial(_marking, every=True), aim=10),
    Pair("two simple paths, on a tied ladder", "one", partial(_second_path, tied=True), aim=3),
    Pair("two simple paths, with a dear rail", "one", partial(_second_path, tied=False), aim=3),
    Pair("minimum_mean_cycle, halving loops", "doubling loops", _halving_loops, aim=10),
    *(
        Pair(
            f"minimum_mean_cycle per {per}, {family}",
            "one solve",
            partial(_mean_cycle, family, per),
            aim=20,
        )
        for family in ("sparse", "grid")
        for per in ("edge", "whole time", "float time")
    ),
    *(
        Pair(
            f"10,000 disjoint cycles {place}, max_edges={max_edges}",
            "disjoint=False",
            partial(_disjoint_cycles, place, max_edges),
            aim=3,
        )
        for place in ("apart", "at a hub")
        for max_edges in (None, 2)
    ),
]
