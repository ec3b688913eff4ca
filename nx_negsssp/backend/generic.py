"""The functions that take a `method`. Here every method but "unweighted" is the same solver."""

import decimal
import math
import warnings
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from .._api.calls import Call, outside
from .._api.prepared import PreparedGraph
from .._graphs.errors import HandBack
from .._graphs.readers.networkx import UNWEIGHTED
from ..core.failures import refusal
from ..core.numbers.scalars import EXACT_DECIMALS
from ..core.searcher import DISTANCES, DISTANCES_TO_ROOT, PATHS, TIES
from . import dijkstra, weighted
from .all_pairs import answers
from .answers import Answer, Node, Path, no_path
from .dense import as_floyd_warshall
from .dispatch import VERSION, dispatched
from .solving import answer_from, entry_of, read, require, route

_METHODS = ("dijkstra", "bellman-ford")
_MATRIX_METHODS = ("floyd-warshall", "floyd-warshall-numpy")
#: Programs filter NetworkX 3.4's warning by its first words.
_ITERATOR_WARNING = (
    "\n\nshortest_path will return an iterator that yields (node, paths) pairs from NetworkX 3.5 "
    "on, if it has neither source nor target. Wrap the call in dict() to keep the dict."
)


def _weight_for(job: Call, weight: Any, method: Any, methods: tuple[Any, ...]) -> Any:
    if method not in methods:
        raise refusal(ValueError(f"method not supported: {method}"))
    if weight is None or method == "unweighted":
        return UNWEIGHTED
    if method in (None, "dijkstra"):
        dijkstra.may_stop_early(job)
    return weight


def _weight_for_ties(job: Call, weight: Any, method: Any) -> Any:
    # These functions do not look at the method of an unweighted call.
    if weight is None:
        return UNWEIGHTED
    return _weight_for(job, weight, method, (*_METHODS, "unweighted"))


def _for_dijkstra(job: Call, weight: Any, method: str) -> bool:
    """Whether the program would have had dicts from Dijkstra's algorithm, in order of distance."""
    return job.standing_in and method == "dijkstra" and weight is not UNWEIGHTED


def _require_target(G: Any, source: Node, target: Node, weight: Any, checked: bool) -> None:
    """Only NetworkX's bidirectional searches tell a missing target from an unreachable one."""
    if checked or weight is UNWEIGHTED:
        require(G, source)
        require(G, target, "Target")


@dispatched
def shortest_path(
    job: Call,
    G: Any,
    source: Node = None,
    target: Node = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    weight = _weight_for(job, weight, method, _METHODS)
    if source is not None and target is not None:
        _require_target(G, source, target, weight, method == "dijkstra")
        return route(job, G, source, target, weight, sums=False)[1]
    ordered, reverse = _for_dijkstra(job, weight, method), source is None
    if (root := target if reverse else source) is not None:
        if ordered:
            return dijkstra.search(job, G, [root], None, weight, reverse).paths(reverse)
        return answer_from(job, G, root, weight, PATHS, False, reverse).paths(reverse)
    every = dijkstra.all_pairs_dijkstra_path if ordered else weighted.all_pairs_bellman_ford_path
    paths = every(job, G, weight=weight)
    if VERSION >= (3, 5):
        return paths
    as_dict = dict(paths)
    warnings.warn(
        _ITERATOR_WARNING, FutureWarning, stacklevel=outside("networkx.utils", "nx_negsssp")
    )
    return as_dict


@dispatched
def shortest_path_length(
    job: Call,
    G: Any,
    source: Node = None,
    target: Node = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    weight = _weight_for(job, weight, method, _METHODS)
    if source is not None and target is not None:
        _require_target(G, source, target, weight, False)
        return route(job, G, source, target, weight)[0]
    ordered, reverse = _for_dijkstra(job, weight, method), source is None
    if (root := target if reverse else source) is not None:
        if ordered:
            return dijkstra.search(job, G, [root], None, weight, reverse).distances()
        detail = DISTANCES_TO_ROOT if reverse else DISTANCES
        return answer_from(job, G, root, weight, detail, True, reverse).distances()
    if ordered:
        return dijkstra.all_pairs_dijkstra_path_length(job, G, weight=weight)
    return weighted.all_pairs_bellman_ford_path_length(job, G, weight)


@dispatched
def average_shortest_path_length(
    job: Call, G: Any, weight: Any = None, method: str | None = None
) -> Any:
    weight = _weight_for(job, weight, method, (None, "unweighted", *_METHODS, *_MATRIX_METHODS))
    n = len(G)
    if n == 0:
        raise nx.NetworkXPointlessConcept(
            "the null graph has no paths, thus there is no average shortest path length"
        )
    if n == 1 and job.standing_in:
        return 0
    # NetworkX judges connectivity by the edges alone, even those that a weight hides.
    shape = G._all_edges if isinstance(G, PreparedGraph) else read(job, G, UNWEIGHTED)
    if shape.graph.components().any():
        raise nx.NetworkXError(f"Graph is not {'strongly ' if G.is_directed() else ''}connected.")
    if method in _MATRIX_METHODS:
        as_floyd_warshall(job, G)
    total: Any = 0
    pairs = 0
    with decimal.localcontext(EXACT_DECIMALS):
        for _, answer in answers(job, G, weight, DISTANCES, lazy=False):
            total += sum(map(_plain, answer.values) if job.standing_in else answer.values)
            pairs += len(answer.values)
    if pairs < n * n and method in _MATRIX_METHODS:
        return math.inf  # NetworkX's other methods leave such pairs out of the sum.
    if pairs < n * n and job.standing_in and method != "bellman-ford":
        raise HandBack("a weight hides an edge, which NetworkX's Dijkstra may count")
    if job.standing_in and method == "floyd-warshall-numpy":
        total = float(total)
    return 0 if n == 1 else total / (n * (n - 1))


def _plain(value: Any) -> Any:
    """A sum of NumPy's integers could wrap around."""
    return value.item() if isinstance(value, np.integer) else value


@dispatched
def all_shortest_paths(
    job: Call, G: Any, source: Node, target: Node, weight: Any = None, method: str = "dijkstra"
) -> Iterator[Path]:
    # As in NetworkX, the search runs at the call, and "no path" waits for the first item.
    answer = answer_from(job, G, source, _weight_for_ties(job, weight, method), TIES)

    def paths() -> Iterator[Path]:
        if (end := entry_of(answer.names, target)) is None:
            raise no_path(source, target)
        for entries in answer.ties().paths_to(end):
            yield [answer.names[entry] for entry in entries]

    return paths()


def _tied_paths(answer: Answer) -> Iterator[tuple[Node, list[Path]]]:
    names = answer.names
    if sum(map(len, answer.tails)) < len(names):  # No two paths tie.
        return ((node, [path]) for node, path in answer.paths().items())
    ties = answer.ties()
    return (
        (node, [[names[entry] for entry in path] for path in ties.paths_to(end)])
        for end, node in enumerate(names)
    )


@dispatched
def single_source_all_shortest_paths(
    job: Call, G: Any, source: Node, weight: Any = None, method: str = "dijkstra"
) -> Iterator[tuple[Node, list[Path]]]:
    yield from _tied_paths(answer_from(job, G, source, _weight_for_ties(job, weight, method), TIES))


@dispatched
def all_pairs_all_shortest_paths(
    job: Call, G: Any, weight: Any = None, method: str = "dijkstra"
) -> Iterator[tuple[Node, dict[Node, list[Path]]]]:
    for node, answer in answers(job, G, _weight_for_ties(job, weight, method), TIES):
        yield node, dict(_tied_paths(answer))
