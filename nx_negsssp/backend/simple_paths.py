"""Simple paths from the lightest up."""

from collections.abc import Iterator
from typing import Any

from .._graphs.readers.networkx import UNWEIGHTED
from ..core.job import Job
from ..core.queries.simple_paths import simple_paths
from .answers import Node, Path, answer_from, require
from .dispatch import dispatched


@dispatched
def shortest_simple_paths(
    job: Job, G: Any, source: Node, target: Node, weight: Any = None
) -> Iterator[Path]:
    require(G, source)
    require(G, target, "Target")
    answer = answer_from(job, G, source, UNWEIGHTED if weight is None else weight)
    heads = answer.layout.graph.heads
    seen = set()  # A graph prepared from arrays can have parallel edges.
    for edges in simple_paths(answer.tree, answer.number(target), job):
        nodes = (answer.root, *heads[edges].tolist())
        if nodes not in seen:
            seen.add(nodes)
            yield answer.layout.names(nodes)
