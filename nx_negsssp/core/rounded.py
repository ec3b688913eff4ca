"""Fractions with unrelated denominators: solve with rounded costs, then check in exact numbers.

Their common denominator grows with the number of edges, and exact costs with its square. So each
weight is rounded up to a fine grid instead. A cycle that is negative there is negative in truth.
An edge that loses there by more than the rounding of two paths loses in truth too, and the few
others are compared as Fractions.
"""

import functools
import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .arrays import Indices, Numbers, where
from .certificate import Forest, certify_labels
from .job import Job
from .network import Network
from .numbers import wide
from .numbers.costs import Costs
from .solver import solve
from .tree import Tree

#: A common denominator of more bits than this is not worth making.
_COMMON_BITS = 256
#: The grids to try, in bits after the point.
_GRIDS = (64, 512, 4096)


class _CheckedTree(Tree):
    """It makes the exact costs and labels only for a caller who needs them."""

    def __init__(self, network: Network, sources: Indices, forest: Forest, job: Job) -> None:
        self.network, self.sources, self.forest, self._job = network, sources, forest, job
        self.tight = forest.via[forest.via >= 0]
        self._sums: NDArray[Any] | None = None

    @functools.cached_property
    def costs(self) -> Costs:  # type: ignore[override]
        return self.network.costs(self._job)

    @functools.cached_property
    def labels(self) -> Numbers:  # type: ignore[override]
        return self.forest.path_costs(self.costs, self.sources)

    def exact_ties(self) -> Indices:
        return self.tight

    def distances(self) -> NDArray[Any]:
        if self._sums is None:
            self._sums = super().distances()
        return self._sums


def has_unrelated_denominators(network: Network) -> bool:
    values = network.weights.values
    if values.dtype != object or not set(map(type, values)) <= {int, Fraction}:
        return False
    common = 1
    for value in values:
        if (common := math.lcm(common, value.denominator)).bit_length() > _COMMON_BITS:
            return True
    return False


def solve_rounded(network: Network, sources: Indices, job: Job) -> Tree | None:
    """The tree of exact costs, or None if no grid is fine enough. Raises CycleFound."""
    graph = network.graph
    ratios = [value.as_integer_ratio() for value in network.weights.values]
    for grid in _GRIDS:
        values = [-((-top << grid) // bottom) for top, bottom in ratios]
        bits = max(max(values), -min(values), graph.num_nodes).bit_length()
        costs = Costs(wide.pack(values, wide.limbs_for(bits, graph.num_nodes)), bits, True)
        labels, forest = solve(graph, costs, sources, job)
        # Each edge of a path gained less than one, and a path has fewer edges than there are nodes.
        lenient = labels.copy()
        lenient[~wide.reached(labels)] = 0
        _kernels.shift_add(lenient, 0, wide.pack([graph.num_nodes], costs.limbs))
        close = _kernels.admissible_edges(*graph, costs.values, labels, lenient)[2]
        if (tree := _checked(_CheckedTree(network, sources, forest, job), close, job)) is not None:
            return tree
    return None


def _checked(tree: _CheckedTree, close: Indices, job: Job) -> Tree | None:
    graph, weights = tree.network.graph, tree.network.weights.values
    doubtful = close[tree.forest.via[graph.heads[close]] != close]
    if not len(doubtful):
        return tree
    sums = tree.distances()
    spare = sums[graph.tails_of(doubtful)] + weights[doubtful] - sums[graph.heads[doubtful]]
    if (spare < 0).any():
        return None
    if not (spare == 0).any():
        return tree
    # The certificate chooses among ties, and for that it needs only to know which edges tie.
    marks = np.ones((graph.num_edges, 1), np.int64)
    marks[tree.tight] = marks[doubtful[spare == 0]] = 0
    level = wide.start_labels(graph.num_nodes, 1, tree.forest.order)
    forest = certify_labels(graph, marks, level, tree.sources[sums[tree.sources] == 0])
    chosen = _CheckedTree(tree.network, tree.sources, forest, job)
    chosen.tight = where(marks[:, 0] == 0)
    return chosen
