"""The `per` argument of the mean cycles: a second number on each edge."""

from collections.abc import Hashable
from typing import TypeAlias

import networkx as nx
import numpy as np

from .._graphs.columns import check_in_order, refuse_expression
from .._graphs.edits import weights_in_order
from .._graphs.frames import Column
from .._graphs.named_graph import NamedGraph
from .._graphs.naming import Naming
from .._graphs.readers.edge_list import column_length
from .._graphs.readers.table import read_column
from .._graphs.types import GraphLike
from ..core.arrays import where
from ..core.failures import reraise_interruption
from ..core.numbers.weights import Weights
from .prepared import PreparedGraph, prepare
from .recognise import is_igraph

#: An edge attribute, a column's name, a function as for `weight`, or a time for each edge.
TimeSpec: TypeAlias = Hashable | Column


def read_times(graph: GraphLike, prepared: PreparedGraph, per: TimeSpec) -> Weights:
    """The checked time of each edge that exists in `prepared`, which was read from `graph`."""
    present = prepared._named_graph
    all_edges = prepared._all_edges
    if per is None:
        return Weights.missing(present.graph.num_edges)
    refuse_expression("per", per)
    try:
        if isinstance(per, str) or not np.iterable(per):
            times = _by_name(graph, all_edges.naming, per)
        else:
            times = _in_order(all_edges.naming, per)
    except (TypeError, ValueError) as error:
        reraise_interruption(error)
        error.add_note(
            "This is about a time in per=, and not a weight. Times are read as weights are, but "
            "must be finite and not negative."
        )
        raise
    if all_edges.weights.absent is not None:
        times = times.take(where(~all_edges.weights.absent))
    _check(present, times)
    return times


def _by_name(graph: GraphLike, naming: Naming, per: TimeSpec) -> Weights:
    if naming.table and not isinstance(graph, PreparedGraph):
        return read_column(graph, "per", per, naming.edge_ids())
    if not (isinstance(graph, nx.Graph) or is_igraph(graph)):
        raise TypeError(
            f"per={per!r} cannot be looked up, since a prepared graph or a matrix holds only its "
            "weights: pass a sequence with a time for each edge"
        )
    timed = prepare(graph, per)._all_edges
    if not all(map(np.array_equal, timed.graph, naming.graph)):
        raise ValueError(
            "weight and per found different edges. In a multigraph a function gives one number "
            "for all parallel edges, so both must be functions or neither"
        )
    return timed.weights


def _in_order(naming: Naming, per: Column) -> Weights:
    given = column_length("per", per)
    if given != naming.num_ids:
        raise ValueError(
            f"per must hold one time for each of the {naming.num_ids:,} edges, not {given:,}"
        )
    check_in_order(per, "pass its to_numpy()")
    return weights_in_order(naming, per)


def _check(named_graph: NamedGraph, times: Weights) -> None:
    """Raise for a time that is negative, or that would mean "no edge" as a weight."""
    if times.absent is not None:
        edge = named_graph.naming.name_edge(int(times.absent.argmax()))
        raise ValueError(f"edge {edge!r} has the time inf or None: a time in per must be finite")
    if times.negative:
        first = where(times.values < 0)[:1]
        edge = named_graph.naming.name_edge(first.item())
        raise ValueError(
            f"edge {edge!r} has the time {times.numbers(first)[0]!r}: "
            "a time in per must not be negative"
        )
