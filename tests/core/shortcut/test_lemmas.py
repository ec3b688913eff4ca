"""The structural lemmas of Section 4.2, as adapted to the repairs, and that every branch runs."""

from collections import Counter, defaultdict

import numpy as np
import pytest

from nx_negsssp.core.shortcut import add_edge, gadgets, rounds, shortcut_in_out
from nx_negsssp.core.shortcut.algorithm import feasible_potential
from nx_negsssp.core.shortcut.edges import Edges
from nx_negsssp.core.shortcut.shortcut_in_out import ShortcutSide
from nx_negsssp.core.shortcut.well_behaved import (
    BAR,
    IN,
    IN_STEINER,
    INFINITE,
    N_STEINER,
    NEGATIVE,
    OUT,
    PLAIN,
)
from tests.core.shortcut.model import INF, Picture, build, random_edges, run_rounds

SEEDS = range(50)
SIDES = pytest.mark.parametrize("side", [IN, OUT], ids=["in", "out"])


class Mirror:
    """The graph as the in side's lemmas see it. For the out side every edge is turned around."""

    def __init__(self, graph, side):
        picture = Picture(graph)
        edges = picture.edges()
        # Remark 4.1: an edge out of r is a path through r̄, and through any older r̄.
        for r, bar, hop in zip(picture.negative, picture.bar, picture.hop_weights, strict=True):
            for stop in np.flatnonzero((graph.parent == r) & (graph.level == 0)).tolist():
                for v in picture.heads[picture.tails == stop].tolist():
                    through = int(graph.potential[r] - graph.potential[stop]) + edges[stop, v]
                    edges[r, v] = min(edges.get((r, v), INF), through)
            edges[r, bar] = hop
        turn = (lambda pair: pair) if side is IN else (lambda pair: pair[::-1])
        self.weights = {turn(pair): weight for pair, weight in edges.items()}
        self.before, self.after = defaultdict(set), defaultdict(set)
        for u, v in map(turn, picture.edges()):
            self.after[u].add(v)
            self.before[v].add(u)
        u, v, _ = graph.deferred[side]
        self.deferred = defaultdict(lambda: INF)
        for *pair, w in zip(u, v, graph.weight(side.directed(graph.deferred[side])), strict=True):
            self.deferred[tuple(pair)] = min(w, self.deferred[tuple(pair)])
        self.steiner = np.flatnonzero(graph.kind == side.steiner).tolist()

    def w(self, u, v):
        return 0 if u == v else self.weights.get((u, v), INF)


@SIDES
def test_steiner_neighbourhoods(side, monkeypatch):
    """Observation 4.2, and Lemmas 4.10 and 4.13."""
    checked = Counter()
    # Edges out of r leave from r̄, so on the out side r̄ stands where r does on the in side.
    anchor = NEGATIVE if side is IN else BAR
    for seed in SEEDS:
        for t, _, graph in run_rounds(seed, "random", monkeypatch):
            g, kind, parent = Mirror(graph, side), graph.kind, graph.parent.tolist()
            for v in g.steiner:
                p = parent[v]
                assert graph.level[p] < graph.level[v]
                assert kind[p] != side.steiner and graph.heavy[p]
                for u in g.before[v]:  # (a)
                    assert g.w(u, p) <= g.w(u, v) + g.w(v, p)
                    checked["a"] += 1
                for u in g.after[v] - {p}:
                    if graph.level[v] == t:
                        assert kind[u] == N_STEINER and graph.level[u] == t
                    if kind[u] == side.steiner:  # (b)
                        assert kind[parent[u]] in (anchor, N_STEINER) and parent[u] in g.after[v]
                    elif kind[u] >= IN_STEINER:
                        assert parent[u] == v
                    elif kind[u] == anchor or graph.level[u] == 0:  # (c), and at an older r̄
                        assert kind[u] in (anchor, N_STEINER)
                        assert g.w(p, u) <= g.w(v, u) - g.w(v, p)
                        checked["c, negative"] += 1
                    else:
                        assert kind[u] == N_STEINER
                        lifted, r = g.w(v, u) - g.w(v, p), parent[u]
                        assert min(g.w(p, u), g.deferred[p, u]) <= lifted
                        from_r = graph.height(side)[r] - graph.height(side)[u]
                        assert g.w(p, r) <= lifted - from_r
                        checked["c, N-Steiner"] += 1
    assert len(checked) == 3 and min(checked.values()) > 10


