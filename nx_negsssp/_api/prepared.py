"""Prepared graphs: read once, solve many times."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from .._graphs.columns import by_edge_or_in_order, refuse_expression
from .._graphs.display import MOST_ROWS, brief, counted, html_table, weight_text
from .._graphs.edits import edited_weights, weights_in_order
from .._graphs.export import to_networkx
from .._graphs.inputs import PreparedInput
from .._graphs.named_graph import NamedGraph
from .._graphs.naming import Naming
from .._graphs.readers.edge_list import read_edge_list
from .._graphs.types import UNWEIGHTED, GraphLike, NetworkXGraph, WeightArgument, WeightSpec
from ..core.arrays import Indices
from ..core.numbers.weights import Weights
from .attributes import WEIGHT
from .recognise import ENDS, GIVEN, is_edge_table, is_igraph, read_input

#: Python and notebooks probe for such names, which is no reason to build a NetworkX graph.
_NEVER_FORWARDED = ("__", "_repr_", "_ipython_")
_FALLBACK = "NetworkX's other functions take one with nx.config.fallback_to_nx = True"


class PreparedGraph(PreparedInput):
    """A weighted graph that has been read once, and never changes.

    `prepare` and `from_edges` make one. Threads can share it, and the NetworkX functions that the
    backend serves take it in place of ``G``. It has ``len`` and ``in``, and iterating over it gives
    the nodes in the order that result arrays use.

    It remembers what its queries find out, so later ones cost less. That never changes an answer.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> graph = ns.prepare({"source": ["a", "b"], "target": ["b", "c"], "weight": [4, -1]})
    >>> graph
    <prepared directed graph of 3 nodes and 2 edges, with int weights>
    >>> list(graph), "c" in graph
    (['a', 'b', 'c'], True)
    """

    __networkx_backend__ = "negsssp"
    __slots__ = ("_all_edges", "_columns", "_exported", "_named_graph", "_weight")

    def __init__(
        self,
        all_edges: NamedGraph,
        weight: WeightSpec = "weight",
        columns: tuple[Hashable, Hashable] = ENDS,
        present: Naming | None = None,
    ) -> None:
        self._all_edges = all_edges  # With those of weight inf, which new weights can bring back.
        self._named_graph = all_edges.present(present)
        self._weight = weight
        self._columns = columns
        self._exported: NetworkXGraph | None = None

    def __reduce__(self) -> tuple[object, ...]:
        weight = GIVEN if callable(self._weight) else self._weight
        return type(self), (self._all_edges, weight, self._columns)

    def _check_weight(self, weight: WeightArgument) -> None:
        if not isinstance(weight, Hashable) or weight not in ("weight", self._weight):
            raise ValueError(
                f"this graph was prepared with weight={self._weight!r}: "
                f'pass that or "weight", or prepare it again for {weight!r}'
            )

    def _under(self, weight: WeightSpec) -> NamedGraph:
        if type(weight) is str and weight == "weight":
            return self._named_graph
        if weight is UNWEIGHTED or (weight is None and self._weight is not None):
            return self._all_edges.unweighted()
        self._check_weight(weight)
        return self._named_graph

    def __len__(self) -> int:
        return len(self._named_graph.naming.nodes)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._named_graph.naming.nodes)

    def __contains__(self, node: object) -> bool:
        return self._named_graph.naming.find(node) is not None

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    def _repr_html_(self) -> str:
        naming = self._named_graph.naming
        weights = self._named_graph.weights
        shown = naming.first_edges(MOST_ROWS)
        rows = [
            [brief(ends[0]), brief(ends[1]), weight_text(weight)]
            for ends, weight in zip(naming.ends(shown), weights.numbers(shown), strict=True)
        ]
        return html_table(
            self._summary(), ["source", "target", "weight"], rows, naming.count_edges()
        )

    def _summary(self) -> str:
        naming = self._named_graph.naming
        weights = self._named_graph.weights
        kind = "directed" if naming.directed else "undirected"
        edges = naming.count_edges()
        text = f"prepared {kind} graph of {counted(len(self), 'node')} and {counted(edges, 'edge')}"
        if edges:
            mixed = len(weights.types) > 1
            types = {type(w).__name__ for w in weights.numbers(slice(None if mixed else 1))}
            text += f", with {' and '.join(sorted(types))} weights"
        if isinstance(self._weight, str) and self._weight not in ("weight", GIVEN):
            text += f" from {self._weight!r}"
        return text

    def __getattr__(self, name: str) -> Any:
        """Some of NetworkX's functions are not dispatched, and look inside the graph themselves."""
        if (
            name.startswith(_NEVER_FORWARDED)
            or name in self.__slots__
            or not nx.config.fallback_to_nx
        ):
            raise AttributeError(f"a prepared graph has no attribute {name!r}. {_FALLBACK}")
        return getattr(self._frozen(), name)

    def __getitem__(self, node: Hashable) -> Any:
        if not nx.config.fallback_to_nx:
            raise TypeError(f"a prepared graph is not subscriptable. {_FALLBACK}")
        return self._frozen()[node]

    def _to_networkx(self) -> NetworkXGraph:
        names = (self._weight,) if self._weight not in (None, GIVEN) else ()
        return to_networkx(self._named_graph, [n for n in ("weight", *names) if not callable(n)])

    def _frozen(self) -> NetworkXGraph:
        if self._exported is None:
            self._exported = nx.freeze(self._to_networkx())
        return self._exported

    def is_directed(self) -> bool:
        """Whether its edges lead one way.

        Returns
        -------
        bool
            False only if it was read from an undirected NetworkX or igraph graph.
        """
        return self._named_graph.naming.directed

    def is_multigraph(self) -> bool:
        """Whether its edges have keys.

        Returns
        -------
        bool
            True only if it was read from a NetworkX multigraph. Parallel edges from a table, from
            igraph or from `from_edges` have numbers instead.
        """
        return self._named_graph.naming.keys is not None

    def with_weights(self, new: GraphLike) -> PreparedGraph:
        """The same graph under other weights.

        Parameters
        ----------
        new : sequence, mapping or graph
            One of these:

            - A weight for each edge, in the order of ``G.edges``, of edge ids, of a table's rows,
              or of a matrix's edges row by row.
            - A mapping from the edges that change, named as under `prepare`, to their weights.
            - Anything that `prepare` takes, with the same nodes in the same order. It is read in
              full.

        Returns
        -------
        PreparedGraph
            A new graph. Its queries start from what was known of this one, but under "shortcut"
            and "paper". They may start afresh if much has changed, and do so to name a cycle.

        Raises
        ------
        ValueError
            If `new` has the wrong length or other nodes, or names an edge that is not there.
        TypeError, ValueError
            If a weight is no real number, or is NaN or ``-inf``. The message names the edge.

        Notes
        -----
        A pandas Series counts as a mapping if its index holds ``(u, v)`` or ``(u, v, key)``, and
        goes by position if its index is 0, 1, 2, and so on. Any other index may or may not name
        edges, so it is a ValueError: pass the Series' ``to_dict()`` or ``to_numpy()``.

        An edge that weighed ``inf`` can come back under a new weight. But an ndarray's ``inf``
        entry was never an edge, so only a whole new matrix can fill it.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> graph = ns.from_edges([0, 0, 2], [1, 2, 1], [2, 5, -4])
        >>> ns.shortest_paths(graph, 0).path(1)
        [0, 2, 1]
        >>> ns.shortest_paths(graph.with_weights({2: -1}), 0).path(1)
        [0, 1]
        """
        refuse_expression("new", new)
        naming = self._all_edges.naming
        new = by_edge_or_in_order(new)
        if isinstance(new, Mapping) and is_edge_table(new) and not self._has_columns(new):
            successor = self._under_new(edited_weights(naming, self._all_edges.weights, new))
        elif (reread := self._reread(new)) is not None:
            successor = reread
        else:
            successor = self._under_new(weights_in_order(naming, new))
        old = self._named_graph
        successor._named_graph.known = old.known.handed_on(
            edited_rows=None if old.known.potential is None else self._rows_edited_in(successor),
            same_edges=successor._named_graph.graph is old.graph,
        )
        return successor

    def _under_new(self, weights: Weights) -> PreparedGraph:
        """The graph under other weights, which are in the order of all its edges."""
        before = self._all_edges.weights.absent
        after = weights.absent
        same_absent = before is not None and after is not None and np.array_equal(before, after)
        present = self._named_graph.naming if same_absent else None
        all_edges = NamedGraph(self._all_edges.naming, weights)
        return PreparedGraph(all_edges, self._weight, self._columns, present)

    def _rows_edited_in(self, successor: PreparedGraph) -> Indices | None:
        """The tail of each edge whose weight differs there, or None if that is hard to tell."""
        old = self._all_edges
        new = successor._all_edges
        edited = old.weights.differing(new.weights) if new.graph is old.graph else None
        if edited is None or len(edited) > old.graph.num_nodes:
            return None
        return old.graph.tails_of(edited)

    def _reread(self, new: GraphLike) -> PreparedGraph | None:
        """`new`, prepared as this graph was. None if it holds only weights."""
        if isinstance(new, PreparedGraph):
            successor = PreparedGraph(
                NamedGraph(new._all_edges.naming, new._all_edges.weights),
                new._weight,
                new._columns,
            )
        elif is_edge_table(new):
            successor = prepare(new, self._weight, source=self._columns[0], target=self._columns[1])
        elif getattr(new, "ndim", 1) == 2:
            successor = prepare(new)
        elif not (isinstance(new, nx.Graph) or is_igraph(new)):
            return None
        elif self._weight == GIVEN:
            raise TypeError("this graph's weights came from no attribute: pass the new weights")
        else:
            successor = prepare(new, WEIGHT if self._weight == "weight" else self._weight)
        if list(successor) != list(self):
            raise ValueError("the new graph must have the same nodes, in the same order")
        return successor

    def _has_columns(self, new: Mapping[Any, Any]) -> bool:
        """Whether a mapping is a table like this graph's, rather than one from edges to weights."""
        return all(name in new and np.iterable(new[name]) for name in self._columns)


