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
    if job.shortcut_only or not (known.trees or known.cycle):
        return remembered(_from_nothing(weighted, sources, job), job)
    earlier = known.tree_from(sources, job)
    if earlier is not None and earlier.terms == Terms.of(job):
        return _recalled(weighted, earlier, job)
    if (cycle := known.cycle_for(sources, job)) is not None and (cycle.may_be_named or any_cycle):
        raise CycleFound(cycle.edges)
    tree = _warm(weighted, sources, earlier, job, any_cycle)
    tree = tree or _from_nothing(weighted, sources, job)
    if earlier is not None and floats_apply(weighted, sources):
        known.shared.note_repair(by_floats=tree.by_floats)
    return remembered(tree, job)


def remembered(tree: Tree, job: Job) -> Tree:
    """Add a tree to its graph's record, and return it."""
    known = tree.weighted.known
    offsets = tree.weighted.graph.offsets
    engine = job.stats.engine
    known.add(KnownTree(tree.sources, tree.forest, offsets, Terms.of(job), engine, tree.tight))
    if len(tree.sources) == len(tree.forest.order) == len(tree.forest.parent):
        known.potential = tree.as_potential() or known.potential
    return tree


def _recalled(weighted: WeightedGraph, answer: KnownTree, job: Job) -> Tree:
    tree = Tree(weighted, answer.sources, answer.forest, job)
    tree.tight = answer.tight
    job.stats.engine = answer.engine
    return tree


def _from_nothing(weighted: WeightedGraph, sources: Indices, job: Job) -> Tree:
    """Solve from nothing, and note in the record what that took and any cycle that it met."""
    known = weighted.known
    before = job.stats.edges_scanned
    try:
        unrelated = has_unrelated_denominators(weighted)
        rounded = solve_rounded(weighted, sources, job) if unrelated else None
        return rounded or solve_afresh(weighted, sources, job)
    except CycleFound as found:
        known.cycle = KnownCycle(sources, found.edges, Terms.of(job), may_be_named=True)
        raise
    finally:
        known.slow = job.stats.edges_scanned - before > quick_scans(weighted.graph)
        known.hard = job.stats.engine == "shortcut" and job.algorithm == "auto"


def _warm(
    weighted: WeightedGraph, sources: Indices, earlier: KnownTree | None, job: Job, any_cycle: bool
) -> Tree | None:
    """The tree from what is known, or None if a solve from nothing is quicker or is needed."""
    known = weighted.known
    if has_unrelated_denominators(weighted):
        return None
    # Where the shortcut engine draws its own seed, a solve from nothing names a cycle by chance.
    by_chance = known.hard and job.algorithm == "auto" and job.seed is None
    try:
        if _earlier_cycle_stands(weighted, sources, job, any_cycle or by_chance):
            return None
        return _from_known_trees(weighted, sources, earlier, job)
    except CycleFound as found:
        if not (any_cycle or by_chance):
            return None
        known.cycle = KnownCycle(sources, found.edges, Terms.of(job), may_be_named=by_chance)
        raise


def _earlier_cycle_stands(
    weighted: WeightedGraph, sources: Indices, job: Job, any_cycle: bool
) -> bool:
    """Whether a cycle that the sources met before seems negative still.

    If `any_cycle` will do, it is raised instead, once that is certain.
    """
    cycle = weighted.known.cycle
    if cycle is None or not same_sources(cycle.sources, sources):
        return False
    seems_negative = bool(exact_sum(weighted.weights.held(cycle.edges)) < 0)
    if seems_negative and any_cycle and weighted.ordinal_costs(job).total(cycle.edges) < 0:
        raise CycleFound(cycle.edges)
    return seems_negative and not any_cycle


def _from_known_trees(
    weighted: WeightedGraph, sources: Indices, earlier: KnownTree | None, job: Job
) -> Tree | None:
    """`earlier` is the tree that the same sources had under other weights or options."""
    known = weighted.known
    reaching = known.tree_reaching(sources, job)
    if reaching is not None and known.slow:
        return tree_under_potential(weighted, sources, reaching, job)
    if earlier is not None:
        return tree_from_earlier(weighted, sources, earlier.forest_on(weighted.graph), job)
    if reaching is not None and weighted.weights.negative:
        quick = solve_quickly(weighted, sources, job)
        return quick or tree_under_potential(weighted, sources, reaching, job)
    if known.slow and (trees := known.trees_for(job)):
        earlier_forest = widest(trees).forest_on(weighted.graph)
        return tree_from_other_sources(weighted, sources, earlier_forest, job)
    return None
