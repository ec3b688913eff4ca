"""Step 10: ShortcutIn and ShortcutOut, for every r at once.

A *request* (position of r in N, v, d_v) asks that each edge of v's list which crosses r's
threshold be joined to r̃. Numbers in the comments are the steps of the paper's procedures.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Indices, Mask, Words, indices, where
from .add_edge import add_edge
from .edges import Distances, Edges, joined, select
from .gadgets import Gadgets, steiner_vertices
from .lists import Lists
from .relays import Relays, relay
from .well_behaved import INFINITE


class Cuts(NamedTuple):
    """For each request, where its list is split between a Steiner vertex and a scan."""

    scales: Words  # ℓ
    altitudes: Words  # That of u_{k-2^ℓ}, or INFINITE to scan the whole list.


class ShortcutSide:
    """ShortcutIn(r, t) on the in side's lists, and ShortcutOut(r, t) on the out side's."""

    def __init__(self, lists: Lists, hubs: Indices, t: int) -> None:
        self.lists = lists
        self.graph = lists.graph
        self.side = lists.side
        self.hubs = hubs
        self.t = t
        self.lines = self.graph.height(self.side)[hubs]
        self.gadgets: list[Gadgets] = []
        self.relays: list[Relays] = []

    def run(self, u_set: Distances) -> None:
        """Afterwards, a shortest path that crosses r's threshold reaches r̃ without a hop."""
        waiting = u_set
        for level in range(self.t, -1, -1):
            here = self.graph.level[waiting.vertices] == level
            if here.any():
                lower = self.process(_lightest(select(waiting, here)))
                waiting = joined(select(waiting, ~here), lower)

        # Where the U-set is empty, r̃ takes over the whole list of r or r̄.
        centres = self.graph.centres(self.side)
        empty = where(self.lists.height[centres] >= self.lines)
        requests = Distances(empty, centres[empty], np.zeros(len(empty), np.int64))
        self.scan(requests, np.full(len(empty), INFINITE))
        self.lists.release()

    def process(self, requests: Distances) -> Distances:
        """Serve one level's requests. Returns new ones, all on lower levels."""
        kind = self.graph.kind[requests.vertices]
        at_parent = self.at_parent(requests)
        # 1. This side's Steiner vertex passes the request on to its parent.
        own = kind == self.side.steiner
        passed_on = select(at_parent, own)
        # 2. The other side's has its parent as a neighbour that is not in its list.
        mirrored = select(at_parent, kind == self.side.opposite.steiner)
        self.join(select(mirrored, ~self.inside(mirrored)))

        requests = select(requests, ~own)
        scales, cuts = self.choose_cuts(requests)
        cut = cuts < INFINITE
        self.join_gadgets(select(requests, cut), scales[cut], cuts[cut])
        return joined(passed_on, self.scan(requests, cuts))

    def choose_cuts(self, requests: Distances) -> Cuts:
        """3. The cut of each request's list.

        A light vertex's list is scanned whole (6), and so is one with few requests. A larger ℓ
        than the paper's is as correct, and requests that share one share a Steiner vertex.
        """
        lists = self.lists
        parameters = self.graph.work.parameters
        r, v, distance = requests
        demand = np.bincount(v, minlength=self.graph.size)[v]
        offsets = self.graph.lists(self.side).offsets
        lengths = offsets[v + 1] - offsets[v]
        busy = where(self.graph.heavy[v] & parameters.repays_a_gadget(demand, lengths))
        scales = np.zeros(len(v), np.int64)
        cuts = np.full(len(v), INFINITE)
        r, v, distance = select(requests, busy)
        inside = lists.count_below(v, self.lines[r] - distance)
        affordable = parameters.scan_share * lengths[busy] / demand[busy]
        scales[busy] = np.ceil(np.log2(np.maximum(np.maximum(inside, affordable), 1)))
        cuts[busy] = lists.altitude_at(v, 1 << scales[busy])
        return Cuts(scales, cuts)

    def join_gadgets(self, requests: Distances, scales: Words, cuts: Words) -> None:
        """4. One edge from v_ℓ stands for all of v's list from the cut up."""
        r, v, distance = requests
        if not len(r):
            return
        _, first, which, served = np.unique(
            v.astype(np.int64) * 64 + scales,
            return_index=True,
            return_inverse=True,
            return_counts=True,
        )
        vertices = steiner_vertices(self.lists, v[first], cuts[first], self.t)
        self.gadgets.append(Gadgets(vertices, served))
        self.join(Distances(r, vertices[which], distance))

    def scan(self, requests: Distances, cuts: Words) -> Distances:
        """5 and 6. Go through each list below its cut. Returns new requests."""
        if not len(cuts):
            return requests
        crossings = self.lists.cross(requests, cuts, self.lines)
        self.join(crossings.beyond)
        whole = select(requests, where(cuts == INFINITE))
        self.relays.append(relay(self.lists, whole, self.hubs, self.lines))
        # 5(a). A light Steiner vertex gains no edge. If its parent is inside the threshold, the
        # parent's list serves instead; if not, the parent is in this list too.
        at_parent = self.at_parent(crossings.light)
        return select(at_parent, self.inside(at_parent))

    def at_parent(self, requests: Distances) -> Distances:
        """The same requests, made of each vertex's parent."""
        return requests._replace(vertices=self.graph.parent[requests.vertices])

    def inside(self, requests: Distances) -> Mask:
        """Whether d_v < Δ_r, or on the out side d_v < -Δ_r."""
        r, v, distance = requests
        below: Mask = distance + self.lists.height[v] < self.lines[r]
        return below

    def join(self, requests: Distances) -> None:
        """Join each vertex to its r̃, through AddEdgeIn or AddEdgeOut."""
        r, v, distance = requests
        add_edge(self.graph, self.side, Edges(v, self.hubs[r], distance))


def _lightest(requests: Distances) -> Distances:
    """The least d_v for each r and v, grouped by r."""
    pairs = requests.centres.astype(np.int64) << 32 | requests.vertices
    order = np.argsort(pairs)
    first = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    r, v, _ = select(requests, indices(order[first]))
    return Distances(r, v, np.minimum.reduceat(requests.distances[order], first))
