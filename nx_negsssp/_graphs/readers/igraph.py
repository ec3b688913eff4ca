"""igraph graphs, through igraph's public methods alone."""

import gc
from typing import Any

import numpy as np

from ... import _kernels
from ...core.arrays import Indices, check_size
from ..snapshot import Snapshot
from .edge_list import NOT_COLUMNS, from_arrays


def weight_column(graph: Any, weights: Any) -> Any:
    """One value for each edge, from an attribute's name or an iterable. None stays None."""
    if weights is None:
        return None
    if isinstance(weights, str):
        if weights not in graph.edge_attributes():
            raise ValueError(f"the graph has no edge attribute {weights!r}")
        return graph.es[weights]
    if isinstance(weights, NOT_COLUMNS):
        raise TypeError(f"weights must be a name or a sequence, not {type(weights).__name__}")
    if not isinstance(weights, list | np.ndarray):
        weights = list(weights)
    if getattr(weights, "ndim", 1) != 1 or len(weights) != graph.ecount():
        raise ValueError(
            f"weights must hold one number for each of the {graph.ecount()} edges, "
            f"not {len(weights)} items"
        )
    return weights


def _edge_ends(graph: Any) -> tuple[Indices, Indices]:
    # igraph exports a tuple for each edge. They hold no cycles, and collecting while they pile up
    # would double the cost.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return _kernels.read_pairs(graph.get_edgelist())
    finally:
        if collecting:
            gc.enable()


def read_igraph(graph: Any, weights: Any, mode: str = "out") -> Snapshot:
    """`mode` is "out", "in" to turn the edges around, or "all" to ignore their direction."""
    check_size(graph.vcount(), "nodes")
    check_size(graph.ecount(), "edges")
    column = weight_column(graph, weights)
    tails, heads = _edge_ends(graph)
    if column is None:
        column = np.ones(len(tails), np.int64)
    directed = graph.is_directed() and mode != "all"
    flipped = directed and mode == "in"
    ends = (heads, tails) if flipped else (tails, heads)
    return from_arrays(
        graph.vcount(), *ends, column, directed=directed, by_id=True, flipped=flipped
    )
