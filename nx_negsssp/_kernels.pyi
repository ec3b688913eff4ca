"""The compiled loops. Each is described beside its C++ source, under nx_negsssp/kernels."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from enum import Enum, IntEnum
from fractions import Fraction
from typing import Any, TypeVar, TypeVarTuple

import numpy as np
from numpy.typing import NDArray

from .core.arrays import Floats, Indices, Mask, Number, Numbers, Words

_Graph = tuple[Indices, Indices]
_Subgraph = tuple[Indices, Indices, Indices]
_Forest = tuple[Indices, Indices, Indices]
_Triple = tuple[Indices, Indices, Words]
_WeightList = tuple[Words, NDArray[np.uint8], int, list[Any]]
_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")

# module.cpp
def ask_for_threads(source: Callable[[], int], /) -> None: ...

# structure.cpp
def group_by_tail(nodes: int, tails: Indices, heads: Indices, /) -> _Subgraph: ...
def keep_edges(offsets: Indices, heads: Indices, mask: Mask, /) -> _Subgraph: ...
def locate(ids: Indices, wanted: Indices, count: int, /) -> tuple[Indices, Indices]: ...
def mark_reached(offsets: Indices, heads: Indices, starts: Indices, seen: Mask, /) -> Indices: ...
def small_reach(
    offsets: Indices, heads: Indices, starts: Indices, limit: int, /
) -> tuple[Indices, Indices, Indices, Indices] | None: ...
def strong_components(offsets: Indices, heads: Indices, /) -> Indices: ...

# numbers.cpp
class WeightTag(IntEnum):
    FLOAT = ...
    INT = ...
    OTHER = ...
    ABSENT = ...
    SINGLE = ...
    HALF = ...

PRECISION_OF_TAG: tuple[int, ...]
WHOLE_FLOATS: int
DEFAULT_RTOL: float
RTOL_BESIDE_ATOL: float
TIE_SHARE_OF_SLACK: float

class DistanceOverflow(Exception): ...

def sums_stay_whole(largest: float, nodes: int, /) -> bool: ...
def each_whole(weights: Floats, whole: Mask, /) -> None: ...
def survey_floats(weights: Floats, /) -> tuple[float, float, bool, bool]: ...
def rtol_for_precision(slack: _Slack, bits: int, /) -> float: ...
def can_reorder_whole_sums(slack: _Slack, largest: float, nodes: int, /) -> bool: ...
def slack_of(slack: _Slack, weight: float, /) -> float: ...
def slacks_of(slack: _Slack, weights: Floats, slacks: Floats, /) -> None: ...
def limbs_for(bits: int, nodes: int, /) -> int: ...
def cost_grid(weight: float, slack: _Slack, /) -> int: ...
def cost_ceiling(largest: float, slack: _Slack, /) -> int: ...
def allowance(slack: _Slack, fraction: float, exponent: int, /) -> tuple[int, int]: ...
def float_costs(weights: Floats, slack: _Slack, unit: int, costs: Numbers, /) -> None: ...
def start_labels(sources: Indices, labels: Numbers, /) -> None: ...
def gather(values: Words, positions: Indices, /) -> Words: ...
def shift_add(numbers: Numbers, shift: int, addends: Numbers, /) -> None: ...
def sum_floats(forest: _Forest, weights: Floats, sums: Floats, *, to_root: bool) -> None: ...
def sum_costs(forest: _Forest, costs: Numbers, labels: Numbers, /) -> None: ...

# search.cpp
class CertificateError(RuntimeError):
    def __init__(self, what: str, /) -> None: ...

class RepairResult:
    #: Edges read.
    scanned: int
    #: The nodes that may still have an edge that improves a label, if the repair gave up.
    due: Indices
    #: There is one if the labels were certified.
    forest: _Forest | None

class Scan:
    def __init__(
        self, offsets: Indices, heads: Indices, costs: Numbers, labels: Numbers, starts: Indices, /
    ) -> None: ...
    def run(self, budget: int, /) -> bool: ...
    def run_beside(self, budget: int, /) -> bool | None:
        """`run`, for a helper thread. It ends with None once `abandon` has been called."""
    def abandon(self) -> None: ...
    @property
    def scanned(self) -> int: ...
    def cycle(self) -> Indices | None: ...

def dijkstra(
    offsets: Indices, heads: Indices, costs: Numbers, potential: Numbers, labels: Numbers, /
) -> int: ...
def certify_labels(
    graph: _Graph, costs: Numbers, labels: Numbers, sources: Indices, /
) -> _Forest: ...
def certify_cycle(graph: _Graph, costs: Numbers, edges: Indices, /) -> int: ...
def repair(
    graph: _Graph,
    costs: Numbers,
    labels: Numbers,
    earlier_order: Indices,
    *,
    certify_from: Indices | None,
) -> RepairResult: ...
def probe_finds_tie(graph: _Graph, weights: Floats, source: int, slack: _Slack, /) -> bool: ...

class FloatOutcome(Enum):
    TREE = ...
    CYCLE = ...
    TOO_CLOSE = ...
    UNDECIDED = ...
    UNFINISHED = ...

class FloatSearch:
    def __init__(
        self,
        graph: _Graph,
        weights: Floats,
        sums: Floats,
        *,
        source: int,
        largest_weight: float,
        slack: _Slack,
    ) -> None: ...
    def scan(self, budget: int, /) -> FloatOutcome: ...
    def search(self) -> FloatOutcome: ...
    def repair(self, earlier: _Forest, /) -> FloatOutcome: ...
    @property
    def scanned(self) -> int: ...
    def certify_labels(self) -> FloatOutcome: ...
    def certify_cycle(self, edges: Indices, /) -> FloatOutcome: ...
    def take_forest(self) -> _Forest: ...
    def take_cycle(self) -> Indices: ...

def exact_ties(graph: _Graph, costs: Numbers, labels: Numbers, /) -> Indices: ...
def float_ties(
    graph: _Graph,
    costs: Numbers,
    labels: Numbers,
    weights: tuple[Words, NDArray[np.uint8]],
    sums: Floats,
    slack: _Slack,
    /,
) -> Indices: ...
def predecessors(graph: _Graph, forest: _Forest, tied: Mask, *, keep_parallel: bool) -> _Graph: ...
def admissible_edges(
    offsets: Indices, heads: Indices, costs: Numbers, at_tails: Numbers, at_heads: Numbers, /
) -> _Subgraph: ...
def short_negative_walk(
    offsets: Indices, heads: Indices, costs: Numbers, max_edges: int, /
) -> Indices: ...

# pairs.cpp
GROUP_SIZE: int
WIDEST_VECTOR: int  # in bits

class PairsCounts:
    scanned: int  # edges, once for all the sources of a group
    # The trees that were found in each way.
    in_floats: int
    in_doubles: int
    in_exact_costs: int

class ManySources:
    def __init__(
        self,
        graph: _Graph,
        costs: Numbers,
        potential: Numbers,
        reduced: Floats,
        *,
        longest_path: float,
        step: float,
        vector_bits: int,
    ) -> None: ...
    def fill(
        self,
        sources: Indices,
        targets: Indices,
        weights: Floats,
        *,
        rows: Indices,
        columns: Indices,
        distances: Floats,
        parents: Indices | None,
    ) -> PairsCounts: ...
    def forests(
        self, sources: Indices, targets: Indices, /
    ) -> tuple[list[tuple[Indices, Indices, Indices, Indices]], PairsCounts]: ...

def reduce_costs(graph: _Graph, costs: Numbers, potential: Numbers, reduced: Floats, /) -> None: ...
def order_by_nearness(graph: _Graph, sources: Indices, /) -> Indices: ...
def light_edges(graph: _Graph, costs: Floats, hands: int, /) -> _Subgraph: ...

# hops.cpp
def extend_walks(
    offsets: Indices,
    heads: Indices,
    costs: Numbers,
    labels: Numbers,
    sources: Indices,
    rounds: int,
    max_steps: int,
    /,
) -> tuple[int, Indices, Indices]: ...
def certify_walks(
    offsets: Indices,
    heads: Indices,
    costs: Numbers,
    sources: Indices,
    parents: Indices,
    edges: Indices,
    rounds: int,
    /,
) -> bool: ...

class CycleSearch:
    def next(self, count: int, /) -> tuple[Indices, Indices]: ...

def search_cycles(
    offsets: Indices,
    heads: Indices,
    back_offsets: Indices,
    back_heads: Indices,
    back_edges: Indices,
    ids: Indices,
    weights: Numbers,
    costs: Numbers,
    max_edges: int,
    through: int,
    max_entries: int,
    /,
) -> CycleSearch: ...

# cycles.cpp
def sum_cycles(edges: Indices, offsets: Indices, values: Numbers, totals: Numbers, /) -> None: ...
def scan_disjoint_cycles(
    offsets: Indices,
    heads: Indices,
    costs: Numbers,
    labels: Numbers,
    groups: Indices,
    num_groups: int,
    budget: int,
    /,
) -> tuple[int, Indices, Indices]: ...
def improve_policy(
    offsets: Indices,
    heads: Indices,
    costs: Numbers,
    policy: Indices,
    values: Numbers,
    anchor: int,
    max_passes: int,
    /,
) -> tuple[int, Indices, Indices]: ...
def ratio_costs(weights: Numbers, times: Numbers, factors: Numbers, costs: Numbers, /) -> None: ...
def rounded_ratio_costs(
    weights: Floats, times: Floats, per_weight: float, per_time: float, costs: Numbers, /
) -> None: ...

# incremental.cpp
class CallsOverlap(RuntimeError): ...

class WatchedExit:
    def __get__(self, instance: object, owner: type, /) -> Callable[..., None]: ...

class Turnstile:
    def call(
        self, function: Callable[[*_Arguments], _Result], /, *arguments: *_Arguments
    ) -> _Result: ...

class Network:
    @property
    def scanned(self) -> int: ...
    @property
    def repaired(self) -> int: ...
    @property
    def upsets(self) -> int: ...
    def copy(self) -> Network: ...
    def add_node(self, potential: int | None, /) -> int: ...
    def link(self, first: int, second: int, rank: int, /) -> int: ...
    def unlink(self, link: int, /) -> tuple[bool, bool]: ...
    def close(
        self, edge: int, cost: int | Fraction, bound: object, /
    ) -> tuple[list[int], int | Fraction] | None: ...
    def open(self, edge: int, /) -> None: ...
    def rescale(self, factor: int, /) -> None: ...
    def links_at(self, node: int, /) -> list[int]: ...
    def first_mentions(self) -> list[int]: ...
    def values(
        self, root: int, is_least: bool, nodes: Iterable[int], zero: object, /
    ) -> list[Any]: ...
    def between(self, origin: int, node: int, is_least: bool, zero: object, /) -> Any: ...
    def misses(self) -> list[tuple[int, float]]: ...

def float_cost(weight: float, slack: _Slack, /) -> tuple[int, int]: ...

# battery.cpp
class BatterySearch:
    def __init__(self, graph: _Graph, costs: Numbers, potential: Numbers, /) -> None: ...
    def search(
        self, sources: Indices, limits: Numbers, /
    ) -> tuple[tuple[Indices, Indices, Indices, Indices], tuple[Indices, Indices, Words], int]:
        """The tree, its exits and the edges read: a BatteryRange of search/battery_search.hpp."""

# ranking.cpp
class PathRanking:
    @property
    def scanned(self) -> int: ...
    def next(self) -> Indices: ...

def rank_paths(
    offsets: Indices,
    heads: Indices,
    costs: Numbers,
    distances: Numbers,
    order: Indices,
    parent: Indices,
    source: int,
    /,
) -> PathRanking: ...
def rank_limited_paths(
    graph: _Graph,
    back: _Graph,
    back_edges: Indices,
    costs: Numbers,
    *,
    source: int,
    target: int,
    max_edges: int,
    after: Indices,
    max_entries: int,
    batch_edges: int,
) -> PathRanking: ...
def lightest_parallel_edges(offsets: Indices, heads: Indices, costs: Numbers, /) -> _Subgraph: ...

# shortcut.cpp
INFINITE: int

class OverLimit(Exception): ...

class Lists:
    def __init__(
        self, rows: _Triple, height: Words, hidden_from: Indices, omits: Indices, /
    ) -> None: ...
    def take_scanned(self) -> int: ...
    def count_below(self, vertices: Indices, altitudes: Words, /) -> Words: ...
    def altitude_at(self, vertices: Indices, ranks: Words, /) -> Words: ...
    def balls_below(
        self, centres: Indices, lines: Words, max_size: int, max_work: int, /
    ) -> _Triple: ...
    def entries_from(self, vertices: Indices, cuts: Words, max_size: int, /) -> _Triple: ...
    def cross(
        self, requests: _Triple, cuts: Words, lines: Words, set_aside: Mask, max_size: int, /
    ) -> tuple[_Triple, _Triple]: ...

def grow_in_step(
    in_lists: Lists, out_lists: Lists, in_centres: Indices, out_centres: Indices, max_work: int, /
) -> tuple[Words, Words]: ...
def deficit(
    offsets: Indices, heads: Indices, costs: Numbers, potential: Numbers, total: Numbers, /
) -> int: ...
def coarsen(
    offsets: Indices,
    heads: Indices,
    costs: Numbers,
    potential: Numbers,
    limit: Numbers,
    shift: int,
    /,
) -> tuple[_Triple, Indices]: ...
def sum_from_roots(
    order: Indices, parent: Indices, via: Indices, costs: Numbers, potential: Numbers, /
) -> None: ...
def transpose(rows: _Triple, /) -> _Triple: ...
def split_rows(rows: _Triple, row_of: Indices, vertex_of: Indices, /) -> _Triple: ...
def merge_edges(
    rows: _Triple,
    vertices: int,
    batches: Sequence[_Triple],
    in_cutoffs: tuple[Words, Words],
    out_cutoffs: tuple[Words, Words],
    /,
) -> tuple[_Triple, bool]: ...
def least_idle_labels(rows: _Triple, labels: Words, /) -> Words: ...
def admissible_rows(rows: _Triple, labels: Words, leaves_from: Indices, /) -> _Triple: ...
def sweep(
    rows: _Triple,
    *,
    height: Words,
    hop_tails: Indices,
    hop_heads: Indices,
    labels: Words,
    origins: Indices,
    hops: int,
    closed: bool,
    floor: int,
) -> int | None: ...

# objects.cpp
SCALAR_TYPES: list[Any]

def first_unusual(values: list[Any], /) -> int: ...
def igraph_ends(
    address: int, nodes: int, edges: int, directed: bool, /
) -> tuple[Indices, Indices] | None: ...
def read_weights(
    values: Iterable[object], normalise: Callable[[Any, int], object], /
) -> _WeightList: ...
def read_pairs(pairs: list[tuple[int, int]], /) -> tuple[Indices, Indices]: ...

# path_tree.cpp
_V = TypeVar("_V")

class PathTree:
    """A shortest-path tree with an entry for each node that is reached. Lists go by entry."""

    distances: list[Number]
    #: Entries, in the orders of Dijkstra's algorithm.
    settled: list[int]
    discovered: list[int]
    def __init__(self, nodes: list[Any], roots: Indices, parents: Indices) -> None: ...
    def set_edge_ids(self, ids: Indices, /) -> None: ...
    def set_ties(self, offsets: Indices, tails: Indices, /) -> None: ...
    @property
    def nodes(self) -> list[Hashable]: ...
    @property
    def roots(self) -> list[int]: ...
    @property
    def has_ties(self) -> bool: ...
    def total_path_length(self) -> int: ...
    def parent_nodes(self) -> list[Hashable | None]: ...
    def paths_to(self, targets: Sequence[int], as_edges: bool) -> list[list[int]]: ...
    def tied_nodes(self) -> list[list[Hashable]]: ...
    def tied_entries(self) -> list[list[int]]: ...

def paths_of_all(trees: list[PathTree], to_root: bool = False) -> list[list[list[Hashable]]]: ...
def zip_dict(keys: list[Hashable], values: list[_V], /) -> dict[Hashable, _V]: ...

# searcher.cpp
_Slack = tuple[float, float, bool]
_Scale = Callable[[list[Any], int], object]

class CannotAnswer(Exception):
    """A searcher might not answer as the general solver does."""

class Verdict(Enum):
    UNKNOWN = 0
    POTENTIAL = 1
    CYCLE = 2

class PackedGraph:
    offsets: Indices
    heads: Indices
    costs: Words
    bits: int

class NearbyGraph:
    """A graph with its costs. If `floats` are given, they are made from those as they are read."""

    def __init__(
        self, graph: _Graph, costs: Numbers, floats: Floats | None, slack: _Slack, unit: int
    ) -> None: ...

class NearbySearch:
    """The working memory of one search at a time. A search that gives up returns None."""

    def __init__(self, num_nodes: int, limbs: int) -> None: ...
    def path(
        self,
        graph: NearbyGraph,
        potential: Numbers,
        sources: Indices,
        target: int,
        may_give_up: bool,
    ) -> tuple[list[int], Indices] | None:
        """The nodes and the edges of the path. Both are empty if the target is not reached."""
    def ball(
        self, graph: NearbyGraph, potential: Numbers, sources: Indices, radius: Numbers, budget: int
    ) -> tuple[tuple[Indices, Indices, Indices, Indices], int] | None:
        """The offsets, heads, edges and nodes within a radius, and how many nodes are roots."""
    def rows_hold(self, graph: NearbyGraph, potential: Numbers, rows: Indices, /) -> bool: ...
    def repair(
        self, graph: NearbyGraph, potential: Numbers, stale_rows: Indices, /
    ) -> tuple[bool, Indices]:
        """Whether it finished, and the edges of the negative cycle that it met, if any."""
    def take_scanned(self) -> int: ...

def transplant(earlier: _Forest, earlier_offsets: Indices, graph: _Graph, /) -> _Forest: ...

class Searcher:
    names: list[Hashable] | None
    keys: list[Hashable]
    types_seen: int
    complete: bool
    num_nodes: int
    exact: bool
    negative: bool
    # Searching
    def scan(self, sources: Sequence[int], scans_per_edge: int, /) -> Verdict: ...
    def scan_from_first(self, count: int, scans_per_edge: int, /) -> Verdict: ...
    def search(self, source: int, target: int = -1) -> None: ...
    def packed(self) -> PackedGraph: ...
    def adopt_distances(self, sources: Indices, labels: Numbers, /) -> None: ...
    def adopt_potential(self, labels: Numbers, /) -> None: ...
    def adopt_cycle(self, edges: Indices, /) -> None: ...
    def update_potential(self) -> Verdict: ...
    def take_scanned(self) -> int: ...
    #: False if the last tree's edges have slack only on account of floats that it does not reach.
    costs_fit_reach: bool
    # The last search's results
    def tree(self, distances: bool, sums_to_root: bool, ties: bool) -> PathTree: ...
    def successors(self, tight_only: bool) -> list[list[int]]: ...
    def successor_weights(self) -> list[list[Number]]: ...
    def reaches(self, node: int, /) -> bool: ...
    def distance_to(self, node: int, /) -> Number: ...
    def path_to(self, node: int, /) -> list[Hashable]: ...
    def edges_to(self, node: int, /) -> Indices: ...
    def ranks_to(self, node: int, /) -> Indices:
        """For each edge of the path, how many parallel edges come before it."""
    def forest(self) -> _Forest:
        """The tree's order, parents and edges, numbered as in a fresh reading."""
    def reading(self) -> tuple[list[Hashable], _Graph, _WeightList]:
        """The nodes, the rows and the weights that a fresh reading from the source would give."""
    def fill_rows(
        self, sources: Sequence[int], distances: Floats, parents: Indices | None, rounded: bool
    ) -> None: ...
    has_cycle: bool
    def cycle_nodes(self) -> list[Hashable]: ...
    def cycle_edges(self) -> list[int]: ...
    def cycle_weights(self) -> list[Number]: ...
    # Over a cache of a NetworkX graph
    names_differ: bool
    #: As the reader's, over all the rows that it has ever read.
    other_attributes: set[str]
    #: Of rows and of edges, counted again each time that they are read again.
    dicts_read: int
    def refresh(self, adjacency: object, /) -> bool: ...
    def number(self, node: object, /) -> int: ...

