"""A tree that is mended and certified in floats, where it wins by more than slack and rounding.

kernels/search/float_repair.hpp has the argument, and what it saves.
"""

import numpy as np

from .. import _kernels
from .certificate import Forest
from .hint import Hint
from .job import Job
from .tree import Tree
from .weighted_graph import WeightedGraph

#: Below this magnitude, no sum of weights that a repair can make overflows.
_MAX_WEIGHT = 2.0**900
#: How many repairs skip floats after they fail. On weights that tie, they will mostly fail again.
_REST = 7


def mended_in_floats(weighted: WeightedGraph, hint: Hint, job: Job) -> tuple[Tree | None, bool]:
    """The very tree that exact costs would give, or None if floats cannot tell. Also whether the
    repair gave up on the size of the change, as one in exact costs would.
    """
    weights, sources, old = weighted.weights, hint.sources, hint.forest
    floats = weights.values.dtype == float and weights.integral is None and not weights.exact
    if (
        not floats
        or weights.precision is not None
        or len(sources) != 1
        or weights.largest > _MAX_WEIGHT
    ):
        return None, False
    if hint.floats_rest > 0:
        hint.floats_rest -= 1
        return None, False
    sums = np.empty(weighted.graph.num_nodes)
    _kernels.sum_floats(*old, weights.values, sums, False)
    problem = (*weighted.graph, weights.values, sums, weights.largest, *job.slack)
    scanned, gave_up, forest = _kernels.repair_floats(*problem, int(sources[0]), old.order)
    job.stats.edges_scanned += scanned
    if forest is None:
        hint.floats_rest = _REST
        return None, gave_up
    tree = Tree(weighted, sources, Forest(*forest), job)
    tree.sums = sums
    return tree, False