@SIDES
def test_a_negative_vertex_is_one_hop_from_the_steiner_vertices_of_its_copies(side, monkeypatch):
    """Steps 7(c, d) and 8(c, d), on which Lemma 4.16 rests."""
    checked = Counter()
    for seed in range(20):
        for _, _, graph in run_rounds(seed, "random", monkeypatch, max_rounds=3):
            g, height = Mirror(graph, side), graph.height(side)
            for v in g.steiner:
                p = graph.parent[v]
                if graph.kind[p] < IN_STEINER and graph.kind[p] != PLAIN:
                    r = p if graph.kind[p] == NEGATIVE else graph.parent[p]
                    assert g.w(r, v) == height[r] - height[v]
                    checked["d" if graph.kind[p] == N_STEINER and graph.level[p] else "c"] += 1
    assert checked["c"] > 10 and checked["d"] > 10


@SIDES
def test_light_vertices_stay_light(side, monkeypatch):
    """Observation 4.8, Lemmas 4.12 and 4.15, and Steps 12 and 13."""
    checked = Counter()
    for seed in SEEDS:
        served = {}
        for t, before, graph in run_rounds(seed, "random", monkeypatch, max_rounds=4):
            g, parent = Mirror(graph, side), graph.parent.tolist()
            assert (graph.kind[~graph.heavy] >= IN_STEINER).all()
            # Restoring after Step 2 adds up to η vertices before λ is set.
            low, high = (
                graph.work.parameters.heavy_degree(len(graph.negative), graph.initial_size, size)
                for size in (before.size, before.size + len(graph.negative))
            )
            for v in g.steiner:
                others = g.after[v] - {parent[v]}
                if graph.level[v] == t:
                    served[v] = others
                    if not graph.heavy[v]:
                        assert len(others) < high and graph.kind[parent[v]] != NEGATIVE
                    elif graph.kind[parent[v]] != NEGATIVE:
                        assert len(others) >= low
                        checked["heavy"] += 1
                elif not graph.heavy[v]:
                    for u in others - served[v]:
                        assert graph.kind[u] == side.steiner and parent[u] in served[v]
                    checked["light"] += 1
    assert checked["heavy"] > 50 and checked["light"] > 50


def test_deferred_edges_are_added_once_they_are_non_negative(monkeypatch):
    """Observation 4.3, when Step 3 starts, and that Step 2 leaves the graph well-behaved."""
    waiting, added = {}, Counter()
    replay, add_shortcuts = rounds.replay_deferred, rounds.add_shortcuts

    def watch_replay(graph):
        waiting.update(graph.deferred)
        replay(graph)

    def watch_step_3(graph, *args, **options):
        assert not graph.pending and (Picture(graph).weights >= 0).all()
        for side, edges in waiting.items():
            g = Mirror(graph, side)
            for u, v, w in zip(*edges[:2], graph.weight(side.directed(edges)), strict=True):
                assert (g.w(u, v) if w >= 0 else min(g.w(u, v), g.deferred[u, v])) <= w
                added[side, w >= 0] += 1
        return add_shortcuts(graph, *args, **options)

    monkeypatch.setattr(rounds, "replay_deferred", watch_replay)
    monkeypatch.setattr(rounds, "add_shortcuts", watch_step_3)
    for seed in SEEDS:
        list(run_rounds(seed, "random", monkeypatch, max_rounds=4))
    assert len(added) == 4


def test_only_edges_at_negative_vertices_are_negative_before_step_11(monkeypatch):
    """Claim 4.6."""
    restore, negative_edges = rounds.restore, []

    def watch(graph, *relays):
        for edges in graph.pending:
            below = graph.weight(edges) < 0
            at_r = (graph.kind[edges[0]] == NEGATIVE) | (graph.kind[edges[1]] == NEGATIVE)
            assert at_r[below].all()
            negative_edges.append(below.sum())
        restore(graph, *relays)

    monkeypatch.setattr(rounds, "restore", watch)
    for seed in SEEDS:
        list(run_rounds(seed, "random", monkeypatch, max_rounds=3))
    assert sum(negative_edges) > 1000


