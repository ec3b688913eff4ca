"""Earliest and latest start times under minimum and maximum time lags.

"b starts at least k after a" is an edge a -> b of weight -k, and "at most k after" is an edge
b -> a of weight k. Minus the distance from the start is then each task's earliest start.
"""

import networkx as nx

# (a, b, least days from a's start to b's, most days or None)
LAGS = [
    ("start", "dig", 0, None),
    ("start", "order steel", 0, None),
    ("dig", "pour", 3, 5),  # The pit must not stand open for long.
    ("order steel", "pour", 9, None),
    ("pour", "frame", 7, None),
    ("frame", "end", 6, None),
]


def constraints(deadline: int) -> nx.DiGraph:
    G = nx.DiGraph()
    for a, b, least, most in [*LAGS, ("start", "end", 0, deadline)]:
        G.add_edge(a, b, weight=-least)
        if most is not None:
            G.add_edge(b, a, weight=most)
    return G


G = constraints(deadline=24)
earliest = nx.shortest_path_length(G, source="start", weight="weight", backend="negsssp")
latest = nx.shortest_path_length(G, target="start", weight="weight", backend="negsssp")
for task in G:
    print(f"{task}: day {-earliest[task]} to {latest[task]}")

try:
    nx.shortest_path_length(constraints(deadline=20), "start", weight="weight", backend="negsssp")
except nx.NetworkXUnbounded as error:
    print(f"A deadline of 20 is {-error.weight} days short:", " -> ".join(error.cycle))
