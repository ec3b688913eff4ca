"""What a potential of the shortcut graph has already done for the input graph."""

from typing import NamedTuple

import numpy as np

from ..arrays import Words
from .admissible import admissible_cycle, admissible_edges
from .well_behaved import WeightedRows, WellBehaved, check_headroom
from .work import NegativeCycle


class Halved(Exception):
    """Under this potential, at most half as many input vertices have a negative out-edge."""

    def __init__(self, potential: Words, negative_vertices: int) -> None:
        super().__init__(potential, negative_vertices)
        self.potential, self.negative_vertices = potential, negative_vertices


class Progress(NamedTuple):
    rows: WeightedRows  # The input.
    eta: int  # Its negative vertices when Algorithm 1 began.

    def negative_vertices(self, graph: WellBehaved, labels: Words) -> int:
        """How many the input has under these labels. Raises NegativeCycle if they show one."""
        admissible = admissible_edges(self.rows, labels[graph.vertex_of], graph.work)
        tails = admissible.graph.tails()[admissible.improving]
        if len(tails) and (cycle := admissible_cycle(admissible, graph.work)) is not None:
            raise NegativeCycle(cycle)
        return int(np.count_nonzero(np.diff(tails, prepend=-1)))

    def check(self, graph: WellBehaved, labels: Words) -> None:
        """Raises Halved if it pays to begin again from these labels."""
        check_headroom(labels)
        if graph.work.parameters.early_stop:
            left = self.negative_vertices(graph, labels)
            if 2 * left <= self.eta:
                raise Halved(labels[graph.vertex_of], left)
