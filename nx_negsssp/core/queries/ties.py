"""Every shortest path, where several tie."""

import itertools
import math
from collections.abc import Container, Iterator
from typing import Any

import numpy as np

from ... import _kernels
from ..arrays import Indices, indices, where
from ..failures import reraise_interruption
from ..graph import CsrGraph
from ..job import Job
from ..tree import Tree


def tight_edges(tree: Tree, job: Job) -> Indices:
    """The edges that lie on a shortest path, by the rule of kernels/rules/ties.hpp."""
    graph = tree.weighted.graph
    weights = tree.weighted.weights
    if weights.exact or not (job.slack.rtol or job.slack.atol):
        return tree.exact_ties()
    if weights.values.dtype == object:
        return indices(np.union1d(tree.exact_ties(), _ties_among_objects(tree, job)))
    sums = tree.sums.values.astype(np.float64, copy=False)
    costs = tree.costs.values
    return _kernels.float_ties(graph, costs, tree.labels, weights.tagged(), sums, job.slack)


def _ties_among_objects(tree: Tree, job: Job) -> Indices:
    """The rule's test on distances, for numbers that only Python can add."""
    graph = tree.weighted.graph
    weights = tree.weighted.weights
    reached = tree.reached()
    tails = graph.tails()
    distances = np.where(reached, tree.distances(), 0)
    slacks = np.where(weights.each_exact(), 0, weights.slacks(job.slack))
    excess_of = np.frompyfunc(_excess, 3, 1)
    with np.errstate(over="ignore"):
        excess = excess_of(distances[tails], weights.values, distances[graph.heads])
    return where(reached[tails] & (excess <= _kernels.TIE_SHARE_OF_SLACK * slacks))


def _excess(before: Any, weight: Any, after: Any) -> Any:
    try:
        return before + weight - after
    except OverflowError as error:  # An exact number too large for a float has met one.
        reraise_interruption(error)
        return math.inf


def tied_tails(tree: Tree, job: Job, *, parallel: bool) -> CsrGraph:
    """A row for each node of a single-source tree: the tails of its tight edges, the tree's first.

    With `parallel` false, only the first of any parallel tight edges is kept.
    """
    graph = tree.weighted.graph
    tied = np.zeros(graph.num_edges, bool)
    tied[tight_edges(tree, job)] = True
    return CsrGraph(*_kernels.predecessors(graph, tree.forest, tied, keep_parallel=parallel))


class Ties:
    """The paths along tight edges from a source, given the tails of those into each node."""

    def __init__(self, tails: list[list[int]], source: int) -> None:
        self._tails = tails
        self._source = source
        self._component: list[int] | None = None  # Found at the first dead end.

    def paths_to(self, target: int) -> Iterator[list[int]]:
        """The nodes of each simple shortest path to a reached node, the tree's first."""
        if target == self._source:
            yield [target]
            return
        path = {target: iter(self._tails[target])}  # From the target back, with the choices left.
        node = target
        just_entered = True  # Leaving a node that has led nowhere shows a dead end.
        while True:
            for before in path[node]:
                if before == self._source:
                    just_entered = False
                    yield [before, *reversed(path)]
                elif before not in path and self._leads_back(before, node, path):
                    node = before
                    just_entered = True
                    path[node] = iter(self._tails[node])
                    break
            else:
                if just_entered and self._component is None:
                    self._component = self._components()
                path.popitem()
                if not path:
                    return
                node = next(reversed(path))
                just_entered = False

    def _components(self) -> list[int]:
        offsets = indices([0, *itertools.accumulate(map(len, self._tails))])
        back = CsrGraph(offsets, indices(list(itertools.chain.from_iterable(self._tails))))
        components: list[int] = back.components().tolist()
        return components

    def _leads_back(self, node: int, after: int, path: Container[int]) -> bool:
        """False only if the source cannot reach `node` without touching `path`.

        Zero-weight cycles would otherwise hide exponentially many dead ends between two paths.
        Only the strong component of `after` can be blocked.
        """
        if (components := self._component) is None:
            return True
        stack = [node]
        seen = {node}
        while stack:
            node = stack.pop()
            if node == self._source or components[node] != components[after]:
                return True
            unseen = [v for v in self._tails[node][::-1] if v not in seen and v not in path]
            seen.update(unseen)
            stack += unseen
        return False
