"""Many cycles in two flat arrays: their sums, their order of edges, and their certificate."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import Indices, Numbers, indices
from ..certificate import CertificateError
from ..numbers import wide
from ..numbers.costs import Costs


class Cycles(NamedTuple):
    """Cycle i has the edges from offsets[i] up to offsets[i + 1]."""

    edges: Indices
    offsets: Indices

    @staticmethod
    def of_one(edges: Indices) -> Cycles:
        return Cycles(edges, indices([0, len(edges)]))

    @property
    def num_cycles(self) -> int:
        return len(self.offsets) - 1

    def edges_of(self, cycle: int) -> Indices:
        return self.edges[self.offsets[cycle] : self.offsets[cycle + 1]]

    def renumbered(self, edges: Indices) -> Cycles:
        """A subgraph's cycles, with the edge numbers of the whole graph."""
        return Cycles(edges[self.edges], self.offsets)

    def totals(self, costs: Costs) -> Numbers:
        """Each cycle's sum."""
        totals = wide.empty(self.num_cycles, costs.limbs)
        _kernels.sum_cycles(self.edges, self.offsets, costs.values, totals)
        return totals

    def from_least_nodes(self) -> Cycles:
        """Each turned to start at its least node, as every function starts a cycle.

        Edges are numbered by tail, so the least edge is the one out of that node.
        """
        starts = self.offsets[:-1]
        lengths = np.diff(self.offsets)
        least_edges = np.repeat(np.minimum.reduceat(self.edges, starts), lengths)
        turns = np.flatnonzero(self.edges == least_edges) - starts
        start, length, turn = (np.repeat(each, lengths) for each in (starts, lengths, turns))
        places = start + (np.arange(len(self.edges)) - start + turn) % length
        return Cycles(self.edges[places], self.offsets)


def certify_negative_cycles(tails: Indices, heads: Indices, costs: Costs, cycles: Cycles) -> None:
    """Check that each is a simple cycle of negative cost. `tails` and `heads` are by edge."""
    nodes = tails[cycles.edges]
    starts = cycles.offsets[:-1]
    following = np.roll(nodes, -1)
    following[cycles.offsets[1:] - 1] = nodes[starts]
    closed = np.array_equal(heads[cycles.edges], following)
    numbers = np.repeat(np.arange(len(starts), dtype=np.int64), np.diff(cycles.offsets))
    simple = np.diff(np.sort(numbers << 32 | nodes)).all()
    if not (closed and simple and wide.is_negative(cycles.totals(costs)).all()):
        raise CertificateError("a list of negative cycles")
