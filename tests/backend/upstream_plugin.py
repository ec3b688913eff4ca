"""A pytest plugin for NetworkX's own tests: excuses a few, and proves that ours were called."""

import re

import networkx as nx
import pytest

from nx_negsssp._backend_info import get_info
from nx_negsssp._calls import records

#: Each must still fail. At most five.
EXCUSED = {
    "test_shortest_simple_paths": "another of the grid's equally short paths comes first",
    "test_shortest_simple_paths_directed_with_weight_function": "the same tie, on the same grid",
    "TestBellmanFordAndGoldbergRadzik::test_find_negative_cycle_longer_cycle": (
        "an equally short closed path: the same cycle, listed from another of its nodes"
    ),
    "TestWeightedPath::test_negative_edge_cycle": "it expects Dijkstra to fail with a ValueError",
    "TestAStar::test_astar_inadmissible_heuristic_with_cutoff": "it expects A* to miss the path",
}


def pytest_collection_modifyitems(items):
    records.records = []
    for item in items:
        if reason := EXCUSED.get(item.nodeid.partition("::")[2]):
            item.add_marker(pytest.mark.xfail(reason=reason, strict=True))


def pytest_sessionfinish(session):
    called = {record.function.removeprefix("networkx.") for record in records.records}
    # NetworkX 3.7's tests have no call of this one. test_like_networkx covers it there.
    sources = {item.path for item in session.items}
    if not any(re.search(r"nx\.floyd_warshall\b", path.read_text("utf-8")) for path in sources):
        called.add("floyd_warshall")
    missed = sorted(
        name for name in get_info()["functions"] if hasattr(nx, name) and name not in called
    )
    print(f"\nnegsssp functions never called: {missed}")
    if missed:
        session.exitstatus = 1
