"""The examples in the manual, the docstrings and examples/ run, and print what they show."""

import doctest
import importlib
import re

import pytest

import nx_negsssp as ns

from .processes import ROOT, run_python

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
WITH_EXAMPLES = [page for page in PAGES if ">>>" in page.read_text()]
MODULES = [
    "",
    "._api.prepared",
    "._api.paths",
    "._api.cycles",
    "._api.matrix",
    ".adapters.igraph",
    ".adapters.scipy",
]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_pages(page):
    text = page.read_text().replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("name", MODULES)
def test_docstrings(name):
    outcome = doctest.testmod(importlib.import_module(f"nx_negsssp{name}"))
    assert outcome.attempted and not outcome.failed


def test_links_and_named_files_exist():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_reference_has_every_public_name():
    reference = (ROOT / "docs" / "api.md").read_text()
    assert all(getattr(ns, name) and f"## `{name}" in reference for name in ns.__all__)


def test_the_built_in_example():
    assert "['a', 'c', 'd', 'b']" in run_python("-m", "nx_negsssp.example").stdout


def test_schedule():
    lines = run_python("examples/schedule.py").stdout.splitlines()
    assert {"dig: day 4 to 8", "pour: day 9 to 11", "end: day 22 to 24"} < set(lines)
    assert lines[-1].endswith("2 days short: start -> order steel -> pour -> frame -> end -> start")


def test_arbitrage(tmp_path):
    done = run_python("examples/arbitrage.py", tmp_path / "cycle.png")
    lines = done.stdout.splitlines()
    assert lines[1] == "  USD -> JPY (South) -> GBP (South) -> USD (North) gains 0.41%"
    assert [line[-5:] for line in lines[2:6]] == ["0.30%", "0.22%", "0.11%", "0.30%"]
    assert lines[6].endswith(": EUR -> USD (North) -> JPY (South) at 186.75")
    assert (tmp_path / "cycle.png").read_bytes().startswith(b"\x89PNG")


def test_igraph_script():
    assert "InternalError" in run_python("examples/igraph_script.py", status=1).stderr
    assert run_python("-m", "nx_negsssp", "examples/igraph_script.py").stdout.splitlines() == [
        "6 kWh: depot -> ridge -> town",
        "7 kWh: depot -> bridge -> town",
        "8 kWh: depot -> ridge -> bridge -> town",
    ]
