"""The well-behaved graph of Section 2, and the vertices and edges that the rounds add to it.

Every vertex that the paper adds is a copy of an input vertex at another potential: its
"ancestor" a(v) and offset ψ(v) in the proof that distances never fall. So an edge is stored with
the weight of the input walk that it stands for, and the paper's weight is

    w(u, v) = stored weight + potential[u] - potential[v].

Three things follow. Reweighting changes `potential` alone, for deferred edges too. Every edge
between a vertex and its parent is stored as zero, the hop (r, r̄) included. And where the paper
adds or subtracts such an edge's weight, the code just passes the stored weight on.
"""

from __future__ import annotations

import copy
from typing import NamedTuple, TypeAlias

import numpy as np

from ... import _kernels
from ..arrays import NONE, Indices, Mask, Words, indices, where
from ..graph import CsrGraph
from .work import NegativeCycle, OutOfHeadroom, Work

#: (offsets, heads, stored weights)
WeightedRows: TypeAlias = tuple[Indices, Indices, Words]
#: (tails, heads, stored weights)
Edges: TypeAlias = tuple[Indices, Indices, Words]

INFINITE = _kernels.INFINITE
#: The bound on stored weights and potentials. The kernels add up to four of them to a value
#: of at most INFINITE = 2**61, which stays inside 64 bits.
HEADROOM = 2**58

#: Kinds of vertex: an input vertex with no negative out-edge, r, r̄, and the Steiner vertices.
PLAIN, NEGATIVE, BAR, N_STEINER, IN_STEINER, OUT_STEINER = range(6)


class Side(NamedTuple):
    """The in- and out- halves of the paper mirror each other, so one code runs both."""

    sign: int
    steiner: int  # The kind of Steiner vertex that gathers this side's lists.

    def edges(self, outer: Indices, inner: Indices, weights: Words) -> Edges:
        """Edges from `outer` to `inner` on the in side, and the reverse on the out side."""
        return (outer, inner, weights) if self.sign > 0 else (inner, outer, weights)


IN, OUT = Side(1, IN_STEINER), Side(-1, OUT_STEINER)


def select(edges: Edges, chosen: Mask | Indices) -> Edges:
    return edges[0][chosen], edges[1][chosen], edges[2][chosen]


def joined(*batches: Edges) -> Edges:
    firsts, seconds, weights = zip(*batches, strict=True)
    return np.concatenate(firsts), np.concatenate(seconds), np.concatenate(weights)


def free_edges(tails: Indices, heads: Indices) -> Edges:
    """Edges between copies of one vertex."""
    return tails, heads, np.zeros(len(tails), np.int64)


NO_EDGES = free_edges(indices([]), indices([]))


def check_headroom(*arrays: Words) -> None:
    for values in arrays:
        if len(values) and max(-int(values.min()), int(values.max())) > HEADROOM:
            raise OutOfHeadroom


