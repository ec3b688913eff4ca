"""Pythons without the GIL, with lazy imports, or with several interpreters. Each test needs one."""

import re
import sys

import pytest

from tests.support.free_threading import FREE_THREADED
from tests.support.processes import run_python

#: NetworkX alone takes the rounding in this graph for a negative cycle.
ROUNDED = """
import sys, networkx as nx, nx_negsssp as ns
G = nx.DiGraph()
G.add_weighted_edges_from([(0, 1, 0.1), (1, 2, 0.4), (2, 1, -0.4)])
"""


@pytest.mark.skipif(not FREE_THREADED, reason="needs a free-threaded Python")
def test_the_gil_stays_off_until_another_extension_turns_it_on():
    pytest.importorskip("scipy")
    pytest.importorskip("_testmultiphase")
    program = f"""{ROUNDED}
import warnings
from scipy.sparse.csgraph import bellman_ford
assert nx.bellman_ford_path(G, 0, 2) == [0, 1, 2] and bellman_ford([[0, -1], [0, 0]])[0, 1] == -1
assert not sys._is_gil_enabled()
warnings.simplefilter("ignore")
import importlib.util
from importlib.machinery import ExtensionFileLoader
path = importlib.util.find_spec("_testmultiphase").origin
loader = ExtensionFileLoader("_testmultiphase_null_slots", path)  # It does not say that it is safe.
importlib.util.module_from_spec(importlib.util.spec_from_loader(loader.name, loader))
assert sys._is_gil_enabled() and nx.bellman_ford_path(G, 0, 2) == [0, 1, 2]
"""
    done = run_python("-W", "error", "-m", "nx_negsssp", "--report", "-c", program, PYTHON_GIL="")
    assert re.search(r"networkx.bellman_ford_path +scan +2 ", done.stderr)
    assert re.search(r"scipy.bellman_ford +scan +1 ", done.stderr)


@pytest.mark.skipif(sys.version_info < (3, 15), reason="Python has lazy imports from 3.15 on")
def test_lazy_imports():
    program = f"""{ROUNDED}
with ns.install():
    assert nx.shortest_path(G, 0, 2) == nx.bellman_ford_path(G, 0, 2) == [0, 1, 2]
assert nx.dijkstra_path(G, 0, 2, backend="negsssp") == ns.shortest_paths(G, 0).path(2)
"""
    run_python("-X", "lazy_imports=all", "-c", program)
    program = f"""{ROUNDED}
nx.config.backends.negsssp.threads = 0
ns.from_edges(*[[0] * 2**17] * 3)
"""
    assert "threads must be" in run_python("-X", "lazy_imports=all", "-c", program, status=1).stderr


@pytest.mark.skipif(sys.version_info < (3, 14), reason="Python has subinterpreters from 3.14 on")
@pytest.mark.parametrize("switch", ["ns.install()", "nx.config.backend_priority = ['negsssp']"])
def test_a_subinterpreter_leaves_networkx_its_calls(switch):
    inner = f"""
import networkx as nx, nx_negsssp as ns
{switch}
G = nx.path_graph(3)
assert nx.bellman_ford_path(G, 0, 2) == nx.shortest_path(G, 0, 2) == [0, 1, 2]
for keywords in {{"backend": "negsssp"}}, {{"algorithm": "scan"}}:
    try:
        nx.bellman_ford_path(G, 0, 2, **keywords)
    except ImportError as error:
        print(error, flush=True)
"""
    program = f"from concurrent import interpreters; interpreters.create().exec({inner!r})"
    assert run_python("-c", program).stdout.count("does not load in this subinterpreter") == 2
