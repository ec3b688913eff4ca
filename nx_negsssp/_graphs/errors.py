"""Cycles as users see them, in a result or in an error."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from ..core.arrays import Number


@dataclass(frozen=True)
class Cycle:
    """A simple cycle."""

    #: Its nodes, with the first repeated last.
    cycle: list[Hashable]
    #: Its edges: (u, v), (u, v, key) in a multigraph, or ids from igraph and `from_edges`.
    edges: list[Any]
    #: The exact sum of its weights, rounded once if that is a float.
    weight: Number


class NegativeCycleError(Exception):
    """There is no shortest path, because going round a cycle makes any path lighter.

    Attributes
    ----------
    cycle : list
        The cycle's nodes, with the first repeated last.
    edges : list
        Its edges: ``(u, v)``, ``(u, v, key)`` in a multigraph, or ids from igraph and `from_edges`.
    weight : number
        The exact sum of its weights, rounded once if that is a float.
    """

    def __init__(
        self, message: str, cycle: list[Hashable], edges: list[Any], weight: Number
    ) -> None:
        super().__init__(message)
        self.cycle, self.edges, self.weight = cycle, edges, weight

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.args[0], self.cycle, self.edges, self.weight), self.__dict__


def cycle_error(cycle: Cycle, directed: bool) -> NegativeCycleError:
    nodes = cycle.cycle
    shown = [repr(node) for node in (nodes if len(nodes) <= 10 else nodes[:8] + nodes[-1:])]
    if len(nodes) > 10:
        shown.insert(8, f"... ({len(nodes) - 1:,} edges)")
    try:
        weight = str(cycle.weight)
    except ValueError:  # Python refuses to print integers of thousands of digits.
        weight = "less than zero"
    message = f"Negative cycle detected: {' -> '.join(shown)} weighs {weight}."
    if not directed:
        message += (
            " An undirected edge of negative weight is a cycle: a path can cross it back and forth."
        )
    return NegativeCycleError(message, nodes, cycle.edges, cycle.weight)
