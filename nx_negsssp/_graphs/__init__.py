"""A caller's graph as arrays and names."""
