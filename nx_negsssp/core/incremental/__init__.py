"""A graph that is edited one edge at a time, and never holds a negative cycle.

An edit reads few edges, and its numbers may have any size, so this is all plain Python.
"""
