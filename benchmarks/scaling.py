"""List the functions whose time or memory grows clearly faster than their input and output.

Each function is called by name, on each shape, at rising sizes until it takes long enough to judge.
That size is compared with a tenth of it, in CPU time and in peak memory. The exit status is 1 if
any is listed. Memory is measured on Linux only.
"""

import functools
import gc
import sys
import time
from collections.abc import Callable, Mapping
from typing import NamedTuple

import networkx as nx
import numpy as np

from .calls.call import Call
from .calls.table import matching
from .graphs import shapes
from .graphs.inputs import Inputs
from .harness import timing
from .harness.markdown import print_head, print_row
from .harness.measure import PeakMemory
from .harness.timing import Stopwatch, finished, shown

#: Numbers of nodes. Each is ten times the one that stands two before it.
_SIZES = (10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000)
#: A call is not tried at a larger size once it takes this long, or returns this many items.
_ENOUGH_SECONDS = 0.04
_ENOUGH_ITEMS = 500_000
#: Less than this is lost in noise, and counts as this much.
_LEAST_SECONDS = 100e-6
_LEAST_BYTES = 1e6
#: Outgrowing the processor's caches can double the time for each item. Quadratic growth gives 10.
_CLEARLY_FASTER = 3


class Sample(NamedTuple):
    """One call at one size."""

    nodes: int
    edges: int
    #: How many items it returned.
    items: int
    seconds: float
    peak_bytes: int


class Growth(NamedTuple):
    """One call at a size, and at ten times that size."""

    small: Sample
    large: Sample

    @property
    def expected(self) -> float:
        """The growth of the input or of the output, whichever is more."""
        return max(self.large.edges / self.small.edges, self.large.items / self.small.items)

    @property
    def in_time(self) -> float:
        return self.large.seconds / max(self.small.seconds, _LEAST_SECONDS)

    @property
    def in_memory(self) -> float:
        return self.large.peak_bytes / max(self.small.peak_bytes, _LEAST_BYTES)

    @property
    def is_too_fast(self) -> bool:
        return max(self.in_time, self.in_memory) > _CLEARLY_FASTER * self.expected


def count_items(answer: object) -> int:
    """How many numbers, nodes and containers an answer holds. Any other object counts as one."""
    if isinstance(answer, np.ndarray):
        return 1 + answer.size
    if isinstance(answer, Mapping):
        answer = list(answer.values())
    if not isinstance(answer, list | tuple):
        return 1
    if isinstance(answer, list) and answer and isinstance(answer[0], int | float):
        return 1 + len(answer)
    return 1 + sum(map(count_items, answer))


def _sample(call: Call, graph: Inputs, *, turns: int) -> Sample:
    timed = call.asking(graph)
    gc.freeze()  # The graphs of the other sizes are no part of this call.
    with timed.setting():
        run = timed.ready()
        memory = PeakMemory()
        answer = finished(run())
        peak_bytes = memory.added()
    nodes = graph.arrays.num_nodes
    items = nodes**2 if call.sums_all_pairs else count_items(answer)
    del answer
    stopwatch = Stopwatch(timed, time.process_time)
    seconds = min(stopwatch.turn() for _ in range(turns))
    return Sample(nodes, len(graph.arrays.tails), items, seconds, peak_bytes)


def measure_growth(call: Call, graph_of: Callable[[int], Inputs], max_nodes: int) -> Growth:
    """The growth up to the first size that is enough. If it seems too fast, it is taken again."""
    sizes = [size for size in _SIZES if size <= max_nodes]
    samples: list[Sample] = []
    for size in sizes:
        samples.append(last := _sample(call, graph_of(size), turns=1))
        if len(samples) >= 3 and (last.seconds >= _ENOUGH_SECONDS or last.items >= _ENOUGH_ITEMS):
            break
    growth = Growth(samples[-3], samples[-1])
    if growth.is_too_fast:
        growth = Growth(*(_sample(call, graph_of(n), turns=3) for n in (size // 10, size)))
    return growth


def _print_head(title: str) -> None:
    print_head(
        title, "Function", "Nodes", "Time", "Peak MB", "Data grew", "Time grew", "Memory grew"
    )


def _print_growth(name: str, growth: Growth) -> None:
    large = growth.large
    factors = (f"{factor:.0f}" for factor in (growth.expected, growth.in_time, growth.in_memory))
    megabytes = f"{large.peak_bytes / 1e6:.0f}"
    print_row(name, f"{large.nodes:,}", shown(large.seconds), megabytes, *factors)


def _measure_shape(shape: str, calls: list[Call], max_nodes: int) -> dict[str, Growth]:
    """Each call's growth on one shape. Each is printed as it ends."""
    _print_head(shape)
    graph_of = functools.cache(lambda nodes: Inputs(shapes.build(shape, nodes)))
    found = {}
    for call in calls:
        if call.sums_all_pairs and not nx.is_strongly_connected(graph_of(_SIZES[0]).networkx):
            continue  # There is no such sum.
        growth = found[f"{call.name}: {shape}"] = measure_growth(call, graph_of, max_nodes)
        _print_growth(call.name, growth)
    gc.unfreeze()
    return found


def main() -> int:
    parser = timing.command_line("scaling", __doc__)
    parser.add_argument("--shape", nargs="+", choices=shapes.SHAPES, default=list(shapes.SHAPES))
    parser.add_argument("--max-nodes", type=int, default=30_000, choices=_SIZES[2:], metavar="N")
    given = parser.parse_args()
    calls = matching(given.match)
    if not calls:
        parser.error(f"no function matches {given.match!r}")
    found: dict[str, Growth] = {}
    for shape in given.shape[:1] if given.quick else given.shape:
        found |= _measure_shape(shape, calls, _SIZES[2] if given.quick else given.max_nodes)
    if given.quick:
        print(f"\nRan {len(found)} cases. Sizes this small say nothing of growth.")
        return 0
    listed = {name: growth for name, growth in found.items() if growth.is_too_fast}
    if listed:
        _print_head("Growing too fast")
        for name, growth in listed.items():
            _print_growth(name, growth)
    print(f"\n{len(listed)} of {len(found)} cases grow clearly faster than their input and output.")
    return 1 if listed else 0


if __name__ == "__main__":
    sys.exit(main())
