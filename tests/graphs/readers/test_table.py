"""Tables of edges, labelled columns, and dense arrays that look like tables of zeros."""

import datetime
import math
import pickle
import sys
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import nx_negsssp as ns
from nx_negsssp._graphs.readers import node_columns
from tests.support import oracle
from tests.support.graphs import prepared, to_igraph, to_networkx
from tests.support.processes import run_python
from tests.support.strategies import EXACT, graphs

ROUTES = {"source": ["a", "a", "c", "c"], "target": ["b", "c", "b", "b"], "weight": [2, 5, -3, -4]}


@pytest.fixture
def pd():
    return pytest.importorskip("pandas")


def pandas_frame(backend):
    def make(columns):
        if backend == "pyarrow":
            pytest.importorskip("pyarrow")
        frame = pytest.importorskip("pandas").DataFrame(columns)
        frame.index = frame.index[::-1] + 10
        if backend == "category":
            return frame.astype("category")
        with np.errstate(invalid="ignore"):  # pandas tries inf as an integer.
            return frame.convert_dtypes(dtype_backend=backend) if backend else frame

    return make


def arrow_dictionaries(columns):
    pa = pytest.importorskip("pyarrow")
    return pa.table(
        {name: pa.array(values).dictionary_encode() for name, values in columns.items()}
    )


def polars_categories(columns):
    pl = pytest.importorskip("polars")
    return pl.DataFrame(columns).cast({pl.String: pl.Categorical})


def narwhals_frame(make):
    return lambda columns: pytest.importorskip("narwhals").from_native(make(columns))


def arrow_stream(columns, batch=3):
    return pytest.importorskip("pyarrow").table(columns).to_reader(max_chunksize=batch)


TABLES = {
    "lists": dict,
    "arrays": lambda columns: {name: np.array(values) for name, values in columns.items()},
    "pandas": pandas_frame(None),
    "nullable": pandas_frame("numpy_nullable"),
    "pandas on Arrow": pandas_frame("pyarrow"),
    "categorical": pandas_frame("category"),
    "Polars": lambda columns: pytest.importorskip("polars").DataFrame(columns),
    "Polars categorical": polars_categories,
    "Arrow": lambda columns: pytest.importorskip("pyarrow").table(columns),
    "Arrow dictionaries": arrow_dictionaries,
    "Arrow batch": lambda columns: arrow_stream(columns, 9).read_next_batch(),
    "Arrow stream": arrow_stream,
    "Narwhals on pandas": narwhals_frame(pandas_frame("category")),
    "Narwhals on Polars": narwhals_frame(polars_categories),
}


@pytest.fixture(autouse=True)
def encode_small_tables(monkeypatch):
    """Text goes to its library as in a large table. The other test files leave it to Python."""
    monkeypatch.setattr(node_columns, "_FEWEST_ENCODED", 0)


@pytest.fixture(params=TABLES)
def table(request):
    return lambda **changes: TABLES[request.param](ROUTES | changes)


@given(graphs(EXACT))
def test_against_the_oracle(graph):
    n, edges = graph
    rows = [*edges, (0, 0, 0)]
    names = [("node", v) if v % 2 else f"node {v}" for v in range(n)]
    columns = {
        0: [names[e[0]] for e in rows],
        1: [names[e[1]] for e in rows],
        2: [e[2] for e in rows],
    }
    P = ns.prepare(columns, 2, source=0, target=1)
    assert list(P) == list(dict.fromkeys(names[v] for row in rows for v in row[:2]))
    result = ns.shortest_paths(P, names[0], on_negative_cycle="mark")
    for name, distance in zip(names, oracle.distances(n, rows, [0]), strict=True):
        if name in P:
            assert result.distance(name) == distance
            assert abs(distance) == math.inf or oracle.total(rows, result.edges(name)) == distance


@pytest.mark.parametrize(
    "names",
    [
        [3, 0, 5, 1],
        [-1, 7, 0, -9],
        [2**63 - 1, -(2**63), 0, 10**12],
        np.array([2**64 - 1, 2**63, 0, 1], np.uint64),
        np.array([127, -128, 0, 1], np.int8),
        ["d", "b", "c", "a"],
    ],
)
def test_nodes_are_in_order_of_first_mention(table, names):
    names = np.asarray(names)
    if names.dtype.kind == "U":
        names = names.astype(object)
    columns = {"source": names[[0, 0, 2, 2]], "target": names[[1, 2, 1, 3]]}
    if names.dtype == object:
        columns = {name: column.tolist() for name, column in columns.items()}
    P = ns.prepare(table(**columns))
    assert list(P) == names.tolist()
    assert ns.shortest_paths(P, names[0]).distances.tolist() == [0, 2, 5, 1]


