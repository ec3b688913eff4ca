"""What each round does under `algorithm="paper"`, beside the paper's bounds on its running time."""

import functools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple
from unittest import mock

import numpy as np

from nx_negsssp.core.shortcut import algorithm, rounds, thresholds
from nx_negsssp.core.shortcut.betweenness import Recurse
from nx_negsssp.core.shortcut.edges import Distances
from nx_negsssp.core.shortcut.lists import Lists
from nx_negsssp.core.shortcut.well_behaved import WellBehaved

from ..graphs.families import generate
from ..graphs.instance import Array, Instance, assemble
from ..harness.markdown import Row
from .counts import Scale, count


class Bounded(NamedTuple):
    """A count, and the paper's bound on it with a constant of one."""

    amount: int
    bound: float

    def __str__(self) -> str:
        return f"{self.amount:,} ({self.amount / self.bound:.2g})"


class RoundCounts(NamedTuple):
    """One round, on a graph of n vertices. |U| is the size of one r's two U-sets together."""

    u_sizes: Bounded  # Σ|U|, against ηn/√b (Lemma 3.3).
    u_squares: Bounded  # Σ|U|², against ηn²/b (Lemma 3.3).
    new_heavy: Bounded  # Against η log n (Claim 4.22).
    new_vertices: Bounded  # Against log n for each heavy vertex, and η (Section 4.2.4).
    scans: Bounded  # Against n²γ (Section 4.2.4), which leaves out logarithmic factors.


def count_rounds(instance: Instance) -> list[RoundCounts]:
    """The counts of each round of one checked solve."""
    found: list[RoundCounts] = []
    u_sets: list[Distances] = []

    def watched_u_sets(lists: Lists, lines: Array) -> Distances:
        u_sets.append(thresholds.u_sets(lists, lines))
        return u_sets[-1]

    def watched_round(graph: WellBehaved, t: int, recurse: Recurse) -> WellBehaved:
        stats, parameters = graph.work.stats, graph.work.parameters
        n, eta, heavy = graph.size, len(graph.negative), int(graph.heavy.sum())
        b, gamma = parameters.b(eta, graph.initial_size), parameters.gamma(graph.initial_size)
        started = stats.edges_scanned
        after = rounds.shortcut(graph, t, recurse)
        sizes = np.bincount(np.concatenate([u_set.centres for u_set in u_sets[-2:]]))
        u_sets.clear()
        found.append(
            RoundCounts(
                u_sizes=Bounded(int(sizes.sum()), eta * n / math.sqrt(b)),
                u_squares=Bounded(int((sizes**2).sum()), eta * n**2 / b),
                new_heavy=Bounded(int(after.heavy.sum()) - heavy, eta * math.log2(n)),
                new_vertices=Bounded(after.size - n, heavy * math.log2(n) + eta),
                scans=Bounded(stats.edges_scanned - started, n**2 * gamma),
            )
        )
        return after

    with (
        mock.patch.object(rounds, "u_sets", watched_u_sets),
        mock.patch.object(algorithm, "shortcut", watched_round),
    ):
        count(instance, "paper")
    return found


def fans(size: int) -> Instance:
    """A graph whose U-sets outlast Step 1.

    Its size / 4 negative vertices share their in-neighbours. But each has a fan of its own behind
    it, which stays as it is unless that very vertex is in the sample.
    """
    k = size // 4
    shared, negative, leaves = np.split(1 + np.arange(2 * k + k * (k // 2)), [k, 2 * k])
    costs = np.random.default_rng(0).integers(9, size=k * k)
    return assemble(
        1 + 2 * k + len(leaves),
        (0, shared, 0),
        (np.repeat(shared, k), np.tile(negative, k), costs),
        (np.repeat(negative, k // 2), leaves, -20),
    )


GRAPHS: dict[str, Callable[[int], Instance]] = {
    "convex": functools.partial(generate, "convex"),
    "ratchet": functools.partial(generate, "ratchet"),
    "fans": fans,
}


def table(scale: Scale) -> Iterator[Row]:
    """Each round's counts. In brackets is each count divided by its bound."""
    yield [
        "graph",
        "size",
        "round",
        "U-sets",
        "their squares",
        "new heavy",
        "new vertices",
        "scans",
    ]
    for name, build in GRAPHS.items():
        for size in (scale(200) // 4, scale(200) // 2, scale(200)):
            for t, counts in enumerate(count_rounds(build(size)), 1):
                yield [name, size, t, *map(str, counts)]
