"""Graphs made from a dozen settings, among which a search can look for a hard one.

A maze is a tangled comb whose chain comes in many stretches. The chain's edges cost nothing, and
entering it from the source costs more at each stretch than at the last. So every stretch starts a
wave of falling labels, and a solver that stops early leaves a negative edge in each. The waves
lower a hub, with most of the graph behind it. A potential then makes every entry weigh zero.
"""

from typing import NamedTuple

import numpy as np

from .instance import Array, Instance, Random, assemble, complete, shifted, shuffled


class Maze(NamedTuple):
    """Each setting lies between 0 and 1. Lengths and costs are on a logarithmic scale."""

    chain: float  # The chain's share of the nodes.
    first: float  # The first stretch's share of the chain,
    stretch: float  # and the steps in each other one.
    rise: float  # How much more it costs to enter each stretch,
    scatter: float  # and how far that varies.
    detours: float  # The share of the steps with a detour that misleads a depth-first search.
    jumps: float  # How many jumps lead ahead to later stretches,
    reach: float  # their greatest length,
    jump: float  # and their cost, which grows with the square of the length.
    taps: float  # The share of the steps that lead to the hub,
    tap: float  # and what each saves over the one before.
    leaves: float  # The share of the nodes behind the hub that lead on to a leaf of their own.
    noise: float  # Random edges along the chain, too dear to be of use.


#: Chosen by reasoning. The search starts here.
BY_HAND = {
    "sparse": Maze(0.5, 0.15, 0.7, 1.0, 0.0, 1.0, 0.3, 1.0, 0.2, 1.0, 0.1, 0.0, 0.7),
    "dense": Maze(1.0, 0.5, 0.6, 1.0, 0.0, 1.0, 0.3, 1.0, 0.2, 1.0, 0.1, 0.1, 0.7),
}
#: The hardest for "auto" that `benchmarks.adversary` has found.
SPARSE = Maze(0.72, 0.15, 0.7, 1.0, 0.0, 0.77, 0.52, 1.0, 0.42, 1.0, 0.08, 0.31, 0.39)
DENSE = Maze(1.0, 0.26, 0.6, 0.64, 0.88, 0.87, 0.54, 0.89, 0.42, 0.93, 0.11, 0.41, 0.75)


def build(maze: Maze, n: int, random: Random, dense: bool) -> Instance:
    """Behind the hub lies a complete graph if `dense`, or else three random edges a node."""
    k = max(2, int(n * (0.03 + (0.13 if dense else 0.25) * maze.chain)))
    step, hub = np.arange(k), 3 * k + 1
    c, x, d = 1 + step, 1 + k + step, 1 + 2 * k + step
    rest = np.arange(hub + 1, n)
    block, leaves = np.split(rest, [len(rest) - int(len(rest) * maze.leaves / 2)])

    def some_steps(share: float) -> Array:
        return np.flatnonzero(random.random(k - 1) < share)

    first, period, tap = (
        max(1, int(k * maze.first)),
        round(1024**maze.stretch),
        round(256**maze.tap),
    )
    stretch = np.maximum(0, 1 + (step - first) // period)
    left = first + stretch * period - step  # Steps to the end of the stretch.
    rises = (k * (8 + 256 ** (maze.rise + maze.scatter * random.random(k + 1)))).astype(np.int64)
    entry = np.cumsum(rises)[stretch] + 4 * left
    dear = 4 * (entry.max() + k * tap)

    # A jump leads from the end of one stretch to the start of a later one.
    jumps = np.repeat(some_steps(maze.jumps), 2)
    jumps = jumps[stretch[jumps] > 0] + left[jumps[stretch[jumps] > 0]] - 1
    skipped = ((k / period) ** (maze.reach * random.random(len(jumps)))).astype(np.int64)
    landings = jumps + 1 + period * skipped
    jumps, skipped, landings = (column[landings < k] for column in (jumps, skipped, landings))
    jump_costs = (1 + rises.mean() * 2 ** (16 * (maze.jump - 1)) * skipped**2).astype(np.int64)

    # A stretch's first wave falls further along a detour than along the chain, and then ends.
    wave = np.append(0, entry[left == 1] - 2)
    np.minimum.at(wave, stretch[landings], entry[jumps] - 2 + jump_costs)
    detours, lure = some_steps(maze.detours), np.maximum(1, entry - 5 - wave[stretch])

    taps = some_steps(maze.taps)
    chain = np.append(c, x)
    noisy = np.repeat(chain, round(8 * maze.noise))
    inner = (np.repeat(block, 3), random.choice(block, 3 * len(block)))
    tails, heads = complete(block) if dense else inner
    graph = assemble(
        n,
        (c, x, 0),
        (x[:-1], c[1:], 0),
        (0, c, np.where(step, entry, 0)),
        (0, x, entry - 2),
        (c, d, 0),
        (d[detours], c[detours + 1], lure[detours]),
        (x[jumps], c[landings], jump_costs),
        (x[taps], hub, tap * (k - taps)),
        (x[-1], hub, 0),
        (hub, block, random.integers(100, size=len(block))),
        (block[: len(leaves)], leaves, 0),
        (rest, 0, dear),
        (noisy, random.choice(chain, len(noisy)), dear),
        (tails, heads, random.integers(100, 200, len(tails))),
    )
    p = np.full(n, dear // 2)
    p[0], p[leaves] = 0, p[leaves] + 1
    p[c] = p[x] = p[d] = entry
    return shuffled(shifted(graph, p), random)
