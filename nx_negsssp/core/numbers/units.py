"""The way back from the numbers that we hold and add, to the weights that the caller knows."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray


@dataclass(frozen=True)
class Unit:
    """What a held number stands for. This one is for numbers that stand for themselves.

    A kind that is no plain number is held as a count of some unit, which is a subclass of this.
    """

    def restore(self, held: Any) -> Any:
        """A held weight, or a finite sum of them, in the caller's type."""
        return held

    def restore_list(self, held: list[Any]) -> list[Any]:
        """The same for each of a list."""
        return held

    def restore_array(self, held: NDArray[Any]) -> NDArray[Any]:
        """The same for an array of any shape, which may hold inf and -inf."""
        return held


AS_GIVEN = Unit()
