"""The types and checks that the NetworkX functions share."""

from typing import TypeAlias

import networkx as nx

from .._api.prepared import PreparedGraph
from .._calls.calls import Call
from .._graphs.types import NetworkXGraph, Node, WeightSpec
from .._solvers import FoundPath, Solver, open_solver

#: What a function of the backend takes as `G`.
BackendGraph: TypeAlias = NetworkXGraph | PreparedGraph


def require(G: BackendGraph, node: Node, role: str = "Source") -> None:
    if node not in G:
        raise nx.NodeNotFound(f"{role} {node} is not in G")


def solver_from(
    call: Call, G: BackendGraph, node: Node, weight: WeightSpec, *, reverse: bool = False
) -> Solver:
    """A solver for the paths from one node, which must be in G, or with `reverse` to it."""
    require(G, node, "Target" if reverse else "Source")
    return open_solver(G, weight, call, sources=(node,), reverse=reverse)


def no_path(source: Node, target: Node) -> Exception:
    error: Exception = nx.NetworkXNoPath(f"Node {target} not reachable from {source}")
    return error


def route_between(
    call: Call,
    G: BackendGraph,
    source: Node,
    target: Node,
    weight: WeightSpec,
    *,
    distance: bool = True,
) -> FoundPath:
    """The shortest path. Raises NetworkXNoPath."""
    solver = solver_from(call, G, source, weight)
    if call.standing_in and source == target:
        return FoundPath(0, [source])  # As NetworkX, without a look at the graph.
    route = solver.path(target, distance=distance)
    if route is None:
        raise no_path(source, target)
    return route
