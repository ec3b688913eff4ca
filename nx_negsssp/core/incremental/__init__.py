"""A graph that is edited one edge at a time, and never holds a negative cycle."""
