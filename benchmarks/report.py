"""Markdown tables of a run's measurements, with the ratios that matter."""

import importlib.metadata
import math
import operator
import os
import platform
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from .contestants import ALL_PAIRS
from .measure import Measurement
from .suites import PEERS


@dataclass
class Row:
    suite: str
    case: str
    nodes: int
    edges: int
    contestant: str
    found: Measurement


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


def _ratio(others: list[str], base: str) -> Column:
    """The fastest right answer among `others`, over `base`."""

    def column(race: Race) -> str:
        timed = [race[name] for name in others if race[name].status in ("ok", "over limit")]
        if not timed or race[base].status != "ok":
            return "-"
        best = min(timed, key=lambda found: found.seconds)
        return "> " * (best.status != "ok") + figure(best.seconds / race[base].seconds)

    return column


def _times(*names: str) -> dict[str, Column]:
    return {name: _time(name) for name in names}


def _megabytes(name: str) -> Column:
    return lambda race: f"{race[name].peak_bytes / 1e6:,.0f}"


def _auto_over_best(race: Race) -> str:
    best = min(
        race[name].seconds for name in ("scan", "shortcut") if race[name].status != "out of memory"
    )
    return figure(race["auto"].seconds / best)


def _by_turns(value: Callable[[dict[str, float]], float]) -> Column:
    def column(race: Race) -> str:
        found = race["by turns"]
        return figure(value(found.details)) if found.status == "ok" else seconds(found)

    return column


def _igraph_over_adapter(race: Race) -> str:
    adapter = Measurement(race["by turns"].status, race["by turns"].details["adapter"])
    return _ratio(["igraph"], "adapter")({**race, "adapter": adapter})


_PREPARED = {
    **_times("auto", *PEERS),
    "fastest peer / auto": _ratio(PEERS, "auto"),
    **_times("scan", "shortcut"),
    "auto / better engine": _auto_over_best,
    "auto, peak MB": _megabytes("auto"),
}
_COLD = {
    **_times("backend", "NetworkX", "nx-rustworkx"),
    "NetworkX / backend": _ratio(["NetworkX"], "backend"),
    **_times("bare loop"),
    "backend / bare loop": _ratio(["backend"], "bare loop"),
}
_ADAPTER = {
    **{name: _by_turns(operator.itemgetter(name)) for name in ("adapter", "export", "solve")},
    "adapter / (export + solve)": _by_turns(lambda t: t["adapter"] / (t["export"] + t["solve"])),
    **_times("igraph"),
    "igraph / adapter": _igraph_over_adapter,
}
_GROWTH = {
    **_times("shortcut", "scan", "auto"),
    "auto's engine": lambda race: str(race["auto"].details["engine"]),
    **_times(*PEERS, "NetworkX"),
    "shortcut, rounds": lambda race: str(race["shortcut"].details["rounds"]),
    "shortcut, peak MB": _megabytes("shortcut"),
}
_PAIRS = {
    **_times(*ALL_PAIRS),
    "fastest peer / ours": _ratio(list(ALL_PAIRS)[1:], "distance_matrix"),
}
_AGAIN = {
    "afresh": _by_turns(operator.itemgetter("afresh")),
    "from a dict": _by_turns(operator.itemgetter("dict")),
    "from an array": _by_turns(operator.itemgetter("array")),
    "afresh / dict": _by_turns(lambda t: t["afresh"] / t["dict"]),
    "afresh / array": _by_turns(lambda t: t["afresh"] / t["array"]),
}


def _markdown(title: str, head: Iterable[str], lines: list[list[str]]) -> str:
    head = list(head)
    rule = ["---"] + ["--:"] * (len(head) - 1)
    body = "\n".join(f"| {' | '.join(cells)} |" for cells in [head, rule, *lines])
    return f"## {title}\n\n{body}\n\n" if lines else ""


def _table(title: str, rows: list[Row], suites: list[str], columns: dict[str, Column]) -> str:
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
    return _markdown(title, ["graph", "nodes", "edges", *columns], [x for x in lines if x[3]])


def series(rows: list[Row], case: str, contestant: str, suite: str = "growth") -> list[Row]:
    return [r for r in rows if (r.suite, r.case, r.contestant) == (suite, case, contestant)]


def _exponents(rows: list[Row]) -> str:
    lines = []
    for case, name in dict.fromkeys((r.case, r.contestant) for r in rows if r.suite == "growth"):
        done = [r for r in series(rows, case, name) if r.found.status == "ok"]
        if len(done) > 2:
            sizes = np.log([r.nodes for r in done])
            values = [[r.found.seconds for r in done]]
            if "edges_scanned" in done[0].found.details:
                values.append([r.found.details["edges_scanned"] for r in done])
            slopes = [f"{np.polyfit(sizes, np.log(v), 1)[0]:.2f}" for v in values]
            lines.append([case, name, f"{done[0].nodes:,} to {done[-1].nodes:,}", *slopes, ""][:5])
    return _markdown("Exponents in n", ["graph", "solver", "nodes", "time", "edges scanned"], lines)


def _scaling(rows: list[Row]) -> str:
    def both(case: str, contestant: str) -> list[Row]:
        return series(rows, case, contestant, "scaling")

    lines = []
    for case in dict.fromkeys(r.case for r in rows if r.suite == "scaling"):
        timed = both(case, "by turns") + both(case, "with prepare")
        if [r.found.status for r in timed] == ["ok"] * 3:
            turns, small_whole, large_whole = (r.found for r in timed)
            small, large = turns.details["small"], turns.details["large"]
            peaks = large_whole.peak_bytes / max(1, small_whole.peak_bytes)
            ratios = (f"{large / small:.1f}", f"{peaks:.1f}")
            held = figure(large_whole.details["bytes_held"] / timed[-1].edges)
            lines.append([case, figure(small), figure(large), *ratios, held])
    head = ["graph", "query", "query, ten times the edges", "time ratio"]
    head += ["peak memory ratio, `prepare` included", "bytes held an edge, nodes included"]
    return _markdown("Ten times the edges", head, lines)


def _fixed_costs(rows: list[Row]) -> str:
    def costs(found: Measurement) -> dict[str, str]:
        if found.status != "ok":
            return {"": seconds(found)}
        figures = found.details or {"best": found.seconds}
        return {name: f"{1e6 * value:,.0f}" for name, value in figures.items()}

    lines = [
        [row.case, row.contestant, *cost]
        for row in rows
        if row.suite == "fixed-costs"
        for cost in costs(row.found).items()
    ]
    return _markdown("Fixed costs", ["case", "how", "figure", "µs"], lines)


def tables(rows: list[Row]) -> str:
    names = ("networkx", "nx-rustworkx", "igraph", "rustworkx", "scipy", "numpy")
    versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in names)
    single = ["families", "real"]
    return "".join(
        [
            f"# Benchmark results\n\nSeconds, on {os.cpu_count()} cores ({platform.machine()}), ",
            f"Python {platform.python_version()}, {versions}.\n\n",
            _table("First query on a prepared graph", rows, single, _PREPARED),
            _table("Cold NetworkX call", rows, single, _COLD),
            _table("igraph adapter", rows, ["adapter"], _ADAPTER),
            _table("Growth", rows, ["growth"], _GROWTH),
            _exponents(rows),
            _table("All pairs", rows, ["all-pairs"], _PAIRS),
            _scaling(rows),
            _table("Solving again", rows, ["solving-again"], _AGAIN),
            _fixed_costs(rows),
        ]
    )
