"""Section 3: betweenness reduction, Estimate, the choice of Δ_r, and the U-sets."""

import math

import numpy as np
import pytest

from benchmarks.graphs.families import generate
from nx_negsssp.core.job import Job
from nx_negsssp.core.shortcut import betweenness, estimate, rounds
from nx_negsssp.core.shortcut.algorithm import feasible_potential
from nx_negsssp.core.shortcut.lists import Lists
from nx_negsssp.core.shortcut.parameters import DEFAULTS
from nx_negsssp.core.shortcut.thresholds import in_step_thresholds, u_sets
from nx_negsssp.core.shortcut.well_behaved import IN, INFINITE, OUT
from nx_negsssp.core.shortcut.work import NegativeCycle, Work
from tests.core.shortcut.model import INF, Picture, build, check_well_behaved, random_edges

#: The iteration runs to its end, or gives way to the recursion after one repeat.
FORMS = pytest.mark.parametrize("patience", [INF, 0.0], ids=["without layers", "layered"])


def convex(n, seed, **parameters):
    instance = generate("convex", n, seed)
    return build(n, np.column_stack(instance[1:]), seed=seed, **parameters)


def step_1(graph, h, recurse=feasible_potential):
    """Runs it to its end. Returns the sample."""
    reduction = betweenness.BetweennessReduction(graph, h, recurse)
    assert not list(reduction.pauses(None))
    return reduction.sample


def betweenness_of_pairs(graph, h):
    d = Picture(graph).within(h)
    return sum(d[:, [r]] + d[[r]] < 0 for r in graph.negative)


@FORMS
@pytest.mark.parametrize("seed", range(25))
def test_reweighting_is_valid_and_neutralises_the_sample(seed, patience):
    graph = build(
        *random_edges(seed, 8, 16),
        seed,
        recursion_factor=patience,
        sample_factor=0.8,
        early_stop=True,
    )
    h = 1 + seed % 3
    sample = step_1(graph, h)
    check_well_behaved(graph)
    d = Picture(graph).within(h)
    assert all((d[:, [x]] + d[[x]] >= 0).all() for x in sample)


@FORMS
@pytest.mark.parametrize("seed", range(3))
def test_reweighting_meets_the_betweenness_bound(seed, patience):
    graph = convex(
        80, seed, recursion_factor=patience, gamma_factor=0.6, sample_factor=2, early_stop=True
    )
    eta = len(graph.negative)
    bound = eta / graph.work.parameters.b(eta, graph.size)
    assert betweenness_of_pairs(graph, 2).max() > 2 * bound
    step_1(graph, 2)
    assert betweenness_of_pairs(graph, 2).max() <= bound


@pytest.mark.parametrize("seed", range(5))
def test_following_links_saves_searches_and_changes_no_potential(seed, monkeypatch):
    def reweighted():
        graph = convex(300, seed, sample_factor=1, recursion_factor=INF)
        step_1(graph, 4)
        return graph.potential.tolist(), graph.work.stats.edges_scanned

    potential, scanned = reweighted()
    monkeypatch.setattr(betweenness, "_along_links", lambda graph, labels, *_: labels)
    plain_potential, plain_scanned = reweighted()
    assert potential == plain_potential
    assert scanned < plain_scanned / 2


@FORMS
def test_reweighting_reports_a_cycle_through_the_sample(patience):
    ring = [(v, (v + 1) % 6, -1) for v in range(6)]
    graph = build(6, ring, recursion_factor=patience, sample_factor=2)
    with pytest.raises(NegativeCycle):
        step_1(graph, 3)


@pytest.mark.parametrize("t", [1, 6])
def test_a_round_neutralises_its_sample_over_all_h_hops(t, monkeypatch):
    graph = convex(120, 0, hop_factor=0.5, sample_factor=0.5, recursion_factor=INF)
    h, checked = graph.work.parameters.hops(graph.initial_size, t), []

    class Watched(betweenness.BetweennessReduction):
        def pauses(self, progress):
            yield from super().pauses(progress)
            d = Picture(graph).within(h)
            checked.extend((d[:, [x]] + d[[x]] >= 0).all() for x in self.sample)

    monkeypatch.setattr(rounds, "BetweennessReduction", Watched)
    rounds.shortcut(graph, t, feasible_potential)
    assert h > t + (t == 1) and len(checked) > 3 and all(checked)


