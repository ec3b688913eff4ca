"""A call, and the other that it is judged beside."""

from collections.abc import Callable
from typing import NamedTuple

from ..harness.timing import Options, Timed


class Both(NamedTuple):
    call: Timed
    beside: Timed


class Pair(NamedTuple):
    """A row of a table of ratios. Its graphs are built only if it is run."""

    name: str
    #: What the other call is.
    beside: str
    build: Callable[[Options], Both]
    #: The ratio that the call should stay within.
    aim: float
    turns: int = 2
