"""What a potential of the shortcut graph has already done for the input graph."""

import numpy as np

from ..arrays import Words
from .admissible import admissible_cycle, admissible_edges
from .parameters import Parameters
from .well_behaved import WeightedRows, WellBehaved, check_headroom
from .work import NegativeCycle


class Reweighted(Exception):
    """Algorithm 1 should drop its shortcuts, and begin again from this potential of the input."""

    def __init__(self, potential: Words, feasible: bool) -> None:
        super().__init__(potential, feasible)
        self.potential, self.feasible = potential, feasible


class Progress:
    """Decides when Algorithm 1 begins again, which it does O(log η) times."""

    def __init__(self, rows: WeightedRows, parameters: Parameters) -> None:
        self.rows = rows  # The input.
        self.spare_starts = parameters.spare_starts(len(rows[0]) - 1)

    def negative_vertices(self, graph: WellBehaved, labels: Words) -> int:
        """How many the input has under these labels. Raises NegativeCycle if they show one."""
        admissible = admissible_edges(self.rows, labels[graph.vertex_of], graph.work)
        tails = admissible.graph.tails()[admissible.improving]
        if len(tails) and (cycle := admissible_cycle(admissible, graph.work)) is not None:
            raise NegativeCycle(cycle)
        return int(np.count_nonzero(np.diff(tails, prepend=-1)))

    def check(self, graph: WellBehaved, labels: Words, slow: bool = False) -> None:
        """Raises Reweighted if these labels halve the input's negative vertices.

        A vertex that is no longer negative still costs a hop until the next start. Where that
        makes Step 1 `slow`, any fall in their number will do, while the spare starts last.
        """
        check_headroom(labels)
        if not graph.work.parameters.early_stop:
            return
        left, eta = self.negative_vertices(graph, labels), len(graph.negative)
        if 2 * left > eta:
            if not (slow and left < eta and self.spare_starts):
                return
            self.spare_starts -= 1
        raise Reweighted(labels[graph.vertex_of], feasible=not left)
