"""igraph's ways of naming vertices, modes and algorithms."""

import itertools
import operator
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nx_negsssp import _kernels
from nx_negsssp._calls.extras import import_extra
from nx_negsssp._graphs.errors import HandBack
from nx_negsssp._graphs.readers.igraph import (
    IgraphGraph,
    IgraphInput,
    IgraphWeights,
    Mode,
    weight_column,
)
from nx_negsssp.core.failures import refusal, reraise_interruption
from nx_negsssp.core.job import ALGORITHMS

from ._routing import NONE_NEGATIVE, THEIRS_IS_QUICKER, decline_duration

if TYPE_CHECKING:
    import igraph as igraph
else:
    igraph = import_extra("igraph", "igraph")

#: An id, a name or an `igraph.Vertex`.
Vertex: TypeAlias = int | str | bytes | igraph.Vertex
#: None stands for all.
Vertices: TypeAlias = Vertex | Iterable[Vertex] | igraph.VertexSeq | slice | None
#: "out", "in" or "all" in any case, or one of igraph's constants for them.
ModeName: TypeAlias = str | int | None

_MODES: dict[object, Mode] = {
    "out": "out",
    "in": "in",
    "all": "all",
    igraph.OUT: "out",
    igraph.IN: "in",
    igraph.ALL: "all",
}
_THEIR_ALGORITHMS = ("auto", "dijkstra", "bellman_ford", "johnson")
#: With no negative weight, we are the quicker on a graph of so many vertices,
_MANY_VERTICES = 2000
#: or from so many sources on a graph of so many edges.
_MANY_SOURCES, _SOME_EDGES = 32, 1400
#: Where igraph's searches may stop early, it takes so many to repay reading the graph.
_SOURCES_AGAINST_EARLY_STOPS = 256


class InvalidArgument(ValueError, igraph.InternalError):  # type: ignore[misc]
    """A bad value that igraph itself reports as an InternalError."""


#: igraph's own count, which is what its C core uses whatever a subclass overrides.
vertex_count = igraph.GraphBase.vcount


def vertex(graph: IgraphGraph, v: Vertex) -> int:
    if type(v) is int and 0 <= v < vertex_count(graph):
        return v
    if isinstance(v, str | bytes):
        return int(igraph.VertexSeq(graph).find(name=v).index)
    if isinstance(v, igraph.Vertex):
        v = v.index
    if not hasattr(v, "__index__") or (number := operator.index(v)) < 0:
        raise refusal(
            TypeError(f"a vertex is a non-negative integer, a name or a Vertex, not {v!r}")
        )
    if number >= (count := vertex_count(graph)):
        raise refusal(InvalidArgument(f"invalid vertex ID {v}: the graph has {count} vertices"))
    return number


def vertices(graph: IgraphGraph, selector: Vertices) -> Sequence[int]:
    if type(selector) is int:
        return [vertex(graph, selector)]
    if selector is None or isinstance(selector, slice):
        return range(vertex_count(graph))[selector or slice(None)]
    if isinstance(selector, igraph.VertexSeq):
        selector = selector.indices
    if isinstance(selector, str | bytes | igraph.Vertex) or not np.iterable(selector):
        selector = [selector]
    return [vertex(graph, v) for v in selector]


def solver_input(graph: IgraphGraph, weights: IgraphWeights, mode: ModeName) -> IgraphInput:
    """What a solver is opened on."""
    if not isinstance(graph, igraph.GraphBase):
        raise refusal(TypeError(f"expected an igraph graph, not {type(graph).__name__}"))
    try:
        column = weight_column(graph, weights)
    except ValueError as error:
        reraise_interruption(error)
        raise refusal(InvalidArgument(*error.args)) from None
    name = _MODES.get("out" if mode is None else mode.lower() if isinstance(mode, str) else mode)
    if name is None:
        raise refusal(InvalidArgument(f'mode must be "out", "in" or "all", not {mode!r}'))
    return IgraphInput(graph, column, name)


def our_algorithm(algorithm: object) -> str | None:
    """igraph's own choices all stand for the `algorithm` setting, and so does "auto"."""
    name = algorithm.lower() if isinstance(algorithm, str) else algorithm
    if name is None or name in _THEIR_ALGORITHMS:
        return None
    if name not in ALGORITHMS:
        choices = tuple(dict.fromkeys(_THEIR_ALGORITHMS + ALGORITHMS))
        raise refusal(ValueError(f"algorithm must be one of {choices}, not {algorithm!r}"))
    return str(name)


def wants_edges(output: object) -> bool:
    if output not in ("vpath", "epath"):
        raise refusal(ValueError(f'output must be "vpath" or "epath", not {output!r}'))
    return bool(output == "epath")


def why_leave(method: str, given: dict[str, Any]) -> str | None:
    """Why a call with these arguments is not one for us, or None if it is. Raises HandBack."""
    if (weights := given.get("weights")) is None:
        return NONE_NEGATIVE
    graph = given["graph"]
    column = given["weights"] = weight_column(graph, weights)
    assert column is not None
    if _has_negative_weight(column):
        return None
    algorithm = given.get("algorithm")
    if algorithm is None or str(algorithm).lower() not in ("bellman_ford", "johnson"):
        return NONE_NEGATIVE
    # igraph's Johnson is then Dijkstra's algorithm, which stops at a near target.
    may_stop_early = str(algorithm).lower() == "johnson" and given.get("target") is not None
    if method == "distances" and len(column) >= _SOME_EDGES:
        enough = _SOURCES_AGAINST_EARLY_STOPS if may_stop_early else _MANY_SOURCES
        if len(vertices(graph, given.get("source"))) >= enough:
            return None
    return THEIRS_IS_QUICKER if may_stop_early or vertex_count(graph) < _MANY_VERTICES else None


def _has_negative_weight(column: list[Any] | NDArray[Any]) -> bool:
    if not isinstance(column, list) and column.dtype.kind in "biuf":
        return bool(column.min(initial=0) < 0)
    if (first := _kernels.first_unusual(column) if isinstance(column, list) else 0) < 0:
        return False
    try:
        for weight in itertools.islice(column, first, None):
            decline_duration(weight)
            # igraph cannot hold an integer that large, and we can.
            if weight < 0 or (type(weight) is int and weight >> 1024):
                return True
    except (TypeError, ValueError, ArithmeticError) as error:
        reraise_interruption(error)
        raise HandBack(f"a weight cannot be compared with zero: {error}") from None
    return False
