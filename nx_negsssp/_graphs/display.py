"""Text and HTML for results and messages, of a bounded size however large the graph is."""

import html
from collections.abc import Callable, Sequence
from typing import Any

from ..core.failures import reraise_interruption
from ..core.numbers.kind import Weight
from ..core.numbers.kinds import kind_of

#: The most rows of a table in a notebook.
MOST_ROWS = 10
_MOST_NODES = 10
_MOST_ITEMS = 100
_MOST_CHARACTERS = 80
_TOO_LONG = "<too long to print>"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def printed(how: Callable[[Any], str], value: object, otherwise: str = _TOO_LONG) -> str:
    """`how(value)`, unless that is an integer of thousands of digits, which Python refuses."""
    try:
        return how(value)
    except ValueError as error:
        reraise_interruption(error)
        return otherwise


def brief(value: object) -> str:
    """A value's repr, cut to about a line."""
    return _cut(printed(repr, value))


def weight_text(weight: Weight) -> str:
    """A weight as a person would write it, cut to about a line."""
    return _cut(printed(kind_of(weight).text, weight))


def _cut(text: str) -> str:
    half = _MOST_CHARACTERS // 2
    return text if len(text) <= _MOST_CHARACTERS else f"{text[:half]}...{text[-half:]}"


def list_text(items: list[Any]) -> str:
    """The repr of a list, with the middle of a long one left out."""
    if len(items) <= _MOST_ITEMS:
        return repr(items)
    left_out = f"... {len(items) - _MOST_NODES:,} more"
    return f"[{', '.join([*map(repr, items[: _MOST_NODES - 1]), left_out, repr(items[-1])])}]"


def arrows(nodes: Sequence[object], how: Callable[[object], str] = repr) -> str:
    """The nodes of a path or a cycle, with the middle of a long one left out."""
    if len(nodes) <= _MOST_NODES:
        return " -> ".join(map(how, nodes))
    left_out = f"... ({len(nodes) - 1:,} edges)"
    return " -> ".join([*map(how, nodes[: _MOST_NODES - 2]), left_out, how(nodes[-1])])


def html_table(title: str, header: list[str], rows: list[list[str]], num_rows: int) -> str:
    """A title over the first rows of a table that has `num_rows`. All the text is escaped."""
    parts = [f"<p>{html.escape(title[0].upper() + title[1:])}</p>"]
    if rows:
        body = "".join(_html_row("td", row) for row in rows)
        parts.append(
            f"<table><thead>{_html_row('th', header)}</thead><tbody>{body}</tbody></table>"
        )
    if num_rows > len(rows):
        parts.append(f"<p>and {counted(num_rows - len(rows), 'more row')}</p>")
    return f"<div>{''.join(parts)}</div>"


def html_steps(title: str, nodes: Sequence[object], edges: Sequence[object]) -> str:
    """A title over the first edges of a path or a cycle."""
    steps = zip(nodes, nodes[1 : MOST_ROWS + 1], edges, strict=False)
    rows = [list(map(brief, step)) for step in steps]
    return html_table(title, ["from", "to", "edge"], rows, len(edges))


def _html_row(tag: str, cells: list[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"
