"""A planner's step (add a constraint, check it, undo it), loading, and memory over many edits.

The network is a job shop of 10,000 events. Each job has five operations in a row, with limits on
how long each takes and on the wait between them, and a release and a due date. Each machine has
its operations in a fixed order. All three systems get the same tries, and must agree on each.
"""

import contextlib
import random
import re
import signal
import statistics
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import nx_negsssp as ns

from .harness.markdown import print_head, print_row
from .harness.measure import PeakMemory
from .harness.timing import (
    Clock,
    Options,
    add_clock_flag,
    command_line,
    options_of,
    ratio,
    shown,
)

ORIGIN = 0
OPERATIONS_PER_JOB = 5
MACHINES = 20
TRIES_PER_TURN = 20
#: A try is stopped after so long, and counts as the time that it had. A timer of CPU time would
#: make the CPU clock too coarse for a quick try.
LIMIT_SECONDS = 0.5


class Lag(NamedTuple):
    """``least <= x[v] - x[u] <= most``."""

    u: int
    v: int
    least: Any = None
    most: Any = None


class Shop(NamedTuple):
    lags: list[Lag]
    #: One schedule that meets them. Operation i starts at event 2i + 1, and ends at 2i + 2.
    times: list[int]


#: Whether a lag would fit. It leaves the network as it was.
Step = Callable[[Lag], bool]


