"""Ranked paths and batteries, each beside what a user would otherwise call."""

import itertools
from functools import partial

import networkx as nx
import numpy as np
from scipy.sparse import csgraph

import nx_negsssp as ns

from ..graphs.inputs import Inputs, Prepared
from ..harness.timing import Options, Timed
from ..market import GAINS, market
from .pairs import Both, Pair


def _first_ten(family: str, nodes: int, options: Options) -> Both:
    """Ten paths from a SciPy matrix that has no negative weight, where `yen` is at its best."""
    graph = Inputs.of_family(family, options.size(nodes)).nonnegative
    matrix, source, target = graph.scipy, graph.source, graph.target
    return Both(
        Timed(lambda: itertools.islice(ns.ranked_paths(matrix, source, target), 10)),
        Timed(partial(csgraph.yen, matrix, source, target, 10, return_predecessors=True)),
    )


def _after_a_tick(max_edges: int, options: Options) -> Both:
    """A new quote in a market with negative cycles, and then the best simple path or walk."""
    G = market(options.size(300), GAINS["wide"])
    prepared = ns.prepare(G)
    tick = {(1, 0): G[1][0]["weight"] - 0.001}

    def path() -> object:
        return next(ns.ranked_paths(prepared.with_weights(tick), 0, 1, max_edges))

    def walk() -> object:
        return ns.shortest_paths(prepared.with_weights(tick), 0, max_edges=max_edges).path(1)

    return Both(Timed(path), Timed(walk))


def _hilly_city(side: int) -> Prepared:
    """A grid on which a level block takes 1, and a quarter of all roads give energy back."""
    ends = nx.to_scipy_sparse_array(nx.path_graph(side), format="coo")
    along = np.arange(side)[:, None]
    tails = np.concatenate([side * along + ends.row, along + side * ends.row], axis=None)
    heads = np.concatenate([side * along + ends.col, along + side * ends.col], axis=None)
    row, column = np.divmod(np.arange(side * side), side)
    height = 40 * np.sin(row / 7) * np.cos(column / 9) + np.random.default_rng(0).random(side**2)
    climb = height[heads] - height[tails]
    return ns.from_edges(tails, heads, 1 + np.where(climb > 0, climb, 0.6 * climb))


def _battery(charge: float, options: Options, *, new_weights: bool = False) -> Both:
    """The range from the middle of a million roads that have their potential, and a whole solve."""
    side = options.size(500)
    city = _hilly_city(side)
    ns.potential(city)
    depot = side * (side + 1) // 2

    def in_range() -> object:
        roads = city.with_weights({0: 50.5}) if new_weights else city
        return ns.shortest_paths(roads, depot, charge=charge, capacity=charge + 5).path(depot + 1)

    def everywhere(fresh: Prepared) -> object:
        return ns.shortest_paths(fresh, depot).path(depot + 1)

    return Both(Timed(in_range), Timed(everywhere, fresh=partial(_hilly_city, side)))


ROUTES = [
    *(
        Pair(
            f"ten ranked paths, {family}, {nodes:,} nodes",
            "SciPy's yen",
            partial(_first_ten, family, nodes),
            aim=1,
        )
        for family, nodes in [("sparse", 10), ("sparse", 100), ("sparse", 10_000), ("grid", 2500)]
    ),
    *(
        Pair(
            f"a tick and the best path of {max_edges} edges, 300 assets",
            "the best walk",
            partial(_after_a_tick, max_edges),
            aim=aim,
        )
        for max_edges, aim in [(3, 2), (6, 10), (9, 100)]
    ),
    Pair("a battery for 0.5% of a city", "a whole solve", partial(_battery, 5), aim=0.05),
    Pair("a battery for all of a city", "a whole solve", partial(_battery, 1e6), aim=4),
    Pair(
        "a new weight, and a battery for 0.5% of a city",
        "a whole solve",
        partial(_battery, 5, new_weights=True),
        aim=1,
    ),
]
