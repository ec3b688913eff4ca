"""All pairs: one potential, and then certified searches from groups of sources."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..arrays import NONE, Distances, Indices, Numbers, where
from ..certificate import CycleFound, Forest
from ..graph import Subgraph
from ..job import Job
from ..numbers import wide
from ..numbers.costs import Costs
from ..solving import solve_tree
from ..tree import Tree, sums_fit_floats
from ..weighted_graph import WeightedGraph
from .big_m import with_big_m_lowered
from .many_sources import GROUP_SIZE, Columns, ManySources, Reached
from .many_sources import Rows as Rows
from .pruning import useful_edges

#: The most entries in a block of rows or trees, unless that leaves some thread without a group.
_BLOCK_ENTRIES = 2**21


def empty_rows(shape: tuple[int, int], *, exact: bool, parents: bool) -> Rows:
    """Room for rows, whose distances are objects if they must be `exact`, and else float64."""
    distances = np.empty(shape, object if exact else np.float64)
    return Rows(distances, np.empty(shape, np.int32) if parents else None)


def tree_row(tree: Tree, columns: Columns, *, parents: bool) -> Rows:
    """One tree's distances and parents, as `AllPairs.rows` would give them."""
    size = len(tree.forest.parent)
    in_floats = sums_fit_floats(tree.weighted)
    # The last entry serves the columns that nothing reaches.
    distances = np.empty(size + 1, np.float64 if in_floats else object)
    distances[:size] = tree.sums.values if in_floats else tree.distances()
    if len(tree.forest.order) < size:
        distances[:size][~tree.reached()] = np.inf
    distances[NONE] = np.inf
    before = np.append(tree.forest.parent, np.int32(NONE))[None, columns.nodes] if parents else None
    return Rows(distances.take(columns.nodes)[None], before)


