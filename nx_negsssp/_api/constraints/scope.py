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

GENERATOR = inspect.CO_GENERATOR | inspect.CO_ASYNC_GENERATOR
#: The last scope, of any system, that this task or thread has entered. A new task inherits it. It
#: is never set on the way out, which may be inside the collector.
ENTERED: contextvars.ContextVar[Scope | None] = contextvars.ContextVar(
    "nx_negsssp scope", default=None
)


class Scope:
    """An open transaction. Those of one system form a stack, whichever threads opened them.

    `Store.begin` fills it in, since a call of `__init__` would be a tenth of an empty transaction.
    """

    __slots__ = ("around", "depth", "generator", "holder", "log_length", "outcome", "way_out")

    depth: int
    log_length: int
    outcome: Outcome
    #: A weak reference to something that lives until the block is left, if there is one.
    way_out: Callable[[], object] | None
    #: The frame that holds the block, if it is a generator's.
    generator: FrameType | None
    #: The innermost scope of the stack that was not suspended when this one began.
    holder: Scope | None
    #: The innermost scope, of any system, that this one's task or thread was then in.
    around: Scope | None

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


def generator_of(frame: FrameType) -> FrameType | None:
    """The frame that holds a block, if it is a generator's.

    A generator that `contextlib` has made into a context manager leaves that to whoever entered it.
    """
    while frame.f_code.co_flags & GENERATOR:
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
