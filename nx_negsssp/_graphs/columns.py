"""A column's values as a list or an array, with none rounded or merged on the way.

A pandas column has labels, which may say something other than its order does.
"""

from __future__ import annotations

import itertools
import sys
from collections.abc import Hashable, Mapping
from datetime import datetime, timezone
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.failures import reraise_interruption
from ..core.numbers.durations import Library, duration_counts
from .frames import Column, arrow_values, as_series, unwrapped

if TYPE_CHECKING:
    from .frames import Series


class Cell(NamedTuple):
    """A place in a table, as a message names it."""

    row: int
    column: Hashable

    def __repr__(self) -> str:
        return f"in row {self.row}" + ("" if self.column is None else f" of column {self.column!r}")


def is_missing(value: object) -> bool:
    """Whether a cell holds None, NaN, or a library's own mark for no value."""
    try:
        return value is None or bool(value != value)
    except (TypeError, ArithmeticError) as error:
        reraise_interruption(error)
        # pandas.NA has no truth value; a signalling NaN raises.
        return True
    except ValueError as error:
        reraise_interruption(error)
        # An array has none either, but is not missing.
        return False


def refuse_expression(argument: str, value: object) -> None:
    """Raise for `pl.col(...)` or `pd.col(...)`, which mean something only inside their library."""
    kind = type(value)
    if kind is str or not kind.__module__.startswith(
        ("polars.", "pandas.", "pyarrow.", "narwhals.")
    ):
        return
    if any(base.__name__ in ("Expr", "Expression") for base in kind.__mro__):
        raise TypeError(
            f"{argument} cannot be an expression. Compute it first, as in "
            "frame.with_columns(cost=...) or frame.assign(cost=...), and then pass "
            + ("that column" if argument == "new" else f'the name: {argument}="cost"')
        )


def as_instant(value: Hashable) -> Hashable:
    """A time in a zone as the same time at a fixed offset, and any other value as it is.

    When the clocks go back an hour comes twice. Python takes a zone's two 2:30s for equal, and
    neither for equal to any time in another zone. At fixed offsets it compares instants.
    """
    if not isinstance(value, datetime) or isinstance(value.tzinfo, timezone | None):
        return value
    offset = value.utcoffset()
    return value if offset is None else value.replace(tzinfo=timezone(offset), fold=0)


def as_integers(column: Column) -> NDArray[Any] | None:
    """A column as an array, if its type is an integer's, all fit int64, and none is missing."""
    native = unwrapped(column)
    kind = native.dtype if hasattr(native, "dtype") else getattr(native, "type", None)
    # Printing one of NumPy's own types would take longer than reading a small column.
    if isinstance(kind, np.dtype):
        is_integer = kind.kind in "iu"
    else:
        is_integer = str(kind).lower().startswith(("int", "uint"))
    if not is_integer or isinstance(column, np.ma.MaskedArray):
        return None
    values = as_numbers(column)
    if not isinstance(values, np.ndarray) or values.dtype.kind not in "iu":
        return None
    if values.dtype.kind == "u" and values.itemsize == 8:
        return values.astype(np.int64) if values.max(initial=0) < 2**63 else None
    return values


def as_list(column: Column) -> list[Any]:
    """A column's values as Python's own objects, or as NumPy's for times that those cannot hold."""
    if isinstance(column, np.ndarray) and column.dtype.kind in "mM":
        return list(column)  # tolist would turn nanoseconds into plain integers.
    native = unwrapped(column)
    if _is_held_by_numpy(native) or (series := as_series(column)) is None:
        return native.tolist() if hasattr(native, "tolist") else list(native)
    values = series.to_list()
    if (counts := _nanoseconds_left_out(series)) is None:
        return values
    kind: Any = np.datetime64 if str(series.dtype).startswith("Datetime") else np.timedelta64
    pairs = zip(values, counts, strict=True)
    return [kind(count, "ns") if count and count % 1000 else time for time, count in pairs]


def _nanoseconds_left_out(series: Series) -> list[int | None] | None:
    """A column's times as counts of nanoseconds, if its library lists them in microseconds.

    Polars does so for every kind of time, and Arrow for times of day.
    """
    native = series.to_native()
    kind = str(native.dtype if hasattr(native, "dtype") else native.type)
    counts: list[int | None] | None = None
    if series.implementation.is_polars():
        if kind == "Time" or "time_unit='ns'" in kind:
            counts = native.to_physical().to_list()
    elif "time64[ns]" in kind:
        values = arrow_values(series)
        if values is not None and str(values.type) == "time64[ns]":
            counts = values.cast("int64").to_pylist()
    return counts


def as_numbers(column: Column) -> Any:
    """A column of weights as an array, where that keeps each value and a float's width.

    Durations come as `Counts`, which remember the type of the column's own items.
    """
    if isinstance(column, np.ndarray) or not hasattr(column, "__array__"):
        return column
    native = unwrapped(column)
    if _is_held_by_numpy(native) or (series := as_series(column)) is None:
        values = np.asarray(native)
    elif series.null_count() or str(series.dtype) in ("Int128", "UInt128", "Time"):
        return as_list(column)  # NumPy has none of these.
    else:
        values = series.to_numpy()
    from_pandas = type(native).__module__.partition(".")[0] == "pandas"
    durations = duration_counts(values, Library.PANDAS if from_pandas else Library.PYTHON)
    return values if durations is None else durations


def _is_held_by_numpy(column: Column) -> bool:
    """Whether it is an array or wraps one, as most of pandas' do. Narwhals would only add time."""
    return isinstance(getattr(column, "dtype", None), np.dtype)


def _labels(column: Column) -> Any:
    is_series = isinstance(column, getattr(sys.modules.get("pandas"), "Series", ()))
    return column.index if is_series else None


def by_edge_or_in_order(weights: Any) -> Any:
    """A Series that is labelled by (u, v) or (u, v, key) as a dict, and anything else as it is.

    Other labels than 0, 1, 2, ... are refused. They may be edge ids, or be left from sorting or
    filtering a table, and either guess could put weights on the wrong edges.
    """
    labels = _labels(weights)
    if labels is None:
        return weights
    if len(labels) and all(isinstance(label, tuple) for label in labels):
        if not labels.is_unique:
            raise ValueError(f"the Series names edge {labels[labels.duplicated()][0]!r} twice")
        return dict(zip(labels.tolist(), weights.array, strict=True))
    check_in_order(
        weights,
        "pass its to_dict() if the index holds edge ids (a table's are its row positions from 0, "
        "whatever its own index says), or a weight for every edge by its to_numpy()",
    )
    return weights


def check_in_order(weights: Any, remedy: str) -> None:
    labels = _labels(weights)
    if labels is not None and not np.array_equal(labels.to_numpy(na_value=-1), range(len(labels))):
        raise ValueError(
            f"the index of this Series of weights is not 0, 1, 2, ...: {remedy} to go by position"
        )


def check_aligned(columns: Mapping[Any, Any]) -> None:
    """Columns are paired by position. Refuse any that pandas would pair otherwise."""
    labelled: dict[Hashable, Any] = {
        name: labels for name in columns if (labels := _labels(columns[name])) is not None
    }
    for (name, labels), (other, others) in itertools.combinations(labelled.items(), 2):
        if not labels.equals(others) and set(labels) == set(others):
            raise ValueError(
                f"the Series {name!r} and {other!r} have the same index in different orders: "
                "reindex one like the other, or pass its to_numpy() to go by position"
            )
