"""The ratchet: graphs on which Step 1 gains only a few links a repeat, so that the rounds must run.

A chain lowers a hub at every link, and the hub reaches every link a little too late. So a search
that has come i links lowers the whole graph again at link i + 1. Each link is three twins, so that
a sample of the negative vertices seldom holds all of one link.
"""

from typing import NamedTuple

import numpy as np

from .instance import Instance, Random, assemble, complete, shifted, shuffled


class Ratchet(NamedTuple):
    """The constants of the construction."""

    twins: int = 3
    slope: int = 128  # How much dearer it is to reach each earlier link from the hub.
    lag: int = 64  # How much dearer a link's twins are from the hub than its exit.
    dip: int = 1  # How far the detour out of each twin falls,
    lure: int = 33  # and how much it then loses against the way through the hub.
    descent: int = 0
    fall: int = 1
    noise: int = 0
    dense: bool = False  # Whether a complete graph lies behind the hub.
    cycle: bool = False  # Whether an edge closes the chain into a cycle of weight -1.


def build(ratchet: Ratchet, k: int, random: Random) -> Instance:
    """A chain of k links: 17 edges each, with three twins."""
    link = np.arange(k)
    hub, exits, detours = 1, 2 + link, 2 + k + link
    twins = 2 + 2 * k + np.arange(ratchet.twins * k).reshape(ratchet.twins, k)
    block = twins.max() + 1 + np.arange(k if ratchet.dense else 0)
    left = k - link
    from_hub = ratchet.slope * left - min(0, ratchet.slope * k)
    to_hub = ratchet.fall * left
    entry = 4 * max(abs(ratchet.slope), ratchet.fall, ratchet.descent) * k

    parts = [
        (0, twins[0, 0], -entry),
        (exits, hub, to_hub),
        (hub, exits, from_hub),
        (hub, block, 0),
        (*complete(block), random.integers(1, 100, len(block) * (len(block) - 1))),
    ]
    for twin in twins:
        parts += [
            (twin, exits, 0),
            (exits[:-1], twin[1:], 0),
            (hub, twin, from_hub + ratchet.lag),
            (twin, detours, -ratchet.dip),
            (detours[:-1], twin[1:], to_hub[:-1] + from_hub[1:] + ratchet.lure),
        ]
    chain = np.append(exits, twins)
    noisy = np.repeat(chain, ratchet.noise)
    parts.append((noisy, random.choice(chain, len(noisy)), entry))
    if ratchet.cycle:
        parts.append((exits[-1], 0, entry - 1))
    graph = assemble(2 + 2 * k + twins.size + len(block), *parts)
    potential = np.zeros(graph.num_nodes, np.int64)
    potential[exits] = potential[detours] = potential[twins] = ratchet.descent * link
    return shuffled(shifted(graph, potential), random)
