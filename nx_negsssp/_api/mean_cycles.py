"""The cycles of least and of greatest weight per edge, or per unit of time."""

import math
from collections.abc import Hashable
from fractions import Fraction
from typing import Any

from .._calls.calls import make_job
from .._graphs.display import weight_text
from .._graphs.errors import Cycle
from .._graphs.types import GraphLike, WeightArgument
from ..core.arrays import Indices
from ..core.job import Job
from ..core.numbers.costs import Costs
from ..core.numbers.kind import Weight
from ..core.numbers.kinds import nearest_float
from ..core.numbers.units import AS_GIVEN
from ..core.numbers.weights import Weights
from ..core.queries.ratio_cycle import least_ratio_cycle
from ..core.weighted_graph import WeightedGraph
from .attributes import WEIGHT
from .edge_times import TimeSpec, read_times
from .opening import open_graph, prepare_for
from .recognise import rereadable


class MeanCycle(Cycle):
    """A simple cycle with its ``mean``. Its repr and its equality are a `Cycle`'s, without that.

    Attributes
    ----------
    mean : Fraction, float or duration
        Its weight over its number of edges, or over its total time.
    """

    def __init__(
        self, cycle: list[Hashable], edges: list[Any], weight: Weight, mean: Weight = math.nan
    ) -> None:
        super().__init__(cycle, edges, weight)
        self.mean = mean

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cycle):
            return NotImplemented
        return (self.cycle, self.edges, self.weight) == (other.cycle, other.edges, other.weight)

    __hash__ = Cycle.__hash__

    def _summary(self) -> str:
        return f"{super()._summary()}, with mean {weight_text(self.mean)}"


def minimum_mean_cycle(
    graph: GraphLike,
    *,
    per: TimeSpec = None,
    weight: WeightArgument = WEIGHT,
    algorithm: str = "auto",
    seed: int | None = None,
) -> MeanCycle | None:
    """The cycle with the least weight per edge, or per unit of time. It need not be negative.

    Parameters
    ----------
    graph : PreparedGraph, graph, matrix or table
        A prepared graph, or anything that `prepare` takes. An undirected edge, there and back, is a
        cycle.
    per : hashable, function or sequence, optional
        Each edge's time, which must be finite and not negative. It names an edge attribute or a
        column, as `weight` does, and an edge that lacks the attribute takes 1. Or it holds a time
        for each edge, in the order of `PreparedGraph.with_weights`: a prepared graph or a matrix
        needs that form. By default every edge takes 1.
    weight : hashable, function, sequence or None, default "weight"
        Where the weights are, as for `prepare`.
    algorithm : {"auto", "shortcut", "paper", "scan"}, default "auto"
        The engine that proves no cycle better, as for `shortest_paths`.
    seed : int, optional
        Fixes the shortcut engine's samples.

    Returns
    -------
    Cycle or None
        None if the graph has no cycle. The cycle also has ``mean``, its total weight over its total
        time: a `fractions.Fraction` if the weights and times are exact, and otherwise the nearest
        float. A cycle that takes no time has the mean ``-inf`` if its weight is negative, and
        otherwise does not count.

    Raises
    ------
    ValueError
        If a time is negative or not finite, or if there are cycles and none of them counts.
    TypeError
        If `per` is a name, and `graph` is prepared or a matrix.

    See Also
    --------
    maximum_mean_cycle, negative_cycle

    Notes
    -----
    Floats are compared exactly, with no slack. So ask `negative_cycle` whether a weight near zero
    counts as negative.

    If only the weights are durations, the mean is one too, rounded to a microsecond for
    ``timedelta`` and otherwise to a nanosecond. If only the times are, it is per second.

    Howard's policy iteration finds the cycle, and a solve in exact integers then proves that none
    is better. Where that fails, bisection keeps the number of solves logarithmic.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> graph = ns.from_edges([0, 1, 0, 2], [1, 0, 2, 0], [-2, 1, -9, 1])
    >>> best = ns.minimum_mean_cycle(graph)
    >>> best.cycle, best.mean
    ([0, 2, 0], Fraction(-4, 1))
    >>> best = ns.minimum_mean_cycle(graph, per=[1, 2, 20, 20])
    >>> best.cycle, best.mean
    ([0, 1, 0], Fraction(-1, 3))
    """
    job = make_job(algorithm, seed, rtol=0.0, atol=0.0)
    return _extreme_cycle(graph, weight, per, job, greatest=False)


