"""`Constraints` over long histories of edits, beside a fresh exact solve or known answers."""

import contextlib
import itertools
import math
import random
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks.graphs import real_data
from tests.support import oracle

INF = math.inf
SIZE = 6

#: For each kind, a way to make a bound from a small integer, and the way to an exact number.
KINDS = {
    "int": (lambda k, rng: k, int),
    "huge": (lambda k, rng: k * 10**400 + rng.randint(-1, 1), int),
    "Fraction": (lambda k, rng: Fraction(11 * k, rng.randint(9, 14)), Fraction),
    "Decimal": (lambda k, rng: Decimal(f"{k}.{rng.randrange(3):040}"), Fraction),
    "whole float": (lambda k, rng: float(k), int),
    "dyadic float": (lambda k, rng: rng.choice([k, k / 4]), Fraction),
    "mixed": (
        lambda k, rng: rng.choice([k, k / 4, Fraction(k, 2), np.float32(k / 4)]),
        lambda number: Fraction(*number.as_integer_ratio()),
    ),
    "timedelta": (lambda k, rng: timedelta(hours=k), lambda t: t // timedelta(hours=1)),
    "timedelta64": (
        lambda k, rng: rng.choice([np.timedelta64(k, "h"), np.timedelta64(45 * k, "m")]),
        lambda t: int(t // np.timedelta64(1, "m")),
    ),
}


class Model:
    """The same edits on a system and on a dict, which is solved afresh to check each answer."""

    def __init__(self, seed, make, exact):
        self.rng, self.make, self.to_exact = random.Random(seed), make, exact
        self.system = ns.Constraints()
        self.rows = {}
        self.conflicts = 0

    def exact(self, value):
        return value if isinstance(value, float) and math.isinf(value) else self.to_exact(value)

    def edges(self, rows):
        lower = [(v, u, -self.exact(least)) for u, v, least, _ in rows if least is not None]
        return lower + [(u, v, self.exact(most)) for u, v, _, most in rows if most is not None]

    def fits(self, rows):
        return -INF not in oracle.distances(SIZE, self.edges(rows), range(SIZE))

    def step(self):
        choice = self.rng.random()
        if choice < 0.6 or not self.rows:
            self.add()
        elif choice < 0.85:
            label = self.rng.choice(list(self.rows))
            self.system.remove(label)
            del self.rows[label]
        else:
            self.transaction()
        self.check()

    def add(self):
        rng = self.rng
        u, v, k = rng.randrange(SIZE), rng.randrange(SIZE), rng.randint(-6, 6)
        least, most = self.make(k, rng), self.make(k + rng.randint(0, 9), rng)
        least, most = rng.choice([(least, most), (least, None), (None, most)])
        label = next(label for label in itertools.count() if label not in self.rows)
        rows = self.rows | {label: (u, v, least, most)}
        try:
            self.system.add(u, v, at_least=least, at_most=most, label=label)
        except ns.NegativeCycleError as conflict:
            self.conflicts += 1
            assert conflict.edges[0] == label
            named = [rows[each] for each in conflict.edges]
            assert not self.fits(named)
            assert self.fits(named[1:])
            steps = zip(itertools.pairwise(conflict.cycle), itertools.cycle(named))
            total = sum(oracle.lightest(self.edges([row]), *ends) for ends, row in steps)
            assert self.exact(conflict.weight) == total < 0
            if len(named) > 1:  # No other conflict is worse.
                tail, head = conflict.cycle[:2]
                back = oracle.distances(SIZE, self.edges(self.rows.values()), [head])[tail]
                assert total == oracle.lightest(self.edges(named[:1]), tail, head) + back
        else:
            self.rows = rows
            assert self.fits(rows.values())

    def transaction(self):
        before = dict(self.rows)
        with contextlib.suppress(InterruptedError), self.system.transaction():
            for _ in range(self.rng.randrange(5)):
                self.step()
            if self.rng.random() < 0.6:
                self.rows = before
                raise InterruptedError

    def check(self):
        system, edges = self.system, self.edges(self.rows.values())
        variables = list(dict.fromkeys(end for row in self.rows.values() for end in row[:2]))
        assert len(system) == len(self.rows)
        turned = [(v, u, weight) for u, v, weight in edges]
        lowest = oracle.distances(SIZE, turned, range(SIZE))
        solution = {v: self.exact(value) for v, value in system.solution().items()}
        assert solution == {v: -lowest[v] for v in variables}
        if variables:
            origin, other = self.rng.choices(variables, k=2)
            ahead = oracle.distances(SIZE, edges, [origin])
            behind = oracle.distances(SIZE, turned, [origin])
            windows = system.windows(origin)
            exact = {v: tuple(map(self.exact, window)) for v, window in windows.items()}
            assert exact == {v: (-behind[v], ahead[v]) for v in variables}
            assert system.bounds(origin, other) == windows[other]


@pytest.mark.parametrize("kind", KINDS)
def test_random_histories(kind):
    conflicts = 0
    for seed in range(2):
        model = Model(f"{kind} {seed}", *KINDS[kind])
        for _ in range(40):
            model.step()
        conflicts += model.conflicts
    assert conflicts >= 5


def test_each_verdict_in_a_larger_system():
    rng, system, rows = random.Random(0), ns.Constraints(), {}
    times = [rng.randrange(200) for _ in range(60)]
    for label in range(600):
        u, v = rng.sample(range(60), 2)
        row = (u, v, times[v] - times[u] + rng.randint(-30, 40))
        fits = ns.negative_cycle(ns.from_edges(*zip(row, *rows.values(), strict=True))) is None
        with contextlib.nullcontext() if fits else pytest.raises(ns.NegativeCycleError):
            rows[system.add(u, v, at_most=row[2], label=label)] = row
        if len(rows) > 120:
            system.remove(gone := rng.choice(list(rows)))
            del rows[gone]


@pytest.mark.parametrize(
    ("name", "last", "total"), [("psp_ubo500_34", 1059, 252_949), ("psp_ubo100_22", 460, 21_651)]
)
def test_real_schedules(name, last, total):
    path = real_data.find(f"{name}.dzn") or pytest.skip(f"{name} is not in ${real_data.VARIABLE}")
    system = ns.Constraints()
    for u, v, weight in np.column_stack(real_data.schedule(path)[1:]).tolist():
        system.add(u, v, at_least=-weight)
    earliest = {task: least for task, (least, _) in system.windows(0).items()}
    assert (max(earliest.values()), sum(earliest.values())) == (last, total)
    assert system.solution() == earliest
    end = max(earliest, key=earliest.get)
    with pytest.raises(ns.NegativeCycleError, match="by 1:"):
        system.add(0, end, at_most=last - 1)
    system.add(0, end, at_most=last)
    assert system.bounds(0, end) == (last, last)
