"""The functions that take a `method`. Here every method but "unweighted" is the same solver."""

import decimal
import math
import warnings
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np

from .._calls.calls import Call
from .._graphs.errors import HandBack
from .._graphs.types import UNWEIGHTED, Node, Path, WeightSpec
from .._graphs.warning import outside
from .._solvers import PathTree, open_solver
from ..core.arrays import Number
from ..core.failures import refusal, suppress
from ..core.numbers.kinds import EXACT_DECIMALS
from ..core.numbers.scalars import has_unit, unit_of
from ..core.numbers.units import AS_GIVEN
from ..core.queries.ties import Ties
from . import dijkstra, weighted
from .answers import PATHS_ONLY, WITH_DISTANCES, WITH_TIES, Distances, Paths, distances_of, paths_of
from .arguments import BackendGraph, no_path, require, route_between, solver_from
from .dense import as_floyd_warshall
from .dispatch import VERSION, dispatched

_METHODS = ("dijkstra", "bellman-ford")
_MATRIX_METHODS = ("floyd-warshall", "floyd-warshall-numpy")
#: Programs filter NetworkX 3.4's warning by its first words.
_ITERATOR_WARNING = (
    "\n\nshortest_path will return an iterator that yields (node, paths) pairs from NetworkX 3.5 "
    "on, if it has neither source nor target. Wrap the call in dict() to keep the dict."
)


def _weight_for(
    call: Call, weight: WeightSpec, method: str | None, methods: tuple[str | None, ...]
) -> WeightSpec:
    if method not in methods:
        raise refusal(ValueError(f"method not supported: {method}"))
    if weight is None or method == "unweighted":
        return UNWEIGHTED
    if method in (None, "dijkstra"):
        dijkstra.may_stop_early(call)
    return weight


def _weight_for_ties(call: Call, weight: WeightSpec, method: str) -> WeightSpec:
    # These functions do not look at the method of an unweighted call.
    if weight is None:
        return UNWEIGHTED
    return _weight_for(call, weight, method, (*_METHODS, "unweighted"))


def _in_dijkstra_order(call: Call, weight: WeightSpec, method: str) -> bool:
    """Whether the program would have had dicts from Dijkstra's algorithm, in order of distance."""
    return call.standing_in and method == "dijkstra" and weight is not UNWEIGHTED


def _require_both(G: BackendGraph, source: Node, target: Node) -> None:
    """Only NetworkX's bidirectional searches tell a missing target from an unreachable one."""
    require(G, source)
    require(G, target, "Target")


@dispatched
def shortest_path(
    call: Call,
    G: BackendGraph,
    source: Node = None,
    target: Node = None,
    weight: WeightSpec = None,
    method: str = "dijkstra",
) -> Path | Paths | dict[Node, Paths] | Iterator[tuple[Node, Paths]]:
    weight = _weight_for(call, weight, method, _METHODS)
    if source is not None and target is not None:
        if method == "dijkstra" or weight is UNWEIGHTED:
            _require_both(G, source, target)
        return route_between(call, G, source, target, weight, distance=False).nodes
    ordered = _in_dijkstra_order(call, weight, method)
    reverse = source is None
    root = target if reverse else source
    if root is None:
        return _all_paths(call, G, weight, ordered=ordered)
    if ordered:
        tree = dijkstra.Search(call, G, weight, paths=True).tree([root], reverse=reverse)
        return dijkstra.settled_paths(tree, to_root=reverse)
    tree = solver_from(call, G, root, weight, reverse=reverse).tree(PATHS_ONLY)
    return paths_of(tree, to_root=reverse)


def _all_paths(
    call: Call, G: BackendGraph, weight: WeightSpec, *, ordered: bool
) -> dict[Node, Paths] | Iterator[tuple[Node, Paths]]:
    if ordered:
        paths = dijkstra.all_pairs_dijkstra_path(call, G, weight=weight)
    else:
        paths = weighted.all_pairs_bellman_ford_path(call, G, weight)
    if VERSION >= (3, 5):
        return paths
    as_dict = dict(paths)
    level = outside("networkx.utils", "nx_negsssp")
    warnings.warn(_ITERATOR_WARNING, FutureWarning, stacklevel=level)
    return as_dict


@dispatched
def shortest_path_length(
    call: Call,
    G: BackendGraph,
    source: Node = None,
    target: Node = None,
    weight: WeightSpec = None,
    method: str = "dijkstra",
) -> Number | Distances | Iterator[tuple[Node, Distances]]:
    weight = _weight_for(call, weight, method, _METHODS)
    if source is not None and target is not None:
        if weight is UNWEIGHTED:
            _require_both(G, source, target)
        return route_between(call, G, source, target, weight).distance
    ordered = _in_dijkstra_order(call, weight, method)
    reverse = source is None
    root = target if reverse else source
    if root is None and ordered:
        return dijkstra.all_pairs_dijkstra_path_length(call, G, weight=weight)
    if root is None:
        return weighted.all_pairs_bellman_ford_path_length(call, G, weight)
    if ordered:
        tree = dijkstra.Search(call, G, weight).tree([root], reverse=reverse)
        return dijkstra.settled_distances(tree)
    return distances_of(solver_from(call, G, root, weight, reverse=reverse).tree(WITH_DISTANCES))


