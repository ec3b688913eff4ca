"""From costs of any width to the engine's machine words, and from its potential to distances.

The construction makes zero-weight cycles on purpose, so it needs exact arithmetic. Each stage
solves the top bits of the reduced costs, rounded up. A cycle found there is negative in truth;
otherwise its potential leaves only the lower bits negative. Most integer inputs take one stage.
"""

from collections.abc import Callable

import numpy as np

from ... import _kernels
from ..arrays import Indices, Numbers, indices
from ..certificate import CycleFound, certify_labels
from ..graph import CsrGraph
from ..job import Job
from ..numbers import wide
from ..numbers.costs import Costs
from . import parameters
from .algorithm import feasible_potential
from .edges import WeightedRows
from .trace import Trace
from .well_behaved import INFINITE
from .witness import find_cycle
from .work import NegativeCycle, OutOfHeadroom, Work

#: The scan's labels are the better start if they leave this many times fewer negative vertices.
_FAR_FEWER = 4


def shortcut_labels(
    graph: CsrGraph,
    costs: Costs,
    sources: Indices,
    job: Job,
    *,
    share: Callable[[int], None] | None = None,
    start: Numbers | None = None,
) -> Numbers:
    """Distances from the nearest source, by the paper's algorithm alone. Raises CycleFound.

    `start` holds another engine's unfinished labels, of which the engine may take a copy to be
    its first potential. Any potential is a correct start.
    """
    in_full = job.algorithm == "paper"
    work = Work(job, parameters.PAPER if in_full else parameters.DEFAULTS, share)
    reached = graph.reached_from(sources)
    part = None if reached.all() else graph.keep_nodes(reached)
    trace = Trace(indices(np.cumsum(reached)[sources] - 1)) if in_full and len(sources) else None
    potential = wide.zeros(graph.num_nodes, costs.limbs) if start is None else _filled(start)
    try:
        if part is None:
            potential = _staged_potential(graph, costs, potential, work, trace)
        else:
            potential[reached] = _staged_potential(
                part.graph, costs.take(part.edges), potential[reached], work, trace
            )
    except CycleFound as found:
        job.stats.engine = "shortcut"
        raise CycleFound(found.edges if part is None else part.edges[found.edges]) from None
    if trace is not None:
        job.stats.trace = tuple(trace.records)
    labels = wide.start_labels(graph.num_nodes, costs.limbs, sources)
    job.stats.edges_scanned += _kernels.dijkstra(*graph, costs.values, potential, labels)
    job.stats.engine = "shortcut"
    return labels


def _filled(labels: Numbers) -> Numbers:
    """A copy, in which each node that has no label yet takes the greatest one."""
    reached = wide.reached(labels)
    greatest = labels[reached]
    for limb in reversed(range(labels.shape[1])):
        column = greatest[:, limb].view(np.int64 if limb == labels.shape[1] - 1 else np.uint64)
        greatest = greatest[column == column.max()]
    return np.where(reached[:, None], labels, greatest[0])


def _staged_potential(
    graph: CsrGraph, costs: Costs, start: Numbers, work: Work, trace: Trace | None
) -> Numbers:
    """A feasible potential, found from `start` or from zero, whichever is the better start."""
    # Under labels, one reduced cost can be as large as a path, and the deficit sums n of them.
    path_bits = costs.bits + graph.num_nodes.bit_length() + 2
    limbs = max(costs.limbs, wide.limbs_for(path_bits, graph.num_nodes) if start.any() else 1)
    values = costs.values if limbs == costs.limbs else wide.widened(costs.values, limbs)
    start = _better_start(graph, values, wide.widened(start, limbs), work)
    potential = _stages(graph, costs._replace(values=values), start, work, trace)
    return np.ascontiguousarray(potential[:, : costs.limbs])


