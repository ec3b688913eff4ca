"""A pytest plugin that puts the adapter's functions into SciPy's own test module."""

from nx_negsssp._calls import records
from nx_negsssp.adapters import scipy as adapter


def pytest_collection_modifyitems(items):
    records.records = []
    for module in {item.module for item in items}:
        for name in (
            "bellman_ford",
            "johnson",
            "shortest_path",
            "dijkstra",
            "floyd_warshall",
            "yen",
        ):
            setattr(module, name, getattr(adapter, name))


def pytest_sessionfinish():
    print(f"\ncalled: {sorted({record.function for record in records.records})}")
