"""The NetworkX backend. Its modules of functions mirror those of NetworkX."""

from types import SimpleNamespace

from .._gil import gil_is_off

__all__ = ["dense", "dijkstra", "generic", "interface", "simple_paths", "weighted"]

if gil_is_off():
    from .without_gil import interface
else:
    from . import convert, dense, dijkstra, dispatch, generic, simple_paths, weighted

    #: What NetworkX loads: its hooks, and the functions that the modules above registered.
    interface = SimpleNamespace(
        can_run=dispatch.can_run,
        should_run=dispatch.should_run,
        convert_from_nx=dispatch.convert_from_nx,
        convert_to_nx=convert.convert_to_nx,
        **dispatch.FUNCTIONS,
    )
