"""Cycles as users see them, and the errors that leave the layers below a front end."""

import itertools
import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..core.failures import reraise_interruption
from ..core.numbers.kind import Weight
from ..core.numbers.kinds import kind_of
from ..core.numbers.scalars import is_exact
from ..core.weighted_graph import WeightedGraph
from .display import arrows, counted, html_steps, list_text, printed, weight_text
from .lookalikes import node_like

#: A cycle that is at most this share of its weights' magnitudes is tiny.
_TINY = 1e-6


@dataclass(frozen=True)
class Cycle:
    """A simple cycle, from `negative_cycle`, `negative_cycles` or one of the two mean cycles.

    Those from `minimum_mean_cycle` and `maximum_mean_cycle` also have ``mean``. Two cycles are
    equal if their nodes, edges and weights are.

    Attributes
    ----------
    cycle : list
        The cycle's nodes, with the first repeated last. No other node comes twice.
    edges : list
        Its edges, named as under `prepare`: ``(u, v)``, ``(u, v, key)`` in a multigraph, or numbers
        for a table, igraph and `from_edges`.
    weight : number or duration
        The exact sum of its weights, rounded once if that is a float.
    note : str
        If a negative cycle is so slight that it may be rounding, this says which ``rtol`` forgives
        it. Otherwise it is empty.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> trades = {"source": ["a", "b"], "target": ["b", "a"], "weight": [-2, 1]}
    >>> found = ns.negative_cycle(trades)
    >>> found.cycle, found.edges, found.weight
    (['a', 'b', 'a'], [0, 1], -1)
    """

    cycle: list[Hashable]
    edges: list[Any]
    weight: Weight
    note = ""  # It is no field, so it is never compared.

    def __repr__(self) -> str:
        lists = f"cycle={list_text(self.cycle)}, edges={list_text(self.edges)}"
        note = f", note={self.note!r}" if self.note else ""
        return f"Cycle({lists}, weight={printed(repr, self.weight)}{note})"

    def _repr_html_(self) -> str:
        title = f"{self._summary()}. {self.note}" if self.note else self._summary()
        return html_steps(title, self.cycle, self.edges)

    def _summary(self) -> str:
        return f"cycle of {counted(len(self.edges), 'edge')} that weighs {weight_text(self.weight)}"


def closed_path(tails: list[Hashable], *, flipped: bool) -> list[Hashable]:
    """A cycle's nodes, with the first repeated last. `flipped` is as for `name_cycle`."""
    nodes = [*tails, tails[0]]
    return nodes[::-1] if flipped else nodes


def name_cycle(
    tails: list[Hashable],
    weight: Weight,
    *,
    keys: list[Hashable] | None = None,
    ids: list[int] | None = None,
    flipped: bool = False,
) -> Cycle:
    """The cycle of some edges, which are known by their ids if they have any, or by their ends.

    If `flipped`, they were found turned around, and are given back in the caller's direction.
    """
    step = -1 if flipped else 1
    nodes = closed_path(tails, flipped=flipped)
    edges: list[Any]
    if ids is not None:
        edges = ids[::step]
    elif keys is not None:
        edges = list(zip(nodes, nodes[1:], keys[::step], strict=False))
    else:
        edges = list(itertools.pairwise(nodes))
    return Cycle(nodes, edges, weight)


def with_note(cycle: Cycle, weights: list[Any]) -> Cycle:
    """A cycle that has just been made, now with the advice that its error would give."""
    if advice := _advice(cycle, weights):
        object.__setattr__(cycle, "note", advice.strip())
    return cycle


class _CycleError(Exception):
    """An error that carries a cycle, and pickles."""

    def __init__(
        self, message: str, cycle: list[Hashable], edges: list[Any], weight: Weight
    ) -> None:
        super().__init__(message)
        self.cycle = cycle
        self.edges = edges
        self.weight = weight

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.args[0], self.cycle, self.edges, self.weight), self.__dict__


