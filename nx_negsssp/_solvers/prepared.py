"""The solver of a prepared graph, which searches only near the sources where that will do."""

from collections.abc import Iterator

from .._graphs.named_graph import NamedGraph
from .._graphs.types import Node
from .._kernels import CannotAnswer, Verdict
from ..core.arrays import Indices
from ..core.numbers.sums import path_sum
from ..core.numbers.units import AS_GIVEN
from ..core.queries.battery import Battery
from ..core.queries.battery_range import known_finder
from ..core.queries.cutoff import just_past
from ..core.queries.cycles import has_potential
from ..core.queries.nearby import Nearby, nearby
from ..core.searcher import SCANS_PER_EDGE, searcher_of_part
from ..core.tree import Tree
from .general import GeneralSolver, NumberedPath, part_in_range
from .interface import PathTree, SolvedPart, Wanted
from .scope import Part, prepared_graph
from .searcher import for_all_pairs, last_tree


class PreparedSolver(GeneralSolver):
    """A `Solver` that asks the record of the whole graph before it cuts out a part to solve."""

    __slots__ = ()

    def _solve(self) -> Tree:
        graph, sources, whole = self.part
        tree = graph.tree(sources, self.scope.job)
        if graph is not whole:
            whole.known.nodes_solved += len(tree.forest.order)
        return tree

    def _nearby(self, whole: NamedGraph) -> Nearby | None:
        """The searches near the sources, or None if a whole solve must answer."""
        job = self.scope.job
        if self.scope.sources is None or not job.remember:
            return None
        sources = whole.naming.numbers(self.scope.sources)
        return nearby(whole, sources, job)

    def _numbered_path(self, target: Node, *, distance: bool) -> NumberedPath | None:
        whole = prepared_graph(self.scope)
        end = whole.naming.find(target)
        steps = None
        if end is not None and (searches := self._nearby(whole)) is not None:
            steps = searches.path(end)
        # Among several types, that of a source's zero depends on the whole tree.
        if steps is None or (len(steps.nodes) == 1 and whole.weights.add_as_objects):
            return super()._numbered_path(target, distance=distance)
        if not steps.nodes:
            return None
        total = path_sum(whole.weights, steps.edges) if distance else 0
        return NumberedPath(whole, steps.nodes, steps.edges, total)

    def solve_on(self, battery: Battery) -> SolvedPart:
        job = self.scope.job
        whole = prepared_graph(self.scope)
        battery.check_suits(whole.weights)
        sources = whole.naming.numbers(self.scope.sources or ())
        finder = known_finder(whole, sources, job) if job.remember else None
        if finder is None:
            return super().solve_on(battery)
        return part_in_range(Part(whole, sources, whole), finder.find(sources, battery, job))

    def tree(self, wanted: Wanted) -> PathTree:
        order = wanted.dijkstra_order
        if order is not None and (limit := just_past(order.cutoff)) is not None:
            try:
                return self._tree_within(limit, wanted)
            except CannotAnswer:
                pass
        return super().tree(wanted)

    def _tree_within(self, limit: float, wanted: Wanted) -> PathTree:
        """The tree of a ball that holds all the nodes within the limit. Raises CannotAnswer."""
        job = self.scope.job
        whole = prepared_graph(self.scope)
        searches = self._nearby(whole) if whole.weights.unit is AS_GIVEN else None
        if searches is None or (ball := searches.ball(limit)) is None:
            raise CannotAnswer
        weights = whole.weights.take(ball.edges)
        searcher = searcher_of_part(ball.graph, weights, job, inexact=not whole.weights.exact)
        if searcher is None or searcher.scan(ball.sources, SCANS_PER_EDGE) is not Verdict.POTENTIAL:
            raise CannotAnswer
        searcher.names = whole.naming.names(ball.nodes.tolist())
        return last_tree(searcher, wanted, self.scope)

    def trees(self, wanted: Wanted, *, lazy: bool) -> Iterator[tuple[Node, PathTree]]:
        return for_all_pairs(self.scope, self.part, wanted).trees(wanted, lazy=lazy)

    def _cycle_edges(self, *, any_cycle: bool = False) -> Indices | None:
        whole = prepared_graph(self.scope)
        if whole.known.trees and has_potential(whole, self.scope.job):
            return None
        return super()._cycle_edges(any_cycle=any_cycle)
