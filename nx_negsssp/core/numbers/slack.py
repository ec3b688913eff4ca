"""Slack: how far below zero a cycle of floats may sum before it counts as negative.

`Tolerance` in kernels/base/float_costs.hpp is the same rule, for the loops that make costs.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

#: Significant bits of a Python float.
DOUBLE = 53
#: What `rtol` is when the caller gives `atol` alone.
RTOL = 1e-10
#: (share of the weight, ceiling): for weights that were computed, and for logarithms near zero.
_FLOORS = ((1e-10, 1e-9), (1e-6, 1e-15))


class Slack(NamedTuple):
    """An edge's slack is atol + rtol * abs(weight), and by default at least each of the floors.

    It never falls as the weight's magnitude grows.
    """

    rtol: float = 2.0**-50
    atol: float = 0.0
    default: bool = True

    def for_precision(self, bits: int) -> Slack:
        """By default, a float of so many significant bits gets two units in its last place."""
        return self._replace(rtol=max(self.rtol, 2.0 ** (2 - bits))) if self.default else self

    def of(self, magnitudes: Any) -> Any:
        """For a float, or an array of them."""
        slack = self.atol + self.rtol * magnitudes
        for share, ceiling in _FLOORS if self.default else ():
            slack = np.maximum(slack, np.minimum(share * magnitudes, ceiling))
        return slack

    def exactly(self, magnitude: Fraction) -> Fraction:
        """For a number that no float may hold."""
        floors = [min(Fraction(share) * magnitude, Fraction(top)) for share, top in _FLOORS]
        slack = Fraction(self.atol) + Fraction(self.rtol) * magnitude
        return max(slack, *floors) if self.default else slack
