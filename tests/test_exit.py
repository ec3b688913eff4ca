"""Threads, forks and the end of the interpreter."""

import os

import pytest

from tests.support.processes import run_python

GRAPH = """
import threading, time, networkx as nx
G = nx.cycle_graph(3000, nx.MultiDiGraph)
"""


def test_daemon_threads_keep_reading_while_python_exits():
    program = f"""{GRAPH}
from fractions import Fraction
class Node:
    def __hash__(self):
        return id(self) >> 4
class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
slow, odd = SlowToGo(), nx.relabel_nodes(nx.DiGraph(G), lambda v: Node())
nx.negative_edge_cycle(G, backend="negsssp")
def forever(graph, weight):
    while True:
        nx.negative_edge_cycle(graph, weight, backend="negsssp")
def sleepy(u, v, data):
    return time.sleep(0.001) or 1
plain = nx.DiGraph(G)
for work in [(G, "weight"), (G.subgraph(range(2999)), "weight"), (plain.subgraph(range(2999)), "w"),
             (G, lambda u, v, d: Fraction(1, 3)), (G, sleepy), (odd, "weight")]:
    threading.Thread(target=forever, args=work, daemon=True).start()
time.sleep(0.5)
"""
    assert run_python("-c", program).stderr == ""


def test_the_first_call_comes_after_the_main_thread_has_ended():
    program = f"""{GRAPH}
def late():
    threading.main_thread().join()
    print(nx.bellman_ford_path_length(G, 0, 5, backend="negsssp"))
    print(nx.floyd_warshall_numpy(nx.cycle_graph(700), backend="negsssp").max())
threading.Thread(target=late).start()
"""
    done = run_python("-c", program)
    assert (done.stdout.split(), done.stderr) == (["5", "350.0"], "")


@pytest.mark.parametrize("switch", ["ns.install()", "nx.config.backend_priority = ['negsssp']"])
def test_the_first_call_comes_from_a_finalizer_at_shutdown(switch):
    program = f"""
import sys; sys.modules["matplotlib"] = None  # igraph would spend a second on it.
import igraph, networkx as nx, nx_negsssp as ns
{switch}
class Last:
    G, g = nx.DiGraph([(0, 1, {{"weight": -2}})]), igraph.Graph([(0, 1)], directed=True)
    def __del__(self, nx=nx):
        print(nx.bellman_ford_path_length(self.G, 0, 1), self.g.distances(0, 1, [-2]))
last = Last()
"""
    done = run_python("-c", program)
    assert (done.stdout, done.stderr) == ("-2 [[-2.0]]\n", "")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_no_thread_outlives_a_call_and_a_forked_child_works():
    program = f"""{GRAPH}
import os, nx_negsssp as ns
nx.config.backends.negsssp.threads = 3
small = nx.cycle_graph(700)
for _ in range(2):
    nx.negative_edge_cycle(G, backend="negsssp")
ns.distance_matrix(small)
assert threading.active_count() == 1
if (child := os.fork()) == 0:
    G.add_edge(1, 0, weight=-2)
    right = nx.negative_edge_cycle(G, backend="negsssp") and ns.distance_matrix(small).max() == 350
    os._exit(0 if right else 1)
assert os.waitpid(child, 0)[1] == 0
"""
    assert run_python("-W", "error", "-c", program, OPENBLAS_NUM_THREADS="1").stderr == ""
