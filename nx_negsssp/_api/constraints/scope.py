"""An open transaction, and whether the code that is running lies inside its block."""

from __future__ import annotations

import contextlib
import contextvars
import inspect
import sys
from collections.abc import Callable
from types import FrameType
from typing import Literal, TypeAlias

#: "collected" is for the block of a generator that the garbage collector has closed, and
#: "overtaken" for one that was undone because an outer block ended first.
Outcome: TypeAlias = Literal["open", "kept", "undone", "collected", "overtaken"]
#: Where an edit came from, as seen from the innermost block: from inside it, from the caller of a
#: generator that is suspended in it, or from a thread or task that it did not start.
Author: TypeAlias = Literal["block", "caller", "stranger"]

_GENERATOR = inspect.CO_GENERATOR | inspect.CO_ASYNC_GENERATOR
#: For each outermost scope, the serial of the last one in it that this task or thread has entered.
#: A new task inherits that. It is never set on the way out, which may be inside the collector.
_ENTERED: contextvars.ContextVar[dict[Scope, int]] = contextvars.ContextVar("nx_negsssp scopes")


class Scope:
    """An open transaction. Those of one system form a stack."""

    __slots__ = (
        "_generator",
        "_outermost",
        "_serial",
        "_serials",
        "_within",
        "depth",
        "log_length",
        "outcome",
        "way_out",
    )

    def __init__(self, way_out: Callable[[], object] | None, frame: FrameType) -> None:
        """`frame` is the one that runs the `with` statement."""
        #: A weak reference to something that lives until the block is left, if there is one.
        self.way_out = way_out
        self.outcome: Outcome = "open"
        self.depth = 0
        self.log_length = 0
        self._generator = _generator_of(frame) if frame.f_code.co_flags & _GENERATOR else None
        self._within: Author = "block"
        self._outermost: Scope | None = None
        self._serial = 0
        self._serials = 0  # The outermost scope gives them out.

    def enter(self, outer: Scope | None) -> None:
        """Make the running code its block. Raises RuntimeError if that is not within `outer`."""
        outermost = self
        if outer is not None:
            self._within = outer.author()
            if self._within == "stranger":
                raise RuntimeError(
                    "two transactions overlap without nesting: another task or thread has one open "
                    "on these constraints. Hold a lock around each whole block, or use a copy()"
                )
            outermost = self._outermost = outer._outermost or outer
            self._serial = outermost._serials = outermost._serials + 1
            self.depth = outer.depth + 1
        entered = {outermost: self._serial}
        for scope, serial in _ENTERED.get({}).items():
            if scope.outcome == "open" and scope is not outermost and not scope.is_over():
                entered[scope] = serial
        _ENTERED.set(entered)

    def author(self) -> Author:
        """What the running code is to this block."""
        if _ENTERED.get({}).get(self._outermost or self, -1) < self._serial:
            return "stranger"
        if self.outcome == "collected":  # That has happened in the midst of the running call.
            return "caller"
        if self._generator is not None and not _is_running(self._generator):
            return "caller"
        return self._within

    def close(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self._generator = None

    def is_over(self) -> bool:
        """Whether its block has been left, even with no word of how it ended."""
        return self.outcome != "open" or (self.way_out is not None and self.way_out() is None)


def _generator_of(frame: FrameType) -> FrameType | None:
    """The frame that holds a block, if it is a generator's.

    A generator that `contextlib` has made into a context manager leaves that to whoever entered it.
    """
    while frame.f_code.co_flags & _GENERATOR:
        caller = frame.f_back
        if caller is None or caller.f_back is None or caller.f_globals is not vars(contextlib):
            return frame
        frame = caller.f_back
    return None


def _is_running(frame: FrameType) -> bool:
    """Whether it is on this thread's stack. Without the GIL, no other stack is safe to read."""
    running: FrameType | None = sys._getframe()
    while running is not None and running is not frame:
        running = running.f_back
    return running is not None
