"""A plain igraph script: the cheapest three routes for an electric van that recharges downhill.

igraph refuses negative weights in get_k_shortest_paths. Run the script as it is with

    python -m nx_negsssp --report examples/igraph_script.py
"""

import igraph

ROADS = [  # (from, to, kWh)
    ("depot", "ridge", 9),
    ("depot", "bridge", 4),
    ("ridge", "bridge", -4),
    ("ridge", "town", -3),
    ("bridge", "town", 3),
]

graph = igraph.Graph.TupleList(ROADS, directed=True, edge_attrs="kWh")
for route in graph.get_k_shortest_paths("depot", "town", k=3, weights="kWh", output="epath"):
    stops = ["depot", *(graph.es[road].target_vertex["name"] for road in route)]
    print(f"{sum(graph.es[route]['kWh'])} kWh:", " -> ".join(stops))
