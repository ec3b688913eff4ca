"""The graphs that a solver can be opened on, besides NetworkX's own.

The classes are abstract, but not ABCs, which would make each small call's `isinstance` slow.
"""

from abc import abstractmethod

from ..core.job import Job
from ..core.searcher import Searcher
from .named_graph import NamedGraph
from .types import WeightSpec


class PreparedInput:
    """A graph that has been read already, and cannot change: the base of `PreparedGraph`."""

    __slots__ = ()

    @abstractmethod
    def _under(self, weight: WeightSpec) -> NamedGraph:
        """The graph under the weights that a call names."""


class NumberedInput:
    """An igraph graph or a matrix, with its weights. Its nodes are the integers below `size`."""

    __slots__ = ("size",)
    size: int

    @abstractmethod
    def read(self) -> NamedGraph:
        """The whole graph, without the edges whose weight means "no edge"."""

    @abstractmethod
    def small_searcher(self, job: Job) -> Searcher | None:
        """A searcher with no potential yet, if the graph is small and in its usual form."""
