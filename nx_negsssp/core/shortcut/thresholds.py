"""Step 3: a cheap choice of Δ_r, and the sets U^in and U^out (Lemma 3.2)."""

import numpy as np

from ... import _kernels
from ..arrays import Words
from .edges import Distances
from .lists import Lists, OverBudget
from .well_behaved import INFINITE


def in_step_thresholds(in_lists: Lists, out_lists: Lists, budget: int) -> Words:
    """Δ_r from growing r's two balls in step until their radii sum to zero.

    The U-sets then have equal sizes at most, and r lies between all their pairs, so betweenness
    bounds them. It does not bound the h-hop sets V^in and V^out: hence the budget.
    """
    graph = in_lists.graph
    try:
        in_stop, out_stop = _kernels.grow_in_step(
            in_lists.kernel, out_lists.kernel, graph.negative, graph.bar, budget
        )
    except _kernels.OverLimit:
        raise OverBudget from None
    finally:
        in_lists.pay()
        out_lists.pay()
    # Any potential for r̃ from -out_stop to in_stop keeps both U-sets inside the balls. The one
    # nearest the middle of the hop deepens it least when the graph is restored.
    middle = (graph.potential[graph.negative] + graph.potential[graph.bar]) // 2
    line = np.clip(middle, np.maximum(-out_stop, -INFINITE), in_stop)
    delta: Words = line - graph.potential[graph.negative]
    return delta


def u_sets(lists: Lists, lines: Words) -> Distances:
    """U^in or U^out, with the distance between each member and its r.

    `lines` holds the height of each r̃ on this side: Δ_r above that of r.
    """
    return lists.balls_below(lists.graph.centres(lists.side), lines)
