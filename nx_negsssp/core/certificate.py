"""The check that every answer passes, whichever engine gave it."""

from typing import NamedTuple

import numpy as np

from .. import _kernels
from .arrays import NONE, Indices, Numbers
from .graph import CsrGraph
from .numbers import wide
from .numbers.costs import Costs


class CertificateError(RuntimeError):
    def __init__(self, what: str) -> None:
        super().__init__(f"{what} failed the certificate; this is a bug in nx-negsssp")


class CycleFound(Exception):
    """A negative cycle, as edge numbers in order."""

    def __init__(self, edges: Indices) -> None:
        super().__init__(edges)
        self.edges = edges


class Forest(NamedTuple):
    """Shortest paths: the fewest edges among ties, then the first in adjacency order."""

    order: Indices  # The reached nodes, each after its parent.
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
        _kernels.sum_costs(*self, costs.values, labels)
        return labels

    def edges_to(self, node: int) -> list[int]:
        parent, via, edges = self.parent.data, self.via.data, []
        while parent[node] != NONE:
            edges.append(via[node])
            node = parent[node]
        return edges[::-1]

    def nodes_to(self, node: int) -> list[int]:
        parent, nodes = self.parent.data, [node]
        while (node := parent[node]) != NONE:
            nodes.append(node)
        return nodes[::-1]


def certify_labels(graph: CsrGraph, costs: Numbers, labels: Numbers, sources: Indices) -> Forest:
    """Check that no edge improves a label, and that a path from a source attains each."""
    return certified(_kernels.certify(*graph, costs, labels, sources))


def certified(forest: tuple[Indices, Indices, Indices] | None) -> Forest:
    """What a kernel that ran the check gave back."""
    if forest is None:
        raise CertificateError("a set of distances")
    return Forest(*forest)


def certify_cycle(graph: CsrGraph, costs: Costs, edges: Indices) -> CycleFound:
    """Check that the edges form a simple cycle of negative cost."""
    tails = graph.tails_of(edges)
    closed = np.array_equal(graph.heads[edges], np.roll(tails, -1))
    if not (closed and len(set(tails.tolist())) == len(edges) and costs.total(edges) < 0):
        raise CertificateError("a negative cycle")
    return CycleFound(np.roll(edges, -int(tails.argmin())))
