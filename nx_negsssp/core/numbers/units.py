"""The way back from the numbers that we hold and add, to the weights that the caller knows."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from ..arrays import Words


@dataclass(frozen=True)
class Unit:
    """What a held number stands for. This one is for numbers that stand for themselves.

    A kind that is no plain number is held as an integer count of some unit, a subclass of this.
    """

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        return "AS_GIVEN" if self is AS_GIVEN else super().__reduce_ex__(protocol)

    @property
    def size(self) -> Fraction:
        """What one count is worth, in a measure that all the units of its kind share."""
        return Fraction(1)

    @property
    def array_type(self) -> np.dtype[Any]:
        """The type that `restore_array` gives counts where it can."""
        return np.dtype(object)

    def count(self, weight: Any) -> int | None:
        """How many of this unit a checked weight is, or None if no whole number is exact."""
        return None

    def limit(self, cutoff: Any) -> int | None:
        """The greatest count within a checked cutoff, or None if that is of another kind."""
        return self.count(cutoff)

    def restore(self, held: Any) -> Any:
        """A held weight, or a finite sum of them, in the caller's type."""
        return held

    def restore_quotient(self, held: Fraction) -> Any:
        """A mean of counts in the caller's type, as nearly as that can say it."""
        return self.restore(round(held))

    def restore_list(self, held: list[Any]) -> list[Any]:
        """A list of held numbers, each in the caller's type."""
        return held if self is AS_GIVEN else [self.restore(number) for number in held]

    def restore_array(self, held: NDArray[Any], *, unreached: float = math.inf) -> NDArray[Any]:
        """An array of held numbers in the caller's type. It may hold inf and -inf.

        `unreached` is the one of those that stands for a node with no path.
        """
        return held if self is AS_GIVEN else self.restore_objects(held)

    def restore_objects(self, held: NDArray[Any]) -> NDArray[np.object_]:
        """An array of held numbers as the caller's objects. inf and -inf stay as they are."""
        restored = [
            count if abs(count) == math.inf else self.restore(int(count))
            for count in held.ravel().tolist()
        ]
        return np.fromiter(restored, object, held.size).reshape(held.shape)


AS_GIVEN = Unit()


@dataclass(frozen=True, eq=False)
class Counts:
    """A column of checked weights, as counts of one unit. Its items are the weights."""

    counts: Words
    unit: Unit

    def __len__(self) -> int:
        return len(self.counts)

    def __iter__(self) -> Iterator[Any]:
        return map(self.unit.restore, self.counts.tolist())
