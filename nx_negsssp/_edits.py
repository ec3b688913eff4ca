"""New weights for a prepared graph, from the caller's order of edges to the core's."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _kernels
from ._snapshot import Layout
from .core.arrays import Indices, indices, where
from .core.weights import Weights, read_weights
from .readers.edge_list import column_length


def _count(ids: Indices) -> int:
    return int(ids.max(initial=-1)) + 1


def _namer(layout: Layout, ids: Indices) -> Any:
    return lambda position: layout.name_edge(int(where(layout.edge_ids() == ids[position])[0]))


def weights_in_order(layout: Layout, new: Any) -> Weights:
    ids = layout.edge_ids()
    if (given := column_length("new", new)) != (count := _count(ids)):
        raise ValueError(f"new must hold one weight for each of the {count:,} edges, not {given:,}")
    weights = read_weights(new, _namer(layout, np.arange(count, dtype=np.int32)))
    return weights if layout.ids is None else weights.take(ids)


def edited_weights(layout: Layout, old: Weights, changes: Mapping[Any, Any]) -> Weights:
    ids = layout.edge_ids()
    count = _count(ids)
    changed = indices([_id_of(layout, ids, count, edge) for edge in changes])
    new = read_weights(list(changes.values()), _namer(layout, changed))
    edges, which = _kernels.locate(ids, changed, count)
    return old.replaced(edges, new.take(which), layout.name_edge)


def _id_of(layout: Layout, ids: Indices, count: int, edge: Any) -> int:
    if layout.by_id and isinstance(edge, int | np.integer) and 0 <= edge < count:
        return int(edge)
    matches: set[int] = set()
    if isinstance(edge, tuple) and len(edge) in (2, 2 + (layout.keys is not None)):
        u, v = layout.find(edge[0]), layout.find(edge[1])
        if u is not None and v is not None:
            first, end = layout.graph.offsets[u : u + 2].tolist()
            row = (first + np.flatnonzero(layout.graph.heads[first:end] == v)).tolist()
            keys = layout.keys if len(edge) == 3 else None
            matches = {int(ids[e]) for e in row if keys is None or keys[e] == edge[2]}
    if len(matches) > 1:
        raise ValueError(f"{edge!r} names several parallel edges: give a key or an id")
    if not matches:
        raise ValueError(f"edge {edge!r} is not in the graph")
    return matches.pop()