@pytest.mark.parametrize(
    ("patience", "limit", "recurses"),
    [(1.0, None, False), (0.02, None, True), (0.02, 10**6, False)],
)
def test_step_1_recurses_past_the_papers_work_and_if_the_layers_fit(patience, limit, recurses):
    graph = convex(100, 0, recursion_factor=patience, sample_factor=2, early_stop=True)
    graph.work = Work(Job(seed=0, memory_limit=limit), graph.work.parameters)
    h, spent = 3, []
    budget = patience * graph.size**2 * graph.work.parameters.gamma(graph.size)
    one_repeat = (2 * h + 2) * (graph.num_edges + graph.size)
    before = graph.work.stats.edges_scanned

    def recurse(rows, work):
        spent.append(work.stats.edges_scanned - len(rows[1]) - before)
        return feasible_potential(rows, work)

    sample = step_1(graph, h, recurse)
    assert len(spent) == recurses
    assert all(budget <= work <= budget + one_repeat for work in spent)
    d = Picture(graph).within(h)
    assert all((d[:, [x]] + d[[x]] >= 0).all() for x in sample)


def test_the_recursion_goes_two_levels_deep(monkeypatch):
    through_layers, depth, sizes = betweenness._through_layers, [0], {}

    def watched(graph, sample, h, recurse):
        depth[0] += 1
        rows = betweenness.layered_graph(graph, sample, h)
        assert len(rows[0]) - 1 == (2 * h + 1) * graph.size
        assert (rows[2] < 0).sum() <= len(sample) <= len(graph.negative) // 2
        sizes.setdefault(depth[0], len(sample))
        potential = through_layers(graph, sample, h, recurse)
        depth[0] -= 1
        return potential

    monkeypatch.setattr(betweenness, "_through_layers", watched)
    graph = convex(10, 0, sample_factor=10)
    sample = step_1(graph, 2)
    assert sizes == {1: 4, 2: 2}
    check_well_behaved(graph)
    d = Picture(graph).within(2)
    assert all((d[:, [x]] + d[[x]] >= 0).all() for x in sample)


@pytest.mark.parametrize("scale", [1, 3, 4, 5])
def test_the_balls_of_estimate_have_the_claimed_sizes(scale):
    """Claim 3.4. Breaking ties puts a ball's size between its open and closed counts."""
    instance = generate("dense", 150, scale)
    edges = np.column_stack([*instance[1:3], (instance.weights * 1000).round().astype(int)])
    graph, p = build(150, edges, seed=scale, experiment_factor=8), 2.0**-scale
    d = Picture(graph).within(2)
    d_in, d_out = estimate.estimate(graph, p, 2, graph.work.parameters.experiments(graph.size))
    for radius, distances in ((d_in, d[:, graph.negative].T), (d_out, d[graph.negative])):
        assert ((distances <= radius[:, None]).sum(axis=1) >= 1 / (8 * p)).all()
        assert ((distances < radius[:, None]).sum(axis=1) < 4 / p).all()


def threshold_by_cases(d_in, d_out):
    """The four cases of Section 3.1, one r at a time."""
    d_in, d_out = np.maximum.accumulate(d_in), np.maximum.accumulate(d_out)
    star = next((i for i in range(len(d_in)) if d_in[i] + d_out[i] >= 0), None)
    if star is None:
        return "no index", d_in[-1]
    if star == 0:
        return "first", d_in[0]
    if d_in[star - 1] < d_in[star]:
        if -d_out[star - 1] <= d_in[star]:
            return "in, a", -d_out[star - 1]
        return "in, b", d_in[star]
    if d_in[star - 1] >= -d_out[star]:
        return "out, a", d_in[star - 1]
    return "out, b", -d_out[star]


