"""Telling errors apart: input that we refuse, and an interruption that belongs to the program.

A signal handler may raise any class of exception between any two steps of our code. So code that
catches a built-in class, and goes on or raises another, first calls `reraise_interruption`. All is
read from the exception once it exists, and a call that raises none pays nothing.
"""

import functools
import signal
from types import CodeType, FrameType, TracebackType
from typing import TypeVar

_E = TypeVar("_E", bound=Exception)
#: The packages whose classes of exception our own work can raise.
_SOURCES = ("builtins", "decimal", "igraph", "networkx", "numpy", "nx_negsssp", "scipy")


def refusal(error: _E) -> _E:
    """The error, marked as our decision not to take some input, which its library may take.

    It keeps its class for a caller who asked for us. When we stand in, it becomes a `HandBack`.
    """
    vars(error)["_is_refusal"] = True
    return error


def is_refusal(error: BaseException) -> bool:
    return "_is_refusal" in vars(error)


def is_interruption(error: BaseException) -> bool:
    """Whether the program broke in with this error: from a signal handler, or another thread."""
    if isinstance(error, TimeoutError) or not isinstance(error, Exception):
        return True
    foreign = _foreign_frames(error)
    if not foreign:  # An exception that another thread sets leaves no frame, only its class.
        return type(error).__module__.partition(".")[0] not in _SOURCES
    if any(map(_was_given_its_caller, foreign)):
        return True
    handlers = {_code_of(signal.getsignal(number)) for number in signal.valid_signals()}
    return any(frame.f_code in handlers for frame in foreign)


def reraise_interruption(error: BaseException) -> None:
    if is_interruption(error):
        raise error


class suppress:
    """As `contextlib.suppress`, but it lets an interruption through."""

    def __init__(self, *classes: type[Exception]) -> None:
        self._classes = classes

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, at: TracebackType | None) -> bool:
        return isinstance(error, self._classes) and not is_interruption(error)


def _foreign_frames(error: BaseException) -> list[FrameType]:
    """The frames that the error has left, of code that is neither ours nor our libraries'.

    The frame that caught it is not one: that may itself be running inside a handler.
    """
    frames = []
    entry = error.__traceback__
    while entry is not None and (entry := entry.tb_next) is not None:
        module = str(entry.tb_frame.f_globals.get("__name__"))
        if module.partition(".")[0] not in _SOURCES:
            frames.append(entry.tb_frame)
    return frames


def _was_given_its_caller(frame: FrameType) -> bool:
    """Python passes a handler the frame that it interrupts. That shows even a handler which has
    since been replaced, as one that fires once often is."""
    values = list(frame.f_locals.values())
    values += [item for value in values if type(value) is tuple for item in value[-2:]]  # *args
    return frame.f_back is not None and any(value is frame.f_back for value in values)


def _code_of(handler: object) -> CodeType | None:
    """What runs first in a handler. That shows one which has deleted its arguments."""
    while isinstance(handler, functools.partial):
        handler = handler.func
    if not callable(handler):
        return None
    return getattr(handler, "__code__", None) or getattr(type(handler).__call__, "__code__", None)
