"""Slack: how far below zero a cycle of floats may sum before it counts as negative.

The rule itself is in kernels/rules/slack.hpp. This module holds its settings, and calls it.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ..arrays import Floats

#: Significant bits of a Python float.
DOUBLE = _kernels.PRECISION_OF_TAG[_kernels.WeightTag.FLOAT]
#: What `rtol` is when the caller gives `atol` alone.
RTOL = _kernels.RTOL_BESIDE_ATOL


class Slack(NamedTuple):
    """The settings that decide each edge's slack."""

    rtol: float = _kernels.DEFAULT_RTOL
    atol: float = 0.0
    #: Whether the caller gave neither tolerance. Only then do the floors and precisions count.
    default: bool = True

    def for_precision(self, bits: int) -> Slack:
        """The settings for a float of so many significant bits."""
        return self._replace(rtol=_kernels.rtol_for_precision(self, bits))

    @overload
    def of(self, weights: float) -> float: ...
    @overload
    def of(self, weights: NDArray[np.floating]) -> Floats: ...
    def of(self, weights: float | NDArray[np.floating]) -> float | Floats:
        """The slack of a weight, or of each in an array."""
        if not isinstance(weights, np.ndarray):
            return _kernels.slack_of(self, float(weights))
        slacks = np.empty(len(weights))
        _kernels.slacks_of(self, np.ascontiguousarray(weights, np.float64), slacks)
        return slacks

    def allowance(self, weight: Fraction) -> Fraction:
        """What a weight that no float holds is raised by: about three quarters of its slack."""
        scale = weight.numerator.bit_length() - weight.denominator.bit_length()
        fraction, rest = math.frexp(abs(weight) / Fraction(2) ** scale)
        mantissa, exponent = _kernels.allowance(self, fraction, scale + rest)
        return mantissa * Fraction(2) ** exponent
