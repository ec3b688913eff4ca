"""From our graphs back to NetworkX's, for the functions that only it has."""

from .._api.prepared import PreparedGraph
from .dispatch import Unread


def convert_to_nx(obj: object, *, name: str | None = None) -> object:
    if isinstance(obj, Unread):
        return obj.graph
    return obj._to_networkx() if isinstance(obj, PreparedGraph) else obj
