"""The solver that asks a searcher, and the general solver wherever that cannot answer."""

from collections.abc import Iterator, Sequence
from typing import cast

from .._graphs.errors import (
    Cycle,
    NegativeCycleError,
    closed_path,
    cycle_error,
    name_cycle,
    with_note,
)
from .._graphs.inputs import NumberedInput
from .._graphs.route import Route
from .._graphs.types import Node, Path
from .._kernels import AdjacencyReader, CannotAnswer, Verdict
from ..core.arrays import Number
from ..core.certificate import CycleFound, Forest
from ..core.failures import reraise_interruption
from ..core.numbers.scalars import exact_sum
from ..core.searcher import SCANS_PER_EDGE, Searcher, adopt_potential, searcher_of
from ..core.solving import solve_tree
from ..core.tree import Tree
from .finishing import finish_path, finish_tree
from .general import GeneralSolver
from .interface import FoundPath, PathTree, Rows, SolvedPart, Wanted, WeightSurvey
from .numpy_sums import has_infinite_weight
from .scope import Part, Scope, numbered_sources, part_of_reader
from .tiny_rows import searcher_rows

#: A tree of so many edges takes a searcher about as long as its arrays would take to make.
_LITTLE_REACH = 1024
#: Searching from many sources at once repays its set-up from so many nodes on.
_MANY_NODES = 256


class SearcherSolver(GeneralSolver):
    """A `Solver` on a searcher that has scanned from the sources, to a potential or a cycle.

    Only a NetworkX graph's searcher may have come to a cycle.
    """

    __slots__ = ("_reader", "searcher")

    def __init__(
        self,
        scope: Scope,
        searcher: Searcher,
        part: Part | None = None,
        *,
        reader: AdjacencyReader | None = None,
    ) -> None:
        """If the searcher holds all that a `reader` has read, the graph is not read again."""
        self.scope = scope
        self._part = part
        self.searcher = searcher
        self._reader = reader

    @property
    def part(self) -> Part:
        if self._part is None and self._reader is not None:
            self._part = part_of_reader(self._reader, self.scope)
        return super().part

    def solve(self) -> SolvedPart:
        searcher = self.searcher
        if searcher.has_cycle:
            raise self.cycle_error()
        if self._reader is None:
            return super().solve()
        job = self.scope.job
        job.stats.edges_scanned += searcher.take_scanned()
        part = self.part
        return SolvedPart(part, Tree(part.graph, part.sources, Forest(*searcher.forest()), job))

    def tree(self, wanted: Wanted) -> PathTree:
        if self.searcher.has_cycle:
            raise self.cycle_error()
        try:
            return last_tree(self.searcher, wanted, self.scope)
        except CannotAnswer:
            pass
        return super().tree(wanted)

    def trees(self, wanted: Wanted, *, lazy: bool) -> Iterator[tuple[Node, PathTree]]:
        searcher = self.searcher
        has_potential = not searcher.has_cycle
        if not has_potential and not lazy:
            raise self.cycle_error()
        done = 0
        try:
            for node in self._names() if searcher.complete else ():
                if has_potential:
                    searcher.search(done)
                elif not scan_to_potential(searcher, [done]):
                    if searcher.has_cycle:
                        raise self.cycle_error()
                    break
                self.scope.job.stats.edges_scanned += searcher.take_scanned()
                yield node, last_tree(searcher, wanted, self.scope)
                done += 1
        except CannotAnswer:
            pass
        if done < searcher.num_nodes:
            yield from self._trees_from(done, wanted, lazy=lazy)

    def path(self, target: Node, *, distance: bool = True) -> FoundPath | None:
        if self.searcher.has_cycle:
            raise self.cycle_error()
        end = self._number(target)
        if end is None:
            return None
        try:
            return last_path(self.searcher, end, self.scope, distance=distance)
        except CannotAnswer:
            pass
        return super().path(target, distance=distance)

    def route(self, target: Node) -> Route | None:
        found = self.path(target)
        if found is None:
            return None
        # The type of a source's zero depends on the whole tree.
        if len(found.nodes) == 1 or self._reader is None:
            return super().route(target)
        columns = [found.nodes, found.nodes[1:]]
        if keys := self.searcher.keys:
            end = cast("int", self._number(target))
            columns.append([keys[edge] for edge in self.searcher.edges_to(end).tolist()])
        return Route(found.nodes, list(zip(*columns, strict=False)), found.distance)

    def _names(self) -> Sequence[Node]:
        names = self.searcher.names
        return range(self.searcher.num_nodes) if names is None else names

    def _number(self, node: Node) -> int | None:
        """A node's number, found as a dict would. Comparing it with every name could raise."""
        names = self._names()
        try:
            return dict(zip(names, range(len(names)), strict=True)).get(node)
        except TypeError as error:
            reraise_interruption(error)
            return None

    def rows(
        self, *, targets: Sequence[int] | None = None, parents: bool = False, floats: bool = True
    ) -> Rows:
        if self.searcher.has_cycle:
            raise self.cycle_error()
        # Elsewhere a searcher's numbers for nodes are not the caller's, or its sums not floats.
        is_whole = floats and self.scope.sources is None and not self.has_many_nodes()
        if isinstance(self.scope.graph, NumberedInput) or is_whole:
            try:
                return self._float_rows(targets, parents=parents)
            except CannotAnswer:
                pass
        return super().rows(targets=targets, parents=parents, floats=floats)

    def has_many_nodes(self) -> bool:
        """Whether all pairs are quicker from many sources at once, on the graph that was read."""
        searcher = self.searcher
        is_at_hand = self._reader is not None and searcher.complete and not searcher.has_cycle
        return is_at_hand and searcher.num_nodes >= _MANY_NODES

    def _float_rows(self, targets: Sequence[int] | None, *, parents: bool) -> Rows:
        sources = numbered_sources(self.scope, self.searcher.num_nodes)
        rows = searcher_rows(self.searcher, sources, self.scope.job, parents=parents)
        if targets is None:
            return rows
        distances, before = rows
        return Rows(distances.take(targets, 1), None if before is None else before.take(targets, 1))

    def cycle(self) -> Path | None:
        if not self.searcher.has_cycle:
            return None
        return closed_path(self.searcher.cycle_nodes(), flipped=self._is_flipped())

    def has_cycle(self) -> bool:
        return self.searcher.has_cycle

    def named_cycle(self) -> Cycle | None:
        if not self.searcher.has_cycle:
            return None
        weights = self.searcher.cycle_weights()
        return with_note(self._cycle_of(weights), weights)

    def cycle_error(self) -> NegativeCycleError:
        weights = self.searcher.cycle_weights()
        return cycle_error(self._cycle_of(weights), weights, directed=self._is_directed())

    def _cycle_of(self, weights: list[Number]) -> Cycle:
        searcher = self.searcher
        keys = searcher.keys
        return name_cycle(
            searcher.cycle_nodes(),
            exact_sum(weights),
            keys=[keys[edge] for edge in searcher.cycle_edges()] if keys else None,
            flipped=self._is_flipped(),
        )

    def _is_flipped(self) -> bool:
        return self.scope.reverse and self._is_directed()

    def _is_directed(self) -> bool:
        return bool(self.scope.graph.is_directed())  # type: ignore[union-attr]

    def survey(self) -> WeightSurvey:
        searcher = self.searcher
        if not searcher.complete or self._part is not None:
            return super().survey()
        infinite = has_infinite_weight(searcher.types_seen)
        return WeightSurvey(exact=searcher.exact, negative=searcher.negative, infinite=infinite)


