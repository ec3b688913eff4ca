"""Shortcut(G, t): one round (Section 4.1)."""

from ..arrays import Words
from ..failures import suppress
from .add_edge import replay_deferred
from .betweenness import BetweennessReduction, Recurse, reduce_one_hop_betweenness
from .estimate import estimated_thresholds
from .gadgets import classify, n_steiner_vertices
from .growth import Census, check_growth
from .lists import Lists, OverBudget
from .merges import merge_with_next_hop, merge_with_previous_hop
from .progress import Progress
from .restore import restore
from .shortcut_in_out import ShortcutSide
from .thresholds import in_step_thresholds, u_sets
from .well_behaved import IN, INFINITE, OUT, WellBehaved


def shortcut(
    graph: WellBehaved, t: int, recurse: Recurse, progress: Progress | None = None
) -> WellBehaved:
    """The graph after round t.

    It is well-behaved, no distance has changed, and a shortest path of h hops between vertices
    of G₀ has a twin of at most h - ⌊h/3⌋ hops (Lemma 4.27). That holds for any Δ_r, and under any
    valid potential: Step 1 and Estimate only bound the work of the other steps, and the vertices
    that they add. So where `progress` finds Step 1 slow, the other steps are tried at once. Such a
    try has both counted, and is dropped if it overruns. The last line is the paper's own round.
    """
    parameters = graph.work.parameters
    n0 = graph.initial_size
    h = parameters.hops(n0, t)
    most_work = parameters.in_step_work(n0, graph.size)

    for spent in BetweennessReduction(graph, h, recurse).pauses(progress):  # Step 1
        budget = min(spent + parameters.pause_passes * graph.num_edges, most_work)
        for attempt in (_with_cheap_radii, _with_one_hop_radii):
            with suppress(OverBudget, MemoryError):
                return attempt(graph, t, budget)

    graph = _replayed(graph)
    if most_work:
        with suppress(OverBudget):
            return add_shortcuts(graph.copy(), t, budget=most_work)
    return add_shortcuts(graph, t, estimated_thresholds(graph, h))  # Step 3


def _with_cheap_radii(graph: WellBehaved, t: int, budget: int) -> WellBehaved:
    """Steps 2 to 13 on a copy of the graph, with Δ_r from growing balls in step."""
    return add_shortcuts(_replayed(graph), t, budget=budget)


def _with_one_hop_radii(graph: WellBehaved, t: int, budget: int) -> WellBehaved:
    """Steps 1 to 13 on a copy of the graph, with h = 1 in Step 1 and in Estimate.

    An unfinished Step 1 can leave the U-sets large. They reach over one hop only, and to neutralise
    a sample over one hop mostly takes a few repeats even where h hops take many.
    """
    graph = graph.copy()
    reduce_one_hop_betweenness(graph, budget)
    graph = _replayed(graph)
    delta = estimated_thresholds(graph, 1, graph.work.parameters.pause_experiments)
    return add_shortcuts(graph, t, delta, budget=budget)


def _replayed(graph: WellBehaved) -> WellBehaved:
    """A copy of the graph after Step 2."""
    graph = graph.copy()
    replay_deferred(graph)
    restore(graph)  # The replayed edges can leave the graph ill-behaved.
    return graph


def add_shortcuts(
    graph: WellBehaved, t: int, delta: Words | None = None, *, budget: int = INFINITE
) -> WellBehaved:
    """The graph after Steps 3 to 13, which change it in place.

    Without `delta`, Δ_r comes from growing balls in step. With a `budget`, it raises OverBudget
    once either side has read so many entries of its lists, or if it adds more vertices than the
    paper's bound allows.
    """
    before = Census.of(graph)
    parameters = graph.work.parameters
    heavy_degree = parameters.heavy_degree(len(graph.negative), graph.initial_size, graph.size)
    in_lists = Lists(graph, IN, budget=budget)  # Step 4
    out_lists = Lists(graph, OUT, budget=budget)
    if delta is None:
        delta = in_step_thresholds(in_lists, out_lists, budget)
    lines = graph.potential[graph.negative] + delta
    u_in, u_out = u_sets(in_lists, lines), u_sets(out_lists, -lines)  # Step 3

    merge_with_previous_hop(graph, u_in)  # Step 5
    merge_with_next_hop(graph, u_out)  # Step 6

    hubs = n_steiner_vertices(graph, delta, t)  # Step 9
    shortcut_in = ShortcutSide(in_lists, hubs, t)
    shortcut_out = ShortcutSide(out_lists, hubs, t)
    shortcut_in.run(u_in)  # Step 10, with Step 7 on demand
    shortcut_out.run(u_out)  # Step 10, with Step 8 on demand

    restore(graph, shortcut_in.relays + shortcut_out.relays)  # Step 11
    for gadgets in shortcut_in.gadgets + shortcut_out.gadgets:
        classify(graph, gadgets, heavy_degree)  # Steps 12 and 13
    if budget < INFINITE:
        check_growth(before, graph)
    graph.work.stats.rounds += 1
    return graph
