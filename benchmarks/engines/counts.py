"""One checked solve: the edges that it scans, and which parts of the paper's algorithm it runs."""

import contextlib
import time
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple
from unittest import mock

import nx_negsssp as ns
from nx_negsssp.core import engines, job
from nx_negsssp.core.shortcut import algorithm, betweenness, gadgets, rounds, stages
from nx_negsssp.core.shortcut.parameters import Parameters
from nx_negsssp.core.shortcut.shortcut_in_out import ShortcutSide

from ..graphs.instance import Instance
from ..harness.checks import are_distances, is_cycle_report
from ..harness.measure import Trial, measure

#: Maps a full run's size to this run's.
Scale = Callable[[int], int]


def _once(*arguments: Any) -> int:
    return 1


def _heavy(graph: Any, new: gadgets.Gadgets, heavy_degree: float) -> int:
    return int((new.served >= heavy_degree).sum())


#: For each part: the function that does it, and how much of it one call's arguments stand for.
PARTS: dict[str, tuple[Any, str, Callable[..., int]]] = {
    "hand-over": (engines, "shortcut_labels", _once),
    "starts": (algorithm, "_algorithm_1", _once),
    "Step 1": (rounds, "BetweennessReduction", _once),
    "recursion": (betweenness, "layered_graph", _once),
    "Step 2": (rounds, "replay_deferred", lambda g: sum(len(f[0]) for f in g.deferred.values())),
    "Steps 3 to 13": (rounds, "add_shortcuts", _once),
    "Estimate": (rounds, "estimated_thresholds", _once),
    "Steiner": (ShortcutSide, "join_gadgets", lambda side, requests, *_: len(requests[0])),
    "heavy": (rounds, "classify", _heavy),
    "bisection": (stages, "find_cycle", _once),
}


class Count(NamedTuple):
    scans: float  # Edges scanned per input edge.
    engine: str
    rounds: int
    seconds: float  # By the clock.
    parts: dict[str, int]  # Of PARTS, those that ran, and how often each began.

    def describe_parts(self) -> str:
        return ", ".join(f"{part} ({amount:,})" for part, amount in self.parts.items())


@contextlib.contextmanager
def _watching(parts: Counter[str]) -> Iterator[None]:
    def watched(part: str, function: Any, amount: Callable[..., int]) -> Any:
        def call(*arguments: Any, **options: Any) -> Any:
            parts[part] += amount(*arguments)
            return function(*arguments, **options)

        return call

    with contextlib.ExitStack() as stack:
        for part, (owner, name, amount) in PARTS.items():
            function = watched(part, getattr(owner, name), amount)
            stack.enter_context(mock.patch.object(owner, name, function))
        yield


@contextlib.contextmanager
def without_shortcuts() -> Iterator[None]:
    """Switches Steps 3 to 13 off. The rounds go on, each with Step 1 and a search, until done."""
    with (
        mock.patch.object(rounds, "add_shortcuts", lambda graph, *_, **__: graph),
        mock.patch.object(Parameters, "rounds", lambda _, eta: eta),
    ):
        yield


def solve(graph: Instance, choice: str, seed: int = 0) -> tuple[Any, Count]:
    """The distances from node 0 or the error that reports a cycle, and the count."""
    return _solve(_prepared(graph), choice, seed, len(graph.tails))


def _prepared(graph: Instance) -> ns.PreparedGraph:
    return ns.from_edges(*graph[1:], graph.num_nodes)


def _solve(prepared: ns.PreparedGraph, choice: str, seed: int, edges: int) -> tuple[Any, Count]:
    parts: Counter[str] = Counter()
    stats = job.Job(choice).stats
    # An error carries no statistics, so the call is handed an object to keep them in.
    with _watching(parts), mock.patch.object(job, "Stats", lambda *_: stats):
        started = time.perf_counter()
        try:
            answer: Any = ns.shortest_paths(prepared, 0, choice, seed=seed).distances
        except ns.NegativeCycleError as error:
            answer = error
        seconds = time.perf_counter() - started
    if choice != "auto":
        del parts["hand-over"]
    scans = stats.edges_scanned / edges
    return answer, Count(scans, stats.engine, stats.rounds, seconds, +parts)


def is_right(graph: Instance, answer: Any) -> bool:
    """Distances and cycles each prove themselves, so neither needs an expected answer."""
    return (is_cycle_report if isinstance(answer, Exception) else are_distances)(graph, answer)


def count(graph: Instance, choice: str) -> Count:
    answer, found = solve(graph, choice)
    if not is_right(graph, answer):
        raise AssertionError(f"a wrong answer from algorithm={choice!r}")
    return found


class Isolated(NamedTuple):
    """A solve in a process of its own."""

    found: Count
    peak_bytes: int  # What it added to the process's memory.


def count_apart(
    graph: Instance, choice: str, seconds: float = 600, seed: int = 0
) -> Isolated | None:
    """One checked solve in a process of its own. None if it takes too long."""
    trial = Trial(
        lambda prepared: _solve(prepared, choice, seed, len(graph.tails)),
        lambda result: not isinstance(result, Exception) and is_right(graph, result[0]),
        fresh=lambda: _prepared(graph),
        details=lambda result: {"count": result[1]},
    )
    measured = measure(lambda: trial, seconds, 1)
    if measured.status not in ("ok", "over limit"):
        raise AssertionError(f"algorithm={choice!r}: {measured.status}")
    if not measured.details:
        return None
    return Isolated(measured.details["count"], measured.peak_bytes)
