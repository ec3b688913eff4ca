"""python -m nx_negsssp.example: the backend at work on a small graph."""

import networkx as nx


def main() -> None:
    G = nx.DiGraph()
    G.add_weighted_edges_from([("a", "b", 2), ("a", "c", 5), ("c", "d", -9), ("d", "b", 5)])
    distances, paths = nx.single_source_bellman_ford(G, "a", backend="negsssp")
    print("distances from a:", distances)
    print("paths from a:    ", paths)
    print("a to b:          ", nx.shortest_path(G, "a", "b", weight="weight", backend="negsssp"))
    print("fewest edges:    ", dict(nx.shortest_path(G, backend="negsssp"))["a"])

    G.add_edge("b", "c", weight=3)
    try:
        nx.single_source_bellman_ford(G, "a", backend="negsssp")
    except nx.NetworkXUnbounded as error:
        print("with b -> c:     ", error)


if __name__ == "__main__":
    main()
