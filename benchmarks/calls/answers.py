"""What building an answer, or reading a frame, costs beside the least that it could."""

import functools
import gc
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

import nx_negsssp as ns

from ..graphs.families import FAMILIES
from ..graphs.inputs import Inputs
from ..graphs.instance import Array
from ..harness.timing import Options, Timed
from .pairs import Both, Pair
from .table import CALLS

pd = import_module("pandas")

#: The sparse family's nodes at a million edges.
_MILLION_EDGES = FAMILIES["sparse"].size


@functools.lru_cache(maxsize=1)
def _sparse(nodes: int) -> Inputs:
    """The sparse family. Only the last is kept, since the collector walks all that are."""
    return Inputs.of_family("sparse", nodes)


def _beside_lengths(name: str, options: Options) -> Both:
    graph = _sparse(options.size(_MILLION_EDGES))
    lengths = CALLS["networkx.single_source_bellman_ford_path_length"]
    return Both(CALLS[name].asking(graph), lengths.asking(graph))


def _beside_igraph(options: Options) -> Both:
    _sparse.cache_clear()
    graph = Inputs.of_family("sparse", options.size(_MILLION_EDGES))
    call = CALLS["igraph.get_shortest_paths"]
    return Both(call.asking(graph), call.alone(graph))


def _beside_allocating(name: str, options: Options) -> Both:
    """A call for the paths of all pairs, and a copy of its dicts and lists with no search."""
    call = CALLS[name].asking(_sparse(options.size(1000)))
    answer: Any = call.answer()
    # The collector soon stops tracking a tuple of ints, so these do not slow the call.
    rows = [(tuple(row), tuple(map(tuple, row.values()))) for row in dict(answer).values()]

    def allocate() -> object:
        gc.disable()
        try:
            return [dict(zip(targets, map(list, paths), strict=True)) for targets, paths in rows]
        finally:
            gc.enable()

    return Both(call, Timed(allocate))


def _text(nodes: Array) -> Any:
    return pd.Index([f"Stop {node}" for node in range(nodes.max() + 1)])


#: Ways to name the nodes of a frame. Each turns the two columns of numbers into two of names.
_NAMINGS: dict[str, Callable[[Array], Any]] = {
    "integers from 0": lambda ends: ends,
    "scattered integers": lambda ends: np.random.default_rng(1).integers(
        2**60, size=ends.max() + 1
    )[ends],
    "categories of integers": lambda ends: map(pd.Categorical, ends),
    "shared categories of text": lambda ends: map(
        partial(pd.Categorical.from_codes, categories=_text(ends)), ends
    ),
    "each column's own categories of text": lambda ends: map(
        pd.Categorical, map(_text(ends).take, ends)
    ),
}


def _beside_factorize(naming: str, nodes: int, options: Options) -> Both:
    random = np.random.default_rng(0)
    edges = options.size(10**6)
    sources, targets = _NAMINGS[naming](random.integers(options.size(nodes), size=(2, edges)))
    weights = random.uniform(-1, 100, edges)
    frame = pd.DataFrame({"source": sources, "target": targets, "weight": weights})
    return Both(
        Timed(partial(ns.prepare, frame)),
        Timed(lambda: (pd.factorize(frame["source"]), pd.factorize(frame["target"]))),
    )


ANSWERS = [
    *(
        Pair(f"{name}, a million edges", "the lengths", partial(_beside_lengths, name), aim=2)
        for name in (
            "networkx.single_source_bellman_ford",
            "networkx.single_source_bellman_ford_path",
            "networkx.bellman_ford_predecessor_and_distance",
        )
    ),
    Pair("igraph.get_shortest_paths, a million edges", "igraph's", _beside_igraph, aim=0.5),
    *(
        Pair(f"{name}, 1,000 nodes", "allocating it", partial(_beside_allocating, name), aim=1.5)
        for name in ("networkx.johnson", "networkx.all_pairs_bellman_ford_path")
    ),
    *(
        Pair(
            f"ns.prepare, a frame of a million rows and {nodes:,} nodes as {naming}",
            "pandas.factorize",
            partial(_beside_factorize, naming, nodes),
            aim=4,
            turns=3,
        )
        for nodes in (1000, _MILLION_EDGES)
        for naming in _NAMINGS
    ),
]
