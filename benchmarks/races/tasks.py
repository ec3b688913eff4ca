"""Trials other than a race: solving again, memory, and Ctrl-C."""

import signal
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

import nx_negsssp as ns

from ..graphs.inputs import Prepared, to_prepared
from ..graphs.instance import Array, Instance
from ..harness.checks import are_distances
from ..harness.measure import Trial
from ..harness.timing import Options, Timed
from .contestants import checker


class Changes(NamedTuple):
    """New weights, in both forms that `with_weights` takes."""

    weights: Array
    by_edge: dict[int, float]


def few_changes(graph: Instance) -> Changes:
    """A thousandth of the weights, moved up and down.

    No weight falls by more than its reduced cost under one potential, so no cycle appears.
    """
    potential = ns.potential(to_prepared(graph))
    random = np.random.default_rng(1)
    edges = random.choice(len(graph.tails), max(1, len(graph.tails) // 1000), replace=False)
    weights = graph.weights.copy()
    reduced = weights[edges] + potential[graph.tails[edges]] - potential[graph.heads[edges]]
    weights[edges] += np.where(random.random(len(edges)) < 0.5, 20, -np.minimum(0.9 * reduced, 20))
    return Changes(weights, dict(zip(edges.tolist(), weights[edges].tolist(), strict=True)))


def solve_again(graph: Instance, *, has_cycle: bool) -> Trial:
    """After `few_changes`, solve afresh, from a dict and from an array. Details hold the times."""
    changes = few_changes(graph)
    changed = graph._replace(weights=changes.weights)
    solved = to_prepared(graph)
    ns.shortest_paths(solved, 0)
    makers: dict[str, Callable[[], Prepared]] = {
        "afresh": lambda: to_prepared(changed),
        "dict": lambda: solved.with_weights(changes.by_edge),
        "array": lambda: solved.with_weights(changes.weights),
    }

    def solve(how: str) -> Array:
        return ns.shortest_paths(makers[how](), 0).distances

    ways = [Timed(partial(solve, how)) for how in makers]
    return Trial(
        lambda _: Options().best_times(ways, turns=12),
        lambda times: (
            isinstance(times, list) and all(are_distances(changed, solve(how)) for how in makers)
        ),
        details=lambda times: dict(zip(makers, times, strict=True)),
    )


def prepare_and_solve(graph: Instance, *, has_cycle: bool) -> Trial:
    """From arrays to distances."""
    return Trial(
        lambda _: ns.shortest_paths(to_prepared(graph), 0).distances,
        checker(graph, has_cycle=has_cycle),
    )


def interruption(graph: Instance, algorithm: str) -> Trial:
    """The longest that a signal's handler had to wait during one solve."""
    times: list[float] = []

    def run(prepared: Prepared) -> Array:
        times[:] = [time.perf_counter()]
        signal.signal(signal.SIGALRM, lambda *_: times.append(time.perf_counter()))
        signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
        distances = ns.shortest_paths(prepared, 0, algorithm, seed=0).distances
        signal.setitimer(signal.ITIMER_REAL, 0)
        times.append(time.perf_counter())
        return distances

    return Trial(
        run,
        checker(graph, has_cycle=False),
        fresh=lambda: to_prepared(graph),
        details=lambda _: {"longest wait": float(np.diff(times).max())},
    )
