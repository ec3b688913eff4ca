"""Time every function that we serve or export, beside the library's own.

The sections `small` and `large` call each function on the sparse family, by name and under
install(), with nothing remembered. A ratio below 1 is a gain. `answers` sets the cost of building
an answer beside the least that it could be, and `cliffs` each awkward input beside its easy twin.
`again` sets later questions of one graph beside first ones.
`routes` sets ranked paths and batteries beside what a user would otherwise call.
"""

import functools
import inspect
import re
import sys
from collections.abc import Callable, Iterable, Iterator

import igraph
import networkx as nx
from scipy.sparse import csgraph

import nx_negsssp as ns
from nx_negsssp.backend.dispatch import FUNCTIONS

from .calls.answers import ANSWERS
from .calls.asking_again import ASKING_AGAIN
from .calls.call import SMALL, Call
from .calls.cliffs import CLIFFS
from .calls.pairs import Pair
from .calls.routes import ROUTES
from .calls.table import CALLS, matching
from .graphs.inputs import Inputs
from .harness import timing
from .harness.checks import require_agreement
from .harness.markdown import print_head, print_row
from .harness.timing import Options, ratio, shown

SECTIONS = ("small", "large", "answers", "cliffs", "again", "routes")


def _routed(owner: object) -> list[str]:
    """The names in a module or class that `install()` replaces."""
    before = dict(vars(owner))
    with ns.install():
        return [name for name, value in vars(owner).items() if value is not before.get(name)]


def _exported() -> Iterator[str]:
    """Our public functions, and the public methods that our classes define."""
    for name in ns.__all__:
        value = getattr(ns, name)
        if not inspect.isclass(value):
            yield name
            continue
        for base in value.__mro__:
            if not base.__module__.startswith("nx_negsssp"):
                continue
            for member, method in vars(base).items():
                if inspect.isroutine(method) and not member.startswith("_"):
                    yield f"{name}.{member}"


def offered() -> set[str]:
    """Every function that the dispatch tables and `__all__` hold, named as in `CALLS`."""
    return {
        *(f"networkx.{name}" for name in FUNCTIONS if hasattr(nx, name)),
        *(f"igraph.{name}" for name in _routed(igraph.Graph)),
        *(f"scipy.{name}" for name in _routed(csgraph)),
        *(f"ns.{name}" for name in _exported()),
    }


def without_a_call() -> list[str]:
    """The functions that `CALLS` has no row for."""
    return sorted(offered() - {call.function for call in CALLS.values()})


def _cells(call: Call, graph: Inputs, options: Options) -> list[str]:
    """A function's times and ratios, as far as it has them."""
    asking = call.asking(graph)
    if call.library is None:
        (by_name,) = options.best_times([asking])
        return ["", shown(by_name), "", "", ""]
    alone = call.alone(graph)
    if not call.is_served:
        library, by_name = options.best_times([alone, asking])
        return [shown(library), shown(by_name), ratio(by_name, library), "", ""]
    ways = [alone, asking, call.installed(graph)]
    require_agreement(call.name, [way.answer() for way in ways])
    library, *ours = options.best_times(ways)
    return [shown(library), *(cell for t in ours for cell in (shown(t), ratio(t, library)))]


def print_calls(
    title: str, calls: list[Call], nodes_for: Callable[[Call], int], options: Options
) -> None:
    print_head(title, "Function", "Nodes", "Library", "By name", "Ratio", "Installed", "Ratio")
    # Only one graph is kept, since the collector walks all that are.
    graph_of = functools.lru_cache(maxsize=1)(functools.partial(Inputs.of_family, "sparse"))
    for call in sorted(calls, key=nodes_for, reverse=True):
        nodes = nodes_for(call)
        print_row(call.name, f"{nodes:,}", *_cells(call, graph_of(nodes), options))


def print_pairs(title: str, pairs: Iterable[Pair], pattern: str, options: Options) -> None:
    print_head(title, "Call", "Time", "Beside", "Time", "Ratio", "Aim")
    for pair in pairs:
        if re.search(pattern, pair.name):
            seconds, base = options.best_times(pair.build(options), turns=pair.turns)
            cells = shown(seconds), pair.beside, shown(base), ratio(seconds, base)
            print_row(pair.name, *cells, f"{pair.aim:g}")


def main() -> None:
    parser = timing.command_line("functions", __doc__)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; by default all")
    parser.add_argument("--nodes", type=int, nargs="+", default=[], help="other sizes to call at")
    timing.add_clock_flag(parser)
    given = parser.parse_args()
    if unknown := set(given.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    if missing := without_a_call():
        sys.exit(f"benchmarks/calls/table.py needs a row for {', '.join(missing)}")

    options = timing.options_of(quick=given.quick, cpu=given.cpu)
    sections = given.sections or (() if given.nodes else SECTIONS)
    calls = matching(given.match)

    def print_at(nodes: int) -> None:
        print_calls(f"{nodes:,} nodes", calls, lambda _: nodes, options)

    for nodes in given.nodes:
        print_at(nodes)
    if "small" in sections:
        print_at(SMALL)
    if "large" in sections:
        print_calls("Large graphs", calls, lambda call: options.size(call.large), options)
    if "answers" in sections:
        print_pairs("Building the answer", ANSWERS, given.match, options)
    if "cliffs" in sections:
        print_pairs("Awkward inputs", CLIFFS, given.match, options)
    if "again" in sections:
        print_pairs("Asking again", ASKING_AGAIN, given.match, options)
    if "routes" in sections:
        print_pairs("Ranked paths and batteries", ROUTES, given.match, options)


if __name__ == "__main__":
    main()
