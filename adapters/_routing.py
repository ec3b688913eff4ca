"""Replacing a library's functions, and putting them back."""

from __future__ import annotations

import functools
import inspect
import threading
from collections.abc import Callable, Mapping, Sequence
from types import ModuleType
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from nx_negsssp._calls import records
from nx_negsssp._calls.handing_back import as_hand_back, hand_back
from nx_negsssp._calls.installation import Installation
from nx_negsssp._calls.retired import retire
from nx_negsssp._graphs.errors import HandBack
from nx_negsssp.core.failures import reraise_interruption, suppress
from nx_negsssp.core.job import ALGORITHMS

_Function: TypeAlias = Callable[..., Any]
#: What holds a library's functions.
_Owner: TypeAlias = type | ModuleType
#: The reasons for leaving a call to its library.
NONE_NEGATIVE = "no weight is negative"
THEIRS_IS_QUICKER = "no weight is negative, and the library is quicker on such a call"
_OUR_KEYWORDS = {"seed", "rtol", "atol"}
_OUR_ALGORITHMS = frozenset(ALGORITHMS) - {"auto"}


class _Replaced(NamedTuple):
    owner: _Owner
    name: str
    original: _Function | None  # None where it was inherited.
    routed: _Function


class Router:
    """Sends calls of `owner`'s functions to ours of the same names, unless `why_leave` objects.

    That gets the function's name and the call's arguments by name. It gives the reason to leave the
    call to the library, or None. It may replace an argument by what it has made of it.
    `others` are further (owner, name) pairs to replace, each with what makes its replacement.
    """

    def __init__(
        self,
        library: str,
        owner: _Owner,
        functions: Sequence[_Function],
        why_leave: Callable[[str, dict[str, Any]], str | None],
        others: Mapping[tuple[_Owner, str], Callable[[], _Function]] = {},
    ) -> None:
        self._library = library
        self._owner = owner
        self._functions = functions
        self._why_leave = why_leave
        self._others = others
        self._replaced: list[_Replaced] = []
        self._is_on = False
        self._lock = threading.Lock()

    def install(self) -> Installation:
        with self._lock:
            if self._is_on:
                return Installation(None)
            self._is_on = True
            for ours in self._functions:
                theirs: Any = getattr(self._owner, ours.__name__, None)
                if self._is_librarys(theirs):
                    self._replace(self._owner, ours.__name__, self._route(theirs, ours))
            for (owner, name), make in self._others.items():
                if self._is_librarys(getattr(owner, name)):
                    self._replace(owner, name, make())
            return Installation(self.uninstall)

    def uninstall(self) -> None:
        with self._lock:
            self._is_on = False
            while self._replaced:
                owner, name, original, routed = self._replaced.pop()
                if vars(owner).get(name) is not routed:
                    continue  # The program has put its own there since.
                if original is None:
                    delattr(owner, name)
                else:
                    setattr(owner, name, original)
                retire(routed)

    def _is_librarys(self, function: object) -> bool:
        """False for the program's own wrapper or mock, which must go on getting every call."""
        if hasattr(function, "__globals__"):  # Unlike its `__module__`, no wrapper copies these.
            home = function.__globals__.get("__name__", "")
        elif inspect.isbuiltin(function) or hasattr(function, "__objclass__"):
            home = getattr(function, "__objclass__", function).__module__
        else:
            return False
        return str(home).partition(".")[0] == self._library

    def _replace(self, owner: _Owner, name: str, routed: _Function) -> None:
        """Put it in place, under the name by which pickle will look for it."""
        is_method = isinstance(owner, type)
        routed.__module__ = owner.__module__ if is_method else owner.__name__
        routed.__qualname__ = f"{owner.__name__}.{name}" if is_method else name
        self._replaced.append(_Replaced(owner, name, vars(owner).get(name), routed))
        setattr(owner, name, routed)

    def _reason_to_leave(self, name: str, given: dict[str, Any]) -> str | None:
        """Why the library should answer, or None. Raises HandBack if that cannot be told."""
        try:
            return self._why_leave(name, given)
        except Exception as error:
            reraise_interruption(error)
            raise as_hand_back(error) from None

    def _route(self, theirs: _Function, ours: _Function) -> _Function:
        names = _positional_names(ours)
        keywords = _OUR_KEYWORDS if "algorithm" in names else _OUR_KEYWORDS | {"algorithm"}
        label = f"{self._library}.{ours.__name__}"

        @functools.wraps(theirs)
        def routed(*args: object, **kwargs: object) -> object:
            given = dict(zip(names, args, strict=False), **kwargs)
            # Someone may have imported this function while it was installed.
            if not self._is_on or len(given) < len(args) + len(kwargs):
                return theirs(*args, **kwargs)
            if not keywords.isdisjoint(kwargs) or (
                "algorithm" in given and str(given["algorithm"]).lower() in _OUR_ALGORITHMS
            ):
                return ours(*args, **kwargs)
            for value in given.values():
                if hasattr(value, "__next__"):  # The library must find it as full as we do.
                    return routed(*map(_listed, args), **{k: _listed(v) for k, v in kwargs.items()})
            try:
                if (reason := self._reason_to_leave(ours.__name__, given)) is None:
                    return ours(**given, _standing_in=True)
            except HandBack as error:
                why = error.with_traceback(None)
            else:
                records.decline(label, "left", reason)
                return theirs(*args, **kwargs)
            return hand_back(label, why, functools.partial(theirs, *args, **kwargs))

        if isinstance(self._owner, type) and (signature := _method_signature(theirs)):
            routed.__signature__ = signature  # type: ignore[attr-defined]
        return routed


# These two are cached, since reading signatures would be most of the time of each `install()`.
@functools.cache
def _positional_names(function: _Function) -> tuple[str, ...]:
    parameters = inspect.signature(function).parameters.values()
    return tuple(p.name for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD)


@functools.cache
def _method_signature(method: _Function) -> inspect.Signature | None:
    """A method's signature with `self` first, or None if it has none at all.

    igraph's leave out `self`, so binding our wrapper would drop another parameter.
    """
    with suppress(ValueError):
        signature = inspect.signature(method)
        if "self" in signature.parameters:
            return signature
        first = inspect.Parameter("self", inspect.Parameter.POSITIONAL_ONLY)
        return signature.replace(parameters=[first, *signature.parameters.values()])
    return None


def decline_duration(weight: object) -> None:
    """Hand back for one of NumPy's durations, which warns if it is compared with a plain zero."""
    if isinstance(weight, np.timedelta64):
        raise HandBack("a weight is of type timedelta64")


def _listed(value: Any) -> object:
    return list(value) if hasattr(value, "__next__") else value
