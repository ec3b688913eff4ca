"""From our graphs back to NetworkX's, for the functions that only it has."""

from typing import Any

from .._api.prepared import PreparedGraph
from .dispatch import Unread


def convert_to_nx(obj: Any, *, name: str | None = None) -> Any:
    if isinstance(obj, Unread):
        return obj[0]
    return obj._to_networkx() if isinstance(obj, PreparedGraph) else obj
