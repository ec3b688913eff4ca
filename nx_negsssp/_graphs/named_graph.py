"""A graph as it was read: the core's numbered arrays, and the caller's names for them."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import cast

import numpy as np

from ..core.arrays import Indices, indices, where
from ..core.certificate import CycleFound
from ..core.graph import Subgraph
from ..core.job import Job
from ..core.numbers.weights import Weights
from ..core.queries.simple_paths import toward
from ..core.solving import solve_tree
from ..core.tree import Tree
from ..core.weighted_graph import WeightedGraph
from .errors import (
    Cycle,
    NegativeCycleError,
    PositiveCycleError,
    cycle_error,
    name_cycle,
    positive_cycle_error,
    with_note,
    zeros_hint,
)
from .naming import Naming


class NamedGraph(WeightedGraph):
    """The core's weighted graph, with the caller's names for its nodes and edges."""

    __slots__ = ("naming", "negation_of")

    def __init__(
        self, naming: Naming, weights: Weights, negation_of: Weights | None = None
    ) -> None:
        super().__init__(naming.graph, weights)
        self.naming = naming
        #: The caller's weights, if these are minus those so that longest paths are shortest.
        self.negation_of = negation_of

    def __reduce__(self) -> tuple[object, ...]:
        return NamedGraph, (self.naming, self.weights, self.negation_of)

    def unknown(self) -> NamedGraph:
        """The same graph with an empty record."""
        return NamedGraph(self.naming, self.weights, self.negation_of)

    def restricted(self, part: Subgraph) -> NamedGraph:
        given = None if self.negation_of is None else self.negation_of.take(part.edges)
        return NamedGraph(self.naming.restricted(part), self.weights.take(part.edges), given)

    def present(self, naming: Naming | None = None) -> NamedGraph:
        """The graph without the edges whose weight means "no edge". Its naming may be at hand."""
        if self.weights.absent is None:
            return self
        absent = where(self.weights.absent)
        return NamedGraph(naming or self.naming.without(absent), self.weights.without(absent))

    def reverse(self) -> NamedGraph:
        """The graph with every edge turned around."""
        return self._derived("reverse", NamedGraph._make_reverse)

    def _make_reverse(self) -> NamedGraph:
        reverse = self.restricted(self.reversed_edges())
        reverse.naming.flipped = not self.naming.flipped
        return reverse

    def negated(self) -> NamedGraph:
        """The graph under minus its weights. A cycle in it raises PositiveCycleError."""
        return self._derived("negated", NamedGraph._make_negated)

    def _make_negated(self) -> NamedGraph:
        return NamedGraph(self.naming, self.weights.negated(), self.weights)

    def _derived(self, name: str, make: Callable[[NamedGraph], NamedGraph]) -> NamedGraph:
        """A graph that the record keeps. It takes over what was known under earlier weights."""
        known = self.known
        if (graph := known.derived.get(name)) is None:
            graph = make(self)
            graph.known = known.inherited.pop(name, graph.known)
            known.derived[name] = graph
        return cast("NamedGraph", graph)

    def unweighted(self) -> NamedGraph:
        return NamedGraph(self.naming, Weights.missing(self.graph.num_edges))

    def reach(self, sources: Indices) -> tuple[NamedGraph, Indices]:
        """A graph that holds all that the sources reach, and their numbers in it."""
        return self.cut(self.part_to_solve(sources), sources)

    def cut(self, part: Subgraph | None, sources: Indices) -> tuple[NamedGraph, Indices]:
        if part is None or part.nodes is None:
            return self, sources
        return self.restricted(part), indices(np.searchsorted(part.nodes, sources))

    def tree(self, sources: Indices, job: Job) -> Tree:
        """Shortest paths from the nearest source. Raises NegativeCycleError."""
        try:
            return solve_tree(self, sources, job)
        except CycleFound as found:
            raise self.error(found) from None

    def tree_toward(self, source: int, target: int, job: Job) -> tuple[NamedGraph, Tree]:
        """A tree in which only a cycle on the way to the target is an error, and its graph."""
        sources = indices([source])
        with contextlib.suppress(CycleFound):
            return self, solve_tree(self, sources, job, any_cycle=True)
        part = self.restricted(toward(self.graph, target))
        return part, part.tree(sources, job)

    def error(self, found: CycleFound) -> NegativeCycleError | PositiveCycleError:
        directed = self.naming.directed
        if self.negation_of is not None:
            given = NamedGraph(self.naming, self.negation_of)
            weights = given.weights.numbers(found.edges)
            return positive_cycle_error(given.cycle(found.edges), weights, directed=directed)
        weights = self.weights.numbers(found.edges)
        hint = zeros_hint(self) if self.naming.dense else ""
        return cycle_error(self.cycle(found.edges), weights, directed=directed, hint=hint)

    def cycle(self, edges: Indices) -> Cycle:
        naming = self.naming
        keys = naming.keys
        return name_cycle(
            naming.names(self.graph.tails_of(edges).tolist()),
            self.weights.total(edges),
            keys=None if keys is None else [keys[edge] for edge in edges.tolist()],
            ids=naming.edge_names(edges) if naming.by_id else None,
            flipped=naming.flipped,
        )

    def negative_cycle(self, edges: Indices) -> Cycle:
        """A cycle that slack did not forgive, with a note if more of it would."""
        return with_note(self.cycle(edges), self.weights.numbers(edges))
