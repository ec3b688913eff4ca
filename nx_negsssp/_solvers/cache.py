"""What is remembered of a NetworkX graph between calls: a searcher, with a potential or a cycle.

Making one costs a few fresh calls, so it waits until calls have read half the graph. An account is
then kept of what it saves and of what following the graph's edits costs, and it is dropped if it
falls far behind. After one that did not pay for itself the wait is twice as long, up to a limit.
After one that did, the wait is short again.

No answer depends on it: a query that it cannot answer exactly as a fresh call would raises
CannotAnswer.
"""

from __future__ import annotations

import functools
import sys
import weakref
from collections.abc import Callable
from typing import NamedTuple, TypeAlias, TypeVar

from .. import _kernels
from .._graphs.lookalikes import spelled_like
from .._graphs.types import NetworkXGraph, WeightSpec
from .._kernels import CannotAnswer, Verdict
from ..core import searcher as searchers
from ..core.failures import reraise_interruption
from ..core.graph import CsrGraph
from ..core.job import Job
from ..core.numbers.slack import Slack
from ..core.searcher import Searcher, compute_potential

_T = TypeVar("_T")
#: Each edit of a watched dict is looked up once for each graph that is kept, so they are few.
MAX_GRAPHS = 8

# These are in fresh calls that read the whole graph.
#: To read the graph into a searcher, and to have its dicts report their first edits.
_MAKING_COST = 4.0
#: The account stays within this, so that neither a long gain nor a long loss is carried on.
_MAX_BALANCE = 2 * _MAKING_COST
_SHORTEST_WAIT = 0.5
#: If no searcher ever pays, trying again this often costs an eighth more than never trying.
_LONGEST_WAIT = 8 * _MAKING_COST


class _Kept(NamedTuple):
    searcher: Searcher
    slack: Slack
    #: How many dicts were read to make it, and at least 1.
    dicts_at_first: int


class SearcherCache:
    """At most one searcher, and the account of whether one would pay."""

    def __init__(self) -> None:
        # Whoever asks takes it out, so no lock is needed.
        self._kept: list[_Kept] = []
        #: The nodes that fresh calls have read since the last use of a searcher.
        self.nodes_paid = 0
        # The most that one fresh call has read.
        self._most_nodes = 0
        self._most_edges = 0
        self._wait = _SHORTEST_WAIT
        # What the searcher has saved, less what it has cost.
        self._balance = 0.0

    @property
    def holds_searcher(self) -> bool:
        return bool(self._kept)

    def pay(self, *, nodes: int, edges: int) -> None:
        """Count a fresh call that read so much."""
        self.nodes_paid += nodes
        self._most_nodes = max(self._most_nodes, nodes)
        self._most_edges = max(self._most_edges, edges)

    def forget(self) -> None:
        """Drop the searcher, and set the wait for the next by whether this one paid."""
        self._kept = []
        self.nodes_paid = 0
        if self._balance >= 0:
            self._wait = _SHORTEST_WAIT
        else:
            self._wait = min(2 * self._wait + 1, _LONGEST_WAIT)

    def edges_worth_reading(self) -> int:
        """How many edges can be read afresh for less than asking may cost."""
        watched = sys.version_info >= (3, 12) and self.holds_searcher
        return 256 if watched else 256 + self._most_edges // 64

    def ask(
        self,
        query: Callable[[Searcher], _T],
        job: Job,
        *,
        num_nodes: int,
        make: Callable[[], Searcher | None],
        refresh: Callable[[Searcher], bool],
    ) -> _T:
        """query(searcher), once its potential or cycle is up to date. Raises CannotAnswer.

        `refresh` brings a searcher up to date with the graph's edits, or returns False. A
        searcher serves one thread at a time. Threads share the account, which is then only rough.
        """
        if job.shortcut_only:
            raise CannotAnswer
        # If this call is interrupted, the searcher is not put back.
        try:
            kept = self._kept.pop()
        except IndexError as error:
            reraise_interruption(error)
            kept = None
        if kept is None and self.nodes_paid < self._wait * num_nodes:
            raise CannotAnswer
        self.nodes_paid = 0
        if kept is None:
            self._balance = -_MAKING_COST
            if (made := make()) is not None:
                kept = _Kept(made, job.slack, dicts_at_first=max(made.dicts_read, 1))
        elif kept.slack != job.slack or not self._follow(kept, refresh):
            kept = None
        if kept is None:
            self.forget()
            raise CannotAnswer
        searcher = kept.searcher
        if searcher.update_potential() is Verdict.UNKNOWN:
            compute_potential(searcher, job)
        try:
            answer = query(searcher)
        except CannotAnswer:
            self._put_back(kept, job)
            raise
        saved = min(self._most_nodes / max(num_nodes, 1), 1)
        self._balance = min(self._balance + saved, _MAX_BALANCE)
        self._put_back(kept, job)
        return answer

    def _follow(self, kept: _Kept, refresh: Callable[[Searcher], bool]) -> bool:
        """Refresh the searcher, and charge for the share of the graph that it read again.

        False if it could not, or if it has fallen too far behind to be worth keeping.
        """
        if self._balance < -_MAX_BALANCE:
            return False
        before = kept.searcher.dicts_read
        is_fresh = refresh(kept.searcher)
        self._balance -= _MAKING_COST * (kept.searcher.dicts_read - before) / kept.dicts_at_first
        return is_fresh

    def _put_back(self, kept: _Kept, job: Job) -> None:
        job.stats.edges_scanned += kept.searcher.take_scanned()
        self._kept = [kept]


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
    if searchers.is_small(read.num_nodes, read.num_edges) or not _is_plain(G, weight):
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
        searcher = _kernels.searcher_over_cache(
            adjacency, weight, keyed=G.is_multigraph(), slack=job.slack
        )
        return None if searcher is None or _may_owe_warning(searcher, weight, job) else searcher

    def refresh(searcher: Searcher) -> bool:
        return searcher.refresh(adjacency) and not _may_owe_warning(searcher, weight, job)

    return cache.ask(query, job, num_nodes=len(adjacency), make=make, refresh=refresh)


def _may_owe_warning(searcher: Searcher, weight: WeightSpec, job: Job) -> bool:
    """Whether an edge had the weight in another spelling. Only a fresh reading warns of that."""
    if job.standing_in or not (names := searcher.other_attributes):
        return False
    if spelled_like(weight, names) is not None:
        return True
    names.clear()  # So that each is looked at once.
    return False
