"""Trials of overheads: small calls, and small reaches in a large graph."""

import timeit
from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np

from nx_negsssp.backend import interface

from .contestants import checker, to_networkx
from .families import Instance
from .measure import Trial


def small_calls(graph: Instance, batches: int) -> Trial:
    """What a call takes over one that is dispatched to a function that does nothing.

    The two take turns in short batches, so that a busy host slows both alike.
    """
    G = to_networkx(graph)
    expected = nx.single_source_bellman_ford_path_length(G, 0)

    def call() -> Any:
        return nx.single_source_bellman_ford_path_length(G, 0, backend="negsssp")

    def batch(function: Callable[..., Any]) -> float:
        interface.single_source_bellman_ford_path_length = function
        return timeit.timeit(call, number=20) / 20

    turns = (lambda *args, **kwargs: None, interface.single_source_bellman_ford_path_length)
    return Trial(
        lambda _: np.array([list(map(batch, turns)) for _ in range(batches)]),
        lambda _: call() == expected,
        details=lambda times: {
            "best, over dispatch": np.diff(times.min(axis=0)).item(),
            "median, over dispatch": np.diff(np.median(times, axis=0)).item(),
            "best, dispatch alone": times[:, 0].min().item(),
            "median, dispatch alone": np.median(times[:, 0]).item(),
        },
    )


def small_reach(graph: Instance, padding: int, convert: Callable[[Instance], Any]) -> Trial:
    """One NetworkX call on a graph with a ring of `padding` more nodes, which it cannot reach."""
    ring = graph.num_nodes + np.arange(padding)
    extra = (ring, np.roll(ring, 1), np.full(padding, 0.5))
    columns = map(np.concatenate, zip(graph[1:], extra, strict=True))
    G = convert(Instance(graph.num_nodes + padding, *columns))
    return Trial(
        lambda _: nx.single_source_bellman_ford_path_length(G, 0, backend="negsssp"),
        checker(graph, False, lambda found: [found[v] for v in range(len(found))]),
    )
