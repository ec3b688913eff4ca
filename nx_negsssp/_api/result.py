"""The result of `shortest_paths` and `longest_paths`."""

from __future__ import annotations

import functools
import math
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._graphs.display import MOST_ROWS, arrows, brief, counted, html_table, weight_text
from .._graphs.errors import missing_node
from .._graphs.naming import Naming
from .._graphs.readers.networkx import node_bound
from .._graphs.types import NetworkXGraph, Node, Path
from .._solvers import Part
from ..core.arrays import Indices, Mask, indices, where
from ..core.job import Stats
from ..core.numbers.kind import Weight
from ..core.numbers.sums import plainest
from ..core.queries.walks import LastSteps, Walks
from ..core.tree import Tree
from ..core.tree_sums import Sums
from .tree_columns import tree_columns


class Solved(NamedTuple):
    """What a solve found. For longest paths, that was under negated weights."""

    part: Part
    routes: Tree | Walks
    #: The nodes that a cycle leads to, if those were to be marked and there is one.
    unbounded: Mask | None = None


class ShortestPaths:
    """Distances and paths from a source, or from the best of several.

    `shortest_paths` makes one. So does `longest_paths`, where the two infinities change places.

    Attributes
    ----------
    stats : object
        Who answered, and at what cost. It has these attributes:

        - ``engine`` is "scan", "shortcut" or "hops", whichever answered.
        - ``edges_scanned`` counts the edges that the engines read in this call. It is 0 if a
          prepared graph remembered the answer, and ``engine`` is then the one that found it.
        - ``rounds`` counts the rounds of the paper's Shortcut procedure that added shortcuts. It is
          0 where reweighting alone answered.
        - ``trace`` is empty but under ``algorithm="paper"``. There it has a record of the graph
          before round 1 and after each round, with ``vertices``, ``edges``, ``negative_vertices``,
          ``steiner_vertices``, ``edges_scanned``, and ``hops``: the most that a shortest path
          still needs.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> result = ns.shortest_paths(ns.from_edges([0, 0, 2], [1, 2, 1], [2, 5, -4]), 0)
    >>> result
    <shortest paths from 0 to 3 nodes>
    >>> result.distance(1), result.path(1), result.edges(1)
    (1, [0, 2, 1], [1, 2])
    >>> result.stats.engine
    'scan'
    """

    def __init__(
        self, whole: Naming | NetworkXGraph, solved: Solved, stats: Stats, *, max_edges: int | None
    ) -> None:
        """`whole` has the nodes of the whole graph, of which a part was solved."""
        part, routes, self._unbounded = solved
        self.stats = stats
        self._whole: Any = whole
        self._naming = part.graph.naming
        self._origin = self._naming.origin
        self._sources = part.sources
        self._unit = part.graph.weights.unit
        self._max_edges = max_edges
        self._longest = part.graph.negation_of is not None
        self._unreached = -math.inf if self._longest else math.inf
        self._routes = routes if isinstance(routes, Walks) else routes.forest
        self._reached = routes.reached()
        self._sums = Sums(routes.distances()) if isinstance(routes, Walks) else routes.sums
        if self._longest:
            self._sums = self._sums.negated(self._reached)
        # Copy a live graph's nodes, unless that would cost far more than the solve did.
        if not isinstance(whole, Naming) and node_bound(whole) < 64 * len(self._reached) + 10_000:
            self._whole = dict.fromkeys(whole)

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    def _repr_html_(self) -> str:
        listed = where(self._listed())
        rows = []
        for node in self._naming.names(listed[:MOST_ROWS].tolist()):
            path = self.path(node)
            rows.append([brief(node), weight_text(self.distance(node)), arrows(path or [], brief)])
        return html_table(self._summary(), ["node", "distance", "path"], rows, len(listed))

    def _summary(self) -> str:
        count = len(np.unique(self._sources))
        start = f"{count:,} sources" if count > 1 else brief(self._naming.nodes[self._sources[0]])
        text = f"{'longest' if self._longest else 'shortest'} paths from {start}"
        if self._max_edges is not None:
            text += f" within {counted(self._max_edges, 'edge')}"
        text += f" to {counted(int(self._reached.sum()), 'node')}"
        if self._unbounded is not None:
            text += f", and {self._unbounded.sum():,} at {-self._unreached}"
        return text

    def distance(self, v: Node) -> Weight:
        """The distance to a node.

        Parameters
        ----------
        v : node
            Any node of the graph.

        Returns
        -------
        number or duration
            It has the type of the weights. It is ``math.inf`` if `v` is not reached, and
            ``-math.inf`` if it is marked. For longest paths, those two are the other way round.

        Raises
        ------
        ValueError
            If `v` is not in the graph.
        OverflowError
            If a duration is too long for its type.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> result = ns.shortest_paths(ns.from_edges([0], [2], [-5]), 0)
        >>> result.distance(2), result.distance(1)
        (-5, inf)
        """
        number = self._number(v)
        if number is None:
            return self._unreached
        if self._reached[number]:
            distance: Weight = self._unit.restore(self._sums.at(number))
            return distance
        marked = self._unbounded is not None and self._unbounded[number]
        return -self._unreached if marked else self._unreached

    def path(self, v: Node) -> Path | None:
        """The nodes of the best path to a node.

        Parameters
        ----------
        v : node
            Any node of the graph.

        Returns
        -------
        list or None
            From a source to `v`, with both. None if the distance is not finite.

        Raises
        ------
        ValueError
            If `v` is not in the graph.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> result = ns.shortest_paths(ns.from_edges([0], [2], [-5]), 0)
        >>> result.path(2), result.path(0), result.path(1)
        ([0, 2], [0], None)
        """
        number = self._number(v)
        if number is None or not self._reached[number]:
            return None
        return self._naming.names(self._routes.nodes_to(number))

    def edges(self, v: Node) -> list[Any] | None:
        """The edges of the best path to a node, which tell parallel edges apart.

        Parameters
        ----------
        v : node
            Any node of the graph.

        Returns
        -------
        list or None
            The edges, named as under `prepare`. None if the distance is not finite.

        Raises
        ------
        ValueError
            If `v` is not in the graph.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> ns.shortest_paths(ns.from_edges([0, 0], [1, 1], [4, -5]), 0).edges(1)
        [1]
        """
        number = self._number(v)
        if number is None or not self._reached[number]:
            return None
        return self._naming.edge_names(indices(self._routes.edges_to(number)))

    @functools.cached_property
    def distances(self) -> NDArray[Any]:
        """Every distance, as an array in node order.

        Returns
        -------
        numpy.ndarray
            Its type is the first of int64, float64 and object that holds every distance exactly,
            the infinite ones too. Durations give ``timedelta64``, with NaT where a node is not
            reached, or objects if a node is marked or a distance would not fit.

        Raises
        ------
        RuntimeError
            If under 1/64 of a large NetworkX graph was reached, its node order is read only when
            you first ask for this. It is an error if a node that was reached has gone by then.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> ns.shortest_paths(ns.from_edges([0], [2], [-5]), 0).distances
        array([ 0., inf, -5.])
        """
        if isinstance(self._whole, Naming):
            size = len(self._whole.nodes)
            origin = self._origin
        else:
            size, origin = self._naming.positions_in(self._whole)
        return self._distance_array(size, origin)

    def to_columns(self) -> dict[str, Any]:
        """A table with a row for each node that was reached, for pandas, Polars or Arrow.

        No value is rounded for it. Where a library's own types would round, as for a ``Fraction``
        or a very wide integer, the column is an array of objects. pandas and Polars keep those as
        they are, and Arrow converts them exactly or raises.

        Returns
        -------
        dict
            Four columns. "node" and "distance" are as they say. "parent" is the node before it on
            its path. "edge" is the edge from there, named as by `edges`, but in a NetworkX
            multigraph by its key alone. Those two are None where a path starts, and at a marked
            node. Distances are an array if they are machine numbers or durations. The other columns
            are lists, where that rounds nothing. Durations have no infinity, so among them a marked
            node has NaT.

        Raises
        ------
        OverflowError
            If durations are too long or too fine for any unit from seconds to nanoseconds.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> ns.shortest_paths(ns.from_edges([0], [2], [-5]), 0).to_columns()
        {'node': [0, 2], 'distance': array([ 0, -5]), 'parent': [None, 0], 'edge': [None, 0]}
        """
        listed = self._listed()
        nodes = where(listed)
        if isinstance(self._routes, Walks):
            steps = self._routes.last_steps(nodes)
        else:
            steps = LastSteps(nodes, self._routes.parent[nodes], self._routes.via[nodes])
        rows = indices(np.cumsum(listed) - 1)
        distances = self._distance_array(len(nodes), rows, nat_if_marked=True)
        return tree_columns(self._naming, steps, distances)

    def _listed(self) -> Mask:
        """The nodes that the sources lead to, whether or not their distances are finite."""
        return self._reached if self._unbounded is None else self._reached | self._unbounded

    def _distance_array(
        self, size: int, places: Indices | None, *, nat_if_marked: bool = False
    ) -> NDArray[Any]:
        """An array of that size, with each node's distance at its place, by default its number.

        Among durations, NaT stands for a node that is not reached, or else for a marked one.
        """
        infinite = int(np.count_nonzero(self._reached)) < size
        if places is None and not infinite:
            return self._unit.restore_array(plainest(self._sums.values.copy()))
        values = plainest(self._sums.values[self._reached], infinite=infinite)
        result = np.full(size, self._unreached if infinite else 0, values.dtype)
        result[self._reached if places is None else places[self._reached]] = values
        if self._unbounded is not None:
            marked = self._unbounded if places is None else places[self._unbounded]
            result[marked] = -self._unreached
        as_nat = -self._unreached if nat_if_marked else self._unreached
        return self._unit.restore_array(result, unreached=as_nat)

    def _number(self, v: Node) -> int | None:
        if isinstance(self._whole, Naming):
            number = self._whole.number(v)
            if self._origin is None:
                return number
            place = int(self._origin.searchsorted(np.int32(number)))
            return place if place < len(self._origin) and self._origin[place] == number else None
        found = self._naming.find(v)
        if found is None and not (isinstance(v, Hashable) and v in self._whole):
            raise missing_node(v, self._whole, self._whole.__contains__)
        return found
