"""Telling what kind of graph a caller gave to `prepare`, and handing it to the right reader."""

import os
import sys
from collections.abc import Hashable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from .._graphs.columns import check_in_order
from .._graphs.frames import Table, columns_of, is_table
from .._graphs.inputs import PreparedInput
from .._graphs.lookalikes import spelled_like
from .._graphs.named_graph import NamedGraph
from .._graphs.readers.igraph import IgraphGraph, read_igraph
from .._graphs.readers.matrix import doubt_about_zeros, from_pydata, read_dense, read_sparse
from .._graphs.readers.networkx import undirected_ids
from .._graphs.readers.square_frame import has_equal_axes, has_matrix_labels, read_square_frame
from .._graphs.readers.table import check_column_arguments, read_table
from .._graphs.types import GraphLike, WeightArgument, WeightSpec
from .._graphs.warning import warn
from .attributes import WEIGHT, no_such_attribute, plain, read_weighted
from .constraints.export import distance_graph
from .constraints.system import Constraints

#: Stands for weights that cannot be read again: an igraph sequence, or a function after pickling.
GIVEN = "<the weights given to prepare>"
#: The usual names of a table's columns of nodes.
ENDS = ("source", "target")


class Reading(NamedTuple):
    """A whole graph, and how to read another like it."""

    #: With the edges of weight inf, which new weights can bring back.
    all_edges: NamedGraph
    weight: WeightSpec = "weight"
    columns: tuple[Hashable, Hashable] = ENDS


def read_input(
    G: GraphLike, weight: WeightArgument, *, source: Hashable, target: Hashable
) -> Reading:
    """Any graph, matrix or table that is not yet prepared. The arguments are those of `prepare`."""
    if is_edge_table(G):
        return _read_frame(G, plain(weight), source, target)
    if (source, target) != ENDS:
        raise TypeError(
            f"source and target name a table's columns, but this is a {type(G).__name__}"
        )
    if isinstance(G, nx.Graph):
        named_graph = read_weighted(G, weight)
        if not G.is_directed():
            named_graph.naming.ids = undirected_ids(named_graph.graph)
        return Reading(named_graph, plain(weight))
    if isinstance(G, Constraints):
        return Reading(distance_graph(G))
    if is_igraph(G):
        return _read_igraph(G, weight)
    if _is_sparse(G):
        return Reading(read_sparse(G))
    if isinstance(G, np.ndarray):
        _refuse_array_of_rows(G)
        named_graph = read_dense(G)
        if (warning := doubt_about_zeros(named_graph, "array")) is not None:
            warn(warning)
        return Reading(named_graph)
    if hasattr(G, "to_scipy_sparse"):
        return Reading(read_sparse(from_pydata(G)))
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


def is_igraph(graph: object) -> bool:
    return isinstance(graph, getattr(sys.modules.get("igraph"), "Graph", ()))


def _is_sparse(graph: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(graph))


def is_edge_table(graph: object) -> bool:
    """Whether it is a frame or a mapping of columns. A sparse array can be a mapping too."""
    return (
        not isinstance(graph, PreparedInput | nx.Graph)
        and is_table(graph)
        and not _is_sparse(graph)
    )


def rereadable(graph: GraphLike) -> GraphLike:
    """The graph in a form that can be read twice, which a stream of rows cannot."""
    return columns_of(graph).native if is_edge_table(graph) else graph


def refuse_unprepared(function: str, graph: object) -> None:
    """Raise if one of NetworkX's functions was given what only `prepare` can read."""
    if isinstance(graph, nx.Graph):
        return
    if (
        is_edge_table(graph)
        or _is_sparse(graph)
        or is_igraph(graph)
        or isinstance(graph, np.ndarray)
    ):
        raise TypeError(
            f"{function}() takes a NetworkX graph or a prepared one, not this "
            f"{type(graph).__name__}: pass nx_negsssp.prepare(...) of it"
        )


def _read_frame(table: Table, weight: WeightSpec, source: Hashable, target: Hashable) -> Reading:
    """A frame that has the columns of a table of edges is one, whatever its index holds."""
    check_column_arguments(source=source, target=target, weight=weight)
    wanted = {source, target} if weight is None else {source, target, weight}
    may_be_matrix = (source, target) == ENDS and weight in ("weight", None)
    columns = columns_of(table)
    table = columns.native
    if may_be_matrix and not wanted <= set(columns.names) and has_matrix_labels(table):
        named_graph, warning = read_square_frame(table)
        if weight is None:
            named_graph = named_graph.unweighted()
    else:
        named_graph, warning = read_table(columns, source, target, weight)
        if may_be_matrix and has_equal_axes(table):
            warning = (
                "This frame has the same labels on both axes, but it has the columns of a table of "
                "edges and is read as one. If it is a matrix, rename the node 'source'. "
                f"If not, reset its index. {warning or ''}"
            ).rstrip()
    if warning is not None:
        warn(warning)
    return Reading(named_graph, weight, (source, target))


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


def _read_igraph(graph: IgraphGraph, weight: WeightArgument) -> Reading:
    check_in_order(weight, "pass its sort_index() if the index holds edge ids, or its to_numpy()")
    igraph = sys.modules["igraph"]
    base = igraph.GraphBase  # Like igraph, we ignore overridden methods.
    named = isinstance(weight, str)
    unweighted = named and weight not in base.edge_attributes(graph)
    if unweighted and weight is not WEIGHT and base.ecount(graph):
        raise no_such_attribute(str(weight), base.edge_attributes(graph))
    other = spelled_like(weight, base.edge_attributes(graph)) if unweighted else None
    if other is not None and base.ecount(graph):
        warn(
            f"The graph has the edge attribute {other!r} but no {weight!r}, so every edge "
            f"weighs 1. Pass weight={other!r}, or weight=None for an unweighted graph."
        )
    named_graph = read_igraph(graph, None if unweighted else plain(weight))
    if "name" in base.vertex_attributes(graph):
        # As in igraph, the first of a name wins.
        names = reversed(list(enumerate(igraph.VertexSeq(graph)["name"])))
        named_graph.naming.aliases = {name: v for v, name in names if isinstance(name, str)}
    return Reading(named_graph, plain(weight) if named or weight is None else GIVEN)