class NegativeCycleError(_CycleError):
    """There is no shortest path, because going round a cycle makes any path lighter.

    Through NetworkX it is also a ``NetworkXUnbounded``, through igraph an ``igraph.InternalError``,
    and through SciPy its ``NegativeCycleError``. If the cycle is so slight that it may be rounding,
    the message says which ``rtol`` forgives it.

    Attributes
    ----------
    cycle : list
        The cycle's nodes, with the first repeated last. No other node comes twice.
    edges : list
        Its edges, named as under `prepare`: ``(u, v)``, ``(u, v, key)`` in a multigraph, or numbers
        for a table, igraph and `from_edges`. From `Constraints`, the labels of those in conflict.
    weight : number or duration
        The exact sum of its weights, rounded once if that is a float.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> try:
    ...     ns.shortest_paths(ns.from_edges([0, 1], [1, 0], [-3, 1]), 0)
    ... except ns.NegativeCycleError as error:
    ...     print(error)
    ...     print(error.cycle, error.edges, error.weight)
    Negative cycle detected: 0 -> 1 -> 0 weighs -2.
    [0, 1, 0] [0, 1] -2
    """


class PositiveCycleError(_CycleError):
    """There is no longest path, because going round a cycle makes any path heavier.

    `longest_paths` raises it.

    Attributes
    ----------
    cycle : list
        The cycle's nodes, with the first repeated last. No other node comes twice.
    edges : list
        Its edges, named as under `prepare`: ``(u, v)``, ``(u, v, key)`` in a multigraph, or numbers
        for a table, igraph and `from_edges`.
    weight : number or duration
        The exact sum of its weights, rounded once if that is a float. It is above zero.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> try:
    ...     ns.longest_paths(ns.from_edges([0, 1], [1, 0], [3, -1]), 0)
    ... except ns.PositiveCycleError as error:
    ...     print(error)
    Positive cycle detected: 0 -> 1 -> 0 weighs 2.
    """


class HandBack(Exception):
    """We are standing in for a library, and cannot answer as it would. The message says why."""


def missing_node(
    node: object, nodes: Iterable[Hashable], is_node: Callable[[Hashable], bool]
) -> ValueError:
    """The error for a node that is not among `nodes`, with the one that was likely meant."""
    message = f"node {node!r} is not in the graph"
    ends = node if type(node) is tuple else ()
    if (meant := node_like(node, nodes, is_node)) is not None:
        message += f", but {meant!r} is"
    elif len(ends) == 2 and all(isinstance(end, Hashable) and is_node(end) for end in ends):
        message += ": give one node, not an edge. ranked_paths gives the paths between two"
    return ValueError(message)


def cycle_error(
    cycle: Cycle, weights: list[Any], *, directed: bool, hint: str = ""
) -> NegativeCycleError:
    """The error for a negative cycle, whose edges have these weights."""
    message = _cycle_message("negative", cycle, weights, directed=directed) + hint
    return NegativeCycleError(message, cycle.cycle, cycle.edges, cycle.weight)


def positive_cycle_error(cycle: Cycle, weights: list[Any], *, directed: bool) -> PositiveCycleError:
    """The error for a positive cycle, whose edges have these weights."""
    message = _cycle_message("positive", cycle, weights, directed=directed)
    return PositiveCycleError(message, cycle.cycle, cycle.edges, cycle.weight)


def _cycle_message(
    sign: Literal["negative", "positive"], cycle: Cycle, weights: list[Any], *, directed: bool
) -> str:
    unprintable = "less than zero" if sign == "negative" else "more than zero"
    weight = printed(kind_of(cycle.weight).text, cycle.weight, unprintable)
    message = f"{sign.capitalize()} cycle detected: {arrows(cycle.cycle)} weighs {weight}."
    if not directed:
        message += (
            f" An undirected edge of {sign} weight is a cycle: a path can cross it back and forth."
        )
    return message + _advice(cycle, weights)


def zeros_hint(dense: WeightedGraph) -> str:
    """For a dense array whose zeros may well have been meant as no edge."""
    if 2 * np.count_nonzero(dense.weights.values == 0) <= dense.graph.num_nodes**2:
        return ""
    return (
        " This array is mostly zeros, and in a dense array a zero is an edge: "
        "write inf for no edge, or pass a SciPy sparse array."
    )


def _advice(cycle: Cycle, weights: list[Any]) -> str:
    """The setting that would forgive a cycle, if it may well be rounding."""
    if not isinstance(cycle.weight, float):
        return ""
    try:
        share = abs(cycle.weight) / math.fsum(map(abs, weights))
    except (OverflowError, ZeroDivisionError) as error:
        reraise_interruption(error)
        return ""
    if not 0 < share < _TINY or all(map(is_exact, weights)):
        return ""
    # A cycle is never reported if it is within half its slack.
    rtol = 10.0 ** math.ceil(math.log10(2.001 * share))
    return f" That is tiny beside its weights: if it is only rounding, rtol={rtol:.0e} forgives it."
