"""Shortest and longest paths from one source or several, and potentials."""

from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

from numpy.typing import NDArray

from .._calls.calls import make_job
from .._graphs.route import Route
from .._graphs.types import GraphLike, Node, WeightArgument
from .._solvers import Solver
from ..core.certificate import CycleFound
from ..core.job import ALGORITHMS, Job, whole_number
from ..core.numbers.kind import Weight
from ..core.queries import walks
from ..core.queries.battery import Battery
from ..core.queries.potential import potential_values
from ..core.queries.unbounded import tree_around_cycles
from ..core.solving import solve_tree
from .attributes import WEIGHT
from .opening import Opened, open_graph, source_list
from .result import ShortestPaths, Solved

_OnCycle: TypeAlias = Literal["raise", "mark"]


def shortest_paths(
    graph: GraphLike,
    source: Node | None = None,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
    *,
    sources: Iterable[Node] | None = None,
    on_negative_cycle: _OnCycle = "raise",
    max_edges: int | None = None,
    charge: Weight | None = None,
    capacity: Weight | None = None,
    weight: WeightArgument = WEIGHT,
) -> ShortestPaths:
    """Shortest paths from a source, under weights that may be negative.

    Only what the source reaches is solved, and only that is read from a NetworkX graph. So a
    negative cycle elsewhere is no error.

    Parameters
    ----------
    graph : PreparedGraph, graph, matrix or table
        A prepared graph, or anything that `prepare` takes.
    source : node, optional
        Where the paths start. Give this or `sources`.
    algorithm : {"auto", "shortcut", "paper", "scan"}, default "auto"
        "scan" is a label-correcting engine, and "shortcut" is Khanna and Song's algorithm. "auto"
        starts with the first, and shares the work with the second if the graph proves hard.
        "paper" runs every step of the second, for study.
    seed : int, optional
        Fixes the shortcut engine's samples. It changes the time, never a distance.
    rtol, atol : float, optional
        A cycle of floats counts as negative only beyond its edges' slack. With either of these, an
        edge's slack is ``atol + rtol * abs(weight)``, and the one that is left out is 0 or 1e-10.
        With neither, slack forgives rounding and little more. NetworkX's settings for the backend
        do not change the defaults of these four arguments.
    sources : iterable of nodes, optional
        Several sources. Each distance and path is then from the nearest. All start at zero, and
        with the same charge: of a mapping, only the keys count.
    on_negative_cycle : {"raise", "mark"}, default "raise"
        With "mark", the nodes that a negative cycle leads to get ``-inf``, and the rest their true
        distances and paths.
    max_edges : int, optional
        Find the lightest *walks* of at most so many edges. A walk may repeat nodes and edges, so it
        exists beside negative cycles too: none is raised or marked, and the source itself can be
        below zero.
    charge : number or duration, optional
        What a battery holds at the source. Each edge takes its weight from that, and cannot be used
        if it would leave less than zero. A distance is then this charge less the most that can be
        left on arrival, and a node that is out of range is not reached. It does not go with
        `max_edges` or "mark".
    capacity : number or duration, optional
        The most that the battery holds. What a negative edge gives back above that is lost. By
        default there is no ceiling.
    weight : hashable, function, sequence or None, default "weight"
        Where the weights are, as for `prepare`.

    Returns
    -------
    ShortestPaths
        It has ``distance(v)``, ``path(v)``, ``edges(v)``, ``distances`` and ``to_columns()``.

    Raises
    ------
    NegativeCycleError
        If a source reaches one, unless it is marked or `max_edges` is given. On a battery, it need
        not be in range.
    ValueError
        If a source is not in the graph, or the charge is negative or above the capacity.
    TypeError
        If the charge or the capacity is not of a kind that the weights can be taken from.
    OverflowError
        If a distance is too large for a float.
    MemoryError
        If under `max_edges` distances fall more than ``2**25`` times in all, or if "shortcut" or
        "paper" would pass the setting ``memory_limit``.

    See Also
    --------
    shortest_path, longest_paths, distance_matrix, negative_cycle

    Notes
    -----
    Among paths of the same exact weight, the one with the fewest edges is chosen, and then the
    first in the order of the edges.

    Under `max_edges` the "hops" engine answers, whatever `algorithm` is, with at most one pass
    over the graph for each edge allowed. Past 8 edges an ordinary solve comes first, and is the
    answer if its paths are short enough. So a limit that does not bind costs nothing more.

    On a battery, each path also has the most charge at every node on its way, and the rule of ties
    chooses among such paths. Once a prepared graph has been solved, a query on a battery costs
    about what is in range.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> roads = {"source": ["a", "a", "c"], "target": ["b", "c", "b"], "weight": [2, 5, -4]}
    >>> result = ns.shortest_paths(roads, "a")
    >>> result.distance("b"), result.path("b")
    (1, ['a', 'c', 'b'])

    Here nodes 2 and 3 lie on a negative cycle.

    >>> graph = ns.from_edges([0, 0, 2, 3], [1, 2, 3, 2], [5, 1, -2, 1])
    >>> ns.shortest_paths(graph, 0, on_negative_cycle="mark").distances
    array([  0.,   5., -inf, -inf])
    >>> ns.shortest_paths(graph, 0, max_edges=4).path(3)
    [0, 2, 3, 2, 3]

    This battery has room for only 2 of the 5 that the first edge gives back.

    >>> hill = ns.from_edges([0, 1, 0], [1, 2, 2], [-5, 6, 3])
    >>> ns.shortest_paths(hill, 0, charge=8, capacity=10).distances
    array([ 0, -2,  3])
    """
    _refuse_target("shortest_paths", algorithm)
    job = make_job(algorithm, seed, rtol, atol)
    mark = _marks("on_negative_cycle", on_negative_cycle)
    starts = _starts(source, sources)
    max_edges = _edge_limit(max_edges)
    battery = _battery(charge, capacity, mark=mark, max_edges=max_edges)
    opened = open_graph(graph, weight, job, starts)
    if battery is not None:
        return _paths_on(battery, opened, job)
    return _paths(opened, job, mark=mark, max_edges=max_edges)


