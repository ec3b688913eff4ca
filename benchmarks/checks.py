"""Checking any library's answer against the graph itself."""

import itertools
import math
from typing import Any

import numpy as np
from scipy import sparse

from .families import Array, Instance


def are_distances(graph: Instance, distances: Array, source: int = 0) -> bool:
    """No edge improves a distance, and tight edges lead from the source to every finite one."""
    n, tails, heads, weights = graph
    distances = np.asarray(distances, float)
    finite = np.isfinite(distances)
    live = finite[tails]
    tails, heads = tails[live], heads[live]
    excess = distances[tails] + weights[live] - distances[heads]
    tolerance = 1e-6 if weights.dtype.kind == "f" else 0
    tight = excess <= tolerance
    tree = sparse.coo_array((np.ones(tight.sum()), (tails[tight], heads[tight])), shape=(n, n))
    reached = sparse.csgraph.breadth_first_order(tree, source, return_predecessors=False)
    return bool(
        distances[source] == 0 and (excess >= -tolerance).all() and len(reached) == finite.sum()
    )


def is_cycle_report(graph: Instance, result: Any) -> bool:
    """An error that speaks of a negative cycle. If it carries one, that must be negative."""
    if not isinstance(result, Exception) or "negative" not in repr(result).lower():
        return False
    if not hasattr(result, "cycle"):
        return True
    keys = graph.tails.astype(np.int64) * graph.num_nodes + graph.heads
    wanted = [u * graph.num_nodes + v for u, v in itertools.pairwise(result.cycle)]
    weights = graph.weights[np.isin(keys, wanted)]
    return (
        result.cycle[0] == result.cycle[-1]
        and len(weights) == len(wanted)
        and math.fsum(weights) < 0
    )
