"""All pairs and tables among stops, beside what a program would otherwise run.

A gain is the other's time over ours, so above 1 we are the quicker. Each call starts from a graph
of which nothing is remembered, and runs on one thread unless its column says otherwise.
"""

import contextlib
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import igraph
import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

import nx_negsssp as ns
from nx_negsssp.adapters import igraph as igraph_adapter
from nx_negsssp.core.queries import many_sources

from .graphs import families, matrices, real_data
from .graphs.instance import Array, Instance, assemble, shifted
from .harness import tiled
from .harness.markdown import print_head, print_row
from .harness.timing import Options, Timed, add_clock_flag, command_line, options_of, ratio, shown

Chosen = Callable[[str], object]


@contextlib.contextmanager
def _switched_on(threads: int = 1) -> Iterator[None]:
    with ns.install(), nx.config.backends.negsssp(threads=threads):
        yield


def _to_sparse(graph: Instance) -> Any:
    ends = (graph.tails.astype(np.int32), graph.heads.astype(np.int32))
    return sparse.csr_array((graph.weights.astype(float), ends), shape=(graph.num_nodes,) * 2)


def _to_dense(graph: Instance) -> Array:
    matrix = np.full((graph.num_nodes,) * 2, np.inf)
    matrix[graph.tails, graph.heads] = graph.weights
    return matrix


def _on_fresh(graph: Instance, run: Callable[[ns.PreparedGraph], object]) -> Timed:
    return Timed(run, lambda: ns.from_edges(*graph[1:], num_nodes=graph.num_nodes), _switched_on)


def _times(name: str, calls: Sequence[Timed], options: Options) -> list[float]:
    """Each call's least time. Their answers must agree."""
    answers: dict[int, Any] = {}

    def keeping(number: int, call: Timed) -> Timed:
        def run(*graph: object) -> None:
            answers[number] = call.run(*graph)

        return Timed(run, call.fresh, call.setting)

    times = options.best_times([keeping(*each) for each in enumerate(calls)])
    if not all(np.allclose(answers[0], other, rtol=1e-9, atol=1e-5) for other in answers.values()):
        raise SystemExit(f"WRONG: {name}")
    return times


def _floyd_warshall_row(name: str, graph: Instance, options: Options) -> None:
    dense = _to_dense(graph)
    # SciPy takes the zeros of a dense matrix for gaps.
    matrix = _to_sparse(graph) if (abs(graph.weights) <= 1e-8).any() else dense

    def solve() -> object:
        return csgraph.floyd_warshall(matrix)

    calls = [Timed(solve, setting=_switched_on), Timed(solve)]
    if tiled.is_available():
        calls.append(Timed(lambda: tiled.floyd_warshall(dense)))
    try:
        ours, theirs, *limit = _times(name, calls, options)
    except csgraph.NegativeCycleError:  # If it was ours, it is raised again.
        (ours,) = options.best_times(calls[:1])
        print_row(name, shown(ours), "finds a false cycle", "", "", "")
        return
    beside_limit = [shown(limit[0]), ratio(limit[0], ours)] if limit else ["", ""]
    print_row(name, shown(ours), shown(theirs), ratio(theirs, ours), *beside_limit)


def _floyd_warshall_table(
    title: str, rows: Sequence[tuple[str, int]], options: Options, chosen: Chosen
) -> None:
    print_head(title, "Graph", "Switched on", "SciPy", "Gain", "Tiled", "Gain on tiled")
    for family, size in dict.fromkeys((family, options.size(size)) for family, size in rows):
        if chosen(name := f"{family}, {size}"):
            _floyd_warshall_row(name, matrices.generate(family, size), options)


def dense(options: Options, chosen: Chosen) -> None:
    rows = [(family, size) for family in matrices.PLAIN for size in (200, 700, 2000)]
    _floyd_warshall_table("floyd_warshall", rows, options, chosen)


def awkward(options: Options, chosen: Chosen) -> None:
    rows = [(family, 500) for family in matrices.AWKWARD]
    _floyd_warshall_table("floyd_warshall, on matrices built against us", rows, options, chosen)


def _sparse_graphs(options: Options) -> Iterator[tuple[str, Instance]]:
    yield "sparse", families.generate("sparse", options.size(3000))
    grid = families.generate("grid", options.size(3600))
    yield "grid", grid
    random = np.random.default_rng(0)
    tenths = grid._replace(weights=random.integers(1, 100, len(grid.tails)) / 10)
    yield "grid in tenths", shifted(tenths, random.integers(100, size=grid.num_nodes) / 10)
    if not options.quick and (path := real_data.find("rome99.gr")):
        roads = real_data.roads(path)
        heights = random.integers(10_000, size=roads.num_nodes)
        yield "Rome", shifted(assemble(roads.num_nodes, roads[1:]), heights)


