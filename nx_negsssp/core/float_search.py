"""Trees that are found and certified in floats, where they win by more than slack and rounding.

Such a tree is the very one that exact costs give. kernels/certificate/float_certificate.hpp has
the argument. Where floats cannot tell, the caller goes on in exact costs.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .. import _kernels
from .._kernels import FloatOutcome as FloatOutcome
from .arrays import Floats, Indices
from .certificate import CycleFound, Forest
from .job import Job
from .tree import Tree
from .weighted_graph import WeightedGraph

#: With fewer edges, floats save less than it costs to look for ties first.
MIN_EDGES = 2**14
#: How many weights are sampled for repeats, and how many repeats foretell ties.
_SAMPLE, _MANY_REPEATS = 512, 8


class FloatResult(NamedTuple):
    """What came of a search in floats."""

    outcome: FloatOutcome
    #: The answer, if the outcome is TREE.
    tree: Tree | None = None
    #: A start for exact costs, if the outcome is TOO_CLOSE.
    near_forest: Forest | None = None


def floats_apply(weighted: WeightedGraph, sources: Indices) -> bool:
    """Whether there is one source, and the weights are held as doubles and have slack."""
    weights = weighted.weights
    doubles = weights.values.dtype == np.float64 and weights.precision is None
    return doubles and not weights.exact and len(sources) == 1


def floats_promise_well(weighted: WeightedGraph, sources: Indices, job: Job) -> bool:
    """Whether a fresh search in floats is likely to pay: the graph is large, and ties are few."""
    values = weighted.weights.values
    if len(values) < MIN_EDGES or _few_distinct(values):
        return False
    return not _kernels.probe_finds_tie(weighted.graph, values, int(sources[0]), job.slack)


def _few_distinct(values: Floats) -> bool:
    """Whether a sample shows by its repeats that the weights take few values, so that paths tie."""
    sample = np.sort(values[:: max(len(values) // _SAMPLE, 1) | 1])
    repeats = sample[1:][sample[1:] == sample[:-1]]
    distinct = len(sample) - len(repeats)
    # One value that recurs among many others, such as a "big M", makes no ties.
    return len(np.unique(repeats)) >= _MANY_REPEATS or 4 * distinct <= len(sample)


def search_in_floats(
    weighted: WeightedGraph, sources: Indices, job: Job, budget: int
) -> FloatResult:
    """Solve afresh, within about so many edge scans. Raises a certified CycleFound."""
    if not weighted.weights.negative:
        return _run(weighted, sources, job, lambda search: search.search())
    return _run(weighted, sources, job, lambda search: search.scan(budget))


def repair_in_floats(
    weighted: WeightedGraph, sources: Indices, earlier: Forest, job: Job
) -> FloatResult:
    """Solve from an earlier tree of the same source."""
    return _run(weighted, sources, job, lambda search: search.repair(earlier))


def _run(
    weighted: WeightedGraph,
    sources: Indices,
    job: Job,
    method: Callable[[_kernels.FloatSearch], FloatOutcome],
) -> FloatResult:
    weights = weighted.weights
    sums = np.empty(weighted.graph.num_nodes)
    search = _kernels.FloatSearch(
        weighted.graph,
        weights.values,
        sums,
        source=int(sources[0]),
        largest_weight=weights.largest,
        slack=job.slack,
    )
    outcome = method(search)
    job.stats.edges_scanned += search.scanned
    if outcome is FloatOutcome.CYCLE:
        raise CycleFound(search.take_cycle())
    if outcome is FloatOutcome.TOO_CLOSE:
        return FloatResult(outcome, near_forest=Forest(*search.take_forest()))
    if outcome is not FloatOutcome.TREE:
        return FloatResult(outcome)
    tree = Tree(weighted, sources, Forest(*search.take_forest()), job)
    tree.by_floats = True
    tree.float_sums = sums
    return FloatResult(outcome, tree=tree)
