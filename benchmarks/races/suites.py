"""What is measured: each suite is a run of (case, size, contestant) trials."""

import functools
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..graphs import real_data
from ..graphs.families import (
    FAMILIES,
    MAIN,
    PLANTED,
    WORST_CASES,
    Instance,
    assemble,
    generate,
    shifted,
)
from ..harness.measure import Trial
from . import tasks
from .contestants import ALL_PAIRS, LONG_PATHS, SINGLE_SOURCE, Contestant

PEERS = ["igraph", "rustworkx", "SciPy"]
_ENGINES = ["auto", "scan", "shortcut"]


class Lead(NamedTuple):
    """One of our contestants, and a multiple of its time.

    A peer's limit stretches to that, so that one which passes it is known to be that far behind.
    """

    ours: str
    multiple: float


_NO_LEAD = Lead("auto", multiple=0)
_USUAL_LEAD = Lead("auto", multiple=4)


class Entry(NamedTuple):
    """One contestant's trial on one graph."""

    case: str
    nodes: int
    edges: int
    contestant: str
    make: Callable[[], Trial]
    limit: float = 20.0
    lead: Lead = _NO_LEAD
    repeats: int = 12


#: Maps a full run's size to this run's.
Scale = Callable[[int], int]
Suite = Callable[[Scale], Iterator[Entry]]


def _race(
    case: str,
    graph: Instance,
    names: Iterable[str],
    *,
    limit: float = 20.0,
    contestants: dict[str, Contestant] = SINGLE_SOURCE,
    lead: Lead = _USUAL_LEAD,
) -> Iterator[Entry]:
    """The trials of the named contestants on one graph."""
    has_cycle = FAMILIES[case].has_cycle if case in FAMILIES else case == "bitcoin-otc"
    for name in names:
        make = functools.partial(contestants[name], graph, has_cycle=has_cycle)
        yield Entry(case, graph.num_nodes, len(graph.tails), name, make, limit, lead)


def _at_full_size(names: Iterable[str], scale: Scale) -> Iterator[tuple[str, Instance]]:
    return ((name, generate(name, scale(FAMILIES[name].size))) for name in names)


def _first_calls(case: str, graph: Instance, *, limit: float) -> Iterator[Entry]:
    yield from _race(case, graph, ["backend"])
    yield from _race(case, graph, ["NetworkX"], limit=limit, lead=Lead("backend", multiple=12))


def _queries(case: str, graph: Instance, *, limit: float) -> Iterator[Entry]:
    yield from _race(case, graph, ["auto"])
    yield from _race(case, graph, PEERS, limit=limit)


def headline(scale: Scale) -> Iterator[Entry]:
    """The README's table. As lists, the ratchet's paths would hold some 10^10 nodes."""
    for name, graph in _at_full_size(("sparse", "grid", "dense", "convex", "ratchet"), scale):
        contestants = LONG_PATHS if name == "ratchet" else SINGLE_SOURCE
        race = functools.partial(_race, name, graph, contestants=contestants, lead=_NO_LEAD)
        yield from race(["backend, paths", "backend", "auto"], limit=60.0)
        yield from race(["NetworkX, paths"], limit=20.0)
        yield from race(PEERS, limit=2.0, lead=Lead("auto", multiple=2))


def through_networkx(scale: Scale) -> Iterator[Entry]:
    for name, graph in _at_full_size(MAIN, scale):
        yield from _first_calls(name, graph, limit=12.0)
        yield from _race(name, graph, ["nx-rustworkx"], limit=12.0)


def queries(scale: Scale) -> Iterator[Entry]:
    for name, graph in _at_full_size(MAIN, scale):
        yield from _queries(name, graph, limit=2.0)
        yield from _race(name, graph, ["adapter"])


def _both_ways(names: Iterable[str], scale: Scale) -> Iterator[Entry]:
    for name, graph in _at_full_size(names, scale):
        yield from _queries(name, graph, limit=0.5)
        yield from _first_calls(name, graph, limit=1.0)


def real(scale: Scale) -> Iterator[Entry]:
    def shifted_roads(path: Path) -> Instance:
        roads = real_data.roads(path)
        by_weight = np.argsort(roads.weights)  # Of parallel roads, the shortest stays.
        roads = assemble(
            roads.num_nodes,
            (roads.tails[by_weight], roads.heads[by_weight], roads.weights[by_weight]),
        )
        return shifted(roads, np.random.default_rng(0).integers(100_000, size=roads.num_nodes))

    for case, name, read in [
        ("psp_ubo500_34", "psp_ubo500_34.dzn", real_data.schedule),
        ("psp_ubo100_22", "psp_ubo100_22.dzn", real_data.schedule),
        ("rome99", "rome99.gr", shifted_roads),
        ("bitcoin-otc", "soc-sign-bitcoinotc.csv.gz", real_data.trust),
    ]:
        if path := real_data.find(name):
            graph = read(path)
            # Twelve calls this short would all fall within one spell of a busy host.
            for entry in (*_queries(case, graph, limit=1.0), *_first_calls(case, graph, limit=1.0)):
                yield entry._replace(repeats=2000)


def growth(scale: Scale) -> Iterator[Entry]:
    for name, smallest in (("convex", 250), ("tangled-comb", 1000), ("broom", 10_000)):
        for size in (smallest, 2 * smallest, 4 * smallest):
            graph = generate(name, scale(size))
            yield from _race(name, graph, _ENGINES)
            yield from _race(name, graph, ["igraph"], limit=5.0, lead=_NO_LEAD)


def all_pairs(scale: Scale) -> Iterator[Entry]:
    for name, size in (("sparse", 2000), ("grid", 2000), ("dense", 1000)):
        graph = generate(name, scale(size))
        lead = Lead("distance_matrix", multiple=3)
        yield from _race(name, graph, ALL_PAIRS, limit=2.0, contestants=ALL_PAIRS, lead=lead)


def large(scale: Scale) -> Iterator[Entry]:
    contestants: dict[str, Contestant] = {"from arrays": tasks.prepare_and_solve}
    for name, size in (("sparse", 2_000_000), ("grid", 2_500_000), ("dense", 3163)):
        graph = generate(name, scale(size))
        yield from _race(name, graph, contestants, limit=60.0, contestants=contestants)


def solving_again(scale: Scale) -> Iterator[Entry]:
    contestants: dict[str, Contestant] = {"by turns": tasks.solve_again}
    for name, graph in _at_full_size(("sparse", "grid", "dense"), scale):
        yield from _race(name, graph, contestants, limit=120.0, contestants=contestants)


def interruption(scale: Scale) -> Iterator[Entry]:
    for name, size, algorithm in (
        ("sparse", 1_000_000, "scan"),
        ("tangled-comb", 3000, "scan"),
        ("tangled-comb", 3000, "shortcut"),
        ("convex", 1000, "shortcut"),
    ):
        graph = generate(name, scale(size))
        make = functools.partial(tasks.interruption, graph, algorithm)
        yield Entry(name, graph.num_nodes, len(graph.tails), algorithm, make, limit=60.0, repeats=1)


SUITES: dict[str, Suite] = {
    "headline": headline,
    "networkx": through_networkx,
    "prepared": queries,
    "cycles": functools.partial(_both_ways, PLANTED),
    "worst-cases": functools.partial(_both_ways, WORST_CASES),
    "real": real,
    "growth": growth,
    "all-pairs": all_pairs,
    "large": large,
    "solving-again": solving_again,
    "interruption": interruption,
}
