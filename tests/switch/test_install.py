"""One switch everywhere: install(), the IPython extension, and the runner's workers."""

import importlib.metadata
import inspect
import multiprocessing
import pickle
import re
import sys
from unittest import mock

import igraph
import networkx as nx
import pytest
from scipy.sparse import csgraph

import nx_negsssp as ns
from nx_negsssp.adapters import scipy as adapter
from tests.support.processes import run_python
from tests.support.standing_in import LEFT, US, answered_by


def state():
    replaced = (
        nx.johnson,
        dict(vars(igraph.Graph)),
        dict(vars(igraph.VertexSeq)),
        dict(vars(csgraph)),
    )
    return list(nx.config.backend_priority.algos), replaced, list(sys.meta_path)


def test_install_and_its_ways_back():
    before = state()
    with ns.install(), answered_by(US):
        with ns.install():
            pass
        assert nx.config.backend_priority.algos == ["negsssp"]
        assert csgraph.dijkstra([[0, 2, 5], [0, 0, 0], [0, -4, 0]], indices=0)[1] == 1
        assert igraph.Graph([(0, 1)], directed=True).get_all_shortest_paths(0, 1, [-1]) == [[0, 1]]
    assert state() == before
    adapter.install()
    ns.install()
    ns.uninstall()
    assert state() == before


def test_leaving_the_context_keeps_what_was_on_before():
    with adapter.install(), nx.config.backend_priority(algos=["networkx", "negsssp"]):
        before = state()
        with ns.install():
            assert nx.config.backend_priority.algos == ["negsssp", "networkx"]
        assert state() == before


def test_install_imports_no_library_and_uninstall_cancels_it():
    program = """
import sys, nx_negsssp as ns
ns.install()
assert not {"numpy", "networkx", "igraph"} & set(sys.modules)
import networkx as nx
assert nx.config.backend_priority.algos == ["negsssp"]
ns.uninstall()
import igraph
assert igraph.Graph.distances is igraph.GraphBase.distances and not nx.config.backend_priority.algos
"""
    run_python("-c", program)


def test_the_way_past_the_dispatcher_obeys_the_priority():
    G, theirs = nx.DiGraph([(0, 1, {"weight": None})]), nx.single_source_bellman_ford
    with ns.install():
        ours = pickle.loads(pickle.dumps(nx.single_source_bellman_ford))
        assert ours is not theirs and inspect.signature(ours) == inspect.signature(theirs)
        assert ours(G, 0) == theirs(G, 0) == ours(G=G, source=0) == ({0: 0}, {0: [0]})
        with pytest.raises(TypeError):
            ours(G, 0, backend="networkx")
        with nx.config.backend_priority(algos=[]), pytest.raises(TypeError):
            ours(G, 0)


def test_the_way_past_the_dispatcher_asks_for_us_by_name_and_leaves_the_rest():
    G = nx.DiGraph([(0, 1, {"weight": 2}), (0, 2, {"weight": 5}), (2, 1, {"weight": -4})])
    with ns.install():
        with answered_by(US):
            assert nx.dijkstra_path(G, 0, 1, backend="negsssp", algorithm="shortcut") == [0, 2, 1]
            assert nx.dijkstra_path(G, 0, 1, seed=0) == [0, 2, 1]
        with answered_by(LEFT):
            assert nx.dijkstra_path(G, 0, 1) == [0, 1]
        with pytest.raises(TypeError, match="colour"):
            nx.dijkstra_path(G, 0, 1, backend="negsssp", colour="red")
        G[0][1]["weight"] = float("nan")
        with pytest.raises(ValueError, match=r"edge \(0, 1\)"):
            nx.dijkstra_path(G, 0, 1, backend="negsssp")


ROUTED = [
    (nx, "johnson"),
    (csgraph, "johnson"),
    (igraph.Graph, "distances"),
    (igraph.VertexSeq, "distances"),
]


@pytest.mark.parametrize(("owner", "name"), ROUTED)
def test_a_mock_keeps_its_place_and_no_longer(owner, name):
    before = state()
    with mock.patch.object(owner, name) as fake:
        ns.install()
        assert getattr(owner, name) is fake
    ns.uninstall()
    assert state() == before


def test_a_routed_function_pickles_after_the_switch_is_off():
    with ns.install():
        routed = [getattr(owner, name) for owner, name in ROUTED]
    assert all(hasattr(function, "__wrapped__") for function in routed)
    data = pickle.dumps(routed)
    assert pickle.loads(data) == routed
    first = pickle.dumps(routed[0])
    program = f"import pickle, networkx as nx; assert pickle.loads({first!r}) is nx.johnson"
    run_python("-c", program)


