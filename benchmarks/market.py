"""Time the list of every short arbitrage in a market: python -m benchmarks.market

Beside it runs the usual way, which is to filter `nx.simple_cycles`. Each answer is checked.
"""

import argparse
import itertools
import math
import statistics
import time
from collections.abc import Callable, Hashable

import networkx as nx
import numpy as np

import nx_negsssp as ns

from .harness.markdown import Row, print_head, print_row

FEE = 0.001
MAX_EDGES = 4
#: What three pairs are mispriced by. The larger gains pay the fees of any trip of four trades.
GAINS = {"narrow": (0.0025, 0.0032, 0.0036), "wide": (0.005, 0.007, 0.01)}
Trips = list[list[Hashable]]


def market(currencies: int, gains: tuple[float, ...]) -> nx.DiGraph:
    """Every currency trades for every other, at a fee. Weights are -log(rate)."""
    random = np.random.default_rng(0)
    prices = np.exp(random.uniform(-5, 5, currencies))
    pairs = random.choice(currencies, (len(gains), 2), replace=False).tolist()
    mispriced = dict(zip(map(tuple, pairs), gains, strict=True))
    G = nx.DiGraph()
    for u, v in itertools.permutations(range(currencies), 2):
        rate = prices[u] / prices[v] * (1 - FEE) * (1 + mispriced.get((u, v), 0))
        G.add_edge(u, v, weight=-math.log(rate))
    return G


def ours(G: nx.DiGraph) -> Trips:
    return [found.cycle for found in ns.negative_cycles(G, max_edges=MAX_EDGES, disjoint=False)]


def first_of_ours(G: nx.DiGraph) -> Trips:
    return [next(ns.negative_cycles(G, max_edges=MAX_EDGES, disjoint=False)).cycle]


def filtered(G: nx.DiGraph) -> Trips:
    weights = nx.get_edge_attributes(G, "weight")

    def weigh(trip: list[Hashable]) -> float:
        return math.fsum(map(weights.__getitem__, itertools.pairwise(trip)))

    trips = ([*nodes, nodes[0]] for nodes in nx.simple_cycles(G, MAX_EDGES))
    return sorted((trip for trip in trips if weigh(trip) < 0), key=weigh)


def count_by_matrix(G: nx.DiGraph) -> int:
    """The negative cycles of two to four edges, each counted from its least node."""
    w, count = nx.to_numpy_array(G, nonedge=math.inf), 0
    for root in range(len(w) - 1):
        out, back, rest = w[root, root + 1 :], w[root + 1 :, root], w[root + 1 :, root + 1 :]
        two = out[:, None] + rest
        count += int((out + back < 0).sum() + (two + back < 0).sum())
        for middle in range(len(rest)):
            four = two[:, middle, None] + (rest[middle] + back) < 0
            count += int(np.count_nonzero(four) - np.count_nonzero(four.diagonal()))
    return count


def timed(
    search: Callable[[nx.DiGraph], Trips], G: nx.DiGraph, repeats: int
) -> tuple[float, Trips]:
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        trips = search(G)
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), trips


def row(currencies: int, gains: str, *, with_networkx: bool) -> Row:
    """A line of the table. It ends the program if an answer is wrong."""
    G = market(currencies, GAINS[gains])
    seconds, trips = timed(ours, G, repeats=5)
    edge_sets = {frozenset(itertools.pairwise(trip)) for trip in trips}
    right = len(trips) == len(edge_sets) == count_by_matrix(G)
    peer = ""
    if with_networkx:
        peer_seconds, expected = timed(filtered, G, repeats=1)
        right &= edge_sets == {frozenset(itertools.pairwise(trip)) for trip in expected}
        peer = f"{peer_seconds:.2g}"
    if not right:
        raise SystemExit(f"WRONG: {currencies} currencies, {gains} gains")
    first = timed(first_of_ours, G, repeats=5)[0]
    return [currencies, gains, len(trips), f"{first:.2g}", f"{seconds:.2g}", peer]


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.market", description=__doc__)
    parser.add_argument("--small", type=int, default=50, help="currencies, beside NetworkX")
    parser.add_argument("--large", type=int, default=200, help="currencies, alone")
    options = parser.parse_args()
    peer = "Filtering `nx.simple_cycles`"
    print_head("Seconds to list cycles", "Currencies", "Gains", "Cycles", "The first", "All", peer)
    for currencies, with_networkx in ((options.small, True), (options.large, False)):
        for gains in GAINS:
            print_row(*row(currencies, gains, with_networkx=with_networkx))


if __name__ == "__main__":
    main()
