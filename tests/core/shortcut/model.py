"""Runs the shortcut engine round by round, and reads its graph in the paper's own terms.

Nothing here uses the engine's searches: distances come from a plain Bellman-Ford of its own.
"""

import dataclasses
import random

import numpy as np

from nx_negsssp.core.graph import group_by_tail
from nx_negsssp.core.job import Job
from nx_negsssp.core.shortcut import rounds
from nx_negsssp.core.shortcut.algorithm import feasible_potential
from nx_negsssp.core.shortcut.edges import WeightedRows
from nx_negsssp.core.shortcut.parameters import Parameters
from nx_negsssp.core.shortcut.well_behaved import Input, WellBehaved
from nx_negsssp.core.shortcut.work import Work

#: Small enough that graphs of a dozen vertices use every part of the algorithm.
SMALL = Parameters(
    hop_factor=0.25,
    sample_factor=0.125,
    base_case=1,
    recursion_factor=0.0,
    early_stop=False,
    direct_requests=0,
    scan_share=0.0,
)
INF = float("inf")


def random_edges(seed, low=4, high=13):
    """A graph with no negative cycle, long chains of hops, and many ties."""
    rng = random.Random(seed)
    n = rng.randint(low, high)
    spread, density = rng.choice([2, 10, 100]), rng.choice([0.1, 0.3, 0.8])
    costs = {(u, u + 1): rng.randint(0, 1) for u in range(n - 1)}
    for u in range(n):
        for v in range(n):
            if u != v and rng.random() < density:
                costs.setdefault((u, v), rng.randint(0, spread) + spread * max(0, v - u - 1))
    slope = rng.choice([0, spread, 5 * spread])
    p = [slope * v + rng.randint(0, 3 * spread) for v in range(n)]
    return n, [(u, v, cost + p[u] - p[v]) for (u, v), cost in costs.items()]


def to_rows(n, edges):
    tails, heads, weights = np.array(edges, np.int64).reshape(-1, 3).T
    graph, order, _ = group_by_tail(n, tails.astype(np.int32), heads.astype(np.int32))
    return WeightedRows(*graph, weights[order])


def build(n, edges, seed=0, **parameters):
    work = Work(Job(seed=seed), dataclasses.replace(SMALL, **parameters))
    return WellBehaved(Input(to_rows(n, edges), work), np.zeros(n, np.int64), work)


def run_rounds(seed, choice, monkeypatch, max_rounds=None):
    """Yield (t, the graph before round t as a Picture, the graph after it)."""
    rng = random.Random(seed)
    graph = build(
        *random_edges(seed),
        seed=seed,
        heavy_factor=rng.choice([0.0, 0.05, 0.15, 1.0]),
        direct_requests=rng.choice([0, 0, 1]),
        scan_share=rng.choice([0.0, 0.0, 0.5]),
        in_step_budget=1000.0 if choice == "in step" else 0.0,
    )
    if choice == "random":

        def any_thresholds(graph, h):
            reach = int(np.ptp(graph.potential)) // rng.choice([1, 4, 16]) + 1
            return np.array([rng.randint(-reach, reach) for _ in graph.negative])

        monkeypatch.setattr(rounds, "estimated_thresholds", any_thresholds)
    count = graph.work.parameters.rounds(len(graph.negative))
    for t in range(1, min(count, max_rounds or count) + 1):
        before = Picture(graph)
        graph = rounds.shortcut(graph, t, feasible_potential)
        yield t, before, graph


class Picture:
    """The graph at one moment, with the paper's weights."""

    def __init__(self, graph):
        self.size, self.potential = graph.size, graph.potential.copy()
        self.negative, self.bar = graph.negative.copy(), graph.bar.copy()
        self.tails, self.heads = graph.rows.graph.tails(), graph.rows.heads
        self.weights = graph.rows.weights + self.potential[self.tails] - self.potential[self.heads]
        self.hop_weights = self.potential[self.negative] - self.potential[self.bar]

    def edges(self):
        """Every edge but the hops, as {(u, v): weight}."""
        pairs = zip(self.tails.tolist(), self.heads.tolist(), strict=True)
        return dict(zip(pairs, self.weights.tolist(), strict=True))

    def by_hops(self, sources, max_hops=None):
        """[d^0, d^1, ...] from each source, until more hops change nothing."""
        order = np.argsort(self.heads, kind="stable")
        tails, weights = self.tails[order], self.weights[order]
        heads, starts = np.unique(self.heads[order], return_index=True)
        d = np.full((len(sources), self.size), INF)
        d[np.arange(len(sources)), sources] = 0
        layers = []
        while not layers or not np.array_equal(d, layers[-1]):
            while True:
                best = np.minimum.reduceat(d[:, tails] + weights, starts, axis=1)
                if not (best < d[:, heads]).any():
                    break
                d[:, heads] = np.minimum(d[:, heads], best)
            layers.append(d.copy())
            if len(layers) - 1 == max_hops:
                break
            assert len(layers) <= len(self.negative) + 2, "a negative cycle has appeared"
            d[:, self.bar] = np.minimum(d[:, self.bar], d[:, self.negative] + self.hop_weights)
        return layers

    def within(self, hops):
        """d^hops between all vertices."""
        return self.by_hops(np.arange(self.size), hops)[-1]

    def distances_and_hops(self, count):
        """Among the first vertices: distances without the potential, and their fewest hops."""
        layers = np.array(self.by_hops(np.arange(count)))[:, :, :count]
        p = self.potential[:count]
        return layers[-1] - p[:, None] + p, (layers > layers[-1]).sum(axis=0)


def check_well_behaved(graph):
    picture = Picture(graph)
    edges, negative, bar = picture.edges(), picture.negative.tolist(), picture.bar.tolist()
    assert not graph.pending
    assert (picture.weights >= 0).all(), "only hops are negative"
    assert (picture.hop_weights <= 0).all()
    assert not set(negative) & set(picture.tails.tolist()), "r has out-degree one"
    assert not set(bar) & set(picture.heads.tolist()), "r̄ has in-degree one"
    assert [edges[pair] for pair in zip(bar, negative, strict=True)] == list(-picture.hop_weights)


def check_distances_and_hops(before, graph):
    old, old_hops = before.distances_and_hops(graph.initial_size)
    new, new_hops = Picture(graph).distances_and_hops(graph.initial_size)
    assert np.array_equal(old, new), "a distance has changed"
    assert (new_hops <= old_hops - old_hops // 3).all(), "too few hops were removed"
    return int(old_hops.max()), int(new_hops.max())
