"""Trials of overheads: small calls and reaches, the adapter, solving again, memory, and Ctrl-C."""

import functools
import gc
import signal
import time
import timeit
from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np

import nx_negsssp as ns
from nx_negsssp.adapters import igraph as adapter
from nx_negsssp.backend import interface

from .contestants import SINGLE_SOURCE, checker, prepared, to_igraph, to_networkx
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


def _by_turns(parts: dict[str, Trial], turns: int = 30) -> Trial:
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


def through_adapter(graph: Instance, has_cycle: bool) -> Trial:
    """A cold adapter call, and the two things that it cannot avoid."""
    built = to_igraph(graph)
    parts = {
        "adapter": Trial(
            lambda _: adapter.distances(built, 0, weights="weight"),
            checker(graph, has_cycle, lambda rows: rows[0]),
        ),
        "export": Trial(
            lambda _: len(built.get_edgelist()) + len(built.es["weight"]),
            lambda count: count == 2 * len(graph.tails),
        ),
        "solve": SINGLE_SOURCE["auto"](graph, has_cycle),
    }
    return _by_turns(parts)


def at_two_sizes(small: Instance, large: Instance) -> Trial:
    query = SINGLE_SOURCE["auto"]
    return _by_turns({"small": query(small, False), "large": query(large, False)}, 16)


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


def solve_again(graph: Instance, form: str) -> Trial:
    """Change a thousandth of the weights, up and down. Solve afresh, by dict and by array.

    The graph's `form` is "arrays" or "NetworkX". No weight falls by more than its reduced cost
    under one potential, so no cycle appears.
    """
    p = ns.potential(prepared(graph))
    random = np.random.default_rng(1)
    edges = random.choice(len(graph.tails), max(1, len(graph.tails) // 1000), replace=False)
    weights, tails, heads = graph.weights.copy(), graph.tails[edges], graph.heads[edges]
    reduced = weights[edges] + p[tails] - p[heads]
    weights[edges] += np.where(random.random(len(edges)) < 0.5, 20, -np.minimum(0.9 * reduced, 20))
    changed = graph._replace(weights=weights)
    if form == "arrays":
        solved, afresh = prepared(graph), functools.partial(prepared, changed)
        names = edges.tolist()
    else:
        solved = ns.prepare(to_networkx(graph))
        afresh = functools.partial(ns.prepare, to_networkx(changed))
        names = list(zip(tails.tolist(), heads.tolist(), strict=True))
    ns.shortest_paths(solved, 0)
    changes = dict(zip(names, weights[edges].tolist(), strict=True))
    makers: dict[str, Callable[[], Any]] = {
        "afresh": afresh,
        "dict": lambda: solved.with_weights(changes),
    }
    if form == "arrays":  # NetworkX lists its edges in another order.
        makers["array"] = lambda: solved.with_weights(weights)
    check = checker(changed, False, lambda distances: distances)

    def part(make: Callable[[], Any]) -> Trial:
        return Trial(lambda _: ns.shortest_paths(make(), 0).distances, check)

    return _by_turns({how: part(make) for how, make in makers.items()})


def _bytes_held(value: Any, seen: set[int]) -> int:
    """The bytes of the distinct arrays that an object leads to."""
    if isinstance(value, np.ndarray):
        address = value.__array_interface__["data"][0]
        return 0 if address in seen or seen.add(address) else value.nbytes  # type: ignore[func-returns-value]
    if id(value) in seen or isinstance(value, type):
        return 0
    seen.add(id(value))
    return sum(_bytes_held(inner, seen) for inner in gc.get_referents(value))


def prepare_and_solve(graph: Instance, has_cycle: bool) -> Trial:
    """From arrays to distances. Also reports what the prepared graph holds afterwards."""

    def run(_: None) -> Any:
        ready = prepared(graph)
        return ready, ns.shortest_paths(ready, 0).distances

    return Trial(
        run,
        checker(graph, has_cycle, lambda result: result[1]),
        details=lambda result: {"bytes_held": _bytes_held(result[0], set())},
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
