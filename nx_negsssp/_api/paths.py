"""Single-source and multi-source shortest paths, and potentials."""

from collections.abc import Hashable, Iterable
from typing import Any, Literal

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from .._graphs.errors import missing_node
from .._graphs.named_graph import NamedGraph
from ..core.arrays import Indices, Mask, indices
from ..core.certificate import CycleFound
from ..core.job import ALGORITHMS, Job, whole_number
from ..core.numbers.sums import narrowest
from ..core.queries import walks
from ..core.queries.potential import feasible_values
from ..core.queries.unbounded import tree_around_cycles
from ..core.tree import Tree
from ..core.warm_start import solve_tree
from .attributes import WEIGHT, read_weighted
from .calls import make_job
from .prepared import named_graph_of
from .result import ShortestPaths


def shortest_paths(
    graph: Any,
    source: Hashable | None = None,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
    *,
    sources: Iterable[Hashable] | None = None,
    on_negative_cycle: Literal["raise", "mark"] = "raise",
    max_edges: int | None = None,
    weight: Any = WEIGHT,
) -> ShortestPaths:
    """Shortest paths from a source. Only what it reaches counts.

    Parameters
    ----------
    graph
        A prepared graph, or anything that `prepare` takes.
    source, sources
        One node, or several. With several, each distance and path is from the nearest.
    algorithm : {"auto", "shortcut", "paper", "scan"}
    seed : int, optional
        Fixes the shortcut engine's samples. It changes the time, never a distance.
    rtol, atol : float, optional
        With either, a float edge's slack is ``atol + rtol * abs(weight)``, and the other is
        1e-10 or 0. With neither, slack forgives rounding and little more.
    on_negative_cycle : {"raise", "mark"}
        With "mark", the nodes that a negative cycle leads to get ``-inf``.
    max_edges : int, optional
        The lightest walks of at most so many edges. They may go round a negative cycle, which is
        then neither raised nor marked.
    weight
        As for `prepare`.

    Raises
    ------
    NegativeCycleError

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> graph = ns.from_edges([0, 0, 2, 3], [1, 2, 3, 2], [5, 1, -2, 1])
    >>> ns.shortest_paths(graph, 0, on_negative_cycle="mark").distances
    array([  0.,   5., -inf, -inf])
    """
    if not _is_algorithm(algorithm):
        raise _not_an_algorithm(
            algorithm,
            "The third argument is algorithm, not a target: "
            f"shortest_paths(graph, source).path({algorithm!r}) gives the path to a node",
        )
    job = make_job(algorithm, seed, rtol, atol)
    if on_negative_cycle not in ("raise", "mark"):
        raise ValueError(f'on_negative_cycle must be "raise" or "mark", not {on_negative_cycle!r}')
    if (source is None) == (sources is None):
        raise TypeError("give either source or sources")
    if isinstance(source, list | set):
        raise ValueError(f"node {source!r} is not in the graph: give several nodes as sources=")
    starts = [source] if sources is None else source_list(sources)
    if not starts:
        raise ValueError("sources must not be empty")
    if max_edges is not None:
        max_edges = whole_number("max_edges", max_edges, 0)
    whole, named_graph, numbers = reach_of(graph, starts, weight)
    if max_edges is not None:
        return ShortestPaths(
            whole,
            named_graph.naming,
            numbers,
            _within(named_graph, numbers, max_edges, job),
            None,
            job.stats,
            max_edges,
        )
    unbounded: Mask | None = None
    try:
        tree = solve_tree(named_graph, numbers, job)
    except CycleFound as found:
        if on_negative_cycle == "raise":
            raise named_graph.error(found) from None
        tree, unbounded = tree_around_cycles(named_graph, numbers, job)
    return ShortestPaths(whole, named_graph.naming, numbers, tree, unbounded, job.stats)


def _is_algorithm(value: object) -> bool:
    return isinstance(value, str) and value in ALGORITHMS


def _not_an_algorithm(value: object, advice: str) -> ValueError:
    """The error for a value that may well be a node, given where other libraries take one."""
    return ValueError(f"algorithm must be one of {ALGORITHMS}, not {value!r}. {advice}")


def _within(
    named_graph: NamedGraph, numbers: Indices, max_edges: int, job: Job
) -> Tree | walks.Walks:
    """Where the limit may well not bind, an ordinary solve comes first."""
    if max_edges > walks.FEW_EDGES:
        try:
            tree = solve_tree(named_graph, numbers, job)
        except CycleFound:
            if max_edges > walks.MAX_STEPS:  # Every round would take a step.
                raise walks.too_many_steps(max_edges) from None
        else:
            if walks.fits_within(tree, max_edges):
                return tree
    return walks.lightest_walks(named_graph, numbers, max_edges, job)


def source_list(sources: Any) -> list[Hashable]:
    if isinstance(sources, str | bytes) or not np.iterable(sources):
        raise TypeError(f"sources must be a collection of nodes, not {sources!r}")
    return list(sources)


def reach_of(graph: Any, sources: list[Hashable], weight: Any) -> tuple[Any, NamedGraph, Indices]:
    """The whole graph's layout or NetworkX graph, what the sources reach, and their numbers."""
    if not isinstance(graph, nx.Graph):
        named_graph = named_graph_of(graph, weight)
        return named_graph.naming, *named_graph.reach(named_graph.naming.numbers(sources))
    for source in sources:
        if source not in graph:
            raise missing_node(source, graph, graph.__contains__)
    named_graph = read_weighted(graph, weight, sources)
    first = {node: number for number, node in enumerate(dict.fromkeys(sources))}
    return graph, named_graph, indices([first[source] for source in sources])


def potential(
    graph: Any,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
    *,
    weight: Any = WEIGHT,
) -> NDArray[Any]:
    """A feasible potential ``p``, in node order: ``w + p[u] - p[v] >= 0`` on every edge.

    ``p[v]`` is the weight of the lightest path that ends at ``v``, so it is at most zero. Among
    floats the inequality holds to within the edge's slack and the rounding of ``p``.

    Raises
    ------
    NegativeCycleError
        If there is one anywhere in the graph.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> ns.potential(ns.from_edges([0, 1], [1, 2], [3, -5]))
    array([ 0,  0, -5])
    """
    if not _is_algorithm(algorithm):
        raise _not_an_algorithm(
            algorithm, "The second argument is algorithm: a potential has no source"
        )
    job = make_job(algorithm, seed, rtol, atol)
    named_graph = named_graph_of(graph, weight)
    return narrowest(feasible_values(named_graph.tree(named_graph.graph.all_nodes(), job), job))
