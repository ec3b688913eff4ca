"""A tree that is repaired and certified in floats, where it wins by more than slack and rounding.

kernels/search/float_repair.hpp has the argument, and what it saves.
"""

from typing import NamedTuple

import numpy as np

from .. import _kernels
from .certificate import Forest
from .hint import Hint
from .job import Job
from .numbers.weights import Weights
from .tree import Tree
from .weighted_graph import WeightedGraph

#: Below this magnitude, no sum of weights that a repair can make overflows.
_MAX_WEIGHT = 2.0**900
#: How many repairs skip floats after they fail. On weights that tie, they will mostly fail again.
_BACKOFF = 7


class FloatRepair(NamedTuple):
    """What came of a repair in floats."""

    #: The very tree that exact costs would give, unless floats cannot tell.
    tree: Tree | None = None
    #: Whether it gave up on the size of the change, as a repair in exact costs would.
    gave_up: bool = False


def repair_in_floats(weighted: WeightedGraph, hint: Hint, job: Job) -> FloatRepair:
    """The tree from the hint's source, found without making exact costs."""
    weights = weighted.weights
    if len(hint.sources) != 1 or not _are_plain_floats(weights):
        return FloatRepair()
    if hint.float_backoff > 0:
        hint.float_backoff -= 1
        return FloatRepair()
    sums = hint.forest.float_sums(weights.values)
    repair = _kernels.repair_floats(
        weighted.graph,
        weights.values,
        sums,
        hint.forest.order,
        source=int(hint.sources[0]),
        largest_weight=weights.largest,
        slack=job.slack,
    )
    job.stats.edges_scanned += repair.scanned
    if repair.forest is None:
        hint.float_backoff = _BACKOFF
        return FloatRepair(gave_up=len(repair.due) > 0)
    tree = Tree(weighted, hint.sources, Forest(*repair.forest), job)
    tree.sums = sums
    return FloatRepair(tree)


def _are_plain_floats(weights: Weights) -> bool:
    """Whether all are Python's floats, with slack, and far from overflow."""
    return (
        weights.values.dtype == np.float64
        and weights.integral is None
        and weights.precision is None
        and not weights.exact
        and weights.largest <= _MAX_WEIGHT
    )
