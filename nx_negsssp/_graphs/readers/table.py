"""Tables with a row for each edge: pandas, Polars and Arrow ones, and mappings of columns.

None of those libraries is imported. Their columns all convert to lists and to NumPy arrays.
"""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Indices, check_size, indices
from ...core.graph import group_by_tail
from ...core.numbers.weights import Weights, read_weights_at
from ..columns import as_list, as_numbers, check_aligned
from ..named_graph import NamedGraph, Naming
from .edge_list import column_length


class Cell(NamedTuple):
    """Names an edge in an error."""

    row: int
    column: Hashable

    def __repr__(self) -> str:
        return f"in row {self.row}" + ("" if self.column is None else f" of column {self.column!r}")


def is_table(table: Any) -> bool:
    return isinstance(table, Mapping) or hasattr(type(table), "columns")


def read_table(table: Any, source: Hashable, target: Hashable, weight: Any) -> NamedGraph:
    """Nodes are in order of first mention, row by row. With no `weight`, each edge weighs 1."""
    if hasattr(type(table), "collect"):
        raise TypeError("this table is lazy: collect() it first")
    columns = {source: _column(table, "source", source), target: _column(table, "target", target)}
    if weight is not None:
        columns[weight] = _column(table, "weight", weight)
    lengths = {name: column_length(f"column {name!r}", columns[name]) for name in columns}
    if len(set(lengths.values())) > 1:
        raise ValueError(f"the columns must have one length, not {lengths}")
    check_size(lengths[source], "edges")
    check_aligned(columns)
    nodes, tails, heads = _numbered(columns, source, target)
    graph, ids, _ = group_by_tail(len(nodes), tails, heads)
    naming = Naming(graph, nodes, ids=ids, by_id=True, table=True)
    if weight is None:
        return NamedGraph(naming, Weights(np.ones(len(ids), np.int64)))
    return NamedGraph(naming, _weights(columns[weight], weight, ids))


def _column(table: Any, argument: str, name: Any) -> Any:
    if not isinstance(name, Hashable) or callable(name):
        raise TypeError(
            f"for a table, {argument} must name a column, not be a {type(name).__name__}"
        )
    if isinstance(table, Mapping):
        names = list(table)
    else:
        names = list(table.column_names if hasattr(type(table), "column_names") else table.columns)
    if name not in names:
        listed = ", ".join(map(repr, names[:40])) + (", ..." if len(names) > 40 else "")
        raise ValueError(
            f"the table has no column {name!r}: give {argument}= in prepare() one of its columns, "
            f"which are {listed or 'none'}"
        )
    return table[name]


def _is_missing(value: Any) -> bool:
    try:
        return value is None or bool(value != value)
    except (
        TypeError,
        ArithmeticError,
    ):  # pandas.NA has no truth value, and a signalling NaN raises.
        return True
    except ValueError:  # An array has none either, but is not missing.
        return False


def _missing(cell: Cell, value: object, advice: str = "") -> ValueError:
    return ValueError(f"the value {cell!r} is missing ({value!r}){advice}")


def _numbered(
    columns: Mapping[Hashable, Any], source: Hashable, target: Hashable
) -> tuple[list[Hashable], Indices, Indices]:
    ends: list[Any] = [None] * (2 * len(columns[source]))
    ends[::2], ends[1::2] = as_list(columns[source]), as_list(columns[target])

    def cell(at: int) -> Cell:
        return Cell(at // 2, (source, target)[at % 2])

    numbers: dict[Hashable, int] = {}
    found: list[int] = []
    try:
        for node in ends:
            found.append(numbers.setdefault(node, len(numbers)))
    except TypeError as error:
        at = len(found)
        raise TypeError(
            f"the value {cell(at)!r}, {ends[at]!r}, cannot name a node: {error}"
        ) from None
    for node, number in numbers.items():
        if _is_missing(node):
            raise _missing(cell(found.index(number)), node)
    both = indices(found)
    return list(numbers), indices(both[::2]), indices(both[1::2])


def _weights(column: Any, name: Hashable, ids: Indices) -> Weights:
    if isinstance(column, np.ma.MaskedArray) and np.ma.is_masked(column):
        _explain(column, name)
    try:
        return read_weights_at(as_numbers(column), ids, len(ids), lambda row: Cell(row, name))
    except (TypeError, ValueError):
        _explain(column, name)
        raise


def _explain(column: Any, name: Hashable) -> None:
    """Raise for a missing weight, or for the cell that has most likely made its column text."""
    values = as_list(column)
    for row, value in enumerate(values):
        if _is_missing(value):
            raise _missing(
                Cell(row, name), value, ": drop that row, or give inf for no edge"
            ) from None
    texts = [row for row, value in enumerate(values) if isinstance(value, str)]
    if texts:
        row = next((row for row in texts if not _reads_as_number(values[row])), texts[0])
        raise TypeError(
            f"the weight {Cell(row, name)!r} is the text {values[row]!r}: "
            "convert the column to numbers"
        ) from None


def _reads_as_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True
