"""The manual and the docstrings are complete, and their examples print what they show."""

import ast
import doctest
import inspect
import re

import networkx as nx
import pytest

import nx_negsssp as ns
from nx_negsssp.adapters import igraph, scipy
from tests.support.processes import ROOT, run_python

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
SOURCES = sorted([*(ROOT / "nx_negsssp").rglob("*.py"), *(ROOT / "adapters").glob("*.py")])
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (ns, igraph, scipy)
    for name in module.__all__
}
METHODS = {
    f"{owner}.{name}": method
    for owner, value in PUBLIC.items()
    if inspect.isclass(value)
    for name, method in inspect.getmembers(value, inspect.isfunction)
    if not name.startswith("_")
}


def with_examples(files):
    found = [file for file in files if ">>>" in file.read_text(encoding="utf-8")]
    return pytest.mark.parametrize("file", found, ids=lambda file: str(file.relative_to(ROOT)))


def run_examples(text, file):
    """Each text starts with no names, as its reader does. Returns how many examples ran."""
    test = doctest.DocTestParser().get_doctest(text, {}, file.name, str(file), 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert not outcome.failed
    return outcome.attempted


@with_examples(PAGES)
def test_examples_in_pages(file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run_examples(file.read_text(encoding="utf-8").replace("```", ""), file)


@with_examples(SOURCES)
def test_examples_in_docstrings(file):
    documented = ast.Module | ast.ClassDef | ast.FunctionDef
    nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
    docstrings = [ast.get_docstring(node) or "" for node in nodes if isinstance(node, documented)]
    assert sum(run_examples(docstring, file) for docstring in docstrings)


def sections(value):
    """The sections of a NumPy-style docstring, by heading. The summary is under ""."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(value) or "", flags=re.MULTILINE)
    return dict(zip(["", *parts[1::2]], parts[::2], strict=True))


def described(section):
    """The names in a Parameters section that have an indented description under them."""
    entries = re.findall(r"^(\S[^:\n]*).*\n {4}\S", section, flags=re.MULTILINE)
    return sorted(name.strip(" *") for entry in entries for name in entry.split(","))


@pytest.mark.parametrize("name", [*PUBLIC, *METHODS])
def test_docstring_is_complete(name):
    value = (PUBLIC | METHODS)[name]
    found = sections(value)
    assert found[""].strip()
    if name in PUBLIC:
        assert ">>>" in found.get("Examples", "")
    if inspect.isfunction(value):
        signature = inspect.signature(value)
        assert described(found.get("Parameters", "")) == sorted(
            set(signature.parameters) - {"self"}
        )
        if signature.return_annotation not in (None, "None"):
            assert "Returns" in found or "Yields" in found


def test_the_reference_lists_exactly_the_public_names():
    reference = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    parts = re.split(r"currentmodule:: (\S+)", reference)
    listed = [
        f"{module}.{name}"
        for module, text in zip(parts[1::2], parts[2::2], strict=True)
        for name in re.findall(r"^ {3}(\w+)$", text, flags=re.MULTILINE)
    ]
    assert sorted(listed) == sorted(PUBLIC)


def test_every_question_has_a_call_that_runs_and_every_function_a_question():
    text = (ROOT / "docs" / "questions.md").read_text(encoding="utf-8")
    calls = re.findall(r"`((?:ns|nx|plan|prepared)\.\w+\(.*?\))`", text)
    G = nx.DiGraph([(0, 1, {"weight": -1, "time": 1, "tokens": 1})])
    G.add_edge(1, 0, weight=1, time=1, tokens=1)
    plan = ns.Constraints()
    names = {"ns": ns, "nx": nx, "G": G, "graph": G, "prepared": ns.prepare(G), "plan": plan}
    names |= dict.fromkeys(["s", "a", "u", "origin"], 0) | dict.fromkeys(["t", "b", "v", "k"], 1)
    names |= {"tails": [0], "heads": [1], "weights": [-1], "new": [2, 2]}
    names["label"] = plan.add(0, 1, at_least=0)
    try:
        for call in calls:
            eval(call, names)
    finally:
        ns.uninstall()
    functions = {name for name in ns.__all__ if inspect.isfunction(getattr(ns, name))}
    assert functions - set(re.findall(r"`ns\.(\w+)\(", text)) == {"uninstall"}


def anchors(page):
    prose = re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    headings = re.findall(r"^#+ (.*)", prose, flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    for file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), (file, anchor)


def test_the_built_in_example():
    assert "['a', 'c', 'd', 'b']" in run_python("-m", "nx_negsssp.example").stdout


def test_schedule():
    lines = run_python("examples/schedule.py").stdout.splitlines()
    assert {"dig: day 4 to 8", "pour: day 9 to 11", "end: day 22 to 24"} < set(lines)
    assert "Constraint 'early opening' conflicts with 4 others, by 2:" in lines


def test_project(tmp_path):
    lines = run_python("examples/project.py", tmp_path / "gantt.png").stdout.splitlines()
    assert lines[5].split() == ["drains", "6", "15", "9"]
    assert lines[-1] == "22 days. Critical: order steel, pour, frame, roof"
    assert (tmp_path / "gantt.png").read_bytes().startswith(b"\x89PNG")


def test_arbitrage(tmp_path):
    done = run_python("examples/arbitrage.py", tmp_path / "cycle.png")
    lines = done.stdout.splitlines()
    assert lines[1] == "  USD -> JPY (South) -> GBP (South) -> USD (North) gains 0.41%"
    assert [line[-5:] for line in lines[2:6]] == ["0.30%", "0.22%", "0.11%", "0.30%"]
    assert lines[6].endswith(": EUR -> USD (North) -> JPY (South) at 186.75")
    assert (tmp_path / "cycle.png").read_bytes().startswith(b"\x89PNG")


def test_van(tmp_path):
    lines = run_python("examples/van.py", tmp_path / "range.png").stdout.splitlines()
    assert [line.split()[0] for line in lines] == ["6,196", "2,052"]
    assert (tmp_path / "range.png").read_bytes().startswith(b"\x89PNG")


def test_igraph_script():
    assert "InternalError" in run_python("examples/igraph_script.py", status=1).stderr
    assert run_python("-m", "nx_negsssp", "examples/igraph_script.py").stdout.splitlines() == [
        "6 kWh: depot -> ridge -> town",
        "7 kWh: depot -> bridge -> town",
        "8 kWh: depot -> ridge -> bridge -> town",
    ]
