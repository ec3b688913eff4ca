"""Reading a NetworkX graph afresh, which ends in a searcher or in the general solver's arrays."""

from .._graphs.readers.networkx import ALL_EDGES, named_graph_of_reader, read_with
from .._graphs.readers.unit_sample import sampled_unit
from .._kernels import AdjacencyReader, Verdict
from ..core import searcher as searchers
from ..core.job import Job
from ..core.numbers.narrow import go_together, narrow_costs
from ..core.numbers.units import AS_GIVEN
from ..core.searcher import Searcher
from .general import GeneralSolver
from .scope import Scope, part_as_read
from .searcher import SearcherSolver

_FIRST_LOOK = 64


def read_afresh(scope: Scope) -> GeneralSolver:
    """A searcher's solver if the sources reach a small graph, or a negative cycle shows early."""
    solver = read_if_small(scope, ALL_EDGES)
    assert solver is not None
    return solver


def read_if_small(scope: Scope, max_edges: int) -> GeneralSolver | None:
    """The same, or None if that takes reading well over `max_edges` edges."""
    graph, weight, job, sources, reverse = scope

    def read(reader: AdjacencyReader) -> GeneralSolver | None:
        searcher = None if job.shortcut_only else _scan_while_reading(reader, job, max_edges)
        # A searcher's sources are at the int 0, which is not the zero of every kind of weight.
        if searcher and (reader.num_edges or sampled_unit(graph, weight) is AS_GIVEN):
            return SearcherSolver(scope, searcher)
        if not reader.read_until(max_edges):
            return None
        named_graph = named_graph_of_reader(reader, graph, reverse=reverse)
        return GeneralSolver(scope, part_as_read(named_graph, scope))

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
        is_small = reader.num_edges + reader.num_nodes <= searchers.SMALL_GRAPH
        if done:
            searcher = reader.searcher_of_whole(job.slack, narrow_costs) if is_small else None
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
