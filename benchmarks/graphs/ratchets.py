"""The ratchet: graphs on which Step 1 gains only a few links a repeat, so that the rounds must run.

A chain lowers a hub at every link, and the hub reaches every link a little too late. So a search
that has come i links lowers the whole graph again at link i + 1. Each link is three twins, so that
a sample of the negative vertices seldom holds all of one link.
"""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .instance import Array, Instance, Random, assemble, complete, shifted, shuffled, take


class Ratchet(NamedTuple):
    """The constants of the construction."""

    twins: int = 3
    fall: int = 1  # How much each link lowers the hub.
    slope: int = 128  # How much dearer it is to reach each earlier run of links from the hub.
    lag: int = 64  # How much dearer a link's twins are from the hub than its exit.
    dip: int = 1  # How far the detour out of each twin falls,
    lure: int = 33  # and how much it then loses against the way through the hub.
    #: The links in a run. Within one, each link is dearer from the hub than the last, and its
    #: edges are negative. So no potential on the way makes the chain free of hops.
    run: int = 1
    #: Random edges out of each node of the chain. They are too dear to be of use, but scramble
    #: the first depth-first search.
    noise: int = 0
    #: If not zero, the chain is cut into this many parts. Each has a fan of as many nodes as links
    #: just behind its twins, and one more lies just before the hub. So both U-sets are large.
    fans: int = 0
    dense: bool = False  # Whether a complete graph lies behind the hub.
    #: Whether each edge into the hub is joined to each edge out of it, which leaves it a dead end.
    #: The graph is then dense, and its density lies on the hard part: the paper's own case.
    hubless: bool = False
    cycle: bool = False  # Whether an edge closes the chain into a cycle of weight -1.


#: A ratchet with none of the default constants.
OTHER = Ratchet(twins=4, fall=3, slope=700, lag=250, dip=2, lure=90)
#: Also hard for Goldberg and Radzik's method, which the default yields to under some edge orders.
NOISY = Ratchet(noise=1)
#: Needs several rounds.
STEEP = NOISY._replace(run=16, fall=8, slope=2**17, lag=2**16, lure=2**15)
#: Dense, with 4k² edges for k links.
HUBLESS = STEEP._replace(run=4, hubless=True)
#: Overruns the budget of the cheap radii.
WIDE = NOISY._replace(fans=4)


#: Where a search starts: `from_settings` makes about NOISY of these.
BY_HAND = (0.3, 0.0, 0.5, 0.5, 0.0, 0.5, 0.0, 0.25, 0.0)


def from_settings(settings: Sequence[float]) -> Ratchet:
    """A ratchet with no negative cycle, from nine settings between 0 and 1."""
    twins, fall, slope, lag, dip, lure, run, noise, fans = settings
    fall_size, dip_size = round(16**fall), round(16**dip)
    run_length = round(256**run)
    slope_size = round(16384**slope) + run_length * fall_size
    return Ratchet(
        twins=1 + round(7 * twins),
        fall=fall_size,
        slope=slope_size,
        lag=round(lag * slope_size),
        dip=dip_size,
        lure=dip_size + round(lure * lag * slope_size),
        run=run_length,
        noise=round(4 * noise),
        fans=round(8 * fans),
    )


def build(ratchet: Ratchet, k: int, random: Random) -> Instance:
    """A chain of k links. By default each has 17 edges."""
    numbers = itertools.count(1)

    def new_nodes(count: int) -> Array:
        return np.fromiter(numbers, np.int64, count)

    hub_entry = new_nodes(1)
    hub = new_nodes(1) if ratchet.fans else hub_entry
    drains = new_nodes(ratchet.fans)
    exits, detours = new_nodes(k), new_nodes(k)
    twins = new_nodes(ratchet.twins * k).reshape(ratchet.twins, k)
    block = new_nodes(k * ratchet.dense)
    fan_in = new_nodes(k // ratchet.fans if ratchet.fans else 0)
    fans_out = new_nodes(k if ratchet.fans else 0)
    n = next(numbers)

    runs, place = np.divmod(np.arange(k), ratchet.run)
    to_hub = ratchet.fall * (k - np.arange(k))
    from_hub = ratchet.slope * (runs[-1] + 1 - runs) + place
    entry = 4 * max(from_hub.max(), to_hub.max())
    chain = np.append(exits, twins)
    noisy = np.repeat(chain, ratchet.noise)

    parts = [
        (0, twins[0, 0], -entry),
        (exits, hub_entry, to_hub),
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
    parts.append((noisy, random.choice(chain, len(noisy)), entry))
    if ratchet.fans:
        drain_of_link = drains[np.arange(k) * ratchet.fans // k]
        parts += [
            (hub_entry, fan_in, 0),
            (fan_in, hub, 0),
            (detours, drain_of_link, from_hub.max() - from_hub),
            (drain_of_link, fans_out, 0),
        ]
    if ratchet.cycle:
        parts.append((exits[-1], 0, entry - 1))

    graph = assemble(n, *parts)
    if ratchet.hubless:
        graph = _bypassed(graph, int(hub[0]))
    potential = np.zeros(n, np.int64)
    potential[exits] = potential[detours] = potential[twins] = place
    return shuffled(shifted(graph, potential), random)


def _bypassed(graph: Instance, node: int) -> Instance:
    """The graph with an edge for each way through the node, in place of the node's out-edges."""
    inward = take(graph, graph.heads == node)
    outward = take(graph, graph.tails == node)
    others = take(graph, graph.tails != node)
    through = (
        np.repeat(inward.tails, len(outward.heads)),
        np.tile(outward.heads, len(inward.tails)),
        np.add.outer(inward.weights, outward.weights).ravel(),
    )
    return assemble(graph.num_nodes, others[1:], through)
