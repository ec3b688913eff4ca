"""A potential in the weights' own arithmetic."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..failures import suppress
from ..job import Job
from ..numbers import wide
from ..numbers.sums import plainest
from ..tree import Tree


def potential_values(tree: Tree, job: Job) -> NDArray[Any]:
    """A new array of the feasible values of a tree from all nodes. The record keeps them too."""
    kept = tree.weighted.known.answer_for(tree.sources, job)
    if kept is None:
        return plainest(feasible_values(tree, job)).copy()
    if kept.feasible_values is None:
        kept.feasible_values = plainest(feasible_values(tree, job))
    return kept.feasible_values.copy()


def feasible_values(tree: Tree, job: Job) -> NDArray[Any]:
    """The distances of a tree that spans the graph, such that no edge misses by over its slack.

    Float sums along near-tied paths can miss by a whole path's slack. The exact labels never do,
    but they include the slack and so look less round: they are the second choice.
    """
    values = tree.sums.values
    graph = tree.weighted.graph
    weights = tree.weighted.weights
    if weights.exact:
        return values
    with np.errstate(over="ignore"), suppress(OverflowError):
        at_heads = values.take(graph.heads)
        missed_by = at_heads - (weights.values + values.repeat(graph.degrees()))
        rounding = 2**-50 * abs(at_heads)
        if (missed_by <= weights.slacks(job.slack) + rounding).all():
            return values
    costs = tree.weighted.costs(job)
    top, bottom = costs.weight_of_one.as_integer_ratio()
    labels = wide.unpack(tree.forest.path_costs(costs, tree.sources))
    return np.array([label * top / bottom for label in labels])
