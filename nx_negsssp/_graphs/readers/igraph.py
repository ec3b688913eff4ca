"""igraph graphs, read through igraph's C base class. Like igraph, we ignore overridden methods."""

import gc
import sys
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ...core.arrays import Indices, check_size
from ...core.failures import refusal, reraise_interruption
from ...core.job import Job
from ...core.numbers.weights import MISSING_WEIGHT
from ...core.searcher import Searcher, is_small_by_ids
from ..columns import as_list
from ..inputs import NumberedInput
from ..named_graph import NamedGraph
from .edge_list import NOT_COLUMNS, from_arrays
from .matrix import plain_array

#: An `igraph.Graph`, or any of its C base class. igraph is optional, and ships no types.
IgraphGraph: TypeAlias = Any
#: An edge attribute's name, or a weight for each edge.
IgraphWeights: TypeAlias = str | Iterable[Any] | None
#: A weight for each edge, not yet checked.
Column: TypeAlias = list[Any] | NDArray[Any]
#: "in" turns the edges around, and "all" ignores their direction.
Mode: TypeAlias = Literal["out", "in", "all"]

#: The versions whose internal layout CI tests.
_KNOWN_VERSIONS = ((0, 11), (1, 0))
_FEW_EDGES = 1024
_SAMPLE = 16


def weight_column(graph: IgraphGraph, weights: IgraphWeights) -> Column | None:
    """One value for each edge, from an attribute's name or an iterable. None stays None."""
    if weights is None:
        return None
    igraph = sys.modules["igraph"]
    count = igraph.GraphBase.ecount(graph)
    if type(weights) is list and len(weights) == count:
        return weights
    if isinstance(weights, str):
        try:
            column: Column = igraph._igraph.EdgeSeq(graph).get_attribute_values(weights)
        except KeyError as error:
            reraise_interruption(error)
            raise refusal(ValueError(f"the graph has no edge attribute {weights!r}")) from None
        return column
    if isinstance(weights, NOT_COLUMNS):
        raise refusal(
            TypeError(f"weights must be a name or a sequence, not {type(weights).__name__}")
        )
    if isinstance(weights, np.ndarray):
        column = plain_array(weights)
    else:  # Iterating over a Polars column would cut its durations to whole microseconds.
        column = as_list(weights) if hasattr(weights, "to_physical") else list(weights)
    if getattr(column, "ndim", 1) != 1 or len(column) != count:
        raise refusal(
            ValueError(
                f"weights must hold one number for each of the {count} edges, "
                f"not {len(column)} items"
            )
        )
    return column


def _ends_in_place(
    igraph: IgraphGraph, graph: IgraphGraph, count: int
) -> tuple[Indices, Indices] | None:
    """A copy of igraph's own arrays, if a sample of them agrees with its public methods.

    On a dense graph, exporting the edges would take longer than igraph's whole solve.
    """
    base = igraph.GraphBase
    if igraph.__version_info__[:2] not in _KNOWN_VERSIONS or sys.maxsize < 2**32:
        return None
    sizes = (base.vcount(graph), count, base.is_directed(graph))
    if (ends := _kernels.igraph_ends(base._raw_pointer(graph), *sizes)) is None:
        return None
    edges = igraph._igraph.EdgeSeq(graph)
    sample = [*range(0, count, count // _SAMPLE), count - 1]
    return ends if all(edges[e].tuple == (ends[0][e], ends[1][e]) for e in sample) else None


def _edge_ends(graph: IgraphGraph) -> tuple[Indices, Indices]:
    igraph = sys.modules["igraph"]
    if (count := igraph.GraphBase.ecount(graph)) < _FEW_EDGES:
        return _kernels.read_pairs(igraph.GraphBase.get_edgelist(graph))
    if (ends := _ends_in_place(igraph, graph, count)) is not None:
        return ends
    # igraph exports a tuple for each edge. They hold no cycles, and collecting while they pile up
    # would double the cost.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return _kernels.read_pairs(igraph.GraphBase.get_edgelist(graph))
    finally:
        if collecting:
            gc.enable()


def read_igraph(graph: IgraphGraph, weights: IgraphWeights, mode: Mode = "out") -> NamedGraph:
    """The whole graph, with the edges whose weight means "no edge"."""
    base = sys.modules["igraph"].GraphBase
    check_size(base.ecount(graph), "edges")
    column = weight_column(graph, weights)  # First, since it may run the caller's code.
    size = base.vcount(graph)
    check_size(size, "nodes")
    tails, heads = _edge_ends(graph)
    if column is None:
        column = np.full(len(tails), MISSING_WEIGHT, np.int64)
    directed = base.is_directed(graph) and mode != "all"
    flipped = directed and mode == "in"
    ends = (heads, tails) if flipped else (tails, heads)
    return from_arrays(size, *ends, column, directed=directed, by_id=True, flipped=flipped)


class IgraphInput(NumberedInput):
    """An igraph graph under one call's weights, from `weight_column`, and its mode."""

    __slots__ = ("_column", "_graph", "_mode")

    def __init__(self, graph: IgraphGraph, column: Column | None, mode: Mode) -> None:
        self.size = sys.modules["igraph"].GraphBase.vcount(graph)
        self._graph = graph
        self._column = column
        self._mode = mode

    def read(self) -> NamedGraph:
        return read_igraph(self._graph, self._column, self._mode).present()

    def small_searcher(self, job: Job) -> Searcher | None:
        base = sys.modules["igraph"].GraphBase
        column = self._column
        if type(column) is not list or not is_small_by_ids(self.size, len(column), job):
            return None
        if self._mode == "all" or not base.is_directed(self._graph):
            return None
        if base.vcount(self._graph) != self.size:  # An argument's own code has edited it.
            return None
        pairs = base.get_edgelist(self._graph)
        return _kernels.searcher_of_pairs(
            self.size, pairs, column, flipped=self._mode == "in", slack=job.slack
        )
