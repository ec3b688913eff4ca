"""The NetworkX backend. Its modules of functions mirror those of NetworkX."""

import importlib
from types import SimpleNamespace

from ..core.failures import reraise_interruption
from .unavailable import in_subinterpreter, leaving_every_call

#: Each registers its functions as it runs, which an import statement may put off from Python 3.15.
_MODULES_OF_FUNCTIONS = ("dense", "dijkstra", "generic", "simple_paths", "weighted")


def _load() -> SimpleNamespace:
    try:
        for name in _MODULES_OF_FUNCTIONS:
            importlib.import_module(f".{name}", __name__)
    except ImportError as error:
        reraise_interruption(error)
        if not in_subinterpreter():
            raise
        return leaving_every_call(error)
    from . import convert, dispatch

    return SimpleNamespace(
        can_run=dispatch.can_run,
        should_run=dispatch.should_run,
        convert_from_nx=dispatch.convert_from_nx,
        convert_to_nx=convert.convert_to_nx,
        **dispatch.FUNCTIONS,
    )


#: What NetworkX loads: its hooks, and our functions.
interface = _load()