def shortest_path(
    graph: GraphLike,
    source: Node,
    target: Node,
    *,
    max_edges: int | None = None,
    charge: Weight | None = None,
    capacity: Weight | None = None,
    weight: WeightArgument = WEIGHT,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
) -> Route | None:
    """The shortest path from one node to another, under weights that may be negative.

    It is what `shortest_paths` gives for that target, errors included. But on a graph that is asked
    again and again, a near target costs only what the search touches.

    Parameters
    ----------
    graph : PreparedGraph, graph, matrix or table
        A prepared graph, or anything that `prepare` takes.
    source, target : node
        Where the path starts and ends.
    max_edges : int, optional
        Find the lightest *walk* of at most so many edges, as for `shortest_paths`.
    charge, capacity : number or duration, optional
        A battery, as for `shortest_paths`. The route's weight is then the charge less what is left
        at the target, and there is no route to a target that is out of range.
    weight : hashable, function, sequence or None, default "weight"
        Where the weights are, as for `prepare`.
    algorithm : {"auto", "shortcut", "paper", "scan"}, default "auto"
        The engine, as for `shortest_paths`.
    seed : int, optional
        Fixes the shortcut engine's samples.
    rtol, atol : float, optional
        The slack of a float edge, as for `shortest_paths`.

    Returns
    -------
    Route or None
        It has ``path``, ``edges`` and ``weight``. None if the source does not reach the target.

    Raises
    ------
    NegativeCycleError
        If the source reaches one, even away from the target, unless `max_edges` is given.
    ValueError
        If the source or the target is not in the graph, or the charge is negative or above the
        capacity.
    TypeError, OverflowError, MemoryError
        As for `shortest_paths`.

    See Also
    --------
    shortest_paths : The paths from one source to every node.
    ranked_paths : The next best paths.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> roads = {"source": ["a", "a", "c"], "target": ["b", "c", "b"], "weight": [2, 5, -4]}
    >>> ns.shortest_path(roads, "a", "b")
    Route(path=['a', 'c', 'b'], edges=[1, 2], weight=1)
    >>> print(ns.shortest_path(roads, "b", "a"))
    None
    """
    job = make_job(algorithm, seed, rtol, atol)
    max_edges = _edge_limit(max_edges)
    battery = _battery(charge, capacity, mark=False, max_edges=max_edges)
    opened = open_graph(graph, weight, job, [source], targets=[target])
    if battery is not None:
        return _route_in(_paths_on(battery, opened, job), target)
    if max_edges is None:
        return opened.solver.route(target)
    return _route_in(_paths(opened, job, mark=False, max_edges=max_edges), target)