def _better_start(graph: CsrGraph, costs: Numbers, labels: Numbers, work: Work) -> Numbers:
    """The labels if they leave far fewer negative vertices than zero does, and otherwise zero.

    Those that are left under a scan's labels are the ones on which it is stuck, while most of those
    under zero go with the first fresh starts. So a small lead of the labels does not last.
    """
    if not labels.any():
        return labels
    zero = np.zeros_like(labels)
    deficit = wide.zeros(1, costs.shape[1])
    under_labels = _kernels.deficit(*graph, costs, labels, deficit)
    under_zero = _kernels.deficit(*graph, costs, zero, deficit)
    work.charge(2 * graph.num_edges)
    return labels if _FAR_FEWER * under_labels <= under_zero else zero


def _stages(
    graph: CsrGraph, costs: Costs, potential: Numbers, work: Work, trace: Trace | None
) -> Numbers:
    """Lower the potential, stage by stage, until it is feasible. `trace` watches the first."""
    limbs = costs.limbs
    node_bits = graph.num_nodes.bit_length()
    deficit = wide.zeros(1, limbs)
    bits = work.parameters.stage_bits
    if trace is not None:
        bits = min(bits, INFINITE.bit_length() - 2 - node_bits)  # It adds up paths of any edges.
    while True:
        # No simple path is below minus the deficit, so no edge above it is on a negative cycle,
        # and none can turn negative under a potential between minus the deficit and zero.
        _kernels.deficit(*graph, costs.values, potential, deficit)
        work.charge(graph.num_edges)
        [limit] = wide.unpack(deficit)
        if trace is not None:
            limit = _limit_for_a_trace(limit, costs, bits)
        elif not limit:
            return potential
        shift = max(0, limit.bit_length() - bits)
        coarse, edges = _kernels.coarsen(
            *graph, costs.values, potential, wide.pack([limit], limbs), shift
        )
        rows = WeightedRows(*coarse)
        work.charge(graph.num_edges)
        try:
            step = _solve_stage(rows, edges, work, trace, lowest=0 if shift else -limit)
        except OutOfHeadroom:
            # A stage gains bits - log n of them, so below that it would gain nothing.
            if (bits := bits - 4) <= node_bits:
                raise work.out_of_memory() from None
            if trace is not None:
                trace.records.clear()
            continue
        trace = None
        if shift and bits > 2 * node_bits:
            # Rounding would leave every edge of a long path a little negative, and so as hard as
            # before. Exact sums along the paths leave none, but may gain only bits - 2 log n.
            forest = certify_labels(rows.graph, rows.weights[:, None], step, graph.all_nodes())
            _kernels.sum_from_roots(*forest.renumbered(edges), costs.values, potential)
            work.charge(len(edges))
        else:
            step = wide.widened(step, limbs)
            _kernels.shift_add(step, shift, potential)
            potential = step
        if shift == 0:
            return potential


def _limit_for_a_trace(deficit: int, costs: Costs, bits: int) -> int:
    """The weight from which a watched stage drops edges.

    Paths from the source may need any edge. So it keeps them all, unless that would leave under
    half of its bits for the negative weights.
    """
    affordable = max(deficit << bits // 2, (1 << bits) - 1) if deficit else 1 << costs.bits
    return max(deficit, min(1 << costs.bits, affordable))


def _solve_stage(
    rows: WeightedRows, edges: Indices, work: Work, trace: Trace | None, *, lowest: int
) -> Numbers:
    """A feasible potential that is nowhere positive: one that is nowhere below `lowest`, or else
    the greatest.
    """
    try:
        labels = feasible_potential(rows, work, trace=trace)
    except NegativeCycle as found:
        cycle = found.edges
    else:
        if lowest <= labels.min(initial=0) and labels.max(initial=0) <= 0:
            return labels.reshape(-1, 1)
        greatest = np.zeros((len(labels), 1), np.int64)
        work.charge(
            _kernels.dijkstra(*rows.graph, rows.weights[:, None], labels[:, None], greatest)
        )
        return greatest
    raise CycleFound(edges[find_cycle(rows, work) if cycle is None else cycle])
