"""Checking any library's answer: against the graph itself, or against another's answer."""

import itertools
import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
from scipy import sparse

from ..graphs.instance import Array, Instance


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


def are_paths(
    G: nx.DiGraph, distances: Mapping[int, float], paths: Mapping[int, list[int]]
) -> bool:
    """Each node that is reached has a path. A spread of them are checked edge by edge."""
    sample = itertools.islice(paths.items(), 0, None, max(1, len(paths) // 100))
    return paths.keys() == distances.keys() and all(
        (path[0], path[-1]) == (0, node)
        and nx.is_path(G, path)
        and math.isclose(nx.path_weight(G, path, "weight"), distances[node], abs_tol=1e-6)
        for node, path in sample
    )


def are_predecessors(
    G: nx.DiGraph, predecessors: Mapping[int, list[int]], distances: Mapping[int, float]
) -> bool:
    """Each node that is reached, but node 0, has predecessors, and each one's edge is tight."""
    return predecessors.keys() == distances.keys() and all(
        (before or v == 0)
        and all(
            G.has_edge(u, v)
            and math.isclose(distances[u] + G[u][v]["weight"], distances[v], abs_tol=1e-6)
            for u in before
        )
        for v, before in predecessors.items()
    )


def is_cycle_report(graph: Instance, result: object) -> bool:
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


def _digest(answer: object) -> float:
    """The sum of an answer's finite distances, and its number of keys and lists of nodes.

    Integers may be nodes, which depend on the choice among ties, so they add nothing.
    """
    if isinstance(answer, bool | float | Decimal | Fraction):
        return float(answer) if math.isfinite(answer) else 0
    if isinstance(answer, np.ndarray):
        return float(answer[np.isfinite(answer)].sum())
    if isinstance(answer, Mapping):
        return len(answer) + sum(map(_digest, answer.values()))
    if isinstance(answer, list) and answer and isinstance(answer[-1], int | str):
        return 1
    return sum(map(_digest, answer)) if isinstance(answer, list | tuple) else 0


def require_agreement(name: str, answers: Sequence[object]) -> None:
    """End the program unless the answers agree, whichever ties and cycles they chose."""
    first, *others = map(_digest, answers)
    if not all(math.isclose(first, other, rel_tol=1e-7, abs_tol=1e-6) for other in others):
        raise SystemExit(f"WRONG: the answers to {name} differ")