def longest_paths(
    graph: GraphLike,
    source: Node | None = None,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
    *,
    sources: Iterable[Node] | None = None,
    on_positive_cycle: _OnCycle = "raise",
    on_negative_cycle: _OnCycle = "raise",
    max_edges: int | None = None,
    weight: WeightArgument = WEIGHT,
) -> ShortestPaths:
    """Longest paths from a source, such as a project's critical path.

    A graph may have cycles, if the source reaches none with a positive total. An acyclic graph
    takes linear time, unless you ask for "shortcut" or "paper". If no weight is positive, the time
    is that of Dijkstra's algorithm.

    Parameters
    ----------
    graph : PreparedGraph, graph, matrix or table
        A prepared graph, or anything that `prepare` takes.
    source : node, optional
        Where the paths start. Give this or `sources`.
    algorithm : {"auto", "shortcut", "paper", "scan"}, default "auto"
        The engine, as for `shortest_paths`.
    seed : int, optional
        Fixes the shortcut engine's samples.
    rtol, atol : float, optional
        The slack of a float edge, as for `shortest_paths`.
    sources : iterable of nodes, optional
        Several sources. Each distance and path is then from the farthest.
    on_positive_cycle : {"raise", "mark"}, default "raise"
        With "mark", the nodes that a positive cycle leads to get ``inf``, and the rest their true
        distances and paths.
    on_negative_cycle : {"raise", "mark"}, default "raise"
        Another name for `on_positive_cycle`, as the option is called in `shortest_paths`.
    max_edges : int, optional
        Find the heaviest walks of at most so many edges. They may go round a positive cycle, which
        is then neither raised nor marked.
    weight : hashable, function, sequence or None, default "weight"
        Where the weights are, as for `prepare`. A weight of ``inf`` still means no edge. In a graph
        that is not yet prepared, so does ``-inf``, as in max-plus algebra.

    Returns
    -------
    ShortestPaths
        As from `shortest_paths`, but a node that is not reached is at ``-inf``.

    Raises
    ------
    PositiveCycleError
        If a source reaches one, unless it is marked or `max_edges` is given.
    ValueError, OverflowError, MemoryError
        As for `shortest_paths`.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> graph = ns.from_edges([0, 0, 1, 2], [1, 2, 3, 3], [3, 1, 2, 5], num_nodes=5)
    >>> result = ns.longest_paths(graph, 0)
    >>> result.path(3), result.distance(3), result.distance(4)
    ([0, 2, 3], 6, -inf)
    """
    _refuse_target("longest_paths", algorithm)
    job = make_job(algorithm, seed, rtol, atol)
    mark = _marks("on_positive_cycle", on_positive_cycle)
    mark |= _marks("on_negative_cycle", on_negative_cycle)
    starts = _starts(source, sources)
    max_edges = _edge_limit(max_edges)
    opened = open_graph(graph, weight, job, starts, longest=True)
    return _paths(opened, job, mark=mark, max_edges=max_edges)


def _paths(opened: Opened, job: Job, *, mark: bool, max_edges: int | None) -> ShortestPaths:
    solved = _solve(opened.solver, job, mark=mark, max_edges=max_edges)
    return ShortestPaths(opened.nodes, solved, job.stats, max_edges=max_edges)


