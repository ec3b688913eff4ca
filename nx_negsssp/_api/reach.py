"""The part of a caller's graph that some sources reach."""

from collections.abc import Iterable
from typing import NamedTuple

import networkx as nx
import numpy as np

from .._graphs.errors import missing_node
from .._graphs.named_graph import NamedGraph, Naming
from .._graphs.readers.unit_sample import in_unit_of
from .._graphs.types import GraphLike, NetworkXGraph, Node, WeightArgument
from ..core.arrays import Indices, indices
from .attributes import plain, read_weighted
from .prepared import named_graph_of


class Reach(NamedTuple):
    """A graph that holds all that the sources reach, and what it was cut from."""

    whole: Naming | NetworkXGraph
    named_graph: NamedGraph
    sources: Indices  # Their numbers in `named_graph`.


def source_list(sources: Iterable[Node]) -> list[Node]:
    if isinstance(sources, str | bytes) or not np.iterable(sources):
        raise TypeError(f"sources must be a collection of nodes, not {sources!r}")
    return list(sources)


def reach_of(graph: GraphLike, sources: list[Node], weight: WeightArgument) -> Reach:
    """What the sources reach. No more than that is read of a NetworkX graph."""
    if not isinstance(graph, nx.Graph):
        whole = named_graph_of(graph, weight)
        return Reach(whole.naming, *whole.reach(whole.naming.numbers(sources)))
    for source in sources:
        if source not in graph:
            raise missing_node(source, graph, graph.__contains__)
    numbers = {node: number for number, node in enumerate(dict.fromkeys(sources))}
    named_graph = read_weighted(graph, weight, sources)
    if not named_graph.graph.num_edges:
        named_graph = in_unit_of(graph, plain(weight), named_graph)
    return Reach(graph, named_graph, indices([numbers[source] for source in sources]))
