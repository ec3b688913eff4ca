"""Seeded graph families. The source is node 0. docs/performance.md says what each one tests."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import mazes, ratchets
from .instance import Array, Instance, Random, assemble, complete, shifted, shuffled, take

__all__ = ["FAMILIES", "Array", "Instance", "assemble", "generate", "shifted"]


def _sparse_costs(n: int, random: Random) -> Instance:
    ring = np.arange(n)
    tails = np.append(ring, random.integers(n, size=4 * n))
    heads = np.append((ring + 1) % n, random.integers(n, size=4 * n))
    return assemble(n, (tails, heads, random.uniform(1, 101, 5 * n)))


def _grid_costs(n: int, random: Random) -> Instance:
    side = math.isqrt(n)
    cell = np.arange(side * side).reshape(side, side)
    first = np.append(cell[:, :-1], cell[:-1])
    second = np.append(cell[:, 1:], cell[1:])
    tails, heads = np.append(first, second), np.append(second, first)
    graph = Instance(side * side, tails, heads, random.uniform(1, 101, len(tails)))
    return take(graph, np.lexsort((heads, tails)))


def _dense_costs(n: int, random: Random) -> Instance:
    return Instance(n, *complete(np.arange(n)), random.uniform(0, 1000, n * (n - 1)))


def _shifted_family(
    costs: Callable[[int, Random], Instance], cycle_length: Callable[[int], int] | None = None
) -> Callable[[int, Random], Instance]:
    def family(n: int, random: Random) -> Instance:
        graph = costs(n, random)
        if cycle_length is not None:
            # Every other cycle pays for some edge of cost zero or more, outside this one.
            cycle = random.permutation(graph.num_nodes)[: cycle_length(graph.num_nodes)]
            planted = (cycle, np.roll(cycle, -1), -1 / len(cycle))
            graph = assemble(graph.num_nodes, planted, graph[1:])
        graph = shifted(graph, random.uniform(0, 1000, graph.num_nodes))
        return graph if costs is _grid_costs else shuffled(graph, random)

    return family


def convex(n: int, random: Random) -> Instance:
    tails, heads = complete(np.arange(n))
    costs = np.where(
        heads > tails, 1000 * (heads - tails - 1) ** 2, random.integers(1, 1001, len(tails))
    )
    return shuffled(shifted(Instance(n, tails, heads, costs), 10_000 * n * np.arange(n)), random)


def _comb(n: int, random: Random, lure: float | None, dense: bool = True) -> tuple[Instance, int]:
    """A chain that lowers a hub again and again, and a block behind the hub. Returns the hub too.

    A `lure` tangles it: it adds detours along which a depth-first search loses the chain's order.
    """
    tangled = lure is not None
    k, big = n // (6 if tangled else 4), 1000 * n
    c, x, hub = 1 + 2 * np.arange(k), 2 + 2 * np.arange(k), 2 * k + 1
    chain, detours = np.arange(1, hub), hub + 1 + np.arange(k - 1 if tangled else 0)
    rest = np.arange(hub + 1 + len(detours), n)
    p = np.zeros(n, np.int64)
    p[rest] = random.integers(100, size=len(rest))
    sparse_part = [
        (c, x, 2),
        (x[:-1], c[1:], -1),
        (0, chain, np.where(chain == c[0], -big, 0)),
        (x[::2], hub, 3 * (k - np.arange(k))[::2]),
        (hub, rest, random.integers(100, size=len(rest))),
        (rest, 0, 2 * big),
    ]
    if lure is not None:
        # Once c_i has its true label, its detour falls more steeply than x_i does. It then
        # lowers c_(i+1) to just -lure, a dead end.
        sparse_part += [(c[:-1], detours, 0), (detours, c[1:], big - np.arange(k - 1) - lure)]
        sparse_part.append((np.repeat(chain, 8), random.choice(chain, 8 * len(chain)), 2 * big))
    if not dense:
        tails = np.repeat(rest, 3)
        block = (tails, random.choice(rest, len(tails)), random.integers(1, 100, len(tails)))
        return assemble(n, *sparse_part, block), hub
    tails, heads = complete(rest)
    block = (tails, heads, random.integers(1, 101, len(tails)) + p[tails] - p[heads])
    columns = zip(assemble(n, *sparse_part)[1:], block, strict=True)
    return Instance(n, *map(np.concatenate, columns)), hub


def comb(n: int, random: Random, tangled: bool = False) -> Instance:
    return shuffled(_comb(n, random, 1 if tangled else None)[0], random)


def broom(n: int, random: Random, lure: float = 1) -> Instance:
    """The tangled comb with a sparse block: about six edges a node."""
    return shuffled(_comb(n, random, lure, dense=False)[0], random)


def comb_and_path(n: int, random: Random, lure: float = 1) -> Instance:
    """The tangled comb, and a steep path into its hub that is too dear to enter from the source.

    No shortest path leaves it for the hub, but a search that starts everywhere follows it.
    """
    a = 3 * n // 4
    graph, hub = _comb(a, random, lure)
    path, step = np.arange(a, n), 4000 * a
    added = assemble(n, (path[:-1], path[1:], -step), (path, hub, 0), (0, a, step * len(path)))
    columns = zip(graph[1:], added[1:], strict=True)
    return shuffled(Instance(n, *map(np.concatenate, columns)), random)


def negative_path(n: int, random: Random) -> Instance:
    return assemble(n, (np.arange(n - 1), np.arange(1, n), -1))


def _bad_tarjan(k: int) -> Instance:
    # The path runs from its top, which is node 0 here.
    path, hub = np.arange(3 * k - 2), 3 * k - 2
    leaves = hub + 1 + np.arange(k)
    return assemble(4 * k - 1, (path[:-1], path[1:], -1), (path[::3], hub, -1), (hub, leaves, -1))


def _bad_gor(k: int) -> Instance:
    j = np.arange(1, k)
    parts = [(0, 1, -3 * k), (j[:-1], j[1:], 1), (0, k, -1), (j, k, 2 * (k - j - 1))]
    return assemble(2 * k + 1, *parts, (k, k + 1 + np.arange(k), -1))


def _bad_dfs(k: int) -> Instance:
    i = np.arange(k)
    paths = [(i[:-1], i[1:], -1), (i[:-1] + k, i[1:] + k, -1)]
    return assemble(2 * k, *paths, (i, i + k, -1), (i[:-1] + k, i[1:], -1))


def _worst_case(
    acyclic: Callable[[int], Instance], added: bool
) -> Callable[[int, Random], Instance]:
    def family(k: int, random: Random) -> Instance:
        graph = acyclic(k)
        if not added:
            return graph
        ends = random.integers(graph.num_nodes, size=(2, 5 * len(graph.tails)))
        return shuffled(assemble(graph.num_nodes, graph[1:], (ends[0], ends[1], 6 * k)), random)

    return family


class Family(NamedTuple):
    build: Callable[[int, Random], Instance]
    size: int  # The size that gives about a million edges.
    has_cycle: bool = False


_COSTS = {
    "sparse": (_sparse_costs, 200_000),
    "grid": (_grid_costs, 250_000),
    "dense": (_dense_costs, 1000),
}
_CYCLE_LENGTHS: dict[str, Callable[[int], int]] = {
    "3": lambda n: 3,
    "sqrt": math.isqrt,
    "n": lambda n: n,
}
_ACYCLIC = {
    "bad-tarjan": (_bad_tarjan, 200_000),
    "bad-gor": (_bad_gor, 333_000),
    "bad-dfs": (_bad_dfs, 250_000),
}

MAIN = {name: Family(_shifted_family(costs), size) for name, (costs, size) in _COSTS.items()} | {
    "convex": Family(convex, 1000),
    "comb": Family(comb, 2000),
    "tangled-comb": Family(lambda n, random: comb(n, random, tangled=True), 2000),
}
PLANTED = {
    f"{name}-cycle-{label}": Family(_shifted_family(costs, length), size, has_cycle=True)
    for name, (costs, size) in _COSTS.items()
    for label, length in _CYCLE_LENGTHS.items()
}
WORST_CASES = {
    name + "+" * added: Family(_worst_case(acyclic, added), size // 6 if added else size)
    for name, (acyclic, size) in _ACYCLIC.items()
    for added in (False, True)
}
HARD = {
    "broom": Family(broom, 160_000),
    "comb-and-path": Family(comb_and_path, 2640),
    "sparse-maze": Family(functools.partial(mazes.build, mazes.SPARSE, dense=False), 240_000),
    "dense-maze": Family(functools.partial(mazes.build, mazes.DENSE, dense=True), 2400),
    "path": Family(negative_path, 1_000_001),
}
RATCHETS = {
    name: Family(functools.partial(ratchets.build, ratchet), links)
    for name, ratchet, links in (
        ("ratchet", ratchets.Ratchet(), 64_000),
        ("dense-ratchet", ratchets.Ratchet(dense=True), 1000),
        ("noisy-ratchet", ratchets.NOISY, 48_000),
        ("steep-ratchet", ratchets.STEEP, 48_000),
        ("hubless-ratchet", ratchets.HUBLESS, 500),
        ("wide-ratchet", ratchets.WIDE, 42_000),
    )
}
FAMILIES = MAIN | PLANTED | WORST_CASES | HARD | RATCHETS


def generate(name: str, size: int, seed: int = 0) -> Instance:
    return FAMILIES[name].build(size, np.random.default_rng(seed))
