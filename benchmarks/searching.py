"""A scheduling search's whole loop with `ns.Constraints`: edit, read the times, and go back.

The reads repair what the last one found. So beside each edit that changes little, there is one that
moves half of the schedule. The RCPSP/max rows need the real data.
"""

import contextlib
import random
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

import nx_negsssp as ns

from .graphs import real_data
from .harness.markdown import print_head, print_row
from .harness.timing import Options, Timed, add_clock_flag, command_line, options_of, ratio, shown
from .planning import ORIGIN, Lag, job_shop

#: A search goes so deep, and then starts again.
DEPTH = 10
END = -1


def search(system: ns.Constraints, tries: Sequence[Lag]) -> list[int | None]:
    """The latest of the earliest times after each try, or None for a conflict."""
    ends: list[int | None] = []
    for first in range(0, len(tries), DEPTH):
        with system.transaction(keep=False):
            for u, v, least, _ in tries[first : first + DEPTH]:
                try:
                    system.add(u, v, at_least=least)
                    ends.append(max(system.solution().values()))
                except ns.NegativeCycleError:
                    ends.append(None)
    return ends


def search_in_matrix(start: NDArray[np.float64], tries: Sequence[Lag]) -> list[int | None]:
    """What `search` gives, from a matrix of all distances that each add updates."""
    ends: list[int | None] = []
    for first in range(0, len(tries), DEPTH):
        distances = start
        for u, v, least, _ in tries[first : first + DEPTH]:
            if distances[u, v] < least:
                ends.append(None)
                continue
            distances = np.minimum(distances, distances[:, v, None] + (distances[u] - least))
            ends.append(-distances[:, ORIGIN].min())
    return ends


def print_search(options: Options) -> None:
    print_head("Add, solution() and undo", "Project", "Conflicts", "Ours", "NumPy", "Ours over it")
    for name, count in (("psp_ubo100_22", 1000), ("psp_ubo500_34", 200)):
        if (path := real_data.find(f"{name}.dzn")) is None:
            continue
        tasks, tails, heads, weights = real_data.schedule(path)
        lags = zip(tails.tolist(), heads.tolist(), (-weights).tolist(), strict=True)
        system = ns.Constraints(Lag(*lag) for lag in lags)
        matrix = np.asarray(ns.distance_matrix(ns.from_edges(heads, tails, weights)), float)
        rng = random.Random(0)
        pairs = [rng.sample(range(1, tasks), 2) for _ in range(options.size(count))]
        tries = [Lag(u, v, rng.randint(1, 10)) for u, v in pairs]
        calls = [
            Timed(partial(search, system, tries)),
            Timed(partial(search_in_matrix, matrix, tries)),
        ]
        ends = search(system, tries)
        if ends != calls[1].answer():
            raise SystemExit(f"WRONG: the searches of {name} do not agree")
        own, other = (seconds / len(tries) for seconds in options.best_times(calls))
        conflicts = f"{ends.count(None)} of {len(ends)}"
        print_row(name, conflicts, shown(own), shown(other), ratio(own, other))


def tied_chain(events: int) -> list[Lag]:
    """Events from 1 on, in a row, each with a wide window from the origin."""
    chain = [Lag(event, event + 1, 1, 5) for event in range(1, events)]
    return chain + [Lag(ORIGIN, event, 0, 10 * events) for event in range(1, events + 1)]


def twice_tied_chain(events: int) -> list[Lag]:
    """An end that follows every event leaves the chain no bridges, so `bounds` reads most of it."""
    return tied_chain(events) + [Lag(event, END, least=0) for event in range(1, events + 1)]


def reads(lags: list[Lag]) -> dict[str, Callable[[], object]]:
    """Some steps on one system, each of which leaves it as it was."""
    system = ns.Constraints(lags)
    events = len(system.variables - {ORIGIN, END})
    rng = random.Random(0)

    def after_edit(event: int, read: Callable[[], object]) -> object:
        with system.transaction(keep=False), contextlib.suppress(ns.NegativeCycleError):
            system.add(ORIGIN, event, at_least=system.earliest(event) + 1)
            return read()
        return None

    def neighbours() -> object:
        first = rng.randrange(1, events, 2)
        return system.bounds(first, first + 1)

    last = partial(system.earliest, events)
    return {
        "Delay the last event, earliest()": partial(after_edit, events, last),
        "Delay the middle one, earliest()": partial(after_edit, events // 2, last),
        "Delay the last event, windows()": partial(
            after_edit, events, partial(system.windows, ORIGIN)
        ),
        "bounds() of two neighbours": neighbours,
    }


def print_reads(options: Options) -> None:
    sizes = [options.size(500), options.size(50_000)]
    print_head("Reads", "Step", *[f"{size:,} events" for size in sizes])
    shapes: dict[str, Callable[[int], list[Lag]]] = {
        "Chain": tied_chain,
        "Chain with an end": twice_tied_chain,
        "Job shop": lambda events: job_shop(events).lags,
    }
    for shape, make in shapes.items():
        steps = [reads(make(size)) for size in sizes]
        for name in steps[0]:
            calls = [Timed(each[name]) for each in steps]
            print_row(f"{shape}: {name}", *map(shown, options.best_times(calls, turns=10)))


def print_copies(options: Options) -> None:
    from unified_planning.model.delta_stn import DeltaSimpleTemporalNetwork

    last = options.size(200) - 1
    lags = [Lag(event, event + 1, 1, 5) for event in range(last)]
    system = ns.Constraints(lags)
    network: Any = DeltaSimpleTemporalNetwork()
    for u, v, least, most in lags:
        network.insert_interval(u, v, left_bound=least, right_bound=most)

    def ours() -> object:
        trial = system.copy()
        trial.add(last - 1, last, at_least=2)
        return trial.earliest(last)

    def theirs() -> object:
        trial = network.copy_stn()
        trial.insert_interval(last - 1, last, left_bound=2)
        return trial.get_stn_model(last)

    system.solution()
    if ours() != theirs():
        raise SystemExit("WRONG: the copies do not agree")
    own, other = options.best_times([Timed(ours), Timed(theirs)], turns=10)
    print_head("Copy, add and read one time", "Events", "Ours", "unified-planning", "Ours over it")
    print_row(f"{last + 1}", shown(own), shown(other), ratio(own, other))


def main() -> None:
    parser = command_line("searching", __doc__)
    add_clock_flag(parser)
    arguments = parser.parse_args()
    options = options_of(quick=arguments.quick, cpu=arguments.cpu)
    tables = {"search": print_search, "reads": print_reads, "copies": print_copies}
    for name, print_table in tables.items():
        if re.search(arguments.match, name):
            print_table(options)


if __name__ == "__main__":
    main()