def prepare(
    G: GraphLike,
    weight: WeightArgument = WEIGHT,
    *,
    source: Hashable = "source",
    target: Hashable = "target",
) -> PreparedGraph:
    """Read a graph once, for any number of queries.

    Parameters
    ----------
    G : graph, matrix or table
        It is copied, so later changes to it are not seen. Results name its nodes and edges so:

        - **A NetworkX graph** keeps its nodes. An edge is ``(u, v)``, or ``(u, v, key)``.
        - **An igraph graph** gives vertex ids and edge ids. Queries also take names that are
          strings, but an integer is always an id.
        - **A table** has a row for each directed edge: a frame, as of pandas, Polars or Arrow, that
          is not lazy, an Arrow stream, or a mapping of columns. Nodes are the values in two
          columns, in order of first mention. An edge is its row's position, from 0, whatever a
          frame's index says.
        - **A SciPy sparse array** has an edge ``(i, j)`` for each stored entry, but for the zeros
          of a BSR or DIA one.
        - **A 2-D ndarray** has an edge ``(i, j)`` for each entry but ``inf``, zeros and the
          diagonal's too.
        - **A square frame** is a pandas frame with the same labels on both axes. It has an edge
          ``(u, v)`` from row to column for each entry but NaN and ``inf``.
        - **A system of `Constraints`** has an edge from `u` to `v` for each `at_most`, and one back
          for minus each `at_least`. An edge is its constraint's label.
    weight : hashable, function, sequence or None, default "weight"
        The edge attribute or column that holds the weight. NetworkX graphs also take a function of
        ``(u, v, data)``, and igraph graphs a sequence. With None every edge weighs 1, as it does if
        you name no attribute and the graph has none called "weight". Arrays ignore it.
    source, target : hashable, default "source" and "target"
        The columns of a table that hold each edge's ends.

    Returns
    -------
    PreparedGraph
        What all of our functions take as `graph`, and the backend's as ``G``.

    Raises
    ------
    ValueError
        If you name an attribute that no edge has, or a column that is not there: the message lists
        those that exist. Also if a cell is missing, or a weight is NaN or ``-inf``.
    TypeError
        If `G` is none of the above, or a weight is no real number.

    Warns
    -----
    UserWarning
        If names in a table are blank or look alike, as ``2`` and ``"2"`` do, or if an edge lacks
        its weight but has an attribute that differs only by letter case or spaces. Also if a dense
        matrix has no gap off its diagonal and mostly zeros there, since those are edges.

    See Also
    --------
    from_edges : The same from three arrays, for nodes that are numbered already.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> flights = {"from": ["a", "a", "b"], "to": ["b", "b", "c"], "cost": [4, 3, -1]}
    >>> graph = ns.prepare(flights, weight="cost", source="from", target="to")
    >>> ns.shortest_paths(graph, "a").edges("c")
    [1, 2]

    NetworkX's shortest-path functions take it too.

    >>> import networkx as nx
    >>> nx.bellman_ford_path(graph, "a", "c")
    ['a', 'b', 'c']
    """
    refuse_expression("weight", weight)
    if isinstance(G, PreparedGraph) and (source, target) == ENDS:
        G._check_weight(weight)
        return G
    return PreparedGraph(*read_input(G, weight, source=source, target=target))


def from_edges(
    tails: ArrayLike,
    heads: ArrayLike,
    weights: ArrayLike | Sequence[Any],
    num_nodes: int | None = None,
) -> PreparedGraph:
    """Prepare a directed graph from three arrays, which are copied.

    Parameters
    ----------
    tails, heads : array_like of int
        Edge ``i`` leads from ``tails[i]`` to ``heads[i]``. Parallel edges and loops are allowed.
    weights : array_like
        The weight of each edge.
    num_nodes : int, optional
        The nodes are the integers from 0 up to but not including this. By default they end with
        the largest that an edge names.

    Returns
    -------
    PreparedGraph
        Results name each of its edges by its position ``i``.

    Raises
    ------
    ValueError
        If the lengths differ, a node is out of range, or a weight is NaN or ``-inf``. Also for two
        pandas Series that have the same index in different orders.
    TypeError
        If a node is no integer, or a weight no real number.

    See Also
    --------
    prepare : For nodes with names, and for graphs and matrices.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> ns.shortest_paths(ns.from_edges([0, 1], [1, 2], [3, -5]), 0).distances
    array([ 0,  3, -2])
    """
    return PreparedGraph(read_edge_list(tails, heads, weights, num_nodes))
