"""The one record of what is known of a weighted graph. Every query may read it and add to it.

It only saves time: each answer is what a solve from nothing would give. Threads share a record with
no lock, because each field is replaced whole, and a lost update loses only time.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .arrays import NONE, Indices, Mask, Numbers, indices
from .certificate import Forest
from .graph import CsrGraph, Subgraph
from .job import Job
from .numbers import wide
from .numbers.costs import Costs
from .numbers.slack import Slack

if TYPE_CHECKING:
    from .weighted_graph import WeightedGraph

#: A record keeps the latest trees, and the one that makes the best potential.
_MOST_TREES = 3
#: Repairing a potential is no quicker than a new solve if over one row in so many has changed.
_STALE_SHARE = 16
#: How many repairs skip floats after they could not tell. On weights that tie, they seldom will.
_FLOAT_BACKOFF = 7


class Terms(NamedTuple):
    """The options of a job on which an answer or its statistics may depend."""

    slack: Slack
    algorithm: str
    seed: int | None

    @staticmethod
    def of(job: Job) -> Terms:
        return Terms(job.slack, job.algorithm, job.seed)


def same_sources(first: Indices, second: Indices) -> bool:
    return len(first) == len(second) and first.tobytes() == second.tobytes()


@dataclass(slots=True)
class KnownTree:
    """A certified tree. Its paths' costs are a potential on all that it reaches."""

    sources: Indices
    forest: Forest
    #: The rows of the graph whose edges it numbers.
    offsets: Indices
    #: None if it was found under earlier weights.
    terms: Terms | None
    engine: str
    #: The edges that tie, if the solve found them on its way.
    tight: Indices | None = None
    #: Its distances as a potential in the weights' own numbers, once those have been checked.
    feasible_values: NDArray[Any] | None = None

    @property
    def spans(self) -> bool:
        return len(self.forest.order) == len(self.forest.parent)

    def under_earlier_weights(self) -> KnownTree:
        return KnownTree(self.sources, self.forest, self.offsets, None, self.engine)

    def holds_under(self, slack: Slack) -> bool:
        return self.terms is not None and self.terms.slack == slack

    def reaches(self, nodes: Indices) -> bool:
        if self.spans:
            return True
        without_parent = nodes[self.forest.parent[nodes] == NONE]
        return not len(without_parent) or bool(np.isin(without_parent, self.sources).all())

    def forest_on(self, graph: CsrGraph) -> Forest:
        """The forest in a graph's own numbers, without the paths that have lost an edge."""
        if graph.offsets is self.offsets:
            return self.forest
        return Forest(*_kernels.transplant(self.forest, self.offsets, graph))


class KnownCycle(NamedTuple):
    """A certified negative cycle that some sources reach."""

    sources: Indices
    edges: Indices
    #: None if it was found under earlier weights.
    terms: Terms | None
    #: Whether a solve from nothing would have given it too.
    may_be_named: bool


class CostBasis(NamedTuple):
    """Under two equal bases, equal weights have equal costs."""

    slack: Slack
    exact: bool
    scale: tuple[int, int]
    limbs: int


@dataclass
class Potential:
    """For each node, the cost of the lightest path that ends there, or less after a repair.

    No other potential keeps a search as near to its source. A node that may lead to a negative
    cycle has the label that stands for "not reached".
    """

    basis: CostBasis
    labels: Numbers
    spans: bool
    #: The nodes whose edges have changed since it was certified, or None if there are none.
    stale_rows: Indices | None = None

    def covers(self, nodes: Indices) -> bool:
        return self.spans or bool(wide.reached(self.labels[nodes]).all())

    @functools.cached_property
    def lowest(self) -> int:
        return wide.least(self.labels)

    def after_edits(self, rows: Indices) -> Potential | None:
        """The potential with those rows stale too, or None if they are too many."""
        if not self.spans:
            rows = rows[wide.reached(self.labels[rows])]
        stale = np.unique(rows) if self.stale_rows is None else np.union1d(rows, self.stale_rows)
        if len(stale) > len(self.labels) // _STALE_SHARE + _STALE_SHARE:
            return None
        return replace(self, stale_rows=indices(stale))


class NearbyCosts(NamedTuple):
    """A graph's costs, in the form that a search near its sources takes."""

    basis: CostBasis
    graph: _kernels.NearbyGraph


class InexactReach(NamedTuple):
    """Which nodes lead to an inexact weight."""

    #: The nodes that have such an edge of their own.
    tails: Indices
    marks: Mask
    #: False if it was found under earlier weights.
    is_current: bool


class BatteryCosts(NamedTuple):
    """A graph's costs of any width, with what else a search on a battery needs."""

    slack: Slack
    costs: Costs
    #: A node that it does not cover has the label that stands for "not reached".
    potential: Numbers
    #: The working memory of a search. A thread takes it out while it uses it.
    idle_searches: list[_kernels.BatterySearch]


