"""Steps 7 to 9, 12 and 13: the Steiner vertices, and their classification."""

from typing import NamedTuple

import numpy as np

from ..arrays import Indices, Words
from .add_edge import add_edge
from .edges import Edges, free_edges, select
from .lists import Lists
from .well_behaved import BAR, N_STEINER, NEGATIVE, WellBehaved


class Gadgets(NamedTuple):
    """New in- or out-Steiner vertices, and how many N-Steiner vertices each is joined to."""

    vertices: Indices
    served: Words


def steiner_vertices(lists: Lists, parents: Indices, cuts: Words, t: int) -> Indices:
    """Step 7 or 8, for the vertices v_ℓ that were asked for.

    v_ℓ stands at the altitude of u_{k-2^ℓ}, its cut, and gathers v's list from there up.
    """
    graph = lists.graph
    side = lists.side
    vertices = graph.add_vertices(side.steiner, parents, side.sign * cuts, t)

    # (a) v_ℓ is joined to v.
    graph.add_edges(side.directed(free_edges(vertices, parents)))

    # (b) The heavy end of v's list is joined to v_ℓ.
    entries = lists.entries_from(parents, cuts)
    gather(lists, Edges(entries.vertices, vertices[entries.centres], entries.distances))

    # (c), (d) If v is a copy of a negative vertex r, then r is joined to v_ℓ the other way round.
    # The other side's AddEdge joins r to v too, which keeps Lemma 4.10(a) when r gets a new r̄.
    kind = graph.kind[parents]
    anchors = np.where(kind == NEGATIVE, parents, graph.parent[parents])
    anchored = (kind == NEGATIVE) | (kind == BAR) | (kind == N_STEINER)
    add_edge(graph, side.opposite, select(free_edges(vertices, anchors), anchored))
    return vertices


def gather(lists: Lists, edges: Edges) -> None:
    """Step 7(b) or 8(b): join each u_i to v_ℓ, and u_i's parent too if it is the other side's."""
    graph = lists.graph
    side = lists.side
    graph.add_edges(side.directed(edges))
    mirrored = select(edges, graph.kind[edges.tails] == side.opposite.steiner)
    graph.add_edges(side.directed(mirrored._replace(tails=graph.parent[mirrored.tails])))


def n_steiner_vertices(graph: WellBehaved, delta: Words, t: int) -> Indices:
    """Step 9: r̃_t for each r, with w(r̃_t, r) = Δ_r and w(r, r̃_t) = -Δ_r."""
    r = graph.negative
    hubs = graph.add_vertices(N_STEINER, r, graph.potential[r] + delta, t)
    graph.add_edges(free_edges(hubs, r))
    graph.add_edges(free_edges(r, hubs))
    return hubs


def classify(graph: WellBehaved, gadgets: Gadgets, heavy_degree: float) -> None:
    """Step 12 or 13: a new Steiner vertex is heavy if it serves λ or more N-Steiner vertices.

    An in-Steiner vertex of a negative vertex r is always heavy. ShortcutIn passes over a light
    one in favour of an edge out of its parent, but r's only out-edge is a hop.
    """
    vertices = gadgets.vertices
    of_negative = graph.kind[graph.parent[vertices]] == NEGATIVE
    graph.heavy[vertices] = (gadgets.served >= heavy_degree) | of_negative
