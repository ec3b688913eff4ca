"""The log-log plot of growth against the peers."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from .report import Row, series

#: Ours are solid, the peers dashed.
_STYLES = {
    "shortcut": ("#D55E00", "o-"),
    "scan": ("#0072B2", "s-"),
    "auto": ("#009E73", "^-"),
    "igraph": ("#555555", "v--"),
    "rustworkx": ("#CC79A7", "D--"),
    "SciPy": ("#E69F00", "x--"),
    "NetworkX": ("#56B4E9", "+--"),
}


def draw(rows: list[Row], folder: Path) -> None:
    cases = list(dict.fromkeys(row.case for row in rows if row.suite == "growth"))
    if not cases:
        return
    figure = Figure(figsize=(4 * len(cases), 4.4), layout="constrained")
    panels = figure.subplots(1, len(cases), sharey=True, squeeze=False)[0]
    handles = {}
    for panel, case in zip(panels, cases, strict=True):
        for name, (colour, style) in _STYLES.items():
            if done := [row for row in series(rows, case, name) if row.found.status == "ok"]:
                points = [row.nodes for row in done], [row.found.seconds for row in done]
                (handles[name],) = panel.loglog(*points, style, color=colour, markersize=5)
        sizes = sorted({row.nodes for row in rows if (row.suite, row.case) == ("growth", case)})
        panel.set_xticks(sizes, [f"{size:,}" for size in sizes], fontsize=9)
        panel.xaxis.set_minor_locator(NullLocator())
        panel.set(title=case, xlabel="nodes")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("seconds (runs over the time limit are left out)")
    figure.legend(handles.values(), handles, loc="outside lower center", ncols=len(handles))
    figure.savefig(folder / "growth.png", dpi=110)
