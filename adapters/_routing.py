"""Replacing a library's functions, and putting them back."""

from __future__ import annotations

import functools
import inspect
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from nx_negsssp._api import records
from nx_negsssp._api.calls import hand_back
from nx_negsssp._api.installation import Installation
from nx_negsssp._graphs.errors import HandBack

_Function = Callable[..., Any]
_OUR_KEYWORDS = {"seed", "rtol", "atol"}
_OUR_ALGORITHMS = ("shortcut", "scan")


class Router:
    """Sends calls of `owner`'s functions to ours of the same names, if a weight is negative.

    `is_negative` gets a call's arguments by name, and may replace one by what it has made of it.
    `others` are further (owner, name) pairs to replace, with their replacements.
    """

    def __init__(
        self,
        library: str,
        owner: Any,
        functions: Sequence[_Function],
        is_negative: Callable[[dict[str, Any]], bool],
        others: Mapping[tuple[Any, str], _Function] = {},
    ) -> None:
        self._library, self._owner, self._others = library, owner, others
        self._functions, self._is_negative = functions, is_negative
        self._replaced: dict[tuple[Any, str], _Function | None] = {}  # None where it was inherited.
        self._lock = threading.Lock()

    def install(self) -> Installation:
        with self._lock:
            if self._replaced:
                return Installation(None)
            routes = {
                (self._owner, ours.__name__): self._route(getattr(self._owner, ours.__name__), ours)
                for ours in self._functions
                if hasattr(self._owner, ours.__name__)
            }
            for (owner, name), routed in (*routes.items(), *self._others.items()):
                self._replaced[owner, name] = vars(owner).get(name)
                setattr(owner, name, routed)
            return Installation(self.uninstall)

    def uninstall(self) -> None:
        with self._lock:
            while self._replaced:
                (owner, name), original = self._replaced.popitem()
                if original is None:
                    delattr(owner, name)
                else:
                    setattr(owner, name, original)

    def _route(self, theirs: _Function, ours: _Function) -> _Function:
        parameters = inspect.signature(ours).parameters
        names = [p.name for p in parameters.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
        keywords = _OUR_KEYWORDS if "algorithm" in names else _OUR_KEYWORDS | {"algorithm"}
        label = f"{self._library}.{ours.__name__}"

        @functools.wraps(theirs)
        def routed(*args: Any, **kwargs: Any) -> Any:
            given = dict(zip(names, args, strict=False), **kwargs)
            # Someone may have imported this function while it was installed.
            if not self._replaced or len(given) < len(args) + len(kwargs):
                return theirs(*args, **kwargs)
            if not keywords.isdisjoint(kwargs) or (
                "algorithm" in given and str(given["algorithm"]).lower() in _OUR_ALGORITHMS
            ):
                return ours(*args, **kwargs)
            for value in given.values():
                if hasattr(value, "__next__"):  # The library must find it as full as we do.
                    return routed(*map(_listed, args), **{k: _listed(v) for k, v in kwargs.items()})
            if not self._is_negative(given):
                records.decline(label, "left", "no weight is negative")
                return theirs(*args, **kwargs)
            try:
                return ours(**given, _standing_in=True)
            except HandBack as error:
                why = error.with_traceback(None)
            return hand_back(label, why, lambda: theirs(*args, **kwargs))

        return findable(routed, self._owner, ours.__name__)


def _listed(value: Any) -> Any:
    return list(value) if hasattr(value, "__next__") else value


def findable(function: _Function, owner: Any, name: str) -> _Function:
    """Give it the name under which pickle will look for it."""
    if isinstance(owner, type):
        function.__module__, function.__qualname__ = owner.__module__, f"{owner.__name__}.{name}"
    else:
        function.__module__, function.__qualname__ = owner.__name__, name
    return function
