"""Where the longest or the greatest is asked, every reader takes -inf for no edge."""

import itertools
import math
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import nx_negsssp as ns
from tests.support.free_threading import Deferred
from tests.support.graphs import to_igraph, to_networkx, to_sparse

pl = Deferred("polars")
NO = -math.inf


def entries(matrix):
    return [(u, v, matrix[u][v]) for u, v in itertools.product(range(len(matrix)), repeat=2)]


def columns(matrix):
    rows = [(u, v, float(w)) for u, v, w in entries(matrix)]
    return dict(
        zip(["source", "target", "weight"], map(list, zip(*rows, strict=True)), strict=True)
    )


READERS = {
    "array": np.array,
    "float32 array": lambda matrix: np.array(matrix, np.float32),
    "longdouble array": lambda matrix: np.array(matrix, np.longdouble),
    "object array": lambda matrix: np.array(matrix, object),
    "square frame": pd.DataFrame,
    "sparse frame": lambda matrix: pd.DataFrame(matrix).astype(pd.SparseDtype(float, NO)),
    "SciPy": lambda matrix: to_sparse(3, entries(matrix)),
    "NetworkX": lambda matrix: to_networkx(3, entries(matrix)),
    "multigraph": lambda matrix: to_networkx(3, entries(matrix) * 2),
    "igraph": lambda matrix: to_igraph(3, entries(matrix)),
    "mapping": columns,
    "pandas": lambda matrix: pd.DataFrame(columns(matrix)),
    "Polars": lambda matrix: pl.DataFrame(columns(matrix)),
    "Arrow": lambda matrix: pa.table(columns(matrix)),
}
CYCLIC = [[1, 4, NO], [NO, 2, 3], [2, NO, NO]]
ACYCLIC = [[NO, 4, 5], [NO, NO, 3], [NO, NO, NO]]


@pytest.mark.parametrize("reader", READERS)
def test_every_reader(reader):
    assert ns.maximum_mean_cycle(READERS[reader](CYCLIC)).mean == 3
    graph = READERS[reader](ACYCLIC)
    assert ns.longest_paths(graph, 1).distances.tolist() == [NO, 0, 3]
    assert next(ns.ranked_paths(graph, 0, 2, longest=True)).weight == 7
    assert ns.distance_matrix(graph, longest=True).tolist() == [[0, 4, 7], [NO, 0, 3], [NO, NO, 0]]
    assert ns.distance_matrix(graph, [0, 2], targets=[2], longest=True).tolist() == [[7], [0]]


@pytest.mark.parametrize("reader", READERS)
def test_it_is_still_an_error_elsewhere(reader):
    graph = READERS[reader](ACYCLIC)
    for refuses in (
        ns.prepare,
        ns.minimum_mean_cycle,
        ns.distance_matrix,
        lambda G: ns.shortest_paths(G, 0),
    ):
        ns.longest_paths(graph, 0)
        with pytest.raises(ValueError, match="-inf"):
            refuses(graph)


def test_a_graph_that_could_be_remembered_is_still_refused_afterwards():
    G = to_networkx(5000, [(v, v + 1, -1) for v in range(4999)] + [(0, 2, NO)])
    for _ in range(3):
        assert ns.longest_paths(G, 0).distance(2) == -2
    with pytest.raises(ValueError, match="-inf"):
        ns.shortest_paths(G, 0)


@pytest.mark.parametrize(
    ("weight", "gap"),
    [(Fraction(1, 3), NO), (Decimal(2), Decimal("-Infinity")), (timedelta(1), NO), (10**30, NO)],
)
def test_the_other_weights_keep_their_type(weight, gap):
    result = ns.longest_paths(to_networkx(3, [(0, 1, weight), (0, 2, gap)]), 0)
    assert (result.distance(1), result.distance(2)) == (weight, NO)
    assert type(result.distance(1)) is type(weight)


def test_nan_is_an_error_and_leaves_nothing_behind():
    with pytest.raises(ValueError, match="nan"):
        ns.longest_paths(np.array([[NO, math.nan], [NO, NO]]), 0)
    with pytest.raises(ValueError, match="-inf"):
        ns.prepare(np.array(ACYCLIC))


def test_times_go_with_the_entries_that_are_edges():
    assert ns.maximum_mean_cycle(np.array(CYCLIC), per=[1, 9, 1, 9, 9]).mean == 2
    with pytest.raises(ValueError, match="-inf"):
        ns.maximum_mean_cycle(np.array(CYCLIC), per=[1, NO, 1, 9, 9])