def test_thresholds_follow_every_case(monkeypatch):
    graph = convex(100, 0)
    scales = math.floor(math.log2(graph.size)) - 2
    radii = np.random.default_rng(0).integers(-12, 5, (2, scales, len(graph.negative)))
    radii[0, :, ::3], radii[1, 0, ::3] = 0, -12  # Here only D^out rises.
    monkeypatch.setattr(estimate, "estimate", lambda _, p, *__: radii[:, round(-math.log2(p)) - 1])
    cases, expected = zip(*map(threshold_by_cases, radii[0].T, radii[1].T), strict=True)
    assert estimate.estimated_thresholds(graph, 2).tolist() == list(expected)
    # The last sub-case needs both radii to rise, and then the third case has applied.
    assert set(cases) == {"no index", "first", "in, a", "in, b", "out, a"}


def test_thresholds_are_finite_where_no_sample_is_reached():
    graph = build(400, [(2 * i, 2 * i + 1, -1) for i in range(200)], experiment_factor=0.01)
    assert (np.array(estimate.estimate(graph, 0.5, 2, 1)) == INFINITE).any()
    assert abs(estimate.estimated_thresholds(graph, 2)).max() <= 1


def test_the_h_hop_balls_are_small_after_reweighting():
    """Lemma 3.3, with a constant of one."""
    graph = convex(
        150, 0, recursion_factor=INF, gamma_factor=0.2, sample_factor=1, experiment_factor=3
    )
    eta, n = len(graph.negative), graph.size

    def squares():
        delta, d = estimate.estimated_thresholds(graph, 2)[:, None], Picture(graph).within(2)
        sizes = (delta > d[:, graph.negative].T).sum(1) + (d[graph.negative] < -delta).sum(1)
        return (sizes**2).sum()

    before = squares()
    step_1(graph, 2)
    assert squares() <= eta * n**2 / graph.work.parameters.b(eta, n) < before


@pytest.mark.parametrize("seed", range(20))
def test_u_sets_are_the_balls_of_their_definition(seed):
    graph = build(*random_edges(seed, 20, 50))
    picture, r = Picture(graph), graph.negative
    delta = np.random.default_rng(seed).integers(-1, 2, len(r)) * np.ptp(graph.potential) // 3
    wanted = {IN: picture.within(0)[:, r].T, OUT: picture.within(1)[r]}
    for side in (IN, OUT):
        height, limit = graph.height(side), side.sign * delta
        position, v, stored = u_sets(Lists(graph, side), height[r] + limit)
        assert np.array_equal(stored + height[v] - height[r[position]], wanted[side][position, v])
        members = sorted(zip(position.tolist(), v.tolist(), strict=True))
        assert members == list(map(tuple, np.argwhere(wanted[side] < limit[:, None]).tolist()))


@pytest.mark.parametrize("seed", range(20))
def test_balls_grown_in_step_are_bounded_by_betweenness(seed):
    graph = build(*random_edges(seed, 20, 50))
    picture, r = Picture(graph), graph.negative
    delta = in_step_thresholds(Lists(graph, IN), Lists(graph, OUT), 10**9)
    into, out_of = picture.within(0)[:, r].T, picture.within(1)[r]
    steps = (np.sort(into) + np.sort(out_of) < 0).sum(axis=1)
    assert ((into < delta[:, None]).sum(axis=1) <= steps).all()
    assert ((out_of < -delta[:, None]).sum(axis=1) <= steps).all()


def test_parameters_keep_the_papers_growth_rates():
    for bits in (100, 400, 900):
        n = 2**bits
        gamma, b = DEFAULTS.gamma(n), DEFAULTS.b(n, n)
        assert gamma / (bits * 2 ** math.sqrt(bits)) == pytest.approx(DEFAULTS.gamma_factor)
        assert b == pytest.approx(n / gamma)
        assert DEFAULTS.sample_size(n, n, n) / (b * bits) == pytest.approx(DEFAULTS.sample_factor)
        assert DEFAULTS.heavy_degree(n, n, n) / (n / math.sqrt(b)) == pytest.approx(
            DEFAULTS.heavy_factor
        )
        assert DEFAULTS.hops(n, 1) / bits == pytest.approx(DEFAULTS.hop_factor, abs=0.01)
        assert DEFAULTS.rounds(n) / bits == pytest.approx(1 / math.log2(1.5), rel=0.02)
