"""What all front ends do around a call: apply the settings, fit the error, and keep the report."""

from __future__ import annotations

import time
from types import TracebackType
from typing import Any, TypedDict

import networkx as nx

from .. import _kernels
from .._backend_info import Unset
from .._graphs.errors import NegativeCycleError
from ..core.job import Job
from . import records


class Options(TypedDict, total=False):
    """Keywords of the NetworkX functions and the adapters. None stands for the setting."""

    seed: int | None
    rtol: float | None
    atol: float | None


def settings() -> Any:
    return nx.config.backends.negsssp


def make_job(algorithm: str, seed: int | None, rtol: float | None, atol: float | None) -> Job:
    defaults = settings()
    return Job(algorithm, seed, rtol, atol, defaults.memory_limit, defaults.threads)


# A kernel asks only when it has enough work to share. Some run outside any job, as in `prepare`.
_kernels.ask_for_threads(lambda: Job(threads=settings().threads).thread_count())


def _chosen(setting: Any) -> Any:
    return None if type(setting) is Unset else setting


class Call:
    """A context around a front end's work. A generator enters it again for each item."""

    def __init__(
        self,
        function: str,
        cycle_error: type[NegativeCycleError],
        algorithm: str | None = None,
        seed: int | None = None,
        rtol: float | None = None,
        atol: float | None = None,
        **unknown: object,
    ) -> None:
        if unknown:
            raise TypeError(f"{function}() got an unexpected keyword argument {min(unknown)!r}")
        defaults = settings()
        self.job = Job(
            defaults.algorithm if algorithm is None else algorithm,
            defaults.seed if seed is None else seed,
            _chosen(defaults.rtol) if rtol is None else rtol,
            _chosen(defaults.atol) if atol is None else atol,
            defaults.memory_limit,
            defaults.threads,
        )
        self._cycle_error = cycle_error
        self._record: records.Record | None = None
        if records.records is not None:
            self._record = records.Record(function)
            records.records.append(self._record)

    def __enter__(self) -> Job:
        if self._record:
            self._started = time.perf_counter()
        return self.job

    def __exit__(
        self, kind: object, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        if self._record:
            self._record.seconds += time.perf_counter() - self._started
            self._record.engine = self.job.stats.engine
        if type(error) is NegativeCycleError:
            raise self._cycle_error(error.args[0], error.cycle, error.edges, error.weight) from None
