"""The last touches to an answer, which are the same whichever solver found it."""

from .._graphs.types import Path
from ..core.arrays import Number
from ..core.job import Job
from ..core.numbers.units import AS_GIVEN, Unit
from ..core.queries.cutoff import held_cutoff
from ..core.queries.dijkstra_order import Successors, discovery_order, settling_order
from .interface import FoundPath, PathTree, Wanted
from .numpy_sums import PYTHON_NUMBERS, in_own_type


def finish_tree(
    tree: PathTree,
    edges: Successors,
    wanted: Wanted,
    types_seen: int,
    job: Job,
    unit: Unit = AS_GIVEN,
) -> PathTree:
    """The tree, with Dijkstra's orders if they are wanted, and its distances' final types."""
    if (order := wanted.dijkstra_order) is not None:
        # A tree of roots alone may have no weight to tell its unit by, and all are within.
        cutoff = held_cutoff(order.cutoff, unit) if len(tree.nodes) > len(tree.roots) else None
        tree.settled = settling_order(tree.distances, tree.roots, edges, cutoff)
        if order.discovery:
            tree.discovered = discovery_order(
                tree.distances, tree.roots, edges, cutoff, tree.settled
            )
    return with_final_types(tree, wanted, types_seen, job, unit)


def with_final_types(
    tree: PathTree, wanted: Wanted, types_seen: int, job: Job, unit: Unit
) -> PathTree:
    """The tree, with its distances in the types that the caller is to get."""
    if job.standing_in and types_seen > PYTHON_NUMBERS and wanted.distances:
        tree.distances = in_own_type(tree.distances, types_seen)
        zero_at_roots(tree)
    if unit is not AS_GIVEN and wanted.distances:
        tree.distances = unit.restore_list(tree.distances)
    return tree


def zero_at_roots(tree: PathTree) -> None:
    """A source's distance is an int whatever the weights, as in NetworkX."""
    for root in tree.roots:
        tree.distances[root] = 0


def finish_path(distance: Number, nodes: Path, types_seen: int, job: Job) -> FoundPath:
    if job.standing_in and types_seen > PYTHON_NUMBERS:
        (distance,) = in_own_type([distance], types_seen)
    return FoundPath(distance, nodes)