def test_scattered_integers_without_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    P = ns.prepare({"source": np.array([10**9, -4]), "target": np.array([7, 10**9])}, None)
    assert list(P) == [10**9, 7, -4] and ns.shortest_paths(P, -4).path(7) == [-4, 10**9, 7]


def test_unused_categories_are_no_nodes(pd):
    pl, names = pytest.importorskip("polars"), ["", "A", "c", "b", "a"]
    shared = pd.CategoricalDtype(names)
    for frame in (
        pd.DataFrame(ROUTES).astype({"source": shared, "target": shared}),
        pd.DataFrame(ROUTES).astype({"source": shared, "target": pd.CategoricalDtype(names[::-1])}),
        pl.DataFrame(ROUTES).cast({pl.String: pl.Enum(names)}),
    ):
        assert list(ns.prepare(frame)) == list("abc") and len(ns.prepare(frame[:0])) == 0
        assert ns.shortest_paths(frame, "a").distance("b") == 1


def test_edges_are_row_positions(table):
    result = ns.shortest_paths(table(), "a")
    assert (result.path("b"), result.edges("b"), result.distance("b")) == (list("acb"), [1, 3], 1)
    assert type(result.distance("b")) is int and type(result.path("b")[0]) is str
    P = pickle.loads(
        pickle.dumps(
            ns.prepare(table(to=list("bcba"), cost=[1.0, 1.0, 1.0, -2.5]), "cost", target="to")
        )
    )
    assert ns.negative_cycle(P).edges == [1, 3]
    assert ns.negative_cycle(P.with_weights({3: 0})) is None
    again = P.with_weights([0] * 4).with_weights(table(to=list("bcba"), cost=[7, 1, 2, 1]))
    assert nx.bellman_ford_path_length(again, "a", "b") == 3
    assert ns.shortest_paths(table(), "a", weight=None).distance("b") == 1


@pytest.mark.parametrize(
    "weights",
    [[2**60 + 1, 2**61, 0, 0], [Decimal("0.1"), *map(Decimal, "500")], [0.1, math.inf, 0, 0]],
)
def test_weights_keep_their_values(table, weights):
    distance = ns.shortest_paths(table(weight=weights), "a").distance("b")
    assert distance == weights[0] and type(distance) is type(weights[0])


@pytest.mark.parametrize("column", ROUTES)
def test_a_missing_value(table, column):
    values = [*ROUTES[column][:2], None, ROUTES[column][3]]
    with pytest.raises(ValueError, match=f"in row 2 of column '{column}' is missing"):
        ns.prepare(table(**{column: values}))


def test_bad_columns(table):
    with pytest.raises(TypeError, match="in row 2 of column 'weight' is the text '1,5'"):
        ns.prepare(table(weight=["1", "2", "1,5", "3"]))
    with pytest.raises(TypeError, match="in row 0 of column 'weight' is the text '1'"):
        ns.prepare(table(weight=list("1234")))
    with pytest.raises(ValueError, match="in row 1 of column 'weight' is missing"):
        ns.prepare(table(weight=[1.0, math.nan, 1.0, 1.0]))
    with pytest.raises(ValueError, match="in row 3 of column 'weight' has weight -inf"):
        ns.prepare(table(weight=[1.5, 1.0, 1.0, -math.inf]))
    with pytest.raises(TypeError, match="in row 0 of column 'weight' has weight"):
        ns.prepare(table(weight=[datetime.date(2020, 1, 1)] * 4))
    for argument in ROUTES:
        with pytest.raises(
            ValueError, match=f"'x': give {argument}=.*'source', 'target', 'weight'"
        ):
            ns.prepare(table(), **{argument: "x"})


def test_bad_mappings():
    for changes, error, message in [
        ({"source": ["a", ["b"], "c", "d"]}, TypeError, "row 1 of column 'source'.*unhashable"),
        ({"target": ["a"]}, ValueError, "one length"),
        ({"target": "abcd"}, TypeError, "column 'target' must be a sequence"),
        ({"weight": np.ma.masked_equal([1, 2, 3, 4], 3)}, ValueError, "row 2 .* is missing"),
    ]:
        with pytest.raises(error, match=message):
            ns.prepare(ROUTES | changes)
    with pytest.raises(TypeError, match="weight must name a column"):
        ns.prepare(ROUTES, [1, 2, 3, 4])
    with pytest.raises(TypeError, match="name a table's columns"):
        ns.prepare(nx.DiGraph(), source="from")
    assert len(ns.prepare({name: [] for name in ROUTES})) == 0


