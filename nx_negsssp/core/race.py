"""The scan engine's side of its race with the shortcut engine, on a second thread if there is one.

The race is judged by counts, not by the clock. The scan goes in slices of a fixed size, and the
caller asks how it stood at some count. A scan on its own thread may be far past that point, but
nothing that it did there is seen. So neither the winner nor the statistics depend on the threads.
"""

from __future__ import annotations

import contextlib
import queue
import threading
from collections.abc import Iterator
from typing import NamedTuple

from .. import _kernels
from .failures import suppress
from .threads import at_most

#: A wait is broken this often, in seconds, so that Ctrl-C gets through on Windows too.
_WAKE_UP = 0.05


class Standing(NamedTuple):
    """How far the scan had come at the end of a slice."""

    scanned: int
    finished: bool


class RacingScan:
    """A scan in progress, seen only as far as it has been asked to go."""

    def __init__(self, scan: _kernels.Scan, slice_size: int) -> None:
        self.standing = Standing(scan.scanned, finished=False)
        self._scan = scan
        self._slice_size = slice_size
        #: While the scan has a thread, its standings arrive here, or the error that ended it.
        self._reports: queue.SimpleQueue[Standing | Exception] | None = None

    def finishes_within(self, edges_scanned: float) -> bool:
        """Whether the scan has finished by the end of the slice in which it reaches this count."""
        while not self.standing.finished and self.standing.scanned < edges_scanned:
            self.standing = self._next_standing()
        return self.standing.finished

    @contextlib.contextmanager
    def running_ahead(self, threads: int) -> Iterator[None]:
        """Give the scan one of so many threads, and leave the others to the caller.

        With one thread, or where the process may start no more, the two take turns. Otherwise the
        scan cannot go on afterwards.
        """
        helper = threading.Thread(target=self._run_ahead, name="nx_negsssp scan")
        try:
            if threads > 1:
                self._reports = queue.SimpleQueue()
                if not _started(helper):
                    self._reports = None
            with at_most(max(threads - 1, 1)):
                yield
        finally:
            if self._reports is not None:
                self._scan.abandon()
            if helper.is_alive():
                helper.join()

    def _next_standing(self) -> Standing:
        if self._reports is None:
            finished = self._scan.run(self._slice_size)
            return Standing(self._scan.scanned, finished)
        while True:
            with contextlib.suppress(queue.Empty):
                report = self._reports.get(timeout=_WAKE_UP)
                if isinstance(report, Exception):
                    self._reports.put(report)  # No other will come.
                    raise report
                return report

    def _run_ahead(self) -> None:
        reports = self._reports
        assert reports is not None
        try:
            finished: bool | None = False
            while finished is False:
                finished = self._scan.run_beside(self._slice_size)
                reports.put(Standing(self._scan.scanned, bool(finished)))
        except Exception as error:
            reports.put(error)


def _started(thread: threading.Thread) -> bool:
    """Start the thread. False if the process may start no more."""
    with suppress(RuntimeError):
        thread.start()
        return True
    return False
