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
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import NONE, Indices, Words, indices, where
from .edges import NO_EDGES, Edges, WeightedRows
from .work import NegativeCycle, OutOfHeadroom, Work

INFINITE = _kernels.INFINITE
#: The bound on stored weights and potentials. The kernels add up to four of them to a value
#: of at most INFINITE = 2**61, which stays inside 64 bits.
HEADROOM = 2**58

#: A node with so many in-edges is likely to be a head in dense rows.
_CROWDED = 64

#: Kinds of vertex: an input vertex with no negative out-edge, r, r̄, and the Steiner vertices.
PLAIN, NEGATIVE, BAR, N_STEINER, IN_STEINER, OUT_STEINER = range(6)


class Side(NamedTuple):
    """The in half or the out half of the paper. They mirror each other, so one code runs both."""

    sign: int
    steiner: int  # The kind of Steiner vertex that gathers this side's lists.

    @property
    def opposite(self) -> Side:
        return OUT if self is IN else IN

    def directed(self, edges: Edges) -> Edges:
        """Edges that are written as the in side has them: turned around on the out side."""
        return edges if self is IN else Edges(edges.heads, edges.tails, edges.weights)


IN, OUT = Side(1, IN_STEINER), Side(-1, OUT_STEINER)


def check_headroom(*arrays: Words) -> None:
    """Raise OutOfHeadroom if any value is beyond HEADROOM."""
    for values in arrays:
        if len(values) and max(-int(values.min()), int(values.max())) > HEADROOM:
            raise OutOfHeadroom


class Cutoffs(NamedTuple):
    """Where one side's lists end: v's at the first entry u with weight + height[u] ≥ line[v]."""

    height: Words
    line: Words  # INFINITE where the list is kept whole.


class Input:
    """A graph that Algorithm 1 is to solve, and what every fresh start needs to know of it."""

    def __init__(self, rows: WeightedRows, work: Work) -> None:
        n = rows.graph.num_nodes
        work.room(n, len(rows.heads))
        check_headroom(rows.weights)
        self.rows = rows
        deepest = _kernels.least_idle_labels(rows, np.zeros(n, np.int64))
        work.charge(len(rows.heads))
        #: No simple path's weight is below minus this.
        self.depth: int = sum(deepest[deepest > 0].tolist())
        if self.depth > HEADROOM:
            raise OutOfHeadroom
        in_degrees = np.bincount(rows.heads, minlength=n)
        crowded = where(in_degrees >= _CROWDED)
        #: The nodes with many in-edges, those with the most first.
        self.crowded = crowded[np.argsort(-in_degrees[crowded], kind="stable")]


class WellBehaved:
    """G, with N frozen. The hops negative[i] → bar[i] are implicit; `rows` has every other edge."""

    def __init__(self, given: Input, potential: Words, work: Work) -> None:
        """Split each vertex that has a negative out-edge under `potential`."""
        rows = given.rows
        n = rows.graph.num_nodes
        self.work = work
        check_headroom(potential)

        in_order = _numbering(given, potential)
        #: The vertex that stands for each input node.
        self.vertex_of = np.empty(n, np.int32)
        self.vertex_of[in_order] = np.arange(n)
        self.potential = potential[in_order]
        self.kind = np.full(n, PLAIN, np.int8)
        self.parent = np.full(n, NONE, np.int32)
        self.level = np.zeros(n, np.int8)
        self.heavy = np.ones(n, bool)
        #: No simple path's stored weight is below minus this.
        self.depth = given.depth

        needed = _kernels.least_idle_labels(rows, potential)[in_order]
        self.negative = where(needed > self.potential)
        self.kind[self.negative] = NEGATIVE
        self.bar = self.add_vertices(BAR, self.negative, needed[self.negative], level=0)
        row_of = np.append(in_order, in_order[self.negative])
        row_of[self.negative] = NONE
        self.rows = WeightedRows(*_kernels.split_rows(rows, row_of, self.vertex_of))
        work.charge(2 * len(rows.heads))
        self._transposed: WeightedRows | None = None
        #: Edges added since the last `commit`.
        self.pending: list[Edges] = []
        #: F^in and F^out, as (vertex, N-Steiner vertex, weight). Only the negative ones are kept.
        self.deferred = {IN: NO_EDGES, OUT: NO_EDGES}
        self.room()
        #: The paper's n₀: the number of vertices before the first round.
        self.initial_size = self.size

    @property
    def size(self) -> int:
        """The paper's n: the number of vertices."""
        return len(self.kind)

    @property
    def num_edges(self) -> int:
        """The edges held in memory: committed, pending and deferred."""
        waiting = [*self.pending, *self.deferred.values()]
        return len(self.rows.heads) + sum(edges.size for edges in waiting)

    def room(self) -> int:
        """How many more edges fit in the memory limit."""
        return self.work.room(self.size, self.num_edges)

    def copy(self) -> WellBehaved:
        """A graph that can grow without changing this one. The rows are shared."""
        twin = copy.copy(self)
        twin.pending = list(self.pending)
        twin.deferred = dict(self.deferred)
        return twin

    def lists(self, side: Side) -> WeightedRows:
        """Each vertex's in-neighbours, or its out-neighbours, but for the hops."""
        if side is OUT:
            return self.rows
        if self._transposed is None:
            self._transposed = WeightedRows(*_kernels.transpose(self.rows))
            self.work.charge(len(self.rows.heads))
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
        """New heavy vertices, one for each parent."""
        check_headroom(potential)
        first = self.size
        count = len(parents)
        self.kind = np.append(self.kind, np.full(count, kind, np.int8))
        self.parent = np.append(self.parent, parents)
        self.potential = np.append(self.potential, potential)
        self.level = np.append(self.level, np.full(count, level, np.int8))
        self.heavy = np.append(self.heavy, np.ones(count, bool))
        return np.arange(first, first + count, dtype=np.int32)

    def add_edges(self, edges: Edges) -> None:
        """Hold the edges until the next `commit`. Raises MemoryError past the limit."""
        if edges.size:
            self.pending.append(edges)
            self.room()

    def commit(self, cutoffs: Mapping[Side, Cutoffs]) -> None:
        """Move the pending edges into the rows, keeping the lightest of parallel edges.

        The edges that were in the rows already are dropped if `cutoffs` cuts them off.
        """
        check_headroom(self.potential, *(edges.weights for edges in self.pending))
        scanned = self.num_edges
        self._transposed = None
        merged, negative_loop = _kernels.merge_edges(
            self.rows, self.size, self.pending, cutoffs[IN], cutoffs[OUT]
        )
        self.rows = WeightedRows(*merged)
        self.pending = []
        if negative_loop:
            raise NegativeCycle
        self.work.charge(scanned)


def _numbering(given: Input, potential: Words) -> Indices:
    """The input's nodes, in the order in which they become vertices.

    Those with many in-edges come first, so that the heads of dense rows are consecutive. The others
    go by potential, which puts vertices close in memory that a search tends to reach together. On a
    large sparse graph that makes a search up to twice as quick.
    """
    crowded = given.crowded
    rank = potential.copy()
    rank[crowded] = np.arange(len(crowded)) - INFINITE
    return indices(np.argsort(rank, kind="stable"))
