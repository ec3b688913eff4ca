"""Count and time each engine's work on the hard graphs, and print the tables in Markdown."""

import argparse
import functools
import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np
from scipy import sparse

from .engines import lemmas, ratchet_tables, timings
from .engines.counts import Scale, count, count_apart, solve, without_shortcuts
from .graphs import families, real_data
from .graphs.families import FAMILIES, generate
from .graphs.instance import Instance, shifted, take
from .harness.markdown import Row, print_head, print_row

#: The graphs that hand over, each at two sizes. A maze's first is the one that the search tuned.
HARD = {
    "broom": (40_000, 160_000),
    "comb-and-path": (2000, 8000),
    "sparse-maze": (30_000, 240_000),
    "dense-maze": (3000, 6000),
}
_SECONDS_FOR_THE_SCAN = 10


def in_floats(name: str, size: int) -> Instance:
    # Rounding would break the tie on which a comb's detours rest, so they get a margin.
    combs = {"broom": families.broom, "comb-and-path": families.comb_and_path}
    graph = (
        combs[name](size, np.random.default_rng(0), 1.5) if name in combs else generate(name, size)
    )
    return graph._replace(weights=graph.weights * 0.1)


def with_deep_cycle(graph: Instance) -> Instance:
    """Adds an edge that closes the deepest shortest path into a cycle of weight -1."""
    n, tails, heads, weights = graph
    distances = solve(graph, "auto")[0]
    tight = distances[tails] + weights == distances[heads]
    tree = sparse.coo_array((np.ones(tight.sum()), (tails[tight], heads[tight])), shape=(n, n))
    last = sparse.csgraph.breadth_first_order(tree, 0, return_predecessors=False)[-1]
    others = take(graph, (tails != last) | (heads != 0))
    return Instance(n, *map(np.append, others[1:], (last, 0, -distances[last] - 1)))


def hand_over(scale: Scale) -> Iterator[Row]:
    yield [
        "graph",
        "nodes",
        "edges",
        "integers",
        "floats",
        "cycle",
        "floats, cycle",
        "Steps 3 to 13 off",
        "parts run",
    ]
    for name, sizes in HARD.items():
        for size in map(scale, sizes):
            graph, floats = generate(name, size), in_floats(name, size)
            found = [count(g, "auto") for g in (graph, floats)]
            found += [count(with_deep_cycle(g), "auto") for g in (graph, floats)]
            with without_shortcuts():
                found.append(count(graph, "auto"))
            yield [
                name,
                size,
                len(graph.tails),
                *(c.scans for c in found),
                found[0].describe_parts(),
            ]


def _engines(name: str, graph: Instance) -> Row:
    auto = count(graph, "auto")
    answered = auto.engine + ", after a hand-over" * ("hand-over" in auto.parts)
    row: Row = [name, len(graph.tails), auto.scans, answered]
    scan = count_apart(graph, "scan", _SECONDS_FOR_THE_SCAN)
    row.append(scan.found.scans if scan else "stopped")
    if alone := count_apart(graph, "shortcut"):
        return [*row, alone.found.scans, alone.peak_bytes >> 20, alone.found.describe_parts()]
    return [*row, "stopped", "", ""]


_ENGINES: Row = ["graph", "edges", "auto", "answered", "scan", "shortcut", "peak MB", "parts run"]


def every_family(scale: Scale) -> Iterator[Row]:
    yield _ENGINES
    for name, family in FAMILIES.items():
        yield _engines(name, generate(name, scale(family.size)))


def real(scale: Scale) -> Iterator[Row]:
    def shifted_roads(path: Path) -> Instance:
        graph = real_data.roads(path)
        return shifted(graph, np.random.default_rng(0).integers(10_000, size=graph.num_nodes))

    yield _ENGINES
    for name, read in {
        "psp_ubo100_22.dzn": real_data.schedule,
        "psp_ubo500_34.dzn": real_data.schedule,
        "rome99.gr": shifted_roads,
        "soc-sign-bitcoinotc.csv.gz": real_data.trust,
    }.items():
        if path := real_data.find(name):
            yield _engines(name, read(path))


def convex(scale: Scale) -> Iterator[Row]:
    yield ["nodes", "shortcut", "exponent since the first row", "peak MB", "parts run"]
    first, work = scale(2000) // 8, []
    for size in (first, 2 * first, 4 * first, 8 * first):
        graph = generate("convex", size)
        found, peak = count_apart(graph, "shortcut") or (count(graph, "shortcut"), 0)
        work.append(found.scans * len(graph.tails))
        exponent = f"{math.log(work[-1] / work[0], size / first):.2f}" if size > first else ""
        yield [size, found.scans, exponent, peak >> 20, found.describe_parts()]


TABLES: dict[str, Callable[[Scale], Iterator[Row]]] = {
    "hand-over": hand_over,
    "families": every_family,
    "real": real,
    "convex": convex,
    "ratchet": ratchet_tables.growth,
    "rounds-off": ratchet_tables.rounds_off,
    "variants": ratchet_tables.variants,
    "goldberg-radzik": ratchet_tables.goldberg_radzik,
    "peers": ratchet_tables.peers,
    "race": timings.race,
    "dense-growth": timings.dense_growth,
    "lemmas": lemmas.table,
}


def _tiny(size: int) -> int:
    return max(32, size // 40) if size <= 10_000 else size // 500


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.hard_graphs", description=__doc__)
    parser.add_argument(
        "tables", nargs="*", metavar="TABLE", help=f"of {', '.join(TABLES)}; by default all"
    )
    parser.add_argument("--quick", action="store_true", help="tiny sizes")
    parser.add_argument("--picture", type=Path, help="a file in which to draw dense-growth")
    options = parser.parse_args(arguments)
    if unknown := set(options.tables) - set(TABLES):
        parser.error(f"no such table: {', '.join(sorted(unknown))}")
    tables = TABLES | {
        "dense-growth": functools.partial(timings.dense_growth, picture=options.picture)
    }
    for name in options.tables or TABLES:
        rows = iter(tables[name](_tiny if options.quick else int))
        print_head(name, *map(str, next(rows)))
        for row in rows:
            print_row(*row)


if __name__ == "__main__":
    main()