def test_shortcut_in_and_out_stay_inside_the_h_hop_balls(monkeypatch):
    """Lemma 4.17, Claim 4.19 and their mirrors: the time bound rests on these."""
    process, add_shortcuts, state = ShortcutSide.process, rounds.add_shortcuts, Counter()

    def watch_step_3(graph, t, *args, **options):
        state["d"] = Picture(graph).within(graph.work.parameters.hops(graph.initial_size, t))
        state["seen"] = set()
        return add_shortcuts(graph, t, *args, **options)

    def watch(self, requests):
        positions, v, stored = requests
        r, height = self.graph.negative[positions], self.graph.height(self.side)
        d_v = stored + height[v] - height[r]
        assert (d_v < self.lines[positions] - height[r]).all()
        assert ((state["d"][v, r] if self.side is IN else state["d"][r, v]) <= d_v).all()
        pairs = {(self.side, *pair) for pair in zip(r.tolist(), v.tolist(), strict=True)}
        assert len(pairs) == len(v) and not pairs & state["seen"], "each is processed once"
        state["seen"] |= pairs
        state["count"] += len(v)
        return process(self, requests)

    monkeypatch.setattr(rounds, "add_shortcuts", watch_step_3)
    monkeypatch.setattr(ShortcutSide, "process", watch)
    for seed in range(30):
        list(run_rounds(seed, "random", monkeypatch, max_rounds=3))
    assert state["count"] > 1000


def test_the_work_of_a_round_is_bounded_by_its_h_hop_balls(monkeypatch):
    """Lemmas 4.20 and 4.21, and Claims 4.5 and 4.22, on lists long enough for gadgets to pay."""
    add_shortcuts, scan, add = rounds.add_shortcuts, ShortcutSide.scan, add_edge.add_edge
    state = Counter()

    def watch_round(graph, t, delta):
        d = Picture(graph).within(graph.work.parameters.hops(graph.initial_size, t))
        r, size, heavy = graph.negative, graph.size, graph.heavy.sum()
        balls = {IN: delta[:, None] > d[:, r].T, OUT: d[r] < -delta[:, None]}
        state["sizes"] = {side: ball.sum(axis=1) for side, ball in balls.items()}
        state["λ"] = graph.work.parameters.heavy_degree(len(r), graph.initial_size, size)
        state["t"], total = t, sum(sizes.sum() for sizes in state["sizes"].values())
        add_shortcuts(graph, t, delta)
        # r̃, a fresh r̄ and r's in-Steiner vertices; each other heavy one serves λ of the balls.
        assert graph.heavy.sum() - heavy <= len(r) * (2 + np.log2(size)) + total / state["λ"]
        return graph

    def watch_scan(self, requests, cuts):
        offsets, heads, weights = self.graph.lists(self.side)
        for position, v, stored, cut in zip(*requests, cuts, strict=True):
            if stored + self.lists.height[v] < self.lines[position]:
                row = slice(offsets[v], offsets[v + 1])
                listed = (self.graph.parent[heads[row]] != v) & (heads[row] != self.graph.parent[v])
                read = (weights[row] + self.lists.height[heads[row]] < cut)[listed].sum()
                if self.graph.heavy[v]:
                    assert read <= 2 * state["sizes"][self.side][position]
                    state["spared"] += listed.sum() - read
                else:
                    assert read <= state["λ"] * (1 + state["t"] * np.log2(self.graph.size))
        return scan(self, requests, cuts)

    def watch_add(graph, side, edges):
        before = graph.num_edges
        add(graph, side, edges)
        assert graph.num_edges - before <= len(edges[0]) * (state["t"] + 1) ** 2

    monkeypatch.setattr(rounds, "add_shortcuts", watch_round)
    monkeypatch.setattr(ShortcutSide, "scan", watch_scan)
    monkeypatch.setattr(shortcut_in_out, "add_edge", watch_add)
    for seed in range(6):
        edges = random_edges(seed, 30, 40)
        graph = build(*edges, seed, in_step_budget=0.0, heavy_factor=0.05, recursion_factor=INF)
        for t in (1, 2):
            graph = rounds.shortcut(graph, t, feasible_potential)
    assert state["spared"] > 1000


