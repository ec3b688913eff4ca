"""A pandas frame with the same labels on both axes, as a graph."""

import io
import math
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_negsssp as ns
from nx_negsssp.core.numbers.units import Counts
from tests.support import oracle
from tests.support.strategies import EXACT, graphs

pd = pytest.importorskip("pandas")
NAN = math.nan


def square(rows, index="abc", columns=None, **options):
    return pd.DataFrame(rows, index=list(index), columns=list(columns or index), **options)


ROUTES = square([[NAN, 2, 5], [NAN, NAN, math.inf], [NAN, -4, 0]])


@settings(max_examples=30)
@given(graphs(EXACT), st.randoms())
def test_against_the_oracle(graph, random):
    n, edges = graph
    entries = {(u, v): w for u, v, w in edges}
    rows, columns = random.sample(range(n), n), random.sample(range(n), n)
    frame = square(
        [[entries.get((u, v), NAN) for v in columns] for u in rows],
        [f"node {u}" for u in rows],
        [f"node {v}" for v in columns],
        dtype=object,
    )
    expected = oracle.distances(n, [(*ends, w) for ends, w in entries.items()], [0])
    result = ns.shortest_paths(frame, "node 0", on_negative_cycle="mark")
    assert result.distances.tolist() == [expected[u] for u in rows]


def test_edges_are_named_by_labels_and_count_row_by_row():
    P = ns.prepare(ROUTES[["c", "a", "b"]])
    assert list(P) == list("abc") and "4 edges" in repr(P)
    assert ns.shortest_paths(P, "a").edges("b") == [("a", "c"), ("c", "b")]
    assert nx.bellman_ford_path_length(P, "a", "b") == 1
    for new in ([2, 5, -9, 0], {("c", "b"): -9}, ROUTES.replace(-4, -9)):
        assert ns.shortest_paths(P.with_weights(new), "a").distance("b") == -4
    assert ns.distance_matrix(ROUTES, weight=None)[0].tolist() == [0, 1, 1]


@pytest.mark.parametrize(
    "column",
    [
        pd.array([2**60 + 1, None], "Int64"),
        np.array([2**60 + 1, 0]),
        np.array([Decimal("0.1"), None]),
    ],
)
def test_weights_keep_their_values(column):
    frame = pd.DataFrame({"a": [NAN, NAN], "b": column}, index=["a", "b"])
    assert ns.shortest_paths(frame, "a").distance("b") == frame["b"].tolist()[0]


def test_narrow_floats_keep_their_slack():
    ring = square([[NAN, 0.1, NAN], [NAN, NAN, 0.2], [-0.3, NAN, NAN]], dtype=np.float32)
    assert ns.negative_cycle(ring) is None and ns.negative_cycle(ring, rtol=0)


@pytest.mark.parametrize(
    ("frame", "error", "reason"),
    [
        (square([[False, True], [False, False]], "ab"), ValueError, "False may be no edge"),
        (square(0, "aab"), ValueError, "2 rows have the label 'a'"),
        (square(0, "abc", "abd"), ValueError, "column 'd' has no row.*reindex"),
        (square(0, "abc", "ab"), ValueError, "row 'c' has no column"),
        (square(0, "AB", "ab"), ValueError, "column 'a' has no row.*the row 'A'"),
        (square(0, ["a", NAN]), ValueError, "missing label"),
        (pd.read_csv(io.StringIO(",0,1\n0,0,1\n1,2,0"), index_col=0), ValueError, "one type"),
        (pd.DataFrame([(0, 1, 2), (1, 2, -3), (0, 2, 1)]), ValueError, "three edges"),
        (square([[0, "-"], [1, 0]], "ab"), TypeError, "row 'a' of column 'b' is the text '-'"),
        (square([[0, 1], [-math.inf, 0]], "ab"), ValueError, "row 'b' of column 'a'"),
    ],
)
def test_errors_say_why(frame, error, reason):
    with pytest.raises(error, match=reason):
        ns.prepare(frame)


