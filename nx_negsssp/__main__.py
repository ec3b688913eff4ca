"""python -m nx_negsssp: run a program with the NetworkX backend and both adapters on."""

import argparse
import atexit
import contextlib
import importlib
import os
import pkgutil
import runpy
import sys
from collections import defaultdict

import networkx as nx

from ._calls import Call, Record

_USAGE = "%(prog)s [--report] (script.py | -m module) [ARGS ...]"


def _parse(argv: list[str]) -> tuple[bool, bool, list[str]]:
    """(report, as_module, the program and its arguments). Those are passed on untouched."""
    parser = argparse.ArgumentParser("python -m nx_negsssp", _USAGE, __doc__, allow_abbrev=False)
    parser.add_argument("--report", action="store_true", help="end with a table of the calls taken")
    parser.add_argument("-m", action="store_true", help="run a module instead of a script")
    ours = next((i for i, word in enumerate(argv) if not word.startswith("-")), len(argv))
    options, program = parser.parse_args(argv[:ours]), argv[ours:]
    if not program:
        parser.error("name a script, or a module after -m")
    if not options.m and not os.path.exists(program[0]):
        parser.error(f"can't open file {program[0]!r}")
    return options.report, options.m, program


def _switch_on() -> None:
    others = [name for name in nx.config.backend_priority.algos if name != "negsssp"]
    nx.config.backend_priority.algos = ["negsssp", *others]
    for library in ("igraph", "scipy"):
        # A program cannot call a library that is not installed.
        with contextlib.suppress(ModuleNotFoundError):
            importlib.import_module(f"nx_negsssp.adapters.{library}").install()


def _run(as_module: bool, program: list[str]) -> None:
    target, sys.argv = program[0], program
    if as_module:
        runpy.run_module(target, run_name="__main__", alter_sys=True)
        return
    if not sys.flags.safe_path:
        del sys.path[0]  # The working directory, which -m put there.
        if pkgutil.get_importer(target) is None:  # runpy adds a directory or an archive itself.
            sys.path.insert(0, os.path.dirname(os.path.realpath(target)))
    runpy.run_path(target, run_name="__main__")


def _table(records: list[Record]) -> str:
    if not records:
        return "nx-negsssp took no calls."
    seconds = defaultdict(list)
    for record in records:
        seconds[record.function, record.engine or "-"].append(record.seconds)
    width = max(len(function) for function, _ in seconds)
    lines = [f"{'function':<{width}}  engine       calls    seconds"]
    lines += [
        f"{function:<{width}}  {engine:<8}  {len(times):>8}  {sum(times):>9.4f}"
        for (function, engine), times in sorted(seconds.items())
    ]
    return "\n".join(["Calls taken by nx-negsssp", *lines])


def main() -> None:
    report, as_module, program = _parse(sys.argv[1:])
    _switch_on()
    records: list[Record] = []
    if report:
        Call.report = records
        # At exit, so that it follows any traceback and the program's own threads.
        atexit.register(lambda: print(_table(records), file=sys.stderr))
    _run(as_module, program)


if __name__ == "__main__":
    main()
