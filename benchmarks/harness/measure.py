"""Timing one call in a process of its own, under a time limit."""

import contextlib
import ctypes
import gc
import multiprocessing
import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from .timing import collect_if_due

#: A call is not repeated once its repeats have taken this long.
_REPEAT_SECONDS = 1.0
#: The limit on all that a trial does off the clock.
_SET_UP_SECONDS = 600


@dataclass
class Trial:
    """A call, with everything around it that is not timed."""

    run: Callable[[Any], Any]
    #: Whether the result, or the exception, is right.
    check: Callable[[Any], bool]
    #: Makes `run`'s argument anew for each repeat.
    fresh: Callable[[], Any] = lambda: None
    #: Further figures, from the result.
    details: Callable[[Any], dict[str, Any]] = lambda result: {}


@dataclass
class Measurement:
    """How a trial went."""

    #: "ok", "wrong", "over limit", "out of memory" or "crashed".
    status: str
    #: The best of the repeats. Over the limit, the limit.
    seconds: float
    #: How far the first call raised the process's resident memory at its peak.
    peak_bytes: int = 0
    details: dict[str, Any] = field(default_factory=dict)


def _memory(name: str) -> int:
    """That figure of the process's status, in bytes."""
    with contextlib.suppress(OSError):
        return 1024 * int(re.findall(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[0])
    return 0


class PeakMemory:
    """How far the process's resident memory has risen since this was made. Off Linux it is 0."""

    def __init__(self) -> None:
        gc.collect()
        with contextlib.suppress(OSError, AttributeError):
            # Or a call could reuse what was freed before it, unseen.
            ctypes.CDLL(None).malloc_trim(0)
            Path("/proc/self/clear_refs").write_text("5")  # This resets the peak.
        self._resident = _memory("VmRSS")

    def added(self) -> int:
        """The most bytes that were added at any time."""
        return max(0, _memory("VmHWM") - self._resident)


def _child(make: Callable[[], Trial], repeats: int, pipe: Connection) -> None:
    """Run the trial. Tell the parent when each call starts and stops, and then the measurement."""
    gc.freeze()  # The parent's objects are no part of a trial.
    gc.disable()  # Collecting would double the time that building a graph takes.
    trial = make()
    gc.enable()
    best: Measurement | None = None
    spent = 0.0
    for _ in range(repeats):
        argument = trial.fresh()
        if best is None:
            memory = PeakMemory()
        pipe.send("started")
        started = time.perf_counter()
        try:
            result = trial.run(argument)
        except Exception as error:
            result = error
        collect_if_due()
        seconds = time.perf_counter() - started
        pipe.send("stopped")
        if isinstance(result, MemoryError):
            best = Measurement("out of memory", seconds, memory.added())
            break
        best = best or Measurement("ok", seconds, memory.added())
        if not trial.check(result):
            best.status = "wrong"
        if seconds <= best.seconds and not isinstance(result, Exception):
            best.details = trial.details(result)
        best.seconds = min(best.seconds, seconds)
        del result, argument
        spent += seconds
        if spent > _REPEAT_SECONDS:
            break
    pipe.send(best)


def measure(make: Callable[[], Trial], limit: float, repeats: int) -> Measurement:
    """The best of up to `repeats` calls. `make` runs in the child, so its graph is its own."""
    ours, theirs = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=_child, args=(make, repeats, theirs))
    child.start()
    theirs.close()
    try:
        message = None
        while ours.poll(limit if message == "started" else _SET_UP_SECONDS):
            if isinstance(message := ours.recv(), Measurement):
                return message
        return Measurement("over limit", limit)
    except EOFError:
        return Measurement("crashed", limit)
    finally:
        child.kill()
        child.join()
        ours.close()
