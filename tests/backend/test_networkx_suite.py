"""NetworkX's own shortest-path and simple-path tests, through the backend."""

import re

from tests.backend.upstream_plugin import EXCUSED
from tests.support.processes import ROOT, run_python


def test_networkx_suite(tmp_path):
    done = run_python(
        *("-m", "pytest", "-q", "-p", "upstream_plugin", "-p", "no:cacheprovider", "--pyargs"),
        "networkx.algorithms.shortest_paths",
        "networkx.algorithms.tests.test_simple_paths",
        cwd=tmp_path,
        PYTHONPATH=str(ROOT / "tests" / "backend"),
        NETWORKX_TEST_BACKEND="negsssp",
        NETWORKX_FALLBACK_TO_NX="True",
    )
    assert "never called: []" in done.stdout
    assert int(re.findall(r"(\d+) passed", done.stdout)[0]) > 190
    assert len(EXCUSED) <= 5
    assert sum(map(int, re.findall(r"(\d+) xfailed", done.stdout))) <= len(EXCUSED)


def test_networkx_suite_under_the_runner(tmp_path):
    done = run_python(
        *("-m", "nx_negsssp", "--report", "-m", "pytest", "-q", "-p", "no:cacheprovider"),
        *("-k", "not test_find_negative_cycle_longer_cycle", "--pyargs"),  # Another rotation.
        "networkx.algorithms.shortest_paths",
        "networkx.algorithms.flow.tests.test_mincost",
        cwd=tmp_path,
    )
    assert int(re.findall(r"(\d+) passed", done.stdout)[0]) > 130
    assert re.search(r"networkx.negative_edge_cycle +scan", done.stderr)
