"""A certified shortest-path tree, and its distances in the weights' own arithmetic."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .arrays import NONE, Floats, Indices, Mask, Numbers
from .certificate import Forest
from .job import Job
from .knowledge import CostBasis, Potential
from .numbers import wide
from .numbers.costs import Costs
from .numbers.sums import overflow_error as overflow_error
from .numbers.sums import path_sum, sums_down_tree
from .numbers.weights import Weights
from .tree_sums import Sums, sums_of_floats
from .weighted_graph import WeightedGraph

#: The most edges, in all paths together, that are added from each path's far end.
_MAX_PATH_STEPS = 2**28
#: No sum of floats overflows if the sum of their magnitudes is below this.
_SAFE_FLOATS = 2.0**1023


class Tree:
    """Certified shortest paths from the nearest of some sources."""

    def __init__(
        self,
        weighted: WeightedGraph,
        sources: Indices,
        forest: Forest,
        job: Job,
        exact: tuple[Costs, Numbers] | None = None,
    ) -> None:
        """`exact` has the costs and labels. Without it, they are made when they are needed."""
        self.weighted = weighted
        self.sources = sources
        self.forest = forest
        self._job = job
        #: Whether it was certified without exact costs.
        self.by_floats = False
        if exact is not None:
            self.costs, self.labels = exact
        #: A solve that has found these on its way leaves them here.
        self.float_sums: Floats | None = None
        self.tight: Indices | None = None

    @functools.cached_property
    def costs(self) -> Costs:
        """Ordinal costs: good for comparing simple paths, but not in proportion to the weights."""
        return self.weighted.ordinal_costs(self._job)

    @functools.cached_property
    def labels(self) -> Numbers:
        return self.forest.path_costs(self.costs, self.sources)

    def reached(self) -> Mask:
        """For each node, whether the sources reach it."""
        count = len(self.forest.parent)
        if len(self.forest.order) == count:
            return np.ones(count, bool)
        reached: Mask = self.forest.parent != NONE
        reached[self.sources] = True
        return reached

    def reaches(self, node: int) -> bool:
        return bool(self.forest.parent[node] != NONE) or node in self.sources

    def potential(self) -> Numbers:
        """The labels, with zero where not reached: feasible on every edge that is reached."""
        return np.where(self.reached()[:, None], self.labels, 0)

    def as_potential(self) -> Potential | None:
        """The labels as a record keeps them, or None if their costs do not suit that."""
        if self.tight is not None:  # It was solved in rounded costs, to spare making exact ones.
            return None
        basis = cost_basis(self.weighted.weights, self.costs, self._job)
        spans = len(self.forest.order) == len(self.forest.parent)
        return None if basis is None else Potential(basis, self.labels, spans)

    def exact_ties(self) -> Indices:
        """The edges whose costs lead from a label to a label with nothing to spare."""
        return self._tight_in_costs if self.tight is None else self.tight

    @functools.cached_property
    def _tight_in_costs(self) -> Indices:
        return _kernels.exact_ties(self.weighted.graph, self.costs.values, self.labels)

    def distances(self) -> NDArray[Any]:
        """By node, as int64, float64 or objects. Entries of unreached nodes mean nothing.

        Durations and the like are still counts: `weights.unit.restore` gives the caller's type.
        """
        return self.sums.typed()

    def distance(self, node: int, edges: Indices) -> Any:
        """The distance of one node, to which these edges lead. No other is added up needlessly."""
        weights = self.weighted.weights
        # Among several types, that of a source's zero depends on the whole tree.
        if may_overflow(self.weighted) or (weights.add_as_objects and not len(edges)):
            return self.sums.at(node)
        return path_sum(weights, edges)

    @functools.cached_property
    def sums(self) -> Sums:
        """The distances. Unlike `distances`, it makes no objects of ints among floats."""
        weights = self.weighted.weights
        stay_whole = _kernels.sums_stay_whole(weights.largest, len(self.forest.order))
        if weights.are_objects or (weights.integral is not None and not stay_whole):
            return Sums(sums_down_tree(weights, *self.forest))
        if weights.are_ints:
            return Sums(self._exact_labels())
        if weights.exact and not stay_whole:
            return Sums(self._exact_labels().astype(np.float64))
        floats = self.float_sums
        floats = self.forest.float_sums(weights.values) if floats is None else floats
        return sums_of_floats(floats, self.forest, weights.integral)

    def distances_to_root(self) -> NDArray[Any]:
        """The distances of a tree of reversed edges, with floats added from each path's far end.

        No two paths share such a sum, so past _MAX_PATH_STEPS they are added from the root.
        """
        distances = self.distances()
        weights = self.weighted.weights
        if weights.exact or weights.are_objects or distances.dtype == np.int64:
            return distances
        if self.forest.float_sums(np.ones(len(weights)))[self.forest.order].sum() > _MAX_PATH_STEPS:
            return distances
        sums = self.forest.float_sums(weights.values, to_root=True)
        if distances.dtype != object:
            return sums
        return np.where([isinstance(x, int) for x in distances], distances, sums.astype(object))

    def _exact_labels(self) -> NDArray[Any]:
        if self.labels.shape[1] == 1:
            return self.labels[:, 0]
        return np.array(wide.unpack(self.labels), object)


def sums_fit_floats(weighted: WeightedGraph) -> bool:
    """Whether adding the weights as floats loses nothing that exact weights are promised."""
    weights = weighted.weights
    if weights.values.dtype == object:
        return False
    return not weights.exact or _kernels.sums_stay_whole(weights.largest, weighted.graph.num_nodes)


def may_overflow(weighted: WeightedGraph) -> bool:
    """Whether the sum along some simple path might be too large for a float."""
    weights = weighted.weights
    if weights.are_objects:
        return weights.kind.rounds
    return weights.largest * weighted.graph.num_nodes > _SAFE_FLOATS


def cost_basis(weights: Weights, costs: Costs, job: Job) -> CostBasis | None:
    """The basis of some costs, if each follows from its own weight and fits two limbs."""
    if costs.scale is None or costs.spares or costs.limbs > 2:
        return None
    if weights.are_objects and not weights.exact:
        return None
    return CostBasis(job.slack, weights.exact, costs.scale, costs.limbs)
