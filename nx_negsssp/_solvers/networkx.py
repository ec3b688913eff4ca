"""The solver of a NetworkX graph, which passes each query on to the one that suits it.

That is the remembered searcher, if the graph has one and the sources reach more than a little.
Otherwise the graph is read. Reading ends in a searcher if what the sources reach is small or shows
a negative cycle early, and else in the general solver's arrays.
"""

from collections.abc import Iterator, Sequence

from .._graphs.errors import Cycle
from .._graphs.readers.networkx import ALL_EDGES, read_with
from .._graphs.readers.unit_sample import sampled_unit
from .._graphs.route import Route
from .._graphs.types import NetworkXGraph, Node, Path
from .._kernels import AdjacencyReader, Verdict
from ..core import searcher as searchers
from ..core.job import Job
from ..core.numbers.searcher_costs import go_together, searcher_costs
from ..core.numbers.units import AS_GIVEN
from ..core.searcher import Searcher
from . import cache
from .general import GeneralSolver
from .interface import FoundPath, PathTree, Rows, SolvedPart, Wanted, WeightSurvey
from .remembered import RememberedSolver
from .scope import Part, Scope, part_of_reader
from .searcher import SearcherSolver, for_all_pairs

#: The edges that are read before the first look for a cycle.
_FIRST_LOOK = 64


class NetworkXSolver(GeneralSolver):
    """A NetworkX graph may have changed since any earlier call, so each query chooses anew."""

    __slots__ = ("_fresh",)

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self._part = None
        self._fresh: GeneralSolver | None = None

    @property
    def part(self) -> Part:
        return super().part if self._fresh is None else self._fresh.part

    def _afresh(self) -> GeneralSolver:
        """The solver that reading the graph now ends in."""
        if self._fresh is None:
            self._fresh = _read_afresh(self.scope)
        return self._fresh

    def _afresh_toward_cache(self) -> GeneralSolver:
        """The solver of a fresh reading. A large one counts toward remembering the graph."""
        solver = self._afresh()
        scope = self.scope
        if type(solver) is GeneralSolver and scope.job.remember:
            cache.note_reading(scope.graph, scope.weight, solver.part.graph.graph)
        return solver

    def _choose(self) -> GeneralSolver:
        """The solver for one query of a kind that a remembered searcher can answer."""
        graph, weight, job, sources, reverse, _ = self.scope
        if reverse or (sources is not None and len(sources) != 1):
            return self._afresh()
        if cache.CACHES and (kept := cache.cache_of(graph, weight, job)) is not None:
            if sources is not None:
                self._fresh = _read_if_small(self.scope, kept.edges_worth_reading())
            if self._fresh is None:
                return RememberedSolver(self.scope, kept, otherwise=self._afresh_toward_cache)
        return self._afresh_toward_cache()

    def solve(self) -> SolvedPart:
        if self.scope.sources is None:  # A remembered searcher has no tree from all nodes.
            return self._afresh().solve()
        return self._choose().solve()

    def tree(self, wanted: Wanted) -> PathTree:
        if wanted.dijkstra_order is not None:  # Its callers go on to ask for a survey.
            return self._afresh().tree(wanted)
        return self._choose().tree(wanted)

    def path(self, target: Node, *, distance: bool = True) -> FoundPath | None:
        return self._choose().path(target, distance=distance)

    def route(self, target: Node) -> Route | None:
        return self._choose().route(target)

    def named_cycle(self) -> Cycle | None:
        return self._choose().named_cycle()

    def cycle(self) -> Path | None:
        return self._choose().cycle()

    def has_cycle(self) -> bool:
        return self._choose().has_cycle()

    def trees(self, wanted: Wanted, *, lazy: bool) -> Iterator[tuple[Node, PathTree]]:
        if lazy:
            self._raise_cycle_near_first_node()
        solver = self._afresh()
        if not isinstance(solver, SearcherSolver) or solver.has_many_nodes():
            solver = for_all_pairs(self.scope, solver.part, wanted)
        elif lazy and not solver.searcher.complete:
            # The first node is likely to reach that cycle, which spares reading the rest.
            _read_afresh(self._from_first_node()).tree(wanted)
        return solver.trees(wanted, lazy=lazy)

    def _raise_cycle_near_first_node(self) -> None:
        """NetworkX would meet it at once. The look costs a few hundredths of reading the whole."""
        graph: NetworkXGraph = self.scope.graph
        if type(graph._adj) is not dict or len(graph) < 256:
            return
        near = _read_if_small(self._from_first_node(), max(64, len(graph) // 16))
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


def _read_afresh(scope: Scope) -> GeneralSolver:
    """A searcher's solver if the sources reach a small graph, or a negative cycle shows early."""
    solver = _read_if_small(scope, ALL_EDGES)
    assert solver is not None
    return solver


def _read_if_small(scope: Scope, max_edges: int) -> GeneralSolver | None:
    """The solver of a fresh reading, or None if that takes well over `max_edges` edges."""
    graph, weight, job, sources, reverse, _ = scope

    def read(reader: AdjacencyReader) -> GeneralSolver | None:
        searcher = None if job.shortcut_only else _scan_while_reading(reader, job, max_edges)
        # A searcher's sources are at the int 0, which is not the zero of every kind of weight.
        if searcher and (reader.num_edges or sampled_unit(graph, weight) is AS_GIVEN):
            return SearcherSolver(scope, searcher, reader=reader if searcher.complete else None)
        if not reader.read_until(max_edges):
            return None
        return GeneralSolver(scope, part_of_reader(reader, scope))

    return read_with(
        read, graph, weight, sources=sources, reverse=reverse, standing_in=job.standing_in
    )


def _scan_while_reading(reader: AdjacencyReader, job: Job, max_edges: int) -> Searcher | None:
    """A searcher that has scanned all of a small graph, or found a cycle in a part of any.

    The parts grow fourfold, and end early enough to cost a few hundredths of the whole read.
    """
    limit = _FIRST_LOOK
    while limit <= max_edges:
        done = reader.read_until(limit)
        limit *= 4
        is_small = searchers.is_small(reader.num_nodes, reader.num_edges)
        if done:
            searcher = reader.searcher_of_whole(job.slack, searcher_costs) if is_small else None
            if searcher is None or _scan(searcher, reader) is Verdict.UNKNOWN:
                return None
            return searcher
        if not is_small and reader.rows_read > reader.max_nodes // 32:
            return None
        if reader.num_edges < reader.num_nodes or reader.rows_read > reader.max_nodes // 4:
            continue  # Most rows are empty as yet, or the end is near.
        if (searcher := reader.searcher_of_part(job.slack, go_together)) is None:
            continue
        verdict = _scan(searcher, reader)
        if verdict is not Verdict.POTENTIAL:
            return searcher if verdict is Verdict.CYCLE else None
    return None


def _scan(searcher: Searcher, reader: AdjacencyReader) -> Verdict:
    return searcher.scan_from_first(reader.num_sources, searchers.SCANS_PER_EDGE)
