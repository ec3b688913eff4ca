"""Shortest paths with negative weights.

>>> import nx_negsssp as ns
>>> graph = ns.from_edges([0, 0, 2], [1, 2, 1], [2, 5, -4])
>>> result = ns.shortest_paths(graph, 0)
>>> result.distance(1), result.path(1)
(1, [0, 2, 1])
"""

import importlib
import pkgutil
from typing import TYPE_CHECKING

# In a checkout's root Python finds this source folder first. The extension and the adapters are
# then in the installed copy.
__path__ = pkgutil.extend_path(__path__, __name__)

# NetworkX imports this package on every `import networkx`, so the names load on first use.
_HOMES = {
    "NegativeCycleError": "_errors",
    "distance_matrix": "_matrix",
    "from_edges": "_prepared",
    "minimum_mean_cycle": "_cycles",
    "negative_cycle": "_cycles",
    "negative_cycles": "_cycles",
    "potential": "_paths",
    "prepare": "_prepared",
    "shortest_paths": "_paths",
}

__all__ = [
    "NegativeCycleError",
    "distance_matrix",
    "from_edges",
    "minimum_mean_cycle",
    "negative_cycle",
    "negative_cycles",
    "potential",
    "prepare",
    "shortest_paths",
]

if TYPE_CHECKING:
    from ._cycles import minimum_mean_cycle, negative_cycle, negative_cycles
    from ._errors import NegativeCycleError
    from ._matrix import distance_matrix
    from ._paths import potential, shortest_paths
    from ._prepared import from_edges, prepare
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(
            importlib.import_module(f".{_HOMES[name]}", __name__), name
        )
        return value

    def __dir__() -> list[str]:
        return list(__all__)