def _johnson_row(name: str, matrix: Any, options: Options) -> None:
    def solve() -> object:
        return csgraph.johnson(matrix)

    on_one = Timed(solve, setting=_switched_on)
    on_two = Timed(solve, setting=lambda: _switched_on(threads=2))
    ours, theirs = _times(name, [on_one, Timed(solve)], options)
    one, two = options.best_times([on_one, on_two], turns=6)
    print_row(name, shown(ours), shown(theirs), ratio(theirs, ours), ratio(one, two))


def roads(options: Options, chosen: Chosen) -> None:
    print_head("johnson", "Graph", "Switched on", "SciPy", "Gain", "Gain from a second thread")
    for family, graph in _sparse_graphs(options):
        if chosen(name := f"{family}, {graph.num_nodes}"):
            _johnson_row(name, _to_sparse(graph), options)


def _few_sources_row(name: str, graph: Instance, count: int, options: Options) -> None:
    sources = np.random.default_rng(0).integers(graph.num_nodes, size=count).tolist()

    def loop(prepared: ns.PreparedGraph) -> object:
        return np.array([ns.shortest_paths(prepared, source).distances for source in sources])

    calls = [_on_fresh(graph, lambda P: ns.distance_matrix(P, sources)), _on_fresh(graph, loop)]
    ours, theirs = _times(name, calls, options)
    print_row(name, shown(ours), shown(theirs), ratio(theirs, ours))


def few(options: Options, chosen: Chosen) -> None:
    print_head("Scattered sources", "Graph", "distance_matrix", "A loop", "Gain")
    for family, size in (("sparse", 200_000), ("grid", 250_000)):
        graph = families.generate(family, options.size(size))
        for count in (2, 8, 17, 32):
            if chosen(name := f"{family}, {count} sources"):
                _few_sources_row(name, graph, count, options)


def _stops_row(name: str, graph: Instance, stops: list[int], options: Options) -> None:
    city = igraph.Graph(graph.num_nodes, np.c_[graph.tails, graph.heads].tolist(), directed=True)

    def reweighted(prepared: ns.PreparedGraph) -> object:
        p = np.asarray(ns.potential(prepared))
        reduced = np.maximum(graph.weights + p[graph.tails] - p[graph.heads], 0)
        rows = city.distances(stops, stops, weights=reduced, algorithm="dijkstra")
        return rows - p[stops, None] + p[stops]

    calls = [
        _on_fresh(graph, lambda P: ns.distance_matrix(P, stops, targets=stops)),
        _on_fresh(graph, reweighted),
        Timed(
            lambda: igraph_adapter.distances(city, stops, stops, weights=graph.weights),
            setting=_switched_on,
        ),
    ]
    ours, theirs, adapter = _times(name, calls, options)
    print_row(name, shown(ours), shown(theirs), ratio(theirs, ours), shown(adapter))


def stops(options: Options, chosen: Chosen) -> None:
    columns = ("distance_matrix", "A potential and igraph", "Gain", "The igraph adapter")
    print_head("A table among stops, on a grid of 250,000 nodes", "Stops", *columns)
    side = options.size(500)
    graph = families.generate("grid", side * side)
    for name, count, width in (("200 in one district", 200, side // 10), ("40 all over", 40, side)):
        if chosen(name):
            cells = np.random.default_rng(0).permutation(width * width)[:count]
            rows, across = np.add(np.divmod(cells, width), (side - width) // 2)
            _stops_row(name, graph, (rows * side + across).tolist(), options)


TABLES = {table.__name__: table for table in (dense, awkward, roads, few, stops)}


def main() -> None:
    parser = command_line("all_pairs", __doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"of {', '.join(TABLES)}")
    parser.add_argument(
        "--vector-bits", type=int, choices=(128, 256, 512), default=512, help="the widest to use"
    )
    add_clock_flag(parser)
    given = parser.parse_args()
    if unknown := set(given.tables) - set(TABLES):
        parser.error(f"no such table: {', '.join(sorted(unknown))}")
    many_sources.VECTOR_BITS = given.vector_bits
    options = options_of(quick=given.quick, cpu=given.cpu)
    for name in given.tables or TABLES:
        TABLES[name](options, re.compile(given.match).search)


if __name__ == "__main__":
    main()
