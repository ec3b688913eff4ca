"""Every parameter of the shortcut engine. The growth rates are the paper's, the constants ours."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Indices, Mask, Words


def _log(n: int) -> float:
    return math.log2(max(n, 2))


@dataclass(frozen=True)
class Parameters:
    """The constants of one run, and the paper's quantities that follow from them."""

    #: Up to this many negative vertices, a hop-limited search is the whole algorithm.
    base_case: int = 16
    #: The constant in the work that Step 1 does before it recurses.
    recursion_factor: float = 1.0
    #: The constants in h, γ, the size of the sample, λ, and Estimate's number of experiments.
    hop_factor: float = 0.1
    gamma_factor: float = 1.0
    sample_factor: float = 4.0
    heavy_factor: float = 1.0
    experiment_factor: float = 0.5

    #: Whether to search h hops after each round, to begin again as soon as that or Step 1 has
    #: halved the input's negative vertices, and to cut a slow Step 1 short.
    early_stop: bool = True
    #: The budget, in units of n²γ, for a round whose Δ_r come from growing balls in step.
    #: Past it the round starts again with Estimate. Zero goes straight there.
    in_step_budget: float = 0.25
    #: A round that is tried at a pause may read each edge of its graph this often, on top of what
    #: Step 1 has read.
    pause_passes: int = 8
    #: The experiments of Estimate in such a round.
    pause_experiments: int = 3
    #: The constant in the bounds on the vertices that a round with a budget may add.
    growth_factor: float = 4.0
    #: A list with no more requests than this is scanned whole, and gets no Steiner vertex.
    direct_requests: int = 4
    #: A list of this length gets one from half as many, since each scan of it adds so many edges.
    long_list: int = 256
    #: The share of a list that its requests together may scan, to need fewer Steiner vertices.
    scan_share: float = 0.5

    #: One stage's negative weights sum to less than 2**stage_bits.
    stage_bits: int = 52

    def rounds(self, eta: int) -> int:
        """L = O(log η): the rounds that bring η hops down to two."""
        count = 0
        hops = eta
        while hops > 2:
            count = count + 1
            hops = hops - hops // 3
        return count

    def hops(self, n0: int, t: int) -> int:
        """h = Θ(log n₀). Round t's bound on ShortcutIn and ShortcutOut needs t + 1 hops."""
        return max(t + 1, math.ceil(self.hop_factor * _log(n0)))

    def gamma(self, n0: int) -> float:
        """γ = Θ(log n₀ · 2^√(log n₀))."""
        return self.gamma_factor * _log(n0) * math.pow(2, math.sqrt(_log(n0)))

    def b(self, eta: int, n0: int) -> float:
        """b = η / γ."""
        return max(1.0, eta / self.gamma(n0))

    def sample_size(self, eta: int, n0: int, n: int) -> int:
        """Θ(b log n), and at most half of η, so that the recursion shrinks."""
        return max(1, min(eta // 2, math.ceil(self.sample_factor * self.b(eta, n0) * _log(n))))

    def heavy_degree(self, eta: int, n0: int, n: int) -> float:
        """λ = n / √b."""
        return self.heavy_factor * n / math.sqrt(self.b(eta, n0))

    def experiments(self, n: int) -> int:
        """Θ(log n), and odd, so that the median is one of them."""
        return math.ceil(self.experiment_factor * _log(n)) | 1

    def work_before_recursion(self, n0: int, n: int, layered_edges: int, h: int) -> float:
        """Õ(n²γ), the paper's work for a round, and at least what the recursion would cost."""
        return self.recursion_factor * max(n * n * self.gamma(n0), 4 * h * layered_edges)

    def in_step_work(self, n0: int, n: int) -> int:
        """Θ(n²γ): the most list entries that a round with the cheap Δ_r may read."""
        return int(self.in_step_budget * n * n * self.gamma(n0))

    def repays_a_gadget(self, requests: Words, lengths: Indices) -> Mask:
        """Which lists are served through a Steiner vertex, by their requests and their lengths."""
        most = np.where(lengths < self.long_list, self.direct_requests, self.direct_requests // 2)
        repays: Mask = requests > most
        return repays

    def most_new_heavy(self, eta: int, n: int) -> float:
        """Θ(η log n): the heavy vertices that one round may add (Claim 4.22)."""
        return self.growth_factor * eta * _log(n)

    def most_new_vertices(self, eta: int, heavy: int, n: int) -> float:
        """Θ(log n) for each heavy vertex, and Θ(η): all that one round may add (Section 4.2.4)."""
        return self.growth_factor * (heavy * _log(n) + eta)


DEFAULTS = Parameters()
#: The algorithm in full: all L rounds, each with the whole of Step 1 and with Estimate.
PAPER = Parameters(base_case=2, hop_factor=0.5, early_stop=False, in_step_budget=0.0)
