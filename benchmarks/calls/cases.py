"""What `compare` times. Run as a module, it is the worker that times them in one installation.

The worker reads one JSON request a line, and writes one reply a line. A request is the name of a
case, which it builds, or null, for which it times one turn of the last case built.
"""

import contextlib
import functools
import gc
import json
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import nx_negsssp as ns

from ..graphs.families import FAMILIES
from ..graphs.inputs import Inputs
from ..harness import timing
from ..harness.timing import Options, Stopwatch, Timed
from ..races.tasks import few_changes
from .call import SMALL, Bind
from .table import CALLS

SIZES = ("small", "large", "million", "ten-million")


class Case(NamedTuple):
    """A call on one graph."""

    #: One of `SIZES`. The last two count edges.
    size: str
    call: str
    bind: Bind
    family: str
    nodes: int

    @property
    def name(self) -> str:
        return f"{self.call}: {self.family}, {self.nodes:,} nodes"


def _prepared_query(graph: Inputs) -> Timed:
    return Timed(lambda prepared: ns.shortest_paths(prepared, 0).distances, fresh=graph.prepared)


def _solving_again(graph: Inputs, *, by_dict: bool) -> Timed:
    changes = few_changes(graph.arrays)
    new = changes.by_edge if by_dict else changes.weights
    solved = graph.prepared()
    ns.shortest_paths(solved, 0)
    return Timed(lambda: ns.shortest_paths(solved.with_weights(new), 0).distances)


def _cases() -> Iterator[Case]:
    """All cases, with those of one graph together."""
    for call in CALLS.values():
        yield Case("small", call.name, call.asking, "sparse", SMALL)
        if call.is_served:
            yield Case("small", f"{call.name}, installed", call.installed, "sparse", SMALL)
    for call in sorted(CALLS.values(), key=lambda call: call.large):
        yield Case("large", call.name, call.asking, "sparse", call.large)
    first_call = CALLS["networkx.single_source_bellman_ford_path_length"]
    binds: dict[str, Bind] = {
        "a prepared query": _prepared_query,
        "solving again from a dict": partial(_solving_again, by_dict=True),
        "solving again from an array": partial(_solving_again, by_dict=False),
        first_call.name: first_call.asking,
    }
    for family in ("sparse", "grid", "dense"):
        for name, bind in binds.items():
            yield Case("million", name, bind, family, FAMILIES[family].size)
    for family in ("sparse", "grid"):
        yield Case(
            "ten-million", "a prepared query", _prepared_query, family, 10 * FAMILIES[family].size
        )


CASES = {case.name: case for case in _cases()}


def serve(options: Options, reply: Callable[[dict[str, object]], None]) -> None:
    """Answer the requests on standard input, until it ends."""
    graph_of = functools.lru_cache(maxsize=1)(Inputs.of_family)
    reply({"home": str(Path(ns.__file__).parent)})
    for line in sys.stdin:
        try:
            if (name := json.loads(line)) is not None:
                case = CASES[name]
                graph = graph_of(case.family, options.size(case.nodes))
                stopwatch = Stopwatch(case.bind(graph), options.clock)
                if case.size not in ("small", "large"):
                    gc.collect()  # The last graph.
                reply({})
            else:
                reply({"seconds": stopwatch.turn()})
        except Exception as error:
            reply({"error": f"{type(error).__name__}: {error}".splitlines()[0]})


def main() -> None:
    replies = sys.stdout
    options = timing.options_of(quick="--quick" in sys.argv, cpu="--cpu" in sys.argv)
    with contextlib.redirect_stdout(sys.stderr):
        serve(options, lambda reply: print(json.dumps(reply), file=replies, flush=True))


if __name__ == "__main__":
    main()