def searcher_of_arrays(
    offsets: Indices,
    heads: Indices,
    words: Words,
    tags: NDArray[np.uint8],
    slack: _Slack,
    inexact: bool = False,
) -> Searcher | None: ...
def searcher_of_objects(
    offsets: Indices, heads: Indices, numbers: list[Any], scale: _Scale, slack: _Slack
) -> Searcher | None: ...
def searcher_of_pairs(
    num_nodes: int, pairs: list[tuple[int, int]], weights: list[Any], flipped: bool, slack: _Slack
) -> Searcher | None: ...
def searcher_over_cache(
    adjacency: object, weight: object, keyed: bool, slack: _Slack
) -> Searcher | None: ...

class RowShape(Enum):
    """What a row's dict holds for each neighbour."""

    ATTRIBUTES = 0
    ATTRIBUTES_BY_KEY = 1
    WEIGHTS = 2

class NotDicts(Exception): ...

class AdjacencyReader:
    num_sources: int
    num_nodes: int
    num_edges: int
    rows_read: int
    max_nodes: int
    keyed: bool
    nodes: list[Hashable]
    keys: list[Hashable]
    types_seen: int
    #: If the weight's name is text, it holds the names that the edges without one have.
    other_attributes: set[str]
    def __init__(
        self,
        rows: object,
        shown: Callable[[Hashable], bool] | None,
        shape: RowShape,
        weight: object,
        normalise: Callable[[object, Hashable, Hashable], object],
        max_nodes: int,
        keep_absent: bool,
    ) -> None: ...
    def add_sources(self, sources: Iterable[Hashable], /) -> None: ...
    def read_until(self, edges: int, /) -> bool: ...
    def take_offsets(self) -> Indices: ...
    def take_heads(self) -> Indices: ...
    def take_weights(self) -> _WeightList: ...
    def searcher_of_whole(self, slack: _Slack, scale: _Scale, /) -> Searcher | None: ...
    def searcher_of_part(
        self, slack: _Slack, go_together: Callable[[list[Any]], bool], /
    ) -> Searcher | None: ...
