"""What a solver is opened on, and the part of the graph that this takes."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias, cast

from .._graphs.errors import HandBack
from .._graphs.inputs import NumberedInput, PreparedInput
from .._graphs.named_graph import NamedGraph
from .._graphs.readers.networkx import named_graph_of_reader, read_networkx
from .._graphs.readers.unit_sample import in_unit_of
from .._graphs.types import NetworkXGraph, Node, WeightSpec
from .._kernels import AdjacencyReader
from ..core.arrays import Indices, indices
from ..core.failures import refusal
from ..core.job import Job
from ..core.numbers.no_edge import maximising
from ..core.numbers.units import AS_GIVEN

GraphInput: TypeAlias = NetworkXGraph | PreparedInput | NumberedInput


class Scope(NamedTuple):
    """The arguments of `open_solver`."""

    graph: GraphInput
    weight: WeightSpec
    job: Job
    sources: Sequence[Node] | None
    reverse: bool
    longest: bool = False


class Part(NamedTuple):
    """A graph that holds all that the sources reach, and their numbers in it."""

    #: For longest paths, its weights are negated.
    graph: NamedGraph
    sources: Indices
    #: The graph that it was cut from, or itself if no more was read.
    whole: NamedGraph


def numbered_sources(scope: Scope, size: int) -> Sequence[int]:
    """The sources, where the nodes are the integers below `size`."""
    return range(size) if scope.sources is None else cast("Sequence[int]", scope.sources)


def read_part(scope: Scope) -> Part:
    if isinstance(scope.graph, PreparedInput):
        whole = prepared_graph(scope)
        sources = None if scope.sources is None else whole.naming.numbers(scope.sources)
        part = _reached(whole, sources)
    elif scope.longest:
        with maximising():
            part = _read(scope)
    else:
        part = _read(scope)
    return Part(part.graph.negated(), part.sources, part.whole) if scope.longest else part


def prepared_graph(scope: Scope) -> NamedGraph:
    """The whole of a prepared graph. A job that is not to remember gets an empty record."""
    whole = cast("PreparedInput", scope.graph)._under(scope.weight)
    if not scope.job.remember:
        whole = whole.unknown()
    return whole.reverse() if scope.reverse and whole.naming.directed else whole


def _read(scope: Scope) -> Part:
    graph = scope.graph
    if isinstance(graph, NumberedInput):
        whole = graph.read()
        if whole.graph.num_nodes != graph.size:
            raise refusal(ValueError("the graph gained or lost a vertex while it was being read"))
        if scope.job.standing_in and (unit := whole.weights.unit) is not AS_GIVEN:
            raise HandBack(f"a weight is of type {type(unit.restore(0)).__name__}")
        return _reached(whole, None if scope.sources is None else indices(scope.sources))
    named_graph = read_networkx(
        graph,
        scope.weight,
        sources=scope.sources,
        reverse=scope.reverse,
        standing_in=scope.job.standing_in,
    )
    return part_as_read(named_graph, scope)


def part_of_reader(reader: AdjacencyReader, scope: Scope) -> Part:
    """What a reader of a NetworkX graph has come to the end of."""
    return part_as_read(named_graph_of_reader(reader, scope.graph, reverse=scope.reverse), scope)


def part_as_read(named_graph: NamedGraph, scope: Scope) -> Part:
    """What was read of a NetworkX graph, in which the sources come first."""
    if not named_graph.graph.num_edges and not scope.job.standing_in:
        named_graph = in_unit_of(scope.graph, scope.weight, named_graph)
    if scope.sources is None:
        return Part(named_graph, named_graph.graph.all_nodes(), named_graph)
    numbers = {node: number for number, node in enumerate(dict.fromkeys(scope.sources))}
    return Part(named_graph, indices([numbers[node] for node in scope.sources]), named_graph)


def _reached(whole: NamedGraph, sources: Indices | None) -> Part:
    if sources is None:
        return Part(whole, whole.graph.all_nodes(), whole)
    return Part(*whole.reach(sources), whole)
