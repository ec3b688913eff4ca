"""Time nx-negsssp beside its peers, check every answer, and write tables and plots.

Results gather in one folder, so suites can run one at a time. A trial replaces its last result.
"""

import argparse
import re
import sys
import time
from pathlib import Path

from .harness.measure import measure
from .races import plots, report
from .races.suites import SUITES

#: The contestants that are not ours. A wrong answer of theirs is reported, and fails nothing.
_PEER_PREFIXES = ("igraph", "rustworkx", "SciPy", "NetworkX", "nx-rustworkx")


def _quick(size: int) -> int:
    """A tiny size in place of a full one. The dense families have the smaller sizes."""
    return size // (25 if size <= 40_000 else 1000)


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
    saved = options.out / ("quick.json" if options.quick else "results.json")
    rows = {row.key: row for row in report.load(saved)}
    failed, started = [], time.monotonic()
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
            base = rows.get((suite, entry.case, entry.nodes, entry.lead.ours))
            to_show_lead = entry.lead.multiple * base.found.seconds if base else 0
            repeats = 1 if options.quick else entry.repeats
            found = measure(entry.make, max(entry.limit, round(to_show_lead, 1)), repeats)
            row = report.Row(suite, entry.case, entry.nodes, entry.edges, entry.contestant, found)
            print(report.seconds(found), found.details or "", flush=True)
            rows[row.key] = row
            if found.status in ("wrong", "crashed") and not entry.contestant.startswith(
                _PEER_PREFIXES
            ):
                failed.append(label)
            report.save(rows.values(), saved)

    print(report.tables([row for row in rows.values() if row.suite in chosen]))
    saved.with_suffix(".md").write_text(report.tables(list(rows.values())))
    plots.draw(list(rows.values()), options.out)
    print(f"Wrote tables and plots to {options.out}")
    for label in failed:
        print(f"WRONG OR CRASHED: {label}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
