"""Results as tables, and as a terminal and a notebook show them."""

import math
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import nx_negsssp as ns
from tests.support.free_threading import Deferred
from tests.support.graphs import prepared, to_igraph, to_networkx

pl = Deferred("polars")
#: Node 3 is not reached from node 0, and edges 1 and 2 are parallel.
EDGES = [(3, 0, 1), (0, 2, 5), (0, 2, 4), (2, 1, -6)]
FRAMES = {
    "pandas": lambda columns: pd.DataFrame(columns).to_dict("list"),
    "polars": lambda columns: pl.DataFrame(columns).to_dict(as_series=False),
    "arrow": lambda columns: pa.table(columns).to_pydict(),
}


def rows_of(result):
    columns = result.to_columns()
    assert list(columns) == ["node", "distance", "parent", "edge"]
    return sorted(zip(*columns.values(), strict=True))


@pytest.mark.parametrize("make", [prepared, to_igraph, to_networkx])
def test_columns_name_parallel_edges_by_id_or_key(make):
    result = ns.shortest_paths(make(4, EDGES), 0)
    assert rows_of(result) == [(0, 0, None, None), (1, -2, 2, 3), (2, 4, 0, 2)]


def test_columns_of_named_nodes_marks_and_walks():
    G = nx.DiGraph()
    G.add_weighted_edges_from([("s", "a", 2), ("s", "b", 1), ("b", "b", -1), ("z", "s", 0)])
    assert rows_of(ns.shortest_paths(G, "s", on_negative_cycle="mark")) == [
        ("a", 2, "s", ("s", "a")),
        ("b", -math.inf, None, None),
        ("s", 0, None, None),
    ]
    assert rows_of(ns.shortest_paths(G, "s", max_edges=3))[1] == ("b", -1, "b", ("b", "b"))
    assert rows_of(ns.shortest_paths(G, "a")) == [("a", 0, None, None)]
    assert rows_of(ns.shortest_paths(G, "b", on_negative_cycle="mark"))[0][1] == -math.inf


def test_columns_of_a_small_part_of_a_large_graph():
    graph = prepared(10_000, [(9000, 70, -1), (5, 6, 1)])
    assert rows_of(ns.shortest_paths(graph, 9000)) == [(70, -1, 9000, 0), (9000, 0, None, None)]


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
@pytest.mark.parametrize("weight", [3, 0.5, Decimal("0.1"), timedelta(hours=-1)], ids=repr)
@pytest.mark.parametrize("names", ["ab", (2**60 + 1, 7)], ids=["text", "large"])
def test_any_frame_takes_the_columns_without_loss(frame, weight, names):
    table = {"source": [names[0]], "target": [names[1]], "weight": [weight]}
    found = frame(ns.shortest_paths(table, names[0]).to_columns())
    assert found["node"] == list(names) and found["distance"] == [0 * weight, weight]
    assert pd.isna(found["parent"][0]) and found["parent"][1] == names[0] and found["edge"][1] == 0


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
@pytest.mark.parametrize(("solve", "loop"), [(ns.shortest_paths, -1), (ns.longest_paths, 1)])
def test_any_frame_takes_a_marked_node_among_durations(frame, solve, loop):
    hour = timedelta(hours=1)
    graph = prepared(4, [(0, 1, hour), (0, 2, hour), (2, 2, loop * hour)])
    mark = {"on_negative_cycle" if loop < 0 else "on_positive_cycle": "mark"}
    found = frame(solve(graph, 0, **mark).to_columns())
    assert found["node"] == [0, 1, 2] and found["distance"][:2] == [0 * hour, hour]
    assert pd.isna(found["distance"][2])


def kept_or_refused(columns, name, expected, refusing):
    """Each library gives the column's values back as they are, but those in `refusing` raise."""
    for library, frame in FRAMES.items():
        if library in refusing:
            with pytest.raises((TypeError, ValueError, OverflowError)):
                frame(columns)
        else:
            found = frame(columns)[name]
            assert [None if pd.isna(value) else value for value in found] == expected, library


@pytest.mark.parametrize(
    ("weights", "refusing"),
    [
        ([1, Fraction(-1, 3)], {"arrow"}),
        ([2**60 + 1, 2**70], {"arrow"}),
        ([2**60 + 1, 0.5], {"arrow"}),
        ([Decimal("1e-20"), Decimal("1e30")], ()),
        ([timedelta(days=900_000_000, microseconds=1), timedelta(0)], {"arrow"}),
    ],
    ids=["fractions", "wide", "beside a float", "decimals", "long durations"],
)
def test_no_frame_rounds_a_distance(weights, refusing):
    result = ns.shortest_paths(prepared(3, [(0, 1, weights[0]), (0, 2, weights[1])]), 0)
    kept_or_refused(result.to_columns(), "distance", [0 * weights[0], *weights], refusing)


@pytest.mark.parametrize("weight", [2**60 + 1, Decimal("0.1")], ids=repr)
def test_no_frame_rounds_a_distance_beside_a_marked_node(weight):
    graph = prepared(3, [(0, 1, weight), (0, 2, 0), (2, 2, -1)])
    columns = ns.shortest_paths(graph, 0, on_negative_cycle="mark").to_columns()
    kept_or_refused(columns, "distance", [0, weight, -math.inf], {"arrow"})
    assert pd.DataFrame(columns).convert_dtypes()["distance"].tolist() == [0, weight, -math.inf]


