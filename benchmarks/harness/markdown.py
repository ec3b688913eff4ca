"""Tables in Markdown. Every benchmark prints through these, a row at a time as each is measured."""

from collections.abc import Iterable, Sequence

Row = list[str | float]


def line(cells: Iterable[str | float]) -> str:
    """One row of a table, with its numbers rounded to whole ones."""
    shown = [cell if isinstance(cell, str) else f"{cell:,.0f}" for cell in cells]
    return f"| {' | '.join(shown)} |"


def head(title: str, columns: Sequence[str]) -> str:
    """The start of a table whose first column is text, and whose others are figures."""
    rule = ["---"] + ["--:"] * (len(columns) - 1)
    return f"## {title}\n\n{line(columns)}\n{line(rule)}"


def print_head(title: str, *columns: str) -> None:
    print(f"\n{head(title, columns)}")


def print_row(*cells: str | float) -> None:
    print(line(cells), flush=True)
