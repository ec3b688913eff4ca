"""Distances among some edges with no negative cycle, from the engines and in the caller's types."""

import math
from collections.abc import Hashable, Iterable
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Indices, indices
from ..graph import group_by_tail
from ..job import Job
from ..numbers.reading import read_weights
from ..numbers.sums import negated_sums
from ..queries.potential import feasible_values
from ..solving import solve_tree
from ..tree import Tree
from ..weighted_graph import WeightedGraph
from .feasible_graph import Edge


class Distances:
    """Each method gives a dict over `names`, which are followed by the edges' other ends."""

    def __init__(self, names: Iterable[Hashable], edges: Iterable[Edge], job: Job) -> None:
        ordered = sorted(edges, key=attrgetter("rank"))
        numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
        self._tails = indices([numbers.setdefault(edge.tail, len(numbers)) for edge in ordered])
        self._heads = indices([numbers.setdefault(edge.head, len(numbers)) for edge in ordered])
        self._weights = read_weights([edge.weight for edge in ordered], name=int)
        self._numbers = numbers
        self._job = job

    def from_node(self, source: Hashable) -> dict[Hashable, Any]:
        """The distances from a node, or inf."""
        tree = self._tree(self._tails, self._heads, indices([self._numbers[source]]))
        reached = np.flatnonzero(tree.reached())
        return self._named(reached, tree.distances()[reached], math.inf)

    def negated_to_node(self, target: Hashable) -> dict[Hashable, Any]:
        """Minus the distances to a node, or -inf."""
        tree = self._tree(self._heads, self._tails, indices([self._numbers[target]]))
        reached = np.flatnonzero(tree.reached())
        return self._named(reached, negated_sums(tree.distances()[reached]), -math.inf)

    def least_potential(self) -> dict[Hashable, Any]:
        """The least feasible potential that is nowhere negative."""
        everywhere = indices(np.arange(len(self._numbers)))
        tree = self._tree(self._heads, self._tails, everywhere)
        return self._named(everywhere, negated_sums(feasible_values(tree, self._job)), None)

    def _tree(self, tails: Indices, heads: Indices, sources: Indices) -> Tree:
        rows = group_by_tail(len(self._numbers), tails, heads)
        weighted = WeightedGraph(rows.graph, self._weights.take(rows.edges))
        return solve_tree(weighted, sources, self._job)

    def _named(
        self, nodes: NDArray[np.integer], held: NDArray[Any], otherwise: float | None
    ) -> dict[Hashable, Any]:
        names = list(self._numbers)
        numbers = held.tolist()
        if len(self._weights.types) == 1 and not any(numbers):
            (cls,) = self._weights.types
            numbers = [cls()] * len(numbers)  # A tree with no edges does not know their type.
        values = self._weights.unit.restore_list(numbers)
        named: dict[Hashable, Any] = dict.fromkeys(names, otherwise)
        named.update(zip(map(names.__getitem__, nodes.tolist()), values, strict=True))
        return named
