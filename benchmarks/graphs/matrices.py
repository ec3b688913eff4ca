"""Seeded graphs for all pairs. docs/performance.md says what each one tests."""

import math
from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from .instance import Array, Instance, Random, complete, shifted

Costs = Callable[[int, Random], Array]


def _plane(n: int, random: Random) -> Array:
    x, y = random.uniform(0, 1000, (2, n))
    return np.asarray(np.hypot(x[:, None] - x, y[:, None] - y))


def _band(n: int, random: Random) -> Array:
    return random.uniform(100, 250, (n, n))


def _closure(n: int, lengths: Callable[[int], Array]) -> Array:
    """All distances of a grid, whose last row may be short."""
    side = math.isqrt(n)
    cells = np.arange(n)
    right = cells[:-1][cells[1:] % side > 0]
    first = np.append(right, cells[:-side])
    second = np.append(right + 1, cells[side:])
    ends = (np.append(first, second).astype(np.int32), np.append(second, first).astype(np.int32))
    grid = sparse.csr_array((lengths(2 * len(first)), ends), shape=(n, n))
    return np.asarray(csgraph.dijkstra(grid))


def _closed_integers(n: int, random: Random) -> Array:
    return _closure(n, lambda count: random.integers(1, 101, count)).astype(np.int64)


def _closed_floats(n: int, random: Random) -> Array:
    return _closure(n, lambda count: random.uniform(1, 101, count))


def _line(n: int, random: Random) -> Array:
    """Points on a line, at tenths. A third of all edges tie, up to rounding."""
    x = random.permutation(n) / 10
    return np.asarray(abs(x[:, None] - x))


def _level(n: int, random: Random) -> Array:
    """Every cycle is within rounding of zero, as in a market with no fees."""
    return np.zeros((n, n))


def _few_values(n: int, random: Random) -> Array:
    return random.integers(1, 4, (n, n)) / 10


def _squares(n: int, random: Random) -> Array:
    """Short steps are best, so paths have many edges."""
    return np.asarray(_plane(n, random) ** 2 / 100)


def _wide(n: int, random: Random) -> Array:
    return np.asarray(10 ** random.uniform(-9, 12, (n, n)))


def _big_m(n: int, random: Random) -> Array:
    """Two planes, with a huge number for each gap between them."""
    side = random.integers(2, size=n)
    return np.where(side[:, None] == side, _plane(n, random), 1e18)


def _two_big_ms(n: int, random: Random) -> Array:
    """Three planes, with huge numbers of two sizes for the gaps between them."""
    side = random.integers(3, size=n)
    apart = abs(side[:, None] - side)
    return np.where(apart == 0, _plane(n, random), 5e17 * (apart + 1))


def _gaps(n: int, random: Random) -> Array:
    """An order of the nodes, in which no edge leads back."""
    rank = random.permutation(n)
    return np.where(rank[:, None] < rank, _plane(n, random), np.inf)


def _islands(n: int, random: Random) -> Array:
    island = random.integers(n // 8 + 1, size=n)
    return np.where(island[:, None] == island, _plane(n, random), np.inf)


#: The families that all pairs is judged on.
PLAIN: dict[str, Costs] = {
    "plane": _plane,
    "band": _band,
    "closed-integers": _closed_integers,
    "closed-floats": _closed_floats,
    "random": lambda n, random: random.uniform(0, 1000, (n, n)),
}
#: Each of these is built against some step of ours.
AWKWARD: dict[str, Costs] = {
    "line": _line,
    "level": _level,
    "few-values": _few_values,
    "squares": _squares,
    "wide": _wide,
    "big-m": _big_m,
    "two-big-ms": _two_big_ms,
    "gaps": _gaps,
    "islands": _islands,
}


def generate(name: str, n: int, seed: int = 0, *, negative: bool = True) -> Instance:
    """A family's graph, shifted unless no weight is to be `negative`."""
    random = np.random.default_rng(seed)
    costs = (PLAIN | AWKWARD)[name](n, random)
    tails, heads = complete(np.arange(n))
    present = costs[tails, heads] != np.inf
    graph = Instance(n, tails[present], heads[present], costs[tails, heads][present])
    p = random.uniform(0, 300, n).astype(costs.dtype)
    return shifted(graph, p) if negative else graph
