"""What a checker's rows allow each variable, in the caller's types.

The kernel keeps the trees of its latest reads and repairs them, so these cost what has changed.
"""

from collections.abc import Collection, Hashable
from fractions import Fraction
from typing import Any

from ..numbers.kind import Weight
from ..numbers.kinds import nearest_float
from ..numbers.reading import read_weights
from ..numbers.scalars import as_fraction
from .checker import Checker
from .costs import SLACK

#: As an origin, it lets every variable start at zero.
_EVERY_NODE = -1


def earliest(checker: Checker, variable: Hashable) -> Weight:
    """One variable's value in `solution`."""
    return _least_values(checker, [checker.graph.nodes[variable]])[0]


def solution(checker: Checker) -> dict[Hashable, Weight]:
    """The least values that meet every row and are nowhere negative."""
    nodes = checker.graph.nodes_in_order()
    return dict(zip(nodes, _least_values(checker, nodes.values()), strict=True))


def windows(checker: Checker, origin: Hashable) -> dict[Hashable, tuple[Weight, Weight]]:
    """The least and the greatest that each variable can exceed the origin by."""
    nodes = checker.graph.nodes_in_order()
    least = _values(checker, nodes[origin], nodes.values(), is_least=True)
    greatest = _values(checker, nodes[origin], nodes.values(), is_least=False)
    return dict(zip(nodes, _paired(checker, least, greatest), strict=True))


def bounds(checker: Checker, u: Hashable, v: Hashable) -> tuple[Weight, Weight]:
    """The window of one variable from another, by a search between the two."""
    graph = checker.graph
    arithmetic = checker.arithmetic()

    def ends() -> list[Any]:
        origin, node = graph.nodes[u], graph.nodes[v]
        return [
            graph.kernel.between(origin, node, is_least, arithmetic.zero)
            for is_least in (True, False)
        ]

    if arithmetic.from_costs is not None:
        least, greatest = arithmetic.from_costs(ends(), graph.scale)
    else:
        with arithmetic.context():
            least, greatest = ends()
    return _paired(checker, [least], [greatest])[0]


def _values(checker: Checker, origin: int, nodes: Collection[int], *, is_least: bool) -> list[Any]:
    graph = checker.graph
    arithmetic = checker.arithmetic()
    if arithmetic.from_costs is not None:
        return arithmetic.from_costs(
            graph.kernel.values(origin, is_least, nodes, None), graph.scale
        )
    with arithmetic.context():
        return graph.kernel.values(origin, is_least, nodes, arithmetic.zero)


def _least_values(checker: Checker, nodes: Collection[int]) -> list[Any]:
    """Values of the solution, such that no row misses by over its slack.

    Float sums along near-tied paths can miss by a whole path's slack. The costs never do, but they
    include the slack and so look less round: they are the second choice.
    """
    sums = _values(checker, _EVERY_NODE, nodes, is_least=True)
    if not checker.arithmetic().has_slack or not _is_a_row_missed(checker):
        return sums
    graph = checker.graph
    costs = graph.kernel.values(_EVERY_NODE, True, nodes, None)
    values = [Fraction(cost) / graph.scale for cost in costs]
    return [
        total if as_fraction(total) == value else nearest_float(value)
        for total, value in zip(sums, values, strict=True)
    ]


def _is_a_row_missed(checker: Checker) -> bool:
    """The kernel knows only a float64's slack, so a narrower float's is checked here."""
    misses = checker.graph.kernel.misses()
    if not misses:
        return False
    edges = [checker.graph.rows[number // 2].edge(number % 2) for number, _ in misses]
    weights = read_weights([edge.bound for edge in edges], name=int)
    return bool((weights.slacks(SLACK) < [amount for _, amount in misses]).any())


def _paired(checker: Checker, least: list[Any], greatest: list[Any]) -> list[tuple[Any, Any]]:
    """Rounding can put two ends that should be equal in the wrong order."""
    pairs = zip(least, greatest, strict=True)
    if not checker.arithmetic().rounds:
        return list(pairs)
    return [(low, low) if low > high else (low, high) for low, high in pairs]