@pytest.mark.parametrize(
    ("names", "refusing"),
    [
        ([2**60 + 1, 7], ()),
        ([2**60 + 1, 0.5], {"arrow"}),
        ([Fraction(1, 3), Fraction(2, 3)], {"arrow"}),
    ],
    ids=repr,
)
def test_no_frame_rounds_a_node(names, refusing):
    columns = ns.shortest_paths(nx.DiGraph([names]), names[0]).to_columns()
    del columns["edge"]
    kept_or_refused(columns, "node", names, refusing)
    kept_or_refused(columns, "parent", [None, names[0]], refusing)


def test_a_large_parent_survives_convert_dtypes():
    columns = ns.shortest_paths(nx.DiGraph([(2**60 + 1, 7)]), 2**60 + 1).to_columns()
    assert pd.DataFrame(columns).convert_dtypes()["parent"].tolist() == [pd.NA, 2**60 + 1]


def test_nodes_that_are_durations_come_in_a_unit_that_frames_have():
    names = np.array([3, 4], "m8[10ms]")
    columns = ns.shortest_paths({"source": names[:1], "target": names[1:]}, names[0], weight=None)
    kept_or_refused(columns.to_columns(), "parent", [None, timedelta(milliseconds=30)], ())


def test_no_frame_drops_a_nodes_nanoseconds():
    table = {"source": [pd.Timestamp(1)], "target": [pd.Timestamp(2)], "weight": [1]}
    columns = ns.shortest_paths(table, pd.Timestamp(1)).to_columns()
    assert pa.table(columns)["parent"].cast("int64").to_pylist() == [None, 1]
    assert pl.DataFrame(columns)["node"].to_physical().to_list() == [1, 2]


def distance_column(count, unit):
    return ns.shortest_paths(prepared(2, [(0, 1, np.timedelta64(count, unit))]), 0).to_columns()


@pytest.mark.parametrize(
    ("count", "unit", "expected"),
    [(3, "10ms", 30_000), (3, "250us", 750), (2, "h", 7_200_000_000), (5_000_000, "ps", 5)],
)
def test_durations_come_in_a_unit_that_frames_have(count, unit, expected):
    distances = [timedelta(0), timedelta(microseconds=expected)]
    kept_or_refused(distance_column(count, unit), "distance", distances, ())


def test_durations_never_wrap_or_round():
    assert distance_column(10**16, "s")["distance"].view(np.int64).tolist() == [0, 10**16]
    for count, unit in (10**16, "D"), (1, "ps"):
        with pytest.raises(OverflowError, match="a frame cannot hold"):
            distance_column(count, unit)


def cells(shown):
    """The text of each paragraph and each row, from HTML that must be well formed."""
    root = ElementTree.fromstring(shown._repr_html_())
    assert {element.tag for element in root.iter()} <= {
        *("div", "p", "table", "thead", "tbody", "tr", "th", "td")
    }
    return [p.text for p in root.iter("p")], [[cell.text for cell in tr] for tr in root.iter("tr")]


def test_tables_in_a_notebook_are_escaped():
    graph = ns.prepare({"source": ["<b>", "&"], "target": ["&", "<b>"], "weight": [2, 1]})
    assert cells(graph) == (
        ["Prepared directed graph of 2 nodes and 2 edges, with int weights"],
        [["source", "target", "weight"], ["'<b>'", "'&'", "2"], ["'&'", "'<b>'", "1"]],
    )
    assert cells(ns.shortest_paths(graph, "<b>")) == (
        ["Shortest paths from '<b>' to 2 nodes"],
        [["node", "distance", "path"], ["'<b>'", "0", "'<b>'"], ["'&'", "2", "'<b>' -> '&'"]],
    )
    assert cells(ns.minimum_mean_cycle(graph)) == (
        ["Cycle of 2 edges that weighs 3, with mean 3/2"],
        [["from", "to", "edge"], ["'<b>'", "'&'", "0"], ["'&'", "'<b>'", "1"]],
    )


def test_what_is_shown_is_bounded():
    n = 3000
    names = [f"{v:0500}" for v in range(n)]
    ring = {"source": names, "target": names[1:] + names[:1], "weight": [10**5000] * n}
    graph = ns.prepare(ring)
    for shown in graph, ns.shortest_paths(graph, names[1]), ns.minimum_mean_cycle(graph):
        paragraphs, rows = cells(shown)
        assert len(rows) == 11 and paragraphs[-1] == "and 2,990 more rows"
        assert len(shown._repr_html_()) < 10_000 and len(repr(shown)) < 10_000


def test_odd_things_are_shown_too():
    assert cells(prepared(2, [])) == (["Prepared directed graph of 2 nodes and 0 edges"], [])
    assert cells(ns.prepare(nx.Graph([(0, 1)])))[1][1:] == [["0", "1", "1"]]
    loop = prepared(1, [(0, 0, timedelta(hours=-1))])
    assert cells(ns.negative_cycle(loop))[0] == ["Cycle of 1 edge that weighs -1:00:00"]
    marked = ns.shortest_paths(loop, 0, on_negative_cycle="mark")
    assert cells(marked)[1][1] == ["0", "-inf", None]


def test_a_notebooks_probing_builds_no_networkx_graph(monkeypatch):
    monkeypatch.setattr(nx.config, "fallback_to_nx", True)
    graph = prepared(4, EDGES)
    assert not hasattr(graph, "_repr_latex_") and not hasattr(graph, "_ipython_display_")
    assert graph._exported is None
