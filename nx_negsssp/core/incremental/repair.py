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

#: More edges than any search reads.
_MANY_EDGES = 2**40


def repair(tail: Node, head: Node, shortfall: Cost, largest_cost: Cost) -> list[Edge] | None:
    """Make room for an edge that is not linked yet, and give None.

    If there is none to be had, change nothing and give the lightest path from head to tail.
    """
    if head is tail:
        return []
    stride = min(shortfall, largest_cost)
    far = shortfall + stride * _MANY_EDGES
    ahead, behind = Search(head, forward=True), Search(tail, forward=False)
    lightest, meeting = far, head
    while (radii := ahead.radius(far) + behind.radius(far)) < min(shortfall, lightest):
        is_ahead_next = ahead.scanned_after_next() <= behind.scanned_after_next()
        search, opposite = (ahead, behind) if is_ahead_next else (behind, ahead)
        for node in search.settle_next():
            if node in opposite.labels:
                length = ahead.labels[node][0] + behind.labels[node][0]
                if length < lightest:  # Strictly, so that the two halves share no other node.
                    lightest, meeting = length, node
    if lightest < shortfall:
        return ahead.path(meeting) + behind.path(meeting)

    # A costly repair goes further than it must, where there is room. Otherwise an origin that all
    # nodes are tied to would be moved a little, and all its edges read, for each link of a chain.
    room = min(lightest, radii) - shortfall
    shift = shortfall + min(room // 2, stride * (ahead.scanned + behind.scanned))
    lowered = min(shift, ahead.radius(far))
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
