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

_REPEAT_SECONDS, _SET_UP_SECONDS = 1.0, 600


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
    #: "ok", "wrong", "over limit", "out of memory" or "crashed".
    status: str
    #: The best of the repeats. Over the limit, the limit.
    seconds: float
    #: How far the first call raised the process's resident memory at its peak.
    peak_bytes: int = 0
    details: dict[str, Any] = field(default_factory=dict)


def _memory(name: str) -> int:
    with contextlib.suppress(OSError):
        return 1024 * int(re.findall(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[0])
    return 0


def _reset_peak() -> int:
    gc.collect()
    with contextlib.suppress(OSError, AttributeError):
        ctypes.CDLL(None).malloc_trim(0)  # Or the call could reuse what set-up has freed, unseen.
        Path("/proc/self/clear_refs").write_text("5")
    return _memory("VmRSS")


def _child(make: Callable[[], Trial], repeats: int, pipe: Connection) -> None:
    gc.freeze()  # The parent's objects are no part of a trial.
    gc.disable()  # Collecting would double the time that building a graph takes.
    trial, best, spent = make(), None, 0.0
    gc.enable()
    for _ in range(repeats):
        argument = trial.fresh()
        resident = 0 if best else _reset_peak()
        pipe.send("started")
        started = time.perf_counter()
        try:
            result = trial.run(argument)
        except Exception as error:
            result = error
        seconds = time.perf_counter() - started
        peak = _memory("VmHWM") - resident
        pipe.send("stopped")
        if isinstance(result, MemoryError):
            best = Measurement("out of memory", seconds, peak)
            break
        best = best or Measurement("ok", seconds, peak)
        if not trial.check(result):
            best.status = "wrong"
        if seconds <= best.seconds and not isinstance(result, Exception):
            best.details = trial.details(result)
        best.seconds = min(best.seconds, seconds)
        del result, argument
        if (spent := spent + seconds) > _REPEAT_SECONDS:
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
