"""The work of a call whose result has no statistics."""

import contextlib
from dataclasses import dataclass
from unittest import mock

from nx_negsssp.core import engines
from nx_negsssp.core.job import Job


@dataclass
class Work:
    solves: int = 0
    edges_scanned: int = 0


@contextlib.contextmanager
def counted_work():
    """Gives a Work, which is filled in at the end."""
    work, jobs, make_job = Work(), [], Job.__init__

    def note_job(job, *arguments, **keywords):
        make_job(job, *arguments, **keywords)
        jobs.append(job)

    with (
        mock.patch.object(Job, "__init__", note_job),
        mock.patch.object(engines, "solve", wraps=engines.solve) as solve,
    ):
        yield work
    work.solves = solve.call_count
    work.edges_scanned = sum(job.stats.edges_scanned for job in jobs)
