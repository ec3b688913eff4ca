"""A call that we decline, the program's own exception and a bug of ours each go their own way."""

import ast
import builtins
import functools
import inspect
import itertools
import signal
import sys
from fractions import Fraction
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csgraph, csr_array

import nx_negsssp as ns
from nx_negsssp._switch.report import report
from nx_negsssp.core import engines
from nx_negsssp.core.failures import is_interruption
from tests.support.graphs import to_igraph, to_networkx
from tests.support.processes import ROOT
from tests.support.standing_in import BUG, HANDED_BACK, LEFT, US, answered_by, sabotage

DETOUR = [(0, 1, 2), (0, 2, 5), (2, 1, -4)]
G, g = to_networkx(3, DETOUR), to_igraph(3, DETOUR)
MATRIX = np.array([[0, 2, 5], [0, 0, 0], [0, -4, 0.0]])
FRACTIONS = to_networkx(3, [(u, v, Fraction(w, 3)) for u, v, w in DETOUR])
#: Each gives 1.
CALLS = {
    "networkx": lambda: nx.bellman_ford_path_length(G, 0, 1),
    "dispatcher": lambda: nx.algorithms.bellman_ford_path_length(G, 0, 1),
    "generator": lambda: dict(nx.all_pairs_bellman_ford_path_length(G))[0][1],
    "function": lambda: nx.bellman_ford_path_length(G, 0, 1, lambda u, v, d: d["weight"]),
    "fractions": lambda: 3 * nx.bellman_ford_path_length(FRACTIONS, 0, 1),
    "rounded": lambda: round(3 * nx.floyd_warshall_numpy(FRACTIONS)[0, 1]),
    "igraph": lambda: g.distances(0, 1, "weight")[0][0],
    "sparse": lambda matrix=csr_array(MATRIX): csgraph.bellman_ford(matrix, indices=0)[1],  # noqa: B008
    "dense": lambda: csgraph.bellman_ford(MATRIX, indices=0)[1],
}
each_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


@pytest.fixture
def installed():
    with ns.install():
        yield


@pytest.fixture
def on_signal():
    """Sets the handler of SIGTERM, which every system has."""
    before = signal.getsignal(signal.SIGTERM)
    yield functools.partial(signal.signal, signal.SIGTERM)
    signal.signal(signal.SIGTERM, before)


class Anything(
    TypeError, ValueError, KeyError, IndexError, OverflowError, MemoryError, RuntimeError
):
    """Any clause that catches one of these would catch it."""


def run_with_signal(call, step):
    """Whether the call lasted until that entry into a function of ours, where a signal came."""
    steps = itertools.count()
    came = []

    def on_event(frame, event, argument):
        is_ours = frame.f_globals["__name__"].startswith(("nx_negsssp", "numbers"))
        # Python drops what is raised while it finalizes a generator.
        is_generator = frame.f_code.co_flags & inspect.CO_GENERATOR
        if is_ours and event in ("call", "c_call") and not is_generator and next(steps) == step:
            came.append(True)
            signal.raise_signal(signal.SIGTERM)

    sys.setprofile(on_event)
    try:
        call()
    finally:
        sys.setprofile(None)
    return bool(came)


@each_call
@pytest.mark.parametrize("algorithm", ["auto", "shortcut"])
def test_a_handlers_exception_gets_out_from_every_step(installed, on_signal, call, algorithm):
    def handler(number, frame):
        raise Anything

    on_signal(handler)
    with nx.config.backends.negsssp(algorithm=algorithm):
        with answered_by(US):
            assert call() == 1
        for step in itertools.count(step=1 if algorithm == "auto" else 17):
            try:
                assert not run_with_signal(call, step), f"lost at step {step}"
            except Anything:
                continue
            break
    assert step > 10


def once(kind, *arguments):
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    raise kind("time is up")


class Deadline:
    def __init__(self, kind):
        self.kind = kind

    def __call__(self, number, frame):
        del number, frame
        raise self.kind("time is up")


@pytest.mark.parametrize(
    "kind", [TimeoutError, ValueError, KeyError, MemoryError, RuntimeError, nx.NetworkXUnbounded]
)
@pytest.mark.parametrize(
    "make",
    [Deadline, lambda kind: Deadline(kind).__call__, lambda kind: functools.partial(once, kind)],
)
def test_any_handler_and_any_class(installed, on_signal, kind, make):
    first = [signal.SIGTERM]

    def weight(u, v, data):
        if first:
            signal.raise_signal(first.pop())
        return data["weight"]

    on_signal(make(kind))
    with answered_by(US), pytest.raises(kind, match="time is up"):
        nx.bellman_ford_path(G, 0, 1, weight)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an interval timer")
