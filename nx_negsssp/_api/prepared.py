"""Prepared graphs: read once, solve many times."""

from __future__ import annotations

import os
import sys
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._graphs.columns import Table, by_edge_or_in_order, check_in_order, refuse_expression
from .._graphs.display import MOST_ROWS, brief, counted, html_table, weight_text
from .._graphs.edits import edited_weights, weights_in_order
from .._graphs.export import to_networkx
from .._graphs.inputs import StoredInput
from .._graphs.lookalikes import spelled_like
from .._graphs.named_graph import NamedGraph
from .._graphs.readers.edge_list import read_edge_list
from .._graphs.readers.igraph import read_igraph
from .._graphs.readers.matrix import read_dense, read_sparse
from .._graphs.readers.networkx import undirected_ids
from .._graphs.readers.square_frame import has_equal_axes, has_matrix_labels, read_square_frame
from .._graphs.readers.table import check_column_arguments, column_names, is_table, read_table
from .._graphs.types import UNWEIGHTED, WeightSpec
from .._graphs.warning import warn
from .attributes import WEIGHT, no_such_attribute, plain, read_weighted

#: Stands for weights that cannot be read again: an igraph sequence, or a function after pickling.
GIVEN = "<the weights given to prepare>"
#: The usual names of a table's columns of nodes.
_ENDS = ("source", "target")
#: Python and notebooks probe for such names, which is no reason to build a NetworkX graph.
_NEVER_FORWARDED = ("__", "_repr_", "_ipython_")
_FALLBACK = "NetworkX's other functions take one with nx.config.fallback_to_nx = True"


class PreparedGraph(StoredInput):
    """A weighted graph that has been read once, and never changes.

    `prepare` and `from_edges` make one. Threads can share it, and the NetworkX functions that the
    backend serves take it in place of ``G``. It has ``len`` and ``in``, and iterating over it gives
    the nodes in the order that result arrays use.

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
        weight: Any = "weight",
        columns: tuple[Hashable, Hashable] = _ENDS,
    ) -> None:
        self._all_edges = all_edges  # With those of weight inf, which new weights can bring back.
        self._named_graph = all_edges.present()
        self._weight, self._columns = weight, columns
        self._exported: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        weight = GIVEN if callable(self._weight) else self._weight
        return type(self), (self._all_edges, weight, self._columns)

    def _check_weight(self, weight: Any) -> None:
        if not isinstance(weight, Hashable) or weight not in ("weight", self._weight):
            raise ValueError(
                f"this graph was prepared with weight={self._weight!r}: "
                f'pass that or "weight", or prepare it again for {weight!r}'
            )

    def _under(self, weight: WeightSpec) -> NamedGraph:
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
        naming, weights = self._named_graph.naming, self._named_graph.weights
        shown = naming.first_edges(MOST_ROWS)
        rows = [
            [brief(ends[0]), brief(ends[1]), weight_text(weight)]
            for ends, weight in zip(naming.ends(shown), weights.numbers(shown), strict=True)
        ]
        return html_table(
            self._summary(), ["source", "target", "weight"], rows, naming.count_edges()
        )

    def _summary(self) -> str:
        naming, weights = self._named_graph.naming, self._named_graph.weights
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

    def _to_networkx(self) -> Any:
        names = (self._weight,) if self._weight not in (None, GIVEN) else ()
        return to_networkx(self._named_graph, [n for n in ("weight", *names) if not callable(n)])

    def _frozen(self) -> Any:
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

    def with_weights(self, new: Any) -> PreparedGraph:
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
            A new graph, whose solves start from the last answer that this one gave. They start
            afresh under "shortcut" and "paper", or if an edge turned to or from ``inf``, and may
            if much has changed.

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
        naming, new = self._all_edges.naming, by_edge_or_in_order(new)
        if (reread := self._reread(new)) is not None:
            successor = reread
        elif isinstance(new, Mapping):
            weights = edited_weights(naming, self._all_edges.weights, new)
            successor = PreparedGraph(NamedGraph(naming, weights), self._weight, self._columns)
        else:
            weights = weights_in_order(naming, new)
            successor = PreparedGraph(NamedGraph(naming, weights), self._weight, self._columns)
        old, fresh = self._named_graph, successor._named_graph
        if _same_edges(old, fresh):
            fresh.hint = fresh.latest = old.latest
        return successor

    def _reread(self, new: Any) -> PreparedGraph | None:
        if isinstance(new, PreparedGraph):
            successor = PreparedGraph(
                NamedGraph(new._all_edges.naming, new._all_edges.weights),
                new._weight,
                new._columns,
            )
        elif _is_table(new) and (not isinstance(new, Mapping) or self._has_columns(new)):
            successor = prepare(new, self._weight, source=self._columns[0], target=self._columns[1])
        elif getattr(new, "ndim", 1) == 2:
            successor = prepare(new)
        elif not (isinstance(new, nx.Graph) or _is_igraph(new)):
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


def _same_edges(a: NamedGraph, b: NamedGraph) -> bool:
    return a.naming is b.naming or all(map(np.array_equal, a.naming.graph, b.naming.graph))


def _is_igraph(graph: object) -> bool:
    return isinstance(graph, getattr(sys.modules.get("igraph"), "Graph", ()))


def _is_sparse(graph: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(graph))


def _is_table(graph: object) -> bool:
    """A sparse array can be a mapping too."""
    return (
        not isinstance(graph, PreparedGraph | nx.Graph)
        and is_table(graph)
        and not _is_sparse(graph)
    )


def refuse_unprepared(function: str, graph: object) -> None:
    """Raise if one of NetworkX's functions was given what only `prepare` can read."""
    if isinstance(graph, nx.Graph):
        return
    if _is_table(graph) or _is_sparse(graph) or _is_igraph(graph) or isinstance(graph, np.ndarray):
        raise TypeError(
            f"{function}() takes a NetworkX graph or a prepared one, not this "
            f"{type(graph).__name__}: pass nx_negsssp.prepare(...) of it"
        )


