"""Tables and attributes as people save them: the clean answer, or a message that names the cell."""

import io
import pickle
import sys
import warnings
from collections import UserDict
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import networkx as nx
import numpy as np
import pytest

import nx_negsssp as ns
from tests.support.graphs import to_igraph

pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pa = pytest.importorskip("pyarrow")

HEADER = "source,target,weight\n"
DAY = date(2024, 2, 1)


def the_warning(function, *args, **kwargs):
    with pytest.warns(UserWarning) as caught:
        function(*args, **kwargs)
    assert len(caught) == 1 and caught[0].filename == __file__
    return str(caught[0].message)


def edge(u, v):
    return {"source": [u], "target": [v], "weight": [1]}


@pytest.mark.parametrize("read", [pd.read_csv, pl.read_csv])
@pytest.mark.parametrize("categorical", [False, True])
@pytest.mark.parametrize(
    ("rows", "cells", "remedy"),
    [
        (
            "1,2,5\n2,END,-3\n1,END,4",
            "'2' in row 0 of column 'target' and 2 in row 1 of column 'source'",
            "one type",
        ),
        ("a, b,2\nb,a,-5", "' b' in row 0 of column 'target' and 'b' in row 1", "strip the spaces"),
        ("a,Rome,2\nrome,a,-5", "'Rome' in row 0 of column 'target' and 'rome' in row 1", "case"),
        ("a,b,2\nb, ,-5", "' ' in row 1 of column 'target'", "fill it in"),
    ],
)
def test_a_file_that_may_mean_another_graph(read, categorical, rows, cells, remedy):
    frame = read(io.StringIO(HEADER + rows))
    if categorical and read is pd.read_csv:
        frame = frame.astype({"source": "category", "target": "category"})
    elif categorical:
        frame = frame.cast({pl.String: pl.Categorical})
    message = the_warning(ns.negative_cycle, frame)
    assert cells in message and remedy in message


@pytest.mark.parametrize(
    ("u", "v"),
    [
        *[(2, text) for text in ("2", " 2", "2.0", "002", "2,0")],
        *[(DAY, text) for text in ("2024-02-01", "01/02/2024", "2/1/24", "1 Feb 2024")],
        (DAY, "February 1, 2024"),
        (DAY, datetime(2024, 2, 1)),
        (DAY, np.datetime64("2024-02-01T00:00", "ns")),
        (pd.Timestamp("2024-02-01 21:30"), "2/1/2024 9:30 PM"),
        (pd.Timestamp("2024-02-01 21:30", tz="UTC"), "2024-02-01T21:30:00Z"),
        (datetime(2024, 2, 1, tzinfo=UTC), datetime(2024, 2, 1)),
        (time(9, 30), "09:30"),
        (2.5, "2.5"),
        (Decimal("0.1"), 0.1),
        (0.1 + 0.2, 0.3),
        (float(np.float32(0.1)), 0.1),
        (pd.Period("2024-02"), "2024-02"),
        (2**60 + 1, float(2**60 + 1)),
        (True, "TRUE"),
        (b"a", "a"),
        ((0, 1), "(0, 1)"),
        *[("Rome", text) for text in ("Rome.", "Rome\0", "\uff32ome", "'Rome'", "ROME")],
        ("STRASSE", "STRA\u00dfE"),
        ("a^b", "A^b"),
        ("Z\u00fcrich", "Zu\u0308rich"),
        *[("a b", text) for text in ("a  b", "a\u00a0b", "\ufeffa b", "a b\r", ' "a b"', "A b")],
    ],
)
def test_names_that_look_alike_stay_two_nodes(u, v):
    for ends in ((u, v), (v, u)):
        with pytest.warns(UserWarning, match="look alike.* in row 0 of column 'source'"):
            assert len(ns.prepare(edge(*ends))) == 2