def test_a_deadline_in_the_middle_of_a_long_call(installed):
    ring = to_networkx(3000, [(v, (v + 1) % 3000, -1 if v % 2 else 2) for v in range(3000)])
    matrix = nx.to_scipy_sparse_array(ring)
    before = signal.signal(signal.SIGALRM, Deadline(ValueError))
    try:
        with answered_by(US), pytest.raises(ValueError, match="time is up"):
            csgraph.johnson(matrix, indices=0)
            signal.setitimer(signal.ITIMER_REAL, 0.02)
            for _ in range(20):
                csgraph.johnson(matrix)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def test_a_call_from_inside_a_handler_is_handed_back_as_usual(installed, on_signal):
    found, odd = [], to_networkx(2, [(0, 1, -np.inf)])
    on_signal(lambda number, frame: found.append(nx.bellman_ford_path(odd, 0, 1)))
    with answered_by(HANDED_BACK):
        signal.raise_signal(signal.SIGTERM)
    assert found == [[0, 1]]


def test_an_exception_set_by_another_thread_is_known_by_its_class():
    assert is_interruption(Anything()) and not is_interruption(ValueError())


@each_call
@pytest.mark.parametrize("kind", [RuntimeError, ValueError, TypeError, KeyError])
def test_a_bug_ends_in_the_librarys_answer_and_is_told(installed, monkeypatch, bugs, call, kind):
    sabotage(monkeypatch, kind)
    with answered_by(BUG):
        assert call() == 1
        assert "our bug" in report() and kind.__name__ in report()
    assert bugs and all("sabotaged" in line for line in bugs)
    bugs.clear()


@each_call
def test_a_failed_certificate_is_a_bug(installed, monkeypatch, bugs, call):
    def engine(graph, costs, *rest):
        return np.zeros((graph.num_nodes, costs.limbs), np.int64)

    monkeypatch.setattr(engines, "shortcut_labels", engine)
    with nx.config.backends.negsssp(algorithm="shortcut"), answered_by(BUG):
        assert call() == 1
    assert "failed the certificate" in bugs.pop()


@pytest.mark.parametrize(
    "call",
    [
        lambda: nx.bellman_ford_path(G, 0, 1, weight=[]),
        lambda: nx.bellman_ford_path(G, 0, 1, lambda u, v, d: d["other"]),
        lambda: csgraph.bellman_ford(MATRIX, indices="a"),
        lambda: g.distances("nobody", weights="weight"),
    ],
)
def test_a_call_that_is_at_fault_is_no_bug(installed, call):
    with answered_by(HANDED_BACK), pytest.raises((TypeError, ValueError, KeyError)):
        call()


def test_a_weight_function_that_fails_where_networkx_never_looks(installed):
    path = nx.path_graph(4, nx.DiGraph)
    with nx.config.backends.negsssp(take_all_calls=True), answered_by(HANDED_BACK):
        assert nx.dijkstra_path_length(path, 0, 1, lambda u, v, d: 2 / (2 - u)) == 1


@pytest.mark.parametrize("wrapped_first", [False, True])
@pytest.mark.parametrize(("weight", "by"), [(-1, US), (-np.inf, HANDED_BACK)])
def test_a_programs_wrapper_runs_once(monkeypatch, wrapped_first, weight, by):
    calls = []

    def wrap(patch):
        inner = nx.floyd_warshall
        patch.setattr(nx, "floyd_warshall", lambda graph: calls.append(graph) or inner(graph))

    if wrapped_first:
        wrap(monkeypatch)
    with ns.install(), pytest.MonkeyPatch.context() as patch, answered_by(by):
        if not wrapped_first:
            wrap(patch)
        assert nx.floyd_warshall(to_networkx(2, [(0, 1, weight)]))[0][1] == weight
    assert len(calls) == 1


@pytest.mark.parametrize(
    ("weight", "keywords", "by"), [(-1, {"get_chunks": "chunks"}, LEFT), (np.nan, {}, HANDED_BACK)]
)
def test_the_next_backend_gets_what_we_do_not_answer(installed, monkeypatch, weight, keywords, by):
    backends = nx.utils.backends
    other = SimpleNamespace(
        can_run=lambda *call: True,
        should_run=lambda *call: True,
        convert_from_nx=lambda graph, **how: graph,
        johnson=lambda G, weight, get_chunks=None: ("other", get_chunks),
    )
    monkeypatch.setitem(backends.backend_info, "other", {})
    monkeypatch.setitem(backends._loaded_backends, "other", other)
    with nx.config.backend_priority(algos=["negsssp", "other"]), answered_by(by):
        answer = nx.johnson(to_networkx(2, [(0, 1, weight)]), **keywords)
    assert answer == ("other", keywords.get("get_chunks"))


def test_no_clause_catches_a_built_in_class_without_letting_interruptions_through():
    def is_built_in(classes):
        return any(hasattr(builtins, getattr(node, "id", "")) for node in ast.walk(classes))

    careless = []
    for path in [*(ROOT / "nx_negsssp").rglob("*.py"), *(ROOT / "adapters").glob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ExceptHandler) and is_built_in(node.type):
                is_careful = "reraise_interruption" in ast.unparse(node.body[0])
            elif isinstance(node, ast.Call) and ast.unparse(node.func) == "contextlib.suppress":
                is_careful = not is_built_in(node)
            else:
                continue
            if not is_careful:
                careless.append(f"{path.name}:{node.lineno}")
    # These pass on whatever they catch: from a program, a thread, an import, or an edit.
    passing_on = ("runner.py", "race.py", "sharing.py", "extras.py", "system.py")
    assert [place for place in careless if not place.startswith(passing_on)] == []
