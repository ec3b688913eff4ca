"""The caller's names for the nodes and edges that the core numbers."""

from __future__ import annotations

import functools
import operator
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..core.arrays import Indices, deleted, indices
from ..core.failures import reraise_interruption
from ..core.graph import CsrGraph, Subgraph
from .columns import as_instant
from .errors import (
    missing_node,
)


class _NodeNumbers:
    """Each node's number, by its name. Graphs with the same nodes share the work of finding it."""

    def __init__(self, nodes: Sequence[Hashable]) -> None:
        self.nodes = nodes

    @functools.cached_property
    def by_name(self) -> dict[Hashable, int]:
        return dict(zip(self.nodes, range(len(self.nodes)), strict=True))


class _KeysAt(Sequence[Hashable]):
    """The keys of some edges of a multigraph. Each is looked up only when it is asked for."""

    def __init__(self, keys: Sequence[Hashable], edges: Indices) -> None:
        self._keys = keys
        self._edges = edges

    def __len__(self) -> int:
        return len(self._edges)

    def __getitem__(self, edge: Any) -> Any:
        return self._keys[self._edges.item(edge)]

    def __iter__(self) -> Iterator[Hashable]:
        return map(self._keys.__getitem__, self._edges.tolist())


@dataclass
class Naming:
    """The caller's names for a graph's nodes and edges. An undirected edge is two of the core's."""

    graph: CsrGraph
    nodes: Sequence[Hashable]
    directed: bool = True
    #: For each of the core's edges, its position among the caller's. None if they are the same.
    ids: Indices | None = None
    #: Whether the caller knows an edge by that position, rather than by its ends.
    by_id: bool = False
    #: By position, what the caller calls each edge instead. Two edges may share a label.
    labels: Sequence[Hashable] | None = None
    #: In a multigraph, the key of each of the core's edges.
    keys: Sequence[Hashable] | None = None
    #: Whether every edge has been turned around.
    flipped: bool = False
    #: Other names for nodes, each with the name that `nodes` has for it.
    aliases: Mapping[Hashable, Hashable] = field(default_factory=dict)
    #: Whether it is from a dense array in which a zero is an edge.
    dense: bool = False
    #: Whether it is from a table, whose rows are the ids.
    table: bool = False
    #: The types of a NetworkX graph's weights, as the compiled reader noted them.
    types_seen: int = 0
    #: If this is a part of a graph, where each of its nodes stands in the whole.
    origin: Indices | None = None
    _numbers: _NodeNumbers | None = field(default=None, repr=False)

    def _node_numbers(self) -> _NodeNumbers:
        if self._numbers is None or self._numbers.nodes is not self.nodes:
            self._numbers = _NodeNumbers(self.nodes)
        return self._numbers

    def find(self, node: Any) -> int | None:
        """A node's number, or None if it is not in the graph."""
        try:
            if self.table:
                node = as_instant(node)
            node = self.aliases.get(node, node)
            if not isinstance(self.nodes, range):
                return self._node_numbers().by_name.get(node)
            number = operator.index(node)
        except TypeError as error:
            reraise_interruption(error)
            return None
        return number if number in self.nodes else None

    def number(self, node: Any) -> int:
        """A node's number. Raises a ValueError if it is not in the graph."""
        if (number := self.find(node)) is None:
            raise missing_node(node, self.nodes, lambda other: self.find(other) is not None)
        return number

    def numbers(self, nodes: Iterable[Any]) -> Indices:
        return np.array([self.number(node) for node in nodes], np.int32)

    def names(self, numbers: Iterable[int]) -> list[Any]:
        if isinstance(self.nodes, range):  # Such nodes are their own numbers.
            return list(numbers)
        return list(map(self.nodes.__getitem__, numbers))

    def positions_in(self, nodes: Iterable[Hashable]) -> tuple[int, Indices]:
        """How many `nodes` there are, and where each of this graph's is among them."""
        numbers = {node: number for number, node in enumerate(nodes)}
        try:
            return len(numbers), indices([numbers[node] for node in self.nodes])
        except KeyError as error:
            reraise_interruption(error)
            raise RuntimeError(f"the graph has changed: node {error} has been removed") from None

    @functools.cached_property
    def num_ids(self) -> int:
        """How many edges the caller knows of."""
        return self.graph.num_edges if self.ids is None else int(self.ids.max(initial=-1)) + 1

    def edge_ids(self) -> Indices:
        return np.arange(self.graph.num_edges, dtype=np.int32) if self.ids is None else self.ids

    def count_edges(self) -> int:
        """How many of the caller's edges are here. An undirected one counts once."""
        if self.directed:
            return self.graph.num_edges
        return int(np.count_nonzero(np.bincount(self.edge_ids())))

    def first_edges(self, count: int) -> Indices:
        """One of the core's edges for each of the caller's first few, in the caller's order."""
        ids = self.edge_ids()
        bound = np.partition(ids, 2 * count)[2 * count] if len(ids) > 2 * count else self.num_ids
        early = np.flatnonzero(ids <= bound)
        _, firsts = np.unique(ids[early], return_index=True)
        return indices(early[firsts[:count]])

    def ids_of(self, edges: Indices | list[int]) -> list[int]:
        ids: list[int] = (indices(edges) if self.ids is None else self.ids[edges]).tolist()
        return ids

    def ends(self, edges: Indices) -> list[tuple[Hashable, ...]]:
        """Each edge as (u, v) or (u, v, key), in the caller's direction."""
        columns = [self.names(self.graph.tails_of(edges).tolist())]
        columns.insert(0 if self.flipped else 1, self.names(self.graph.heads[edges].tolist()))
        if self.keys is not None:
            columns.append([self.keys[edge] for edge in edges.tolist()])
        return list(zip(*columns, strict=True))

    def name_edge(self, edge: int) -> object:
        return self.ends(indices([edge]))[0]

    def edge_names(self, edges: Indices) -> list[Any]:
        """Each edge as the caller knows it: by its label, its position or its ends."""
        if self.labels is not None:
            return list(map(self.labels.__getitem__, self.ids_of(edges)))
        return self.ids_of(edges) if self.by_id else self.ends(edges)

    def restricted(self, part: Subgraph) -> Naming:
        return replace(
            self,
            graph=part.graph,
            origin=self.origin if part.nodes is None else part.nodes,
            nodes=self.nodes if part.nodes is None else self.names(part.nodes.tolist()),
            ids=part.edges if self.ids is None else self.ids[part.edges],
            keys=None if self.keys is None else _KeysAt(self.keys, part.edges),
            _numbers=self._node_numbers() if part.nodes is None else None,
        )

    def without(self, edges: Indices) -> Naming:
        """The names of the same graph without some edges, which are in rising order."""
        keys = self.keys
        if keys is not None:
            keys = _KeysAt(keys, deleted(np.arange(len(keys), dtype=np.int32), edges))
        return replace(
            self,
            graph=self.graph.without(edges),
            ids=deleted(self.edge_ids(), edges),
            keys=keys,
            _numbers=self._node_numbers(),
        )
