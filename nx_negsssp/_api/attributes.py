"""The `weight` argument of our own functions. A name that the caller chose must exist."""

import itertools
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any


class _Default(str):
    """Equal to a name, but known not to be the caller's choice."""


#: The default of `weight`. A graph that lacks it is unweighted, as in NetworkX.
WEIGHT: Any = _Default("weight")
_MOST_LISTED = 20


def plain(weight: Any) -> Any:
    """The readers find an attribute soonest by a true str."""
    return "weight" if isinstance(weight, _Default) else weight


def check_attribute(G: Any, weight: Any, sources: Iterable[Hashable] = ()) -> None:
    """Refuse a name that no edge of a NetworkX graph has. The first edge mostly settles it."""
    if isinstance(weight, _Default) or weight is None or callable(weight):
        return
    if not isinstance(weight, Hashable):
        raise TypeError(
            f"weight must be an edge attribute or a function, not {type(weight).__name__}"
        )
    names: dict[Hashable, object] = {}
    data = None
    for data in _edge_data(G, itertools.chain(sources, G)):
        if weight in data:
            return
        names.update(data)
    if data is not None:
        raise no_such_attribute(weight, names)


def _edge_data(G: Any, nodes: Iterable[Hashable]) -> Iterator[Mapping[Hashable, object]]:
    adjacency, keyed = G._adj, G.is_multigraph()
    for node in nodes:
        for data in adjacency[node].values():
            yield from data.values() if keyed else (data,)


def no_such_attribute(weight: Any, names: Iterable[Hashable]) -> ValueError:
    shown = [repr(name) for name in itertools.islice(names, _MOST_LISTED + 1)]
    if len(shown) > _MOST_LISTED:
        shown[-1] = "..."
    return ValueError(
        f"the graph has no edge attribute {weight!r}: its edges have {', '.join(shown) or 'none'}"
    )
