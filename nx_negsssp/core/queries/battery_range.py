"""The best paths on a battery, to all that is in its range.

kernels/search/battery_search.hpp has the search and its certificate. It works on costs, which among
floats hold slack, so it would turn away a trip that ends with a charge of just zero. Where it has,
the limit is raised past that trip's slack, and the search runs again.
"""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ..arrays import NONE, Indices, Mask, Numbers
from ..certificate import Forest
from ..failures import reraise_interruption
from ..graph import Subgraph, group_by_tail
from ..job import Job
from ..knowledge import BatteryCosts
from ..numbers import wide
from ..numbers.costs import Costs
from ..numbers.kind import Weight
from ..numbers.kinds import nearest_float
from ..numbers.reading import read_weights
from ..numbers.replacing import replaced
from ..numbers.scalars import as_fraction
from ..tree import Tree
from ..tree_sums import Sums
from ..weighted_graph import WeightedGraph
from .battery import Battery, Limits
from .nearby import nearby


class InRange(NamedTuple):
    """The nodes in range, with only the edges of their paths."""

    part: Subgraph
    #: It spans the part. Its distances are the charge used, which need be no sum of its weights.
    tree: Tree


class _Exits(NamedTuple):
    """The edges that lead out of range."""

    edges: Indices
    tails: Indices  # By their numbers in the part.
    labels: Numbers  # What each would give its head.


class RangeFinder:
    """Searches on one graph, each at the cost of what is in range. Threads can share it."""

    def __init__(self, weighted: WeightedGraph, kept: BatteryCosts) -> None:
        self._graph = weighted.graph
        self._weights = weighted.weights
        self._slack, self._costs, self._potential, self._idle = kept

    def find(self, sources: Indices, battery: Battery, job: Job) -> InRange:
        """All that the battery reaches from the nearest source. It must suit the weights."""
        limits = strict = battery.limits(self._weights, self._costs, self._graph.num_nodes)
        while True:
            found, exits = self._search(sources, battery, limits, job)
            if self._weights.exact or not (self._slack.rtol or self._slack.atol):
                break
            just_missed = self._just_missed(exits, found.tree, battery)
            if not just_missed.any():
                break
            # The allowance at least doubles each time, so the searches are few.
            needed = max(wide.unpack(exits.labels[just_missed])) - strict.empty
            limits = strict._replace(empty=strict.empty + 2 * needed)
        if not self._weights.exact:
            found.tree.sums = _at_most(found.tree.sums, battery.charge)
        return found

    def _search(
        self, sources: Indices, battery: Battery, limits: Limits, job: Job
    ) -> tuple[InRange, _Exits]:
        try:
            search = self._idle.pop()
        except IndexError as error:
            reraise_interruption(error)
            search = _kernels.BatterySearch(self._graph, self._costs.values, self._potential)
        members, exits, scanned = search.search(sources, wide.pack(limits, self._costs.limbs))
        self._idle[:] = [search]
        job.stats.edges_scanned += scanned
        nodes, parents, edges, full = members
        part, forest = _as_part(nodes, parents, edges)
        numbers = forest.order
        weighted = WeightedGraph(part.graph, self._weights.take(part.edges))
        roots = numbers[parents == NONE]
        tree = Tree(weighted, roots, forest, job)
        if len(full):
            tree = _restarted_at(numbers[full], tree, battery, job)
        exit_edges, exit_tails, words = exits
        labels = words.reshape(-1, self._costs.limbs)
        return InRange(part, tree), _Exits(exit_edges, numbers[exit_tails], labels)

    def _just_missed(self, exits: _Exits, tree: Tree, battery: Battery) -> Mask:
        """Which exits need no more than the charge, to within its slack and their own."""
        weights = self._weights.take(exits.edges)
        before = tree.sums.values[exits.tails]
        charge: Any = as_fraction(battery.charge)
        rounded = min(nearest_float(charge), np.finfo(float).max)
        slacks = weights.slacks(self._slack) + weights.widest_slack(self._slack).of(rounded)
        if self._weights.are_objects:
            lacking = _fractions(before) + _fractions(weights.values) - charge
        else:
            with np.errstate(over="ignore"):
                lacking = before.astype(float) + weights.values - rounded
        return np.asarray(lacking <= slacks, bool)


