"""A graph that is edited one constraint at a time, and never holds a negative cycle."""
