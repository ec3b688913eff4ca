"""New weights for a prepared graph, from the caller's order of edges to the core's."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from .. import _kernels
from ..core.arrays import Indices, indices, where
from ..core.numbers.reading import read_weights, read_weights_at
from ..core.numbers.replacing import replaced
from ..core.numbers.weights import Weights
from .columns import Cell, as_numbers
from .display import list_text
from .naming import Naming
from .readers.edge_list import column_length


def weights_in_order(naming: Naming, new: Any) -> Weights:
    if (given := column_length("new", new)) != (count := naming.num_ids):
        raise ValueError(f"new must hold one weight for each of the {count:,} edges, not {given:,}")
    return read_weights_at(as_numbers(new), naming.edge_ids(), count, lambda e: _name(naming, e))


def edited_weights(naming: Naming, old: Weights, changes: Mapping[Any, Any]) -> Weights:
    changed = _ids_of(naming, list(changes))
    new = read_weights(list(changes.values()), lambda at: _name(naming, int(changed[at])))
    edges, which = _kernels.locate(naming.edge_ids(), changed, naming.num_ids)
    return replaced(old, edges, new.take(which), naming.name_edge)


def _name(naming: Naming, edge_id: int) -> object:
    if naming.table:
        return Cell(edge_id, None)
    return naming.name_edge(int(where(naming.edge_ids() == edge_id)[0]))


def _ids_of(naming: Naming, edges: list[Any]) -> Indices:
    if naming.labels is not None:
        return _ids_of_labels(naming, naming.labels, edges)
    plain = naming.by_id and set(map(type, edges)) == {int}
    if plain and min(edges) >= 0 and max(edges) < naming.num_ids:
        return indices(edges)
    return indices([_id_of(naming, edge) for edge in edges])


def _ids_of_labels(naming: Naming, labels: Sequence[Hashable], edges: list[Any]) -> Indices:
    """Edges that are named by their labels, or else by their ends."""
    ids: dict[Hashable, list[int]] = {edge: [] for edge in edges}
    for edge_id, label in enumerate(labels):
        if label in ids:
            ids[label].append(edge_id)
    for edge, found in ids.items():
        if len(found) > 1:
            raise ValueError(f"constraint {edge!r} has an edge each way: name one by its ends")
        if not found and not isinstance(edge, tuple):
            raise ValueError(f"no edge has the label {edge!r}")
    return indices([found[0] if found else _id_of(naming, edge) for edge, found in ids.items()])


def _id_of(naming: Naming, edge: Any) -> int:
    if naming.by_id and isinstance(edge, int | np.integer) and 0 <= edge < naming.num_ids:
        return int(edge)
    matches: set[int] = set()
    if isinstance(edge, tuple) and len(edge) in (2, 2 + (naming.keys is not None)):
        u = naming.find(edge[0])
        v = naming.find(edge[1])
        if u is not None and v is not None:
            first, end = naming.graph.offsets[u : u + 2].tolist()
            row = [first + at for at in (naming.graph.heads[first:end] == v).nonzero()[0].tolist()]
            keys = naming.keys if len(edge) == 3 else None
            matches = set(naming.ids_of([e for e in row if keys is None or keys[e] == edge[2]]))
    if len(matches) > 1 and naming.by_id:
        ids = list_text(sorted(matches))
        raise ValueError(f"{edge!r} names several parallel edges: give their numbers, {ids}")
    if len(matches) > 1:
        raise ValueError(f"{edge!r} names several parallel edges: give a key or an id")
    if not matches:
        raise ValueError(f"edge {edge!r} is not in the graph")
    return matches.pop()
