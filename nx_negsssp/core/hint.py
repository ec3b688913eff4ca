"""What one solve leaves for the next, on the same edges under other weights."""

from dataclasses import dataclass

import numpy as np

from .arrays import Indices
from .certificate import Forest


@dataclass
class Hint:
    """It saves time, and no answer depends on it."""

    sources: Indices
    forest: Forest
    #: Whether the last solve that had no hint read each edge only a few times.
    easy: bool
    #: Set once float sums have tied. Round numbers will tie again, and need exact costs.
    floats_tie: bool = False

    def spans(self, sources: Indices) -> bool:
        """Whether it shows that these sources reach every node."""
        whole = len(self.forest.order) == len(self.forest.parent)
        return whole and np.array_equal(self.sources, sources)


class RepairGaveUp(Exception):
    """Too much has changed for a quick repair, or there is a negative cycle."""
