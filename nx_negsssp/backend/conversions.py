"""Keeping out of a graph's cache of conversions.

NetworkX stores there what `convert_from_nx` returns, or that it failed, and warns on finding it. To
remove it afterwards is too late for a call on another thread.
"""

from typing import Any


class _OtherBackends(dict[str, Any]):
    """The conversions by backend. Each of our calls gets an empty part that is thrown away."""

    def setdefault(self, backend: str, part: Any = None, /) -> Any:
        return part if backend == "negsssp" else super().setdefault(backend, part)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy or a pickle of the graph holds a plain dict."""
        return dict, (), None, None, iter(self.items())


def keep_out_of_cache(G: object) -> None:
    cache = getattr(G, "__networkx_cache__", None)
    if cache is not None and type(backends := cache.get("backends", {})) is not _OtherBackends:
        others = _OtherBackends(backends)
        others.pop("negsssp", None)
        cache["backends"] = others
