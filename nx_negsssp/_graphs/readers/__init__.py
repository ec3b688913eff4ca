"""From each kind of graph to a `NamedGraph`.

Edges whose weight means "no edge" are still in it, except that a dense matrix has no such edges.
"""
