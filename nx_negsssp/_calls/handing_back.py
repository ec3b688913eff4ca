"""Giving a call that we stood in for to its library, and telling our decisions from our bugs."""

import logging
import sys
from collections.abc import Callable
from typing import TypeVar

import networkx as nx

from .._graphs.errors import HandBack, NegativeCycleError
from ..core.failures import is_refusal, reraise_interruption
from . import records

_T = TypeVar("_T")
_logger = logging.getLogger("nx_negsssp")

#: Raised on purpose wherever they are raised, or else by a limit of the machine.
_NO_BUGS = (nx.NetworkXException, MemoryError, RecursionError, Warning)
#: What Python raises for an argument of a kind that no one expected.
_BAD_ARGUMENT = (TypeError, ValueError, AttributeError, LookupError, ArithmeticError)


class _Cycle(HandBack):
    """The library may answer despite this negative cycle. If it fails, our error says more."""

    def __init__(self, error: NegativeCycleError) -> None:
        super().__init__("there is a negative cycle, which the library may answer despite")
        self.error = error


class _Unexpected(HandBack):
    """An error that we did not decide on: a bug, unless the call itself is at fault."""

    def __init__(self, error: Exception) -> None:
        super().__init__(_described(error))
        self.may_be_the_calls_fault = isinstance(error, _BAD_ARGUMENT)


def _described(error: Exception) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())


def as_hand_back(error: Exception) -> HandBack:
    """Why the library must answer a call in which we met this error."""
    if isinstance(error, HandBack):
        return error
    if isinstance(error, NegativeCycleError):
        return _Cycle(error)
    # The compiled readers say this too, and cannot mark their errors.
    edited = type(error) is RuntimeError and str(error).startswith("the graph changed")
    if is_refusal(error) or isinstance(error, _NO_BUGS) or edited or sys.is_finalizing():
        return HandBack(_described(error))
    return _Unexpected(error)


def hand_back(function: str, why: HandBack, theirs: Callable[[], _T]) -> _T:
    """The library's own answer or error. The report, and for a bug the log, say why it was asked.

    Call this outside the `except` block, so that the library's error does not mention ours.
    """
    is_bug = isinstance(why, _Unexpected)
    try:
        return theirs()
    except Exception as error:
        reraise_interruption(error)
        if isinstance(why, _Cycle):
            raise why.error from None
        if isinstance(why, _Unexpected) and why.may_be_the_calls_fault:
            is_bug = False  # The library does not take it either.
        raise
    finally:
        if is_bug:
            report_bug(function, str(why))
        else:
            records.decline(function, "handed back", str(why))


def report_bug(function: str, what: str) -> None:
    records.decline(function, "our bug", what)
    _logger.warning("%s went to its own library because of a bug in nx-negsssp: %s", function, what)
