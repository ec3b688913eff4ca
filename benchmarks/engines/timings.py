"""The tables of `benchmarks.hard_graphs` that time "auto" beside each of its engines alone."""

import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..graphs.families import FAMILIES, HARD, RATCHETS, generate
from ..graphs.instance import Instance
from ..harness.markdown import Row
from .counts import Scale, count_apart

CHOICES = ("scan", "shortcut", "auto")
#: The scan finishes the last two soon after its opening budget, so there the race only costs.
_RACES = ["tangled-comb", *(name for name in HARD if name != "path"), *RATCHETS, "comb", "bad-dfs+"]
_SEEDS = 3
#: The links of the hubless ratchet: from a quarter of a million edges to sixteen million.
_DENSE_SIZES = (250, 500, 1000, 2000)


class Timing(NamedTuple):
    """The medians over some seeds, and the greatest peak."""

    scans: float  # For each edge.
    seconds: float
    rounds: float
    peak_bytes: float  # For each edge.


def _time(graph: Instance, choice: str, seeds: int, limit: float = 600) -> Timing | None:
    """None if a solve takes longer than the limit. The scan takes no seed, and so runs once."""
    runs = []
    for seed in range(1 if choice == "scan" else seeds):
        run = count_apart(graph, choice, limit, seed)
        if run is None:
            return None
        runs.append(run)
    return Timing(
        scans=statistics.median(run.found.scans for run in runs),
        seconds=statistics.median(run.found.seconds for run in runs),
        rounds=statistics.median(run.found.rounds for run in runs),
        peak_bytes=max(run.peak_bytes for run in runs) / len(graph.tails),
    )


def _finished(graph: Instance, choice: str, seeds: int) -> Timing:
    timing = _time(graph, choice, seeds)
    if timing is None:
        raise TimeoutError(f"algorithm={choice!r} on {len(graph.tails):,} edges")
    return timing


def _seeds(scale: Scale) -> int:
    """A run at tiny sizes takes one."""
    return _SEEDS if scale(1000) == 1000 else 1


def race(scale: Scale) -> Iterator[Row]:
    """Seconds at about a million edges. The scan is stopped once it has lost to "shortcut"."""
    yield ["graph", *CHOICES, "auto / the better", "auto's rounds", "auto's bytes an edge"]
    for name in _RACES:
        graph = generate(name, scale(FAMILIES[name].size))
        alone = _finished(graph, "shortcut", _seeds(scale))
        auto = _finished(graph, "auto", _seeds(scale))
        limit = max(alone.seconds, 1)
        scan = _time(graph, "scan", 1, limit)
        better = alone.seconds if scan is None else min(alone.seconds, scan.seconds)
        yield [
            name,
            f"over {limit:.2g}" if scan is None else f"{scan.seconds:.2f}",
            f"{alone.seconds:.2f}",
            f"{auto.seconds:.2f}",
            f"{auto.seconds / better:.1f}",
            auto.rounds,
            auto.peak_bytes,
        ]


def dense_growth(scale: Scale, picture: Path | None = None) -> Iterator[Row]:
    """The hubless ratchet as it grows."""
    yield ["algorithm", "edges", "scans an edge", "seconds", "rounds", "peak bytes an edge"]
    found: dict[str, dict[int, Timing]] = {choice: {} for choice in CHOICES}
    for links in sorted(set(map(scale, _DENSE_SIZES))):
        graph = generate("hubless-ratchet", links)
        edges = len(graph.tails)
        for choice in CHOICES:
            timing = found[choice][edges] = _finished(graph, choice, _seeds(scale))
            seconds = f"{timing.seconds:.2f}"
            yield [choice, edges, timing.scans, seconds, timing.rounds, timing.peak_bytes]
    if picture is not None:
        _draw(found, picture)


def _draw(found: dict[str, dict[int, Timing]], path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import NullLocator

    from ..races.plots import COLOURS, PLAIN_NUMBERS

    figure = Figure(figsize=(8, 3.2), layout="constrained")
    in_scans, in_seconds = figure.subplots(1, 2)
    for choice, timings in found.items():
        millions = [edges / 1e6 for edges in timings]
        scans = [timing.scans for timing in timings.values()]
        seconds = [timing.seconds for timing in timings.values()]
        in_scans.loglog(millions, scans, "o-", color=COLOURS[choice], label=f'"{choice}"')
        in_seconds.loglog(millions, seconds, "o-", color=COLOURS[choice])
    for panel, label in ((in_scans, "scans for each edge"), (in_seconds, "seconds")):
        panel.set(xlabel="millions of edges", ylabel=label)
        panel.set_xticks(millions, [f"{size:.2g}" for size in millions])
        panel.xaxis.set_minor_locator(NullLocator())
        panel.yaxis.set_major_formatter(PLAIN_NUMBERS)
        panel.grid(alpha=0.3)
    in_scans.yaxis.set_minor_formatter(PLAIN_NUMBERS)
    in_scans.legend(frameon=False)
    figure.savefig(path, dpi=110)
