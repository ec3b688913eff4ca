"""All pairs at scale."""

import contextlib
import functools
import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._calls.calls import make_job, switch
from .._calls.extras import import_extra
from .._graphs.naming import Naming
from .._graphs.types import GraphLike, NetworkXGraph, Node, WeightArgument
from .._solvers.executors import Workers, as_executor
from .._solvers.row_blocks import columns_of, write_rows
from ..core.arrays import Indices, indices
from ..core.numbers.sums import negated_sums
from ..core.numbers.units import AS_GIVEN, Unit
from ..core.queries.all_pairs import Rows
from ..core.tree import sums_fit_floats
from .attributes import WEIGHT
from .opening import open_graph, source_list


def distance_matrix(
    graph: GraphLike,
    sources: Iterable[Node] | None = None,
    out: NDArray[Any] | None = None,
    executor: Workers | None = None,
    progress: bool = False,
    *,
    targets: Iterable[Node] | None = None,
    longest: bool = False,
    weight: WeightArgument = WEIGHT,
    algorithm: str = "auto",
    seed: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
) -> NDArray[Any]:
    """The distance from each source to each node, or to each target.

    It computes one potential, and then searches from many sources at once, in the processor's
    vector units. Each row is what `shortest_paths` gives for that source.

    Parameters
    ----------
    graph : PreparedGraph, graph, matrix or table
        A prepared graph, or anything that `prepare` takes.
    sources : iterable of nodes, optional
        A row for each. By default, every node.
    out : numpy.ndarray, optional
        Receives the result. If it is memory-mapped, the matrix need not fit in memory. Its type is
        object, or a float, to which distances are rounded. For durations it is object, or the
        ``timedelta64`` that the result would have.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Computes the blocks of rows. Each of Dask's workers is sent the graph once (the extra
        "dask"), and any other executor gets it with each block. By default, as many threads work as
        the setting ``threads`` allows.
    progress : bool, default False
        Show a tqdm bar (the extra "progress").
    targets : iterable of nodes, optional
        A column for each. By default, every node. The searches stop once these are settled, and no
        memory is taken for the other columns.
    longest : bool, default False
        Give the greatest sums instead, as `longest_paths` does, with ``-inf`` where there is no
        path. A weight of ``-inf`` is then no edge, unless the graph is already prepared.
    weight : hashable, function, sequence or None, default "weight"
        Where the weights are, as for `prepare`.
    algorithm : {"auto", "shortcut", "paper", "scan"}, default "auto"
        The engine, as for `shortest_paths`.
    seed : int, optional
        Fixes the shortcut engine's samples.
    rtol, atol : float, optional
        The slack of a float edge, as for `shortest_paths`.

    Returns
    -------
    numpy.ndarray
        A row for each source and a column for each target, or else each node in node order, with
        ``inf`` where there is no path. It is `out`, or else of float64, or of objects where floats
        might round exact weights. Durations give ``timedelta64``, with NaT where there is no path.

    Raises
    ------
    NegativeCycleError
        If a source reaches one. Nothing has been written to `out` by then.
    PositiveCycleError
        With `longest`, if a source reaches one.
    ValueError
        If a source or target is not in the graph, or `out` has the wrong shape or is read-only.
    TypeError
        If `out` has the wrong type.
    OverflowError
        If a distance is too large for the result's type.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> ns.distance_matrix(ns.from_edges([0, 1], [1, 2], [3, -5]), sources=[0, 1])
    array([[ 0.,  3., -2.],
           [inf,  0., -5.]])
    >>> graph = ns.from_edges([0, 0, 1], [1, 2, 2], [3, 1, 4])
    >>> ns.distance_matrix(graph, targets=[2], longest=True)
    array([[7.],
           [4.],
           [0.]])
    """
    job = make_job(algorithm, seed, rtol, atol)
    longest = switch("longest", longest)
    workers = None if executor is None else as_executor(executor)
    bar_type = import_extra("tqdm.auto", "progress").tqdm if progress else None
    ends = None if targets is None else source_list(targets, "targets")
    solver, whole = open_graph(
        graph,
        weight,
        job,
        None if sources is None else source_list(sources),
        targets=ends or (),
        longest=longest,
    )
    named_graph, starts, _ = solver.part
    if isinstance(whole, Naming):
        size = len(whole.nodes)
        origin = named_graph.naming.origin
    else:
        size, origin = named_graph.naming.positions_in(whole)
    columns = columns_of(origin, size, None if ends is None else _positions(ends, whole))
    shape = (len(starts), len(columns.nodes))
    unit = named_graph.weights.unit
    if out is None:
        matrix = np.empty(shape, np.float64 if sums_fit_floats(named_graph) else object)
    else:
        matrix = _checked_out(out, shape, unit)
    # A result of our own holds counts of the unit until the end, when its type is known.
    block_unit = AS_GIVEN if out is None else unit
    convert = None
    if longest or block_unit is not AS_GIVEN:
        convert = functools.partial(_restored, unit=block_unit, dtype=matrix.dtype, negated=longest)
    with bar_type(total=len(matrix), unit="row") if bar_type else contextlib.nullcontext() as bar:
        write_rows(
            Rows(matrix, parents=None),
            named_graph,
            starts,
            columns,
            job,
            convert=convert,
            executor=workers,
            progress=None if bar is None else bar.update,
        )
    return unit.restore_array(matrix, unreached=_no_path(longest)) if out is None else out


def _positions(targets: list[Node], whole: Naming | NetworkXGraph) -> Indices:
    """Where each target stands in the order of the graph's nodes."""
    if isinstance(whole, Naming):
        return whole.numbers(targets)
    numbers = {node: number for number, node in enumerate(whole)}
    return indices([numbers[target] for target in targets])


def _no_path(longest: bool) -> float:
    return -math.inf if longest else math.inf


def _checked_out(out: object, shape: tuple[int, int], unit: Unit) -> NDArray[Any]:
    if isinstance(out, list | tuple | range):
        raise TypeError(
            f"out must be an array, not a {type(out).__name__}: for the columns of some nodes, "
            "pass them as targets="
        )
    given = getattr(out, "dtype", type(out).__name__)
    if unit is AS_GIVEN:
        if not isinstance(out, np.ndarray) or out.dtype.kind not in "fO":
            raise TypeError(f"out must be an array of floats or objects, to hold inf, not {given}")
    elif not isinstance(out, np.ndarray) or out.dtype not in (unit.array_type, object):
        raise TypeError(
            f"for these weights out must be an array of {unit.array_type} or objects, not {given}"
        )
    if out.shape != shape:
        raise ValueError(f"out must have shape {shape}, not {out.shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    return out


def _restored(
    sums: NDArray[Any], *, unit: Unit, dtype: np.dtype[Any], negated: bool
) -> NDArray[Any]:
    """Rows of held sums, as the caller's array of this type is to have them."""
    if negated:
        sums = negated_sums(sums)
    if unit is AS_GIVEN:
        return sums
    if dtype.hasobject:
        return unit.restore_objects(sums)
    rows = unit.restore_array(sums, unreached=_no_path(negated))
    if rows.dtype != dtype:
        raise OverflowError(f"a distance is too long for {dtype}: give out the type object")
    return rows
