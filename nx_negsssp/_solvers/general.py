"""The general solver: every query, on any graph and any weights, through NumPy arrays."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._graphs.errors import Cycle, NegativeCycleError
from .._graphs.named_graph import NamedGraph
from .._graphs.route import Route
from .._graphs.types import Node, Path
from ..core.arrays import NONE, Indices, Number, indices
from ..core.numbers.sums import overflow_error, path_sum
from ..core.numbers.units import AS_GIVEN
from ..core.queries.all_pairs import empty_rows, tree_row
from ..core.queries.battery import Battery, zero_of
from ..core.queries.battery_range import InRange, finder_under
from ..core.queries.cycles import cycle_from
from ..core.queries.simple_paths import ranked, ranked_within, simple_paths
from ..core.rounded import has_unrelated_denominators
from ..core.tree import Tree, sums_fit_floats
from ..core.tree_sums import Sums
from .finishing import finish_path
from .interface import FoundPath, PathTree, RankedPath, Rows, SolvedPart, Wanted, WeightSurvey
from .listing import listed_reaches, listed_tree
from .numpy_sums import has_infinite_weight
from .row_blocks import all_pairs, columns_of, write_rows
from .scope import Part, Scope, read_part


class NumberedPath(NamedTuple):
    """A path in the numbers of some graph, and its distance in the held numbers."""

    graph: NamedGraph
    nodes: list[int]
    edges: Indices
    distance: Number


class GeneralSolver:
    """A `Solver` that reads the graph when it is first asked.

    The other solvers derive from it, so whatever they do not answer themselves ends here.
    """

    __slots__ = ("_part", "scope")

    def __init__(self, scope: Scope, part: Part | None = None) -> None:
        self.scope = scope
        self._part = part

    @property
    def part(self) -> Part:
        if self._part is None:
            self._part = read_part(self.scope)
        return self._part

    def _solve(self) -> Tree:
        return self.part.graph.tree(self.part.sources, self.scope.job)

    def solve(self) -> SolvedPart:
        return SolvedPart(self.part, self._solve())

    def solve_on(self, battery: Battery) -> SolvedPart:
        part = self.part
        job = self.scope.job
        battery.check_suits(part.whole.weights)
        finder = finder_under(self._solve(), job)
        return part_in_range(part, finder.find(part.sources, battery, job))

    def tree(self, wanted: Wanted) -> PathTree:
        naming = self.part.graph.naming
        scope = self.scope
        return listed_tree(naming, self._solve(), wanted, scope.job, sums_to_root=scope.reverse)

    def trees(self, wanted: Wanted, *, lazy: bool) -> Iterator[tuple[Node, PathTree]]:
        return self._trees_from(0, wanted, lazy=lazy)

    def _trees_from(
        self, first: int, wanted: Wanted, *, lazy: bool
    ) -> Iterator[tuple[Node, PathTree]]:
        """One potential if there is one, and then a search of what each node reaches."""
        whole = self.part.graph
        job = self.scope.job
        nodes = whole.naming.nodes
        pairs = None
        try:
            if has_unrelated_denominators(whole):
                self._solve()
            else:
                pairs = all_pairs(whole, self.part.sources, job)
        except NegativeCycleError:
            if not lazy:
                raise
        if pairs is None:
            for number in range(first, len(nodes)):
                part, sources = whole.reach(indices([number]))
                yield nodes[number], listed_tree(part.naming, part.tree(sources, job), wanted, job)
            return
        rest = whole.graph.all_nodes()[first:]
        if not wanted.needs_every_edge:
            trees = listed_reaches(whole, pairs, rest, wanted, job)
            yield from zip(nodes[first:], trees, strict=True)
            return
        for number, reached in enumerate(pairs.reached(rest), first):
            sources = indices([number])
            if (small := whole.small_part(sources)) is None:
                part = whole
                tree = pairs.whole_tree(reached)
            else:
                part, sources = whole.cut(small, sources)
                tree = part.tree(sources, job)
            yield nodes[number], listed_tree(part.naming, tree, wanted, job)

    def path(self, target: Node, *, distance: bool = True) -> FoundPath | None:
        return self._as_found(self._numbered_path(target, distance=distance))

    def route(self, target: Node) -> Route | None:
        if (found := self._numbered_path(target, distance=True)) is None:
            return None
        naming = found.graph.naming
        weight = found.graph.weights.unit.restore(found.distance)
        return Route(naming.names(found.nodes), naming.edge_names(found.edges), weight)

    def path_despite_cycles(self, target: Node) -> FoundPath | None:
        end = self.part.graph.naming.find(target)
        if end is None:
            return None
        graph, tree = self.part.graph.tree_toward(self.part.sources.item(), end, self.scope.job)
        return self._as_found(_path_in(graph, tree, target, distance=True))

    def _numbered_path(self, target: Node, *, distance: bool) -> NumberedPath | None:
        return _path_in(self.part.graph, self._solve(), target, distance=distance)

    def _as_found(self, path: NumberedPath | None) -> FoundPath | None:
        if path is None:
            return None
        naming = path.graph.naming
        total = path.graph.weights.unit.restore(path.distance if len(path.edges) else 0)
        return finish_path(total, naming.names(path.nodes), naming.types_seen, self.scope.job)

    def simple_paths(self, target: Node, *, parallel: bool) -> Iterator[RankedPath]:
        job = self.scope.job
        source = self.part.sources.item()
        end = self.part.graph.naming.find(target)
        if end is None:
            return iter(())
        graph, tree = self.part.graph.tree_toward(source, end, job)
        if not tree.reaches(end):
            return iter(())
        return (
            RankedPath(
                nodes=graph.naming.names([source, *graph.graph.heads[edges].tolist()]),
                edge_ids=graph.naming.ids_of(edges),
                weights=graph.weights.numbers(edges),
            )
            for edges in simple_paths(tree, end, job, parallel_edges=parallel)
        )

    def ranked_routes(self, target: Node, max_edges: int | None) -> Iterator[Route]:
        job = self.scope.job
        graph = self.part.graph
        source = self.part.sources.item()
        end = graph.naming.find(target)
        if end is None:
            return iter(())
        if max_edges is None:
            graph, tree = graph.tree_toward(source, end, job)
            paths = ranked(tree, end, job) if tree.reaches(end) else iter(())
        else:
            paths = ranked_within(graph, source, end, max_edges, job)
        return (_route_along(graph, source, edges) for edges in paths)

    def rows(
        self, *, targets: Sequence[int] | None = None, parents: bool = False, floats: bool = True
    ) -> Rows:
        graph, sources, whole = self.part
        wanted = None if targets is None else indices(targets)
        columns = columns_of(graph.naming.origin, whole.graph.num_nodes, wanted)
        unit = graph.weights.unit
        exact = (not floats or unit is not AS_GIVEN) and not sums_fit_floats(graph)
        rows = empty_rows((len(sources), len(columns.nodes)), exact=exact, parents=parents)
        write_rows(rows, graph, sources, columns, self.scope.job)
        _renumber_parents(rows, graph.naming.origin)
        if unit is AS_GIVEN:
            return rows
        restore = unit.restore_array if floats else unit.restore_objects
        return Rows(restore(rows.distances), rows.parents)

    def nearest_row(self) -> Rows:
        graph, _, whole = self.part
        columns = columns_of(graph.naming.origin, whole.graph.num_nodes)
        row = tree_row(self._solve(), columns, parents=True)
        _renumber_parents(row, graph.naming.origin)
        floats = empty_rows(row.distances.shape, exact=False, parents=True)
        floats.put(0, row)
        return floats

    def cycle(self) -> Path | None:
        edges = self._cycle_edges()
        return None if edges is None else self.part.graph.cycle(edges).cycle

    def named_cycle(self) -> Cycle | None:
        edges = self._cycle_edges()
        return None if edges is None else self.part.graph.negative_cycle(edges)

    def has_cycle(self) -> bool:
        return self._cycle_edges(any_cycle=True) is not None

    def _cycle_edges(self, *, any_cycle: bool = False) -> Indices | None:
        return cycle_from(self.part.graph, self.part.sources, self.scope.job, any_cycle=any_cycle)

    def survey(self) -> WeightSurvey:
        graph = self.part.graph
        return WeightSurvey(
            exact=graph.weights.exact,
            negative=self.part.whole.weights.negative,
            infinite=has_infinite_weight(graph.naming.types_seen),
        )


def part_in_range(searched: Part, found: InRange) -> SolvedPart:
    """What a battery reaches in a part, with the caller's names."""
    naming = searched.graph.naming.restricted(found.part)
    if (origin := searched.graph.naming.origin) is not None:
        naming.origin = origin[naming.origin]
    if not naming.graph.num_edges:  # No weight is left to give the sources' zero its type.
        found.tree.sums = Sums(np.array([zero_of(searched.whole.weights)] * len(naming.nodes)))
    graph = NamedGraph(naming, found.tree.weighted.weights)
    return SolvedPart(Part(graph, found.tree.sources, searched.whole), found.tree)


def _route_along(graph: NamedGraph, source: int, edges: Indices) -> Route:
    """A path with the caller's names and weights. Raises OverflowError."""
    weights = graph.weights if graph.negation_of is None else graph.negation_of
    total = path_sum(weights, edges)
    if total in (math.inf, -math.inf):
        raise overflow_error()
    nodes = graph.naming.names([source, *graph.graph.heads[edges].tolist()])
    return Route(nodes, graph.naming.edge_names(edges), weights.unit.restore(total))


def _path_in(graph: NamedGraph, tree: Tree, target: Node, *, distance: bool) -> NumberedPath | None:
    end = graph.naming.find(target)
    if end is None or not tree.reaches(end):
        return None
    nodes = tree.forest.nodes_to(end)
    edges = tree.forest.via[nodes[1:]]
    return NumberedPath(graph, nodes, edges, tree.distance(end, edges) if distance else 0)


def _renumber_parents(rows: Rows, origin: Indices | None) -> None:
    """Give parents in a part of a graph the numbers that they have in the whole."""
    if rows.parents is not None and origin is not None:
        numbers = np.append(origin, np.int32(NONE))
        for row in rows.parents:
            row[:] = numbers[row]
