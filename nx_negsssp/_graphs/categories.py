"""Two categorical columns of pandas or Polars, under one set of codes."""

import sys
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .columns import Column

Codes = NDArray[np.integer[Any]]


class Encoding(NamedTuple):
    """Two columns as integers, which are equal exactly where the values are."""

    sources: Codes
    targets: Codes
    #: The values that some distinct codes stand for.
    decode: Callable[[Codes], list[Hashable]]


def encode_categories(sources: Column, targets: Column) -> Encoding | None:
    """None unless both columns hold categories of text, or both of integers, with none missing."""
    kinds = {str(getattr(column, "dtype", "")).partition("(")[0] for column in (sources, targets)}
    if kinds == {"category"}:
        return _encode_pandas(sources, targets)
    if kinds <= {"Categorical", "Enum"} and sources.dtype == targets.dtype:
        return _encode_polars(sources, targets)
    return None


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


def _encode_polars(sources: Column, targets: Column) -> Encoding | None:
    both = sys.modules["polars"].concat([sources, targets])
    if both.null_count():
        return None
    codes = both.to_physical().to_numpy()

    def decode(wanted: Codes) -> list[Hashable]:
        row_of = np.empty(int(codes.max(initial=0)) + 1, np.uint32)
        row_of[codes] = np.arange(len(codes), dtype=np.uint32)
        names: list[Hashable] = both.gather(row_of[wanted]).to_list()
        return names

    return Encoding(codes[: len(sources)], codes[len(sources) :], decode)
