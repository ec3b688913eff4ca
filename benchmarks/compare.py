"""Compare this checkout with a commit, by turns, and list what got slower.

Each side runs this checkout's cases in a process of its own, and only one is timed at a time. A
case that seems slower is timed again, for longer and in new processes, and is listed only if it
still is. The exit status is then 1. The checkout's extension must be built already.
"""

import contextlib
import hashlib
import importlib.metadata
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from .calls.cases import CASES, SIZES, Case
from .harness import timing
from .harness.markdown import print_head, print_row
from .harness.timing import Effort, ratio, shown, take_turns

_CHECKOUT = Path(__file__).resolve().parent.parent
_LIBRARIES = ("networkx", "numpy", "scipy", "igraph")


def build_commit(commit: str) -> Path:
    """The Python of a cached environment that has the commit, and the libraries of this one."""
    find = ["git", "-C", str(_CHECKOUT), "rev-parse", "--verify", "--quiet", f"{commit}^{{commit}}"]
    revision = subprocess.run(find, stdout=subprocess.PIPE, text=True).stdout.strip()
    if not revision:
        sys.exit(f"no such commit: {commit}")
    pins = [f"{name}=={importlib.metadata.version(name)}" for name in _LIBRARIES]
    setup = hashlib.sha256(repr((sys.version, pins)).encode()).hexdigest()
    folder = _CHECKOUT / "build" / "compare" / f"{revision[:12]}-{setup[:8]}"
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    complete = folder / "complete"
    if not complete.exists():
        print(f"Building {revision[:12]} in {folder}", flush=True)
        subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
        source = f"git+{_CHECKOUT.as_uri()}@{revision}"
        subprocess.run([python, "-m", "pip", "install", "-q", source, *pins], check=True)
        complete.touch()
    return python


class CaseFailed(Exception):
    """A worker could not run a case."""


class Worker:
    """A process that runs `benchmarks.calls.cases` under one installation."""

    def __init__(self, python: str, folder: Path, flags: list[str]) -> None:
        environment = os.environ | {"PYTHONPATH": str(folder), "PYTHONHASHSEED": "0"}
        self._process = subprocess.Popen(
            [python, "-m", "benchmarks.calls.cases", *flags],
            cwd=folder,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def send(self, request: str | None) -> None:
        print(json.dumps(request), file=self._process.stdin, flush=True)

    def receive(self) -> dict[str, Any]:
        line = self._process.stdout.readline() if self._process.stdout else ""
        if not line:
            sys.exit(f"a worker ended with status {self._process.wait()}: {self._process.args!r}")
        reply: dict[str, Any] = json.loads(line)
        return reply

    def turn(self) -> float:
        """Seconds for one call of the case that was built last."""
        self.send(None)
        reply = self.receive()
        if "error" in reply:
            raise CaseFailed(self, reply["error"])
        return float(reply["seconds"])

    def close(self) -> None:
        self._process.kill()
        self._process.communicate()


class Sides(NamedTuple):
    checkout: Worker
    commit: Worker


@contextlib.contextmanager
def _start_workers(python: str, flags: list[str]) -> Iterator[Sides]:
    with contextlib.ExitStack() as stack:
        # In the checkout, its source would shadow the commit's. So that side gets a bare copy.
        bare = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        shutil.copytree(_CHECKOUT / "benchmarks", bare / "benchmarks")
        sides = Sides(
            checkout=stack.enter_context(
                contextlib.closing(Worker(sys.executable, _CHECKOUT, flags))
            ),
            commit=stack.enter_context(contextlib.closing(Worker(python, bare, flags))),
        )
        print(f"\n{sides.checkout.receive()['home']} against {sides.commit.receive()['home']}")
        yield sides


@dataclass(frozen=True)
class Comparison:
    """One case's seconds in each turn."""

    case: Case
    checkout: list[float]
    commit: list[float]

    def is_slower(self, noise: float) -> bool:
        """Whether both the best and the median time rose by more than that share."""
        return all(
            typical(self.checkout) > (1 + noise) * typical(self.commit)
            for typical in (min, statistics.median)
        )

    def print(self) -> None:
        now, before = min(self.checkout), min(self.commit)
        print_row(self.case.name, shown(before), shown(now), ratio(now, before))


def _time_case(case: Case, sides: Sides, effort: Effort) -> Comparison:
    for worker in sides:
        worker.send(case.name)
    replies = [worker.receive() for worker in sides]
    for worker, reply in zip(sides, replies, strict=True):
        if "error" in reply:
            raise CaseFailed(worker, reply["error"])
    return Comparison(case, *take_turns([worker.turn for worker in sides], effort))


def _print_head(title: str) -> None:
    print_head(title, "Case", "The commit", "The checkout", "Ratio")


def _time_cases(title: str, cases: list[Case], sides: Sides, effort: Effort) -> list[Comparison]:
    """The comparisons of those cases that the commit can run. Each is printed as it ends."""
    _print_head(title)
    found = []
    for case in cases:
        try:
            found.append(_time_case(case, sides, effort))
        except CaseFailed as failure:
            worker, error = failure.args
            if worker is sides.checkout:
                sys.exit(f"the checkout failed at {case.name}: {error}")
            print_row(case.name, f"skipped: {error[:80]}", "", "")
        else:
            found[-1].print()
    return found


def main() -> int:
    parser = timing.command_line("compare", __doc__)
    other = parser.add_mutually_exclusive_group(required=True)
    other.add_argument("commit", nargs="?", help="it is built once, under build/compare/")
    other.add_argument("--python", help="an interpreter that has the commit installed already")
    parser.add_argument("--size", nargs="+", choices=SIZES, default=SIZES)
    parser.add_argument("--noise", type=float, default=0.1, help="the share of time to overlook")
    timing.add_clock_flag(parser)
    given = parser.parse_args()
    options = timing.options_of(quick=given.quick, cpu=given.cpu)
    flags = [flag for flag in ("--quick", "--cpu") if vars(given)[flag.removeprefix("--")]]
    cases = [c for c in CASES.values() if c.size in given.size and re.search(given.match, c.name)]
    python = shutil.which(given.python) if given.python else build_commit(given.commit)
    if python is None:
        parser.error(f"no such interpreter: {given.python}")
    python = os.path.abspath(python)  # A link is kept, since it is what picks the environment.

    with _start_workers(python, flags) as sides:
        found = _time_cases("All cases", cases, sides, options.effort(turns=4, seconds=0.1))
    if not found:
        sys.exit("no case was compared")
    if given.quick:
        print(f"\nRan {len(found)} of {len(cases)} cases. One turn at a tiny size proves no loss.")
        return 0
    slower = [each for each in found if each.is_slower(given.noise)]
    if slower:
        with _start_workers(python, flags) as sides:
            suspects = [each.case for each in slower]
            again = _time_cases("Again", suspects, sides, Effort(turns=5, seconds=0.3))
        slower = [each for each in again if each.is_slower(given.noise)]
    if slower:
        _print_head("Slower")
        for each in slower:
            each.print()
    print(
        f"\n{len(slower)} of {len(found)} cases got slower. {len(cases) - len(found)} were skipped."
    )
    return 1 if slower else 0


if __name__ == "__main__":
    sys.exit(main())
