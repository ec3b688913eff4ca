"""Lazy results on a free-threaded Python, whose own generators can crash if threads share one."""

import inspect
import traceback
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

import nx_negsssp as ns
from nx_negsssp._calls import generators
from tests.support.standing_in import US, answered_by


@pytest.fixture(autouse=True)
def as_without_the_gil(monkeypatch):
    monkeypatch.setattr(generators, "_FREE_THREADED", True)


def test_every_lazy_result_is_guarded_and_still_closes():
    graph = ns.from_edges([0, 1, 0], [1, 0, 1], [1, 1, 2])
    cyclic = graph.with_weights({1: -5})
    for items in (
        ns.ranked_paths(graph, 0, 1),
        ns.negative_cycles(cyclic),
        ns.negative_cycles(cyclic, max_edges=2, disjoint=False),
        nx.all_pairs_bellman_ford_path(graph),
    ):
        assert type(items) is generators._OneAtATime and next(items)
        items.close()
        assert list(items) == []


def test_a_program_that_we_stand_in_for_gets_a_true_generator():
    with ns.install(), answered_by(US):
        items = nx.all_pairs_bellman_ford_path(nx.path_graph(2))
    assert inspect.isgenerator(items)


def test_a_second_thread_is_refused_before_it_reaches_the_generator():
    def asking_from_inside():
        yield pool.submit(next, items).exception()
        yield "later"

    items = generators.safe_to_share(asking_from_inside())
    with ThreadPoolExecutor(1) as pool:
        error = next(items)
    assert isinstance(error, ValueError) and list(items) == ["later"]
    assert traceback.extract_tb(error.__traceback__)[-1].line.startswith("raise ValueError")
