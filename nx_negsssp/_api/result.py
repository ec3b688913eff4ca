"""The result of `shortest_paths`."""

from __future__ import annotations

import functools
import math
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graphs.readers.networkx import node_bound
from .._graphs.snapshot import Layout, Reach, missing_node
from ..core.arrays import Mask, Number
from ..core.job import Stats
from ..core.numbers.scalars import WHOLE_FLOATS
from ..core.tree import Tree


class ShortestPaths:
    """Distances and paths from a source, or from the nearest of several.

    Attributes
    ----------
    stats
        ``stats.engine`` is ``"scan"`` or ``"shortcut"``, whichever answered.
        ``stats.edges_scanned`` is the work of both, and ``stats.rounds`` counts Shortcut rounds.
    """

    def __init__(
        self, whole: Any, reach: Reach, tree: Tree, unbounded: Mask | None, stats: Stats
    ) -> None:
        """`whole` is the Layout that `reach` was cut from, or the NetworkX graph it came from."""
        self.stats = stats
        self._whole, self._origin, self._layout = whole, reach.origin, reach.snapshot.layout
        # Copy a live graph's nodes, unless that would cost far more than the solve did.
        solved = len(tree.forest.parent)
        if not isinstance(whole, Layout) and node_bound(whole) < 64 * solved + 10_000:
            self._whole = dict.fromkeys(whole)
        self._forest, self._reached, self._values = tree.forest, tree.reached(), tree.distances()
        self._unbounded = unbounded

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
        return self._layout.names(self._forest.nodes_to(number))

    @functools.cached_property
    def distances(self) -> NDArray[Any]:
        """Every distance, in node order, as int64, float64 or objects: the first that is exact."""
        if isinstance(self._whole, Layout):
            size, origin = len(self._whole.nodes), self._origin
        else:
            size, origin = self._layout.positions_in(self._whole)
        infinite = len(self._forest.order) < size
        if origin is None and not infinite:
            return narrowest(self._values.copy())
        values = narrowest(self._values[self._reached], infinite)
        result = np.full(size, 0 if values.dtype == np.int64 else math.inf, values.dtype)
        result[self._reached if origin is None else origin[self._reached]] = values
        if self._unbounded is not None:
            result[self._unbounded if origin is None else origin[self._unbounded]] = -math.inf
        return result

    def _number(self, v: Hashable) -> int | None:
        if isinstance(self._whole, Layout):
            number = int(self._whole.numbers([v])[0])
            return number if self._origin is None else self._layout.find(self._whole.nodes[number])
        found = self._layout.find(v)
        if found is None and not (isinstance(v, Hashable) and v in self._whole):
            raise missing_node(v)
        return found


def narrowest(values: NDArray[Any], infinite: bool = False) -> NDArray[Any]:
    """The values as int64, float64 or objects: the first that holds them, and inf if asked."""
    if values.dtype == object:
        kinds = set(map(type, values))
        whole = [value for value in values if type(value) is int]
        least, most = min(whole, default=0), max(whole, default=0)
        if kinds <= {int} and least >= -(2**63) and most < 2**63:
            values = values.astype(np.int64)
        elif kinds <= {int, float} and max(-least, most) <= WHOLE_FLOATS:
            values = values.astype(np.float64)
    if values.dtype == np.int64 and infinite:
        largest = max(-int(values.min(initial=0)), int(values.max(initial=0)))
        return values.astype(np.float64 if largest <= WHOLE_FLOATS else object)
    return values