def test_narrow_floats_keep_their_slack(pd):
    pl, pa = pytest.importorskip("polars"), pytest.importorskip("pyarrow")
    ring = {"source": [0, 1, 2], "target": [1, 2, 0], "weight": np.float32([0.1, 0.2, -0.3])}
    kinds = ("float32", "Float32", "float32[pyarrow]", "category")
    frames = [pd.DataFrame(ring).astype({"weight": kind}) for kind in kinds]
    for frame in (ring, pl.DataFrame(ring), pa.table(ring), *frames):
        assert ns.negative_cycle(frame) is None and ns.negative_cycle(frame, rtol=0)
    doubles = ns.prepare(ring | {"weight": [1.0] * 3})
    columns = [pl.Series(ring["weight"]), pa.array(ring["weight"]), *(f["weight"] for f in frames)]
    columns.append(pd.array(ring["weight"], "Float32"))
    for column in columns:
        assert ns.negative_cycle(doubles.with_weights(column)) is None


def test_what_only_polars_has():
    pl = pytest.importorskip("polars")
    frame = pl.DataFrame(ROUTES).with_columns(weight=pl.Series([2**100 + 1] * 4, dtype=pl.Int128))
    assert ns.shortest_paths(frame, "a").distance("b") == 2**100 + 1


def test_a_lazy_frame_is_refused_with_the_call_that_computes_it(pd):
    pl, dd = pytest.importorskip("polars"), pytest.importorskip("dask.dataframe")
    dask = dd.from_pandas(pd.DataFrame(ROUTES), npartitions=2).shuffle("target")
    lazy = pl.LazyFrame(ROUTES)
    for frame, call in [
        (dask, "compute"),
        ({name: dask[name] for name in ROUTES}, "compute"),
        (lazy, "collect"),
        (pytest.importorskip("narwhals").from_native(lazy), "collect"),
    ]:
        with pytest.raises(TypeError, match=rf"lazy.*no fixed order.*\.{call}\(\)"):
            ns.shortest_paths(frame, "a")
    with pytest.raises(TypeError, match="compute"):
        ns.prepare(ROUTES).with_weights(dask["weight"])


def test_a_duckdb_relation_is_lazy(pd):
    relation = pytest.importorskip("duckdb").from_df(pd.DataFrame(ROUTES))
    with pytest.raises(TypeError, match=r"lazy.*pass its \.\w+\(\)") as caught:
        ns.prepare(relation)
    computed = getattr(relation, str(caught.value).rpartition(".")[2].removesuffix("()"))()
    assert ns.shortest_paths(computed, "a").distance("b") == 1


def test_a_stream_that_is_used_up_is_no_empty_graph():
    stream = arrow_stream({"source": [0, 1], "target": [1, 0], "weight": [1, -2]})
    assert ns.negative_cycle(stream).weight == -1
    with pytest.raises(ValueError, match="read only once"):
        ns.negative_cycle(stream)


def test_a_stream_gives_both_weights_and_times():
    stream = arrow_stream({"source": [0, 1], "target": [1, 0], "weight": [1, 7], "time": [3, 1]})
    assert ns.minimum_mean_cycle(stream, per="time").mean == 2


def test_only_a_column_that_is_read_must_have_a_name_of_its_own(pd):
    pa = pytest.importorskip("pyarrow")
    columns, names = [*ROUTES.values(), [0] * 4, [1] * 4], [*ROUTES, "x", "x"]
    frame = pd.DataFrame(zip(*columns, strict=True), columns=names)
    for table in frame, pa.table(columns, names=names):
        assert ns.shortest_paths(table, "a").distance("b") == 1
        with pytest.raises(ValueError, match="2 columns named 'x'"):
            ns.prepare(table, "x")
    assert len(ns.prepare(table.to_reader())) == 3


@pytest.mark.parametrize("kind", [kind for kind in TABLES if kind not in ("lists", "arrays")])
def test_text_takes_no_python_step_for_each_row(kind, monkeypatch):
    table = TABLES[kind](ROUTES)
    if kind in ("pandas", "nullable") and getattr(table.dtypes.iloc[0], "storage", "") != "pyarrow":
        pytest.skip("this pandas holds text as Python's objects")
    monkeypatch.delattr(node_columns, "_number_values")
    assert list(ns.prepare(table)) == list("abc")


def test_arrow_dictionaries_that_differ_or_repeat_a_name():
    pa = pytest.importorskip("pyarrow")
    coded = pa.DictionaryArray.from_arrays
    source = pa.chunked_array([coded([0, 2], ["a", "z", "a"]), coded([1, 1], ["a", "c"])])
    P = ns.prepare(pa.table(ROUTES | {"source": source}))
    assert list(P) == list("abc") and ns.shortest_paths(P, "a").edges("b") == [1, 3]


def test_no_table_library_is_imported():
    program = f"""
import sys
sys.modules.update(pandas=None, polars=None, pyarrow=None, narwhals=None)
import nx_negsssp as ns
print(ns.shortest_paths(ns.prepare({ROUTES}).with_weights([1, 2, 3, 4]), "a").distance("b"))
"""
    assert run_python("-c", program).stdout == "1\n"


