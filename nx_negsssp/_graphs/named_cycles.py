"""Many cycles at once, between the core's numbers and the caller's names."""

import itertools
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Indices
from ..core.numbers.kinds import nearest_float
from ..core.numbers.scalars import WHOLE_FLOATS, as_fraction
from ..core.queries.cycle_lists import Cycles
from .errors import Cycle, with_note
from .named_graph import NamedGraph
from .naming import Naming
from .readers.networkx import undirected_ids

#: The most cycles within one rounding of each other that are put in order by their rounded weights.
_MOST_REORDERED = 2**12


def edge_ids(naming: Naming) -> Indices:
    """A number for each edge, which both directions of an undirected one share."""
    ids = None if naming.directed or naming.ids is not None else undirected_ids(naming.graph)
    return naming.edge_ids() if ids is None else ids


def mirror_ids(named_graph: NamedGraph) -> Indices:
    """A number for each edge, which a cycle shares with its mirror image if they are one cycle.

    They are two if some edge's directions differ, as a weight function can make them do.
    """
    naming = named_graph.naming
    values = named_graph.weights.values
    if not naming.directed:
        ids = edge_ids(naming)
        paired = (np.bincount(ids)[ids] == 2) | (naming.graph.tails() == naming.graph.heads)
        by_id = np.empty(ids.max(initial=-1) + 1, values.dtype)
        by_id[ids] = values
        if paired.all() and np.array_equal(by_id[ids], values):
            return ids
    return np.arange(len(values), dtype=np.int32)


def named_cycles(named_graph: NamedGraph, found: Iterable[Cycles]) -> Iterator[Cycle]:
    """Each cycle as `NamedGraph.cycle` names one, at a fraction of the cost."""
    naming = named_graph.naming
    total = named_graph.weights.totaller()
    for edges, offsets in found:
        if len(offsets) == 2:
            yield named_graph.negative_cycle(edges)
            continue
        # Cycles that come together share most of their edges, so each is named once.
        distinct, places = np.unique(edges, return_inverse=True)
        tails = _at(places, naming.names(naming.graph.tails_of(distinct).tolist()))
        names = _at(places, naming.edge_names(distinct))
        held = _at(places, named_graph.weights.held(distinct))
        for first, end in itertools.pairwise(offsets.tolist()):
            own = held[first:end]
            cycle = Cycle([*tails[first:end], tails[first]], names[first:end], total(own))
            yield with_note(cycle, own)


def _at(places: NDArray[np.intp], items: list[Any]) -> list[Any]:
    """The item at each of the places."""
    chosen: list[Any] = np.fromiter(items, object, len(items))[places].tolist()
    return chosen


def in_order_shown(named_graph: NamedGraph, cycles: Iterator[Cycle]) -> Iterator[Cycle]:
    """Cycles that come in order of exact sum, in order of `.weight`.

    Those differ only in a mix of types, where one sum is rounded to a float and the next is not.
    """
    weights = named_graph.weights
    sums_fit = not weights.are_objects and weights.largest * len(weights) < WHOLE_FLOATS
    if len(weights.types) < 2 or not weights.kind.rounds or sums_fit:
        yield from cycles
        return
    for _, near in itertools.groupby(cycles, _rounded_weight):
        while run := sorted(itertools.islice(near, _MOST_REORDERED), key=attrgetter("weight")):
            yield from run


def _rounded_weight(cycle: Cycle) -> float:
    weight = cycle.weight
    return weight if isinstance(weight, float) else nearest_float(as_fraction(weight))
