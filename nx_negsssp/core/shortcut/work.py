"""What one run of the engine shares: parameters, randomness, and the meters of work and memory."""

import contextlib
from collections.abc import Callable, Iterator

import numpy as np

from ..arrays import MAX_SIZE, Indices
from ..job import Job
from .memory import default_memory_limit
from .parameters import Parameters

#: An edge's peak: both directions of the graph, its pending copy, and two more during a merge.
BYTES_PER_EDGE = 56
BYTES_PER_VERTEX = 256


class NegativeCycle(Exception):
    """There is a negative cycle. Its edges are given where the engine came across them."""

    def __init__(self, edges: Indices | None = None) -> None:
        super().__init__(edges)
        self.edges = edges


class OutOfHeadroom(Exception):
    """A weight or potential is nearing the size of a machine word."""


class Work:
    """One run's parameters, randomness and meters, shared by every level of the recursion."""

    def __init__(
        self, job: Job, parameters: Parameters, share: Callable[[int], None] | None = None
    ) -> None:
        """`share` hears of every batch of edges scanned, and may raise to end the run."""
        self.parameters = parameters
        self.stats = job.stats
        self._share = share
        self.random = np.random.default_rng(job.seed)
        self._limit = job.memory_limit or default_memory_limit()
        self._held = 0  # Bytes in the graphs of outer levels of the recursion.

    def charge(self, edges_scanned: int) -> None:
        """Count these scans, and give the other engine its turn."""
        self.stats.edges_scanned += edges_scanned
        if self._share is not None:
            self._share(edges_scanned)

    @contextlib.contextmanager
    def uncounted(self) -> Iterator[None]:
        """For a measurement, whose scans are no part of the algorithm's."""
        before = self.stats.edges_scanned
        try:
            yield
        finally:
            self.stats.edges_scanned = before

    def room(self, vertices: int, edges: int) -> int:
        """How many more edges a graph of this size may gain. Raises if it is too large already."""
        free = self._limit - self._held - BYTES_PER_VERTEX * vertices
        room = min(free // BYTES_PER_EDGE, MAX_SIZE) - edges
        if room < 0 or vertices > MAX_SIZE:
            raise self.out_of_memory()
        return room

    @contextlib.contextmanager
    def holding(self, vertices: int, edges: int) -> Iterator[None]:
        """Count a graph of this size against the memory limit, while the recursion runs."""
        size = BYTES_PER_VERTEX * vertices + BYTES_PER_EDGE * edges
        self._held += size
        try:
            yield
        finally:
            self._held -= size

    def out_of_memory(self) -> MemoryError:
        return MemoryError(
            f"the shortcut engine needs more than its limit of {self._limit:,} bytes; use "
            'algorithm="auto" or "scan", or raise nx.config.backends.negsssp.memory_limit'
        )