def _paths_on(battery: Battery, opened: Opened, job: Job) -> ShortestPaths:
    solved = Solved(*opened.solver.solve_on(battery))
    return ShortestPaths(opened.nodes, solved, job.stats, max_edges=None)


def _solve(solver: Solver, job: Job, *, mark: bool, max_edges: int | None) -> Solved:
    """The lightest routes from the solver's sources."""
    if max_edges is None and not mark:
        return Solved(*solver.solve())
    part = solver.part
    if max_edges is not None:
        return Solved(part, walks.lightest_routes(part.graph, part.sources, max_edges, job))
    try:
        return Solved(part, solve_tree(part.graph, part.sources, job, any_cycle=True))
    except CycleFound as found:
        cycle = found.edges
    return Solved(part, *tree_around_cycles(part.graph, part.sources, cycle, job))


def _route_in(paths: ShortestPaths, target: Node) -> Route | None:
    nodes = paths.path(target)
    edges = paths.edges(target)
    return None if nodes is None or edges is None else Route(nodes, edges, paths.distance(target))


def _starts(source: Node | None, sources: Iterable[Node] | None) -> list[Node]:
    if (source is None) == (sources is None):
        raise TypeError("give either source or sources")
    if isinstance(source, list | set):
        raise ValueError(f"node {source!r} is not in the graph: give several nodes as sources=")
    starts = [source] if sources is None else source_list(sources)
    if not starts:
        raise ValueError("sources must not be empty")
    return starts


def _edge_limit(max_edges: int | None) -> int | None:
    return None if max_edges is None else whole_number("max_edges", max_edges, 0)


def _battery(
    charge: Weight | None, capacity: Weight | None, *, mark: bool, max_edges: int | None
) -> Battery | None:
    battery = Battery.of(charge, capacity)
    if battery is not None and (mark or max_edges is not None):
        other = 'on_negative_cycle="mark"' if mark else "max_edges"
        raise ValueError(f"charge does not go with {other}: leave one of them out")
    return battery


def _marks(argument: str, on_cycle: _OnCycle) -> bool:
    if on_cycle not in ("raise", "mark"):
        raise ValueError(f'{argument} must be "raise" or "mark", not {on_cycle!r}')
    return on_cycle == "mark"


def _refuse_target(function: str, algorithm: object) -> None:
    if not _is_algorithm(algorithm):
        raise _not_an_algorithm(
            algorithm,
            "The third argument is algorithm, not a target: "
            f"{function}(graph, source).path({algorithm!r}) gives the path to a node",
        )


def _is_algorithm(value: object) -> bool:
    return isinstance(value, str) and value in ALGORITHMS


def _not_an_algorithm(value: object, advice: str) -> ValueError:
    """The error for a value that may well be a node, given where other libraries take one."""
    return ValueError(f"algorithm must be one of {ALGORITHMS}, not {value!r}. {advice}")


def potential(
    graph: GraphLike,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
    *,
    weight: WeightArgument = WEIGHT,
) -> NDArray[Any]:
    """A feasible potential: a value ``p`` at each node, with ``w + p[u] - p[v] >= 0`` on all edges.

    Under the weights ``w + p[u] - p[v]``, shortest paths are the same and no edge is negative.

    Parameters
    ----------
    graph : PreparedGraph, graph, matrix or table
        A prepared graph, or anything that `prepare` takes.
    algorithm : {"auto", "shortcut", "paper", "scan"}, default "auto"
        The engine, as for `shortest_paths`.
    seed : int, optional
        Fixes the shortcut engine's samples.
    rtol, atol : float, optional
        The slack of a float edge, as for `shortest_paths`.
    weight : hashable, function, sequence or None, default "weight"
        Where the weights are, as for `prepare`.

    Returns
    -------
    numpy.ndarray
        In node order. ``p[v]`` is the weight of the lightest path that ends at ``v``, so it is at
        most zero. Among floats the inequality holds to within the edge's slack and the rounding of
        ``p``.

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
    part, tree = open_graph(graph, weight, job).solver.solve()
    return part.graph.weights.unit.restore_array(potential_values(tree, job))
