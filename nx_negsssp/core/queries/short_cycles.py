"""Every simple negative cycle of at most so many edges, lightest first.

Whether a cycle is negative is judged on its costs, as everywhere. But those hold each float's
slack, which could swap two cycles, so their order is that of the weights' exact sums.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import NONE, Indices, Mask, Numbers, Words, indices
from ..certificate import CertificateError
from ..engines import any_cycle
from ..failures import reraise_interruption
from ..graph import CsrGraph
from ..job import Job
from ..numbers import wide
from ..numbers.costs import Costs
from ..weighted_graph import WeightedGraph

#: Each search asks for so many times the cycles of the last, and goes over the earlier ones again.
_GROWTH = 16
#: The most edges that one search keeps, and that are checked and handed on together.
_BATCH_EDGES, _CHUNK_EDGES = 2**21, 2**12
#: The most hop-limited distances that are held for one root.
_MAX_BOUNDS = 2**24
_DIGIT = 2**32 - 1


class Cycles(NamedTuple):
    """Cycle i has the edges from offsets[i] up to offsets[i + 1]."""

    edges: Indices
    offsets: Indices


class ShortCycles:
    """Edges that share an id are two directions of one, and have the same weight."""

    def __init__(
        self, weighted: WeightedGraph, ids: Indices, max_edges: int, through: int | None, job: Job
    ) -> None:
        self._graph, self._ids, self._job = weighted.graph, ids, job
        self._max_edges, self._through = max_edges, through
        self._tails = weighted.graph.tails()
        self._costs = self._weights = weighted.costs(job)
        if not weighted.weights.exact:
            self._weights = weighted.costs(Job(rtol=0.0))

    def every(self) -> Iterator[Cycles]:
        return self._among(np.ones(self._graph.num_edges, bool))

    def disjoint(self, ids: Indices) -> Iterator[Cycles]:
        """The lightest, again and again, among the edges whose ids are in no earlier one."""
        used = np.zeros(int(ids.max(initial=-1)) + 1, bool)
        while (lightest := next(self._among(~used[ids]), None)) is not None:
            yield lightest
            used[ids[lightest.edges]] = True

    def _among(self, allowed: Mask) -> Iterator[Cycles]:
        """Certified, and the first alone."""
        graph, edges, _ = self._graph.keep_edges(allowed)
        component = graph.components()
        inside, sizes = graph.on_cycles(component), np.bincount(component)
        if self._through is not None:
            inside &= component[graph.heads] == component[self._through]
            sizes = sizes[[component[self._through]]]
        graph, kept, _ = graph.keep_edges(inside)
        edges = edges[kept]
        if any_cycle(graph, self._costs.take(edges), self._job) is None:
            return
        heaviest = None
        for found in self._search(graph, edges, min(self._max_edges, int(sizes.max()))):
            cycles = _from_least_nodes(self._tails, found) if self._through is None else found
            heaviest = self._certify(cycles, heaviest)
            yield cycles

    def _search(self, graph: CsrGraph, edges: Indices, max_edges: int) -> Iterator[Cycles]:
        limbs = max(2, self._weights.limbs, self._costs.limbs)

        def column(numbers: Costs) -> Numbers:
            return wide.widened(numbers.take(edges).values, limbs)

        weights = column(self._weights)
        costs = weights if self._costs is self._weights else column(self._costs)
        back, ids = graph.reverse(), self._ids[edges]
        through = NONE if self._through is None else self._through
        search = _kernels.search_cycles(
            *graph, *back.graph, back.edges, ids, weights, costs, max_edges, through, _MAX_BOUNDS
        )
        count, most = 1, 1 + _BATCH_EDGES // (max_edges + 2 * limbs)
        while True:
            try:
                found, lengths = search.next(count)
            except MemoryError as error:
                reraise_interruption(error)
                raise MemoryError(
                    f"the search for cycles of up to {max_edges:,} edges takes too much memory "
                    f"here: the limit is {_MAX_BOUNDS:,} hop-limited distances; lower max_edges"
                ) from None
            offsets = indices(np.append(0, np.cumsum(lengths)))
            step = 1 + _CHUNK_EDGES // max_edges
            for first in range(0, len(lengths), step):
                cuts = offsets[first : first + step + 1]
                yield Cycles(edges[found[cuts[0] : cuts[-1]]], cuts - cuts[0])
            if len(lengths) < count:
                return
            count = min(count * _GROWTH, most)

    def _certify(self, cycles: Cycles, heaviest: Words | None) -> Words:
        """Check that each is simple, negative, as asked for and in order. Gives the last weight."""
        (edges, offsets), graph = cycles, self._graph
        tails, starts, lengths = self._tails[edges], offsets[:-1], np.diff(offsets)
        following = np.roll(tails, -1)
        following[offsets[1:] - 1] = tails[starts]
        visits = np.repeat(np.arange(len(starts), dtype=np.int64) << 32, lengths) + tails
        weights = _totals(self._weights, cycles)
        costs = weights if self._costs is self._weights else _totals(self._costs, cycles)
        rises = np.diff(weights, axis=0, prepend=weights[:1] if heaviest is None else heaviest)
        if not (
            np.array_equal(graph.heads[edges], following)
            and np.diff(np.sort(visits)).all()
            and lengths.max() <= self._max_edges
            and (self._through is None or (tails[starts] == self._through).all())
            and _is_negative(costs).all()
            and not _is_negative(rises).any()
        ):
            raise CertificateError("a list of negative cycles")
        return weights[-1:]


def _from_least_nodes(tails: Indices, cycles: Cycles) -> Cycles:
    """Each turned to start where any other function would start it."""
    edges, offsets = cycles
    lengths, places = np.diff(offsets), np.arange(len(edges))
    keys = tails[edges].astype(np.int64) << 32 | places
    least = np.minimum.reduceat(keys, offsets[:-1]) & _DIGIT
    start, length, least = (np.repeat(each, lengths) for each in (offsets[:-1], lengths, least))
    return Cycles(edges[start + (places + least - 2 * start) % length], offsets)


def _totals(costs: Costs, cycles: Cycles) -> Words:
    """A row for each cycle: its sum in digits of 32 bits, least first, with no carries made."""
    limbs = costs.take(cycles.edges).values
    digits = np.stack([limbs & _DIGIT, limbs >> 32], axis=2).reshape(len(limbs), -1)
    digits[:, :-1] &= _DIGIT
    return np.add.reduceat(digits, cycles.offsets[:-1])


def _is_negative(totals: Words) -> Mask:
    carry = np.zeros(len(totals), np.int64)
    for digits in totals.T:
        carry = (carry + digits) >> 32
    return carry < 0
