"""Awkward inputs, each beside an easy twin of the same size."""

import sys
from collections.abc import Callable
from functools import partial

import networkx as nx
import numpy as np

import nx_negsssp as ns

from ..graphs.families import generate
from ..graphs.inputs import Prepared, to_networkx, to_prepared
from ..graphs.instance import Instance, assemble
from ..harness.timing import Options, Timed
from .pairs import Both, Pair
from .queries import QUERY_CLIFFS


def _first_query(graph: Instance) -> Timed:
    return Timed(
        lambda prepared: ns.shortest_paths(prepared, 0).distances, fresh=partial(to_prepared, graph)
    )


def _little_of_a_hard_graph(options: Options) -> Both:
    """The source reaches only a path, beside a graph that the new weights make hard."""
    hard = generate("tangled-comb", options.size(1500))
    path = hard.num_nodes + np.arange(options.size(2000))
    source = int(path[0])
    parts = (hard.tails, hard.heads, hard.weights), (path[:-1], path[1:], -1), (0, source, 0)
    graph = assemble(hard.num_nodes + len(path), *parts)

    def reweighed() -> Prepared:
        easy = to_prepared(graph._replace(weights=np.abs(graph.weights)))
        ns.shortest_paths(easy, 0)
        return easy.with_weights(graph.weights)

    def query(prepared: Prepared) -> object:
        return ns.shortest_paths(prepared, source).distances

    return Both(Timed(query, fresh=reweighed), Timed(query, fresh=partial(to_prepared, graph)))


def _one_extreme_float(weight: float, options: Options) -> Both:
    """The sparse family, with that weight in place of a negative one, so that no cycle appears."""
    graph = generate("sparse", options.size(100_000))
    weights = graph.weights.copy()
    weights[np.argmax(weights < 0)] = weight
    return Both(_first_query(graph._replace(weights=weights)), _first_query(graph))


def _check(G: nx.DiGraph) -> object:
    return nx.negative_edge_cycle(G, backend="negsssp")


def _after_calls(build: Callable[[], nx.DiGraph], calls: int) -> nx.DiGraph:
    G = build()
    for _ in range(calls):
        _check(G)
    return G


def _shared_attributes(options: Options) -> Both:
    """The second call, which remembers the graph, where all edges have one dict or each its own."""
    graph = generate("sparse", options.size(10_000))

    def second_call(attributes: Callable[[], dict[str, int]]) -> Timed:
        def build() -> nx.DiGraph:
            G = nx.DiGraph()
            G.edge_attr_dict_factory = attributes
            G.add_edges_from(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
            return G

        return Timed(_check, fresh=partial(_after_calls, build, calls=1))

    shared = {"weight": 1}
    return Both(second_call(lambda: shared), second_call(shared.copy))


def _raise_every_weight(G: nx.DiGraph) -> None:
    for _, _, attributes in G.edges(data=True):
        attributes["weight"] += 1


def _rounds_of_edits(options: Options) -> Both:
    """A round changes every weight, and then makes 80 calls."""
    build = partial(to_networkx, generate("sparse", options.size(3000)))

    def one_round(G: nx.DiGraph) -> None:
        _raise_every_weight(G)
        for _ in range(80):
            _check(G)

    def after_rounds() -> nx.DiGraph:
        G = build()
        for _ in range(9):
            one_round(G)
        return G

    return Both(Timed(one_round, fresh=after_rounds), Timed(one_round, fresh=build))


def _writing(options: Options) -> Both:
    """Five passes of writes over all edges, after calls that remember the graph or after none."""
    build = partial(to_networkx, generate("sparse", options.size(10_000)))

    def write(G: nx.DiGraph) -> None:
        for _ in range(5):
            _raise_every_weight(G)

    return Both(
        Timed(write, fresh=partial(_after_calls, build, calls=3)), Timed(write, fresh=build)
    )


def _small_reach(options: Options) -> Both:
    """A NetworkX graph of 100 nodes, with and without a long ring that the source cannot reach."""
    small = generate("sparse", 100)
    ring = small.num_nodes + np.arange(options.size(100_000))
    parts = (small.tails, small.heads, small.weights), (ring, np.roll(ring, 1), 0.5)
    padded = assemble(small.num_nodes + len(ring), *parts)
    lengths = partial(nx.single_source_bellman_ford_path_length, source=0, backend="negsssp")
    return Both(*(Timed(partial(lengths, to_networkx(graph))) for graph in (padded, small)))


CLIFFS = [
    Pair("with_weights, then little of a hard graph", "afresh", _little_of_a_hard_graph, aim=3),
    Pair("one float of 1e-300", "none", partial(_one_extreme_float, 1e-300), aim=3),
    Pair("one float of 1.8e308", "none", partial(_one_extreme_float, sys.float_info.max), aim=3),
    Pair("second call, one dict for all edges", "a dict each", _shared_attributes, aim=3),
    Pair("tenth round of edits and 80 calls", "the first", _rounds_of_edits, aim=3),
    Pair("writing to a remembered graph", "not remembered", _writing, aim=3),
    Pair("reaching 100 nodes of 100,000", "of 100", _small_reach, aim=3),
    *QUERY_CLIFFS,
]
