"""The styles of number among a system's bounds, which decide the type of its answers."""

import functools
import itertools
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ..failures import reraise_interruption
from ..numbers.kind import WeightKind
from ..numbers.kinds import common_kind, kind_of
from ..numbers.scalars import is_exact
from ..numbers.tags import SHORT_FLOATS
from ..numbers.units import Unit


@dataclass(frozen=True, slots=True, eq=False)
class Style:
    """What bounds must share to be alike. There is one object for each."""

    cls: type
    kind: WeightKind
    is_exact: bool
    unit: Unit | None
    #: A float that is narrower than Python's is added as one of those.
    summed_as: type


@functools.cache
def _style(cls: type, kind: WeightKind, exact: bool, unit: Unit | None) -> Style:
    return Style(cls, kind, exact, unit, float if cls in SHORT_FLOATS.values() else cls)


def _look_up(bound: Any) -> Style:
    kind = kind_of(bound)
    unit = kind.unit_of([bound]) if kind.has_unit else None
    cls: type = type(bound)
    return _style(cls, kind, not kind.rounds or is_exact(bound), unit)


INTEGER, _WHOLE_FLOAT, _FLOAT = map(_look_up, (0, 0.0, 0.5))
#: The usual types whose values are all of one style. Looking them up would slow each add.
_BY_TYPE = {cls: _look_up(cls()) for cls in (int, Fraction, Decimal, timedelta)}


def style_of(bound: Any) -> Style:
    if type(bound) is float:
        return _WHOLE_FLOAT if bound.is_integer() and is_exact(bound) else _FLOAT
    return _BY_TYPE.get(type(bound)) or _look_up(bound)


@functools.lru_cache(maxsize=256)
def can_mix(first: Style, second: Style) -> bool:
    """Whether Python can add bounds of these two styles."""
    kind = common_kind(frozenset({first.cls, second.cls}))
    if kind is None or not kind.rounds:
        return kind is not None
    try:
        for one, other in itertools.permutations([first.summed_as(), second.summed_as()]):
            _ = one + other, one - other
    except TypeError as error:
        reraise_interruption(error)
        return False
    return True


class Arithmetic(NamedTuple):
    """How the length of a path becomes an answer. That is in one of two ways."""

    #: Bounds that are exact and of one kind are never added up: this turns costs into answers,
    #: given the scale. Open ends are the only floats among the costs, and stay as they are.
    from_costs: Callable[[list[Any], int], list[Any]] | None = None
    #: Any others are added along the path, in this context. A path of no edges has this length.
    context: Callable[[], AbstractContextManager[object]] = nullcontext
    zero: Any = None
    #: Whether those sums can round, and whether some bound is an inexact float.
    rounds: bool = False
    has_slack: bool = False


@functools.lru_cache(maxsize=256)
def arithmetic_of(styles: frozenset[Style]) -> Arithmetic:
    """The arithmetic of bounds that can all be added to each other."""
    kind = common_kind(frozenset(style.cls for style in styles))
    assert kind is not None
    if kind.has_unit:
        unit = kind.unit_of([style.unit.restore(0) for style in styles if style.unit])
        return Arithmetic(functools.partial(_in_unit, unit, unit.size))
    types = {style.summed_as for style in styles}
    has_slack = not all(style.is_exact for style in styles)
    if types <= {int}:
        return Arithmetic(_integers)
    if types == {float} and not has_slack:
        return Arithmetic(_whole_floats)
    zero = types.pop()() if len(types) == 1 else 0
    return Arithmetic(context=kind.arithmetic, zero=zero, rounds=kind.rounds, has_slack=has_slack)


def _integers(costs: list[Any], scale: int) -> list[Any]:
    if scale == 1:
        return costs
    return [cost if type(cost) is float else cost // scale for cost in costs]


def _whole_floats(costs: list[Any], scale: int) -> list[Any]:
    return [cost / scale for cost in costs]


def _in_unit(unit: Unit, size: Fraction, costs: list[Any], scale: int) -> list[Any]:
    top, bottom = size.denominator, size.numerator * scale
    return [cost if type(cost) is float else unit.restore(cost * top // bottom) for cost in costs]
