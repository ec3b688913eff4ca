"""Which infinities mean that there is no edge.

`inf` always does. So does `-inf` in a graph that is read for its longest paths or its greatest
mean, as in max-plus algebra. That is a context and not an argument, because every reader reaches
the check of a weight by a way of its own, some of them through compiled code.
"""

import contextlib
import math
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

_MAXIMISING = ContextVar("maximising", default=False)


@contextlib.contextmanager
def maximising(longest: bool = True) -> Iterator[None]:
    """A context in which a weight of -inf is read as no edge, if `longest` is true.

    Nothing that is read in it may be kept for a later call, to which -inf could be an error.
    """
    token = _MAXIMISING.set(longest)
    try:
        yield
    finally:
        _MAXIMISING.reset(token)


def means_no_edge(values: Any) -> Any:
    """Whether a number is such an infinity, or for an array, which of its entries are."""
    if _MAXIMISING.get():
        return (values == math.inf) | (values == -math.inf)
    return values == math.inf
