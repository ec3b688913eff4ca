"""Estimate (Algorithm 2), and the choice of Δ_r from its radii (Lemma 3.3)."""

from typing import NamedTuple

import numpy as np

from ..arrays import Words, where
from .hops import hop_search, labels_at
from .well_behaved import IN, INFINITE, OUT, Side, WellBehaved


class Radii(NamedTuple):
    """D^in and D^out, for each r."""

    inward: Words
    outward: Words


def estimate(graph: WellBehaved, p: float, h: int, experiments: int) -> Radii:
    """Estimate(p): for each r, h-hop radii D^in and D^out whose balls hold Θ(1/p) vertices.

    Only the first entry of an extended distance decides Δ_r, so ties need no breaking. A radius
    is INFINITE where most samples were out of reach.
    """
    found: dict[Side, list[Words]] = {IN: [], OUT: []}
    for _ in range(experiments):
        sample = where(graph.work.random.random(graph.size) < p)
        # Distances into r come from searching forward from the sample, and the reverse.
        for side in (IN, OUT):
            height = graph.height(side)
            labels = hop_search(graph, side.opposite, labels_at(graph, sample, height[sample]), h)
            at_r = labels[graph.negative]
            found[side].append(np.where(at_r < INFINITE, at_r - height[graph.negative], INFINITE))
    d_in, d_out = (np.sort(found[side], axis=0)[experiments // 2] for side in (IN, OUT))
    return Radii(d_in, d_out)


def estimated_thresholds(graph: WellBehaved, h: int, experiments: int | None = None) -> Words:
    """Δ_r for each r. The scales run from the smallest up, until every r has its ℓ*.

    Each scale gets so many `experiments`, by default the paper's Θ(log n).
    """
    experiments = experiments or graph.work.parameters.experiments(graph.size)
    d_in, d_out = estimate(graph, 1 / 2, h, experiments)
    # ℓ* = 1. Any finite Δ_r is correct, so an infinite radius gives way to the other.
    delta = np.where(d_in < INFINITE, d_in, np.where(d_out < INFINITE, -d_out, 0))
    for scale in range(2, graph.size.bit_length() - 2):
        open_ = d_in + d_out < 0
        if not open_.any():
            break
        last_in = d_in
        last_out = d_out
        new_in, new_out = estimate(graph, 2.0**-scale, h, experiments)
        d_in = np.maximum(last_in, new_in)
        d_out = np.maximum(last_out, new_out)
        at_scale = np.select(
            [d_in + d_out < 0, last_in < d_in],  # No ℓ* yet; or ℓ* is here, and D^in rose.
            [d_in, np.minimum(-last_out, d_in)],
            last_in,  # ℓ* is here, and only D^out rose.
        )
        delta = np.where(open_, at_scale, delta)
    return delta
