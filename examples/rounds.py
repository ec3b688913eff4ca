"""Watch Khanna and Song's algorithm take the hops out of a shortest path, round by round.

    python examples/rounds.py [picture.png]

A hop is a negative edge. Each round adds shortcuts, so that a shortest path of h hops has a twin
of at most h - ⌊h/3⌋ (Lemma 4.27 of arXiv 2602.16638). The picture needs matplotlib.
"""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

import nx_negsssp as ns

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from nx_negsssp.core.job import RoundRecord


def trace_of_a_long_descent(n: int = 100) -> "Sequence[RoundRecord]":
    """The trace of a complete graph whose shortest path from node 0 has n - 1 negative edges."""
    tails, heads = np.nonzero(~np.eye(n, dtype=bool))
    ahead = heads - tails
    # Each node lies lower than the last, and skipping nodes costs extra.
    weights = np.where(ahead > 0, (ahead - 1) ** 2, 1) - 10 * n * ahead
    graph = ns.from_edges(tails, heads, weights)
    return ns.shortest_paths(graph, 0, algorithm="paper", seed=0).stats.trace


def hop_bounds(trace: "Sequence[RoundRecord]") -> list[int]:
    """The most hops that Lemma 4.27 allows before round 1, and after each round."""
    bounds = [trace[0].hops]
    for _ in trace[1:]:
        bounds.append(bounds[-1] - bounds[-1] // 3)
    return bounds


def plot(trace: "Sequence[RoundRecord]") -> "Figure":
    """A figure of the hops against their bound, beside the graph's growth."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.5), layout="constrained")
    hops, growth = figure.subplots(1, 2)

    hops.plot(hop_bounds(trace), "--", color="gray", label="Lemma 4.27's bound")
    hops.plot([record.hops for record in trace], "o-", label="measured")
    hops.set(title="Hops that a shortest path needs", ylabel="hops")

    first = trace[0]
    growth.plot([record.vertices / first.vertices for record in trace], "o-", label="vertices")
    growth.plot([record.edges / first.edges for record in trace], "s-", label="edges")
    growth.set(title="The graph's growth", ylabel="times the size before round 1")

    for axes in (hops, growth):
        axes.set(xlabel="rounds done", xticks=range(len(trace)))
        axes.set_ylim(bottom=0)
        axes.legend(frameon=False)
    return figure


def main() -> None:
    trace = trace_of_a_long_descent()
    print("round  hops  bound  vertices    edges")
    for number, (record, bound) in enumerate(zip(trace, hop_bounds(trace), strict=True)):
        print(f"{number:5} {record.hops:5} {bound:6} {record.vertices:9,} {record.edges:8,}")
    if len(sys.argv) > 1:
        plot(trace).savefig(sys.argv[1], dpi=120)


if __name__ == "__main__":
    main()
