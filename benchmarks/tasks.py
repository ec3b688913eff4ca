"""Trials other than a race: solving again, memory, and Ctrl-C."""

import signal
import time
from collections.abc import Callable
from typing import Any

import numpy as np

import nx_negsssp as ns

from .contestants import checker, prepared
from .families import Instance
from .measure import Trial


def _by_turns(parts: dict[str, Trial], turns: int = 12) -> Trial:
    """Each part's best time, as details, with that of freeing its result.

    They take turns, so that a busy host slows all alike. Every other turn goes backwards, so that
    no part always inherits the memory that another has just freed.
    """

    def once(part: Trial) -> tuple[float, bool]:
        argument = part.fresh()
        started = time.perf_counter()
        result = part.run(argument)
        seconds = time.perf_counter() - started
        right = part.check(result)
        started = time.perf_counter()
        del result
        return seconds + time.perf_counter() - started, right

    def turn(step: int) -> list[tuple[float, bool]]:
        return [once(part) for part in list(parts.values())[::step]][::step]

    return Trial(
        lambda _: np.array([turn((-1) ** number) for number in range(turns)]),
        lambda found: isinstance(found, np.ndarray) and bool(found[..., 1].all()),
        details=lambda found: dict(zip(parts, found[..., 0].min(axis=0).tolist(), strict=True)),
    )


def solve_again(graph: Instance, has_cycle: bool) -> Trial:
    """Change a thousandth of the weights, up and down. Solve afresh, by dict and by array.

    No weight falls by more than its reduced cost under one potential, so no cycle appears.
    """
    p = ns.potential(prepared(graph))
    random = np.random.default_rng(1)
    edges = random.choice(len(graph.tails), max(1, len(graph.tails) // 1000), replace=False)
    weights, tails, heads = graph.weights.copy(), graph.tails[edges], graph.heads[edges]
    reduced = weights[edges] + p[tails] - p[heads]
    weights[edges] += np.where(random.random(len(edges)) < 0.5, 20, -np.minimum(0.9 * reduced, 20))
    changed = graph._replace(weights=weights)
    solved = prepared(graph)
    ns.shortest_paths(solved, 0)
    changes = dict(zip(edges.tolist(), weights[edges].tolist(), strict=True))
    makers: dict[str, Callable[[], Any]] = {
        "afresh": lambda: prepared(changed),
        "dict": lambda: solved.with_weights(changes),
        "array": lambda: solved.with_weights(weights),
    }
    check = checker(changed, False, lambda distances: distances)

    def part(make: Callable[[], Any]) -> Trial:
        return Trial(lambda _: ns.shortest_paths(make(), 0).distances, check)

    return _by_turns({how: part(make) for how, make in makers.items()})


def prepare_and_solve(graph: Instance, has_cycle: bool) -> Trial:
    """From arrays to distances."""
    return Trial(
        lambda _: ns.shortest_paths(prepared(graph), 0).distances,
        checker(graph, has_cycle, lambda distances: distances),
    )


def interruption(graph: Instance, algorithm: str) -> Trial:
    """The longest that a signal's handler had to wait during one solve."""
    ready, times = prepared(graph), [0.0]

    def run(_: None) -> Any:
        times[:] = [time.perf_counter()]
        signal.signal(signal.SIGALRM, lambda *_: times.append(time.perf_counter()))
        signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
        distances = ns.shortest_paths(ready, 0, algorithm, seed=0).distances
        signal.setitimer(signal.ITIMER_REAL, 0)
        times.append(time.perf_counter())
        return distances

    return Trial(
        run,
        checker(graph, False, lambda distances: distances),
        details=lambda _: {"longest wait": float(np.diff(times).max())},
    )
