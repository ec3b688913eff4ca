"""The types of what callers give us."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import networkx as nx

from ..core.arrays import Number

Node: TypeAlias = Hashable
Path: TypeAlias = list[Node]

#: Any of NetworkX's four classes of graph, or a view of one.
NetworkXGraph: TypeAlias = nx.Graph

#: An edge's weight from its two ends and its attributes. None means no edge.
WeightFunction: TypeAlias = Callable[[Any, Any, Mapping[Any, Any]], Number | None]
#: The name of an edge attribute, or a function.
WeightSpec: TypeAlias = Hashable | WeightFunction

#: A prepared graph, or anything that `prepare` takes. Most of those libraries are optional.
GraphLike: TypeAlias = object
#: The `weight` of our own functions: for an igraph graph, also a weight for each edge.
WeightArgument: TypeAlias = WeightSpec | Iterable[object]

#: A weight key that no edge has, so that each weighs 1.
UNWEIGHTED: WeightSpec = object()