def prepare(
    G: Any, weight: Any = WEIGHT, *, source: Hashable = "source", target: Hashable = "target"
) -> PreparedGraph:
    """Read a graph once, for any number of queries.

    Parameters
    ----------
    G : graph, matrix or table
        It is copied, so later changes to it are not seen. Results name its nodes and edges so:

        - **A NetworkX graph** keeps its nodes. An edge is ``(u, v)``, or ``(u, v, key)``.
        - **An igraph graph** gives vertex ids and edge ids. Queries also take names that are
          strings, but an integer is always an id.
        - **A table** has a row for each directed edge: a pandas or Polars frame, an Arrow table,
          or a mapping of columns. Nodes are the values in two columns, in order of first mention.
          An edge is its row's position, from 0, whatever a frame's index says.
        - **A SciPy sparse array** has an edge ``(i, j)`` for each stored entry.
        - **A 2-D ndarray** has an edge ``(i, j)`` for each entry but ``inf``, zeros and the
          diagonal's too.
        - **A square frame** is a pandas frame with the same labels on both axes. It has an edge
          ``(u, v)`` from row to column for each entry but NaN and ``inf``.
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
        its weight but has an attribute that differs only by letter case or spaces.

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
    if _is_table(G):
        return _prepare_table(G, plain(weight), source, target)
    if (source, target) != _ENDS:
        raise TypeError(
            f"source and target name a table's columns, but this is a {type(G).__name__}"
        )
    if isinstance(G, PreparedGraph):
        G._check_weight(weight)
        return G
    if isinstance(G, nx.Graph):
        named_graph = read_weighted(G, weight)
        if not G.is_directed():
            named_graph.naming.ids = undirected_ids(named_graph.graph)
        return PreparedGraph(named_graph, plain(weight))
    if _is_igraph(G):
        return _prepare_igraph(G, weight)
    if _is_sparse(G):
        return PreparedGraph(read_sparse(G))
    if isinstance(G, np.ndarray):
        _refuse_array_of_rows(G)
        return PreparedGraph(read_dense(G))
    message = (
        "expected a NetworkX or igraph graph, a SciPy sparse array, a 2-D ndarray "
        f"or a table of edges, not {type(G).__name__}"
    )
    if isinstance(G, str | os.PathLike):
        message += ". Read a file first, as with pandas.read_csv"
    elif isinstance(G, list | tuple):
        message += (
            '. For rows of (u, v, weight), pass dict(zip(["source", "target", "weight"], '
            "zip(*rows))). For a matrix, pass numpy.array(rows)"
        )
    raise TypeError(message)


def _prepare_table(table: Table, weight: Any, source: Hashable, target: Hashable) -> PreparedGraph:
    """A frame that has the columns of a table of edges is one, whatever its index holds."""
    check_column_arguments(source=source, target=target, weight=weight)
    wanted = {source, target} if weight is None else {source, target, weight}
    may_be_matrix = (source, target) == _ENDS and weight in ("weight", None)
    if may_be_matrix and not wanted <= set(column_names(table)) and has_matrix_labels(table):
        named_graph, warning = read_square_frame(table)
        if weight is None:
            named_graph = named_graph.unweighted()
    else:
        named_graph, warning = read_table(table, source, target, weight)
        if may_be_matrix and has_equal_axes(table):
            warning = (
                "This frame has the same labels on both axes, but it has the columns of a table of "
                "edges and is read as one. If it is a matrix, rename the node 'source'. "
                f"If not, reset its index. {warning or ''}"
            ).rstrip()
    if warning is not None:
        warn(warning)
    return PreparedGraph(named_graph, weight, (source, target))


def _refuse_array_of_rows(array: NDArray[Any]) -> None:
    """Raise for an array that holds a row for each edge, as `np.genfromtxt` returns."""
    if array.dtype.names:
        raise ValueError(
            "an array is read as a matrix of shape (N, N), but this one has named fields. For a "
            "row for each edge, pass its columns: {name: rows[name] for name in rows.dtype.names}"
        )
    has_rows = array.ndim == 2 and array.shape[0] != array.shape[1] and array.shape[1] >= 2
    if has_rows or array.shape == (3,):
        raise ValueError(
            f"a graph's matrix must have shape (N, N), not {array.shape}. For a row for each edge, "
            'pass its columns: dict(zip(["source", "target", "weight"], np.atleast_2d(rows).T))'
        )


def _prepare_igraph(graph: Any, weight: Any) -> PreparedGraph:
    check_in_order(weight, "pass its sort_index() if the index holds edge ids, or its to_numpy()")
    igraph = sys.modules["igraph"]
    base = igraph.GraphBase  # Like igraph, we ignore overridden methods.
    named = isinstance(weight, str)
    unweighted = named and weight not in base.edge_attributes(graph)
    if unweighted and weight is not WEIGHT and base.ecount(graph):
        raise no_such_attribute(weight, base.edge_attributes(graph))
    other = spelled_like(weight, base.edge_attributes(graph)) if unweighted else None
    if other is not None and base.ecount(graph):
        warn(
            f"The graph has the edge attribute {other!r} but no {weight!r}, so every edge "
            f"weighs 1. Pass weight={other!r}, or weight=None for an unweighted graph."
        )
    named_graph = read_igraph(graph, None if unweighted else plain(weight))
    if "name" in base.vertex_attributes(graph):
        names = list(enumerate(igraph.VertexSeq(graph)["name"]))[
            ::-1
        ]  # As in igraph, the first of a name wins.
        named_graph.naming.aliases = {name: v for v, name in names if isinstance(name, str)}
    return PreparedGraph(named_graph, plain(weight) if named or weight is None else GIVEN)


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


def named_graph_of(graph: Any, weight: Any = WEIGHT) -> NamedGraph:
    return prepare(graph, weight)._named_graph
