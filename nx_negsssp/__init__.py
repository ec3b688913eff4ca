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
    "Constraint": "_api.constraints.constraint",
    "Constraints": "_api.constraints.system",
    "Cycle": "_graphs.errors",
    "NegativeCycleError": "_graphs.errors",
    "PositiveCycleError": "_graphs.errors",
    "PreparedGraph": "_api.prepared",
    "Route": "_graphs.route",
    "ShortestPaths": "_api.result",
    "distance_matrix": "_api.matrix",
    "from_edges": "_api.prepared",
    "install": "_switch.install",
    "longest_paths": "_api.paths",
    "maximum_mean_cycle": "_api.mean_cycles",
    "minimum_mean_cycle": "_api.mean_cycles",
    "negative_cycle": "_api.cycles",
    "negative_cycles": "_api.cycles",
    "potential": "_api.paths",
    "prepare": "_api.prepared",
    "ranked_paths": "_api.ranked",
    "shortest_path": "_api.paths",
    "shortest_paths": "_api.paths",
    "uninstall": "_switch.install",
}

__all__ = [
    "Constraint",
    "Constraints",
    "Cycle",
    "NegativeCycleError",
    "PositiveCycleError",
    "PreparedGraph",
    "Route",
    "ShortestPaths",
    "distance_matrix",
    "from_edges",
    "install",
    "longest_paths",
    "maximum_mean_cycle",
    "minimum_mean_cycle",
    "negative_cycle",
    "negative_cycles",
    "potential",
    "prepare",
    "ranked_paths",
    "shortest_path",
    "shortest_paths",
    "uninstall",
]

if TYPE_CHECKING:
    from ._api.constraints.constraint import Constraint
    from ._api.constraints.system import Constraints
    from ._api.cycles import negative_cycle, negative_cycles
    from ._api.matrix import distance_matrix
    from ._api.mean_cycles import maximum_mean_cycle, minimum_mean_cycle
    from ._api.paths import longest_paths, potential, shortest_path, shortest_paths
    from ._api.prepared import PreparedGraph, from_edges, prepare
    from ._api.ranked import ranked_paths
    from ._api.result import ShortestPaths
    from ._graphs.errors import Cycle, NegativeCycleError, PositiveCycleError
    from ._graphs.route import Route
    from ._switch.install import install, uninstall

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version("nx-negsssp")
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(
            importlib.import_module(f".{_HOMES[name]}", __name__), name
        )
        return value

    def __dir__() -> list[str]:
        return list(__all__)


def load_ipython_extension(ipython: object) -> None:
    """What `%load_ext nx_negsssp` calls."""
    importlib.import_module("._switch.install", __name__).install()


def unload_ipython_extension(ipython: object) -> None:
    importlib.import_module("._switch.install", __name__).uninstall()