def maximum_mean_cycle(
    graph: GraphLike,
    *,
    per: TimeSpec = None,
    weight: WeightArgument = WEIGHT,
    algorithm: str = "auto",
    seed: int | None = None,
) -> MeanCycle | None:
    """The cycle with the greatest weight per edge, or per unit of time.

    With delays as weights and tokens as times, its mean is the cycle time of a cyclic process.

    Parameters
    ----------
    graph : PreparedGraph, graph, matrix or table
        A prepared graph, or anything that `prepare` takes. In one that is not yet prepared, a
        weight of ``-inf`` means no edge. So the mean of a max-plus matrix is its top eigenvalue.
    per : hashable, function or sequence, optional
        Each edge's time, as for `minimum_mean_cycle`. By default every edge takes 1.
    weight : hashable, function, sequence or None, default "weight"
        Where the weights are, as for `prepare`.
    algorithm : {"auto", "shortcut", "paper", "scan"}, default "auto"
        The engine that proves no cycle better, as for `shortest_paths`.
    seed : int, optional
        Fixes the shortcut engine's samples.

    Returns
    -------
    Cycle or None
        As from `minimum_mean_cycle`. A cycle that takes no time has the mean ``inf`` if its weight
        is positive, which in a process is a deadlock, and otherwise does not count.

    Raises
    ------
    ValueError
        If a time is negative or not finite, or if there are cycles and none of them counts.
    TypeError
        If `per` is a name, and `graph` is prepared or a matrix.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> steps = {"source": ["cut", "weld", "weld"], "target": ["weld", "cut", "weld"],
    ...          "minutes": [4, 5, 3], "tokens": [0, 2, 1]}
    >>> slowest = ns.maximum_mean_cycle(steps, weight="minutes", per="tokens")
    >>> slowest.cycle, slowest.mean
    (['cut', 'weld', 'cut'], Fraction(9, 2))
    """
    job = make_job(algorithm, seed, rtol=0.0, atol=0.0)
    return _extreme_cycle(graph, weight, per, job, greatest=True)


def _extreme_cycle(
    graph: GraphLike, weight: WeightArgument, per: TimeSpec, job: Job, *, greatest: bool
) -> MeanCycle | None:
    graph = rereadable(graph)
    prepared = prepare_for(graph, weight, longest=greatest)
    minimised, _, named_graph = open_graph(prepared, WEIGHT, job, longest=greatest).solver.part
    times = read_times(graph, prepared, per)
    rows = named_graph.graph
    weights = named_graph.weights
    weight_costs = minimised.costs(job)
    time_costs = WeightedGraph(rows, times).costs(job)
    edges = least_ratio_cycle(rows, weight_costs, time_costs, job)
    if edges is None:
        if per is not None and rows.on_cycles().any():
            raise ValueError(
                "no cycle has a mean: the times in per add up to zero on every cycle of the graph"
            )
        return None
    total = _exact_total(weight_costs, edges)
    mean = _mean(-total if greatest else total, _exact_total(time_costs, edges), weights, times)
    found = named_graph.cycle(edges)
    return MeanCycle(found.cycle, found.edges, found.weight, mean)


def _exact_total(costs: Costs, edges: Indices) -> Fraction:
    """The sum of the held numbers, from costs that were made with no slack."""
    return costs.total(edges) * costs.weight_of_one


def _mean(weight: Fraction, time: Fraction, weights: Weights, times: Weights) -> Weight:
    """A total of the weights over a total of the times, in the type that suits them."""
    if not time:
        return math.inf if weight > 0 else -math.inf
    mean = weight / time
    if times.unit is not AS_GIVEN:
        mean *= weights.unit.size / times.unit.size
    elif weights.unit is not AS_GIVEN:
        quotient: Weight = weights.unit.restore_quotient(mean)
        return quotient
    return mean if weights.exact and times.exact else nearest_float(mean)
