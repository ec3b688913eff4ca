"""The `weight` argument of our own functions.

A name that the caller chose must exist. An edge without it weighs 1, with a warning if that edge
has the name in another spelling.
"""

import itertools
import math
import warnings
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from typing import Any

import networkx as nx

from .._graphs.columns import refuse_expression
from .._graphs.lookalikes import spelled_like
from .._graphs.named_graph import NamedGraph
from .._graphs.readers.networkx import read_networkx
from .calls import outside


class _Default(str):
    """Equal to a name, but known not to be the caller's choice."""


#: The default of `weight`. A graph that lacks it is unweighted, as in NetworkX.
WEIGHT: Any = _Default("weight")
_MOST_LISTED = 20
#: So many edges are searched for a misspelled weight, and one more for every so many in the graph.
_FEWEST_SUSPECTS = 16
_EDGES_PER_SUSPECT = 100


def plain(weight: Any) -> Any:
    """The readers find an attribute soonest by a true str."""
    return "weight" if isinstance(weight, _Default) else weight


def warn(message: str) -> None:
    """Warn, at the caller's own line, that the input may not mean what it was taken to."""
    warnings.warn(message, UserWarning, stacklevel=outside("nx_negsssp."))


def read_weighted(G: nx.Graph, weight: Any, sources: list[Hashable] | None = None) -> NamedGraph:
    """A NetworkX graph, or what `sources` reach of it, with `weight` checked."""
    check_attribute(G, weight, sources or ())
    named_graph = read_networkx(G, plain(weight), sources=sources, keep_absent=sources is None)
    if isinstance(weight, str):
        _warn_of_misspelling(G, plain(weight), named_graph)
    return named_graph


def _warn_of_misspelling(G: nx.Graph, weight: str, named_graph: NamedGraph) -> None:
    """Warn if one of the suspect edges lacks `weight`, and has it in another spelling."""
    adjacency, keyed = G._adj, G.is_multigraph()
    cleared: set[Hashable] = set()
    for u, v in _suspects(named_graph):
        between = adjacency[u].get(v, {})
        for data in between.values() if keyed else (between,):
            if weight in data or cleared.issuperset(data):
                continue
            if (other := spelled_like(weight, data)) is not None:
                warn(
                    f"Edge {(u, v)!r} has the attribute {other!r} but no {weight!r}, so it weighs "
                    f"1, as does any edge like it. Pass weight={other!r}, or rename the attribute. "
                    "For an unweighted graph, pass weight=None."
                )
                return
            cleared.update(data)


def _suspects(named_graph: NamedGraph) -> list[tuple[Hashable, Hashable]]:
    """The ends of the edges that were read as 1, since only those can lack their weight.

    Of many, this is an even sample. Looking up them all would double the time of a whole call.
    """
    graph, nodes = named_graph.graph, named_graph.naming.nodes
    (ones,) = (named_graph.weights.values == 1).nonzero()
    if not len(ones):
        return []
    most = _FEWEST_SUSPECTS + graph.num_edges // _EDGES_PER_SUSPECT
    sample = ones[:: math.ceil(len(ones) / most)]
    tails = graph.offsets[1:].searchsorted(sample, "right").tolist()
    heads = graph.heads[sample].tolist()
    return [(nodes[u], nodes[v]) for u, v in zip(tails, heads, strict=True)]


def first_edge_is_misspelled(G: nx.Graph, weight: Any) -> bool:
    """Whether the first edge lacks `weight`, but has it in another spelling."""
    if not isinstance(weight, str):
        return False
    data = next(_edge_data(G, G), {})
    return weight not in data and spelled_like(weight, data) is not None


def check_attribute(G: nx.Graph, weight: Any, sources: Iterable[Hashable] = ()) -> None:
    """Refuse a name that no edge of a NetworkX graph has. The first edge mostly settles it."""
    refuse_expression("weight", weight)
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


def _edge_data(G: nx.Graph, nodes: Iterable[Hashable]) -> Iterator[Mapping[Hashable, object]]:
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