def job_shop(events: int) -> Shop:
    rng = random.Random(0)
    lags: list[Lag] = []
    times = [0]
    last_end_on: dict[int, int] = {}
    for job in range(max(2, events // (2 * OPERATIONS_PER_JOB))):
        first, now = len(times), 5 * job
        for machine in rng.sample(range(MACHINES), OPERATIONS_PER_JOB):
            start, length = len(times), rng.randint(2, 10)
            begins = max(now, times[last_end_on.get(machine, ORIGIN)]) + rng.randint(0, 3)
            times += [begins, begins + length]
            lags.append(Lag(start, start + 1, length, length + rng.randint(0, 5)))
            if start != first:
                lags.append(Lag(start - 1, start, 0, begins - now + rng.randint(0, 20)))
            if machine in last_end_on:
                lags.append(Lag(last_end_on[machine], start, least=0))
            last_end_on[machine], now = start + 1, begins + length
        lags.append(Lag(ORIGIN, first, least=5 * job))
        lags.append(Lag(ORIGIN, len(times) - 1, most=now + rng.randint(0, 50)))
    return Shop(lags, times)


def orderings(shop: Shop, count: int) -> list[Lag]:
    """Tries that put one operation after another of a nearby job."""
    rng = random.Random(1)
    operations = len(shop.times) // 2
    firsts = rng.choices(range(operations), k=count)
    pairs = [(a, min(max(a + rng.randint(-50, 50), 0), operations - 1)) for a in firsts]
    return [Lag(2 * a + 2, 2 * b + 1, least=0) for a, b in pairs]


def appointments(shop: Shop, count: int) -> list[Lag]:
    """Tries that give one event a short slot, near its time in the known schedule."""
    rng = random.Random(2)
    events = rng.choices(range(1, len(shop.times)), k=count)
    slots = [(event, shop.times[event] + rng.randint(-100, 50)) for event in events]
    return [Lag(ORIGIN, event, opens, opens + 10) for event, opens in slots]


def load(lags: Iterable[Lag]) -> ns.Constraints:
    system = ns.Constraints()
    for u, v, least, most in lags:
        system.add(u, v, at_least=least, at_most=most)
    return system


def ours(lags: list[Lag]) -> Step:
    system = load(lags)

    def step(lag: Lag) -> bool:
        try:
            system.remove(system.add(lag.u, lag.v, at_least=lag.least, at_most=lag.most))
        except ns.NegativeCycleError:
            return False
        return True

    return step


def unified_planning(lags: list[Lag]) -> Step:
    """Its network cannot remove a constraint. Its way back is a copy, which shares the edges."""
    from unified_planning.model.delta_stn import DeltaSimpleTemporalNetwork

    network = DeltaSimpleTemporalNetwork()
    for u, v, least, most in lags:
        network.insert_interval(u, v, left_bound=least, right_bound=most)

    def step(lag: Lag) -> bool:
        trial = network.copy_stn()
        trial.insert_interval(lag.u, lag.v, left_bound=lag.least, right_bound=lag.most)
        return bool(trial.check_stn())

    return step


def z3_solver(lags: list[Lag]) -> Step:
    """One incremental solver, with push and pop."""
    import z3

    solver = z3.SimpleSolver()
    solver.set("arith.solver", 2)  # Simplex beats its engine for difference logic on these tries.
    x = [z3.Int(event) for event in range(1 + max(max(lag.u, lag.v) for lag in lags))]

    def require(lag: Lag) -> None:
        if lag.least is not None:
            solver.add(x[lag.v] - x[lag.u] >= lag.least)
        if lag.most is not None:
            solver.add(x[lag.v] - x[lag.u] <= lag.most)

    for lag in lags:
        require(lag)
    solver.check()

    def step(lag: Lag) -> bool:
        solver.push()
        try:
            require(lag)
            return bool(solver.check() == z3.sat)
        finally:
            solver.pop()

    return step


PEERS = {"unified-planning": unified_planning, "z3": z3_solver}


class Outcome(NamedTuple):
    seconds: float
    #: None if it was stopped.
    fits: bool | None


def timed_step(step: Step, lag: Lag, clock: Clock) -> Outcome:
    signal.setitimer(signal.ITIMER_REAL, LIMIT_SECONDS)
    started = clock()
    try:
        fits = step(lag)
        seconds = clock() - started
        signal.setitimer(signal.ITIMER_REAL, 0)
    except TimeoutError:
        return Outcome(clock() - started, None)
    return Outcome(seconds, fits)


def stop(number: int, frame: object) -> None:
    raise TimeoutError


def time_steps(steps: Sequence[Step], tries: list[Lag], options: Options) -> list[list[Outcome]]:
    """What each system makes of each try. It ends the program if they disagree.

    They take turns, each turn with new tries, so that none gains by having seen one before.
    """
    outcomes: list[list[Outcome]] = [[] for _ in steps]
    handler = signal.signal(signal.SIGALRM, stop)
    for first in range(0, len(tries), TRIES_PER_TURN):
        batch = tries[first : first + TRIES_PER_TURN]
        for step, so_far in zip(steps, outcomes, strict=True):
            so_far += [timed_step(step, lag, options.clock) for lag in batch]
    signal.signal(signal.SIGALRM, handler)
    for lag, of_each in zip(tries, zip(*outcomes, strict=True), strict=True):
        if {outcome.fits for outcome in of_each} >= {True, False}:
            raise SystemExit(f"WRONG: the systems do not agree on {lag}")
    return outcomes


def print_steps(options: Options) -> None:
    shop = job_shop(options.size(10_000))
    steps = [make(shop.lags) for make in (ours, *PEERS.values())]
    title = f"Add, check and undo: {len(shop.times):,} variables, {len(shop.lags):,} constraints"
    print_head(title, "Try", "Ours", *PEERS)
    for name, make_tries in (("Ordering", orderings), ("Appointment", appointments)):
        outcomes = time_steps(steps, make_tries(shop, options.size(200)), options)
        for average in (statistics.median, statistics.mean):
            own, *others = [average([outcome.seconds for outcome in each]) for each in outcomes]
            beside = [f"{shown(seconds)} ({ratio(seconds, own)} times)" for seconds in others]
            print_row(f"{name}, {average.__name__}", shown(own), *beside)
        for what, verdict in (("conflicts", False), (f"stopped at {LIMIT_SECONDS} s", None)):
            counts = [sum(outcome.fits is verdict for outcome in each) for each in outcomes]
            print_row(f"{name}, {what}", *[f"{count} of {len(outcomes[0])}" for count in counts])


def seconds_for(work: Callable[[], object], clock: Clock) -> float:
    started = clock()
    result = work()
    seconds = clock() - started
    del result
    return seconds


def chain_then_windows(events: int) -> list[Lag]:
    """Each window delays all the later events, so loading them one by one is quadratic."""
    chain = [Lag(event, event + 1, 1, 5) for event in range(1, events)]
    return chain + [Lag(ORIGIN, event, 2 * event, 2 * event + 3) for event in range(1, events + 1)]


def print_loading(options: Options) -> None:
    count = options.size(100_000)
    chain = [Lag(event, event + 1, least=1) for event in range(count)]
    shop = job_shop(count).lags[:count]
    tenth = count // 10
    orders = {
        "A chain, forwards": chain,
        "A chain, shuffled": random.Random(3).sample(chain, count),
        "The job shop": shop,
        "The job shop, backwards": shop[::-1],
        f"Its first {tenth:,}, shuffled": random.Random(3).sample(shop[:tenth], tenth),
        f"A chain of {tenth // 2:,}, and then their windows": chain_then_windows(tenth // 2),
    }
    print_head(f"Loading {count:,} constraints", "Order", "One by one", "By the constructor")
    for name, lags in orders.items():
        times = [seconds_for(partial(way, lags), options.clock) for way in (load, ns.Constraints)]
        print_row(name, *map(shown, times))
    for name, lags in {
        "The job shop, shuffled": random.Random(3).sample(shop, len(shop)),
        f"A chain of {count // 2:,}, and then their windows": chain_then_windows(count // 2),
    }.items():
        print_row(name, "", shown(seconds_for(partial(ns.Constraints, lags), options.clock)))


def print_numbers(options: Options) -> None:
    """The shuffled job shop in other kinds of number. The last two are off the checker's scale."""
    lags = job_shop(options.size(2000)).lags
    random.Random(3).shuffle(lags)

    def scaled(make: Callable[[int], Any]) -> list[Lag]:
        return [Lag(u, v, *(x and make(x) for x in bounds)) for u, v, *bounds in lags]

    floats = scaled(lambda x: x * 1.1)
    kinds = {
        "Integers": lags,
        "Floats": floats,
        "Fractions over 1,001": scaled(lambda x: Fraction(x, 1001)),
        "Floats, and one of 0.1 + 0.2 - 0.3": [Lag(ORIGIN, 1, 0.1 + 0.2 - 0.3), *floats],
        "Fractions over 3**50": scaled(lambda x: Fraction(x, 3**50)),
    }
    print_head(f"Adding {len(lags):,} constraints in no order", "Bounds", "Time")
    for name, each in kinds.items():
        print_row(name, shown(seconds_for(partial(load, each), options.clock)))


def print_depth(options: Options) -> None:
    print_head("Nested transactions, with an add in each", "Depth", "Entering one", "Undoing one")
    for depth in (options.size(100), options.size(50_000)):
        system = ns.Constraints()
        with contextlib.ExitStack() as stack:
            started = options.clock()
            for event in range(depth):
                stack.enter_context(system.transaction(keep=False))
                system.add(event, event + 1, at_least=1)
            entered = options.clock()
        left = options.clock()
        print_row(f"{depth:,}", shown((entered - started) / depth), shown((left - entered) / depth))


def print_memory(options: Options) -> None:
    """Each add brings a new variable and a new label, and the oldest of a hundred is removed."""
    count = options.size(1_000_000)
    print_head("Memory", "Adds, and as many removes", "Rise of the peak, in bytes")
    system = load([Lag(0, 1, least=1)])
    peak = PeakMemory()
    for event in range(2, count + 1):
        system.add(event, event + 1, at_least=1, label=event)
        if event > 101:
            system.remove(event - 100)
        if event in (count // 100, count // 10, count):
            print_row(f"{event:,}", f"{peak.added():,}")


def main() -> None:
    parser = command_line("planning", __doc__)
    add_clock_flag(parser)
    arguments = parser.parse_args()
    options = options_of(quick=arguments.quick, cpu=arguments.cpu)
    tables = {
        "steps": print_steps,
        "loading": print_loading,
        "numbers": print_numbers,
        "depth": print_depth,
        "memory": print_memory,
    }
    for name, print_table in tables.items():
        if re.search(arguments.match, name):
            print_table(options)


if __name__ == "__main__":
    main()
