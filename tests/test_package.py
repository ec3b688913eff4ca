"""The installed package."""

import importlib.metadata
import importlib.resources

from tests.support.processes import run_python


def test_it_is_typed_and_installs_one_top_level_name():
    assert importlib.resources.files("nx_negsssp").joinpath("py.typed").is_file()
    tops = {file.parts[0] for file in importlib.metadata.files("nx-negsssp")}
    assert all("nx_negsssp" in top for top in tops - {"__pycache__"}), tops


def test_the_info_entry_point_imports_nothing_heavy():
    program = """
import importlib.metadata, sys
(point,) = importlib.metadata.entry_points(group="networkx.backend_info", name="negsssp")
assert "shortest_path" in point.load()()["functions"]
assert not {"numpy", "networkx", "nx_negsssp._kernels"} & set(sys.modules)
"""
    run_python("-c", program)


def test_the_core_imports_no_graph_library():
    program = """
import sys
from nx_negsssp.core.queries import all_pairs, cycles, simple_paths
assert not {"networkx", "igraph", "scipy"} & set(sys.modules)
"""
    run_python("-c", program)


def test_a_missing_extension_is_an_error():
    program = """
import sys
sys.modules["nx_negsssp._kernels"] = None
import networkx as nx
nx.johnson(nx.path_graph(2), backend="negsssp")
"""
    assert "nx_negsssp._kernels" in run_python("-c", program, status=1).stderr


def test_the_solvers_package_holds_no_lock_while_its_modules_load():
    """Else two threads whose first calls differ can deadlock in their imports."""
    program = """
import sys, nx_negsssp._solvers
assert not [name for name in sys.modules if name.startswith("nx_negsssp._solvers.")]
"""
    run_python("-c", program)
