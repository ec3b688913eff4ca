"""The NetworkX backend. Its modules mirror those of networkx.algorithms.shortest_paths."""

from types import SimpleNamespace

from . import dense, dispatch, generic, simple_paths, weighted

__all__ = ["dense", "generic", "interface", "simple_paths", "weighted"]

#: What NetworkX loads: its hooks, and the functions that the modules above registered.
interface = SimpleNamespace(
    should_run=dispatch.should_run,
    convert_from_nx=dispatch.convert_from_nx,
    convert_to_nx=dispatch.convert_to_nx,
    **dispatch.FUNCTIONS,
)