def rows_a_block(num_columns: int, threads: int) -> int:
    """How many rows to make at a time: whole groups, and as many for each thread."""
    least = GROUP_SIZE * threads
    return least * max(_BLOCK_ENTRIES // (max(num_columns, 1) * least), 1)


def _potential(
    weighted: WeightedGraph, sources: Indices, reached: Indices, job: Job
) -> tuple[Costs, Numbers]:
    """Costs, and a potential on what the sources reach, which the graph's record may have.

    It is the cost of the lightest path that ends at each node. The distances from the sources would
    make every node seem near to them, and leave a search with no order and nowhere to stop.
    """
    if not weighted.weights.negative and not job.shortcut_only:
        costs = weighted.ordinal_costs(job)
        return costs, wide.zeros(weighted.graph.num_nodes, costs.limbs)
    try:
        tree = solve_tree(weighted, reached, job)
    except CycleFound:
        if not np.array_equal(reached, sources):  # Name the cycle that other functions would.
            solve_tree(weighted, sources, job)
        raise
    return tree.costs, tree.labels  # Those of the other nodes are never read.


class AllPairs:
    """Searches from any nodes that some sources reach. Making it raises CycleFound.

    With `rounded`, rows add weights such as Decimals as floats, as a library that we stand in for
    would. The paths are still chosen exactly. Adding the objects is several times slower.
    """

    def __init__(
        self, weighted: WeightedGraph, sources: Indices, job: Job, *, rounded: bool = False
    ) -> None:
        graph = weighted.graph
        weights = weighted.weights
        # Without the caller's names: this is sent to other processes, and they may not pickle.
        self._weighted = WeightedGraph(graph, weights)
        self._job = job
        self._is_reached = graph.reached_from(sources)
        nodes = where(self._is_reached)
        self._costs, potential = _potential(weighted, sources, nodes, job)
        #: The graph's number for each edge that is searched. None if all are.
        self._edges: Indices | None = None
        costs = self._costs
        if len(nodes) < graph.num_nodes:
            reached = graph.keep_edges(np.repeat(self._is_reached, np.diff(graph.offsets)))
            graph = reached.graph
            costs = costs.take(reached.edges)
            self._edges = reached.edges
        self._searches = ManySources(graph, costs.values, potential)
        lowered = with_big_m_lowered(costs.values, self._searches.reduced, graph.num_nodes)
        if lowered is not None:
            self._searches = ManySources(graph, lowered, potential)
        if useful := useful_edges(self._searches, len(sources)):
            self._keep(useful)
        self._floats = None
        if sums_fit_floats(weighted) or (rounded and weights.are_objects):
            kept = weights.values if self._edges is None else weights.values[self._edges]
            floats = kept.astype(np.float64, copy=False)
            largest = float(abs(floats).max(initial=0)) if weights.are_objects else weights.largest
            if math.isfinite(2.0 * largest * graph.num_nodes):  # Or each tree checks its sums.
                self._floats = floats

    def _keep(self, part: Subgraph) -> None:
        self._searches = self._searches.within(part)
        self._edges = part.edges if self._edges is None else self._edges[part.edges]

    @property
    def work_per_row(self) -> int:
        """About what one row costs, in edges scanned."""
        graph = self._searches.graph
        return graph.num_edges // 8 + 4 * graph.num_nodes

    def order_by_nearness(self, sources: Indices) -> Indices:
        """The places of the sources, in the order in which they are the quickest to search."""
        return self._searches.order_by_nearness(sources)

    def without_hopeless_targets(self, columns: Columns) -> Columns:
        """The columns, with no search waiting for a target that none of the sources reaches."""
        if not len(columns.targets):
            return columns
        reached = columns.targets[self._is_reached[columns.targets]]
        return columns._replace(targets=reached) if len(reached) else columns

    def can_fill(self, out: Rows) -> bool:
        """Whether `fill` can write to these arrays."""
        distances = out.distances
        is_plain = distances.flags.c_contiguous and distances.flags.aligned
        return self._floats is not None and distances.dtype == np.float64 and is_plain

    def fill(self, out: Rows, rows: Indices, sources: Indices, columns: Columns) -> None:
        """Write each source's distances and parents to its row."""
        assert self._floats is not None
        counts = self._searches.fill(out, rows, sources, columns, self._floats)
        self._job.stats.edges_scanned += counts.scanned

    def rows(self, sources: Indices, columns: Columns, *, parents: bool) -> Rows:
        """A row for each source, of float64 where that is exact, and otherwise of objects."""
        shape = (len(sources), len(columns.nodes))
        exact = self._floats is None and not sums_fit_floats(self._weighted)
        out = empty_rows(shape, exact=exact, parents=parents)
        if self.can_fill(out):
            self.fill(out, np.arange(len(sources), dtype=np.int32), sources, columns)
            return out
        # By node, with a last entry for the columns that are NONE.
        distances = np.empty(self._weighted.graph.num_nodes + 1, out.distances.dtype)
        for row, reached in enumerate(self.reached(sources, columns.targets)):
            distances.fill(np.inf)
            distances[reached.nodes] = self.distances(reached)
            out.distances[row] = distances[columns.nodes]
            if out.parents is not None:
                before = np.append(self.whole_tree(reached).forest.parent, NONE)
                out.parents[row] = before[columns.nodes]
        return out

    def reached(self, sources: Indices, targets: Indices | None = None) -> Iterator[Reached]:
        """Each source's tree in turn, with the whole graph's numbers for its edges.

        They are found in blocks, which start small so that the first comes soon. If there are
        `targets`, a tree is right only on the way to those.
        """
        most = rows_a_block(self._weighted.graph.num_nodes, self._job.thread_count())
        numbers = None if self._edges is None else np.append(self._edges, np.int32(NONE))
        step = 1
        while len(sources):
            block = sources[:step]
            sources = sources[step:]
            step = min(max(8 * step, 4 * GROUP_SIZE), most)
            order = self.order_by_nearness(block) if len(block) > 4 * GROUP_SIZE else None
            found, counts = self._searches.reached(
                block if order is None else block[order], targets
            )
            self._job.stats.edges_scanned += counts.scanned
            for place in range(len(block)) if order is None else np.argsort(order).tolist():
                nodes, forest = found[place]
                if numbers is not None:
                    forest = Forest(forest.order, forest.parent, numbers.take(forest.via))
                yield Reached(nodes, forest)

    def whole_tree(self, reached: Reached) -> Tree:
        """A tree in arrays that have an entry for each node of the graph."""
        nodes, (order, parent, via) = reached
        size = self._weighted.graph.num_nodes
        forest = Forest(nodes[order], *np.full((2, size), NONE, np.int32))
        forest.parent[nodes] = np.where(parent == NONE, NONE, nodes[parent])
        forest.via[nodes] = via
        return self._tree(forest)

    def distances(self, reached: Reached) -> Distances:
        """The distance of each node that is reached, as `Tree.distances` would give it."""
        weights = self._weighted.weights
        if weights.are_floats and not weights.exact:  # This spares making a tree.
            return reached.forest.float_sums(weights.values)
        return self._tree(reached.forest).distances()

    def _tree(self, forest: Forest) -> Tree:
        tree = Tree(self._weighted, forest.order[:1], forest, self._job)
        tree.costs = self._costs
        return tree
