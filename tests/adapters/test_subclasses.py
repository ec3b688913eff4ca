"""Graphs and matrices whose methods and attributes say what is not so."""

import igraph
import numpy as np
import pytest
from scipy.sparse import coo_array, csgraph, csr_array

import nx_negsssp as ns
from nx_negsssp.adapters import scipy as adapter
from nx_negsssp.adapters.igraph import distances
from tests.support.standing_in import US, answered_by

ENDS, WEIGHTS, ROW = [(0, 1), (0, 2), (2, 1), (1, 3)], [2.0, 5.0, -4.0, 1.0], [0, 1, 5, 2]
DENSE = np.array([[0, 2, 5, 0], [0, 0, 0, 1], [0, -4, 0, 0], [0, 0, 0, 0.0]])


@pytest.mark.parametrize("padding", [0, 2000])
@pytest.mark.parametrize(
    "overrides",
    [
        {"vcount": lambda self: 3},
        {"vcount": lambda self: 10**6},
        {"ecount": lambda self: 3},
        {"is_directed": lambda self: False},
        {"get_edgelist": lambda self: [(7, 9)]},
        {"es": None, "vs": None},
        {"edge_attributes": lambda self: [], "vertex_attributes": lambda self: ["name"]},
    ],
    ids=lambda overrides: next(iter(overrides)),
)
def test_an_igraph_subclass_is_read_as_igraph_reads_it(overrides, padding):
    g = igraph.Graph(ENDS + [(3, 3)] * padding, directed=True)
    g.es["weight"] = weights = WEIGHTS + [1.0] * padding
    g.__class__ = type("Mine", (igraph.Graph,), overrides)
    assert g.distances(0, weights=weights) == [ROW]
    with ns.install(), answered_by(US):
        for given in ("weight", weights, np.array(weights)):
            assert g.distances(0, weights=given) == [ROW]
            assert g.get_shortest_paths(0, weights=given)[3] == [0, 2, 1, 3]
            assert g.get_k_shortest_paths(0, 3, 1, given) == [[0, 2, 1, 3]]
    assert ns.shortest_paths(g, 0).distance(3) == 2


def test_vertices_that_go_while_the_arguments_are_read():
    def targets():
        g.delete_vertices([4])
        yield 0

    g = igraph.Graph(5, ENDS, directed=True)
    with pytest.raises(ValueError, match="vertex"):
        distances(g, 4, targets(), WEIGHTS)


class Boastful(np.ndarray):
    shape, size, ndim = (9, 9), 81, 2

    def __len__(self):
        return 9


def test_an_array_subclass_is_read_from_its_memory():
    assert adapter.bellman_ford(DENSE.view(Boastful), indices=0).tolist() == ROW
    with_inf = np.where(DENSE == 0, np.inf, DENSE).view(Boastful)
    assert ns.shortest_paths(with_inf, 0).distance(3) == 2
    with ns.install(), answered_by(US):
        weights = np.array(WEIGHTS).view(Boastful)
        assert igraph.Graph(ENDS, directed=True).distances(0, weights=weights) == [ROW]


def altered(form, **attributes):
    matrix = form(DENSE)
    for name, values in attributes.items():
        setattr(matrix, name, np.array(values, getattr(matrix, name).dtype))
    return matrix


def overriding(form, **overrides):
    matrix = form(DENSE)
    matrix.__class__ = type("Mine", (form,), overrides)
    return matrix


@pytest.mark.parametrize(
    "make",
    [
        lambda: overriding(csr_array, shape=(3, 3)),
        lambda: overriding(csr_array, shape=(9, 9)),
        lambda: overriding(csr_array, shape=(-1, -1)),
        lambda: overriding(coo_array, tocsr=lambda self: csr_array(-np.eye(9))),
        lambda: overriding(coo_array, dtype=np.dtype(int), tocoo=lambda self: coo_array(np.eye(9))),
        lambda: altered(csr_array, indptr=[0, 2, 3, 4, 400]),
        lambda: altered(csr_array, indptr=[0, 3, 2, 4, 4]),
        lambda: altered(csr_array, indptr=[-2, 2, 3, 4, 4]),
        lambda: altered(csr_array, indices=[1, 2, 3, 400]),
        lambda: altered(csr_array, indices=[1, 2, 3, -1]),
        lambda: altered(csr_array, indices=[1, 2]),
        lambda: altered(csr_array, data=[-1]),
    ],
)
def test_a_matrix_whose_parts_disagree_is_refused(make):
    for solve in (ns.prepare, adapter.bellman_ford):
        with pytest.raises(ValueError, match="matrix"):
            solve(make())


def test_an_honest_sparse_subclass():
    with ns.install(), answered_by(US):
        assert csgraph.bellman_ford(overriding(csr_array), indices=0).tolist() == ROW
