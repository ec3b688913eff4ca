"""The edges that two forms of Goldberg and Radzik's method scan, where no cycle is negative."""

import math
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from ..graphs.inputs import to_networkx
from ..graphs.instance import Instance
from ..harness.checks import are_distances


def scans_in_networkx(graph: Instance) -> float:
    """Per edge, for NetworkX's form, which lowers labels during its depth-first search."""
    scans = 0

    def weight(tail: int, head: int, data: dict[str, Any]) -> Any:
        nonlocal scans
        scans += 1
        return data["weight"]

    nx.goldberg_radzik(to_networkx(graph), 0, weight, backend="networkx")
    return scans / len(graph.tails)


def scans_in_plain_form(graph: Instance) -> float:
    """Per edge, for the plain form. Its search follows tight and improving edges, and every edge
    into a node that has no label yet."""
    rows: list[list[tuple[int, float]]] = [[] for _ in range(graph.num_nodes)]
    for tail, head, weight in zip(*(column.tolist() for column in graph[1:]), strict=True):
        rows[tail].append((head, weight))
    labels = [0.0] + [math.inf] * (graph.num_nodes - 1)
    scans = 0

    def admissible(u: int) -> Iterator[int]:
        nonlocal scans
        scans += len(rows[u])
        return (v for v, weight in rows[u] if labels[u] + weight <= labels[v])

    due = {0}
    while due:
        seen: set[int] = set()
        postorder = []
        roots = [u for u in sorted(due) if any(labels[u] + w < labels[v] for v, w in rows[u])]
        stack = [(-1, iter(roots))]
        while stack:
            v = next((v for v in stack[-1][1] if v not in seen), None)
            if v is None:
                postorder.append(stack.pop()[0])
            else:
                seen.add(v)
                stack.append((v, admissible(v)))
        due.clear()
        for u in reversed(postorder[:-1]):
            due.discard(u)
            scans += len(rows[u])
            for v, weight in rows[u]:
                if labels[u] + weight < labels[v]:
                    labels[v] = labels[u] + weight
                    due.add(v)
    if not are_distances(graph, np.array(labels)):
        raise AssertionError("a wrong answer from the plain form")
    return scans / len(graph.tails)
