"""Shapes of graph on which a careless method turns quadratic. Edges are in proportion to nodes.

Node 0 reaches every node. Weights are shifted integers, and no cycle is negative.
"""

from collections.abc import Callable

import numpy as np

from .instance import Instance, Random, assemble, shifted


def _long(n: int, random: Random) -> Instance:
    """A path that can be walked both ways, with an edge past every other node."""
    v = np.arange(n)
    costs = random.integers(1, 10**6, (2, n - 1))
    past = (v[:-2:2], v[2::2], 2 * 10**6 + costs[0, : n - 2 : 2])
    return assemble(n, (v[:-1], v[1:], costs[0]), (v[1:], v[:-1], costs[1]), past)


def _bushy(n: int, random: Random) -> Instance:
    """A tree of eight children a node, in which every node also leads back to the root."""
    v = np.arange(1, n)
    costs = random.integers(1, 10**6, (2, n - 1))
    return assemble(n, ((v - 1) // 8, v, costs[0]), (v, 0, costs[1]))


def _components(n: int, random: Random) -> Instance:
    """Triangles, to each of which node 0 leads, and none of which leads to another."""
    first = np.arange(1, n - 2, 3)
    costs = random.integers(1, 10**6, (4, len(first)))
    sides = [(first + i, first + (i + 1) % 3, costs[i]) for i in range(3)]
    return assemble(3 * len(first) + 1, (0, first, costs[3]), *sides)


def _ties(n: int, random: Random) -> Instance:
    """Two wide layers between node 0 and the last node, and an edge back. All edges cost 1."""
    width = (n - 2) // 2
    first = 1 + np.arange(width)
    second = first + width
    last = 2 * width + 1
    between = [(first, np.roll(second, step), 1) for step in range(3)]
    return assemble(last + 1, (0, first, 1), *between, (second, last, 1), (last, 0, 1))


SHAPES: dict[str, Callable[[int, Random], Instance]] = {
    "long": _long,
    "bushy": _bushy,
    "components": _components,
    "ties": _ties,
}


def build(shape: str, nodes: int) -> Instance:
    """That shape, with about that many nodes."""
    random = np.random.default_rng(0)
    graph = SHAPES[shape](nodes, random)
    return shifted(graph, random.integers(10**7, size=graph.num_nodes))
