"""What one solve leaves for the next, on the same edges under other weights."""

from dataclasses import dataclass

import numpy as np

from .arrays import Indices
from .certificate import Forest


@dataclass
class Hint:
    """An earlier tree to start from. It saves time, and no answer depends on it."""

    sources: Indices
    forest: Forest
    #: Whether the last solve from scratch read each edge only a few times.
    easy: bool
    #: How many more solves will skip floats, since they last failed.
    float_backoff: int = 0

    def spans(self, sources: Indices) -> bool:
        """Whether it shows that these sources reach every node."""
        whole = len(self.forest.order) == len(self.forest.parent)
        return whole and np.array_equal(self.sources, sources)
