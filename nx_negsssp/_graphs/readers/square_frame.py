"""A pandas frame with the same labels on both axes, as a matrix whose rows lead to its columns."""

import sys
from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.arrays import Indices, check_size, indices, where
from ...core.failures import reraise_interruption
from ...core.graph import group_by_tail
from ...core.numbers.no_edge import means_no_edge
from ...core.numbers.reading import read_weights_at
from ...core.numbers.units import Counts
from ..columns import as_list, as_numbers, is_missing
from ..frames import Column, Table, is_pandas_frame
from ..lookalikes import doubts_about, folded, node_like
from ..named_graph import NamedGraph
from ..naming import Naming
from .matrix import doubt_about_zeros
from .table import Reading, refuse_text

_AS_TABLE = "If it has a row for each edge, name its columns with source=, target= and weight="


class _Entry(NamedTuple):
    """A place in the frame, as a message names it."""

    row: Hashable
    column: Hashable

    def __repr__(self) -> str:
        return f"in row {self.row!r} of column {self.column!r}"


class _Label(NamedTuple):
    """A place in the index, as a message names it."""

    position: int

    def __repr__(self) -> str:
        return f"at position {self.position} of the index"


def has_matrix_labels(table: Table) -> bool:
    """Whether a pandas frame seems meant as a matrix: some label, or its like, is on both axes."""
    if not is_pandas_frame(table):
        return False
    height, width = table.shape
    if height != width and table.index.name is None and list(table.index) == list(range(height)):
        return False  # These only count the rows.
    rows = set(table.index)
    texts = {folded(label) for label in rows if isinstance(label, str)}

    def is_row(label: Hashable) -> bool:
        return label in rows or label in texts

    return any(is_row(label) or node_like(label, (), is_row) is not None for label in table.columns)


def has_equal_axes(table: Table) -> bool:
    """Whether it is a pandas frame whose rows and columns have all the same labels."""
    is_square = is_pandas_frame(table) and table.shape[0] == table.shape[1]
    return is_square and set(table.index) == set(table.columns)


def read_square_frame(frame: Table) -> Reading:
    """The graph with an edge for each entry but NaN and inf. Its nodes are in the index's order.

    As in a sparse matrix, a zero that a sparse column does not store is no edge.
    """
    nodes = as_list(frame.index)
    column_of = _matched_columns(nodes, as_list(frame.columns))
    is_dense = not all(map(_leaves_out_gaps, frame.dtypes))
    if is_dense:
        check_size(len(nodes) ** 2, "entries of a dense matrix")
        _refuse_rows_of_edges(frame)
        _refuse_booleans(frame)
    # Each column has a type of its own. One array for the whole frame could round integers.
    columns = [column for _, column in frame.items()]
    rows, entries = zip(*(_entries(columns[position]) for position in column_of), strict=True)
    check_size(sum(map(len, rows)), "edges")
    tails = np.concatenate(rows)
    heads = indices(np.repeat(np.arange(len(nodes)), list(map(len, rows))))
    values = _joined(list(entries))

    def place(edge: int) -> _Entry:
        return _Entry(nodes[tails[edge]], nodes[heads[edge]])

    graph, order, _ = group_by_tail(len(nodes), tails, heads)
    try:
        weights = read_weights_at(values, order, len(order), place)
    except TypeError as error:
        reraise_interruption(error)
        refuse_text(as_list(values), place)
        raise
    edges = NamedGraph(Naming(graph, nodes, dense=is_dense), weights).present()
    # As in an array, an entry of inf was never an edge, and the others count row by row.
    named_graph = NamedGraph(replace(edges.naming, ids=None), edges.weights)
    doubts = doubts_about(nodes, _Label), doubt_about_zeros(named_graph, "frame")
    return Reading(named_graph, " ".join(filter(None, doubts)) or None)


