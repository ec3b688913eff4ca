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

_GENERATOR = inspect.CO_GENERATOR | inspect.CO_ASYNC_GENERATOR
#: The last scope, of any system, that this task or thread has entered. A new task inherits it. It
#: is never set on the way out, which may be inside the collector.
ENTERED: contextvars.ContextVar[Scope | None] = contextvars.ContextVar(
    "nx_negsssp scope", default=None
)


class Scope:
    """An open transaction. Those of one system form a stack, whichever threads opened them."""

    __slots__ = ("around", "depth", "generator", "holder", "log_length", "outcome", "way_out")

    def __init__(
        self,
        stack: list[Scope],
        log_length: int,
        way_out: Callable[[], object] | None,
        frame: FrameType,
    ) -> None:
        """Make the running code its block. `frame` is the one that runs the `with` statement."""
        self.depth = len(stack)
        self.log_length = log_length
        #: A weak reference to something that lives until the block is left, if there is one.
        self.way_out = way_out
        self.outcome: Outcome = "open"
        self.generator = _generator_of(frame) if frame.f_code.co_flags & _GENERATOR else None
        #: The innermost scope of the stack that was not suspended when this one began.
        self.holder: Scope | None = stack[-1].running() if stack else None
        around = ENTERED.get()
        while around is not None and around.outcome != "open":
            around = around.around
        #: The innermost scope, of any system, that this task or thread was in.
        self.around: Scope | None = around
        ENTERED.set(self)

    def running(self) -> Scope | None:
        """This scope, or if its generator is suspended, the innermost holder whose is not."""
        scope: Scope | None = self
        while scope is not None and scope.generator is not None:
            if _is_running(scope.generator):
                break
            scope = scope.holder
        return scope

    def holds(self, running: Scope | None) -> bool:
        """Whether this one was not suspended at a time when `running()` gave that scope."""
        while running is not None and running.depth > self.depth:
            running = running.holder
        return running is self

    def strangers(self, entered: set[Scope | None]) -> set[Scope | None]:
        """Those values of `ENTERED` whose task or thread was not inside this block."""
        is_inside: dict[Scope | None, bool] = {self: True, None: False}
        for scope in entered:
            chain = []
            while scope is not None and scope not in is_inside:
                chain.append(scope)
                scope = scope.around
            is_inside.update(dict.fromkeys(chain, is_inside[scope]))
        return {scope for scope in entered if not is_inside[scope]}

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
