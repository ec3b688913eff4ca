"""Timing calls by turns in one process, with the garbage collector on."""

import argparse
import contextlib
import functools
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, NamedTuple

Clock = Callable[[], float]

#: A quick call is repeated until a turn takes about this long. The first few calls of a turn run
#: on cold caches, and take several times as long as the rest.
_TURN_SECONDS = 0.008
_MAX_REPEATS = 500


@dataclass(frozen=True)
class Timed:
    """A call to time, and what goes around it off the clock."""

    run: Callable[..., object]
    #: If given, it makes `run`'s one argument, anew for each call.
    fresh: Callable[[], object] | None = None
    #: What the calls run under, such as `install()`.
    setting: Callable[[], AbstractContextManager[Any]] = contextlib.nullcontext

    def ready(self) -> Callable[[], object]:
        """One call, with its argument made."""
        return self.run if self.fresh is None else functools.partial(self.run, self.fresh())

    def answer(self) -> object:
        """What one call returns."""
        with self.setting():
            return finished(self.ready()())


def finished(result: object) -> object:
    """The result, or the items of one that is lazy."""
    return list(result) if isinstance(result, Iterator) else result


def collect_if_due() -> object:
    """Let the collector do what a call has put off, so that the call pays for it."""
    return set()  # Making any container starts it.


class Stopwatch:
    """Times one call, a turn at a time."""

    def __init__(self, timed: Timed, clock: Clock) -> None:
        self._timed = timed
        self._clock = clock
        self._repeats = 1

    def turn(self) -> float:
        """Seconds for one call. Freeing the turn's last result is not counted."""
        with self._timed.setting():
            began = self._clock()
            calls = [self._timed.ready() for _ in range(self._repeats)]
            started = self._clock()
            for call in calls:
                result = finished(call())
            collect_if_due()
            ended = self._clock()
        del result
        fitting = int(self._repeats * _TURN_SECONDS / max(ended - began, _TURN_SECONDS / 100))
        self._repeats = max(1, min(fitting, _MAX_REPEATS))
        return (ended - started) / len(calls)


class Effort(NamedTuple):
    """How long calls take turns: at least this many turns, and at least this many seconds."""

    turns: int
    seconds: float


def take_turns(
    players: Sequence[Callable[[], float]], effort: Effort, clock: Clock = time.perf_counter
) -> list[list[float]]:
    """Each player's times. By turns, a busy host slows all alike.

    Every other turn goes backwards, so that none always inherits the memory that another has freed.
    """
    times: list[list[float]] = [[] for _ in players]
    order = list(range(len(players)))
    deadline = clock() + effort.seconds
    while len(times[0]) < effort.turns or clock() < deadline:
        for index in order:
            times[index].append(players[index]())
        order.reverse()
    return times


@dataclass(frozen=True)
class Options:
    """What every command that times by turns is told."""

    quick: bool = False
    clock: Clock = time.perf_counter

    def size(self, full: int) -> int:
        """A size of the full run, or a tiny one in its place."""
        return min(full, 20) if self.quick else full

    def effort(self, *, turns: int = 2, seconds: float = 0.2) -> Effort:
        """That much, or a single turn."""
        return Effort(turns=1, seconds=0) if self.quick else Effort(turns, seconds)

    def best_times(self, calls: Sequence[Timed], *, turns: int = 2) -> list[float]:
        """Each call's least time, by turns."""
        players = [Stopwatch(call, self.clock).turn for call in calls]
        return [min(times) for times in take_turns(players, self.effort(turns=turns), self.clock)]


def command_line(module: str, description: str | None) -> argparse.ArgumentParser:
    """A parser with the flags that these commands share."""
    parser = argparse.ArgumentParser(
        f"python -m benchmarks.{module}",
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--quick", action="store_true", help="tiny sizes: only see that all runs")
    parser.add_argument("--match", default="", metavar="REGEX", help="only rows with such a name")
    return parser


def add_clock_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--cpu", action="store_true", help="count CPU time, for a busy machine")


def options_of(*, quick: bool, cpu: bool) -> Options:
    return Options(quick, time.process_time if cpu else time.perf_counter)


def shown(seconds: float) -> str:
    """A time to three digits, with its unit."""
    if seconds >= 0.9995:
        return f"{seconds:.3g} s"
    return f"{seconds * 1e3:.3g} ms" if seconds >= 0.9995e-3 else f"{seconds * 1e6:.3g} µs"


def ratio(seconds: float, base: float) -> str:
    """The first over the second, to two digits."""
    if base == 0:
        return ""
    return f"{seconds / base:.0f}" if seconds >= 10 * base else f"{seconds / base:.2g}"
