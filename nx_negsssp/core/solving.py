"""`solve_tree`: a certified tree of a graph in arrays, by the quickest way that is open.

It gives an earlier answer again, starts from what the graph's record holds, or solves from nothing.
What it finds goes into the record. A searcher, which is for small and for NetworkX graphs, is the
one way to a tree that does not come through here.
"""

from .arrays import Indices
from .certificate import CycleFound
from .cold_start import quick_scans, solve_afresh, solve_quickly
from .float_search import floats_apply
from .job import Job
from .knowledge import KnownCycle, KnownTree, Terms, same_sources, widest
from .numbers.scalars import exact_sum
from .rounded import has_unrelated_denominators, solve_rounded
from .tree import Tree
from .warm_start import tree_from_earlier, tree_from_other_sources, tree_under_potential
from .weighted_graph import WeightedGraph


def solve_tree(
    weighted: WeightedGraph, sources: Indices, job: Job, *, any_cycle: bool = False
) -> Tree:
    """Shortest paths from the nearest source. Raises CycleFound.

    The cycle is the one that a solve from nothing finds, unless `any_cycle` will do.
    """
    known = weighted.known
    if (answer := known.answer_for(sources, job)) is not None:
        tree = Tree(weighted, sources, answer.forest, job)
        tree.tight = answer.tight
        job.stats.engine = answer.engine
        return tree
    if (cycle := known.cycle_for(sources, job)) is not None and (cycle.may_be_named or any_cycle):
        raise CycleFound(cycle.edges)
    is_repair = known.tree_from(sources, job) is not None
    tree = _solve(weighted, sources, job, any_cycle=any_cycle)
    if is_repair and floats_apply(weighted, sources):
        known.shared.note_repair(by_floats=tree.by_floats)
    return remembered(tree, job)


def remembered(tree: Tree, job: Job) -> Tree:
    """Add a tree to its graph's record, and return it."""
    weighted = tree.weighted
    terms = Terms.of(job)
    offsets = weighted.graph.offsets
    known = KnownTree(tree.sources, tree.forest, offsets, terms, job.stats.engine, tree.tight)
    weighted.known.add(known)
    if len(tree.sources) == len(tree.forest.order) == weighted.graph.num_nodes:
        weighted.known.potential = tree.as_potential() or weighted.known.potential
    return tree


def _solve(weighted: WeightedGraph, sources: Indices, job: Job, *, any_cycle: bool) -> Tree:
    known = weighted.known
    # Where the shortcut engine draws its own seed, a solve from nothing names a cycle by chance.
    by_chance = known.hard and job.algorithm == "auto" and job.seed is None
    unrelated = has_unrelated_denominators(weighted)
    if (known.trees or known.cycle) and not unrelated and not job.shortcut_only:
        try:
            if (tree := _from_known(weighted, sources, job, any_cycle or by_chance)) is not None:
                return tree
        except CycleFound as found:
            if any_cycle or by_chance:
                known.cycle = KnownCycle(sources, found.edges, Terms.of(job), by_chance)
                raise
    try:
        rounded = solve_rounded(weighted, sources, job) if unrelated else None
        return rounded or _measured_afresh(weighted, sources, job)
    except CycleFound as found:
        known.cycle = KnownCycle(sources, found.edges, Terms.of(job), may_be_named=True)
        raise


def _from_known(
    weighted: WeightedGraph, sources: Indices, job: Job, any_cycle: bool
) -> Tree | None:
    """The tree, or None where a start from nothing is likely to be the quicker, or is needed."""
    cycle = weighted.known.cycle
    if cycle is not None and same_sources(cycle.sources, sources):
        seems_negative = exact_sum(weighted.weights.held(cycle.edges)) < 0
        if seems_negative and not any_cycle:
            return None
        if seems_negative and weighted.ordinal_costs(job).total(cycle.edges) < 0:
            raise CycleFound(cycle.edges)
    return _from_known_trees(weighted, sources, job)


def _from_known_trees(weighted: WeightedGraph, sources: Indices, job: Job) -> Tree | None:
    known = weighted.known
    reaching = known.tree_reaching(sources, job)
    if reaching is not None and known.slow:
        return tree_under_potential(weighted, sources, reaching, job)
    if (earlier := known.tree_from(sources, job)) is not None:
        return tree_from_earlier(weighted, sources, earlier.forest_on(weighted.graph), job)
    if reaching is not None and weighted.weights.negative:
        quick = solve_quickly(weighted, sources, job)
        return quick or tree_under_potential(weighted, sources, reaching, job)
    if known.slow and (trees := known.trees_for(job)):
        earlier_forest = widest(trees).forest_on(weighted.graph)
        return tree_from_other_sources(weighted, sources, earlier_forest, job)
    return None


def _measured_afresh(weighted: WeightedGraph, sources: Indices, job: Job) -> Tree:
    """Solve from nothing, and note in the record what that took."""
    before = job.stats.edges_scanned
    try:
        return solve_afresh(weighted, sources, job)
    finally:
        weighted.known.slow = job.stats.edges_scanned - before > quick_scans(weighted.graph)
        weighted.known.hard = job.algorithm == "auto" and job.stats.engine == "shortcut"
