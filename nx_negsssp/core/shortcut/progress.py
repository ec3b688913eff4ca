"""What a potential of the shortcut graph has already done for the input graph."""

import numpy as np

from ..arrays import Words
from .admissible import admissible_cycle, admissible_edges
from .edges import WeightedRows
from .well_behaved import WellBehaved, check_headroom
from .work import NegativeCycle

#: Step 1 is given this many repeats before it can count as slow.
_REPEATS_TO_JUDGE = 3
#: It gathers speed if one repeat multiplies its whole gain by more than this.
_SPEED_UP = 1.4
#: How many more repeats a fresh start is worth waiting for. At a steady pace it is one, which is
#: about what the rest of a round costs. A pace that has risen is uneven, and tends to rise again.
_WAIT_IF_STEADY, _WAIT_IF_RISEN = 1, 16


class Reweighted(Exception):
    """Algorithm 1 should drop its shortcuts, and begin again from this potential of the input."""

    def __init__(self, potential: Words, *, feasible: bool) -> None:
        super().__init__()
        self.potential = potential
        self.feasible = feasible


class Progress:
    """The input's count of negative vertices, as Algorithm 1 goes on.

    It decides when Algorithm 1 begins again, which is O(log η) times, and when Step 1 is slow.
    """

    def __init__(self, rows: WeightedRows, eta: int) -> None:
        self.rows = rows  # The input.
        self._eta = eta
        self._counts = [eta]  # When this round's Step 1 began, and after each of its repeats.
        self._was_slow = False

    def negative_vertices(self, graph: WellBehaved, labels: Words) -> int:
        """How many the input has under these labels. Raises NegativeCycle if they show one."""
        admissible = admissible_edges(self.rows, labels[graph.vertex_of], graph.work)
        tails = admissible.graph.tails()[admissible.improving]
        if len(tails) and (cycle := admissible_cycle(admissible, graph.work)) is not None:
            raise NegativeCycle(cycle)
        return int(np.count_nonzero(np.diff(tails, prepend=-1)))

    def check(self, graph: WellBehaved, labels: Words) -> None:
        """Count under these labels. Raises Reweighted if they halve the negative vertices."""
        check_headroom(labels)
        left = self.negative_vertices(graph, labels)
        if 2 * left <= self._eta:
            raise Reweighted(labels[graph.vertex_of], feasible=not left)
        self._counts.append(left)

    def begin_round(self) -> None:
        """Judge the coming Step 1 by its own gains alone."""
        del self._counts[:-1]

    def is_slow(self) -> bool:
        """Whether this round's Step 1 is neither gathering speed nor close to a fresh start.

        Where it works well, each repeat about doubles what it has gained. Where it is at its
        worst, each gains as little as the last. Once it has been slow, it counts as slow in every
        later round: to judge it anew would cost several times the rest of the round.
        """
        if self._was_slow:
            return True
        if len(self._counts) <= _REPEATS_TO_JUDGE:
            return False
        first = self._counts[0]
        earlier, previous, latest = self._counts[-3:]
        gathers_speed = first - latest > _SPEED_UP * max(first - previous, 0)
        recent_gain = max(earlier - previous, previous - latest)
        has_risen = recent_gain > first - self._counts[2]  # The first two repeats together.
        wait = _WAIT_IF_RISEN if has_risen else _WAIT_IF_STEADY
        halves_soon = 2 * (latest - wait * recent_gain) <= self._eta
        self._was_slow = not (gathers_speed or halves_soon)
        return self._was_slow
