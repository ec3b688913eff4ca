"""Bounds as the exact costs that the kernel adds and compares.

A cost is a weight times a scale, which grows to make new costs whole. One that would take it past
its limit stays a Fraction: that is as exact, and slows only the sums that it is part of.
"""

import math
from fractions import Fraction
from typing import Any, TypeAlias

from ..numbers.costs import raised_ratio
from ..numbers.slack import Slack

Cost: TypeAlias = int | Fraction

SLACK = Slack()
#: It holds attoseconds, and floats down to 1e-10. Sums of up to 2**55 then fit two words.
_MOST_SCALE = 2**72


def slack_ratio(weight: Any) -> tuple[int, int]:
    """A weight and its allowance, as on any cycle that has an inexact float."""
    return raised_ratio(weight, SLACK)


def finer_scale(scale: int, denominator: int) -> int:
    """A multiple of the scale that the denominator divides, or the scale if that is too large."""
    finer = math.lcm(scale, denominator)
    return finer if finer <= _MOST_SCALE else scale