def test_every_branch_of_the_procedures_is_reached(monkeypatch):
    """The procedures run on arrays, so a branch counts only when some element takes it."""
    taken = set()

    def note(side, **branches):
        taken.update((side, name) for name, mask in branches.items() if np.any(mask))

    def watch(owner, name, observe):
        original = getattr(owner, name)

        def watched(*args):
            result = original(*args)
            observe(result, *args)
            return result

        for module in (owner, gadgets, shortcut_in_out):
            if getattr(module, name, None) is original:
                monkeypatch.setattr(module, name, watched)

    def on_add_edge(_, graph, side, edges):
        u, v, w = edges
        own, hub = graph.kind[u] == side.steiner, graph.kind[v] == N_STEINER
        assert graph.heavy[u[own]].all(), "Claims 4.11 and 4.14"
        lifted = graph.weight(side.directed(Edges(graph.parent[u], v, w)))
        note(
            side,
            add_regular=graph.kind[u] < IN_STEINER,
            add_mirrored=(graph.kind[u] >= IN_STEINER) & ~own,
            add_own_to_negative=own & ~hub,
            add_deferred=own & hub & (lifted < 0),
            add_not_deferred=own & hub & (lifted >= 0),
        )

    def on_process(_, self, requests):
        v = requests.vertices
        kind, heavy = self.graph.kind[v], self.graph.heavy[v]
        own = kind == self.side.steiner
        mirrored, inside = (kind >= IN_STEINER) & ~own, self.inside(self.at_parent(requests))
        note(self.side, step_1=own, step_2_adds=mirrored & ~inside, step_2_skips=mirrored & inside)
        note(self.side, step_3=~own & heavy, step_6=~own & ~heavy)

    def on_cuts(result, self, requests):
        heavy = self.graph.heavy[requests[1]]
        note(self.side, step_4=result[1] < INFINITE, whole_list=heavy & (result[1] == INFINITE))

    def on_scan(result, self, requests, cuts):
        if len(cuts):
            arguments = (requests, cuts, self.lines, self.lists.light, 2**30)
            crossing, light = self.lists.kernel.cross(*arguments)
            note(self.side, step_5a_inside=len(result[0]), step_5b=len(crossing[0]))
            note(self.side, step_5a_outside=len(light[0]) > len(result[0]))
            note(self.side, empty_u_set=~self.inside(requests))

    def on_gadget(_, lists, parents, cuts, t):
        kind = lists.graph.kind[parents]
        note(lists.side, gadget_c=np.isin(kind, [NEGATIVE, BAR]), gadget_d=kind == N_STEINER)
        note(lists.side, gadget_of_steiner=kind >= IN_STEINER)

    def on_gather(_, lists, edges):
        kind = lists.graph.kind[edges[0]]
        note(lists.side, gadget_b_mirrored=(kind >= IN_STEINER) & (kind != lists.side.steiner))

    watch(add_edge, "add_edge", on_add_edge)
    watch(ShortcutSide, "process", on_process)
    watch(ShortcutSide, "choose_cuts", on_cuts)
    watch(ShortcutSide, "scan", on_scan)
    watch(gadgets, "steiner_vertices", on_gadget)
    watch(gadgets, "gather", on_gather)
    for seed in SEEDS:
        list(run_rounds(seed, "random", monkeypatch))
    branches = (
        "add_regular add_mirrored add_own_to_negative add_deferred add_not_deferred step_1 "
        "step_2_adds step_2_skips step_3 step_4 whole_list step_5a_inside step_5a_outside step_5b "
        "step_6 empty_u_set gadget_b_mirrored gadget_c gadget_d gadget_of_steiner"
    )
    assert taken == {(side, name) for side in (IN, OUT) for name in branches.split()}
