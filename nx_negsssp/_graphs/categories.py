"""Two columns of text or categories under one set of codes, with no Python step for each row.

Narwhals has no way to ask for codes, so each library is asked in its own terms.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .frames import Column, arrow_values, as_series

if TYPE_CHECKING:
    from .frames import Series

Codes = NDArray[np.integer[Any]]


class Encoding(NamedTuple):
    """Two columns as integers, which are equal exactly where the values are."""

    sources: Codes
    targets: Codes
    #: The values that some distinct codes stand for.
    decode: Callable[[Codes], list[Hashable]]


def encode_categories(sources: Column, targets: Column) -> Encoding | None:
    """None unless one library holds both columns, as text or categories, with none missing."""
    first = as_series(sources)
    second = as_series(targets)
    if first is None or second is None or first.implementation is not second.implementation:
        return None
    if first.implementation.is_polars():
        return _encode_polars(first, second)
    natives = first.to_native(), second.to_native()
    if first.implementation.is_pandas() and all(column.dtype == "category" for column in natives):
        return _encode_pandas(*natives)
    return _encode_arrow(first, second)


def _encode_pandas(sources: Column, targets: Column) -> Encoding | None:
    pandas = sys.modules["pandas"]
    sources = pandas.Categorical(sources)
    targets = pandas.Categorical(targets)
    names = sources.categories
    others = targets.categories
    kinds = {names.inferred_type, others.inferred_type}
    if names.dtype != others.dtype or kinds not in ({"string"}, {"integer"}):
        return None  # Among other values, pandas' equality is not always Python's.
    if min(sources.codes.min(initial=0), targets.codes.min(initial=0)) < 0:
        return None
    target_codes = targets.codes
    if not names.equals(others):
        codes, union = names.append(others).factorize()
        names, target_codes = union, codes[len(names) :].take(target_codes)
    return Encoding(
        sources.codes, target_codes, lambda codes: names.take(codes).to_numpy().tolist()
    )


def _encode_polars(sources: Series, targets: Series) -> Encoding | None:
    polars = sys.modules["polars"]
    columns = [sources.to_native(), targets.to_native()]
    for column in columns:
        if column.dtype not in (polars.String, polars.Categorical, polars.Enum):
            return None
        if column.null_count():
            return None
    # In older Polars each categorical column has codes of its own, and joining two warns.
    has_own_codes = columns[0].dtype == polars.Categorical and not hasattr(polars, "Categories")
    if has_own_codes or columns[0].dtype != columns[1].dtype:
        columns = [column.cast(polars.String) for column in columns]
    both = polars.concat(columns)
    if both.dtype == polars.String:
        both = both.cast(polars.Categorical)
    codes = both.to_physical().to_numpy()

    def decode(wanted: Codes) -> list[Hashable]:
        row_of = np.empty(int(codes.max(initial=0)) + 1, np.uint32)
        row_of[codes] = np.arange(len(codes), dtype=np.uint32)
        names: list[Hashable] = both.gather(row_of[wanted]).to_list()
        return names

    return Encoding(codes[: len(sources)], codes[len(sources) :], decode)


def _encode_arrow(sources: Series, targets: Series) -> Encoding | None:
    first = arrow_values(sources)
    second = arrow_values(targets)
    if first is None or second is None or first.type != second.type or not len(first):
        return None
    arrow = sys.modules["pyarrow"]
    both = arrow.chunked_array(first.chunks + second.chunks)
    if both.null_count or not (
        both.type == arrow.large_string() or arrow.types.is_integer(both.type)
    ):
        return None
    chunks = both.dictionary_encode().chunks
    names = chunks[-1].dictionary  # The chunks share it.
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in chunks])
    return Encoding(
        codes[: len(first)],
        codes[len(first) :],
        lambda wanted: names.take(wanted).to_numpy(zero_copy_only=False).tolist(),
    )
