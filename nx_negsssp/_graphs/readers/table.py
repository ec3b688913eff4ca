"""Tables with a row for each edge: frames, and mappings of columns."""

import re
from collections.abc import Callable, Hashable, Mapping
from typing import NamedTuple

import numpy as np

from ...core.arrays import Indices, check_size
from ...core.failures import reraise_interruption
from ...core.graph import group_by_tail
from ...core.numbers.reading import read_weights_at
from ...core.numbers.weights import Weights
from ..columns import Cell, as_list, as_numbers, check_aligned, is_missing, refuse_expression
from ..frames import Column, Columns, Table, columns_of, is_pandas_frame
from ..lookalikes import spelled_like, spells_a_number
from ..named_graph import NamedGraph
from ..naming import Naming
from .edge_list import column_length
from .node_columns import NodeColumn, number_nodes

_MOST_LISTED = 40


class Reading(NamedTuple):
    """A table's graph, and a warning if the table may mean another."""

    named_graph: NamedGraph
    warning: str | None


def check_column_arguments(**arguments: object) -> None:
    """Raise unless each argument could be the name of a column."""
    for argument, name in arguments.items():
        refuse_expression(argument, name)
        if not isinstance(name, Hashable) or callable(name):
            raise TypeError(
                f"for a table, {argument} must name a column, not be a {type(name).__name__}: "
                "add the values to the table as a column, and pass its name"
            )


def read_table(table: Columns, source: Hashable, target: Hashable, weight: Hashable) -> Reading:
    """The graph of a table's rows, with its nodes in order of first mention.

    If `weight` is None, each edge weighs 1.
    """
    columns = {source: _column(table, "source", source), target: _column(table, "target", target)}
    if weight is not None:
        columns[weight] = _column(table, "weight", weight)
    lengths = {name: column_length(f"column {name!r}", columns[name]) for name in columns}
    if len(set(lengths.values())) > 1:
        raise ValueError(f"the columns must have one length, not {lengths}")
    check_size(lengths[source], "edges")
    check_aligned(columns)
    numbering = number_nodes(
        NodeColumn(source, columns[source]), NodeColumn(target, columns[target])
    )
    graph, ids, _ = group_by_tail(len(numbering.nodes), numbering.tails, numbering.heads)
    naming = Naming(
        graph, numbering.nodes, ids=ids, by_id=True, aliases=numbering.aliases, table=True
    )
    if weight is None:
        weights = Weights.missing(len(ids))
    else:
        weights = _weights(columns[weight], weight, ids)
    return Reading(NamedGraph(naming, weights), numbering.warning)


def read_column(table: Table, argument: str, name: Hashable, ids: Indices) -> Weights:
    """Another column of numbers, for the graph whose edges are the rows `ids`."""
    check_column_arguments(**{argument: name})
    return _weights(_column(columns_of(table), argument, name), name, ids)


def _column(table: Columns, argument: str, name: Hashable) -> Column:
    names = table.names
    if name not in names:
        listed = ", ".join(map(repr, names[:_MOST_LISTED]))
        if len(names) > _MOST_LISTED:
            listed += ", ..."
        where = "" if argument == "per" else " in prepare()"
        raise ValueError(
            f"the table has no column {name!r}: give {argument}={where} one of its columns, "
            f"which are {listed or 'none'}{_why_absent(table, argument, name)}"
        )
    if names.count(name) > 1:
        raise ValueError(f"the table has {names.count(name)} columns named {name!r}: keep one")
    return table.named(name)


def _why_absent(table: Columns, argument: str, name: Hashable) -> str:
    """A sentence on the likely reason that a column is not there, or nothing."""
    names = table.names
    if (other := spelled_like(name, names)) is not None:
        return f". Pass {argument}={other!r}, or rename that column"
    # With index_col=0, a header that was not split becomes the name of the index.
    index_name = table.native.index.name if is_pandas_frame(table.native) else None
    header = str(names[0] if names else index_name)
    if "\0" in header:
        return '. The file seems to be in UTF-16: read it with encoding="utf-16"'
    if len(names) <= 1:
        has_name = str(name).casefold() in header.casefold()
        for separator in ";\t|, ":
            if header.count(separator) >= (1 if has_name else 2):
                return f". Read the file with {separator!r} as its separator"
    if not names or names.count(names[0]) > 1:
        return ""
    first = table.named(names[0])
    if isinstance(first, Mapping):
        return ". For a dict of each node's neighbours, pass networkx.DiGraph(...) of it"
    is_column = hasattr(first, "__array__") and getattr(first, "ndim", 1) == 1
    some = list(map(str, as_list(first[:_MOST_LISTED]))) if is_column else []
    if len(names) == len(first if is_column else ()) + 1 > 2 and set(some) <= set(map(str, names)):
        return f". If it is a matrix, pass a pandas frame after set_index({names[0]!r})"
    for row, text in enumerate(some):
        if str(name).casefold() in re.split(r"\W+", text.casefold()):
            return f". The header seems to be in row {row}: skip the lines above it when reading"
    if argument == "weight":
        return ". With weight=None, every edge weighs 1"
    return ""


def _weights(column: Column, name: Hashable, ids: Indices) -> Weights:
    if isinstance(column, np.ma.MaskedArray) and np.ma.is_masked(column):
        _explain(column, name)
    try:
        return read_weights_at(as_numbers(column), ids, len(ids), lambda row: Cell(row, name))
    except (TypeError, ValueError) as error:
        reraise_interruption(error)
        _explain(column, name)
        raise


def _explain(column: Column, name: Hashable) -> None:
    """Raise for a missing weight, or for the cell that has most likely made its column text."""
    values = as_list(column)
    for row, value in enumerate(values):
        if is_missing(value):
            raise ValueError(
                f"the value {Cell(row, name)!r} is missing ({value!r}): "
                "drop that row, or give inf for no edge"
            ) from None
    refuse_text(values, lambda row: Cell(row, name))


def refuse_text(weights: list[object], place: Callable[[int], object]) -> None:
    """Raise if any weight is text. One that spells no number is named before one that does."""
    texts = {at: value for at, value in enumerate(weights) if isinstance(value, str)}
    if texts:
        at = next((at for at in texts if not spells_a_number(texts[at])), min(texts))
        raise TypeError(
            f"the weight {place(at)!r} is the text {texts[at]!r}: convert the column to numbers"
        ) from None