def _leaves_out_gaps(dtype: object) -> bool:
    """Whether a column of this type is sparse, and what it does not store is zero or missing."""
    if not isinstance(dtype, sys.modules["pandas"].SparseDtype):
        return False
    fill = dtype.fill_value
    return bool(is_missing(fill) or fill == 0 or means_no_edge(fill))


def _entries(column: Column) -> tuple[Indices, Column]:
    """The rows in which a column has a value, and those values."""
    pandas = sys.modules["pandas"]
    values = column.array
    stored = None
    if _leaves_out_gaps(column.dtype):
        stored = indices(values.sp_index.to_int_index().indices)
        values = values.sp_values
    elif isinstance(values, pandas.arrays.NumpyExtensionArray) and values.dtype.kind != "m":
        values = np.asarray(values)
    present = where(~pandas.isna(values))
    return present if stored is None else stored[present], as_numbers(values.take(present))


def _matched_columns(rows: list[Hashable], columns: list[Hashable]) -> list[int]:
    """For each row, the position of the column with its label. Raises unless they pair up."""
    for axis, labels in (("row", rows), ("column", columns)):
        for label, count in Counter(labels).items():
            if is_missing(label):
                raise _ambiguous(f"a {axis} has a missing label ({label!r})", "Drop or name it")
            if count > 1:
                raise _ambiguous(f"{count} {axis}s have the label {label!r}", "Keep one of them")
    positions = {label: position for position, label in enumerate(columns)}
    _check_included("column", columns, "row", set(rows))
    _check_included("row", rows, "column", set(columns))
    return [positions[label] for label in rows]


def _check_included(
    axis: str, labels: list[Hashable], other_axis: str, others: set[Hashable]
) -> None:
    for label in labels:
        if label in others:
            continue
        reason = f"the {axis} {label!r} has no {other_axis} with an equal label"
        if (like := node_like(label, others, others.__contains__)) is not None:
            raise _ambiguous(
                f"{reason}, though there is the {other_axis} {like!r}",
                "Give both axes one type and spelling. If they are in one order, "
                "frame.set_axis(frame.index, axis=1) does that",
            )
        raise _ambiguous(
            reason,
            "To give each node both, take nodes = frame.index.union(frame.columns), "
            "and pass frame.reindex(index=nodes, columns=nodes)",
        )


def _refuse_rows_of_edges(frame: Table) -> None:
    """Raise for what may be three edges that were read from a file with no header."""
    if list(frame.index) != [0, 1, 2] or list(frame.columns) != [0, 1, 2]:
        return
    if all(dtype.kind in "iu" for dtype in frame.dtypes.iloc[:2]) and frame[2].notna().all():
        raise _ambiguous(
            "its labels are only 0, 1, 2, so it may just as well be three edges",
            "If it is a matrix, pass its to_numpy()",
        )


def _refuse_booleans(frame: Table) -> None:
    if all(dtype.kind == "b" for dtype in frame.dtypes):
        raise _ambiguous(
            "it holds True and False, and False may be no edge or a weight of 0",
            "For no edge, pass frame.astype(float).where(frame)",
        )


def _ambiguous(reason: str, remedy: str) -> ValueError:
    return ValueError(f"this frame is ambiguous as a matrix: {reason}. {remedy}. {_AS_TABLE}")


def _joined(columns: list[Column]) -> Column:
    """Columns end to end, with each value's type kept."""
    filled = [column for column in columns if len(column)]
    kinds = {getattr(column, "dtype", None) for column in filled}
    if len(kinds) == 1 and isinstance(filled[0], np.ndarray):
        return np.concatenate(filled)
    if filled and all(isinstance(column, Counts) for column in filled):
        finest = min((column.unit for column in filled), key=lambda unit: unit.size)
        factors = [int(column.unit.size / finest.size) for column in filled]
        scaled = list(zip(filled, factors, strict=True))
        if all(int(abs(column.counts).max()) * factor < 2**63 for column, factor in scaled):
            counts = [column.counts * factor for column, factor in scaled]
            return Counts(np.concatenate(counts), finest)
    return [value for column in filled for value in column]
