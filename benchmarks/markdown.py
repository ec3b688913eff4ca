"""Printing the tables of counts, a row at a time as each is measured."""

from collections.abc import Callable, Iterable

Row = list[str | float]
#: Maps a full run's size to this run's.
Scale = Callable[[int], int]


def print_table(rows: Iterable[Row]) -> None:
    """Print in Markdown, with numbers rounded to whole ones. The first row is the heading."""
    for number, row in enumerate(rows):
        cells = [cell if isinstance(cell, str) else f"{cell:,.0f}" for cell in row]
        print("|", " | ".join(cells), "|", flush=True)
        if not number:
            print("| --- " * len(row) + "|")
