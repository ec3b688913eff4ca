"""Paths as the columns of a table, in forms that pandas, Polars and Arrow all take.

Only a list can tell all three that a value is missing, so a column of names is one. Where some
library would round a list's values, the column is an array of objects, which each keeps or refuses.
"""

import math
import sys
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._graphs.naming import Naming
from .._graphs.types import Node
from ..core.arrays import NONE, Indices
from ..core.numbers.durations import Library, Tick, duration_counts
from ..core.numbers.scalars import WHOLE_FLOATS
from ..core.queries.walks import LastSteps

#: What turns a list of values, with None for a gap, into a column.
_Form: TypeAlias = Callable[[list[Any]], Any]

_TIMES = (datetime, timedelta, np.datetime64, np.timedelta64)
#: The units of time that all three libraries have, and then one that Polars refuses.
_FRAME_UNITS = ("ms", "us", "ns", "s")
#: The digits of a decimal column in Polars. A value that needs more becomes a null.
_DECIMAL_DIGITS = 38
#: The longest duration that Polars takes from a list without dropping its microseconds.
_LONGEST = timedelta(microseconds=2**63 - 1)


class _LargeIntegers(list[Any]):
    """A list that pandas takes as objects, with its own mark for a gap.

    Beside a None it would round integers to floats, at once or in `convert_dtypes`.
    """

    def __array__(self, dtype: object = None, copy: object = None) -> NDArray[np.object_]:
        gap = getattr(sys.modules.get("pandas"), "NA", None)
        return _objects([gap if value is None else value for value in self])


def tree_columns(naming: Naming, steps: LastSteps, distances: NDArray[Any]) -> dict[str, Any]:
    """The table that `ShortestPaths.to_columns` describes."""
    nodes, parents = _named(naming.nodes, np.array([steps.nodes, steps.parents]))
    edges: list[Any]
    if naming.by_id:
        has_edge = steps.edges != NONE
        ids = np.zeros(len(nodes), np.int32)
        ids[has_edge] = naming.edge_ids()[steps.edges[has_edge]]
        edges = _named(naming.labels or range(naming.num_ids), ids)
    elif naming.keys is not None:
        edges = _named(naming.keys, steps.edges)
    else:
        edges = list(zip(parents, nodes, strict=True))
    for row in np.flatnonzero(steps.edges == NONE).tolist():
        parents[row] = edges[row] = None
    as_nodes = _exact_form(naming.nodes)
    edge_names = naming.labels or naming.keys
    return {
        "node": as_nodes(nodes),
        "distance": _distance_column(distances),
        "parent": as_nodes(parents),
        "edge": edges if edge_names is None else _exact_form(edge_names)(edges),
    }


def _named(names: Sequence[Node], numbers: Indices) -> list[Any]:
    """The name of each number, in lists of the same shape. That of NONE means nothing."""
    if not isinstance(names, range):
        numbers = np.fromiter([*names, None], object, len(names) + 1)[numbers]
    column: list[Any] = numbers.tolist()
    return column


def _objects(column: list[Any]) -> NDArray[np.object_]:
    return np.fromiter(column, object, len(column))


def _exact_form(values: Sequence[Any]) -> _Form:
    """The form of a column of some of these values in which no library rounds any."""
    types = set() if isinstance(values, range) else set(map(type, values))
    if types <= {str}:
        return list
    if any(issubclass(kind, _TIMES) for kind in types):
        return _form_of_times(values, types)
    if all(issubclass(kind, int | np.integer) for kind in types):
        return (
            list if -WHOLE_FLOATS <= min(values) <= max(values) <= WHOLE_FLOATS else _LargeIntegers
        )
    if types == {Decimal}:
        return list if _fit_one_scale(values) else _objects
    if types & {Decimal, Fraction, np.longdouble}:
        return _objects
    if any(issubclass(kind, float | np.floating) for kind in types):
        whole = (abs(int(value)) for value in values if isinstance(value, int | np.integer))
        return list if max(whole, default=0) <= WHOLE_FLOATS else _objects
    return list


def _fit_one_scale(decimals: Sequence[Decimal]) -> bool:
    if not all(map(Decimal.is_finite, decimals)):
        return False
    before = max((decimal.adjusted() + 1 for decimal in decimals), default=0)
    after = -min((int(decimal.as_tuple().exponent) for decimal in decimals), default=0)
    return max(before, 0) + max(after, 0) <= _DECIMAL_DIGITS


def _form_of_times(values: Sequence[Any], types: set[type]) -> _Form:
    """From a list, Arrow cuts pandas' times to microseconds, and Polars goes by the first value."""
    if any(getattr(time, "nanosecond", 0) or getattr(time, "nanoseconds", 0) for time in values):
        series: _Form = sys.modules["pandas"].Series
        return series
    if types == {np.timedelta64} and duration_counts(np.array(values), Library.NUMPY):
        return lambda column: _in_a_frames_unit(np.array(column, np.array(values).dtype))
    is_long = any(type(time) is timedelta and abs(time) > _LONGEST for time in values)
    return _objects if is_long or len(types) > 1 else list


def _distance_column(distances: NDArray[Any]) -> Any:
    if distances.dtype.kind == "m":
        return _in_a_frames_unit(distances)
    if distances.dtype != object:
        return distances
    column: list[Any] = distances.tolist()
    types = set(map(type, column))  # Polars and Arrow want one for the whole column.
    if Decimal in types:
        column = list(map(Decimal, column))
    elif types == {Fraction, int}:
        column = list(map(Fraction, column))
    elif int in types:
        # Beside a float's infinity, pandas' `convert_dtypes` would round the integers.
        infinite = (math.inf, -math.inf)
        return _objects([Decimal(value) if value in infinite else value for value in column])
    return _exact_form(column)(column)


def _in_a_frames_unit(durations: NDArray[Any]) -> NDArray[Any]:
    """Durations in a unit that frames have. They ignore the 10 of `timedelta64[10ms]`."""
    unit, multiple = np.datetime_data(durations.dtype)
    if unit in _FRAME_UNITS[:-1] and multiple == 1:
        return durations
    is_known = ~np.isnat(durations)
    counts = durations[is_known].view(np.int64)
    step = int(np.gcd.reduce(counts))
    longest = int(abs(counts).max(initial=0))
    for unit in _FRAME_UNITS:
        converted = np.full(len(durations), "NaT", f"m8[{unit}]")
        ratio = (
            Tick(durations.dtype, Library.NUMPY).size / Tick(converted.dtype, Library.NUMPY).size
        )
        if step % ratio.denominator == 0 and max(longest, 1) * ratio < 2**63:
            converted.view(np.int64)[is_known] = counts // ratio.denominator * ratio.numerator
            return converted
    raise OverflowError(
        f"a frame cannot hold these {durations.dtype} values, which are too long or too fine for "
        "64 bits of any unit from seconds to nanoseconds: read them from .distances"
    )
