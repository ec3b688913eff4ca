"""The distances along a forest, in the arithmetic of its weights."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import NONE, Floats, Mask
from .certificate import Forest
from .numbers.sums import negated_sums


class Sums:
    """A distance for each node. Those of the nodes that are not reached mean nothing.

    Durations and the like are still counts: `weights.unit.restore` gives the caller's type.
    """

    def __init__(self, values: NDArray[Any]) -> None:
        #: They are int64, float64 or objects. An int among floats is held as a float here.
        self.values = values

    def at(self, node: int) -> Any:
        """One distance, in the type that Python's own arithmetic would give it."""
        return self.values.item(node)

    def typed(self) -> NDArray[Any]:
        """An array whose items are each as `at` gives them."""
        return self.values

    def negated(self, reached: Mask) -> "Sums":
        are_floats = self.values.dtype == np.float64
        return Sums(negated_sums(self.values if are_floats else np.where(reached, self.values, 0)))


class MixedSums(Sums):
    """Sums of ints and floats. Which of them are ints is found out only if somebody asks."""

    def __init__(self, values: Floats, forest: Forest, integral: Mask) -> None:
        """`integral` marks the edges whose weights are ints."""
        super().__init__(values)
        self._forest = forest
        self._integral = integral

    @functools.cached_property
    def _are_ints(self) -> Mask:
        floats_on_path = self._forest.float_sums((~self._integral).astype(np.float64))
        return np.equal(floats_on_path, 0)

    def at(self, node: int) -> Any:
        value = self.values.item(node)
        return int(value) if self._are_ints[node] else value

    def typed(self) -> NDArray[Any]:
        typed = self.values.astype(object)
        typed[self._are_ints] = self.values[self._are_ints].astype(np.int64)
        return typed

    def negated(self, reached: Mask) -> Sums:
        return MixedSums(super().negated(reached).values, self._forest, self._integral)


def sums_of_floats(values: Floats, forest: Forest, integral: Mask | None) -> Sums:
    """The sums that floats gave along a forest. They must hold every sum of its ints exactly."""
    if integral is None:
        return Sums(values)
    on_forest = integral[forest.via[forest.via != NONE]]
    if on_forest.all():
        return Sums(np.where(np.isfinite(values), values, 0).astype(np.int64))
    return MixedSums(values, forest, integral) if on_forest.any() else Sums(values)
