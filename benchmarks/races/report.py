"""Markdown tables of a run's measurements, with the ratios that matter."""

import importlib.metadata
import json
import math
import os
import platform
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

from ..harness import markdown
from ..harness.measure import Measurement
from .contestants import ALL_PAIRS
from .suites import PEERS


@dataclass
class Row:
    """One contestant's measurement on one graph."""

    suite: str
    case: str
    nodes: int
    edges: int
    contestant: str
    found: Measurement

    @property
    def key(self) -> tuple[str, str, int, str]:
        return self.suite, self.case, self.nodes, self.contestant


def load(path: Path) -> list[Row]:
    saved = json.loads(path.read_text()) if path.exists() else []
    return [Row(**row | {"found": Measurement(**row["found"])}) for row in saved]


def save(rows: Iterable[Row], path: Path) -> None:
    path.write_text(json.dumps([asdict(row) for row in rows]))


#: One graph's measurements, by contestant.
Race = dict[str, Measurement]
Column = Callable[[Race], str]


def figure(value: float) -> str:
    """Two significant digits, and never an exponent."""
    digits = max(0, 1 - math.floor(math.log10(value))) if value > 0 else 0
    return f"{value:,.{digits}f}"


def seconds(found: Measurement) -> str:
    if found.status == "over limit":
        return f"> {found.seconds:g}"
    return figure(found.seconds) if found.status == "ok" else found.status


def _time(name: str) -> Column:
    return lambda race: seconds(race[name])


def _fastest(race: Race, names: list[str]) -> Measurement | None:
    """The least time among those that were right or ran out of time."""
    timed = [race[name] for name in names if race[name].status in ("ok", "over limit")]
    return min(timed, key=lambda found: found.seconds, default=None)


def _best_time(names: list[str]) -> Column:
    return lambda race: seconds(best) if (best := _fastest(race, names)) else "-"


def _ratio(others: list[str], base: str) -> Column:
    """The fastest right answer among `others`, over `base`."""

    def column(race: Race) -> str:
        best = _fastest(race, others)
        if best is None or race[base].status != "ok":
            return "-"
        at_least = "" if best.status == "ok" else "> "
        return at_least + figure(best.seconds / race[base].seconds)

    return column


def _times(*names: str) -> dict[str, Column]:
    return {name: _time(name) for name in names}


def _megabytes(name: str) -> Column:
    return lambda race: f"{race[name].peak_bytes / 1e6:,.0f}"


def _detail(name: str, key: str) -> Column:
    """A time that a contestant's trial gave among its details."""

    def column(race: Race) -> str:
        found = race[name]
        return figure(found.details[key]) if found.status == "ok" else seconds(found)

    return column


_HEADLINE = {
    "With paths: NetworkX": _time("NetworkX, paths"),
    "With paths: this backend": _time("backend, paths"),
    "Distances: this backend": _time("backend"),
    "Distances: best of igraph, rustworkx and SciPy": _best_time(PEERS),
    "Distances: prepared graph": _time("auto"),
}
_WAITS = {name: _detail(name, "longest wait") for name in ("scan", "shortcut")}
_FIRST_CALL = {
    **_times("backend", "NetworkX"),
    "NetworkX / backend": _ratio(["NetworkX"], "backend"),
}
_PREPARED = {**_times("auto", *PEERS), "best peer / auto": _ratio(PEERS, "auto")}
_ADAPTER = {**_times("adapter", "igraph"), "igraph / adapter": _ratio(["igraph"], "adapter")}
_GROWTH = {
    **_times("auto", "scan", "shortcut", "igraph"),
    "auto's engine": lambda race: str(race["auto"].details["engine"]),
    "auto, peak MB": _megabytes("auto"),
}
_LARGE = {**_times("from arrays"), "peak MB": _megabytes("from arrays")}
_PAIRS = {
    **_times(*ALL_PAIRS),
    "best peer / ours": _ratio(list(ALL_PAIRS)[1:], "distance_matrix"),
}
_AGAIN = {
    "afresh": _detail("by turns", "afresh"),
    "from a dict": _detail("by turns", "dict"),
    "from an array": _detail("by turns", "array"),
}


def _markdown(title: str, columns: Iterable[str], lines: list[list[str]]) -> str:
    if not lines:
        return ""
    return "\n".join([markdown.head(title, list(columns)), *map(markdown.line, lines), "\n"])


def _table(title: str, rows: list[Row], suites: list[str], columns: dict[str, Column]) -> str:
    """A line for each graph of those suites on which any of the columns was measured."""
    races: dict[tuple[str, int, int], Race] = defaultdict(dict)
    for row in rows:
        if row.suite in suites:
            races[row.case, row.nodes, row.edges][row.contestant] = row.found

    def cell(column: Column, race: Race) -> str:
        try:
            return column(race)
        except KeyError:  # That contestant did not run on this graph.
            return ""

    lines = [
        [case, f"{nodes:,}", f"{edges:,}", *(cell(column, race) for column in columns.values())]
        for (case, nodes, edges), race in races.items()
    ]
    return _markdown(title, ["Graph", "Nodes", "Edges", *columns], [x for x in lines if any(x[3:])])


def tables(rows: list[Row]) -> str:
    """The whole report, as Markdown."""
    names = ("networkx", "nx-rustworkx", "igraph", "rustworkx", "scipy", "numpy")
    versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in names)
    others = ["cycles", "worst-cases", "real"]
    return "".join(
        [
            f"# Benchmark results\n\nSeconds, on {os.cpu_count()} cores ({platform.machine()}), ",
            f"Python {platform.python_version()}, {versions}.\n\n",
            _table("Headline", rows, ["headline"], _HEADLINE),
            _table(
                "A NetworkX call", rows, ["networkx", *others], _FIRST_CALL | _times("nx-rustworkx")
            ),
            _table("A prepared graph", rows, ["prepared", *others], _PREPARED),
            _table("The headline's peers", rows, ["headline"], _PREPARED),
            _table("igraph adapter", rows, ["prepared"], _ADAPTER),
            _table("Growth", rows, ["growth"], _GROWTH),
            _table("All pairs", rows, ["all-pairs"], _PAIRS),
            _table("Ten million edges", rows, ["large"], _LARGE),
            _table("Solving again", rows, ["solving-again"], _AGAIN),
            _table("Ctrl-C: the longest wait", rows, ["interruption"], _WAITS),
        ]
    )
