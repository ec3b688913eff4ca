"""Columns of pandas, Polars and Arrow, read without importing those libraries.

A pandas column has labels, which may say something other than its order does.
"""

import itertools
import sys
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np


def as_list(column: Any) -> list[Any]:
    if isinstance(column, np.ndarray) and column.dtype.kind in "mM":
        return list(column)  # tolist would turn nanoseconds into plain integers.
    if hasattr(column, "to_physical") and _in_nanoseconds(column.dtype):
        return _times(column)
    for method in ("to_pylist", "to_list", "tolist"):
        if hasattr(column, method):
            values: list[Any] = getattr(column, method)()
            return values
    return list(column)


def _in_nanoseconds(dtype: Any) -> bool:
    return getattr(dtype, "time_unit", None) == "ns" or str(dtype) == "Time"


def _times(column: Any) -> list[Any]:
    """Polars cuts times to whole microseconds, so any finer one becomes a NumPy scalar."""
    kind: Any = np.datetime64 if str(column.dtype).startswith("Datetime") else np.timedelta64
    pairs = zip(column.to_list(), column.to_physical().to_list(), strict=True)
    return [kind(count, "ns") if count and count % 1000 else time for time, count in pairs]


def as_numbers(column: Any) -> Any:
    """A column of weights as an array, where that keeps each value and a float's width."""
    if isinstance(column, np.ndarray) or not hasattr(column, "__array__"):
        return column
    nulls = column.null_count if hasattr(type(column), "null_count") else 0
    # NumPy has neither nulls nor the 128-bit integers of Polars.
    if (nulls() if callable(nulls) else nulls) or "Int128" in str(getattr(column, "dtype", "")):
        return as_list(column)
    return np.asarray(column)


def _labels(column: Any) -> Any:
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
