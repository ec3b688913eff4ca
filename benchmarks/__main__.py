"""Time nx-negsssp beside its peers, check every answer, and write tables and plots."""

import argparse
import dataclasses
import json
import re
import sys
import time
from pathlib import Path

from . import plots, report
from .measure import measure
from .suites import SUITES

#: The contestants that are not ours. A wrong answer of theirs is reported, and fails nothing.
_PEER_PREFIXES = ("igraph", "rustworkx", "SciPy", "NetworkX", "nx-rustworkx")


def _quick(size: int) -> int:
    return size // 25 if size <= 12_000 else size // 1000


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument(
        "suites", nargs="*", metavar="SUITE", help=f"of {', '.join(SUITES)}; by default all"
    )
    parser.add_argument(
        "--quick", action="store_true", help="tiny sizes: only see that all runs and is right"
    )
    parser.add_argument(
        "--match", default="", help="only trials whose 'case/contestant' matches this regex"
    )
    parser.add_argument(
        "--out", type=Path, default=Path("benchmark-results"), help="folder for the results"
    )
    options = parser.parse_args()
    if unknown := set(options.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(sorted(unknown))}")

    options.out.mkdir(parents=True, exist_ok=True)
    rows, failed, started = [], [], time.monotonic()
    seconds: dict[tuple[str, int, str], float] = {}
    chosen = options.suites or list(SUITES)
    for number, suite in enumerate(chosen, 1):
        for entry in SUITES[suite](_quick if options.quick else int):
            if not re.search(options.match, f"{entry.case}/{entry.contestant}"):
                continue
            label = f"{entry.case} ({entry.nodes:,} nodes), {entry.contestant}"
            print(
                f"[{suite} {number}/{len(chosen)}, {time.monotonic() - started:4.0f} s] {label}: ",
                end="",
                flush=True,
            )
            ours, lead = entry.lead
            to_show_lead = lead * seconds.get((entry.case, entry.nodes, ours), 0)
            repeats = 1 if options.quick else entry.repeats
            found = measure(entry.make, max(entry.limit, round(to_show_lead, 1)), repeats)
            seconds[entry.case, entry.nodes, entry.contestant] = found.seconds
            row = report.Row(suite, *entry[:4], found)
            print(report.seconds(found), found.details or "", flush=True)
            rows.append(row)
            if found.status in ("wrong", "crashed") and not entry.contestant.startswith(
                _PEER_PREFIXES
            ):
                failed.append(label)
            (options.out / "results.json").write_text(
                json.dumps([dataclasses.asdict(r) for r in rows])
            )

    (options.out / "results.md").write_text(report.tables(rows))
    plots.draw(rows, options.out)
    print(f"Wrote tables and plots to {options.out}")
    for label in failed:
        print(f"WRONG OR CRASHED: {label}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
