"""Step 4: the auxiliary lists A^in and A^out, frozen for the rest of the round."""

from collections.abc import Callable
from typing import NamedTuple, ParamSpec, TypeVar

import numpy as np

from ... import _kernels
from ..arrays import NONE, Indices, Words, indices
from .edges import Distances
from .well_behaved import INFINITE, Side, WellBehaved

_P = ParamSpec("_P")
_T = TypeVar("_T")


class OverBudget(Exception):
    """A round that was tried without the paper's guarantees has overrun its work or its size."""


class Crossings(NamedTuple):
    """What a scan of some lists found, as distances to each hub's r."""

    beyond: Distances  # The nearest way to each vertex that lies beyond r's threshold.
    light: Distances  # Every way to a light Steiner vertex of this side.


class Lists:
    """One side's lists, in order of weight. Edges added later in the round are not in them.

    An entry u of v's list has the *altitude* stored weight + height[u]. For a search from r, the
    paper's test d_v + w(u, v) < Δ_r reads: stored distance + altitude < the height of r̃.
    """

    def __init__(self, graph: WellBehaved, side: Side, *, budget: int = INFINITE) -> None:
        self.graph = graph
        self.side = side
        self._budget = budget
        self.height = graph.height(side)
        own = graph.kind == side.steiner
        mirrored = graph.kind == side.opposite.steiner
        # A parent's list omits the Steiner vertices that gather it, and the list of the other
        # side's Steiner vertex omits its parent. This side's Steiner vertices have empty lists:
        # nothing asks for them. The hops are in no list.
        hidden_from = indices(np.where(own, graph.parent, NONE))
        omits = indices(np.where(mirrored, graph.parent, NONE))
        self.kernel = _kernels.Lists(graph.lists(side), self.height, hidden_from, omits)
        #: The light vertices among this side's Steiner vertices, which must gain no edge.
        self.light = own & ~graph.heavy

    def balls_below(self, centres: Indices, lines: Words) -> Distances:
        """For each centre, the vertices whose altitude is below its line."""
        room = self.graph.room()
        budget = self._budget
        return Distances(*self._run(self.kernel.balls_below, centres, lines, room, budget))

    def count_below(self, vertices: Indices, altitudes: Words) -> Words:
        """How many entries of each vertex's list lie below its altitude."""
        return self._run(self.kernel.count_below, vertices, altitudes)

    def altitude_at(self, vertices: Indices, ranks: Words) -> Words:
        """The altitude of the entry of this rank in each list; INFINITE if the list is shorter."""
        return self._run(self.kernel.altitude_at, vertices, ranks)

    def entries_from(self, vertices: Indices, cuts: Words) -> Distances:
        """The entries of each vertex's list from its cut up. The vertices are the centres."""
        return Distances(*self._run(self.kernel.entries_from, vertices, cuts, self.graph.room()))

    def cross(self, requests: Distances, cuts: Words, lines: Words) -> Crossings:
        """Each request, extended by the entries of its vertex's list below its cut."""
        beyond, light = self._run(
            self.kernel.cross, requests, cuts, lines, self.light, self.graph.room()
        )
        return Crossings(Distances(*beyond), Distances(*light))

    def release(self) -> None:
        """Free the lists, which may be as large as the graph, before the new edges are merged."""
        del self.kernel

    def _run(self, query: Callable[_P, _T], *args: _P.args, **kwargs: _P.kwargs) -> _T:
        """Call a method of `kernel`, and pay for the entries that it read."""
        try:
            result = query(*args, **kwargs)
        except _kernels.OverLimit:
            raise self.graph.work.out_of_memory() from None
        self.pay()
        return result

    def pay(self) -> None:
        """Count the entries read since the last call. Raises OverBudget."""
        scanned = self.kernel.take_scanned()
        self.graph.work.charge(scanned)
        self._budget -= scanned
        if self._budget < 0:
            raise OverBudget
