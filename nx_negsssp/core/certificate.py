"""The check of an engine's labels or cycle, on the general solver's arrays.

The checks themselves are in kernels/rules/certificate.hpp, where a searcher calls them too.
"""

from typing import NamedTuple

import numpy as np

from .. import _kernels
from .._kernels import CertificateError as CertificateError
from .arrays import NONE, Floats, Indices, Numbers
from .graph import CsrGraph
from .numbers import wide
from .numbers.costs import Costs
from .numbers.sums import overflow_error


class CycleFound(Exception):
    """A negative cycle, as edge numbers in order."""

    def __init__(self, edges: Indices) -> None:
        super().__init__(edges)
        self.edges = edges


class Forest(NamedTuple):
    """Shortest paths: the fewest edges among ties, then the first in adjacency order."""

    order: Indices  # The reached nodes, breadth first.
    parent: Indices  # By node. NONE at a root, and where not reached.
    via: Indices  # By node, the edge from its parent.

    def renumbered(self, edges: Indices) -> "Forest":
        """A subgraph's forest, with the edge numbers of the whole graph."""
        via = self.via.copy()
        via[via != NONE] = edges[via[via != NONE]]
        return self._replace(via=via)

    def path_costs(self, costs: Costs, sources: Indices) -> Numbers:
        """The cost of each node's path, as labels, with zero at any other source."""
        count = len(self.parent)
        if len(self.order) == count:
            labels = wide.empty(count, costs.limbs)
        else:
            labels = wide.start_labels(count, costs.limbs, sources)
        _kernels.sum_costs(self, costs.values, labels)
        return labels

    def float_sums(self, weights: Floats, *, to_root: bool = False) -> Floats:
        """The sum along each node's path, or inf where not reached. Raises OverflowError.

        With `to_root` the edges are reversed ones, so each path is added from its far end.
        """
        sums = np.empty(len(self.parent))
        try:
            _kernels.sum_floats(self, weights, sums, to_root=to_root)
        except _kernels.DistanceOverflow:
            raise overflow_error() from None
        return sums

    def edges_to(self, node: int) -> list[int]:
        """The edges of a reached node's path, from its root."""
        parent = self.parent.data
        via = self.via.data
        edges = []
        while parent[node] != NONE:
            edges.append(via[node])
            node = parent[node]
        return edges[::-1]

    def nodes_to(self, node: int) -> list[int]:
        """The nodes of a reached node's path, from its root."""
        parent = self.parent.data
        nodes = [node]
        while (node := parent[node]) != NONE:
            nodes.append(node)
        return nodes[::-1]


def certify_labels(graph: CsrGraph, costs: Numbers, labels: Numbers, sources: Indices) -> Forest:
    """The forest that proves the labels to be the distances. Raises CertificateError."""
    return Forest(*_kernels.certify_labels(graph, costs, labels, sources))


def certify_cycle(graph: CsrGraph, costs: Costs, edges: Indices) -> CycleFound:
    """The cycle from its least node, if it is simple and negative. Raises CertificateError."""
    first = _kernels.certify_cycle(graph, costs.values, edges)
    return CycleFound(np.concatenate([edges[first:], edges[:first]]))