def scan_to_potential(searcher: Searcher, sources: Sequence[int]) -> bool:
    """Scan from some nodes. True if that ends in the very tree that the general solver finds."""
    return searcher.scan(sources, SCANS_PER_EDGE) is Verdict.POTENTIAL and searcher.costs_fit_reach


def last_tree(searcher: Searcher, wanted: Wanted, scope: Scope) -> PathTree:
    """The tree of the searcher's last search. Raises CannotAnswer."""
    if wanted.parallel_ties:
        raise CannotAnswer
    tree = searcher.tree(distances=wanted.distances, sums_to_root=scope.reverse, ties=wanted.ties)
    return finish_tree(tree, searcher, wanted, searcher.types_seen, scope.job)


def last_path(searcher: Searcher, end: int, scope: Scope, *, distance: bool) -> FoundPath | None:
    """One path of the searcher's last search. Raises CannotAnswer."""
    if not searcher.reaches(end):
        return None
    total = searcher.distance_to(end) if distance else 0
    return finish_path(total, searcher.path_to(end), searcher.types_seen, scope.job)


def for_all_pairs(scope: Scope, part: Part, wanted: Wanted) -> GeneralSolver:
    """A solver of a large graph's `trees`.

    Searching from many sources at once is the quicker, unless each reaches so little that making
    its tree's arrays would be most of the time. A searcher makes none. It is also the quicker
    where there is hardly a choice of paths, as on a chain.
    """
    graph = part.graph
    job = scope.job
    has_choices = graph.graph.num_edges > graph.graph.num_nodes
    if not wanted.needs_every_edge and has_choices:
        sample = part.sources[:: len(part.sources) // 8 + 1].reshape(-1, 1)
        if any(graph.graph.small_reach(source, _LITTLE_REACH) is None for source in sample):
            return GeneralSolver(scope, part)
    searcher = searcher_of(graph, job)
    if searcher is None:
        return GeneralSolver(scope, part)
    try:
        adopt_potential(searcher, solve_tree(graph, part.sources, job, any_cycle=True))
    except CycleFound:
        return GeneralSolver(scope, part)
    searcher.names = list(graph.naming.nodes)
    searcher.types_seen = graph.naming.types_seen
    return SearcherSolver(scope, searcher, part)
