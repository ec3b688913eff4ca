"""From the core's tree, which is arrays by node number, to a `PathTree` of the reached nodes."""

import itertools
from collections.abc import Iterator

import numpy as np

from .._graphs.named_graph import NamedGraph
from .._graphs.naming import Naming
from ..core.arrays import NONE, Indices, Mask, Number, indices
from ..core.graph import CsrGraph, Subgraph, group_by_tail
from ..core.job import Job
from ..core.queries.all_pairs import AllPairs
from ..core.queries.cutoff import worth_listing
from ..core.queries.ties import tied_tails, tight_edges
from ..core.tree import Tree
from .finishing import finish_tree, with_final_types, zero_at_roots
from .interface import PathTree, Wanted


def listed_tree(
    naming: Naming, tree: Tree, wanted: Wanted, job: Job, *, sums_to_root: bool = False
) -> PathTree:
    """The tree in the caller's names. Under a cutoff, it may lack nodes that are beyond it.

    With `sums_to_root`, each path's floats are added from its far end.
    """
    order = wanted.dijkstra_order
    within = None if order is None else worth_listing(tree, order.cutoff, job)
    entries = _Entries(tree, job, within)
    forest = tree.forest
    roots = tree.sources[forest.parent[tree.sources] == NONE]
    listed = PathTree(
        nodes=entries.names(naming),
        roots=entries.of(indices(list(dict.fromkeys(roots.tolist())))),
        parents=entries.of(forest.parent[entries.nodes]),
    )
    if wanted.distances:
        distances = tree.distances_to_root() if sums_to_root else tree.distances()
        listed.distances = distances[entries.nodes].tolist()
        zero_at_roots(listed)
    if wanted.edge_ids and naming.graph.num_edges:
        listed.set_edge_ids(naming.edge_ids()[forest.via[entries.nodes]])
    if wanted.ties:
        ties = entries.among_reached(tied_tails(tree, job, parallel=wanted.parallel_ties))
        listed.set_ties(*ties)
    return finish_tree(listed, entries, wanted, naming.types_seen, job, tree.weighted.weights.unit)


def listed_reaches(
    graph: NamedGraph, pairs: AllPairs, sources: Indices, wanted: Wanted, job: Job
) -> Iterator[PathTree]:
    """Each source's tree in the caller's names, where nothing but its own edges is wanted."""
    naming = graph.naming
    every_name = list(naming.nodes)
    names = np.fromiter(every_name, object, len(every_name))
    for reached in pairs.reached(sources):
        spans = len(reached.nodes) == len(names)
        listed = PathTree(
            nodes=every_name if spans else names.take(reached.nodes).tolist(),
            roots=reached.forest.order[:1],
            parents=reached.forest.parent,
        )
        if wanted.distances:
            listed.distances = pairs.distances(reached).tolist()
            zero_at_roots(listed)
        yield with_final_types(listed, wanted, naming.types_seen, job, graph.weights.unit)


class _Entries:
    """The nodes of a tree that are listed, numbered afresh in their order, and their edges."""

    def __init__(self, tree: Tree, job: Job, listed: Mask | None) -> None:
        """By default, all the nodes that it reaches are listed."""
        self._tree = tree
        self._job = job
        if listed is None and len(tree.forest.order) < len(tree.forest.parent):
            listed = tree.reached()
        #: Picks their items from an array by node.
        self.nodes: Mask | slice = slice(None) if listed is None else listed

    def names(self, naming: Naming) -> list[object]:
        if not isinstance(self.nodes, slice):
            return naming.names(np.flatnonzero(self.nodes).tolist())
        return naming.nodes if isinstance(naming.nodes, list) else list(naming.nodes)

    def of(self, numbers: Indices) -> Indices:
        """The entries of these nodes. NONE stays NONE."""
        if isinstance(self.nodes, slice):
            return numbers
        entries = np.append(np.cumsum(self.nodes, dtype=np.int32) - 1, NONE)
        return indices(entries[numbers])

    def among_reached(self, graph: CsrGraph) -> CsrGraph:
        return graph if isinstance(self.nodes, slice) else graph.keep_nodes(self.nodes).graph

    def successors(self, *, tight_only: bool) -> list[list[int]]:
        graph = self._tree.weighted.graph
        if not tight_only:
            return self.among_reached(graph).lists()
        tight = tight_edges(self._tree, self._job)
        listed = self._listed()
        tight = tight[listed[graph.heads[tight]]]
        ends = np.stack([graph.tails_of(tight), graph.heads[tight]])
        tails, heads = self.of(indices(ends[:, listed[ends[0]]]))
        return group_by_tail(int(np.count_nonzero(listed)), tails, heads).graph.lists()

    def _listed(self) -> Mask:
        return self._tree.reached() if isinstance(self.nodes, slice) else self.nodes

    def successor_weights(self) -> list[list[Number]]:
        weighted = self._tree.weighted
        reached: Subgraph = weighted.graph.keep_nodes(self._listed())
        weights = weighted.weights.held(reached.edges)
        rows = itertools.pairwise(reached.graph.offsets.tolist())
        return [weights[first:end] for first, end in rows]
