"""Paths as the columns of a table, in forms that pandas, Polars and Arrow all take.

Only a list can tell all three that a value is missing, so every column but the distances is one.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graphs.named_graph import Naming
from .._graphs.types import Node
from ..core.arrays import NONE, Indices
from ..core.numbers.scalars import WHOLE_FLOATS
from ..core.queries.walks import LastSteps

#: NumPy's units of time that are too long for Polars or Arrow.
_COARSE_UNITS = ("W", "D", "h", "m", "s")


class _LargeIntegers(list[Any]):
    """A list that pandas takes as objects. Beside a None, it would round integers to floats."""

    def __array__(self, dtype: object = None, copy: object = None) -> NDArray[np.object_]:
        return np.fromiter(self, object, len(self))


def tree_columns(naming: Naming, steps: LastSteps, distances: NDArray[Any]) -> dict[str, Any]:
    """The table that `ShortestPaths.to_columns` describes."""
    nodes, parents = _named(naming.nodes, np.stack([steps.nodes, steps.parents]))
    edges: list[Any]
    if naming.by_id:
        has_edge = steps.edges != NONE
        ids = np.zeros(len(nodes), np.int32)
        ids[has_edge] = naming.edge_ids()[steps.edges[has_edge]]
        edges = _named(range(naming.num_ids), ids)
    elif naming.keys is not None:
        edges = _named(naming.keys, steps.edges)
    else:
        edges = list(zip(parents, nodes, strict=True))
    for row in np.flatnonzero(steps.edges == NONE).tolist():
        parents[row] = edges[row] = None
    return {
        "node": nodes,
        "distance": _distance_column(distances),
        "parent": _kept_exact(parents, naming.nodes),
        "edge": edges if naming.keys is None else _kept_exact(edges, naming.keys),
    }


def _named(names: Sequence[Node], numbers: Indices) -> list[Any]:
    """The name of each number, in lists of the same shape. That of NONE means nothing."""
    if not isinstance(names, range):
        numbers = np.fromiter([*names, None], object, len(names) + 1)[numbers]
    column: list[Any] = numbers.tolist()
    return column


def _kept_exact(column: list[Any], names: Sequence[Node]) -> list[Any]:
    if isinstance(names, range) or not names or not isinstance(names[0], int | np.integer):
        return column
    numbers = np.array(names) if set(map(type, names)) <= {int, np.int64, np.uint64} else None
    if numbers is None or -WHOLE_FLOATS <= numbers.min() <= numbers.max() <= WHOLE_FLOATS:
        return column
    return _LargeIntegers(column)


def _distance_column(distances: NDArray[Any]) -> NDArray[Any] | list[Any]:
    if distances.dtype.kind == "m" and np.datetime_data(distances.dtype)[0] in _COARSE_UNITS:
        return distances.astype("m8[ms]")
    if distances.dtype != object:
        return distances
    column: list[Any] = distances.tolist()
    types = set(map(type, column))  # Polars and Arrow want one for the whole column.
    if Decimal in types:
        return list(map(Decimal, column))
    return list(map(Fraction, column)) if types == {Fraction, int} else column
