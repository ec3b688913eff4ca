"""Frames and their columns, from any library that Narwhals knows or that speaks Arrow.

Narwhals is imported when the first frame or column arrives. Only a stream needs another library.
"""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Callable, Hashable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ..core.failures import reraise_interruption

if TYPE_CHECKING:
    import narwhals.stable.v2 as nw

    Series: TypeAlias = nw.Series[Any]

#: A sequence, a NumPy array, or a column of a frame. They share no declared type.
Column: TypeAlias = Any
#: A frame, a stream of Arrow's batches, or a mapping of columns.
Table: TypeAlias = Any

#: What lazy frames call the method that gives them rows. The first that a frame has is named.
_COMPUTING_METHODS = ("compute", "toArrow", "to_arrow_table", "to_pyarrow", "collect")


class Columns(NamedTuple):
    """A table's columns, whatever held them."""

    names: list[Hashable]
    named: Callable[[Any], Column]
    #: The table in its own library's type, in which it can be read again.
    native: Table


def is_table(table: object) -> bool:
    """Whether it is meant as a table. A single column can be a stream too, but is also an array."""
    kind = type(table)
    is_stream = hasattr(kind, "__arrow_c_stream__") and not hasattr(kind, "__array__")
    return isinstance(table, Mapping) or hasattr(kind, "columns") or is_stream


def is_pandas_frame(table: Table) -> bool:
    return isinstance(table, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def columns_of(table: Table) -> Columns:
    """A table's columns. Raises for a lazy frame, and uses up a stream."""
    if isinstance(table, Mapping):
        return Columns(list(table), table.__getitem__, table)
    import narwhals.stable.v2 as nw
    from narwhals.exceptions import DuplicateError

    table = nw.to_native(table, pass_through=True)
    if hasattr(type(table), "collect") or hasattr(type(table), "compute"):
        raise lazy_error("table", table)  # Narwhals needs a plugin to know some, as Dask's.
    try:
        frame = nw.from_native(table, pass_through=True)
    except DuplicateError as error:  # We may need neither of the columns that share a name.
        reraise_interruption(error)
        return _indexed_columns(table)
    if isinstance(frame, nw.LazyFrame):
        raise lazy_error("table", table)
    if not isinstance(frame, nw.DataFrame):
        if not hasattr(table, "__arrow_c_stream__"):
            return _indexed_columns(table)
        return columns_of(_read_stream(table))
    return Columns(list(frame.columns), frame.get_column, frame.to_native())


def _indexed_columns(table: Table) -> Columns:
    """The columns of a frame that Narwhals does not take, as `table[name]` gives them."""
    names = table.column_names if hasattr(type(table), "column_names") else table.columns
    return Columns(list(names), table.__getitem__, table)


def _read_stream(stream: Table) -> Table:
    """All its rows, in a frame. Narwhals' own way fails on a name that is repeated."""
    if importlib.util.find_spec("pyarrow") is not None:
        frame = importlib.import_module("pyarrow").table(stream)
    elif importlib.util.find_spec("polars") is not None:
        frame = importlib.import_module("polars").DataFrame(stream)
    else:
        raise TypeError("an Arrow stream is read with pyarrow or Polars: install one of them")
    if not len(frame) and not hasattr(stream, "__len__"):
        raise ValueError(
            "this stream has no rows left, and a stream can be read only once: "
            "keep the graph that prepare() makes of it, or first read it into a table"
        )
    return frame


def lazy_error(what: str, lazy: object) -> TypeError:
    method = next((name for name in _COMPUTING_METHODS if hasattr(type(lazy), name)), "collect")
    return TypeError(f"this {what} is lazy, so its rows have no fixed order: pass its .{method}()")


def unwrapped(column: Column) -> Column:
    """A column in its own library's type, if Narwhals has wrapped it."""
    return column.to_native() if type(column).__module__.startswith("narwhals.") else column


def as_series(column: Column) -> Series | None:
    """A column in Narwhals' terms, or None if it is of no frame's library."""
    if not hasattr(column, "__array__") or type(column).__module__.partition(".")[0] == "numpy":
        return None
    import narwhals.stable.v2 as nw

    if isinstance(column, nw.Series):
        return column
    # Narwhals knows a frame's columns, but not the bare arrays inside them.
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(column, pandas.Index | pandas.api.extensions.ExtensionArray):
        column = pandas.Series(column, dtype=column.dtype, copy=False)
    if (arrow := sys.modules.get("pyarrow")) and isinstance(column, arrow.Array):
        column = arrow.chunked_array([column])
    series = nw.from_native(column, series_only=True, pass_through=True)
    return series if isinstance(series, nw.Series) else None


def arrow_values(series: Series) -> Any | None:
    """The values of a column that pyarrow holds, even for pandas, with a dictionary looked up."""
    native = series.to_native()
    if (arrow := sys.modules.get("pyarrow")) is None:
        return None
    if str(getattr(getattr(native, "dtype", None), "storage", "")).startswith("pyarrow"):
        native = native.array.__arrow_array__()
    if not isinstance(native, arrow.ChunkedArray):
        return None
    is_dictionary = arrow.types.is_dictionary(native.type)
    kind = native.type.value_type if is_dictionary else native.type
    if str(kind) in ("string", "string_view"):
        kind = arrow.large_string()  # Few of Arrow's functions take views.
    if not is_dictionary:
        return native.cast(kind)
    chunks = [chunk.dictionary.cast(kind).take(chunk.indices) for chunk in native.chunks]
    return arrow.chunked_array(chunks, kind)
