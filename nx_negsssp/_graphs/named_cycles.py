"""Many cycles at once, between the core's numbers and the caller's names."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter
from typing import Any

import numpy as np

from ..core.arrays import Indices, Number
from ..core.numbers.scalars import exact_sum
from ..core.numbers.weights import Weights
from ..core.queries.short_cycles import Cycles
from .errors import Cycle, with_note
from .named_graph import NamedGraph, Naming
from .readers.networkx import undirected_ids

#: The most cycles within one rounding of each other that are put in order by their rounded weights.
_MOST_REORDERED = 2**12


def edge_ids(naming: Naming) -> Indices:
    """A number for each edge, which both directions of an undirected one share."""
    ids = None if naming.directed or naming.ids is not None else undirected_ids(naming.graph)
    return naming.edge_ids() if ids is None else ids


def mirror_ids(named_graph: NamedGraph) -> Indices:
    """The same, unless some edge's directions differ, as a weight function can make them do.
    Then a cycle and its mirror image are two."""
    naming, values = named_graph.naming, named_graph.weights.values
    if not naming.directed:
        ids = edge_ids(naming)
        paired = (np.bincount(ids)[ids] == 2) | (naming.graph.tails() == naming.graph.heads)
        by_id = np.empty(ids.max(initial=-1) + 1, values.dtype)
        by_id[ids] = values
        if paired.all() and np.array_equal(by_id[ids], values):
            return ids
    return np.arange(len(values), dtype=np.int32)


def named_cycles(named_graph: NamedGraph, found: Iterable[Cycles]) -> Iterator[Cycle]:
    """As `NamedGraph.cycle` names one, at a fraction of the cost for each."""
    naming, weights = named_graph.naming, named_graph.weights
    add = _adder(weights)
    for edges, offsets in found:
        # Cycles that come together share most of their edges, so each is named once.
        distinct, places = np.unique(edges, return_inverse=True)
        tails = naming.names(naming.graph.tails_of(distinct).tolist())
        named = naming.ids_of(distinct) if naming.by_id else naming.ends(distinct)
        nodes, names, numbers = (
            np.fromiter(column, object, len(distinct))[places].tolist()
            for column in (tails, named, weights.numbers(distinct))
        )
        for first, end in itertools.pairwise(offsets.tolist()):
            own = numbers[first:end]
            cycle = Cycle([*nodes[first:end], nodes[first]], names[first:end], add(own))
            yield with_note(cycle, own)


def _adder(weights: Weights) -> Callable[[list[Any]], Number]:
    """`exact_sum`, or the plain function that it comes to for any cycle of these weights."""
    if weights.values.dtype == np.int64:
        return sum
    floats = weights.values.dtype == np.float64 and weights.integral is None
    return math.fsum if floats and math.isfinite(weights.largest * len(weights)) else exact_sum


def in_order_shown(named_graph: NamedGraph, cycles: Iterator[Cycle]) -> Iterator[Cycle]:
    """Cycles that come in order of exact sum, in order of `.weight`.

    Those differ only in a mix of types, where one sum is rounded to a float and the next is not.
    """
    weights = named_graph.weights
    kinds = set(map(type, weights.values)) if weights.values.dtype == object else set()
    if len(kinds) < 2 and (weights.integral is None or weights.largest * len(weights) < 2**53):
        yield from cycles
        return
    for _, near in itertools.groupby(cycles, lambda cycle: exact_sum([cycle.weight, 0.0])):
        while run := sorted(itertools.islice(near, _MOST_REORDERED), key=attrgetter("weight")):
            yield from run
