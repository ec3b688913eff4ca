"""Step 4: the auxiliary lists A^in and A^out, frozen for the rest of the round."""

import math
from collections.abc import Callable
from typing import ParamSpec, TypeVar

import numpy as np

from ... import _kernels
from ..arrays import NONE, indices
from .well_behaved import IN_STEINER, Side, WellBehaved

_P = ParamSpec("_P")
_T = TypeVar("_T")


class OverBudget(Exception):
    """The round has outgrown the budget of its cheaply chosen Δ_r."""


class Lists:
    """One side's lists, in order of weight. Edges added later in the round are not in them.

    An entry u of v's list has the *altitude* stored weight + height[u]. For a search from r, the
    paper's test d_v + w(u, v) < Δ_r reads: stored distance + altitude < the height of r̃.
    """

    def __init__(self, graph: WellBehaved, side: Side, budget: float = math.inf) -> None:
        self.graph, self.side, self._budget = graph, side, budget
        self.height = graph.height(side)
        own = graph.kind == side.steiner
        mirrored = (graph.kind >= IN_STEINER) & ~own
        # A parent's list omits the Steiner vertices that gather it, and the list of the other
        # side's Steiner vertex omits its parent. This side's Steiner vertices have empty lists:
        # nothing asks for them. The hops are in no list.
        hidden_from = indices(np.where(own, graph.parent, NONE))
        omits = indices(np.where(mirrored, graph.parent, NONE))
        self.kernel = _kernels.Lists(graph.lists(side), self.height, hidden_from, omits)
        #: The light vertices among this side's Steiner vertices, which must gain no edge.
        self.light = own & ~graph.heavy

    def run(self, query: Callable[_P, _T], *args: _P.args, **kwargs: _P.kwargs) -> _T:
        """Call a method of `kernel`, and pay for the entries that it read."""
        try:
            result = query(*args, **kwargs)
        except _kernels.OverLimit:
            raise self.graph.work.out_of_memory() from None
        self.pay()
        return result

    def pay(self) -> None:
        scanned = self.kernel.take_scanned()
        self.graph.work.charge(scanned)
        self._budget -= scanned
        if self._budget < 0:
            raise OverBudget
