"""What all front ends do around a call: apply the settings, fit the error, and keep the report.

This is also the one place that decides what a call that we stand in for may raise.
"""

from __future__ import annotations

import time
from typing import Protocol, TypedDict

import networkx as nx

from .. import _kernels
from .._backend_info import Unset
from .._graphs.errors import HandBack, NegativeCycleError
from ..core.failures import is_interruption
from ..core.job import Job
from . import records
from .handing_back import as_hand_back


class Options(TypedDict, total=False):
    """Keywords of the NetworkX functions and the adapters. None stands for the setting."""

    seed: int | None
    rtol: float | None
    atol: float | None


class Settings(Protocol):
    """`nx.config.backends.negsssp`. A program may have set each to anything: `Job` checks them."""

    algorithm: str
    seed: int | None
    rtol: float | None
    atol: float | None
    memory_limit: int | None
    threads: int | None
    take_all_calls: bool
    remember: bool


def settings() -> Settings:
    current: Settings = nx.config.backends.negsssp
    return current


def make_job(algorithm: str, seed: int | None, rtol: float | None, atol: float | None) -> Job:
    """A job for one of our own functions, which take their other options from the settings."""
    defaults = settings()
    job = Job(algorithm, seed, rtol, atol, defaults.memory_limit, defaults.threads)
    job.remember = switch("remember", defaults.remember)
    return job


# A kernel asks only when it has enough work to share. Some run outside any job, as in `prepare`.
_kernels.ask_for_threads(lambda: Job(threads=settings().threads).thread_count())


def switch(name: str, value: object) -> bool:
    """The value of a setting that is on or off."""
    if type(value) is not bool:
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return value


class Call(Job):
    """A front end's job, and a context around its work. A generator enters it for each item.

    A call that asks for us raises our errors. One that we stand in for raises only those that are
    `certain` to be its library's too, or to correct it, and the program's own interruptions. Any
    other becomes a HandBack.
    """

    __slots__ = ("_cycle_error", "_record", "_started", "certain")

    def __init__(
        self,
        function: str,
        cycle_error: type[NegativeCycleError],
        algorithm: str | None = None,
        *,
        seed: int | None = None,
        rtol: float | None = None,
        atol: float | None = None,
        _standing_in: bool = False,
        **unknown: object,
    ) -> None:
        if unknown:
            message = f"{function}() got an unexpected keyword argument {min(unknown)!r}"
            raise HandBack(message) if _standing_in else TypeError(message)
        defaults: Settings = nx.config.backends.negsssp
        Job.__init__(
            self,
            defaults.algorithm if algorithm is None else algorithm,
            defaults.seed if seed is None else seed,
            defaults.rtol if rtol is None and type(defaults.rtol) is not Unset else rtol,
            defaults.atol if atol is None and type(defaults.atol) is not Unset else atol,
            defaults.memory_limit,
            defaults.threads,
        )
        self.remember = defaults.remember is True or switch("remember", defaults.remember)
        self.standing_in = _standing_in
        self._cycle_error = cycle_error
        self.certain: tuple[type[Exception], ...] = (NegativeCycleError,)
        self._record: records.Record | None = None
        if records.records is not None:
            self._record = records.Record(function)
            records.records.append(self._record)

    def __enter__(self) -> Call:
        if self._record:
            self._started = time.perf_counter()
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if record := self._record:
            record.seconds += time.perf_counter() - self._started
            record.engine = self.stats.engine
            record.rounds = self.stats.rounds
            record.edges_scanned = self.stats.edges_scanned
        if not isinstance(error, Exception) or is_interruption(error):
            return
        ours = error
        if type(error) is NegativeCycleError:
            ours = self._cycle_error(error.args[0], error.cycle, error.edges, error.weight)
        if self.standing_in and not isinstance(error, self.certain):
            if record:
                record.handed_back = True
            raise as_hand_back(ours)
        if ours is not error:
            raise ours from None
