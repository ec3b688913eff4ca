"""A limit on float distances. Slack may choose a path that misses it where a tied one does not."""

from collections.abc import Callable
from decimal import Decimal
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from ..arrays import Floats, Number
from ..failures import suppress
from ..job import Job
from ..numbers.slack import Slack

_T = TypeVar("_T")
#: Far more than slack and rounding amount to. A false alarm only costs a second solve.
_NEAR = 1e-5
_FLOATS = (float, np.floating)


def just_misses(distances: list[Number] | Floats, cutoff: Any) -> bool:
    """Whether some float among the distances is a little over the cutoff, which is any number."""
    if isinstance(cutoff, np.generic | np.ndarray):
        cutoff = cutoff.item()  # A narrow float would overflow in the comparison below.
    is_number = isinstance(cutoff, Real | Decimal)
    if not is_number or not abs(cutoff) < 1e300:
        return False
    low = float(cutoff)
    high = low + _NEAR * (abs(low) + _NEAR)
    if isinstance(distances, np.ndarray):
        return bool(((distances > low) & (distances <= high)).any())
    return any(isinstance(x, _FLOATS) and low < float(x) <= high for x in distances)


def without_slack(job: Job, solve: Callable[[], _T], found: _T, cycle: type[Exception]) -> _T:
    """What `solve` gives with no slack, or `found` if rounding then makes a `cycle`."""
    slack = job.slack
    job.slack = Slack(0.0, 0.0, default=False)
    try:
        with suppress(cycle):
            return solve()
        return found
    finally:
        job.slack = slack
