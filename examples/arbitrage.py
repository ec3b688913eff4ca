"""Find arbitrage in a table of quotes, and draw it: python examples/arbitrage.py [picture.png]

Rates multiply, so with weights of -log(rate) a profitable round trip is a negative cycle.
The table is a dict of columns here. A pandas or Polars frame works the same way.
The drawing needs matplotlib.
"""

import math
import sys
from typing import Any

import networkx as nx
from matplotlib.figure import Figure

import nx_negsssp as ns

FEE = 0.001
QUOTES = [  # Made up. A unit of the base currency sells at the bid, and is bought at the ask.
    # venue, base, quoted in, bid, ask
    ("North", "EUR", "USD", 1.1699, 1.1701),
    ("North", "EUR", "GBP", 0.8699, 0.8701),
    ("North", "EUR", "CHF", 0.9199, 0.9201),
    ("North", "USD", "JPY", 159.64, 159.68),
    ("North", "GBP", "USD", 1.3447, 1.3450),
    ("South", "USD", "JPY", 159.95, 159.99),
    ("South", "GBP", "JPY", 213.50, 213.56),
    ("South", "USD", "CHF", 0.7862, 0.7865),
]

rows = []
for venue, base, quoted, bid, ask in QUOTES:
    rows.append((venue, base, quoted, -math.log(bid * (1 - FEE))))
    rows.append((venue, quoted, base, -math.log((1 - FEE) / ask)))
trades = dict(zip(("venue", "sell", "buy", "cost"), zip(*rows, strict=True), strict=True))
market = ns.prepare(trades, weight="cost", source="sell", target="buy")


def route(edges: list[int]) -> str:
    """Edges are row numbers, so they tell two venues' quotes for one pair apart."""
    legs = [f"{trades['buy'][row]} ({trades['venue'][row]})" for row in edges]
    return " -> ".join([trades["sell"][edges[0]], *legs])


def summary(trip: Any) -> str:
    return f"{route(trip.edges)} gains {math.expm1(-trip.weight):.2%}"


trips = list(ns.negative_cycles(market, max_edges=4, disjoint=False))
if not trips:
    sys.exit("No arbitrage.")
print("Every round trip of up to four trades that pays, best first:")
for trip in trips:
    print(" ", summary(trip))

mine = ns.negative_cycle(market, through="EUR", max_edges=4)
print("The best for one who holds EUR:", summary(mine) if mine else "none")

# With arbitrage about, there is a best rate only within a limit on trades.
rates = ns.shortest_paths(market, "EUR", max_edges=2)
if edges := rates.edges("JPY"):
    print(f"The best rate in two trades: {route(edges)} at {math.exp(-rates.distance('JPY')):.2f}")

figure = Figure(figsize=(5, 5), layout="constrained")
axes = figure.subplots()
G = nx.DiGraph(zip(trades["sell"], trades["buy"], strict=True))
places = nx.circular_layout(G)
nx.draw(
    G.to_undirected(),
    places,
    axes,
    with_labels=True,
    node_size=1400,
    node_color="#DDE8F0",
    edge_color="#CCCCCC",
)
best = list(nx.utils.pairwise(trips[0].cycle))
nx.draw_networkx_edges(
    G, places, best, ax=axes, node_size=1400, edge_color="#D55E00", width=3, arrowsize=22
)
axes.set_title(summary(trips[0]), fontsize=9)
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "arbitrage.png")
