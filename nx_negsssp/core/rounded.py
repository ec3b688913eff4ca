"""Fractions with unrelated denominators: solve with rounded costs, then check in exact numbers.

Their common denominator grows with the number of edges, and exact costs with its square. So each
weight is rounded up to a fine grid instead. A cycle that is negative there is negative in truth.
An edge that loses there by more than the rounding of two paths loses in truth too, and the few
others are compared as Fractions. A float among them counts as the Fraction that is its cost.
"""

import numpy as np

from .. import _kernels
from .arrays import Indices, where
from .certificate import certify_labels
from .engines import solve
from .job import Job
from .numbers import wide
from .numbers.costs import Costs, spared_edges, unscaled_costs
from .numbers.kind import common_denominator
from .numbers.kinds import common_kind
from .numbers.scalars import as_fraction
from .numbers.weights import Weights
from .tree import Tree
from .weighted_graph import WeightedGraph

#: A common denominator of more bits than this is not worth making.
_COMMON_BITS = 256
#: The grids to try, in bits after the point.
_GRIDS = (64, 512, 4096)


def has_unrelated_denominators(weighted: WeightedGraph) -> bool:
    """Whether the weights' common denominator is too wide to be worth making."""
    weights = weighted.weights
    if not weights.are_objects:
        return False
    free = {cls for cls in weights.types if _has_free_denominators(cls)}
    if not free:
        return False
    denominators = (weights.kind.ratio(value)[1] for value in weights.values if type(value) in free)
    return common_denominator(denominators, _COMMON_BITS) is None


def _has_free_denominators(cls: type) -> bool:
    kind = common_kind(frozenset({cls}))
    return kind is not None and kind.has_free_denominators


def with_exact_weights(weighted: WeightedGraph, job: Job) -> WeightedGraph:
    """A graph of Fractions with the same costs. If some weight is a float, they include slack."""
    graph = weighted.graph
    weights = weighted.weights
    if weights.kind.has_free_denominators:
        return weighted
    spared = None if weights.exact else spared_edges(graph, weights, job.slack)
    costs = map(as_fraction, unscaled_costs(weights, job.slack, spared))
    return WeightedGraph(graph, Weights(np.fromiter(costs, object, graph.num_edges)))


def rounded_costs(exact: WeightedGraph, grid: int = _GRIDS[0]) -> Costs:
    """Each weight rounded up to so many bits after the point."""
    num_nodes = exact.graph.num_nodes
    ratios = (value.as_integer_ratio() for value in exact.weights.values)
    values = [-((-top << grid) // bottom) for top, bottom in ratios]
    bits = max(max(values), -min(values), num_nodes).bit_length()
    return Costs(wide.pack(values, wide.limbs_for(bits, num_nodes)), bits, True)


def solve_rounded(weighted: WeightedGraph, sources: Indices, job: Job) -> Tree | None:
    """The tree of exact costs, or None if no grid is fine enough. Raises CycleFound."""
    exact = with_exact_weights(weighted, job)
    tree = _on_grids(exact, sources, job)
    if tree is None or exact is weighted:
        return tree
    in_own_weights = Tree(weighted, sources, tree.forest, job)
    in_own_weights.tight = tree.tight
    return in_own_weights


def _on_grids(weighted: WeightedGraph, sources: Indices, job: Job) -> Tree | None:
    graph = weighted.graph
    for grid in _GRIDS:
        costs = rounded_costs(weighted, grid)
        labels, forest = solve(graph, costs, sources, job)
        # Each edge of a path gained less than one, and a path has fewer edges than there are nodes.
        lenient = labels.copy()
        lenient[~wide.reached(labels)] = 0
        _kernels.shift_add(lenient, 0, wide.pack([graph.num_nodes], costs.limbs))
        close = _kernels.admissible_edges(*graph, costs.values, labels, lenient)[2]
        if (tree := _checked(Tree(weighted, sources, forest, job), close, job)) is not None:
            return tree
    return None


def _checked(tree: Tree, close: Indices, job: Job) -> Tree | None:
    graph = tree.weighted.graph
    weights = tree.weighted.weights.values
    in_tree = tree.tight = tree.forest.via[tree.forest.via >= 0]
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
    marks[in_tree] = marks[doubtful[spare == 0]] = 0
    level = wide.start_labels(graph.num_nodes, 1, tree.forest.order)
    forest = certify_labels(graph, marks, level, tree.sources[sums[tree.sources] == 0])
    chosen = Tree(tree.weighted, tree.sources, forest, job)
    chosen.tight = where(marks[:, 0] == 0)
    return chosen
