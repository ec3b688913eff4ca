"""Replacing a library's functions, and putting them back."""

from __future__ import annotations

import functools
import inspect
import threading
from collections.abc import Callable, Sequence
from typing import Any

_Function = Callable[..., Any]
_OUR_KEYWORDS = {"seed", "rtol", "atol"}
_OUR_ALGORITHMS = ("shortcut", "scan")


class Router:
    """Sends calls of `owner`'s functions to ours of the same names, if a weight is negative.

    `is_negative` gets a call's arguments by name. It may replace one that it had to consume.
    """

    def __init__(
        self,
        owner: Any,
        functions: Sequence[_Function],
        is_negative: Callable[[dict[str, Any]], bool],
    ) -> None:
        self._owner, self._functions, self._is_negative = owner, functions, is_negative
        self._replaced: dict[str, _Function | None] = {}  # None where it was inherited.
        self._lock = threading.Lock()

    def install(self) -> Installation:
        with self._lock:
            if self._replaced:
                return Installation(None)
            for ours in self._functions:
                name = ours.__name__
                self._replaced[name] = vars(self._owner).get(name)
                setattr(self._owner, name, self._route(getattr(self._owner, name), ours))
            return Installation(self)

    def uninstall(self) -> None:
        with self._lock:
            while self._replaced:
                name, original = self._replaced.popitem()
                if original is None:
                    delattr(self._owner, name)
                else:
                    setattr(self._owner, name, original)

    def _route(self, theirs: _Function, ours: _Function) -> _Function:
        signature = inspect.signature(ours)
        parameters = signature.parameters.values()
        keywords = _OUR_KEYWORDS | {p.name for p in parameters if p.kind is p.KEYWORD_ONLY}

        @functools.wraps(theirs)
        def routed(*args: Any, **kwargs: Any) -> Any:
            if not self._replaced:  # Someone imported this function while it was installed.
                return theirs(*args, **kwargs)
            try:
                call = signature.bind(*args, **kwargs)
            except TypeError:
                return theirs(*args, **kwargs)
            given = call.arguments
            asks_for_us = (
                keywords & kwargs.keys() or str(given.get("algorithm")).lower() in _OUR_ALGORITHMS
            )
            function = ours if asks_for_us or self._is_negative(given) else theirs
            return function(*call.args, **call.kwargs)

        routed.__module__ = getattr(self._owner, "__module__", self._owner.__name__)  # For pickle.
        return routed


class Installation:
    """What `install()` returns. Leaving it as a context manager undoes that one call."""

    def __init__(self, router: Router | None) -> None:
        self._router = router  # None if the routes were in place already.

    def uninstall(self) -> None:
        if self._router is not None:
            self._router.uninstall()
            self._router = None

    def __enter__(self) -> Installation:
        return self

    def __exit__(self, *error: object) -> None:
        self.uninstall()
