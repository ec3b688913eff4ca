"""NetworkX's containers, made from a solver's trees."""

from collections.abc import Iterator
from typing import TypeAlias

from .._graphs.errors import NegativeCycleError
from .._graphs.types import Node, Path
from .._kernels import paths_of_all, zip_dict
from .._solvers import PathTree, Wanted
from ..core.arrays import Number

Distances: TypeAlias = dict[Node, Number]
Paths: TypeAlias = dict[Node, Path]
Predecessors: TypeAlias = dict[Node, list[Node]]

WITH_DISTANCES = Wanted()
PATHS_ONLY = Wanted(distances=False)
WITH_TIES = Wanted(ties=True)

#: The most nodes, over all their paths, of the trees whose paths are made together.
_BATCH_NODES = 2**21


def distances_of(tree: PathTree) -> Distances:
    return zip_dict(tree.nodes, tree.distances)


def paths_of(tree: PathTree, *, to_root: bool = False) -> Paths:
    (paths,) = paths_of_all([tree], to_root)
    return zip_dict(tree.nodes, paths)


def parents_of(tree: PathTree) -> dict[Node, Node | None]:
    return zip_dict(tree.nodes, tree.parent_nodes())


def predecessors_of(tree: PathTree) -> Predecessors:
    return zip_dict(tree.nodes, tree.tied_nodes())


def with_paths(
    trees: Iterator[tuple[Node, PathTree]],
) -> Iterator[tuple[Node, PathTree, list[Path]]]:
    """Each node and tree, with the tree's paths by entry.

    The garbage collector walks all that a program holds after each hundred or so bursts of new
    lists. So the paths are made in few bursts, which double from one tree up.
    """
    batch: list[tuple[Node, PathTree]] = []
    length = 0
    limit = 0
    try:
        for node, tree in trees:
            batch.append((node, tree))
            length += tree.total_path_length()
            if length > limit:
                yield from _with_paths(batch)
                limit = min(2 * length, _BATCH_NODES)
                batch = []
                length = 0
    except NegativeCycleError:
        yield from _with_paths(batch)  # Those nodes do not reach it.
        raise
    yield from _with_paths(batch)


def _with_paths(batch: list[tuple[Node, PathTree]]) -> Iterator[tuple[Node, PathTree, list[Path]]]:
    all_paths = paths_of_all([tree for _, tree in batch])
    for (node, tree), paths in zip(batch, all_paths, strict=True):
        yield node, tree, paths


def all_paths_of(trees: Iterator[tuple[Node, PathTree]]) -> Iterator[tuple[Node, Paths]]:
    for node, tree, paths in with_paths(trees):
        yield node, zip_dict(tree.nodes, paths)
