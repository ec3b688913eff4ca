"""The pictures: time on a million edges beside the peers, and growth on the hard graphs."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from .report import Row

_OURS = "#0072B2"
COLOURS = {
    "backend, paths": _OURS,
    "auto": _OURS,
    "scan": "#009E73",
    "shortcut": "#D55E00",
    "NetworkX, paths": "#009E73",
    "igraph": "#555555",
    "rustworkx": "#CC79A7",
    "SciPy": "#E69F00",
}
#: The headline's panels, each with its contestants. Ours is first.
_RACES = {
    "A NetworkX call with paths, reading included": ["backend, paths", "NetworkX, paths"],
    "Distances on a graph already built": ["auto", "igraph", "rustworkx", "SciPy"],
}
PLAIN_NUMBERS = FuncFormatter(lambda value, _: f"{value:g}")


def draw(rows: list[Row], folder: Path) -> None:
    timed = [row for row in rows if row.found.status in ("ok", "over limit")]
    if races := [row for row in timed if row.suite == "headline"]:
        _races(races).savefig(folder / "speed.png", dpi=110)
    if growth := [row for row in timed if row.suite == "growth" and row.found.status == "ok"]:
        _growth(growth).savefig(folder / "growth.png", dpi=110)


def _races(rows: list[Row]) -> Figure:
    cases = list(dict.fromkeys(row.case for row in rows))
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    panels = figure.subplots(1, len(_RACES), sharex=True, sharey=True, squeeze=False)[0]
    for panel, (title, names) in zip(panels, _RACES.items(), strict=True):
        for rank, name in enumerate(names):
            colour = COLOURS[name]
            panel.plot(
                [], "o", color=colour, label=name.partition(",")[0] if rank else "nx-negsssp"
            )
            for row in rows:
                if row.contestant == name:
                    height = cases.index(row.case) + 0.17 * (rank - (len(names) - 1) / 2)
                    marker = "o" if row.found.status == "ok" else ">"
                    panel.plot(row.found.seconds, height, marker, color=colour)
        for line in range(1, len(cases)):
            panel.axhline(line - 0.5, color="#DDDDDD", linewidth=0.8)
        panel.set(title=title, xscale="log", ylim=(len(cases) - 0.5, -0.5))
        panel.set_xlabel("seconds (\N{BLACK RIGHT-POINTING TRIANGLE} stopped at a time limit)")
        panel.set_yticks(range(len(cases)), cases)
        panel.xaxis.set_major_formatter(PLAIN_NUMBERS)
        panel.grid(axis="x", alpha=0.3)
        panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=4, frameon=False)
    return figure


def _growth(rows: list[Row]) -> Figure:
    cases = list(dict.fromkeys(row.case for row in rows))
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    panels = figure.subplots(1, len(cases), sharey=True, squeeze=False)[0]
    handles = {}
    for panel, case in zip(panels, cases, strict=True):
        own = [row for row in rows if row.case == case]
        for name in dict.fromkeys(row.contestant for row in own):
            points = sorted((row.nodes, row.found.seconds) for row in own if row.contestant == name)
            style = "o--" if name == "igraph" else "o-"
            (handles[name],) = panel.loglog(*zip(*points, strict=True), style, color=COLOURS[name])
        sizes = sorted({row.nodes for row in own})
        panel.set_xticks(sizes, [f"{size:,}" for size in sizes])
        panel.xaxis.set_minor_locator(NullLocator())
        panel.yaxis.set_major_formatter(PLAIN_NUMBERS)
        panel.set(title=case, xlabel="nodes")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("seconds")
    figure.legend(handles.values(), handles, loc="outside lower center", ncols=len(handles))
    return figure
