"""What NetworkX reads on every `import networkx`. It must import nothing heavy."""

import atexit
import sys
from typing import Any


class Unset(float):
    """A tolerance that nobody has set. Its value counts only once the other one is set."""


_SETTINGS: dict[str, Any] = {
    "algorithm": "auto",
    "seed": None,
    "rtol": Unset(1e-10),
    "atol": Unset(0.0),
    "memory_limit": None,
    "threads": None,
    "take_all_calls": False,
    "remember": True,
}

#: Functions whose every call asks for a method that can take negative weights.
NEGATIVE_CAPABLE = (
    "all_pairs_bellman_ford_path",
    "all_pairs_bellman_ford_path_length",
    "bellman_ford_path",
    "bellman_ford_path_length",
    "bellman_ford_predecessor_and_distance",
    "find_negative_cycle",
    "floyd_warshall",
    "floyd_warshall_numpy",
    "floyd_warshall_predecessor_and_distance",
    "floyd_warshall_tree",
    "goldberg_radzik",
    "johnson",
    "negative_edge_cycle",
    "single_source_bellman_ford",
    "single_source_bellman_ford_path",
    "single_source_bellman_ford_path_length",
)

#: Functions that default to Dijkstra, with the position of their `weight`. Any `method` is next.
GENERIC = {
    "all_pairs_all_shortest_paths": 1,
    "all_shortest_paths": 3,
    "average_shortest_path_length": 1,
    "shortest_path": 3,
    "shortest_path_length": 3,
    "shortest_simple_paths": 3,
    "single_source_all_shortest_paths": 2,
}

#: Functions whose every call asks for Dijkstra's algorithm or A*.
DIJKSTRA = (
    "all_pairs_dijkstra",
    "all_pairs_dijkstra_path",
    "all_pairs_dijkstra_path_length",
    "astar_path",
    "astar_path_length",
    "bidirectional_dijkstra",
    "dijkstra_path",
    "dijkstra_path_length",
    "dijkstra_predecessor_and_distance",
    "multi_source_dijkstra",
    "multi_source_dijkstra_path",
    "multi_source_dijkstra_path_length",
    "single_source_dijkstra",
    "single_source_dijkstra_path",
    "single_source_dijkstra_path_length",
)

_KEYWORDS = {
    "algorithm : str, optional": '"auto" (the default), "shortcut", "paper" or "scan".',
    "seed : int, optional": "Seeds the shortcut engine. It changes the time, never a distance.",
    "rtol : float, optional": "If given, a float edge's slack is atol + rtol * abs(weight).",
    "atol : float, optional": "See rtol. Given one of the two, rtol is 1e-10 or atol is 0.",
}
#: The keywords that only we take.
KEYWORD_NAMES = frozenset(heading.partition(" ")[0] for heading in _KEYWORDS)
_CYCLES = "The error for a negative cycle carries it as .cycle, .edges and .weight."
_ANY_METHOD = 'With backend="negsssp", negative weights are right whatever the method.'
_NEGATIVE_TOO = (
    'With backend="negsssp", weights may be negative. A cutoff is on the final distance.'
)


def _leave_priority() -> None:
    """Python imports nothing while it shuts down, so NetworkX could not load the backend for a call
    from a `__del__`. It answers those itself."""
    if (config := getattr(sys.modules.get("networkx"), "config", None)) is not None:
        for key, names in list(config.backend_priority.items()):
            if "negsssp" in names:
                config.backend_priority[key] = [name for name in names if name != "negsssp"]


def get_info() -> dict[str, Any]:
    atexit.register(_leave_priority)
    docs = dict.fromkeys(NEGATIVE_CAPABLE, _CYCLES) | dict.fromkeys(GENERIC, _ANY_METHOD)
    docs |= dict.fromkeys(DIJKSTRA, _NEGATIVE_TOO)
    return {
        "backend_name": "negsssp",
        "project": "nx-negsssp",
        "package": "nx_negsssp",
        "short_summary": "Fast, certified shortest paths with negative weights.",
        "default_config": dict(_SETTINGS),
        "functions": {
            name: {"additional_docs": text, "additional_parameters": dict(_KEYWORDS)}
            for name, text in docs.items()
        },
    }
