"""Every simple negative cycle of at most so many edges, lightest first.

Whether a cycle is negative is judged on its costs, as everywhere. But those hold each float's
slack, which could swap two cycles, so their order is that of the weights' exact sums.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from ... import _kernels
from ..arrays import NONE, Indices, Mask, Numbers, indices
from ..certificate import CertificateError
from ..engines import any_cycle
from ..failures import reraise_interruption
from ..graph import CsrGraph
from ..job import Job
from ..numbers import wide
from ..numbers.costs import Costs
from ..weighted_graph import WeightedGraph
from .cycle_lists import Cycles, certify_negative_cycles
from .walks import MAX_BOUNDS, too_many_bounds

#: Each search asks for so many times the cycles of the last, and goes over the earlier ones again.
_GROWTH = 16
#: The most edges that one search keeps, and that are checked and handed on together.
_BATCH_EDGES, _CHUNK_EDGES = 2**21, 2**12


class ShortCycles:
    """A search for the negative cycles of at most `max_edges` edges, that hold `through` if given.

    Edges that share an id are two directions of one, and have the same weight.
    """

    def __init__(
        self,
        weighted: WeightedGraph,
        ids: Indices,
        job: Job,
        *,
        max_edges: int,
        through: int | None,
    ) -> None:
        self._graph = weighted.graph
        self._ids = ids
        self._job = job
        self._max_edges = max_edges
        self._through = through
        self._tails = weighted.graph.tails()
        self._costs = self._weights = weighted.costs(job)
        if not weighted.weights.exact:
            self._weights = weighted.costs(Job(rtol=0.0))

    def every(self) -> Iterator[Cycles]:
        """Batches that hold each cycle once."""
        return self._among(np.ones(self._graph.num_edges, bool))

    def disjoint(self, ids: Indices) -> Iterator[Cycles]:
        """The lightest cycle, again and again, among the edges whose ids are in no earlier one.

        A search goes on for as long as each batch has a cycle that is still free. Then a new one
        starts, without the edges that are used. Where going on gains nothing, as when most cycles
        share an edge, it is tried half as often.
        """
        used = np.zeros(int(ids.max(initial=-1)) + 1, bool)
        interval = 1
        for number in itertools.count(1):
            batches = self._among(~used[ids])
            if (lightest := next(batches, None)) is None:
                return
            used[ids[lightest.edges]] = True
            yield lightest
            if number % interval:
                continue
            interval *= 2
            for cycles in batches:
                if (free := _claim_free(cycles, ids, used)) is None:
                    break
                interval = 1
                yield free
            else:
                return

    def _among(self, allowed: Mask) -> Iterator[Cycles]:
        """Certified batches of the cycles on these edges. The first cycle comes alone."""
        graph, edges, _ = self._graph.keep_edges(allowed)
        component = graph.components()
        inside = graph.on_cycles(component)
        sizes = np.bincount(component)
        if self._through is not None:
            inside &= component[graph.heads] == component[self._through]
            sizes = sizes[[component[self._through]]]
        graph, kept, _ = graph.keep_edges(inside)
        edges = edges[kept]
        if any_cycle(graph, self._costs.take(edges), self._job) is None:
            return
        heaviest = None
        for cycles in self._search(graph, edges, min(self._max_edges, int(sizes.max()))):
            heaviest = self._certify(cycles, heaviest)
            yield cycles.from_least_nodes() if self._through is None else cycles

    def _search(self, graph: CsrGraph, edges: Indices, max_edges: int) -> Iterator[Cycles]:
        limbs = max(2, self._weights.limbs, self._costs.limbs)

        def column(numbers: Costs) -> Numbers:
            return wide.widened(numbers.take(edges).values, limbs)

        weights = column(self._weights)
        costs = weights if self._costs is self._weights else column(self._costs)
        back = graph.reverse()
        ids = self._ids[edges]
        through = NONE if self._through is None else self._through
        search = _kernels.search_cycles(
            *graph, *back.graph, back.edges, ids, weights, costs, max_edges, through, MAX_BOUNDS
        )
        count = 1
        most = 1 + _BATCH_EDGES // (max_edges + 2 * limbs)
        while True:
            try:
                found, lengths = search.next(count)
            except MemoryError as error:
                reraise_interruption(error)
                raise too_many_bounds("cycles", max_edges) from None
            offsets = indices(np.append(0, np.cumsum(lengths)))
            step = 1 + _CHUNK_EDGES // max_edges
            for first in range(0, len(lengths), step):
                cuts = offsets[first : first + step + 1]
                yield Cycles(edges[found[cuts[0] : cuts[-1]]], cuts - cuts[0])
            if len(lengths) < count:
                return
            count = min(count * _GROWTH, most)

    def _certify(self, cycles: Cycles, heaviest: Numbers | None) -> Numbers:
        """The last cycle's weight, once each is known to be as asked for, and none out of order."""
        certify_negative_cycles(self._tails, self._graph.heads, self._costs, cycles)
        starts = self._tails[cycles.edges[cycles.offsets[:-1]]]
        weights = cycles.totals(self._weights)
        before = np.concatenate([weights[:1] if heaviest is None else heaviest, weights[:-1]])
        falls = ~weights  # Then before - weight - 1, which is negative unless the weight fell.
        _kernels.shift_add(falls, 0, before)
        if not (
            np.diff(cycles.offsets).max() <= self._max_edges
            and (self._through is None or (starts == self._through).all())
            and wide.is_negative(falls).all()
        ):
            raise CertificateError("a list of negative cycles")
        return weights[-1:]


def _claim_free(cycles: Cycles, ids: Indices, used: Mask) -> Cycles | None:
    """Each cycle in turn that has no used id, or None if none is free. Its ids are then used."""
    spoiled = np.logical_or.reduceat(used[ids[cycles.edges]], cycles.offsets[:-1])
    free = []
    for number in np.flatnonzero(~spoiled).tolist():
        edges = cycles.edges_of(number)
        if not used[ids[edges]].any():
            used[ids[edges]] = True
            free.append(edges)
    if not free:
        return None
    return Cycles(np.concatenate(free), indices(np.cumsum([0, *map(len, free)])))