EDGES = [(0, 1, 0), (0, 2, 0), (2, 1, 0)]


def test_a_series_never_puts_weights_on_the_wrong_edges(pd):
    P, shuffled = prepared(3, EDGES), pd.Series({2: -4, 0: 2, 1: 5})
    for new in (shuffled, pd.Series({2: -4}), shuffled.set_axis(list("abc"))):
        with pytest.raises(ValueError, match=r"to_dict\(\).*to_numpy\(\)"):
            P.with_weights(new)
    for new in (shuffled.to_dict(), shuffled.sort_index(), pd.Series([2, 5, -4])):
        assert ns.shortest_paths(P.with_weights(new), 0).distances.tolist() == [0, 1, 5]
    with pytest.raises(ValueError, match="sort_index"):
        ns.prepare(to_igraph(3, EDGES), shuffled)
    columns = pd.Series([0, 0, 2]), pd.Series([1, 2, 1]), shuffled
    with pytest.raises(ValueError, match="same index in different orders"):
        ns.from_edges(*columns)
    with pytest.raises(ValueError, match="same index in different orders"):
        ns.prepare(dict(zip(ROUTES, columns, strict=True)))
    frame = pd.DataFrame(EDGES, index=[7, 3, 5])
    assert len(ns.from_edges(frame[0], frame[1], pd.Series([2, 5, -4]))) == 3


def test_a_series_that_is_labelled_by_edges(pd):
    P, new = ns.prepare(to_networkx(3, EDGES)), pd.Series({(2, 1): -4, (0, 1): 2, (0, 2): 5})
    assert ns.shortest_paths(P.with_weights(new), 0).distances.tolist() == [0, 1, 5]
    assert ns.shortest_paths(P.with_weights(new.iloc[:1]), 0).distance(1) == -4
    with pytest.raises(ValueError, match="twice"):
        P.with_weights(pd.concat([new, new]))


@pytest.mark.filterwarnings("ignore:Zeros are edges")
def test_a_cycle_among_zeros_says_that_they_are_edges():
    from nx_negsssp.adapters import scipy as adapter

    def message(solve, graph):
        with pytest.raises(ns.NegativeCycleError) as caught:
            solve(graph)
        return str(caught.value)

    zeros = np.zeros((4, 4))
    zeros[0, 1], zeros[1, 0] = -2, 1
    P = ns.prepare(zeros)
    for solve in (ns.potential, ns.distance_matrix, lambda graph: ns.shortest_paths(graph, 0)):
        assert all("a zero is an edge" in message(solve, graph) for graph in (zeros, P))
    assert "zero is" not in message(adapter.bellman_ford, zeros)
    assert "zero is" not in message(ns.potential, np.where(zeros, zeros, np.inf))
    assert "zero is" not in message(ns.potential, P.with_weights([-1] * 16))
    assert "zero is" not in message(ns.potential, prepared(2, [(0, 1, 0)] * 9 + [(1, 0, -1)]))


@pytest.mark.parametrize("kind", ["Datetime", "Duration", "Time"])
def test_times_a_nanosecond_apart_are_two_nodes(kind):
    pl = pytest.importorskip("polars")
    times = pl.Series([0, 1, 2, 1000]).cast(pl.Time if kind == "Time" else getattr(pl, kind)("ns"))
    P = ns.prepare(pl.DataFrame({"source": times[:3], "target": times[1:], "weight": [-1] * 3}))
    assert ns.shortest_paths(P, times[0]).distances.tolist() == [0, -1, -2, -3]
    assert list(P)[3] == times[3]


def test_arrows_times_of_day_a_nanosecond_apart_are_two_nodes(pd):
    pa = pytest.importorskip("pyarrow")
    times = pa.array([0, 1, 2, 1000], pa.time64("ns"))
    columns = {"source": times[:3], "target": times[1:], "weight": pa.array([-1] * 3)}
    table = pa.table(columns)
    coded = columns | {"source": times[:3].dictionary_encode()}
    for form in columns, coded, table, table.to_pandas(types_mapper=pd.ArrowDtype):
        assert ns.shortest_paths(form, datetime.time()).distances.tolist() == [0, -1, -2, -3]


def test_errors_of_new_weights_speak_of_a_tables_rows(pd):
    P = ns.prepare(pd.DataFrame(ROUTES))
    for new in ([1, 1, 1, math.nan], {3: math.nan}):
        with pytest.raises(ValueError, match="in row 3 has weight nan"):
            P.with_weights(new)
    with pytest.raises(ValueError, match="row positions from 0"):
        P.with_weights(pd.Series({3: 1}))