def test_signatures_stay_as_they_were():
    def signatures():
        g = igraph.Graph(1)
        methods = [name for name in dir(g) if re.fullmatch("distances|get_.*shortest_paths?", name)]
        functions = [g.vs.distances, csgraph.johnson, *(getattr(g, name) for name in methods)]
        return list(map(inspect.signature, functions))

    before = signatures()
    with ns.install():
        assert signatures() == before


def test_version():
    assert ns.__version__ == importlib.metadata.version("nx-negsssp")


@pytest.mark.filterwarnings("ignore")
def test_the_extension_in_a_real_kernel(tmp_path, monkeypatch):
    manager = pytest.importorskip("jupyter_client.manager")
    pytest.importorskip("ipykernel")
    for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(name, str(tmp_path))
    call = "nx.bellman_ford_path(G, 0, 2)"
    cells = [
        "import networkx as nx; G = nx.DiGraph()",
        "G.add_weighted_edges_from([(0, 1, 0.1), (1, 2, 0.4), (2, 1, -0.4)])",
        *(
            call,
            "%load_ext nx_negsssp",
            f"assert {call} == [0, 1, 2]",
            "%unload_ext nx_negsssp",
            call,
        ),
    ]
    kernel, client = manager.start_new_kernel(startup_timeout=120)
    try:
        replies = [
            client.execute(cell, reply=True, timeout=120, stop_on_error=False) for cell in cells
        ]
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
    errors = [reply["content"].get("ename") for reply in replies]
    assert errors == [None, None, "NetworkXUnbounded", None, None, None, "NetworkXUnbounded"]


WORK = """
import networkx as nx
from scipy.sparse.csgraph import dijkstra
def work():
    return nx.config.backend_priority.algos, hasattr(dijkstra, "__wrapped__")
"""
POOL = """
import multiprocessing, sys
from work import work
if __name__ == "__main__":
    context = multiprocessing.get_context(sys.argv[1])
    if sys.argv[1] == "forkserver":
        context.set_forkserver_preload(["work"])
    with context.Pool(1) as pool:
        print(pool.apply(work))
"""


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_the_runners_workers_are_routed(tmp_path, method):
    (tmp_path / "work.py").write_text(WORK)
    (tmp_path / "pool.py").write_text(POOL)
    done = run_python("-m", "nx_negsssp", "pool.py", method, cwd=tmp_path)
    assert done.stdout == "(['negsssp'], True)\n"


def test_joblibs_workers_are_routed(tmp_path):
    pytest.importorskip("joblib")
    (tmp_path / "work.py").write_text(WORK)
    program = "from joblib import *; import work; print(Parallel(2)([delayed(work.work)()]))"
    done = run_python("-m", "nx_negsssp", "-c", program, cwd=tmp_path)
    assert done.stdout == "[(['negsssp'], True)]\n"


@pytest.mark.parametrize(
    "command",
    [
        "import sys; print(sys.argv, repr(sys.path[0]), __name__, '__file__' in dir())",
        "def f(): 1 / 0\nf()",
        "-1 +",
        "import sys; sys.excepthook = lambda kind, error, at: print(at.tb_next); [][0]",
    ],
)
def test_a_command_runs_as_in_python(command):
    status = 0 if "argv" in command else 1
    plain, ours = (
        run_python(*prefix, "-c", command, "-m", "x", status=status)
        for prefix in ([], ["-m", "nx_negsssp"])
    )
    frames = [re.findall(r"^ *File .*|^\w+Error.*", x.stderr, re.MULTILINE) for x in (plain, ours)]
    assert ours.stdout == plain.stdout and frames[0] == frames[1]


@pytest.mark.parametrize("program", [["fails.py"], ["-m", "fails"]])
def test_a_traceback_starts_at_the_users_file(tmp_path, program):
    (tmp_path / "fails.py").write_text("raise KeyError")
    lines = run_python("-m", "nx_negsssp", *program, cwd=tmp_path, status=1).stderr.splitlines()
    assert lines[0].startswith("Traceback") and "fails.py" in lines[1] and len(lines) == 4


def test_the_report_says_why_a_call_was_not_taken():
    program = """
import igraph, networkx as nx
G = nx.DiGraph([(0, 1, {"weight": float("nan")}), (1, 2, {"weight": -1})])
nx.single_source_bellman_ford(G, 0), nx.shortest_path(G, 1, 2)
nx.bellman_ford_path(G, 1, 2, algorithm="shortcut")
igraph.Graph([(0, 1)]).distances(0, weights=[1])
"""
    report = run_python("-m", "nx_negsssp", "--report", "-c", program).stderr
    assert re.search(
        r"single_source_bellman_ford +handed back +1 .*edge \(0, 1\) has weight nan", report
    )
    assert re.search(r"networkx.shortest_path +left +1 +the call is unweighted", report)
    assert re.search(r"igraph.distances +left +1 +no weight is negative", report)
    assert "bellman_ford_path: the shortcut engine ran 0 rounds" in report
    assert report.count("single_source_bellman_ford") == 1