def test_labels_that_look_alike():
    with pytest.warns(UserWarning, match="'a' at position 0 of the index and 'A'"):
        ns.prepare(square(1, "aA"))


def test_a_table_of_edges_stays_one():
    rows = [(7, 8, 2), (8, 9, -3), (7, 9, 1)]
    P = ns.prepare(pd.DataFrame(rows), 2, source=0, target=1)
    assert ns.shortest_paths(P, 7).distance(9) == -1
    with pytest.warns(UserWarning, match="same labels on both axes"):
        assert list(ns.prepare(square(rows, ["source", "target", "weight"]))) == [7, 8, 9]
    assert list(ns.prepare(square(rows, ["source", "a", "target"]))) == ["source", "a", "target"]
    assert list(ns.prepare(pd.DataFrame(ROUTES.to_numpy()))) == [0, 1, 2]


@pytest.mark.parametrize("export", [nx.to_pandas_adjacency, nx.to_numpy_array])
def test_zeros_that_may_be_gaps_get_one_warning(export):
    G = nx.path_graph(4, nx.DiGraph)
    with pytest.warns(UserWarning, match="9 among its 12.*row 0 of column 2.*nonedge") as caught:
        assert ns.shortest_paths(export(G), 0).distance(3) == 0
    assert [warning.filename for warning in caught] == [__file__]
    assert ns.shortest_paths(export(G, nonedge=math.inf), 0).distance(3) == 3
    given = export(G)
    mended = np.ma.masked_equal(given, 0) if type(given) is np.ndarray else given.where(given != 0)
    assert ns.shortest_paths(mended, 0).distance(3) == 3


@pytest.mark.parametrize(
    "rows",
    [
        [[0]],
        [[0, 1], [0, 0]],
        [[0, 1, 1], [0, 0, 1], [0, 0, 0]],
        [[0, math.inf, 0], [0, 0, 0], [0, 0, 0]],
    ],
)
def test_zeros_are_quiet_on_the_diagonal_in_a_minority_or_beside_a_gap(rows):
    assert len(ns.prepare(np.array(rows))) == len(ns.prepare(square(rows, "abc"[: len(rows)])))


@pytest.mark.parametrize("kind", [float, np.float32, int, bool])
def test_a_sparse_frame_is_its_matrix(kind):
    sparse = pytest.importorskip("scipy.sparse")
    matrix = sparse.csr_matrix((np.array([5, 0], kind), ([0, 1], [1, 2])), (3, 3))
    first = 1 if kind is bool else 5
    expected = [[0, first, first], [math.inf, 0, 0], [math.inf, math.inf, 0]]
    assert ns.distance_matrix(pd.DataFrame.sparse.from_spmatrix(matrix)).tolist() == expected


def test_a_sparse_frames_other_fill_value_is_a_weight():
    frame = square([[7, 7], [1, 7]], "ab").astype(pd.SparseDtype(int, 7))
    assert ns.distance_matrix(frame).tolist() == [[0, 7], [1, 0]]


@pytest.mark.parametrize("options", [{}, {"index_col": 0}])
def test_a_matrix_saved_with_semicolons(options):
    with pytest.raises(ValueError, match="';' as its separator"):
        ns.prepare(pd.read_csv(io.StringIO(ROUTES.to_csv(sep=";")), **options))


def test_columns_of_durations_in_different_units(monkeypatch):
    def frame(seconds):
        columns = {"a": np.array(["NaT", 5], "m8[ns]"), "b": np.array([seconds, "NaT"], "m8[s]")}
        return pd.DataFrame(columns, index=["a", "b"])

    assert ns.prepare(frame(10**12))._all_edges.weights.values.tolist() == [10**21, 5]
    monkeypatch.delattr(Counts, "__iter__")  # They are joined as arrays.
    assert ns.minimum_mean_cycle(frame(2)).weight == pd.Timedelta(2 * 10**9 + 5)
