"""Warnings that point at the caller's own line."""

import sys
import warnings


def outside(*packages: str) -> int:
    """For a warning: the stack level of the nearest caller that is in none of these packages."""
    level = 1
    frame = sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(packages):
        level += 1
        frame = frame.f_back
    return level


def warn(message: str) -> None:
    """Warn that the input may not mean what it was taken to."""
    warnings.warn(message, UserWarning, stacklevel=outside("nx_negsssp.", "networkx."))
