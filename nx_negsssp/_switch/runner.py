"""Run a program with nx-negsssp standing in for NetworkX, igraph and SciPy."""

import argparse
import atexit
import builtins
import linecache
import os
import pkgutil
import runpy
import sys
import textwrap
from importlib.machinery import BuiltinImporter, SourceFileLoader, SourcelessFileLoader
from types import CodeType, ModuleType, TracebackType
from typing import cast

from .._calls import records
from .report import report
from .workers import switch_on

_USAGE = "%(prog)s [--report] (script.py | -m module | -c command) [ARGS ...]"


def _parse(argv: list[str]) -> tuple[argparse.Namespace, list[str]]:
    """Our options, and the program with its arguments. Those are passed on untouched."""
    parser = argparse.ArgumentParser("python -m nx_negsssp", _USAGE, __doc__, allow_abbrev=False)
    parser.add_argument("--report", action="store_true", help="end with tables of who answered")
    parser.add_argument("-m", action="store_true", help="run a module instead of a script")
    parser.add_argument("-c", action="store_true", help="run a command instead of a script")
    ours = []
    program = list(argv)
    while program and program[0].startswith("-") and (word := program.pop(0)) != "--":
        if word[:2] in ("-m", "-c") and word[2:]:
            program.insert(0, word[2:])
            word = word[:2]
        ours.append(word)
        if word == "-c":
            break
    options = parser.parse_args(ours)
    if not program:
        parser.error("name a script, a module after -m, or a command after -c")
    if not (options.m or options.c or os.path.exists(program[0])):
        parser.error(f"can't open file {program[0]!r}")
    return options, program


def _run(options: argparse.Namespace, program: list[str]) -> None:
    """Run the program as Python would. runpy's public functions take `__main__` and `sys.argv`
    back at its last line, too soon for its threads and exit handlers."""
    target = program[0]
    sys.argv = program
    main = sys.modules["__main__"] = ModuleType("__main__")
    vars(main).update(__builtins__=builtins, __loader__=BuiltinImporter)
    if sys.version_info < (3, 14):
        vars(main)["__annotations__"] = {}
    run_as_main = runpy._run_module_as_main  # type: ignore[attr-defined]
    if options.m:
        run_as_main(target)
        return
    path = os.path.abspath(target)
    if not sys.flags.safe_path:  # Its first entry is the working directory, which -m put there.
        sys.path[0] = "" if options.c else os.path.dirname(os.path.realpath(path))
    if options.c:
        sys.argv[0] = "-c"
        _run_command(target, main)
    elif pkgutil.get_importer(path) is not None:  # A directory or an archive.
        sys.path[: not sys.flags.safe_path] = [path]
        run_as_main("__main__", alter_argv=False)
    else:
        _run_script(path, main)


def _run_command(command: str, main: ModuleType) -> None:
    source = command + "\n"
    if sys.version_info >= (3, 14):
        source = textwrap.dedent(source)
    code = compile(source, "<string>", "exec", dont_inherit=True)
    # From 3.13 a traceback shows the command's lines. They were at first filed under its name.
    if register := getattr(linecache, "_register_code", None):
        register(
            code if hasattr(linecache, "_interactive_cache") else "<string>", source, "<string>"
        )
    exec(code, vars(main))


def _run_script(path: str, main: ModuleType) -> None:
    vars(main)["__file__"] = path
    if sys.version_info < (3, 15):
        vars(main)["__cached__"] = None
    if path.endswith(".pyc"):
        compiled = main.__loader__ = SourcelessFileLoader("__main__", path)
        code = cast(CodeType, compiled.get_code("__main__"))
    else:
        loader = main.__loader__ = SourceFileLoader("__main__", path)
        code = compile(loader.get_data(path), path, "exec", dont_inherit=True)
    exec(code, vars(main))


def _hide_own_frames() -> None:
    """Python still handles the error, so the program's hook and its exit status are kept."""
    hook = sys.excepthook
    package = os.path.dirname(os.path.dirname(__file__))
    ours = ("<frozen runpy>", runpy.__file__, __file__, os.path.join(package, "__main__.py"))

    def trimmed(kind: type[BaseException], error: BaseException, at: TracebackType | None) -> None:
        while at is not None and at.tb_frame.f_code.co_filename in ours:
            at = at.tb_next
        sys.excepthook = hook
        hook(kind, error.with_traceback(at), at)

    sys.excepthook = trimmed


def main() -> None:
    options, program = _parse(sys.argv[1:])
    if options.report:
        records.records = []
        process = os.getpid()
        # At exit, so that it follows any traceback and the program's own threads.
        atexit.register(lambda: os.getpid() == process and print(report(), file=sys.stderr))
    switch_on()
    try:
        _run(options, program)
    except BaseException:
        _hide_own_frames()
        raise
