"""Later questions of one graph, each beside what it would otherwise cost.

Remembering does not pay for a far target, a target on a random graph, the second target, an edit
that makes a cycle, or a cutoff among negative weights. Those rows show what it costs there.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import nx_negsssp as ns

from ..graphs.families import generate
from ..graphs.inputs import Prepared, to_networkx, to_prepared
from ..graphs.instance import Instance
from ..harness.timing import Options, Timed
from .pairs import Both, Pair

#: A question about a prepared graph, from a source.
Question = Callable[[Prepared, int], object]


def _grid(options: Options) -> Instance:
    return generate("grid", options.size(250_000))


def _sources(graph: Instance) -> Iterator[int]:
    """Nodes from the first row of a grid. A graph remembers far fewer trees than this."""
    return itertools.cycle(range(min(16, math.isqrt(graph.num_nodes))))


def _whole(prepared: Prepared, source: int) -> object:
    return ns.shortest_paths(prepared, source).distances


def _near(prepared: Prepared, source: int) -> object:
    """A target that is up to six steps away on a grid."""
    side = math.isqrt(len(prepared))
    return ns.shortest_path(prepared, source, min(source + 3 * side + 3, len(prepared) - 1))


def _far(prepared: Prepared, source: int) -> object:
    return ns.shortest_path(prepared, source, len(prepared) - 1 - source)


def _again(question: Question, graph: Instance) -> Timed:
    """A question from one source after another, on a graph that has been asked a few times."""
    asked = to_prepared(graph)
    sources = _sources(graph)
    for source in itertools.islice(sources, 3):
        question(asked, source)
    return Timed(lambda: question(asked, next(sources)))


def _first(question: Question, graph: Instance) -> Timed:
    return Timed(lambda prepared: question(prepared, 0), fresh=partial(to_prepared, graph))


def _later(question: Question, family: str, size: int, options: Options) -> Both:
    graph = generate(family, options.size(size))
    return Both(_again(question, graph), _first(_whole, graph))


def _second_target(options: Options) -> Both:
    """The second question for one target, which makes the potential."""
    graph = _grid(options)

    def asked_once() -> Prepared:
        prepared = to_prepared(graph)
        _near(prepared, 1)
        return prepared

    return Both(Timed(lambda prepared: _near(prepared, 0), fresh=asked_once), _first(_whole, graph))


def _potential_again(options: Options) -> Both:
    prepared = to_prepared(generate("ratchet", options.size(10_000)))
    return Both(Timed(partial(ns.potential, prepared)), Timed(ns.potential(prepared).copy))


def _editing(question: Question, prepared: Prepared, num_edges: int, weight: float) -> Timed:
    """`with_weights` of each of five edges in turn, and the question after each."""
    edges = range(num_edges // 10, num_edges, num_edges // 5)
    return Timed(lambda: [question(prepared.with_weights({edge: weight}), 0) for edge in edges])


def _after_edits(question: Question, graph: Instance, weight: float) -> Timed:
    prepared = to_prepared(graph)
    for source in (1, 2, 0):
        question(prepared, source)
    return _editing(question, prepared, len(graph.tails), weight)


def _edited(question: Question, weight: float, options: Options, *, sign: int = 1) -> Both:
    """Edits of a graph that has been asked before, beside those of one that has not."""
    graph = _grid(options)
    graph = graph._replace(weights=sign * graph.weights)
    unasked = _editing(question, to_prepared(graph), len(graph.tails), weight)
    return Both(_after_edits(question, graph, weight), unasked)


def _closed(question: Question, options: Options) -> Both:
    graph = _grid(options)
    return Both(_after_edits(question, graph, math.inf), _after_edits(question, graph, 1e5))


def _any_cycle(prepared: Prepared, source: int) -> object:
    return ns.negative_cycle(prepared)


def _longest(prepared: Prepared, source: int) -> object:
    return ns.longest_paths(prepared, source).distances


def _cutoff(steps: float, options: Options) -> Both:
    """A cutoff of about so many steps on a grid with no negative weight, beside NetworkX."""
    graph = generate("grid", options.size(90_000))
    graph = graph._replace(weights=np.random.default_rng(0).uniform(1, 2, len(graph.tails)))
    middle = (graph.num_nodes + math.isqrt(graph.num_nodes)) // 2
    within = partial(nx.single_source_dijkstra, source=middle, cutoff=1.5 * steps)
    return Both(
        Timed(partial(within, to_prepared(graph))), Timed(partial(within, to_networkx(graph)))
    )


def _cutoff_among_negative_weights(options: Options) -> Both:
    """Heights that differ by far more than the cutoff leave the search no way to stop early."""
    graph = _grid(options)
    heights = np.zeros(graph.num_nodes)
    heights[-1] = 1e9
    weights = np.random.default_rng(0).integers(1, 9, len(graph.tails))
    graph = graph._replace(weights=weights + heights[graph.tails] - heights[graph.heads])
    within = partial(nx.single_source_dijkstra_path_length, cutoff=50)
    return Both(_again(within, graph), _again(_whole, graph))


def _one_of_another_type(options: Options, *, among_ints: bool) -> Both:
    graph = _grid(options)
    plain: list[Any] = (
        np.ceil(graph.weights).astype(int) if among_ints else graph.weights
    ).tolist()
    mixed = plain.copy()
    middle = len(mixed) // 2
    mixed[middle] = mixed[middle] + 0.5 if among_ints else math.ceil(mixed[middle])

    def first_query(weights: list[Any]) -> Timed:
        build = partial(ns.from_edges, graph.tails, graph.heads, weights)
        return Timed(lambda prepared: _whole(prepared, 0), fresh=build)

    return Both(first_query(mixed), first_query(plain))


_FIRST = "a first whole solve"
_AFRESH = "with nothing known"
_TO_A_NUMBER = "setting them to a number"

ASKING_AGAIN = [
    Pair("a near target on a grid", _FIRST, partial(_later, _near, "grid", 250_000), aim=0.01),
    Pair("a far target on a grid", _FIRST, partial(_later, _far, "grid", 250_000), aim=1),
    Pair("a target on a random graph", _FIRST, partial(_later, _far, "sparse", 200_000), aim=1.25),
    Pair("the second target on a grid", _FIRST, _second_target, aim=3),
    Pair(
        "a later source on a ratchet", _FIRST, partial(_later, _whole, "ratchet", 10_000), aim=0.1
    ),
    Pair("the potential of a ratchet again", "a copy of it", _potential_again, aim=10),
    Pair("five edits, each with a near target", _AFRESH, partial(_edited, _near, 1e5), aim=0.2),
    Pair(
        "five edits, each with negative_cycle", _AFRESH, partial(_edited, _any_cycle, 1e5), aim=0.2
    ),
    Pair(
        "five edits, each with longest_paths",
        _AFRESH,
        partial(_edited, _longest, -1e5, sign=-1),
        aim=0.75,
    ),
    Pair("five edits that each make a cycle", _AFRESH, partial(_edited, _any_cycle, -1e5), aim=1.5),
    Pair(
        "closing five edges, each with a near target", _TO_A_NUMBER, partial(_closed, _near), aim=1
    ),
    Pair(
        "closing five edges, each with a whole tree", _TO_A_NUMBER, partial(_closed, _whole), aim=1
    ),
    Pair("a cutoff of 3 steps", "NetworkX", partial(_cutoff, 3), aim=1),
    Pair("a cutoff of 10 steps", "NetworkX", partial(_cutoff, 10), aim=1),
    Pair("a cutoff of 100 steps", "NetworkX", partial(_cutoff, 100), aim=1),
    Pair("a cutoff among negative weights", "a whole solve", _cutoff_among_negative_weights, aim=2),
    Pair("one int among floats", "none", partial(_one_of_another_type, among_ints=False), aim=1.5),
    Pair("one float among ints", "none", partial(_one_of_another_type, among_ints=True), aim=1.5),
]
