"""A directed multigraph in compressed rows, and the graphs derived from one."""

from __future__ import annotations

import itertools
from typing import NamedTuple

import numpy as np

from .. import _kernels
from .arrays import NONE, Indices, Mask, deleted, indices, where


class CsrGraph(NamedTuple):
    """Compressed sparse rows: the edges out of node u are offsets[u] to offsets[u + 1] - 1."""

    offsets: Indices
    heads: Indices

    @property
    def num_nodes(self) -> int:
        return len(self.offsets) - 1

    @property
    def num_edges(self) -> int:
        return len(self.heads)

    def all_nodes(self) -> Indices:
        return np.arange(self.num_nodes, dtype=np.int32)

    def degrees(self) -> Indices:
        return self.offsets[1:] - self.offsets[:-1]

    def tails(self) -> Indices:
        return self.all_nodes().repeat(self.degrees())

    def tails_of(self, edges: Indices) -> Indices:
        return indices(self.offsets.searchsorted(edges, side="right") - 1)

    def lists(self) -> list[list[int]]:
        heads: list[int] = self.heads.tolist()
        return [heads[first:end] for first, end in itertools.pairwise(self.offsets.tolist())]

    def keep_edges(self, mask: Mask) -> Subgraph:
        return Subgraph.of(_kernels.keep_edges(*self, mask))

    def without(self, edges: Indices) -> CsrGraph:
        """The graph without some edges, which are in rising order."""
        rows_after = np.searchsorted(self.offsets, edges, side="right")
        rows_between = np.diff(rows_after, prepend=0, append=len(self.offsets))
        gone_before = np.repeat(np.arange(len(rows_between), dtype=np.int32), rows_between)
        return CsrGraph(self.offsets - gone_before, deleted(self.heads, edges))

    def keep_nodes(self, mask: Mask) -> Subgraph:
        """The subgraph on these nodes, renumbered in their order."""
        nodes = where(mask)
        numbers = np.full(self.num_nodes, NONE, np.int32)
        numbers[nodes] = np.arange(len(nodes))
        kept = self.keep_edges(mask.repeat(self.degrees()) & mask[self.heads])
        offsets = np.append(kept.graph.offsets[nodes], kept.graph.offsets[-1:])
        return Subgraph(CsrGraph(offsets, numbers[kept.graph.heads]), kept.edges, nodes)

    def reverse(self) -> Subgraph:
        return group_by_tail(self.num_nodes, self.heads, self.tails())

    def reached_from(self, starts: Indices) -> Mask:
        seen = np.zeros(self.num_nodes, bool)
        _kernels.mark_reached(*self, starts, seen)
        return seen

    def breadth_first(self, starts: Indices) -> Indices:
        return _kernels.mark_reached(*self, starts, np.zeros(self.num_nodes, bool))

    def small_reach(self, starts: Indices, max_edges: int) -> Subgraph | None:
        """What `starts` reach, if that is small, at a cost independent of the graph's size."""
        found = _kernels.small_reach(*self, starts, max_edges)
        if found is None:
            return None
        offsets, heads, edges, discovered = found
        nodes = np.sort(discovered)
        numbers = indices(np.searchsorted(nodes, discovered))  # They keep their order.
        tails = CsrGraph(offsets, heads).tails()
        regrouped = group_by_tail(len(nodes), numbers[tails], numbers[heads])
        return Subgraph(regrouped.graph, edges[regrouped.edges], nodes)

    def components(self) -> Indices:
        """Strong components, numbered so that no edge leads to a higher one."""
        return _kernels.strong_components(*self)

    def on_cycles(self, components: Indices | None = None) -> Mask:
        """Which edges lie inside a strong component."""
        components = self.components() if components is None else components
        return np.equal(components.repeat(self.degrees()), components[self.heads])


class Subgraph(NamedTuple):
    """A derived graph, and what its edges and nodes are numbered in the original."""

    graph: CsrGraph
    edges: Indices
    nodes: Indices | None = None  # In rising order. None where the nodes are the same.

    @staticmethod
    def of(arrays: tuple[Indices, Indices, Indices]) -> Subgraph:
        """The subgraph that a kernel gave."""
        offsets, heads, edges = arrays
        return Subgraph(CsrGraph(offsets, heads), edges)


def group_by_tail(num_nodes: int, tails: Indices, heads: Indices) -> Subgraph:
    """The graph of an edge list. Each node's edges keep their order."""
    return Subgraph.of(_kernels.group_by_tail(num_nodes, tails, heads))
