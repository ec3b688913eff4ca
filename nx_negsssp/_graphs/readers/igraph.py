"""igraph graphs, read through igraph's C base class. Like igraph, we ignore overridden methods."""

import gc
import sys
from typing import Any

import numpy as np

from ... import _kernels
from ...core.arrays import Indices, check_size
from ...core.failures import refusal, reraise_interruption
from ...core.job import Job
from ...core.numbers.weights import MISSING_WEIGHT
from ...core.searcher import Searcher, is_small
from ..named_graph import NamedGraph
from .edge_list import NOT_COLUMNS, from_arrays
from .matrix import plain_array

#: The versions whose internal layout CI tests.
_KNOWN_VERSIONS = ((0, 11), (1, 0))
_FEW_EDGES, _SAMPLE = 1024, 16


def weight_column(graph: Any, weights: Any) -> Any:
    """One value for each edge, from an attribute's name or an iterable. None stays None."""
    if weights is None:
        return None
    igraph = sys.modules["igraph"]
    count = igraph.GraphBase.ecount(graph)
    if type(weights) is list and len(weights) == count:
        return weights
    if isinstance(weights, str):
        try:
            return igraph._igraph.EdgeSeq(graph).get_attribute_values(weights)
        except KeyError as error:
            reraise_interruption(error)
            raise refusal(ValueError(f"the graph has no edge attribute {weights!r}")) from None
    if isinstance(weights, NOT_COLUMNS):
        raise refusal(
            TypeError(f"weights must be a name or a sequence, not {type(weights).__name__}")
        )
    if isinstance(weights, np.ndarray):
        weights = plain_array(weights)
    elif type(weights) is not list:
        weights = list(weights)
    if getattr(weights, "ndim", 1) != 1 or len(weights) != count:
        raise refusal(
            ValueError(
                f"weights must hold one number for each of the {count} edges, "
                f"not {len(weights)} items"
            )
        )
    return weights


def _ends_in_place(igraph: Any, graph: Any, count: int) -> tuple[Indices, Indices] | None:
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


def _edge_ends(graph: Any) -> tuple[Indices, Indices]:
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


def read_igraph(graph: Any, weights: Any, mode: str = "out") -> NamedGraph:
    """`mode` is "out", "in" to turn the edges around, or "all" to ignore their direction."""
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


def igraph_searcher(graph: Any, column: Any, mode: str, job: Job) -> Searcher | None:
    """For a small directed graph with a list of weights. Its keys are the edges' ids."""
    base = sys.modules["igraph"].GraphBase
    size = base.vcount(graph)
    if type(column) is not list or not is_small(size, len(column), job):
        return None
    if mode == "all" or not base.is_directed(graph):
        return None
    pairs = base.get_edgelist(graph)
    return _kernels.pair_searcher(size, pairs, column, mode == "in", job.slack)
