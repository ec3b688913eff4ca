"""What is measured: each suite is a run of (case, size, contestant) trials."""

import functools
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from . import overheads, real_data
from .contestants import ALL_PAIRS, SINGLE_SOURCE, Contestant, prepared, to_networkx
from .families import FAMILIES, MAIN, PLANTED, WORST_CASES, Instance, assemble, generate, shifted
from .measure import Trial

PEERS = ["igraph", "rustworkx", "SciPy"]
_ENGINES = ["auto", "scan", "shortcut"]
_THROUGH_NETWORKX = ["backend", "NetworkX", "nx-rustworkx"]


class Entry(NamedTuple):
    case: str
    nodes: int
    edges: int
    contestant: str
    make: Callable[[], Trial]
    limit: float = 20.0
    #: One of ours, and a multiple of its time. On a slow machine the limit stretches to that, so
    #: that it still shows the lead.
    lead: tuple[str, float] = ("auto", 0)
    repeats: int = 12


#: Maps a full run's size to this run's.
Scale = Callable[[int], int]
Suite = Callable[[Scale], Iterator[Entry]]


def _race(
    case: str,
    graph: Instance,
    names: Iterable[str],
    limit: float = 20.0,
    contestants: dict[str, Contestant] = SINGLE_SOURCE,
    lead: tuple[str, float] = ("auto", 4),
) -> Iterator[Entry]:
    has_cycle = FAMILIES[case].has_cycle if case in FAMILIES else case == "bitcoin-otc"
    for name in names:
        make = functools.partial(contestants[name], graph, has_cycle)
        yield Entry(case, graph.num_nodes, len(graph.tails), name, make, limit, lead)


def families(scale: Scale) -> Iterator[Entry]:
    for name, family in MAIN.items():
        graph, lead = generate(name, scale(family.size)), 120 if name in ("convex", "comb") else 15
        yield from _race(name, graph, [*_ENGINES, *PEERS], 8.0)
        yield from _race(name, graph, ["backend", "NetworkX"], 25.0, lead=("backend", lead))
        yield from _race(name, graph, ["nx-rustworkx", "bare loop"], 25.0)
    for name, family in (PLANTED | WORST_CASES).items():
        graph, limit = generate(name, scale(family.size)), 8.0 if name.endswith("-n") else 2.5
        yield from _race(name, graph, ["auto", "scan"])
        yield from _race(name, graph, ["shortcut", *PEERS, "nx-rustworkx"], limit)
        yield from _race(name, graph, ["backend", "NetworkX"], 5 * limit, lead=("backend", 15))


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
            # Twelve calls this short would all fall within one spell of a busy host.
            for entry in _race(case, read(path), [*_ENGINES, *PEERS, *_THROUGH_NETWORKX]):
                yield entry._replace(repeats=2000)


def adapter(scale: Scale) -> Iterator[Entry]:
    contestants = {"by turns": overheads.through_adapter, "igraph": SINGLE_SOURCE["igraph"]}
    for name, family in MAIN.items():
        graph = generate(name, scale(family.size))
        yield from _race(name, graph, ["by turns"], 300.0, contestants)
        yield from _race(name, graph, ["igraph"], 8.0, contestants)


def growth(scale: Scale) -> Iterator[Entry]:
    for size in (500, 1000, 2000, 4000):
        graph = generate("comb", scale(size))
        yield from _race("comb", graph, [*_ENGINES, *PEERS], 15.0, lead=("shortcut", 6))
    for size in (250, 500, 1000, 2000):
        graph = generate("convex", scale(size))
        yield from _race("convex", graph, _ENGINES, 60.0)
        yield from _race("convex", graph, PEERS, 15.0)
        if size <= 1000:
            yield from _race("convex", graph, ["NetworkX"], 25.0, lead=("shortcut", 12))
    for size in (1000, 2000, 4000, 8000, 12_000):
        graph = generate("tangled-comb", scale(size))
        yield from _race("tangled-comb", graph, _ENGINES, 200.0)
        yield from _race("tangled-comb", graph, PEERS if size <= 4000 else [], 15.0)


def all_pairs(scale: Scale) -> Iterator[Entry]:
    for name in ("sparse", "grid", "dense", "convex", "comb"):
        graph = generate(name, scale(2000))
        yield from _race(name, graph, ALL_PAIRS, 8.0, ALL_PAIRS, ("distance_matrix", 3))


def scaling(scale: Scale) -> Iterator[Entry]:
    contestants: dict[str, Contestant] = {"with prepare": overheads.prepare_and_solve}
    for name in ("sparse", "grid", "dense", "bad-tarjan", "bad-gor", "bad-dfs"):
        size = scale(FAMILIES[name].size)
        small = generate(name, size)
        large = generate(name, round(size * 10 ** (0.5 if name == "dense" else 1)))
        make = functools.partial(overheads.at_two_sizes, small, large)
        yield Entry(name, large.num_nodes, len(large.tails), "by turns", make, 300.0)
        for graph in (small, large):
            yield from _race(name, graph, contestants, 60.0, contestants)


def solving_again(scale: Scale) -> Iterator[Entry]:
    for name in ("sparse", "grid", "dense"):
        graph = generate(name, scale(FAMILIES[name].size))
        for form in ("arrays", "NetworkX"):
            make = functools.partial(overheads.solve_again, graph, form)
            case = f"{name}, from {form}"
            yield Entry(case, graph.num_nodes, len(graph.tails), "by turns", make, 120.0)


def fixed_costs(scale: Scale) -> Iterator[Entry]:
    def entry(
        case: str, graph: Instance, name: str, make: Callable[..., Trial], *args: object
    ) -> Entry:
        trial = functools.partial(make, graph, *args)
        return Entry(case, graph.num_nodes, len(graph.tails), name, trial, 60.0)

    tiny, small = generate("sparse", 10), generate("sparse", 100)
    yield entry("10-node call", tiny, "backend", overheads.small_calls, scale(2000))
    for name, convert in (("NetworkX graph", to_networkx), ("prepared graph", prepared)):
        yield entry("100 nodes alone", small, name, overheads.small_reach, 0, convert)
        yield entry("100 nodes of many", small, name, overheads.small_reach, scale(10**6), convert)
    for name, size, algorithm in (
        ("sparse", 2_000_000, "scan"),
        ("tangled-comb", 4000, "scan"),
        ("tangled-comb", 4000, "shortcut"),
        ("convex", 1000, "shortcut"),
    ):
        graph = generate(name, scale(size))
        yield entry(f"wait for Ctrl-C, {name}", graph, algorithm, overheads.interruption, algorithm)


SUITES: dict[str, Suite] = {
    "families": families,
    "real": real,
    "adapter": adapter,
    "growth": growth,
    "all-pairs": all_pairs,
    "scaling": scaling,
    "solving-again": solving_again,
    "fixed-costs": fixed_costs,
}
