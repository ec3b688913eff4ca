"""What is kept of a graph from one call to the next: a searcher, with a potential or a cycle.

Making one costs a few calls' worth of reading, so it waits until calls have paid for it, and waits
twice as long after each that was of no use. No answer depends on it: a query that it cannot answer
exactly as a fresh call would gives None.
"""

import functools
import sys
import weakref
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from .. import _kernels
from ..core import searcher as _searcher
from ..core.failures import reraise_interruption
from ..core.job import Job
from ..core.numbers.slack import Slack
from ..core.searcher import Searcher, settle

_T = TypeVar("_T")
#: Each edit of a watched dict is looked up once for each graph that is kept, so they are few.
MAX_GRAPHS = 8


class Memory:
    def __init__(self) -> None:
        # At most one searcher, with its slack. Whoever asks takes it out, so no lock is needed.
        self._kept: list[tuple[Searcher, Slack]] = []
        # The nodes that fresh calls have read, and the most edges.
        self.nodes_paid = self.edges = 0
        self._price = 1  # In halves of the graph's nodes.

    def __reduce__(self) -> tuple[Any, ...]:
        return Memory, ()

    @property
    def holds_searcher(self) -> bool:
        return bool(self._kept)

    def pay(self, nodes: int, edges: int) -> None:
        self.nodes_paid += nodes
        self.edges = max(self.edges, edges)

    def forget(self) -> None:
        self._kept, self.nodes_paid, self._price = [], 0, 2 * self._price + 2

    def ask(
        self,
        query: Callable[[Searcher, bool], _T | None],
        job: Job,
        size: int,
        make: Callable[[], Searcher | None],
        adjacency: object = None,
    ) -> _T | None:
        """query(searcher, whether the graph has a negative cycle), once that is up to date.

        `adjacency` is the dict that it mirrors, if any. One thread asks at a time: others get None.
        """
        searcher: Searcher | None
        try:
            searcher, slack = self._kept.pop()  # If this call is interrupted, it is dropped.
        except IndexError as error:
            reraise_interruption(error)
            if 2 * self.nodes_paid < self._price * size:
                return None
            self.nodes_paid = 0
            searcher = make()
        else:
            self.nodes_paid = 0
            if slack != job.slack or (adjacency is not None and not searcher.refresh(adjacency)):
                if adjacency is not None and searcher.worn_out:
                    return None  # It has served its time, and the next is as welcome.
                searcher = None
        if searcher is None:
            self.forget()
            return None
        if (has_cycle := searcher.mend()) is None:
            has_cycle = settle(searcher, job)
        answer = query(searcher, has_cycle)
        job.stats.edges_scanned += searcher.take_scanned()
        self._kept = [(searcher, job.slack)]
        return answer


#: By the id of a NetworkX graph, and the weight's name. Oldest first.
MEMORIES: dict[tuple[int, Hashable], Memory] = {}
_references: dict[tuple[int, Hashable], object] = {}


def memory_of(G: Any, weight: Any) -> Memory | None:
    return MEMORIES.get((id(G), weight)) if type(weight) is str or weight is None else None


def note_reading(G: Any, weight: Any, nodes: int, edges: int) -> None:
    """Count a fresh reading toward remembering a NetworkX graph."""
    if nodes + edges <= _searcher.SMALL_GRAPH or type(G._adj) is not dict:
        return
    if not (type(weight) is str or weight is None):
        return
    if (key := (id(G), weight)) not in MEMORIES:
        try:
            _references[key] = weakref.ref(G, functools.partial(_drop, MEMORIES, _references, key))
        except TypeError as error:
            reraise_interruption(error)
            return
    MEMORIES.setdefault(key, Memory()).pay(nodes, edges)


def _drop(memories: dict[Any, Any], references: dict[Any, Any], key: object, _: object) -> None:
    memories.pop(key, None)
    references.pop(key, None)


def forget_all() -> None:
    MEMORIES.clear()
    _references.clear()


def recall(
    memory: Memory, G: Any, weight: Any, query: Callable[[Searcher, bool], _T | None], job: Job
) -> _T | None:
    """The same as `Memory.ask`, for a NetworkX graph as it is now."""
    adjacency = G._adj
    if job.shortcut_only or type(adjacency) is not dict:
        return None

    def make() -> Searcher | None:
        kept = [other for other in list(MEMORIES.values()) if other.holds_searcher]
        for other in kept[: 1 - MAX_GRAPHS]:
            other.forget()
        return _kernels.mirror(adjacency, weight, G.is_multigraph(), job.slack)

    return memory.ask(query, job, len(adjacency), make, adjacency)


def edges_worth_reading(memory: Memory) -> int:
    """So many can be read afresh for less than `recall` may cost."""
    watched = sys.version_info >= (3, 12) and memory.holds_searcher
    return 256 if watched else 256 + memory.edges // 64
