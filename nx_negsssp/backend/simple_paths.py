"""Simple paths from the lightest up."""

from collections.abc import Iterator

from .._calls.calls import Call
from .._graphs.types import UNWEIGHTED, Node, Path, WeightSpec
from .arguments import BackendGraph, no_path, require, solver_from
from .dijkstra import may_stop_early
from .dispatch import dispatched


@dispatched
def shortest_simple_paths(
    call: Call, G: BackendGraph, source: Node, target: Node, weight: WeightSpec = None
) -> Iterator[Path]:
    may_stop_early(call)
    solver = solver_from(call, G, source, UNWEIGHTED if weight is None else weight)
    require(G, target, "Target")
    path = None
    for path in solver.simple_paths(target, parallel=False):
        yield path.nodes
    if path is None:
        raise no_path(source, target)