class WellBehaved:
    """G, with N frozen. The hops negative[i] → bar[i] are implicit; `rows` has every other edge."""

    def __init__(self, rows: WeightedRows, potential: Words, work: Work) -> None:
        """Split each vertex that has a negative out-edge under `potential`."""
        offsets, heads, weights = rows
        graph = CsrGraph(offsets, heads)
        self.work, n = work, graph.num_nodes
        work.room(n, len(heads))
        check_headroom(weights, potential)

        # Numbering by in-degree puts the heads of dense rows next to each other.
        by_degree = np.argsort(-np.bincount(heads, minlength=n), kind="stable")
        #: The vertex that stands for each input node.
        self.vertex_of = indices(np.argsort(by_degree))
        self.potential = potential[by_degree]
        self.kind = np.full(n, PLAIN, np.int8)
        self.parent = np.full(n, NONE, np.int32)
        self.level = np.zeros(n, np.int8)
        self.heavy = np.ones(n, bool)

        self.rows: WeightedRows = (indices([0]), *NO_EDGES[1:])
        self._transposed: WeightedRows | None = None
        #: Edges added since the last `commit`.
        self.pending: list[Edges] = []
        #: F^in and F^out, as (vertex, N-Steiner vertex, weight). Only the negative ones are kept.
        self.deferred = {IN: NO_EDGES, OUT: NO_EDGES}

        #: No simple path's stored weight is below minus this.
        self.depth = -sum(_row_minima(offsets, weights).tolist())
        if self.depth > HEADROOM:
            raise OutOfHeadroom
        reduced = weights - potential[heads] if potential.any() else weights
        lightest = _row_minima(offsets, reduced, -potential) + potential
        work.charge(len(heads))
        split = where(lightest < 0)
        self.negative = self.vertex_of[split]
        self.kind[self.negative] = NEGATIVE
        self.bar = self.add_vertices(BAR, self.negative, potential[split] - lightest[split], 0)
        leaves_from = self.vertex_of.copy()
        leaves_from[split] = self.bar
        self.add_edges((np.repeat(leaves_from, np.diff(offsets)), self.vertex_of[heads], weights))
        self.add_edges(free_edges(self.bar, self.negative))
        self.commit()
        #: n₀
        self.initial_size = self.size

    @property
    def size(self) -> int:
        """n"""
        return len(self.kind)

    @property
    def num_edges(self) -> int:
        waiting = [*self.pending, *self.deferred.values()]
        return len(self.rows[1]) + sum(len(edges[0]) for edges in waiting)

    def room(self) -> int:
        """How many more edges fit in the memory limit."""
        return self.work.room(self.size, self.num_edges)

    def copy(self) -> WellBehaved:
        """A graph that can grow without changing this one. The rows are shared."""
        twin = copy.copy(self)
        twin.pending, twin.deferred = list(self.pending), dict(self.deferred)
        return twin

    def lists(self, side: Side) -> WeightedRows:
        """Each vertex's in-neighbours, or its out-neighbours, but for the hops."""
        if side is OUT:
            return self.rows
        if self._transposed is None:
            self._transposed = _kernels.transpose(self.rows)
            self.work.charge(len(self.rows[1]))
        return self._transposed

    def height(self, side: Side) -> Words:
        """The potential as a side sees it: an entry u of v's list has the paper's weight
        stored weight + height[u] - height[v]."""
        return side.sign * self.potential

    def centres(self, side: Side) -> Indices:
        """Where a search from each r starts once it has crossed any hop of r's own."""
        return self.negative if side is IN else self.bar

    def weight(self, edges: Edges) -> Words:
        """The paper's weights of these edges."""
        tails, heads, stored = edges
        weights: Words = stored + self.potential[tails] - self.potential[heads]
        return weights

    def add_vertices(self, kind: int, parents: Indices, potential: Words, level: int) -> Indices:
        """Heavy vertices, one for each parent."""
        check_headroom(potential)
        first, count = self.size, len(parents)
        self.kind = np.append(self.kind, np.full(count, kind, np.int8))
        self.parent = np.append(self.parent, parents)
        self.potential = np.append(self.potential, potential)
        self.level = np.append(self.level, np.full(count, level, np.int8))
        self.heavy = np.append(self.heavy, np.ones(count, bool))
        return np.arange(first, first + count, dtype=np.int32)

    def add_edges(self, edges: Edges) -> None:
        if len(edges[0]):
            self.pending.append(edges)
            self.room()

    def commit(self) -> None:
        """Move the pending edges into the rows, keeping the lightest of parallel edges."""
        check_headroom(self.potential, *(edges[2] for edges in self.pending))
        scanned, self._transposed = self.num_edges, None
        self.rows, negative_loop = _kernels.merge_edges(self.rows, self.size, self.pending)
        self.pending = []
        if negative_loop:
            raise NegativeCycle
        self.work.charge(scanned)


def _row_minima(offsets: Indices, values: Words, ceiling: Words | int = 0) -> Words:
    """The least value in each row, or the ceiling if that is less."""
    minima = np.full(len(offsets) - 1, INFINITE)
    filled = np.flatnonzero(np.diff(offsets))
    minima[filled] = np.minimum.reduceat(values, offsets[filled])
    np.minimum(minima, ceiling, out=minima)
    return minima
