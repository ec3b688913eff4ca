"""Durations as weights: `datetime.timedelta`, NumPy's `timedelta64` and pandas' `Timedelta`.

They are held as integer counts of the finest tick among them, so every sum is exact, and a solve is
as quick as on integers. pandas is never imported unless the weights came from it.
"""

from __future__ import annotations

import enum
import functools
import importlib
import math
import sys
from dataclasses import dataclass
from datetime import timedelta
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..failures import refusal
from .kind import BadWeight, NotFinite, WeightKind
from .units import Counts, Unit

_SECOND = 10**18
#: NumPy's units of fixed length, longest first, in its shortest: attoseconds.
_LENGTHS = {
    "W": 7 * 86_400 * _SECOND,
    "D": 86_400 * _SECOND,
    "h": 3_600 * _SECOND,
    "m": 60 * _SECOND,
    "s": _SECOND,
    "ms": 10**15,
    "us": 10**12,
    "ns": 10**9,
    "ps": 10**6,
    "fs": 10**3,
    "as": 1,
}
_MICROSECOND = timedelta(microseconds=1)
_MICROSECONDS = np.dtype("m8[us]")
_TIMEDELTA_RANGE = range(timedelta.min // _MICROSECOND, timedelta.max // _MICROSECOND + 1)
#: NumPy and pandas take the least int64 for NaT.
_NAT = -(2**63)
_INT64_RANGE = range(_NAT + 1, 2**63)


class Library(enum.IntEnum):
    """Whose type a duration has. As in their own arithmetic, a later one prevails in a sum."""

    PYTHON = enum.auto()
    NUMPY = enum.auto()
    PANDAS = enum.auto()


@dataclass(frozen=True)
class Tick(Unit):
    """The unit of a `timedelta64` type, and the library whose durations the caller gets back."""

    dtype: np.dtype[Any]
    library: Library

    @functools.cached_property
    def length(self) -> int:
        """In attoseconds."""
        return _length(self.dtype)

    @property
    def size(self) -> Fraction:
        """In seconds."""
        return Fraction(self.length, _SECOND)

    def count(self, weight: Any) -> int | None:
        if not isinstance(weight, DURATION.types):
            return None
        length = _attoseconds(weight)
        if self.library is Library.PYTHON and length % _LENGTHS["us"]:
            return None
        count, remainder = divmod(length, self.length)
        return None if remainder else count

    def limit(self, cutoff: Any) -> int | None:
        return _attoseconds(cutoff) // self.length if isinstance(cutoff, DURATION.types) else None

    def restore(self, held: int) -> Any:
        if self.library is Library.PYTHON:
            microseconds = held * self.length // _LENGTHS["us"]
            if microseconds not in _TIMEDELTA_RANGE:
                raise refusal(OverflowError("a sum of weights is too long for a timedelta"))
            return _MICROSECOND * microseconds
        if held not in _INT64_RANGE:
            message = f"a sum of weights is too long for {self.dtype}: give them a coarser unit"
            raise refusal(OverflowError(message))
        duration = self.dtype.type(held, np.datetime_data(self.dtype))
        return duration if self.library is Library.NUMPY else self._pandas_type(duration)

    def restore_quotient(self, held: Fraction) -> Any:
        """What is no whole count is rounded to nanoseconds, or the finest unit that can hold it."""
        if self.library is Library.PYTHON:
            return Tick(_MICROSECONDS, self.library).restore(
                round(held * self.length / _LENGTHS["us"])
            )
        for unit in ("ns", "us", "ms", "s") if held.denominator > 1 else ():
            count = round(held * self.length / _LENGTHS[unit])
            if _LENGTHS[unit] < self.length and count in _INT64_RANGE:
                return Tick(np.dtype(f"m8[{unit}]"), self.library).restore(count)
        return self.restore(round(held))

    @functools.cached_property
    def _pandas_type(self) -> Any:
        return importlib.import_module("pandas").Timedelta

    @property
    def array_type(self) -> np.dtype[Any]:
        return self.dtype

    def restore_array(self, held: NDArray[Any], *, unreached: float = math.inf) -> NDArray[Any]:
        """A `timedelta64` array with NaT where unreached, or objects if that cannot say it all."""
        no_path = held == unreached
        counts = np.where(no_path, 0, held)
        if counts.min(initial=0) > _NAT and counts.max(initial=0) <= _INT64_RANGE[-1]:
            counts = counts.astype(np.int64, copy=False)
            counts[no_path] = _NAT
            return counts.view(self.dtype)
        return self.restore_objects(held)


class _Durations(WeightKind):
    types = (timedelta, np.timedelta64)
    has_unit = True
    mix_advice = ": durations and plain numbers do not mix"

    def recognises(self, cls: type) -> bool:
        return issubclass(cls, self.types) or cls is type(_of_pandas("NaT", timedelta()))

    def checked(self, value: Any) -> Any:
        if value != value:
            raise NotFinite(ValueError, ": a weight must be a duration, or inf for no edge")
        if isinstance(value, np.timedelta64):
            unit, _ = np.datetime_data(value.dtype)
            if unit in _LENGTHS:
                return value
            if unit == "generic" and not value:
                return np.timedelta64(0, "W")  # No other weight's unit is coarser.
            reason = ", which has no fixed length: give it a unit of weeks or less"
            raise BadWeight(ValueError, reason)
        if type(value) is timedelta or _library(type(value)) is Library.PANDAS:
            return value
        return timedelta.__pos__(value)  # A subclass may add in its own way.

    def unit_of(self, weights: list[Any]) -> Tick:
        library = max(map(_library, set(map(type, weights))))
        if library is Library.PYTHON:
            return Tick(_MICROSECONDS, library)
        dtypes = {_dtype(weight) for weight in weights}
        if len(dtypes) == 1:
            return Tick(dtypes.pop(), library)
        common = math.gcd(*map(_length, dtypes))
        unit = next(unit for unit, length in _LENGTHS.items() if common % length == 0)
        if _LENGTHS[unit] < _LENGTHS["ns"]:
            library = Library.NUMPY
        return Tick(np.dtype(f"m8[{unit}]"), library)

    def counts_of(self, array: NDArray[Any]) -> Counts | None:
        return duration_counts(array, Library.NUMPY)

    def ratio(self, weight: Any) -> tuple[int, int]:
        """In seconds."""
        length = _attoseconds(weight)
        common = math.gcd(length, _SECOND)
        return length // common, _SECOND // common

    def negated(self, weight: Any) -> Any:
        return -weight

    def text(self, weight: Any) -> str:
        """Python and pandas print minus an hour as minus a day plus 23 hours."""
        is_negative = _attoseconds(weight) < 0
        text = str(-weight if is_negative else weight)
        text = text.removesuffix(", 0:00:00").removesuffix(" 00:00:00")
        if not is_negative:
            return text
        return f"-({text})" if "day" in text and ":" in text else f"-{text}"


DURATION = _Durations()


def duration_counts(array: NDArray[Any], library: Library) -> Counts | None:
    """An array as ticks, or None unless it is of `timedelta64`s that are all weights.

    They will come back in the library's type, or NumPy's if that one is too coarse.
    """
    if array.dtype.kind != "m" or np.datetime_data(array.dtype)[0] not in _LENGTHS:
        return None
    dtype = array.dtype.newbyteorder("=")
    counts = array.astype(dtype, copy=False).view(np.int64)
    if counts.min(initial=0) == _NAT:
        return None
    per_microsecond = _LENGTHS["us"] // math.gcd(_LENGTHS["us"], _length(dtype))
    if library is Library.PYTHON and per_microsecond > 1 and (counts % per_microsecond).any():
        library = Library.NUMPY
    return Counts(counts, Tick(dtype, library))


def _of_pandas(name: str, otherwise: object) -> Any:
    return getattr(sys.modules.get("pandas"), name, otherwise)


def _library(cls: type) -> Library:
    if issubclass(cls, np.timedelta64):
        return Library.NUMPY
    return Library.PANDAS if issubclass(cls, _of_pandas("Timedelta", ())) else Library.PYTHON


def _as_numpy(duration: Any) -> Any:
    """A checked duration of NumPy's or pandas', as NumPy's."""
    return duration if isinstance(duration, np.timedelta64) else duration.to_timedelta64()


def _dtype(duration: Any) -> Any:
    return _MICROSECONDS if type(duration) is timedelta else _as_numpy(duration).dtype


@functools.lru_cache(maxsize=64)
def _length(dtype: np.dtype[Any]) -> int:
    unit, multiple = np.datetime_data(dtype)
    return _LENGTHS[unit] * multiple


def _attoseconds(duration: Any) -> int:
    """The length of a checked duration."""
    if type(duration) is timedelta:
        return duration // _MICROSECOND * _LENGTHS["us"]
    duration = _as_numpy(duration)
    return int(duration.view(np.int64)) * _length(duration.dtype)
