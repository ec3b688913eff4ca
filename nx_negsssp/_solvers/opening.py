"""`open_solver`: the one place that chooses who answers.

A query goes to the first of these that can answer it, and all give the same answer:

1. a searcher made as the graph is read, if it is small or has a negative cycle near the source;
2. the searcher that is remembered from earlier calls;
3. the general solver.
"""

from collections.abc import Iterator, Sequence

from .._graphs.errors import Cycle
from .._graphs.inputs import NumberedInput, StoredInput
from .._graphs.types import NetworkXGraph, Node, WeightSpec
from .._kernels import CannotAnswer
from ..core.job import Job
from . import cache
from .general import GeneralSolver
from .interface import PathTree, Route, Rows, Solver, Wanted, WeightSurvey
from .reading import read_afresh, read_if_small
from .remembered import RememberedSolver, stored_path
from .scope import GraphInput, Scope, numbered_sources
from .searcher import SearcherSolver, for_all_pairs, scan_to_potential


def open_solver(
    graph: GraphInput,
    weight: WeightSpec,
    job: Job,
    *,
    sources: Sequence[Node] | None = None,
    reverse: bool = False,
) -> Solver:
    """A solver for what the sources reach, or without any for the whole graph.

    The sources must be nodes of the graph. With `reverse`, paths lead to them instead. A
    `NumberedInput` has its weights and direction already, and takes neither argument.
    """
    scope = Scope(graph, weight, job, sources, reverse)
    if isinstance(graph, StoredInput):
        return _StoredSolver(scope)
    if not isinstance(graph, NumberedInput):
        return _NetworkXSolver(scope)
    searcher = graph.small_searcher(job)
    if searcher is not None and scan_to_potential(searcher, numbered_sources(scope, graph.size)):
        return SearcherSolver(scope, searcher)
    return GeneralSolver(scope)


class _NetworkXSolver(GeneralSolver):
    """A NetworkX graph may have changed since any earlier call, so each query chooses anew."""

    __slots__ = ("_fresh",)

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self._part = None
        self._fresh: GeneralSolver | None = None

    def _afresh(self) -> GeneralSolver:
        """The solver that reading the graph now ends in."""
        if self._fresh is None:
            self._fresh = read_afresh(self.scope)
        return self._fresh

    def _afresh_toward_cache(self) -> GeneralSolver:
        """The same. A large reading counts toward remembering the graph."""
        solver = self._afresh()
        scope = self.scope
        if type(solver) is GeneralSolver and scope.job.remember:
            cache.note_reading(scope.graph, scope.weight, solver.part.graph.graph)
        return solver

    def _choose(self) -> GeneralSolver:
        """The solver for one query of a kind that a remembered searcher can answer."""
        graph, weight, job, sources, reverse = self.scope
        if reverse or (sources is not None and len(sources) != 1):
            return self._afresh()
        if cache.CACHES and (kept := cache.cache_of(graph, weight, job)) is not None:
            if sources is not None:
                self._fresh = read_if_small(self.scope, kept.edges_worth_reading())
            if self._fresh is None:
                return RememberedSolver(self.scope, kept, otherwise=self._afresh_toward_cache)
        return self._afresh_toward_cache()

    def tree(self, wanted: Wanted) -> PathTree:
        if wanted.dijkstra_order is not None:  # Its callers go on to ask for a survey.
            return self._afresh().tree(wanted)
        return self._choose().tree(wanted)

    def path(self, target: Node, *, distance: bool = True) -> Route | None:
        return self._choose().path(target, distance=distance)

    def cycle(self) -> Cycle | None:
        return self._choose().cycle()

    def has_cycle(self) -> bool:
        return self._choose().has_cycle()

    def trees(self, wanted: Wanted, *, lazy: bool) -> Iterator[tuple[Node, PathTree]]:
        if lazy:
            self._raise_cycle_near_first_node()
        solver = self._afresh()
        if not isinstance(solver, SearcherSolver):
            solver = for_all_pairs(self.scope, solver.part, wanted)
        elif lazy and not solver.searcher.complete:
            # The first node is likely to reach that cycle, which spares reading the rest.
            read_afresh(self._from_first_node()).tree(wanted)
        return solver.trees(wanted, lazy=lazy)

    def _raise_cycle_near_first_node(self) -> None:
        """NetworkX would meet it at once. The look costs a few hundredths of reading the whole."""
        graph: NetworkXGraph = self.scope.graph
        if type(graph._adj) is not dict or len(graph) < 256:
            return
        near = read_if_small(self._from_first_node(), max(64, len(graph) // 16))
        if isinstance(near, SearcherSolver) and near.has_cycle():
            raise near.cycle_error()

    def _from_first_node(self) -> Scope:
        graph: NetworkXGraph = self.scope.graph
        return self.scope._replace(sources=[next(iter(graph))])

    def rows(
        self, *, targets: Sequence[int] | None = None, parents: bool = False, floats: bool = True
    ) -> Rows:
        return self._afresh().rows(targets=targets, parents=parents, floats=floats)

    def survey(self) -> WeightSurvey:
        return self._afresh().survey()


class _StoredSolver(GeneralSolver):
    """A prepared graph gets a searcher once paths to single targets have paid for one."""

    __slots__ = ()

    def path(self, target: Node, *, distance: bool = True) -> Route | None:
        graph, weight, job, sources, reverse = self.scope
        if reverse or sources is None or len(sources) != 1 or not job.remember:
            return super().path(target, distance=distance)
        whole = graph._under(weight)  # type: ignore[union-attr]
        try:
            return cache.ask_stored(
                whole,
                lambda searcher: stored_path(
                    searcher, self.scope, whole.naming, target, distance=distance
                ),
                job,
            )
        except CannotAnswer:
            pass
        tree = self._solve()
        cache.stored_cache_of(whole).pay(nodes=len(tree.forest.order), edges=0)
        return self._route(self.part.graph.naming, tree, target, distance=distance)

    def trees(self, wanted: Wanted, *, lazy: bool) -> Iterator[tuple[Node, PathTree]]:
        return for_all_pairs(self.scope, self.part, wanted).trees(wanted, lazy=lazy)
