"""What is remembered of a graph from one call to the next: a searcher, with a potential or a cycle.

Making one costs a few calls' worth of reading, so it waits until calls have paid for it, and waits
twice as long after each that was of no use. No answer depends on it: a query that it cannot answer
exactly as a fresh call would raises CannotAnswer.
"""

import functools
import sys
import weakref
from collections.abc import Callable
from typing import NamedTuple, TypeAlias, TypeVar

from .. import _kernels
from .._graphs.named_graph import NamedGraph
from .._graphs.types import NetworkXGraph, WeightSpec
from .._kernels import CannotAnswer, Verdict
from ..core import searcher as searchers
from ..core.failures import reraise_interruption
from ..core.graph import CsrGraph
from ..core.job import Job
from ..core.numbers.slack import Slack
from ..core.searcher import Searcher, compute_potential, searcher_of

_T = TypeVar("_T")
#: Each edit of a watched dict is looked up once for each graph that is kept, so they are few.
MAX_GRAPHS = 8


class _Kept(NamedTuple):
    searcher: Searcher
    slack: Slack


class SearcherCache:
    """At most one searcher, and the account of whether one would pay."""

    def __init__(self) -> None:
        # Whoever asks takes it out, so no lock is needed.
        self._kept: list[_Kept] = []
        #: The nodes that fresh calls have read since the last use of a searcher.
        self.nodes_paid = 0
        self._most_edges = 0
        self._price = 1  # In halves of the graph's nodes.

    @property
    def holds_searcher(self) -> bool:
        return bool(self._kept)

    def pay(self, *, nodes: int, edges: int) -> None:
        self.nodes_paid += nodes
        self._most_edges = max(self._most_edges, edges)

    def forget(self) -> None:
        self._kept = []
        self.nodes_paid = 0
        self._price = 2 * self._price + 2

    def edges_worth_reading(self) -> int:
        """So many can be read afresh for less than asking may cost."""
        watched = sys.version_info >= (3, 12) and self.holds_searcher
        return 256 if watched else 256 + self._most_edges // 64

    def ask(
        self,
        query: Callable[[Searcher], _T],
        job: Job,
        *,
        num_nodes: int,
        make: Callable[[], Searcher | None],
        adjacency: object = None,
    ) -> _T:
        """query(searcher), once its potential or cycle is up to date. Raises CannotAnswer.

        `adjacency` is the dict whose edits it follows, if any. One thread asks at a time.
        """
        if job.shortcut_only:
            raise CannotAnswer
        # If this call is interrupted, the searcher is not put back.
        searcher = self._take(job, num_nodes, make, adjacency)
        if searcher.update_potential() is Verdict.UNKNOWN:
            compute_potential(searcher, job)
        try:
            answer = query(searcher)
        except CannotAnswer:
            self._put_back(searcher, job)
            raise
        self._put_back(searcher, job)
        return answer

    def _take(
        self, job: Job, num_nodes: int, make: Callable[[], Searcher | None], adjacency: object
    ) -> Searcher:
        try:
            kept = self._kept.pop()
        except IndexError as error:
            reraise_interruption(error)
            if 2 * self.nodes_paid < self._price * num_nodes:
                raise CannotAnswer from None
            self.nodes_paid = 0
            if (made := make()) is not None:
                return made
        else:
            self.nodes_paid = 0
            if kept.slack == job.slack and (adjacency is None or kept.searcher.refresh(adjacency)):
                return kept.searcher
            if adjacency is not None and kept.searcher.out_of_room:
                raise CannotAnswer  # It has served its time, and the next is as welcome.
        self.forget()
        raise CannotAnswer

    def _put_back(self, searcher: Searcher, job: Job) -> None:
        job.stats.edges_scanned += searcher.take_scanned()
        self._kept = [_Kept(searcher, job.slack)]


#: The id of a NetworkX graph, and the weight's name.
_Key: TypeAlias = tuple[int, WeightSpec]
#: Oldest first.
CACHES: dict[_Key, SearcherCache] = {}
_references: dict[_Key, object] = {}


def _is_plain(G: NetworkXGraph, weight: WeightSpec) -> bool:
    """Whether the interpreter can tell us of every change to these weights."""
    return (type(weight) is str or weight is None) and type(G._adj) is dict


def cache_of(G: NetworkXGraph, weight: WeightSpec, job: Job) -> SearcherCache | None:
    """If the job is not to remember, all that has been remembered is dropped."""
    if not job.remember:
        forget_all()
    return CACHES.get((id(G), weight)) if CACHES and _is_plain(G, weight) else None


def note_reading(G: NetworkXGraph, weight: WeightSpec, read: CsrGraph) -> None:
    """Count a fresh reading toward remembering a NetworkX graph."""
    if read.num_nodes + read.num_edges <= searchers.SMALL_GRAPH or not _is_plain(G, weight):
        return
    if (key := (id(G), weight)) not in CACHES:
        try:
            _references[key] = weakref.ref(G, functools.partial(_drop, CACHES, _references, key))
        except TypeError as error:
            reraise_interruption(error)
            return
    CACHES.setdefault(key, SearcherCache()).pay(nodes=read.num_nodes, edges=read.num_edges)


def _drop(
    caches: dict[_Key, SearcherCache], references: dict[_Key, object], key: _Key, _: object
) -> None:
    """The dicts are passed in, since this module's names may be gone as Python shuts down."""
    caches.pop(key, None)
    references.pop(key, None)


def forget_all() -> None:
    CACHES.clear()
    _references.clear()


def ask(
    cache: SearcherCache,
    G: NetworkXGraph,
    weight: WeightSpec,
    query: Callable[[Searcher], _T],
    job: Job,
) -> _T:
    """As `SearcherCache.ask`, for a NetworkX graph as it is now."""
    adjacency = G._adj

    def make() -> Searcher | None:
        holding = [other for other in list(CACHES.values()) if other.holds_searcher]
        for other in holding[: 1 - MAX_GRAPHS]:
            other.forget()
        return _kernels.searcher_over_cache(
            adjacency, weight, keyed=G.is_multigraph(), slack=job.slack
        )

    return cache.ask(query, job, num_nodes=len(adjacency), make=make, adjacency=adjacency)


_STORED: weakref.WeakKeyDictionary[NamedGraph, SearcherCache] = weakref.WeakKeyDictionary()


def stored_cache_of(graph: NamedGraph) -> SearcherCache:
    """The cache of a prepared graph, which lives as long as that does."""
    return _STORED.get(graph) or _STORED.setdefault(graph, SearcherCache())


def ask_stored(graph: NamedGraph, query: Callable[[Searcher], _T], job: Job) -> _T:
    """As `SearcherCache.ask`, for a graph that cannot change."""
    make = functools.partial(searcher_of, graph, job)
    return stored_cache_of(graph).ask(query, job, num_nodes=graph.graph.num_nodes, make=make)
