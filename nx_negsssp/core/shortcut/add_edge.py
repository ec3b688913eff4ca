"""AddEdgeIn and AddEdgeOut, and Step 2, which replays the edges that they deferred."""

from ..arrays import where
from .edges import Edges, joined, select
from .well_behaved import IN, IN_STEINER, N_STEINER, OUT, Side, WellBehaved


def add_edge(graph: WellBehaved, side: Side, edges: Edges) -> None:
    """AddEdgeIn(u, v, W) for each (u, v, W), or on the out side AddEdgeOut(v, u, W).

    Each v is a negative or N-Steiner vertex. Whatever edge a Steiner vertex u gains, its parent
    gains too (Lemmas 4.10 and 4.13), and only an edge at a negative vertex may be negative.
    """
    graph.add_edges(side.directed(edges))
    u, v, weights = select(edges, where(graph.kind[edges.tails] >= IN_STEINER))
    if not len(u):
        return
    lifted = Edges(graph.parent[u], v, weights)

    # Only from this side's own Steiner vertex is the parent's edge lighter. At an N-Steiner
    # vertex it waits in F while it is negative, and goes to the N-parent in any case.
    risky = (graph.kind[u] == side.steiner) & (graph.kind[v] == N_STEINER)
    waits = risky & (graph.weight(side.directed(lifted)) < 0)
    graph.deferred[side] = joined(graph.deferred[side], select(lifted, waits))
    to_n_parent = select(lifted._replace(heads=graph.parent[v]), risky)
    add_edge(graph, side, joined(select(lifted, ~waits), to_n_parent))


def replay_deferred(graph: WellBehaved) -> None:
    """Step 2: add each deferred edge that reweighting has made non-negative."""
    for side in (IN, OUT):
        deferred = graph.deferred[side]
        ready = graph.weight(side.directed(deferred)) >= 0
        graph.deferred[side] = select(deferred, ~ready)
        add_edge(graph, side, select(deferred, ready))
