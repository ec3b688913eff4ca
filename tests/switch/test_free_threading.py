"""While the GIL is off, the libraries keep their calls, and a call that names us is refused.

A free-threaded Python runs these as it is. Any other is made to say that its GIL is off.
"""

import re
import sysconfig

import pytest

from tests.support.processes import run_python

FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
PRETEND = "" if FREE_THREADED else "import sys; sys._is_gil_enabled = lambda: False\n"
RUNNER = "import runpy; runpy.run_module('nx_negsssp', run_name='__main__')"

CALLS = """
import sys, networkx as nx
from concurrent.futures import ThreadPoolExecutor
from scipy.sparse.csgraph import bellman_ford
G = nx.DiGraph([(0, 1, {"weight": 2}), (0, 2, {"weight": 5}), (2, 1, {"weight": -4})])
def solve(_):
    matrix = [[0, 2, 5], [0, 0, 0], [0, -4, 0]]
    return nx.bellman_ford_path_length(G, 0, 1), bellman_ford(matrix, indices=0)[1]
with ThreadPoolExecutor(4) as pool:
    assert set(pool.map(solve, range(40))) == {(1, 1)}
assert not sys._is_gil_enabled() and "nx_negsssp._kernels" not in sys.modules
"""

ASKING = """
import sys, networkx as nx, nx_negsssp as ns
G = nx.path_graph(2)
def by_keyword():
    with ns.install():
        nx.bellman_ford_path(G, 0, 1, algorithm="scan")
for ask in (
    lambda: nx.bellman_ford_path(G, 0, 1, backend="negsssp"),
    lambda: nx.dijkstra_path(G, 0, 1, backend="negsssp"),
    by_keyword,
    lambda: ns.shortest_paths(G, 0),
    lambda: ns.from_edges([0], [1], [1]),
    lambda: __import__("nx_negsssp.adapters.scipy"),
    lambda: __import__("nx_negsssp._kernels"),
):
    try:
        ask()
    except ImportError as error:
        print(error)
assert not sys._is_gil_enabled()
"""


@pytest.fixture(params=["", "0"] if FREE_THREADED else [""], ids="PYTHON_GIL={}".format)
def run_without_gil(request):
    """The GIL is off by default, where an extension can turn it on, or for good."""

    def run(program, *arguments, **environment):
        command = ["-W", "error", "-c", PRETEND + program, *arguments]
        return run_python(*command, PYTHON_GIL=request.param, **environment)

    return run


def test_the_runner_leaves_every_call_and_says_why(run_without_gil):
    report = run_without_gil(RUNNER, "--report", "-c", CALLS).stderr
    assert report.startswith("nx-negsssp took no calls.")
    assert re.search(r"networkx.bellman_ford_path_length +left +\d+ +the GIL is off", report)
    assert re.search(r"scipy +left +1 +the GIL is off", report)


def test_backend_priority_leaves_every_call(run_without_gil):
    assert run_without_gil(CALLS, NETWORKX_BACKEND_PRIORITY="negsssp").stderr == ""


def test_asking_by_name_is_refused_with_the_way_out(run_without_gil):
    messages = run_without_gil(ASKING).stdout.splitlines()
    assert len(messages) == 7
    assert all("needs the GIL" in message and "-X gil=1" in message for message in messages)


@pytest.mark.skipif(not FREE_THREADED, reason="needs a free-threaded Python")
def test_with_the_gil_on_we_answer():
    program = "import networkx as nx; nx.bellman_ford_path(nx.path_graph(2), 0, 1)"
    done = run_python("-W", "error", "-m", "nx_negsssp", "--report", "-c", program, PYTHON_GIL="1")
    assert re.search(r"networkx.bellman_ford_path +scan +1 ", done.stderr)
