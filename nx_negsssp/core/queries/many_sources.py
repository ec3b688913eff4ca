"""Certified searches from many sources at once, under a feasible potential.

kernels/pairs/ does the work, in the processor's vector units and on several threads.
"""

from __future__ import annotations

import functools
from typing import Any, NamedTuple

import numpy as np

from ... import _kernels
from ..arrays import Distances, Floats, Indices, Numbers, indices
from ..certificate import Forest
from ..graph import CsrGraph, Subgraph
from ..numbers.sums import overflow_error

#: So many sources are searched together.
GROUP_SIZE = _kernels.GROUP_SIZE
#: The widest vectors to use, in bits. Any width gives the same answers.
VECTOR_BITS = 512
#: A search's threshold rises by about so many typical edges at a time.
_EDGES_A_STEP = 3
_NO_TARGETS = indices([])


class Rows(NamedTuple):
    """A row for each source, and a column for each node or target."""

    #: inf where not reached.
    distances: Distances
    #: NONE at a source and where not reached. None if they were not asked for.
    parents: Indices | None

    def put(self, rows: int | Indices, block: Rows) -> None:
        """Write a block over some rows. No finite distance is rounded to inf: that overflows."""
        if self.distances.dtype in (block.distances.dtype, object):
            self.distances[rows] = block.distances
        else:
            with np.errstate(over="ignore"):
                self.distances[rows] = block.distances
            if (np.isinf(self.distances[rows]) & (abs(block.distances) != np.inf)).any():
                raise overflow_error()
        if self.parents is not None and block.parents is not None:
            self.parents[rows] = block.parents


class Columns(NamedTuple):
    """What the columns of some rows stand for."""

    #: The node of each column, or NONE for one that nothing reaches.
    nodes: Indices
    #: If there are any, a search may stop once it has settled these. They include every one of
    #: `nodes` that can be reached.
    targets: Indices = _NO_TARGETS


class Reached(NamedTuple):
    """One source's tree, at a size that does not depend on the graph's."""

    #: In rising order.
    nodes: Indices
    #: Its members are the places in `nodes`.
    forest: Forest


class ManySources:
    """A graph that is ready to be searched. Threads may share it, and it pickles."""

    def __init__(
        self, graph: CsrGraph, costs: Numbers, potential: Numbers, reduced: Floats | None = None
    ) -> None:
        """The potential must be feasible on every edge. `reduced` spares making that again."""
        self.graph = graph
        self._costs = costs
        self._potential = potential
        if reduced is None:
            reduced = np.empty(graph.num_edges)
            _kernels.reduce_costs(graph, costs, potential, reduced)
        #: Each cost less the rise in potential along its edge, rounded. None is negative.
        self.reduced = reduced
        #: No simple path has a greater sum of those. It is inf if a float cannot hold that.
        self.longest_path = float(reduced.max(initial=0)) * graph.num_nodes

    def __reduce__(self) -> tuple[Any, ...]:
        return ManySources, (self.graph, self._costs, self._potential)

    def within(self, part: Subgraph) -> ManySources:
        """The searches of a graph that has the same nodes, and some of the edges."""
        costs = self._costs.take(part.edges, axis=0)
        return ManySources(part.graph, costs, self._potential, self.reduced[part.edges])

    @functools.cached_property
    def _kernel(self) -> _kernels.ManySources:
        sample = self.reduced[:: len(self.reduced) // 64 | 1].tolist()
        positive = sorted(filter(None, sample)) or [1.0]
        typical = positive[len(positive) // 2]
        return _kernels.ManySources(
            self.graph,
            self._costs,
            self._potential,
            self.reduced,
            longest_path=self.longest_path,
            step=_EDGES_A_STEP * typical,
            vector_bits=VECTOR_BITS,
        )

    def order_by_nearness(self, sources: Indices) -> Indices:
        """The places of the sources, in the order in which they are the quickest to search."""
        if len(sources) <= GROUP_SIZE:
            return np.arange(len(sources), dtype=np.int32)
        return _kernels.order_by_nearness(self.graph, sources)

    def fill(
        self, out: Rows, rows: Indices, sources: Indices, columns: Columns, weights: Floats
    ) -> _kernels.PairsCounts:
        """Write the sums of `weights` along each source's paths to its row of float64 arrays.

        No such sum may overflow.
        """
        return self._kernel.fill(
            sources,
            columns.targets,
            weights,
            rows=rows,
            columns=columns.nodes,
            distances=out.distances,
            parents=out.parents,
        )

    def reached(
        self, sources: Indices, targets: Indices | None
    ) -> tuple[list[Reached], _kernels.PairsCounts]:
        """Each source's tree. If there are `targets`, it is right only on the way to those."""
        found, counts = self._kernel.forests(sources, _NO_TARGETS if targets is None else targets)
        return [Reached(nodes, Forest(*arrays)) for nodes, *arrays in found], counts
