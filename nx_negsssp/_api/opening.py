"""The way in for our own functions: it checks a caller's arguments, and opens a solver."""

from collections.abc import Iterable
from typing import NamedTuple

import networkx as nx
import numpy as np

from .._graphs.errors import missing_node
from .._graphs.naming import Naming
from .._graphs.types import GraphLike, NetworkXGraph, Node, WeightArgument
from .._solvers import Solver, open_solver
from ..core.job import Job
from ..core.numbers.no_edge import maximising
from .attributes import WEIGHT, check_attribute, plain
from .prepared import PreparedGraph, prepare


class Opened(NamedTuple):
    """A solver, and the nodes of the whole graph, of which it may read only a part."""

    solver: Solver
    nodes: Naming | NetworkXGraph


def source_list(sources: Iterable[Node], argument: str = "sources") -> list[Node]:
    if isinstance(sources, str | bytes) or not np.iterable(sources):
        raise TypeError(f"{argument} must be a collection of nodes, not {sources!r}")
    return list(sources)


def open_graph(
    graph: GraphLike,
    weight: WeightArgument,
    job: Job,
    sources: list[Node] | None = None,
    *,
    targets: Iterable[Node] = (),
    longest: bool = False,
) -> Opened:
    """A solver of any graph that `prepare` takes, from some sources or else from every node.

    The sources and the targets must be in the graph. With `longest`, the solver has minus the
    weights, and in a graph that is not yet prepared -inf means no edge.
    """
    named = [*(sources or ()), *targets]
    if isinstance(graph, nx.Graph):
        for node in named:
            if node not in graph:
                raise missing_node(node, graph, graph.__contains__)
        check_attribute(graph, weight, sources or ())
        solver = open_solver(graph, plain(weight), job, sources=sources, longest=longest)
        return Opened(solver, graph)
    prepared = prepare_for(graph, weight, longest=longest)
    naming = prepared._named_graph.naming
    for node in named:
        naming.number(node)
    return Opened(open_solver(prepared, "weight", job, sources=sources, longest=longest), naming)


def prepare_for(graph: GraphLike, weight: WeightArgument, *, longest: bool) -> PreparedGraph:
    """The prepared graph. If the longest or the greatest is sought, -inf means no edge."""
    if isinstance(graph, PreparedGraph) and weight is WEIGHT:
        return graph
    if not longest:
        return prepare(graph, weight)
    with maximising():
        return prepare(graph, weight)
