"""What a front end can ask of a solver, and the types of the answers."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from .._graphs.errors import Cycle
from .._graphs.route import Route
from .._graphs.types import Node, Path
from .._kernels import PathTree as PathTree
from ..core.arrays import Number
from ..core.queries.all_pairs import Rows as Rows
from ..core.queries.battery import Battery
from ..core.queries.dijkstra_order import DijkstraOrder as DijkstraOrder
from ..core.tree import Tree
from .scope import Part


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

    @property
    def needs_every_edge(self) -> bool:
        """Whether it takes more than the edges of the tree itself."""
        return self.ties or self.edge_ids or self.dijkstra_order is not None


class SolvedPart(NamedTuple):
    """A tree in arrays, and the part of the graph whose nodes and edges it numbers."""

    part: Part
    tree: Tree


class FoundPath(NamedTuple):
    """A path as the libraries give one. The distance is the int 0 if it has no edges.

    It may be zero too if it was not asked for.
    """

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

    @property
    def part(self) -> Part:
        """What the sources reach, in arrays, for a query that has no method here."""

    def solve(self) -> SolvedPart:
        """The shortest paths from the nearest source, in arrays."""

    def solve_on(self, battery: Battery) -> SolvedPart:
        """The paths that leave the most charge, on the part that is in the battery's range."""

    def tree(self, wanted: Wanted) -> PathTree:
        """The shortest paths from the nearest source, in the caller's names."""

    def trees(self, wanted: Wanted, *, lazy: bool) -> Iterator[tuple[Node, PathTree]]:
        """Each node of a whole graph with its own tree.

        If `lazy`, a negative cycle waits for a node that reaches it.
        """

    def path(self, target: Node, *, distance: bool = True) -> FoundPath | None:
        """The shortest path from the nearest source, or None if the target is not reached."""

    def route(self, target: Node) -> Route | None:
        """That path with its edges, and with the very distance that `solve` would give."""

    def path_despite_cycles(self, target: Node) -> FoundPath | None:
        """The path from one source. Only a negative cycle on the way to the target is an error."""

    def simple_paths(self, target: Node, *, parallel: bool) -> Iterator[RankedPath]:
        """Every simple path from one source, lightest first.

        Only a negative cycle on the way to the target is an error.
        With `parallel`, paths that differ only in parallel edges are different paths.
        """

    def ranked_routes(self, target: Node, max_edges: int | None) -> Iterator[Route]:
        """The `simple_paths` with their edges, in bounded memory. The graph is read at once.

        With `max_edges`, only those of at most so many edges come, and no cycle is an error.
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

    def named_cycle(self) -> Cycle | None:
        """A negative cycle that the sources reach, with its edges and its weight."""

    def has_cycle(self) -> bool:
        """Whether the sources reach a negative cycle. That is quicker to tell than to name."""

    def survey(self) -> WeightSurvey:
        """Facts about the weights, for a front end that must behave as its library would."""
