"""The unit of a NetworkX graph's weights, where the sources reach no edge that would show it.

A source is at a distance of zero, and a zero of durations is not the number 0.
"""

import itertools

import numpy as np

from ...core.numbers.kind import BadWeight
from ...core.numbers.scalars import checked, has_unit, unit_of
from ...core.numbers.units import AS_GIVEN, Unit
from ...core.numbers.weights import Weights
from ..named_graph import NamedGraph
from ..types import NetworkXGraph, WeightSpec
from .networkx import viewed

#: So many nodes are looked at, which keeps the cost of a call apart from the size of the graph.
_MOST_NODES = 64


def sampled_unit(G: NetworkXGraph, weight: WeightSpec) -> Unit:
    """The unit of the first weight that is stored. No function of the caller's is called."""
    whole = viewed(G)[-1]
    if callable(weight) or type(whole._adj) is not dict:
        return AS_GIVEN
    for row in itertools.islice(whole._adj.values(), _MOST_NODES):
        for data in itertools.islice(row.values(), 1):
            if whole.is_multigraph():
                data = next(iter(data.values()), {})
            value = data.get(weight)
            try:
                return unit_of(checked(value)) if has_unit(value) else AS_GIVEN
            except BadWeight:
                return AS_GIVEN
    return AS_GIVEN


def in_unit_of(G: NetworkXGraph, weight: WeightSpec, edgeless: NamedGraph) -> NamedGraph:
    """A part of G that has no edges, with the unit of the others."""
    unit = sampled_unit(G, weight)
    if unit is AS_GIVEN:
        return edgeless
    return NamedGraph(edgeless.naming, Weights(np.empty(0, np.int64), unit=unit))
