"""`open_solver`: from the kind of graph to its solver. All solvers give the same answers."""

from collections.abc import Sequence

from .._graphs.inputs import NumberedInput, PreparedInput
from .._graphs.types import Node, WeightSpec
from ..core.job import Job
from .general import GeneralSolver
from .interface import Solver
from .networkx import NetworkXSolver
from .prepared import PreparedSolver
from .scope import GraphInput, Scope, numbered_sources
from .searcher import SearcherSolver, scan_to_potential


def open_solver(
    graph: GraphInput,
    weight: WeightSpec,
    job: Job,
    *,
    sources: Sequence[Node] | None = None,
    reverse: bool = False,
    longest: bool = False,
) -> Solver:
    """A solver for what the sources reach, or without any for the whole graph.

    The sources must be nodes of the graph. With `reverse`, paths lead to them instead. A
    `NumberedInput` has its weights and direction already, and takes neither argument.

    With `longest`, every answer is under minus the weights, and a cycle is a PositiveCycleError.
    """
    scope = Scope(graph, weight, job, sources, reverse, longest)
    if longest:
        return GeneralSolver(scope)
    if isinstance(graph, PreparedInput):
        return PreparedSolver(scope)
    if not isinstance(graph, NumberedInput):
        return NetworkXSolver(scope)
    searcher = graph.small_searcher(job)
    if searcher is not None and scan_to_potential(searcher, numbered_sources(scope, graph.size)):
        return SearcherSolver(scope, searcher)
    return GeneralSolver(scope)
