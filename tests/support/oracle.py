"""Exact answers by the plainest methods, sharing nothing with the package.

A graph is a node count and a list of (tail, head, weight).
"""

import itertools
import math
from fractions import Fraction

INF = math.inf


def exact(weight):
    return weight if isinstance(weight, int) else Fraction(weight)


def slack(weight, rtol=None, atol=None):
    size = Fraction(abs(exact(weight)))
    if rtol is None and atol is None:
        computed = min(size / 10**10, Fraction(1, 10**9))
        return max(Fraction(size, 2**50), computed, min(size / 10**6, Fraction(1, 10**15)))
    return Fraction(atol or 0) + Fraction(1e-10 if rtol is None else rtol) * size


def with_slack(edges, share, rtol=None, atol=None):
    return [(u, v, exact(w) + share * slack(w, rtol, atol)) for u, v, w in edges]


def is_exact(edges):
    return all(not isinstance(w, float) or (w.is_integer() and abs(w) <= 2**53) for *_, w in edges)


def distances(n, edges, sources):
    """Bellman-Ford, with -inf wherever a negative cycle leads."""
    edges = [(u, v, exact(w)) for u, v, w in edges]
    d = [0 if v in sources else INF for v in range(n)]
    for repeat in range(2 * n):
        old = list(d)
        for u, v, w in edges:
            if d[u] == -INF:
                d[v] = -INF
            elif d[u] != INF and d[u] + w < d[v]:
                d[v] = d[u] + w if repeat < n else -INF
        if d == old:
            break
    return d


def reached_edges(n, edges, sources):
    d = distances(n, [(u, v, 0) for u, v, _ in edges], sources)
    return [edge for edge in edges if d[edge[0]] == 0]


def lightest(edges, u, v):
    return min(w for a, b, w in edges if (a, b) == (u, v))


def path_weight(edges, path):
    if path is None:
        return INF
    assert len(set(path)) == len(path)
    return sum(exact(lightest(edges, u, v)) for u, v in itertools.pairwise(path))


def total(edges, ids):
    return sum(exact(edges[i][2]) for i in ids)


def simple_paths(edges, source, target, visited=()):
    """Each as a list of edge ids, in lexicographic order."""
    if source == target:
        yield []
        return
    for i, (u, v, _) in enumerate(edges):
        if u == source and v != source and v not in visited:
            for rest in simple_paths(edges, v, target, (*visited, source)):
                yield [i, *rest]


def nodes_of(edges, source, ids):
    return [source, *(edges[i][1] for i in ids)]


def ranked_paths(edges, source, target):
    """By weight, then fewest edges, then adjacency order."""
    return sorted(simple_paths(edges, source, target), key=lambda p: (total(edges, p), len(p), p))


def simple_cycles(edges):
    """Each as a list of edge ids, from its least node."""
    for i, (u, v, _) in enumerate(edges):
        if u <= v:
            for rest in simple_paths(edges, v, u, tuple(range(u))):
                yield [i, *rest]


def check_cycle(edges, found, negative=True):
    """`found` is a simple cycle of the graph, with edge ids, and its weight is its exact sum."""
    assert found.cycle[0] == found.cycle[-1]
    assert len(set(found.cycle)) == len(found.edges) == len(found.cycle) - 1
    assert [edges[i][:2] for i in found.edges] == list(itertools.pairwise(found.cycle))
    weight = total(edges, found.edges)
    assert found.weight == (float(weight) if isinstance(found.weight, float) else weight)
    assert weight < 0 or not negative


def charge_used(edges, path, charge, capacity):
    """The starting charge less what is left after these edges, or inf if it runs out."""
    left = charge
    for i in path:
        left = left - edges[i][2]
        if left < 0:
            return INF
        if capacity is not None:
            left = min(left, capacity)
    return charge - left


def battery_distances(n, edges, sources, charge, capacity):
    """By node, the least charge used on any simple path. No cycle may be negative."""
    return [
        min(
            (
                charge_used(edges, path, charge, capacity)
                for source in sources
                for path in simple_paths(edges, source, v)
            ),
            default=INF,
        )
        for v in range(n)
    ]
