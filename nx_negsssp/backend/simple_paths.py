"""Simple paths from the lightest up."""

from collections.abc import Iterator
from typing import Any

from .._api.calls import Call
from .._graphs.readers.networkx import UNWEIGHTED
from ..core.queries.simple_paths import node_paths
from .answers import Node, Path, no_path
from .dijkstra import may_stop_early
from .dispatch import dispatched
from .solving import reach_from, require


@dispatched
def shortest_simple_paths(
    job: Call, G: Any, source: Node, target: Node, weight: Any = None
) -> Iterator[Path]:
    may_stop_early(job)
    require(G, source)
    require(G, target, "Target")
    named_graph, sources = reach_from(job, G, [source], UNWEIGHTED if weight is None else weight)
    if (end := named_graph.naming.find(target)) is None:
        raise no_path(source, target)
    named_graph, tree = named_graph.tree_toward(sources.item(), end, job)
    if not tree.reaches(end):
        raise no_path(source, target)
    for nodes, _ in node_paths(tree, end, job):
        yield named_graph.naming.names(nodes)
