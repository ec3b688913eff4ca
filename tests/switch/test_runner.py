"""python -m nx_negsssp, and importing the adapters."""

import multiprocessing
import py_compile
import re
import sys

import pytest

from tests.support.processes import run_python

PROBE = """
import sys, os, helper
print(__name__, os.path.basename(sys.argv[0]), sys.argv[1:], [os.path.abspath(p) for p in sys.path])
print(sorted(globals()), type(__loader__).__name__)
print(os.path.isabs(__file__), {"numpy", "networkx"} & set(sys.modules))
import atexit
atexit.register(lambda: print(sys.modules["__main__"].helper is helper, sys.argv[0]))
sys.exit(int(sys.argv[1]))
"""
CALLS = """
import igraph, networkx as nx
from scipy.sparse.csgraph import johnson
G = nx.DiGraph([(0, 1, {"weight": -1})])
print(nx.bellman_ford_path(G, 0, 1), nx.bellman_ford_path(G, 0, 1, algorithm="shortcut"))
print(igraph.Graph([(0, 1)], directed=True).get_all_shortest_paths(0, weights=[-1]))
print(johnson([[0, -1], [0, 0]], indices=0), johnson([[0, -1], [0, 0]], indices=0))
raise KeyError("the program's own")
"""


@pytest.mark.parametrize(
    ("program", "folder"),
    [
        (["app/main.py"], "."),
        (["app/compiled.pyc"], "."),
        (["app"], "."),
        (["-m", "main"], "app"),
        (["-mmain"], "app"),
        (["--", "main.py"], "app"),
    ],
)
@pytest.mark.parametrize("status", [0, 3])
def test_a_program_sees_what_python_would_show_it(tmp_path, program, folder, status):
    (tmp_path / "app").mkdir()
    for name, text in (("main", PROBE), ("__main__", PROBE), ("helper", "")):
        (tmp_path / "app" / f"{name}.py").write_text(text)
    py_compile.compile(tmp_path / "app/main.py", tmp_path / "app/compiled.pyc")
    arguments = [*program, status, "--report", "-m", "--", "-h"]
    plain, ours = (
        run_python(*prefix, *arguments, cwd=tmp_path / folder, status=status)
        for prefix in ([], ["-m", "nx_negsssp"])
    )
    assert (ours.stdout, ours.stderr) == (plain.stdout, "")


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("\n    if True:\n        print(sorted(globals()))\n  ", int(sys.version_info < (3, 14))),
        ("\tprint(repr('''a\n\t\tb\n \n\tc'''))", int(sys.version_info < (3, 14))),
        ("def divide():\n    return 1 / 0\ndivide()", 1),
    ],
)
def test_a_command_is_indented_and_quoted_as_in_python(command, status):
    plain, ours = (
        run_python(*prefix, "-c", command, status=status) for prefix in ([], ["-m", "nx_negsssp"])
    )
    assert (ours.stdout, ours.stderr) == (plain.stdout, plain.stderr)


POOL = """
import multiprocessing, sys
from scipy.sparse.csgraph import dijkstra
print("imported", flush=True)
def work():
    return dijkstra([[0, 2, 5, 0], [0, 0, 0, 1], [0, -4, 0, 0], [0, 0, 0, 0]], indices=0).tolist()
if __name__ == "__main__":
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        print(pool.apply(work))
"""


@pytest.mark.skipif(
    "forkserver" not in multiprocessing.get_all_start_methods(), reason="needs a fork server"
)
@pytest.mark.parametrize("program", [["pool.py"], ["-m", "pool"]])
def test_a_fork_server_is_switched_on_before_it_imports_the_main_module(tmp_path, program):
    """SciPy's own Dijkstra would warn of the negative weight."""
    (tmp_path / "pool.py").write_text(POOL)
    done = run_python("-m", "nx_negsssp", *program, cwd=tmp_path)
    assert (done.stdout, done.stderr) == ("imported\nimported\n[0.0, 1.0, 5.0, 2.0]\n", "")


def test_the_report_ends_even_a_failing_run(tmp_path):
    pytest.importorskip("igraph")
    (tmp_path / "calls.py").write_text(CALLS)
    done = run_python("-m", "nx_negsssp", "--report", "calls.py", cwd=tmp_path, status=1)
    assert done.stdout.splitlines() == ["[0, 1] [0, 1]", "[[0], [0, 1]]", "[ 0. -1.] [ 0. -1.]"]
    table = done.stderr.partition("the program's own")[2]
    assert re.findall(r"^(\S+) +(\w+) +(\d+) +\d+\.\d+$", table, re.MULTILINE) == [
        ("igraph.get_all_shortest_paths", "scan", "1"),
        ("networkx.bellman_ford_path", "scan", "1"),
        ("networkx.bellman_ford_path", "shortcut", "1"),
        ("scipy.johnson", "scan", "2"),
    ]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ([], 2, "name a script"),
        (["nothing.py"], 2, "can't open"),
        (["-m", "nothing"], 1, "No module"),
    ],
)
def test_a_missing_program(arguments, status, message):
    assert message in run_python("-m", "nx_negsssp", *arguments, status=status).stderr


@pytest.mark.parametrize(
    "first", ["nx_negsssp.adapters.scipy", "scipy.sparse", "nx_negsssp.adapters.igraph"]
)
def test_the_order_of_imports_does_not_matter(tmp_path, first):
    pytest.importorskip("igraph")
    (tmp_path / "calls.py").write_text(f"import {first}\n{CALLS}")
    done = run_python("-m", "nx_negsssp", "--report", "calls.py", cwd=tmp_path, status=1)
    assert "scipy.johnson" in done.stderr and "igraph.get_all_shortest_paths" in done.stderr


def test_importing_an_adapter_changes_nothing():
    run_python(
        "-c",
        """
import igraph, networkx as nx
from scipy.sparse import csgraph
state = lambda: (dict(vars(igraph.Graph)), dict(vars(csgraph)), repr(nx.config))
before = state()
import nx_negsssp.adapters.igraph, nx_negsssp.adapters.scipy
assert state() == before
""",
    )


@pytest.mark.parametrize("library", ["igraph", "scipy"])
def test_a_missing_library_gets_the_install_command_and_stops_nothing_else(library):
    hide = f"import sys, runpy; sys.modules['{library}'] = None; "
    done = run_python("-c", hide + f"import nx_negsssp.adapters.{library}", status=1)
    assert f"pip install {library}" in done.stderr
    runner = hide + "runpy.run_module('nx_negsssp', run_name='__main__')"
    assert "distances from a" in run_python("-c", runner, "-m", "nx_negsssp.example").stdout