@dispatched
def average_shortest_path_length(
    call: Call, G: BackendGraph, weight: WeightSpec = None, method: str | None = None
) -> Number:
    weight = _weight_for(call, weight, method, (None, "unweighted", *_METHODS, *_MATRIX_METHODS))
    n = len(G)
    if n == 0:
        raise nx.NetworkXPointlessConcept(
            "the null graph has no paths, thus there is no average shortest path length"
        )
    if n == 1 and call.standing_in:
        return 0
    if not _is_connected(call, G):
        raise nx.NetworkXError(f"Graph is not {'strongly ' if G.is_directed() else ''}connected.")
    if method in _MATRIX_METHODS:
        as_floyd_warshall(call, G, weight, in_numpy=method == "floyd-warshall-numpy")
    total: Number = 0
    pairs = 0
    unit = AS_GIVEN
    with decimal.localcontext(EXACT_DECIMALS):
        for _, tree in open_solver(G, weight, call).trees(WITH_DISTANCES, lazy=False):
            row: Iterable[Any] = tree.distances
            if call.standing_in:
                row = map(_plain, row)
            elif has_unit(tree.distances[0]):
                unit = unit_of(tree.distances[0])
                row = map(unit.count, row)
            total += sum(row)
            pairs += len(tree.distances)
    if pairs < n * n and method in _MATRIX_METHODS:
        return math.inf  # NetworkX's other methods leave such pairs out of the sum.
    if pairs < n * n and call.standing_in and method != "bellman-ford":
        raise HandBack("a weight hides an edge, which NetworkX's Dijkstra may count")
    if call.standing_in and method == "floyd-warshall-numpy":
        total = float(total)
    if unit is not AS_GIVEN:
        mean: Number = unit.restore_quotient(Fraction(total) / max(n * (n - 1), 1))
        return mean
    return 0 if n == 1 else total / (n * (n - 1))


def _is_connected(call: Call, G: BackendGraph) -> bool:
    """Strongly, and as in NetworkX by the edges alone, even those that a weight hides."""
    first = next(iter(G))
    return all(
        len(solver_from(call, G, first, UNWEIGHTED, reverse=reverse).tree(PATHS_ONLY).nodes)
        == len(G)
        for reverse in (False, True)
    )


def _plain(value: Number) -> Number:
    """A sum of NumPy's integers could wrap around."""
    return value.item() if isinstance(value, np.integer) else value


@dispatched
def all_shortest_paths(
    call: Call,
    G: BackendGraph,
    source: Node,
    target: Node,
    weight: WeightSpec = None,
    method: str = "dijkstra",
) -> Iterator[Path]:
    # As in NetworkX, the search runs at the call, and "no path" waits for the first item.
    tree = solver_from(call, G, source, _weight_for_ties(call, weight, method)).tree(WITH_TIES)

    def paths() -> Iterator[Path]:
        nodes = tree.nodes
        end = None
        with suppress(TypeError):  # What cannot be hashed is no node.
            end = dict(zip(nodes, range(len(nodes)), strict=True)).get(target)
        if end is None:
            raise no_path(source, target)
        for entries in _ties(tree).paths_to(end):
            yield [nodes[entry] for entry in entries]

    return paths()


def _ties(tree: PathTree) -> Ties:
    return Ties(tree.tied_entries(), tree.roots[0])


def _tied_paths(tree: PathTree) -> Iterator[tuple[Node, list[Path]]]:
    if not tree.has_ties:
        return ((node, [path]) for node, path in paths_of(tree).items())
    nodes = tree.nodes
    ties = _ties(tree)
    return (
        (node, [[nodes[entry] for entry in path] for path in ties.paths_to(end)])
        for end, node in enumerate(nodes)
    )


@dispatched
def single_source_all_shortest_paths(
    call: Call, G: BackendGraph, source: Node, weight: WeightSpec = None, method: str = "dijkstra"
) -> Iterator[tuple[Node, list[Path]]]:
    solver = solver_from(call, G, source, _weight_for_ties(call, weight, method))
    yield from _tied_paths(solver.tree(WITH_TIES))


@dispatched
def all_pairs_all_shortest_paths(
    call: Call, G: BackendGraph, weight: WeightSpec = None, method: str = "dijkstra"
) -> Iterator[tuple[Node, dict[Node, list[Path]]]]:
    solver = open_solver(G, _weight_for_ties(call, weight, method), call)
    for node, tree in solver.trees(WITH_TIES, lazy=True):
        yield node, dict(_tied_paths(tree))
