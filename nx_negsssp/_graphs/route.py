"""One path, as users see it."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from ..core.numbers.kind import Weight
from .display import counted, html_steps, list_text, printed, weight_text


@dataclass(frozen=True)
class Route:
    """A path from one node to another, with its edges and its weight.

    Two routes are equal if their nodes, edges and weights are.

    Attributes
    ----------
    path : list
        Its nodes, from the source to the target.
    edges : list
        Its edges, named as under `prepare`: ``(u, v)``, ``(u, v, key)`` in a multigraph, or numbers
        for a table, igraph and `from_edges`.
    weight : number or duration
        The sum of its weights, in their own type. Floats are added from left to right. On a battery
        it is the charge used, which is more than that sum if a full battery has lost some.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> route = ns.shortest_path(ns.from_edges([0, 0, 2], [1, 2, 1], [2, 5, -4]), 0, 1)
    >>> route.path, route.edges, route.weight
    ([0, 2, 1], [1, 2], 1)
    """

    path: list[Hashable]
    edges: list[Any]
    weight: Weight

    def __repr__(self) -> str:
        lists = f"path={list_text(self.path)}, edges={list_text(self.edges)}"
        return f"Route({lists}, weight={printed(repr, self.weight)})"

    def _repr_html_(self) -> str:
        edges = counted(len(self.edges), "edge")
        title = f"route of {edges} that weighs {weight_text(self.weight)}"
        return html_steps(title, self.path, self.edges)
