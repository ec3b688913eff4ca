"""A row of the table of calls, and the settings that its calls run under."""

import contextlib
import enum
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import networkx as nx

import nx_negsssp as ns

from ..graphs.inputs import Inputs
from ..harness.timing import Timed

Bind = Callable[[Inputs], Timed]

SMALL = 10
#: The nodes at which a library's call from one source takes about a tenth of a second.
ONE_SOURCE = 10_000


class Weights(enum.Enum):
    """Which form of a graph a function is called on."""

    NEGATIVE = enum.auto()
    #: The library refuses negative weights here, or gets them wrong.
    NONNEGATIVE = enum.auto()
    NEGATIVE_CYCLE = enum.auto()
    #: Every sign is turned, so that no cycle is positive.
    NEGATED = enum.auto()


@dataclass(frozen=True)
class Call:
    """A row of the table."""

    #: Such as "networkx.johnson" or "ns.ShortestPaths.path". A variant follows a comma.
    name: str
    #: The call that asks for us.
    by_name: Bind
    #: The library's own call. For a function of ours, the nearest that NetworkX has, if any.
    library: Bind | None = None
    large: int = ONE_SOURCE
    weights: Weights = Weights.NEGATIVE
    #: Whether it must find the distances of all pairs, though it does not return them.
    sums_all_pairs: bool = False

    @property
    def function(self) -> str:
        return self.name.partition(",")[0]

    @property
    def is_served(self) -> bool:
        """Whether it is a library's function, which `install()` stands in for."""
        return not self.name.startswith("ns.")

    def form_of(self, graph: Inputs) -> Inputs:
        """The graph, with the weights that this function is called on."""
        match self.weights:
            case Weights.NEGATIVE:
                return graph
            case Weights.NONNEGATIVE:
                return graph.nonnegative
            case Weights.NEGATIVE_CYCLE:
                return graph.with_cycle
            case Weights.NEGATED:
                return graph.negated

    def asking(self, graph: Inputs) -> Timed:
        """The call by name, with nothing remembered."""
        return replace(self.by_name(self.form_of(graph)), setting=not_remembering)

    def alone(self, graph: Inputs) -> Timed:
        """The library's call, without us."""
        if self.library is None:
            raise LookupError(f"no library has a function like {self.name}")
        return self.library(self.form_of(graph))

    def installed(self, graph: Inputs) -> Timed:
        """The library's call under `install()`, with nothing remembered."""
        return replace(self.alone(graph), setting=standing_in)


@contextlib.contextmanager
def not_remembering() -> Iterator[None]:
    """Make every call read its graph, as a first call does. Old commits always do."""
    settings = nx.config.backends.negsssp
    with settings(remember=False) if "remember" in settings else contextlib.nullcontext():
        yield


@contextlib.contextmanager
def standing_in() -> Iterator[None]:
    with ns.install(), not_remembering():
        yield
