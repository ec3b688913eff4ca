"""One solve for many rows, after which a checker takes each of them without a search."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ..certificate import CycleFound
from ..engines import solve
from ..graph import group_by_tail
from ..job import Job
from ..numbers import wide
from ..numbers.costs import Costs
from .costs import finer_scale
from .row import EdgeList, Row, edge_list

#: So few rows are quicker one by one.
_FEW_ROWS = 32


class HeadStart(NamedTuple):
    """A scale for some rows' costs, and a potential that suits them up to their first conflict."""

    scale: int
    potential: dict[Hashable, int]


def head_start(rows: Sequence[Row], make_job: Callable[[], Job]) -> HeadStart:
    if len(rows) <= _FEW_ROWS:
        return HeadStart(1, {})
    job = make_job()
    listed = edge_list(rows)
    weights = listed.edges
    scale = 1
    for denominator, _ in Counter(edge.denominator for edge in weights).most_common():
        scale = finer_scale(scale, denominator)
    # A potential for costs that are rounded down suits the true ones. If they leave no room for
    # that, one for costs that are rounded up nearly does.
    floors = [edge.numerator * scale // edge.denominator for edge in weights]
    try:
        labels = _potential(listed, _packed(floors, len(listed.numbers)), len(floors), job)
    except CycleFound:
        ceilings = [-(-edge.numerator * scale // edge.denominator) for edge in weights]
        labels = _potential_before_conflict(listed, _packed(ceilings, len(listed.numbers)), job)
    return HeadStart(scale, dict(zip(listed.numbers, labels, strict=True)))


def _packed(costs: list[int], num_nodes: int) -> Costs:
    bits = max(map(abs, costs), default=0).bit_length()
    return Costs(wide.pack(costs, wide.limbs_for(bits, num_nodes)), bits, negative=True)


def _potential(listed: EdgeList, costs: Costs, count: int, job: Job) -> list[int]:
    """A potential for the first so many edges. Raises CycleFound, with their positions."""
    graph, positions, _ = group_by_tail(
        len(listed.numbers), listed.tails[:count], listed.heads[:count]
    )
    try:
        return wide.unpack(solve(graph, costs.take(positions), graph.all_nodes(), job).labels)
    except CycleFound as found:
        raise CycleFound(positions[found.edges]) from None


def _potential_before_conflict(listed: EdgeList, costs: Costs, job: Job) -> list[int]:
    """A potential for as many of the first edges as have one, found by bisection."""
    labels = [0] * len(listed.numbers)
    fitting = 0
    count = most = len(listed.tails)
    while fitting < most:
        is_first = count == len(listed.tails)
        try:
            labels = _potential(listed, costs, count, job)
            fitting = count
        except CycleFound as found:
            most = int(np.max(found.edges))
        # Most often there is one conflict, so all that comes before it is tried next.
        count = most if is_first else (fitting + most + 1) // 2
    return labels