@pytest.mark.parametrize(
    ("u", "v"),
    [
        ("1.1", "1.10"),
        ("007", "7"),
        ("New York", "O'Hare"),
        ("x\u00b2", "x2"),
        (1, "END"),
        (1, "true"),
        (2, 2.0),
        (2**60, 2**60 + 1),
        (10**5000, "a"),
        (DAY, "2024-02-02"),
        (DAY, "99/99/99999999999999999999"),
        (datetime(2024, 2, 1, tzinfo=UTC), datetime(2024, 2, 1, tzinfo=ZoneInfo("Europe/Rome"))),
    ],
    ids=lambda name: type(name).__name__,
)
def test_clean_names_are_quiet(u, v):
    with warnings.catch_warnings(action="error"):
        assert len(ns.prepare(edge(u, v))) == len({u, v})


def test_one_short_warning_covers_all():
    table = {"source": [*range(100), ""], "target": [*map(str, range(100)), " "]}
    message = the_warning(ns.prepare, table, None)
    assert "and 97 more" in message and "'' in row 100" in message and len(message) < 600


ROME = ZoneInfo("Europe/Rome")
#: 1:30, 2:30, 2:30 again and 3:30 in Rome.
NIGHT = [datetime(2023, 10, 28, 23, 30, tzinfo=UTC) + timedelta(hours=h) for h in range(4)]
LOCAL = [instant.astimezone(ROME) for instant in NIGHT]


def zoned(kind, times, zone):
    column = pa.array(times, pa.timestamp("us", zone))
    return {
        "Arrow": lambda: column,
        "Polars": lambda: pl.Series(column),
        "Polars in nanoseconds": lambda: pl.Series(column).dt.cast_time_unit("ns"),
        "pandas": column.to_pandas,
        "pandas on Arrow": lambda: pd.Series(column, dtype=pd.ArrowDtype(column.type)),
        "list": column.to_pylist,
    }[kind]()


@pytest.mark.parametrize(
    "kind", ["Arrow", "Polars", "Polars in nanoseconds", "pandas", "pandas on Arrow", "list"]
)
@pytest.mark.parametrize("target_zone", ["Europe/Rome", "UTC"])
def test_the_hour_when_the_clocks_go_back(kind, target_zone):
    sources, targets = zoned(kind, NIGHT[:3], "Europe/Rome"), zoned(kind, NIGHT[1:], target_zone)
    P = pickle.loads(
        pickle.dumps(ns.prepare({"source": sources, "target": targets, "weight": [-1] * 3}))
    )
    assert len(set(P)) == 4 and ns.negative_cycle(P) is None
    result = ns.shortest_paths(P, LOCAL[0])
    for names in (list(P), NIGHT, LOCAL, list(map(pd.Timestamp, LOCAL))):
        assert [result.distance(name) for name in names] == [0, -1, -2, -3]
    assert nx.bellman_ford_path_length(P, LOCAL[1], LOCAL[2]) == -1


def test_a_time_keeps_its_zone_where_that_is_safe():
    P = ns.prepare(edge(LOCAL[0], LOCAL[1]))
    assert list(P) == LOCAL[:2] and all(node.tzinfo is ROME for node in P)
    assert LOCAL[1] in P and NIGHT[1] in P and LOCAL[2] not in P


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph, nx.Graph])
@pytest.mark.parametrize("name", ["Weight", " weight"])
def test_a_misspelled_attribute(kind, name):
    G = kind([(0, 1, {name: 5}), (1, 2, {name: 5})])
    for call in (ns.prepare, ns.potential, ns.distance_matrix, *[ns.negative_cycle] * 6):
        assert f"weight={name!r}" in the_warning(call, G)
    assert "Edge (1, 2)" in the_warning(
        ns.shortest_paths, kind([(0, 1, {"weight": 2}), (1, 2, {name: 5})]), 0
    )
    assert ns.shortest_paths(G, 0, weight=name).distance(2) == 10
    assert ns.shortest_paths(G, 0, weight=None).distance(2) == 2
    assert ns.shortest_paths(kind([(0, 1, {"weight": 1, name: 5})]), 0).distance(1) == 1
    with ns.install():
        assert nx.bellman_ford_path_length(G, 0, 2) == 2


