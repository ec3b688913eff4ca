"""The counts of each engine's work that `hard_graphs` and `adversary` print."""
