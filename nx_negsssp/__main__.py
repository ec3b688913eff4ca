"""Run a program with the NetworkX backend and both adapters on."""

import argparse
import atexit
import builtins
import functools
import importlib
import os
import pkgutil
import runpy
import sys
from importlib.machinery import SourceFileLoader
from types import ModuleType

from ._api import records
from ._switch.after_import import after_import

_USAGE = "%(prog)s [--report] (script.py | -m module) [ARGS ...]"
_LIBRARIES = {"igraph": "igraph", "scipy": "scipy.sparse.csgraph"}


def _parse(argv: list[str]) -> tuple[bool, bool, list[str]]:
    """(report, as_module, the program and its arguments). Those are passed on untouched."""
    parser = argparse.ArgumentParser("python -m nx_negsssp", _USAGE, __doc__, allow_abbrev=False)
    parser.add_argument("--report", action="store_true", help="end with a table of the calls taken")
    parser.add_argument("-m", action="store_true", help="run a module instead of a script")
    ours, program = [], list(argv)
    while program and program[0].startswith("-") and (word := program.pop(0)) != "--":
        if word.startswith("-m") and word != "-m":
            word, program = "-m", [word[2:], *program]
        ours.append(word)
    options = parser.parse_args(ours)
    if not program:
        parser.error("name a script, or a module after -m")
    if not options.m and not os.path.exists(program[0]):
        parser.error(f"can't open file {program[0]!r}")
    return options.report, options.m, program


def _prefer_backend() -> None:
    priority = sys.modules["networkx"].config.backend_priority
    priority.algos = ["negsssp", *(name for name in priority.algos if name != "negsssp")]


def _install(adapter: str) -> None:
    # If the adapter is what imported the library, it is not ready yet, and has its own turn next.
    if install := getattr(importlib.import_module(adapter), "install", None):
        install()


def _switch_on() -> None:
    """Import nothing early: the program may set variables that a library reads as it loads."""
    after_import("networkx", _prefer_backend)
    for name, library in _LIBRARIES.items():
        adapter = f"nx_negsssp.adapters.{name}"
        for module in (library, adapter):
            after_import(module, functools.partial(_install, adapter))


def _run(as_module: bool, program: list[str]) -> None:
    """Run the program as Python would. runpy's public functions take `__main__` and `sys.argv`
    back at its last line, too soon for its threads and exit handlers."""
    target, sys.argv = program[0], program
    main = sys.modules["__main__"] = ModuleType("__main__")
    vars(main)["__builtins__"] = builtins
    run_as_main = runpy._run_module_as_main  # type: ignore[attr-defined]
    if as_module:
        run_as_main(target)
        return
    path = os.path.abspath(target)
    if not sys.flags.safe_path:
        del sys.path[0]  # The working directory, which -m put there.
    if pkgutil.get_importer(path) is not None:  # A directory or an archive.
        sys.path.insert(0, path)
        run_as_main("__main__", False)
        return
    if not sys.flags.safe_path:
        sys.path.insert(0, os.path.dirname(os.path.realpath(path)))
    loader = SourceFileLoader("__main__", path)
    vars(main).update(__file__=path, __loader__=loader, __cached__=None)
    exec(compile(loader.get_data(path), path, "exec", dont_inherit=True), vars(main))


def main() -> None:
    report, as_module, program = _parse(sys.argv[1:])
    _switch_on()
    if report:
        records.records = []
        # At exit, so that it follows any traceback and the program's own threads.
        atexit.register(lambda: print(records.table(), file=sys.stderr))
    _run(as_module, program)


if __name__ == "__main__":
    main()
