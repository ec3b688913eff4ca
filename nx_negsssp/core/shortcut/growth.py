"""The check that a round has added no more vertices than the paper's analysis allows.

The paper derives these bounds from a finished Step 1 and from Estimate. A round that does without
either is held to them by counting. Section 4.2.4 then gives Õ(n₀) vertices after all L rounds.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .lists import OverBudget
from .well_behaved import WellBehaved


class Census(NamedTuple):
    """How many vertices a graph has."""

    vertices: int
    heavy: int

    @staticmethod
    def of(graph: WellBehaved) -> Census:
        return Census(graph.size, int(np.count_nonzero(graph.heavy)))


def check_growth(before: Census, graph: WellBehaved) -> None:
    """Raise OverBudget if the graph has gained too many vertices, or too many heavy ones."""
    parameters = graph.work.parameters
    eta = len(graph.negative)
    after = Census.of(graph)
    if after.heavy - before.heavy > parameters.most_new_heavy(eta, before.vertices):
        raise OverBudget
    most = parameters.most_new_vertices(eta, before.heavy, before.vertices)
    if after.vertices - before.vertices > most:
        raise OverBudget
