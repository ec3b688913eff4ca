"""Steps 5 and 6: merge (r, r̄) with a neighbouring hop that lies inside a U-set."""

from .edges import Distances, Edges, select
from .well_behaved import BAR, NEGATIVE, WellBehaved
from .work import NegativeCycle


def merge_with_previous_hop(graph: WellBehaved, u_in: Distances) -> None:
    """Step 5: for each ū in U^in_r, one edge (u, r̄) replaces u → ū ⇝ r → r̄."""
    r, u_bar, distance = select(u_in, graph.kind[u_in.vertices] == BAR)
    _add(graph, Edges(graph.parent[u_bar], graph.bar[r], distance))


def merge_with_next_hop(graph: WellBehaved, u_out: Distances) -> None:
    """Step 6: for each negative v in U^out_r, one edge (r, v̄) replaces r → r̄ ⇝ v → v̄."""
    r, v, distance = select(u_out, graph.kind[u_out.vertices] == NEGATIVE)
    bar_of = graph.parent.copy()
    bar_of[graph.negative] = graph.bar
    _add(graph, Edges(graph.negative[r], bar_of[v], distance))


def _add(graph: WellBehaved, edges: Edges) -> None:
    # A hop merged with itself is a cycle, and no shortcut.
    own = graph.parent[edges.heads] == edges.tails
    if (edges.weights[own] < 0).any():
        raise NegativeCycle
    graph.add_edges(select(edges, ~own))
