"""What the tests must do without on a free-threaded Python: igraph, Polars, and remembering."""

import importlib
import re
import sysconfig

import pytest

FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
needs_remembering = pytest.mark.skipif(FREE_THREADED, reason="no NetworkX graph is remembered")


class Deferred:
    """A module that is imported on first use, so that only the tests which use it need it."""

    def __init__(self, name):
        self._name = name

    def __getattr__(self, attribute):
        if attribute.startswith(("_", "pytest")):  # pytest looks into each name of a test file.
            raise AttributeError(attribute)
        return getattr(importlib.import_module(self._name), attribute)


def skip_by_name(item):
    """Skip a test whose name says that it is about igraph or about a remembered graph."""
    if FREE_THREADED and (word := re.search("igraph|remembered", item.name)):
        pytest.skip(f"a free-threaded Python has no {word[0]} graphs")


def skip_if_unbuilt(report):
    """Turn a failure into a skip if it came from a library that has no free-threaded build."""
    if FREE_THREADED and report.failed:
        missing = re.search(r"No module named '(igraph|polars)'", report.longreprtext)
        if missing:
            report.outcome = "skipped"
            report.longrepr = (report.fspath, 0, f"{missing[1]} has no free-threaded build")
    return report
