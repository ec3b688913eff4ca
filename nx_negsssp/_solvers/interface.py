"""What a front end can ask of a solver, and the types of the answers."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from .._graphs.types import Node, Path
from .._kernels import PathTree as PathTree
from ..core.arrays import Number
from ..core.queries.all_pairs import Rows as Rows
from ..core.queries.dijkstra_order import DijkstraOrder as DijkstraOrder


class Wanted(NamedTuple):
    """What a `PathTree` is to hold, besides its nodes and their parents."""

    #: They may be slow to add up, or overflow.
    distances: bool = True
    #: The caller's id for the edge into each node.
    edge_ids: bool = False
    #: The nodes before each node on all its shortest paths, the tree's first.
    ties: bool = False
    #: Whether one of those is listed once for each parallel edge.
    parallel_ties: bool = False
    #: The orders in which Dijkstra's algorithm would meet the nodes. It needs the distances.
    dijkstra_order: DijkstraOrder | None = None


class Route(NamedTuple):
    """A shortest path to one target. The distance is zero if it was not asked for."""

    distance: Number
    nodes: Path


class RankedPath(NamedTuple):
    """One of the simple paths to a target."""

    nodes: Path
    edge_ids: list[int]
    weights: list[Number]


class WeightSurvey(NamedTuple):
    """Facts about the weights that a solver has read."""

    #: Whether none that the sources reach has slack.
    exact: bool
    #: Whether any is negative.
    negative: bool
    #: Whether a NetworkX graph has one of inf, which is no edge to us.
    infinite: bool


class Solver(Protocol):
    """Answers about a graph, from the sources that it was opened with, or else from every node.

    Every answer is certified. Unless a method says otherwise, a negative cycle that the sources
    reach raises NegativeCycleError.
    """

    def tree(self, wanted: Wanted) -> PathTree:
        """The shortest paths from the nearest source."""

    def trees(self, wanted: Wanted, *, lazy: bool) -> Iterator[tuple[Node, PathTree]]:
        """Each node of a whole graph with its own tree.

        If `lazy`, a negative cycle waits for a node that reaches it.
        """

    def path(self, target: Node, *, distance: bool = True) -> Route | None:
        """The shortest path from the nearest source, or None if the target is not reached."""

    def path_despite_cycles(self, target: Node) -> Route | None:
        """The same from one source, where only a cycle on the way to the target is an error."""

    def simple_paths(self, target: Node, *, parallel: bool) -> Iterator[RankedPath]:
        """Every simple path from one source, lightest first. Cycles count as in the last.

        With `parallel`, paths that differ only in parallel edges are different paths.
        """

    def rows(
        self, *, targets: Sequence[int] | None = None, parents: bool = False, floats: bool = True
    ) -> Rows:
        """Distances from each source to every node, or to those at the positions in `targets`.

        Without `floats`, they are objects where floats would not be exact. Durations are never
        floats: they are `timedelta64`s with it, and objects without.
        """

    def nearest_row(self) -> Rows:
        """One row of floats and one of parents, from the nearest source."""

    def cycle(self) -> Path | None:
        """A negative cycle that the sources reach, with its first node repeated last."""

    def has_cycle(self) -> bool:
        """Whether there is one. That is quicker to tell than to name."""

    def survey(self) -> WeightSurvey:
        """Facts about the weights, for a front end that must behave as its library would."""
