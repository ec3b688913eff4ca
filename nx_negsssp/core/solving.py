"""`solve_tree`: the way to a certified tree, for all that work on arrays.

It tries rounded costs for Fractions with unrelated denominators, an earlier answer if there is one,
and floats on a large graph of them. What none of those settles goes to the engines, in exact costs.
"""

from .arrays import Indices
from .engines import solve
from .float_search import (
    floats_apply,
    floats_promise_well,
    search_in_floats,
)
from .hint import Hint
from .job import Job
from .rounded import has_unrelated_denominators, solve_rounded
from .tree import Tree
from .warm_start import EASY_SCANS, repaired_tree, tree_from_hint
from .weighted_graph import WeightedGraph

#: How many solves skip floats after they could not tell. On weights that tie, they seldom will.
_FLOAT_BACKOFF = 7


def solve_tree(weighted: WeightedGraph, sources: Indices, job: Job) -> Tree:
    """Shortest paths from the nearest source. Raises CycleFound."""
    if has_unrelated_denominators(weighted) and (rounded := solve_rounded(weighted, sources, job)):
        return rounded
    hint = weighted.hint
    try_floats = not job.shortcut_only and floats_apply(weighted, sources)
    if hint is not None and hint.float_backoff > 0:
        hint.float_backoff -= 1
        try_floats = False
    tree = None
    if hint is not None and not job.shortcut_only:
        tree = tree_from_hint(weighted, sources, hint, job, try_floats=try_floats)
    if hint is not None and tree is not None:
        easy = hint.easy
    else:
        before = job.stats.edges_scanned
        tree = _afresh(weighted, sources, job, try_floats=try_floats)
        size = weighted.graph.num_edges + weighted.graph.num_nodes
        easy = job.stats.edges_scanned - before <= EASY_SCANS * size
    if hint is not None and try_floats and not tree.by_floats:
        hint.float_backoff = _FLOAT_BACKOFF
    backoff = 0 if hint is None else hint.float_backoff
    weighted.latest = Hint(sources, tree.forest, easy=easy, float_backoff=backoff)
    return tree


def _afresh(weighted: WeightedGraph, sources: Indices, job: Job, *, try_floats: bool) -> Tree:
    if try_floats and floats_promise_well(weighted, sources, job):
        found = search_in_floats(weighted, sources, job)
        tree = found.tree
        if found.near_forest is not None:
            tree = repaired_tree(weighted, sources, found.near_forest, job, must_finish=True)
        if tree is not None:
            return tree
    costs = weighted.ordinal_costs(job)
    labels, forest = solve(weighted.graph, costs, sources, job)
    return Tree(weighted, sources, forest, job, (costs, labels))
