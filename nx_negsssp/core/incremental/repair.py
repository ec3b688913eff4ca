"""Mending a potential that one new edge violates, or finding the cycle that forbids it.

Let the edge go from u to v, and miss by some shortfall. It closes a negative cycle exactly if a
path from v to u has a reduced cost below the shortfall. So Dijkstra's algorithm runs forward from v
and backward from u, until the two radii add up to the shortfall. If no such path has appeared, the
ball around v is lowered and the ball around u raised, each node by its depth inside its ball.

The side that has read fewer edges goes next. So the work is about twice that of the cheaper side,
and joining two parts moves the smaller one.
"""

from ..certificate import CertificateError
from .search import Cost, Edge, Node, Search

#: The most strides by which a repair goes further than it must.
_MOST_STRIDES = 2**64


def repair(tail: Node, head: Node, shortfall: Cost, stride: Cost) -> list[Edge] | None:
    """Make room for an edge that is not linked yet, and give None.

    If there is none to be had, change nothing and give the lightest path from head to tail.
    `stride` is the size of a typical cost. It changes only the work of later repairs.
    """
    if head is tail:
        return []
    ahead, behind = Search(head, forward=True), Search(tail, forward=False)
    lightest, meeting = shortfall + stride * _MOST_STRIDES, head
    enough = shortfall
    while ahead.radius + behind.radius < enough:
        search, opposite = (ahead, behind) if ahead.work <= behind.work else (behind, ahead)
        for node in search.settle_next(limit=lightest):
            if node in opposite.labels:
                length = ahead.labels[node][0] + behind.labels[node][0]
                if length < lightest:  # Strictly, so that the two halves share no other node.
                    lightest, meeting = length, node
                    enough = min(shortfall, lightest)
    if lightest < shortfall:
        return ahead.path(meeting) + behind.path(meeting)

    # A costly repair goes further than it must, by up to half of the room that it has seen. Without
    # that, each link of a chain whose nodes are all tied to an origin would read the whole chain.
    room = min(lightest, ahead.radius + behind.radius) - shortfall
    strides = min(ahead.work, behind.work) ** 2 // 16
    shift = shortfall + min(room // 2, stride * strides)
    lowered = min(shift, ahead.radius)
    moved_down, moved_up = _move(ahead, lowered), _move(behind, shift - lowered)
    _certify(moved_down, moved_up)
    return None


def _move(search: Search, radius: Cost) -> list[Node]:
    """Move each node within the radius by its depth, and give those nodes."""
    moved = []
    for node in search.settled:
        depth = radius - search.labels[node][0]
        if depth <= 0:
            break
        node.potential += -depth if search.forward else depth
        moved.append(node)
    return moved


def _certify(moved_down: list[Node], moved_up: list[Node]) -> None:
    """Check each edge whose reduced cost may have fallen."""
    for tail in moved_down:
        for head, cost in tail.leaving.values():
            if tail.potential + cost < head.potential:
                raise CertificateError("a repaired potential")
    for head in moved_up:
        for tail, cost in head.entering.values():
            if tail.potential + cost < head.potential:
                raise CertificateError("a repaired potential")
