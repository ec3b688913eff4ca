"""Step 11: make the graph well-behaved again.

As printed, the step raises r̄'s out-edges. But Steps 5 and 6 have given r̄ new in-edges, whose
shortcuts that would lose. So r gets a fresh r̄ instead, and the old one stays as it is.
"""

from collections.abc import Sequence

import numpy as np

from ..arrays import NONE, Mask, Words, where
from .edges import Edges, free_edges, select
from .relays import Relays, cutoffs
from .well_behaved import BAR, N_STEINER, NEGATIVE, WellBehaved


def restore(graph: WellBehaved, relays: Sequence[Relays] = ()) -> None:
    """Commit the pending edges, so that each r has one out-edge, and only that is negative.

    The edges that the `relays` have made needless are dropped.
    """
    if not graph.pending:
        return
    slot = np.full(graph.size, NONE, np.int32)  # The position in N of each r and r̄.
    slot[graph.negative] = slot[graph.bar] = np.arange(len(graph.negative))

    # The potential that r̄ needs if r's new out-edges are to leave from it: that sets w^out.
    needed = graph.potential[graph.bar]
    entered = np.zeros(len(needed), bool)
    leaving = [where(graph.kind[edges.tails] == NEGATIVE) for edges in graph.pending]
    for edges, from_r in zip(graph.pending, leaving, strict=True):
        r, v, weights = select(edges, from_r)
        np.maximum.at(needed, slot[r], graph.potential[v] - weights)
        entered[slot[edges.heads[graph.kind[edges.heads] == BAR]]] = True
    replace_bars(graph, entered | (needed > graph.potential[graph.bar]), needed)

    # Only now that every r̄ is settled, w^in: lower r until no edge into it is negative.
    potential = graph.potential.copy()
    for i, from_r in enumerate(leaving):
        tails, heads, weights = graph.pending[i]
        if len(from_r):
            tails = tails.copy()
            tails[from_r] = graph.bar[slot[tails[from_r]]]
            graph.pending[i] = Edges(tails, heads, weights)
        u, r, weights = select(graph.pending[i], where(graph.kind[heads] == NEGATIVE))
        np.minimum.at(potential, r, graph.potential[u] + weights)
    graph.potential = potential
    graph.add_edges(free_edges(graph.bar, graph.negative))  # These stay, even if relayed.
    graph.commit(cutoffs(graph, relays))


def replace_bars(graph: WellBehaved, stale: Mask, potential: Words) -> None:
    """Give each of these r a fresh r̄. The old one goes on as an N-Steiner vertex of r."""
    r, old = graph.negative[stale], graph.bar[stale]
    fresh = graph.add_vertices(BAR, r, potential[stale], level=0)
    graph.kind[old] = N_STEINER
    graph.bar = graph.bar.copy()
    graph.bar[stale] = fresh
    graph.add_edges(free_edges(fresh, old))
