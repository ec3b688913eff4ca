"""Find the best currency arbitrage, and draw it: python examples/arbitrage.py [picture.png]

Rates multiply, so with weights of -log(rate) a profitable round trip is a negative cycle.
The drawing needs matplotlib.
"""

import itertools
import math
import sys

import networkx as nx
from matplotlib.figure import Figure

import nx_negsssp as ns

PER_EURO = {"EUR": 1.0, "USD": 1.17, "GBP": 0.87, "JPY": 186.8, "CHF": 0.92}  # Made-up rates.
FEE = 0.001
MISPRICED = {("USD", "JPY"): 1.004, ("JPY", "GBP"): 1.003}

G = nx.DiGraph()
for sold, bought in itertools.permutations(PER_EURO, 2):
    rate = PER_EURO[bought] / PER_EURO[sold] * (1 - FEE) * MISPRICED.get((sold, bought), 1)
    G.add_edge(sold, bought, weight=-math.log(rate))

best = ns.minimum_mean_cycle(G)  # The most profit for each trade.
if best is None or ns.negative_cycle(G) is None:
    sys.exit("No arbitrage.")
summary = f"{' -> '.join(map(str, best.cycle))} gains {math.expm1(-best.weight):.2%}"
print(summary)

figure = Figure(figsize=(5, 5), layout="constrained")
axes = figure.subplots()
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
nx.draw_networkx_edges(
    G, places, best.edges, ax=axes, node_size=1400, edge_color="#D55E00", width=3, arrowsize=22
)
axes.set_title(summary)
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "arbitrage.png")
