"""Shortest paths from one source as plain lists, and NetworkX's containers made from them."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from .. import _kernels
from .._api.calls import Call
from .._graphs.named_graph import Naming
from ..core.arrays import NONE, Number
from ..core.queries.ties import Ties, tied_tails
from ..core.searcher import DISTANCES_TO_ROOT, PATHS, TIES
from ..core.tree import Tree

Node = Hashable
Path = list[Node]

#: The bits of `types_seen` that stand for types. The next is set by a weight of inf.
TYPE_BITS = (1 << len(_kernels.SCALAR_TYPES)) - 1
#: The type of a sum of each from zero, which depends on NumPy's version.
_NUMPY_TYPES: dict[int, Any] = {
    1 << at: type(0 + kind(0)) for at, kind in enumerate(_kernels.SCALAR_TYPES) if kind
}


class Answer(NamedTuple):
    """An entry for each node that is reached. The lists that were not asked for are empty."""

    names: list[Node]
    values: list[Number]
    parents: list[int]  # NONE at a root.
    order: list[int]  # Each after its parent.
    tails: list[list[int]]  # Of the last edges of all shortest paths.

    def by_node(self, values: list[Any]) -> dict[Node, Any]:
        return _kernels.zip_dict(self.names, values)

    def distances(self) -> dict[Node, Number]:
        return _kernels.zip_dict(self.names, self.values)

    def paths(self, to_root: bool = False) -> dict[Node, Path]:
        names, parents = self.names, self.parents
        paths: list[Path] = [[]] * (len(names) + 1)  # The last stands at a root's parent, NONE.
        for entry in self.order:
            step = [names[entry]]
            paths[entry] = step + paths[parents[entry]] if to_root else paths[parents[entry]] + step
        return _kernels.zip_dict(names, paths)

    def parent_names(self) -> dict[Node, Node | None]:
        names = [*self.names, None]
        return self.by_node([names[before] for before in self.parents])

    def predecessors(self) -> dict[Node, list[Node]]:
        names = self.names
        return self.by_node([[names[before] for before in row] for row in self.tails])

    def ties(self) -> Ties:
        return Ties(self.tails, self.order[0])


def no_path(source: Node, target: Node) -> Any:
    return nx.NetworkXNoPath(f"Node {target} not reachable from {source}")


def in_own_type(values: list[Any], types_seen: int, job: Call) -> list[Any]:
    """NetworkX's sums of NumPy scalars are of their type. So are ours when we stand in, if all the
    weights have one type and it holds the sums."""
    if not job.standing_in or (kind := _NUMPY_TYPES.get(types_seen & TYPE_BITS)) is None:
        return values
    if kind is np.float64:
        return list(map(kind, values))
    limits = np.finfo(kind) if issubclass(kind, np.floating) else np.iinfo(kind)
    if not values or max(max(values), -min(values)) > int(limits.max):
        return values
    return list(map(kind, values))


def compiled_answer(lists: Any, root: Node, types_seen: int, job: Call) -> Answer | None:
    """From what a searcher gave."""
    if lists is None:
        return None
    if types_seen > 1:
        lists[1][:] = in_own_type(lists[1], types_seen, job)
        lists[1][next(at for at, name in enumerate(lists[0]) if name is root)] = 0
    return Answer._make(lists)


def answer_of(naming: Naming, tree: Tree, job: Call, detail: int, sums: bool = True) -> Answer:
    """Without `sums` it has no distances, which may be slow to add up, or overflow."""
    order, parent, _ = tree.forest
    names = naming.nodes if isinstance(naming.nodes, list) else list(naming.nodes)
    values = (
        (tree.distances_to_root if detail == DISTANCES_TO_ROOT else tree.distances)()
        if sums
        else order[:0]
    )
    ties = tied_tails(tree, job, parallel=False) if detail == TIES else None
    if len(order) < len(parent):
        reached = tree.reached()
        entry = np.append(np.cumsum(reached, dtype=np.int32) - 1, NONE)
        names = naming.names(np.flatnonzero(reached).tolist())
        values = values[reached] if sums else values
        order, parent = entry[order], entry[parent[reached]]
        ties = None if ties is None else ties.keep_nodes(reached).graph
    listed = in_own_type(values.tolist(), naming.types_seen, job)
    for root in np.flatnonzero(parent == NONE).tolist() if sums else ():
        listed[root] = 0  # An int whatever the weights, as in NetworkX.
    return Answer(
        names,
        listed,
        parent.tolist() if detail >= PATHS else [],
        order.tolist() if detail >= PATHS else [],
        [] if ties is None else ties.lists(),
    )
