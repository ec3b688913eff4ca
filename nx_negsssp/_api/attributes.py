"""The `weight` argument of our own functions.

A name that the caller chose must exist. The default need not.
"""

import itertools
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from typing import Any

from .._graphs.columns import refuse_expression
from .._graphs.lookalikes import spelled_like
from .._graphs.named_graph import NamedGraph
from .._graphs.readers.networkx import read_networkx
from .._graphs.types import NetworkXGraph, Node, WeightArgument


class _Default(str):
    """Equal to a name, but known not to be the caller's choice."""


#: The default of `weight`. A graph that lacks it is unweighted, as in NetworkX.
WEIGHT: Any = _Default("weight")
_MOST_LISTED = 20


def plain(weight: Any) -> Any:
    """The weight, with a true str for the default: the readers find an attribute soonest by one."""
    return "weight" if isinstance(weight, _Default) else weight


def read_weighted(G: NetworkXGraph, weight: WeightArgument) -> NamedGraph:
    """A whole NetworkX graph, with `weight` checked, and with the edges of weight inf."""
    check_attribute(G, weight)
    return read_networkx(G, plain(weight), keep_absent=True)


def check_attribute(G: NetworkXGraph, weight: object, sources: Iterable[Node] = ()) -> None:
    """Refuse a name that no edge of a NetworkX graph has. The first edge mostly settles it."""
    if isinstance(weight, _Default) or weight is None:
        return
    refuse_expression("weight", weight)
    if callable(weight):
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


def _edge_data(G: NetworkXGraph, nodes: Iterable[Node]) -> Iterator[Mapping[Hashable, object]]:
    """The attributes of each edge out of these nodes."""
    rows = map(G._adj.__getitem__, nodes)
    data = itertools.chain.from_iterable(row.values() for row in rows)
    if G.is_multigraph():
        return itertools.chain.from_iterable(by_key.values() for by_key in data)
    return data


def no_such_attribute(weight: Hashable, names: Collection[Hashable]) -> ValueError:
    shown = [repr(name) for name in itertools.islice(names, _MOST_LISTED + 1)]
    if len(shown) > _MOST_LISTED:
        shown[-1] = "..."
    message = (
        f"the graph has no edge attribute {weight!r}: its edges have {', '.join(shown) or 'none'}"
    )
    if (other := spelled_like(weight, names)) is not None:
        message += f". Pass weight={other!r}"
    return ValueError(message)
