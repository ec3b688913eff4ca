"""A table's two columns of nodes, numbered in order of first mention.

The cells are counted row by row: mention 2 * row is a source, and 2 * row + 1 a target.
"""

import sys
from collections import Counter
from collections.abc import Hashable, Mapping
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Indices, indices
from ...core.failures import reraise_interruption
from ..categories import encode_categories
from ..columns import Cell, as_instant, as_integers, as_list, is_missing
from ..frames import Column
from ..lookalikes import doubts_about, plainly_distinct

#: Fewer rows than this are numbered in Python sooner than a library can encode them.
_FEWEST_ENCODED = 500


class NodeColumn(NamedTuple):
    name: Hashable
    values: Column


class Numbering(NamedTuple):
    """The nodes of a table, and each row's ends as positions among them."""

    nodes: list[Hashable]
    tails: Indices
    heads: Indices
    #: For `Naming.aliases`: the instants of times that Python would not match with them.
    aliases: Mapping[Hashable, Hashable]
    #: What to tell the user of names that are blank or look alike, if there are any.
    warning: str | None


class _Ranking(NamedTuple):
    """Distinct keys in order of first mention, and each row's ends as positions among them."""

    keys: NDArray[Any]
    tails: Indices
    heads: Indices


def number_nodes(source: NodeColumn, target: NodeColumn) -> Numbering:
    """Raises for a cell that is missing or cannot be hashed."""
    integers = as_integers(source.values), as_integers(target.values)
    if integers[0] is not None and integers[1] is not None:
        keys, tails, heads = _rank_integers(integers[0], integers[1])
        return Numbering(keys.tolist(), tails, heads, aliases={}, warning=None)
    numbering = _number_categories(source, target) or _number_values(source, target)
    if plainly_distinct(numbering.nodes):
        return numbering

    def first_cell(node: int) -> Cell:
        ends = np.column_stack([numbering.tails, numbering.heads])
        row, side = divmod(int(np.argmax(ends == node)), 2)
        return Cell(row, (source, target)[side].name)

    for number, node in enumerate(numbering.nodes):
        if is_missing(node):
            raise ValueError(
                f"the value {first_cell(number)!r} is missing ({node!r}): fill it in, or drop that "
                "row. If it is a name such as NA, read the file with keep_default_na=False"
            )
    return numbering._replace(warning=doubts_about(numbering.nodes, first_cell))


def _rank_integers(sources: NDArray[Any], targets: NDArray[Any]) -> _Ranking:
    """Integers that lie close together index a table. Others are hashed, or sorted, first."""
    if not len(sources):
        return _Ranking(sources, indices(sources), indices(targets))
    least = min(int(sources.min()), int(targets.min()))
    most = max(int(sources.max()), int(targets.max()))
    longest_table = 4 * len(sources)
    if least >= 0 and most < longest_table:
        return _rank_codes(sources, targets, most + 1)
    mentions = np.column_stack([sources, targets]).astype(np.int64, copy=False).ravel()
    if (pandas := sys.modules.get("pandas")) is not None:
        codes, distinct = pandas.factorize(mentions)
        return _Ranking(distinct, indices(codes[::2]), indices(codes[1::2]))
    distinct, codes = np.unique(mentions, return_inverse=True)
    ranking = _rank_codes(codes[::2], codes[1::2], len(distinct))
    return ranking._replace(keys=distinct[ranking.keys])


def _rank_codes(sources: NDArray[Any], targets: NDArray[Any], count: int) -> _Ranking:
    """For keys from 0 to count - 1, which need not all occur."""
    first = _first_mentions(sources, targets, count)
    mentions = np.sort(first[first < 2 * len(sources)])
    rows = mentions // 2
    keys = np.where(mentions % 2, targets[rows], sources[rows])
    numbers = np.empty(count, np.int32)
    numbers[keys] = np.arange(len(keys), dtype=np.int32)
    return _Ranking(keys, numbers.take(sources), numbers.take(targets))


def _first_mentions(sources: NDArray[Any], targets: NDArray[Any], count: int) -> NDArray[np.uint32]:
    """For each key below `count`, its first mention, or the number of mentions if it has none."""
    end = 2 * len(sources)
    first = np.full(count, end, np.uint32)
    np.minimum.at(first, sources, np.arange(0, end, 2, dtype=np.uint32))
    np.minimum.at(first, targets, np.arange(1, end, 2, dtype=np.uint32))
    return first


def _number_categories(source: NodeColumn, target: NodeColumn) -> Numbering | None:
    """For a frame's text or categories, whose rows need no Python step. None for any others."""
    if len(source.values) < _FEWEST_ENCODED:
        return None
    if (encoding := encode_categories(source.values, target.values)) is None:
        return None
    codes, tails, heads = _rank_integers(encoding.sources, encoding.targets)
    return Numbering(encoding.decode(codes), tails, heads, aliases={}, warning=None)


def _number_values(source: NodeColumn, target: NodeColumn) -> Numbering:
    """For columns of any hashable values."""
    mentions: list[Any] = [None] * (2 * len(source.values))
    mentions[::2] = as_list(source.values)
    mentions[1::2] = as_list(target.values)
    has_times = any(issubclass(kind, datetime) for kind in set(map(type, mentions)))
    numbers: dict[Hashable, int] = {}
    found: list[int] = []
    try:
        for key in map(as_instant, mentions) if has_times else mentions:
            found.append(numbers.setdefault(key, len(numbers)))
    except TypeError as error:
        reraise_interruption(error)
        at = len(found)
        cell = Cell(at // 2, (source, target)[at % 2].name)
        raise TypeError(
            f"the value {cell!r}, {mentions[at]!r}, cannot name a node: {error}"
        ) from None
    ends = indices(found)
    nodes = list(numbers)
    tails = indices(ends[::2])
    heads = indices(ends[1::2])
    aliases: dict[Hashable, Hashable] = {}
    if has_times:
        given = [mentions[at] for at in _first_mentions(tails, heads, len(nodes)).tolist()]
        nodes, aliases = _named_as_given(nodes, given)
    return Numbering(nodes, tails, heads, aliases, warning=None)


def _named_as_given(
    instants: list[Hashable], given: list[Hashable]
) -> tuple[list[Hashable], dict[Hashable, Hashable]]:
    """Nodes and aliases. A time keeps its zone, unless Python would take it for another node."""
    uses = Counter(given)
    nodes: list[Hashable] = []
    aliases = {}
    for instant, name in zip(instants, given, strict=True):
        nodes.append(name if uses[name] == 1 else instant)
        if nodes[-1] is not instant:
            aliases[instant] = name
    return nodes, aliases
