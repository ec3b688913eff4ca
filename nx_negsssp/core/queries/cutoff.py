"""A limit on float distances. Slack may choose a path that misses it where a tied one does not."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from ..failures import suppress
from ..job import Job
from ..numbers.slack import Slack

_T = TypeVar("_T")
#: Far more than slack and rounding amount to. A false alarm only costs a second solve.
_NEAR = 1e-5


def just_misses(distances: Any, cutoff: Any) -> bool:
    """Whether some float among the distances is a little over the cutoff."""
    values = np.asarray(distances)
    if values.dtype == object:
        values = np.array([value for value in values.flat if isinstance(value, float)])
    if isinstance(cutoff, np.generic | np.ndarray):
        cutoff = cutoff.item()  # A narrow float would overflow in the comparison below.
    if cutoff is None or values.dtype.kind != "f" or not abs(cutoff) < 1e300:
        return False
    limit = float(cutoff)
    return bool(((values > limit) & (values <= limit + _NEAR * (abs(limit) + _NEAR))).any())


def without_slack(job: Job, solve: Callable[[], _T], found: _T, cycle: type[Exception]) -> _T:
    """What `solve` gives with no slack, or `found` if rounding then makes a `cycle`."""
    slack, job.slack = job.slack, Slack(0.0, 0.0, default=False)
    try:
        with suppress(cycle):
            return solve()
        return found
    finally:
        job.slack = slack
