"""The result of `shortest_paths`."""

from __future__ import annotations

import functools
import math
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graphs.errors import missing_node
from .._graphs.named_graph import Naming
from .._graphs.readers.networkx import node_bound
from ..core.arrays import Indices, Mask, Number, indices
from ..core.job import Stats
from ..core.numbers.sums import narrowest
from ..core.queries.walks import Walks
from ..core.tree import Tree


class ShortestPaths:
    """Distances and paths from a source, or from the nearest of several.

    Attributes
    ----------
    stats
        ``stats.engine`` is ``"scan"``, ``"shortcut"`` or ``"hops"``, whichever answered.
        ``stats.edges_scanned`` is the work of all, and ``stats.rounds`` counts Shortcut rounds.
        Under ``algorithm="paper"``, ``stats.trace`` describes the graph round by round.
    """

    def __init__(
        self,
        whole: Any,
        naming: Naming,
        sources: Indices,
        tree: Tree | Walks,
        unbounded: Mask | None,
        stats: Stats,
        max_edges: int | None = None,
    ) -> None:
        """`whole` is the Naming that `naming` was cut from, or the NetworkX graph it came from."""
        self.stats = stats
        self._whole, self._origin, self._naming = whole, naming.origin, naming
        self._routes = tree if isinstance(tree, Walks) else tree.forest
        self._reached, self._values, self._unbounded = tree.reached(), tree.distances(), unbounded
        self._sources, self._max_edges = sources, max_edges
        # Copy a live graph's nodes, unless that would cost far more than the solve did.
        solved = len(self._reached)
        if not isinstance(whole, Naming) and node_bound(whole) < 64 * solved + 10_000:
            self._whole = dict.fromkeys(whole)

    def __repr__(self) -> str:
        count = len(np.unique(self._sources))
        start = f"{count:,} sources" if count > 1 else repr(self._naming.nodes[self._sources[0]])
        limit = "" if self._max_edges is None else f" within {counted(self._max_edges, 'edge')}"
        reached = counted(int(self._reached.sum()), "node")
        marked = "" if self._unbounded is None else f", and {self._unbounded.sum():,} at -inf"
        return f"<shortest paths from {start}{limit} to {reached}{marked}>"

    def distance(self, v: Hashable) -> Number:
        """The distance to `v`: ``math.inf`` if it is not reached, ``-math.inf`` if it is marked."""
        number = self._number(v)
        if number is None:
            return math.inf
        if self._reached[number]:
            distance: Number = self._values.item(number)
            return distance
        return -math.inf if self._unbounded is not None and self._unbounded[number] else math.inf

    def path(self, v: Hashable) -> list[Hashable] | None:
        """The nodes of a shortest path to `v`, or None if its distance is not finite."""
        number = self._number(v)
        if number is None or not self._reached[number]:
            return None
        return self._naming.names(self._routes.nodes_to(number))

    def edges(self, v: Hashable) -> list[Any] | None:
        """The edges of that path, named as in ``NegativeCycleError.edges``, or None likewise."""
        number = self._number(v)
        if number is None or not self._reached[number]:
            return None
        naming, edges = self._naming, indices(self._routes.edges_to(number))
        return naming.ids_of(edges) if naming.by_id else naming.ends(edges)

    @functools.cached_property
    def distances(self) -> NDArray[Any]:
        """Every distance, in node order, as int64, float64 or objects: the first that is exact."""
        if isinstance(self._whole, Naming):
            size, origin = len(self._whole.nodes), self._origin
        else:
            size, origin = self._naming.positions_in(self._whole)
        infinite = int(np.count_nonzero(self._reached)) < size
        if origin is None and not infinite:
            return narrowest(self._values.copy())
        values = narrowest(self._values[self._reached], infinite)
        result = np.full(size, 0 if values.dtype == np.int64 else math.inf, values.dtype)
        result[self._reached if origin is None else origin[self._reached]] = values
        if self._unbounded is not None:
            result[self._unbounded if origin is None else origin[self._unbounded]] = -math.inf
        return result

    def _number(self, v: Hashable) -> int | None:
        if isinstance(self._whole, Naming):
            number = int(self._whole.numbers([v])[0])
            return number if self._origin is None else self._naming.find(self._whole.nodes[number])
        found = self._naming.find(v)
        if found is None and not (isinstance(v, Hashable) and v in self._whole):
            raise missing_node(v, self._whole, self._whole.__contains__)
        return found


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"
