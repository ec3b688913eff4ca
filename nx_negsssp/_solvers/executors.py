"""Rows of distances from a caller's executor, or from the workers of a Dask cluster."""

from __future__ import annotations

import itertools
import pickle
import sys
from collections.abc import Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

from ..core.arrays import Indices
from ..core.queries.all_pairs import AllPairs, Rows
from ..core.queries.each_source import EachSource
from ..core.queries.many_sources import Columns
from ..core.threads import one_thread

_BLOCKS_IN_FLIGHT = 64
#: Dask warns of a task that carries over 10 MB.
_PIECE_BYTES = 2**22


class DaskClient(Protocol):
    """A `distributed.Client`, which is optional."""

    def get_executor(self) -> Executor: ...


Workers: TypeAlias = Executor | DaskClient


@dataclass(frozen=True)
class Work:
    """What every block of rows needs."""

    searches: AllPairs | EachSource
    columns: Columns
    parents: bool


def as_executor(workers: Workers) -> Executor:
    """The executor itself, or a Dask client's. Raises TypeError."""
    if isinstance(workers, Executor):
        return workers
    if _is_dask_client(workers):
        return workers.get_executor()
    raise TypeError(
        "executor must be a concurrent.futures.Executor or a Dask Client, "
        f"not {type(workers).__name__}"
    )


def blocks_from(
    executor: Executor, work: Work, sources: Indices, blocks: Iterable[Indices]
) -> Generator[tuple[Indices, Rows], None, None]:
    """Each block of places among the sources, with its rows, as they come."""
    shared = _shared(work, executor)
    waiting = iter(blocks)
    running: dict[Future[Rows], Indices] = {}
    try:
        while True:
            for block in itertools.islice(waiting, _BLOCKS_IN_FLIGHT - len(running)):
                running[executor.submit(_compute_rows, shared, sources[block])] = block
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
    finally:
        for future in running:
            future.cancel()


def _compute_rows(work: Work, sources: Indices) -> Rows:
    with one_thread():  # The executor decides how many work at once.
        return work.searches.rows(sources, work.columns, parents=work.parents)


def _is_dask_client(value: object) -> bool:
    distributed = sys.modules.get("distributed")
    return distributed is not None and isinstance(value, distributed.Client)


def _shared(work: Work, executor: Executor) -> Any:
    """What a task is given for the work: on Dask a future, which each worker fetches once.

    That is a task's result, which Dask makes again if its workers are lost. What is scattered would
    be lost with them.
    """
    client: Any = getattr(executor, "_client", None)
    if not _is_dask_client(client):
        return work
    data = pickle.dumps(work, pickle.HIGHEST_PROTOCOL)
    pieces = [
        client.submit(bytes, data[first : first + _PIECE_BYTES], pure=False)
        for first in range(0, len(data), _PIECE_BYTES)
    ]
    return client.submit(_unpickled, *pieces, pure=False)


def _unpickled(*pieces: bytes) -> Work:
    work: Work = pickle.loads(b"".join(pieces))
    return work
