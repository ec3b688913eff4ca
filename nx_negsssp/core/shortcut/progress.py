"""What a potential of the shortcut graph has already done for the input graph."""

import numpy as np

from ..arrays import Words, indices
from .admissible import admissible_cycle, admissible_edges, improving_tails, lightest_edges_around
from .edges import WeightedRows
from .well_behaved import BAR, Input, WellBehaved, check_headroom
from .work import NegativeCycle

#: Step 1 is given this many repeats before it can count as slow.
_REPEATS_TO_JUDGE = 3
#: It gathers speed if one repeat multiplies its whole gain by more than this.
_SPEED_UP = 1.4
#: How many more repeats a fresh start is worth waiting for. At a steady pace it is one, which is
#: about what the rest of a round costs. A pace that has risen is uneven, and tends to rise again.
_WAIT_IF_STEADY, _WAIT_IF_RISEN = 1, 16
#: Where Step 1 is slow, a fresh start may leave this share of the negative vertices, not just half.
_LEFT_IF_SLOW = 0.8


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

    def __init__(self, given: Input, first: WellBehaved) -> None:
        """`first` is the input's well-behaved form, before any round."""
        self._given = given
        self._first = first
        self._eta = eta = len(first.negative)
        self._counts = [eta]  # When this round's Step 1 began, and after each of its repeats.
        self._was_slow = False
        self._fewest = eta  # The least count so far, and the input's labels that gave it.
        self._best = first.potential[first.vertex_of]

    def check(self, labels: Words) -> None:
        """Count under these labels. Raises Reweighted if they halve the negative vertices, and
        otherwise NegativeCycle if they show one.
        """
        check_headroom(labels)
        admissible = admissible_edges(self._first, labels)
        left = improving_tails(admissible)
        if 2 * left <= self._eta:
            raise Reweighted(labels[self._first.vertex_of], feasible=not left)
        self._look_for_cycle(admissible)
        self._counts.append(left)
        if left < self._fewest:
            self._fewest = left
            self._best = labels[self._first.vertex_of]

    def settle_for_less(self) -> None:
        """Raise Reweighted if any labels so far have removed a fair share of the negative vertices.

        A round costs more than in proportion to their number, and a fresh start costs little.
        """
        if self._fewest <= _LEFT_IF_SLOW * self._eta:
            raise Reweighted(self._best, feasible=False)

    def require_feasible(self, labels: Words) -> None:
        """Raise NegativeCycle if an edge of the input improves these final labels."""
        admissible = admissible_edges(self._first, labels)
        if improving_tails(admissible):
            self._look_for_cycle(admissible)
            raise NegativeCycle

    def _look_for_cycle(self, admissible: WeightedRows) -> None:
        """Raise NegativeCycle, with the input's edges, if the admissible edges hold one."""
        first = self._first
        first.work.charge(len(admissible.heads))
        cycle = admissible_cycle(admissible)
        if cycle is None:
            return
        unsplit = np.where(first.kind[cycle] == BAR, first.parent[cycle], cycle)
        nodes = indices(np.argsort(first.vertex_of)[unsplit])
        raise NegativeCycle(lightest_edges_around(self._given.rows, nodes))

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
