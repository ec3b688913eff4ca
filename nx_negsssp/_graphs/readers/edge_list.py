"""Arrays of tails, heads and weights."""

from collections.abc import Mapping, Set, Sized
from typing import Any

import numpy as np

from ...core.arrays import MAX_SIZE, Indices, check_size, indices
from ...core.graph import group_by_tail
from ...core.job import whole_number
from ...core.numbers.reading import read_weights_at
from ..columns import as_integers, as_numbers, check_aligned
from ..frames import lazy_error
from ..named_graph import NamedGraph
from ..naming import Naming

#: These iterate, but not over one number for each edge in order.
NOT_COLUMNS = (str, bytes, Mapping, Set)


def read_edge_list(tails: Any, heads: Any, weights: Any, num_nodes: int | None) -> NamedGraph:
    """The graph of a caller's arrays, all of which are checked."""
    columns = {"tails": tails, "heads": heads, "weights": weights}
    lengths = {name: column_length(name, column) for name, column in columns.items()}
    if len(set(lengths.values())) > 1:
        raise ValueError(f"tails, heads and weights must have one length, not {lengths}")
    check_size(lengths["tails"], "edges")
    check_aligned(columns)
    if num_nodes is not None:
        num_nodes = whole_number("num_nodes", num_nodes, 0)
        check_size(num_nodes, "nodes")
    tails = _node_column("tails", tails, num_nodes)
    heads = _node_column("heads", heads, num_nodes)
    if num_nodes is None:
        num_nodes = int(max(tails.max(initial=-1), heads.max(initial=-1))) + 1
    return from_arrays(num_nodes, tails, heads, as_numbers(weights), by_id=True)


def column_length(name: str, column: Any) -> int:
    """The length of a column. Raises if the argument called `name` is not one."""
    if type(column) is np.ndarray and column.ndim == 1:
        return len(column)
    if hasattr(type(column), "map_partitions"):  # Dask would compute each column in another order.
        raise lazy_error("column's frame", column)
    if isinstance(column, NOT_COLUMNS) or not isinstance(column, Sized):
        raise TypeError(f"{name} must be a sequence or an array, not {type(column).__name__}")
    if (ndim := getattr(column, "ndim", 1)) != 1:
        raise ValueError(f"{name} must have one dimension, not {ndim}")
    return len(column)


def _node_column(name: str, column: Any, num_nodes: int | None) -> Indices:
    integers = column if type(column) is np.ndarray else as_integers(column)
    values = np.asarray(column) if integers is None else integers
    if values.ndim != 1 or (len(values) and values.dtype.kind not in "iu"):
        raise TypeError(
            f"{name} must hold node numbers as machine integers, not {values.dtype}: convert whole "
            'numbers with astype(int), or give any names to prepare({"source": ..., "target": ..., '
            '"weight": ...})'
        )
    limit = MAX_SIZE if num_nodes is None else num_nodes
    if len(values) and not 0 <= int(values.min()) <= int(values.max()) < limit:
        position = int(np.flatnonzero((values < 0) | (values >= limit))[0])
        raise ValueError(
            f"{name}[{position}] is {values[position]}, out of range: "
            f"a node must be at least 0 and below the limit of {limit:,}"
        )
    return indices(values)


def from_arrays(
    num_nodes: int,
    tails: Indices,
    heads: Indices,
    weights: Any,
    *,
    directed: bool = True,
    by_id: bool = False,
    flipped: bool = False,
) -> NamedGraph:
    """The graph of edges whose ends are known to be in range. The weights are checked here."""
    ends = tails, heads
    if not directed:
        # Both directions of an edge side by side, so that each row stays in order of id.
        check_size(2 * len(tails), "edge directions")
        ends = np.column_stack(ends).ravel(), np.column_stack(ends[::-1]).ravel()
    graph, ids, _ = group_by_tail(num_nodes, *ends)
    if not directed:
        ids //= 2

    def name(edge: int) -> tuple[int, ...]:
        return (int(tails[edge]), int(heads[edge]))[:: -1 if flipped else 1]

    naming = Naming(graph, range(num_nodes), directed, ids, by_id, flipped=flipped)
    return NamedGraph(naming, read_weights_at(weights, ids, len(tails), name))