def known_finder(weighted: WeightedGraph, sources: Indices, job: Job) -> RangeFinder | None:
    """A finder for these sources from what the graph's record holds, or None if a solve is due."""
    # The costs have slack, which exact weights must not get from a float that is out of reach.
    if job.shortcut_only or not (weighted.weights.exact or weighted.reaches_inexact(sources)):
        return None
    known = weighted.known
    kept = known.battery_costs
    if kept and kept.slack == job.slack and wide.reached(kept.potential[sources]).all():
        return RangeFinder(weighted, kept)
    if (searches := nearby(weighted, sources, job)) is not None:
        return _new_finder(weighted, weighted.costs(job), searches.potential.labels, job)
    if (reaching := known.tree_reaching(sources, job)) is not None:
        return finder_under(Tree(weighted, reaching.sources, reaching.forest, job), job)
    return None


def finder_under(tree: Tree, job: Job) -> RangeFinder:
    """A finder for any sources that a tree reaches."""
    costs = tree.weighted.costs(job)
    return _new_finder(tree.weighted, costs, tree.forest.path_costs(costs, tree.sources), job)


def _new_finder(weighted: WeightedGraph, costs: Costs, potential: Numbers, job: Job) -> RangeFinder:
    """A finder under a potential in these costs. The graph's record keeps both."""
    kept = weighted.known.battery_costs = BatteryCosts(job.slack, costs, potential, [])
    return RangeFinder(weighted, kept)


def _fractions(numbers: NDArray[Any]) -> NDArray[np.object_]:
    exact: list[Fraction] = list(map(as_fraction, numbers.tolist()))
    return np.fromiter(exact, object, len(exact))


def _as_part(nodes: Indices, parents: Indices, edges: Indices) -> tuple[Subgraph, Forest]:
    """A tree that is listed breadth first, as a subgraph in node order and a forest of that."""
    in_node_order = np.argsort(nodes)
    numbers = np.empty(len(nodes), np.int32)
    numbers[in_node_order] = np.arange(len(nodes))
    roots = int(np.count_nonzero(parents == NONE))
    tails = numbers[parents[roots:]]
    graph, places, _ = group_by_tail(len(nodes), tails, numbers[roots:])
    forest = Forest(numbers, *np.full((2, len(nodes)), NONE, np.int32))
    forest.parent[numbers[roots:]] = tails
    forest.via[graph.heads] = np.arange(graph.num_edges)
    return Subgraph(graph, edges[roots:][places], nodes[in_node_order]), forest


def _restarted_at(full: Indices, tree: Tree, battery: Battery, job: Job) -> Tree:
    """The tree, with distances that start afresh at the nodes where the battery is full.

    Those are the plain sums of another tree, in which each such node hangs from a root.
    """
    forest = tree.forest
    weights = tree.weighted.weights
    restart = read_weights([battery.distance_when_full(weights)], name=int)
    edges = np.sort(forest.via[full])
    weights = replaced(weights, edges, restart.take(np.zeros_like(edges)), name=int)
    weighted = WeightedGraph(tree.weighted.graph, weights)
    parent = forest.parent.copy()
    parent[full] = tree.sources[0]
    restarted = Tree(weighted, tree.sources, forest, job)
    restarted.sums = Tree(weighted, tree.sources, forest._replace(parent=parent), job).sums
    return restarted


def _at_most(sums: Sums, charge: Weight) -> Sums:
    """The distances, with any that rounding has taken past the charge drawn back to it."""
    if sums.values.dtype == np.float64:
        charge = nearest_float(as_fraction(charge))
    too_far = sums.values > charge
    return Sums(np.where(too_far, charge, sums.typed())) if too_far.any() else sums