@dataclass(slots=True)
class Shared:
    """What a graph has in common with all those that differ from it only in their weights."""

    #: How many more repairs will skip floats, since they last failed.
    float_backoff: int = 0
    #: The working memory of searches, by limbs. A thread takes one out while it uses it.
    idle_searches: dict[int, list[_kernels.NearbySearch]] = field(default_factory=dict)

    def note_repair(self, *, by_floats: bool) -> None:
        """Count a solve that had an earlier tree of floats to start from."""
        if self.float_backoff > 0:
            self.float_backoff = max(self.float_backoff - 1, 0)
        elif not by_floats:
            self.float_backoff = _FLOAT_BACKOFF


class Knowledge:
    """What is known of one graph under one set of weights."""

    #: The latest comes first.
    trees: tuple[KnownTree, ...] = ()
    cycle: KnownCycle | None = None
    potential: Potential | None = None
    #: How many nodes solves have reached since the last attempt at a potential.
    nodes_solved: int = 0
    #: Whether the last solve from nothing read each edge more than a few times.
    slow: bool = False
    #: Whether the shortcut engine answered that solve.
    hard: bool = False
    #: The costs under the last slack that was asked for. They are None if they suit no search.
    nearby_costs: tuple[Slack, NearbyCosts | None] | None = None
    battery_costs: BatteryCosts | None = None
    reversed_edges: Subgraph | None = None
    inexact_reach: InexactReach | None = None

    def __init__(self, shared: Shared | None = None) -> None:
        #: The graphs that are made from this one, such as its reverse, by name.
        self.derived: dict[str, WeightedGraph] = {}
        #: What was known of those under earlier weights.
        self.inherited: dict[str, Knowledge] = {}
        self.shared = shared or Shared()

    def trees_for(self, job: Job) -> Sequence[KnownTree]:
        """The trees that a job may start from. One that names an engine gets no other's work."""
        if job.algorithm == "auto":
            return self.trees
        if job.shortcut_only:
            return ()
        return [
            tree for tree in self.trees if not tree.terms or tree.terms.algorithm == job.algorithm
        ]

    def answer_for(self, sources: Indices, job: Job) -> KnownTree | None:
        """The tree that this very question has given before."""
        tree = self.tree_from(sources, job)
        return tree if tree is not None and tree.terms == Terms.of(job) else None

    def cycle_for(self, sources: Indices, job: Job) -> KnownCycle | None:
        """The cycle that this very question has met before."""
        cycle = self.cycle
        if cycle is None or cycle.terms != Terms.of(job):
            return None
        return cycle if same_sources(cycle.sources, sources) else None

    def tree_from(self, sources: Indices, job: Job) -> KnownTree | None:
        """A tree from these very sources, under any weights."""
        for tree in self.trees_for(job):
            if same_sources(tree.sources, sources):
                return tree
        return None

    def tree_reaching(self, nodes: Indices, job: Job) -> KnownTree | None:
        """A tree under these weights that reaches the nodes, so that they lead to no cycle."""
        for tree in self.trees_for(job):
            if tree.holds_under(job.slack) and tree.reaches(nodes):
                return tree
        return None

    def has_cycle_under(self, slack: Slack) -> bool:
        """Whether a negative cycle has been found somewhere under these weights."""
        cycle = self.cycle
        return cycle is not None and cycle.terms is not None and cycle.terms.slack == slack

    def add(self, tree: KnownTree) -> None:
        trees = [tree]
        for old in self.trees:
            if not same_sources(old.sources, tree.sources):
                trees.append(old)
        if len(trees) > _MOST_TREES:
            del trees[-2 if widest(trees) is trees[-1] else -1]
        self.trees = tuple(trees)
        self.nodes_solved += len(tree.forest.order)

    def handed_on(self, *, edited_rows: Indices | None, same_edges: bool) -> Knowledge:
        """The record of a graph with the same nodes and other weights. Nothing is repaired yet.

        `edited_rows` holds the tail of each edge that has changed, or is None if any may have.
        """
        successor = Knowledge(self.shared)
        successor.slow = self.slow
        successor.hard = self.hard
        successor.trees = tuple(map(KnownTree.under_earlier_weights, self.trees))
        potential = self.potential
        if potential is not None and edited_rows is not None and (same_edges or potential.spans):
            successor.potential = potential.after_edits(edited_rows)
        if same_edges:
            cycle = self.cycle
            successor.cycle = cycle and cycle._replace(terms=None)
            reach = self.inexact_reach
            successor.inexact_reach = reach and reach._replace(is_current=False)
            successor.reversed_edges = self.reversed_edges
        records = self.inherited.copy()
        for name, graph in self.derived.copy().items():
            records[name] = graph.known
        for name, known in records.items():
            successor.inherited[name] = known.handed_on(edited_rows=None, same_edges=same_edges)
        return successor


def widest(trees: Sequence[KnownTree]) -> KnownTree:
    """The tree that reaches the most nodes. Among those, it has the most sources."""
    return max(trees, key=lambda tree: (len(tree.forest.order), len(tree.sources)))
