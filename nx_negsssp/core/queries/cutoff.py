"""A limit on distances.

Among floats, slack may choose a path that misses it where a tied one does not.
"""

import math
from collections.abc import Callable
from decimal import Decimal
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from ..arrays import Floats, Mask, Number, where
from ..failures import refusal, suppress
from ..graph import group_by_tail
from ..job import Job
from ..numbers.kind import BadWeight
from ..numbers.scalars import checked, has_unit, unit_of
from ..numbers.slack import Slack
from ..numbers.units import AS_GIVEN, Unit
from ..tree import Tree
from .ties import tight_edges

_T = TypeVar("_T")
#: Far more than slack and rounding amount to. A false alarm only costs a second solve.
_NEAR = 1e-5
#: To list so few nodes costs less than to choose among them.
_FEW_NODES = 256
_FLOATS = (float, np.floating)


def held_cutoff(cutoff: Any, unit: Unit) -> Any:
    """What held distances in that unit are to be compared with. None stays None."""
    if cutoff is None or (unit is AS_GIVEN and not has_unit(cutoff)):
        return cutoff
    if not has_unit(cutoff) and cutoff in (math.inf, -math.inf):
        return cutoff
    try:
        limit = unit.limit(checked(cutoff)) if has_unit(cutoff) else None
    except BadWeight as bad:
        raise refusal(bad.error_type(f"the cutoff is {cutoff!r}{bad.reason}")) from None
    if limit is None:
        kind = "plain numbers" if unit is AS_GIVEN else f"of type {type(unit.restore(0)).__name__}"
        raise refusal(TypeError(f"the cutoff {cutoff!r} does not suit weights that are {kind}"))
    return limit


def exceeds(distance: Any, cutoff: Any) -> bool:
    """Whether a distance in the caller's type is past the cutoff."""
    unit = unit_of(distance) if has_unit(distance) else AS_GIVEN
    held = distance if unit is AS_GIVEN else unit.count(distance)
    return bool(held > held_cutoff(cutoff, unit))


def just_past(cutoff: Any) -> float | None:
    """A float that is a little over the cutoff, or None unless that is an ordinary number."""
    if has_unit(cutoff):
        return None
    if isinstance(cutoff, np.generic | np.ndarray):
        cutoff = cutoff.item()  # A float32 would overflow in the comparison below.
    is_number = isinstance(cutoff, float | int | Real | Decimal)
    if not is_number or not abs(cutoff) < 1e300:
        return None
    return float(cutoff) + _NEAR * (abs(float(cutoff)) + _NEAR)


def worth_listing(tree: Tree, cutoff: Any, job: Job) -> Mask | None:
    """The roots, the nodes up to just past the cutoff, and all on a shortest path to one of those.

    None stands for every node that the tree reaches.
    """
    weights = tree.weighted.weights
    if cutoff is None or len(tree.forest.order) <= max(_FEW_NODES, len(tree.sources)):
        return None
    limit = just_past(held_cutoff(cutoff, weights.unit))
    if limit is None or tree.sums.values.dtype == object:
        return None
    listed: Mask = tree.reached() & (tree.sums.values <= limit)
    listed[tree.sources] = True
    if 2 * np.count_nonzero(listed) > len(tree.forest.order):
        return None
    if not weights.negative:
        return listed
    graph = tree.weighted.graph
    tight = tight_edges(tree, job)
    backward = group_by_tail(graph.num_nodes, graph.heads[tight], graph.tails()[tight])
    return backward.graph.reached_from(where(listed))


def just_misses(distances: list[Number] | Floats, cutoff: Any) -> bool:
    """Whether some float among the distances is a little over the cutoff, which is any number."""
    if (high := just_past(cutoff)) is None:
        return False
    low = float(cutoff.item() if isinstance(cutoff, np.ndarray) else cutoff)
    if isinstance(distances, np.ndarray):
        return bool(((distances > low) & (distances <= high)).any())
    if not max(distances, default=low) > low:
        return False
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
