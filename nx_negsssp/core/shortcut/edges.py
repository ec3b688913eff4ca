"""The tables of arrays that the shortcut engine passes around: graphs, edges and distances."""

from typing import NamedTuple, TypeVar

import numpy as np

from ..arrays import Indices, Mask, Words, indices
from ..graph import CsrGraph


class WeightedRows(NamedTuple):
    """A CSR graph with a weight of one machine word on each edge."""

    offsets: Indices
    heads: Indices
    weights: Words

    @property
    def graph(self) -> CsrGraph:
        return CsrGraph(self.offsets, self.heads)


class Edges(NamedTuple):
    """A list of edges, with their stored weights."""

    tails: Indices
    heads: Indices
    weights: Words

    @property
    def size(self) -> int:
        return len(self.tails)


class Distances(NamedTuple):
    """Stored distances between some centres and the vertices near them, one pair to a row."""

    centres: Indices  # A position in the list of centres, which is mostly N.
    vertices: Indices
    distances: Words


_Table = TypeVar("_Table", Edges, Distances)


def select(table: _Table, chosen: Mask | Indices) -> _Table:
    """The chosen rows."""
    return type(table)._make(column[chosen] for column in table)


def joined(first: _Table, *others: _Table) -> _Table:
    """The rows of all the tables, in turn."""
    return type(first)._make(
        np.concatenate(columns) for columns in zip(first, *others, strict=True)
    )


def free_edges(tails: Indices, heads: Indices) -> Edges:
    """Edges between copies of one vertex, whose stored weight is zero."""
    return Edges(tails, heads, np.zeros(len(tails), np.int64))


NO_EDGES = free_edges(indices([]), indices([]))
