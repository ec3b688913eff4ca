"""The choice of engine, and the sharing of work between the two."""

import math
from typing import NamedTuple

from .. import _kernels
from .arrays import Indices, Numbers
from .certificate import CycleFound, Forest, certify_cycle, certify_labels
from .failures import suppress
from .graph import CsrGraph
from .job import Job
from .numbers import wide
from .numbers.costs import Costs
from .race import RacingScan
from .shortcut import shortcut_labels

_UNLIMITED = 2**62
#: The time that the scan engine gets, as a multiple of the shortcut engine's, once both run.
SCAN_SHARE = 1


class Solution(NamedTuple):
    labels: Numbers
    forest: Forest


class Start(NamedTuple):
    """Where the scan engine begins."""

    labels: Numbers  # The costs of real paths. The engine lowers them in place.
    due: Indices  # Only these nodes may have an edge that improves a label.


def opening_budget(graph: CsrGraph) -> int:
    """The edges that the scan engine reads alone under "auto": O(m + n).

    Most graphs need under half of it. It takes about as long as the shortcut engine needs for the
    easiest of the others, and the constant is what it costs to start that engine at all.
    """
    return 7 * (graph.num_edges + graph.num_nodes) + 2**18


def solve(graph: CsrGraph, costs: Costs, sources: Indices, job: Job) -> Solution:
    """Certified distances from the nearest source. Raises CycleFound, also certified."""
    if not job.shortcut_only and not costs.negative:
        return search(graph, costs, wide.zeros(graph.num_nodes, costs.limbs), sources, job)
    labels = run_engines(graph, costs, sources, job)
    return Solution(labels, certify_labels(graph, costs.values, labels, sources))


def run_engines(
    graph: CsrGraph, costs: Costs, sources: Indices, job: Job, warm: Start | None = None
) -> Numbers:
    """Labels that no edge improves, not yet certified. Raises a certified CycleFound."""
    try:
        if job.shortcut_only:
            return shortcut_labels(graph, costs, sources, job)
        return _scan_first(graph, costs, sources, job, warm)
    except CycleFound as found:
        raise certify_cycle(graph, costs, found.edges) from None


def search(
    graph: CsrGraph, costs: Costs, potential: Numbers, sources: Indices, job: Job
) -> Solution:
    """Certified distances by Dijkstra's algorithm, given a feasible potential."""
    labels = wide.start_labels(graph.num_nodes, costs.limbs, sources)
    job.stats.edges_scanned += _kernels.dijkstra(*graph, costs.values, potential, labels)
    return Solution(labels, certify_labels(graph, costs.values, labels, sources))


def any_cycle(graph: CsrGraph, costs: Costs, job: Job) -> Indices | None:
    """The edges of some negative cycle, or None if the graph has none."""
    try:
        solve(graph, costs, graph.all_nodes(), job)
    except CycleFound as found:
        return found.edges
    return None


class _ScanFinished(Exception):
    """Unwinds the shortcut engine when the scan engine gets there first."""


def _scan_first(
    graph: CsrGraph, costs: Costs, sources: Indices, job: Job, warm: Start | None
) -> Numbers:
    labels, due = warm or (wide.start_labels(graph.num_nodes, costs.limbs, sources), sources)
    scan = _kernels.Scan(*graph, costs.values, labels, due)
    try:
        finished = scan.run(opening_budget(graph) if job.algorithm == "auto" else _UNLIMITED)
    finally:
        job.stats.edges_scanned += scan.scanned
    if not finished and (found := _race(graph, costs, sources, job, scan, labels)) is not None:
        return found
    if (cycle := scan.cycle()) is not None:
        raise CycleFound(cycle)
    return labels


def _race(
    graph: CsrGraph, costs: Costs, sources: Indices, job: Job, scan: _kernels.Scan, labels: Numbers
) -> Numbers | None:
    """The shortcut engine's labels, or None if the scan, which lowers `labels`, finishes first."""
    start = labels.copy()
    opening = scan.scanned
    rival = RacingScan(scan, _slice_size(graph))
    pace = SCAN_SHARE * _pace(graph)
    shortcut_scanned = 0

    def share(edges_scanned: int) -> None:
        nonlocal shortcut_scanned
        shortcut_scanned += edges_scanned
        if rival.finishes_within(opening + pace * shortcut_scanned):
            raise _ScanFinished

    try:
        with rival.running_ahead(job.thread_count()):
            # At the memory limit the shortcut engine drops out, and the scan goes on alone.
            with suppress(_ScanFinished, MemoryError):
                return shortcut_labels(graph, costs, sources, job, share=share, start=start)
            rival.finishes_within(math.inf)
            return None
    finally:
        job.stats.edges_scanned += rival.standing.scanned - opening


def _pace(graph: CsrGraph) -> float:
    """The edges that the scan engine reads in about the time that the shortcut engine reads one.

    The scan pays mostly for each node, so it is the slower on sparse graphs. The shortcut engine
    also writes edges, so it is the slower on dense ones. The ratio lies between 1/10 and 2.
    """
    edges = graph.num_edges
    nodes = graph.num_nodes
    return 2 * (edges + nodes) / (edges + 20 * nodes)


def _slice_size(graph: CsrGraph) -> int:
    """The edges that a racing scan reads between two reports, each of which needs the GIL."""
    return max(graph.num_edges // 2, 2**16)
