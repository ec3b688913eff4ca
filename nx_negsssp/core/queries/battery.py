"""A battery's charge and capacity: checked, and set against a graph's weights and costs."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..numbers.costs import Costs
from ..numbers.kind import BadWeight, NotFinite, Weight
from ..numbers.kinds import common_kind, kind_of
from ..numbers.scalars import as_fraction, checked, has_unit, is_exact
from ..numbers.units import AS_GIVEN
from ..numbers.weights import Weights


class Limits(NamedTuple):
    """The labels at which a battery is full and empty, in half costs.

    A label is the charge used. It is a sum of costs, or that plus the charge less the capacity,
    which need not be a whole cost. An odd label stands for one of the second sort that is not. So
    labels compare exactly, whatever the charge and the capacity are.
    """

    full: int
    empty: int


class Battery(NamedTuple):
    """The charge at a source, and the most that the battery holds, or None for no ceiling."""

    charge: Weight
    capacity: Weight | None

    @staticmethod
    def of(charge: object, capacity: object) -> Battery | None:
        """A caller's two arguments, checked. None if neither was given."""
        if charge is None:
            if capacity is not None:
                raise TypeError("capacity needs a charge: for a full battery, make them equal")
            return None
        start = _amount("charge", charge)
        if start is None:
            raise ValueError(f"charge must be finite, not {charge!r}: for no limit, leave it out")
        ceiling = None if capacity is None else _amount("capacity", capacity)
        if ceiling is not None:
            if common_kind(frozenset({type(start), type(ceiling)})) is None:
                raise TypeError(f"the charge {charge!r} does not suit the capacity {capacity!r}")
            if as_fraction(start) > as_fraction(ceiling):
                raise ValueError(f"the charge {charge!r} is above the capacity {capacity!r}")
        return Battery(start, ceiling)

    def check_suits(self, weights: Weights) -> None:
        """Raise unless these weights could be taken from the charge and from the capacity."""
        for name, amount in zip(self._fields, self, strict=True):
            if amount is None or not len(weights):
                continue
            if weights.unit is AS_GIVEN:
                suits = common_kind(weights.types | {type(amount)}) is not None
            else:
                suits = has_unit(amount) and weights.unit.limit(amount) is not None
            if not suits or has_unit(amount) != (weights.unit is not AS_GIVEN):
                types = weights.types
                if weights.unit is not AS_GIVEN:
                    types = frozenset({type(weights.unit.restore(0))})
                names = " and ".join(sorted(cls.__name__ for cls in types))
                raise TypeError(f"the {name} {amount!r} does not suit weights of type {names}")

    def limits(self, weights: Weights, costs: Costs, num_nodes: int) -> Limits:
        """Its limits among the costs of these weights. Those past every path are drawn in."""
        one_cost = costs.weight_of_one * weights.unit.size
        beyond = num_nodes << costs.bits
        charge = as_fraction(self.charge) / one_cost
        full = Fraction(-beyond)
        if self.capacity is not None:
            full = max(full, charge - as_fraction(self.capacity) / one_cost)
        whole_full, part_full = divmod(full, 1)
        whole_empty, part_empty = divmod(min(charge, Fraction(beyond)), 1)
        return Limits(
            full=2 * whole_full + (part_full > 0),
            empty=2 * whole_empty + (part_full <= part_empty),
        )

    def distance_when_full(self, weights: Weights) -> Weight:
        """The charge less the capacity, in the type of these weights if that holds it."""
        amounts = [self.charge, self.capacity]
        kind = common_kind(frozenset(map(type, amounts)))
        assert kind is not None
        if kind.has_unit:
            unit = kind.unit_of(amounts)
            difference = as_fraction(self.charge) - as_fraction(self.capacity)
            return unit.restore(int(difference / unit.size))
        distance = kind.total([self.charge, kind_of(self.capacity).negated(self.capacity)])
        if kind.rounds and is_exact(distance):
            distance = int(distance)
        with weights.kind.arithmetic():
            return zero_of(weights) + distance


def zero_of(weights: Weights) -> Weight:
    """Zero in the type that all these weights are held as, or the int if they have several."""
    (cls, *others) = weights.types or {int}
    return 0 if others else cls()


def _amount(name: str, value: Any) -> Weight | None:
    """A checked charge or capacity, or None for infinity."""
    try:
        amount = checked(value)
    except NotFinite:
        raise ValueError(f"{name} must be at least zero, not {value!r}") from None
    except BadWeight as bad:
        raise bad.error_type(f"the {name} is {value!r}{bad.reason}") from None
    if amount is not None and as_fraction(amount) < 0:
        raise ValueError(f"{name} must be at least zero, not {value!r}")
    return float(amount) if isinstance(amount, np.float16 | np.float32) else amount