ASKED_BY_NAME = {
    "path": lambda G: nx.bellman_ford_path(G, 0, 1, backend="negsssp"),
    "tree": lambda G: nx.single_source_bellman_ford(G, 0, backend="negsssp"),
    "Dijkstra": lambda G: nx.single_source_dijkstra(G, 0, backend="negsssp"),
    "cycle": lambda G: nx.negative_edge_cycle(G, backend="negsssp"),
    "to a target": lambda G: nx.shortest_path(G, target=2, weight="weight", backend="negsssp"),
    "all pairs": lambda G: list(nx.all_pairs_bellman_ford_path_length(G, backend="negsssp")),
    "matrix": lambda G: nx.floyd_warshall_numpy(G, backend="negsssp"),
}


@pytest.mark.parametrize("call", ASKED_BY_NAME.values(), ids=ASKED_BY_NAME)
@pytest.mark.parametrize("size", [3, 300])
def test_a_misspelled_attribute_in_a_call_by_name(call, size):
    G = nx.empty_graph(size, nx.DiGraph)
    G.add_edges_from([(0, 1, {"weight": 2}), (1, 2, {"Weight": 5})])
    with pytest.warns(UserWarning, match=r"Edge \(1, 2\) has the attribute 'Weight'") as caught:
        call(G)
    # A call that reads a part twice repeats itself, and Python shows such a warning once.
    assert len({(str(warning.message), warning.lineno) for warning in caught}) == 1
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "data", [{7: 0, "Weight": 5}, {np.str_("Weight"): 5}, UserDict(Weight=5)], ids=repr
)
def test_a_misspelled_attribute_in_an_unusual_mapping(data):
    G = nx.DiGraph([(0, 1)])
    G._adj[0][1] = data
    assert "'Weight'" in the_warning(ns.shortest_paths, G, 0)


def test_a_misspelled_attribute_that_is_hidden_or_not_reached_is_no_matter():
    G = nx.DiGraph([(0, 1, {"weight": 2}), (1, 2, {"Weight": 5}), (0, 3, {"colour": "red"})])
    assert ns.shortest_paths(G.subgraph([0, 1, 3]), 0).distance(3) == 1
    assert ns.shortest_paths(G, 3).distance(3) == 0


@pytest.mark.parametrize("usual", [{"weight": 2}, {"weight": 1}, {"colour": 2}, {"Weight": 2}])
def test_a_misspelled_attribute_in_a_large_graph(usual):
    G = nx.DiGraph([(u, u + 1, usual) for u in range(1000)])
    G.add_edge(777, 0, Weight=2)
    assert "'Weight'" in the_warning(ns.shortest_paths, G, 0)


def test_a_misspelled_attribute_in_igraph():
    graph = to_igraph(2, [(0, 1, 5)])
    graph.es["Weight"] = graph.es["weight"]
    assert ns.shortest_paths(graph, 0).distance(1) == 5
    del graph.es["weight"]
    assert "weight='Weight'" in the_warning(ns.prepare, graph)


@pytest.mark.parametrize("read", [pd.read_csv, pl.read_csv])
@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("source,target,Weight\na,b,1", "Pass weight='Weight'"),
        ("source, target, weight\na,b,1", "Pass target=' target'"),
        ("source;target;weight\na;b;1", "with ';' as its separator"),
        ("source\ttarget\tweight\na\tb\t1", r"with '\\t' as its separator"),
        (f"Routes,x,y\n{HEADER}a,b,1", "header seems to be in row 0"),
        ("city,a,b\na,0,1\nb,2,0", r"set_index\('city'\)"),
        (f"{HEADER}a,b,1\n,,", "row 1 of column 'source' is missing"),
    ],
)
def test_a_file_that_was_read_amiss(read, text, advice):
    with pytest.raises(ValueError, match=advice):
        ns.prepare(read(io.StringIO(text)))


def test_no_parser_fails_on_a_name():
    """A failing int() or float() runs signal handlers, and loses a KeyboardInterrupt from them."""
    errors = []

    def trace(frame, event, argument):
        if event == "exception" and "'" in str(argument[1]) and argument[0] is ValueError:
            errors.append(argument[1])
        return trace

    names = [0, "task0", "1.2.3", "2024-02-3x", "a1/b2/3", "1/may/24", "12:3", "2024-02-30", "1e"]
    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        ns.prepare({"source": names, "target": names}, None)
    finally:
        sys.settrace(previous)
    assert not errors
