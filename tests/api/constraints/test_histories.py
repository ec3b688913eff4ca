"""`Constraints` over long histories of edits, beside a fresh exact solve or known answers."""

import contextlib
import itertools
import math
import pickle
import random
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from functools import partial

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
    "unrelated denominators": (lambda k, rng: k + Fraction(1, rng.randrange(10**30)), Fraction),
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
        self.conflicts = self.depth = 0

    def exact(self, value):
        return value if isinstance(value, float) and math.isinf(value) else self.to_exact(value)

    def edges(self, rows):
        lower = [(v, u, -self.exact(least)) for u, v, least, _ in rows if least is not None]
        return lower + [(u, v, self.exact(most)) for u, v, _, most in rows if most is not None]

    def fits(self, rows):
        return -INF not in oracle.distances(SIZE, self.edges(rows), range(SIZE))

    def step(self):
        steps = {
            self.add: 10,
            self.remove: 2,
            self.replace: 3,
            self.remove_variable: 0.5,
            self.transaction: 2,
            self.start_again: 0 if self.depth else 1,
        }
        (step,) = self.rng.choices(list(steps), steps.values()) if self.rows else (self.add,)
        step()
        if self.rng.random() < 0.7:  # Some reads must catch up with several edits.
            self.check()

    def bounds(self):
        rng = self.rng
        k = rng.randint(-6, 6)
        least, most = self.make(k, rng), self.make(k + rng.randint(0, 9), rng)
        return rng.choice([(least, most), (least, None), (None, most)])

    def add(self):
        u, v = self.rng.randrange(SIZE), self.rng.randrange(SIZE)
        label = next(label for label in itertools.count() if label not in self.rows)
        self.put(label, (u, v, *self.bounds()), partial(self.system.add, u, v, label=label))

    def replace(self):
        label = self.rng.choice(list(self.rows))
        u, v, old_least, _ = self.rows[label]
        least, most = self.bounds()
        if most is not None and self.rng.random() < 0.5:
            least = old_least
        self.put(label, (u, v, least, most), partial(self.system.replace, label))

    def put(self, label, row, edit):
        rows = self.rows | {label: row}
        try:
            edit(at_least=row[2], at_most=row[3])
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
                others = self.edges([row for each, row in rows.items() if each != label])
                back = oracle.distances(SIZE, others, [head])[tail]
                assert total == oracle.lightest(self.edges(named[:1]), tail, head) + back
        else:
            self.rows = rows
            assert self.fits(rows.values())

    def remove(self):
        label = self.rng.choice(list(self.rows))
        self.system.remove(label)
        del self.rows[label]

    def remove_variable(self):
        variable = self.rng.choice(list(self.rows.values()))[0]
        self.system.remove_variable(variable)
        self.rows = {label: row for label, row in self.rows.items() if variable not in row[:2]}

    def transaction(self):
        before, keep = dict(self.rows), self.rng.random() < 0.7
        self.depth += 1
        with contextlib.suppress(InterruptedError), self.system.transaction(keep=keep):
            for _ in range(self.rng.randrange(5)):
                self.step()
            if not keep:
                self.rows = before
            elif self.rng.random() < 0.5:
                self.rows = before
                raise InterruptedError
        self.depth -= 1

    def start_again(self):
        """Go on with a twin, and spoil the original."""
        old = self.system
        twins = [
            old.copy,
            lambda: pickle.loads(pickle.dumps(old)),
            lambda: ns.Constraints(old.constraints),
        ]
        self.system = self.rng.choice(twins)()
        old.remove_variable(next(iter(old.variables)))

    def check(self):
        system, edges = self.system, self.edges(self.rows.values())
        variables = list(dict.fromkeys(end for row in self.rows.values() for end in row[:2]))
        assert len(system) == len(self.rows)
        assert list(system.constraints.items()) == list(self.rows.items())
        assert list(system.variables) == variables
        turned = [(v, u, weight) for u, v, weight in edges]
        lowest = oracle.distances(SIZE, turned, range(SIZE))
        solution = [(v, self.exact(value)) for v, value in system.solution().items()]
        assert solution == [(v, -lowest[v]) for v in variables]
        if variables:
            origin, other = self.rng.choices(variables, k=2)
            assert self.exact(system.earliest(other)) == -lowest[other]
            ahead = oracle.distances(SIZE, edges, [origin])
            behind = oracle.distances(SIZE, turned, [origin])
            window = system.bounds(origin, other)
            windows = system.windows(origin)
            exact = {v: tuple(map(self.exact, window)) for v, window in windows.items()}
            assert exact == {v: (-behind[v], ahead[v]) for v in variables}
            assert window == windows[other]


@pytest.mark.parametrize("kind", KINDS)
def test_random_histories(kind):
    conflicts = 0
    for seed in range(2):
        model = Model(f"{kind} {seed}", *KINDS[kind])
        for _ in range(50):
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


def necklace(rng, make, events):
    """Rows that tie an origin to a chain with some branches and short cycles."""
    times = list(itertools.accumulate(rng.randint(1, 4) for _ in range(events)))
    rows = [("origin", v, make(0), rng.choice([None, make(times[-1] + 9)])) for v in range(events)]
    for v in range(1, events):
        for u in {v - 1} if rng.random() < 0.8 else {max(v - rng.randint(1, 4), 0) for _ in "ab"}:
            gap = times[v] - times[u]
            rows.append((u, v, make(gap - rng.randint(0, 1)), rng.choice([None, make(gap + 2)])))
    return rows


@pytest.mark.parametrize("make", [int, lambda k: k / 10, lambda k: Fraction(k, 7)])
def test_no_read_of_a_larger_system_depends_on_its_history(make):
    """It is large enough for one solve to load it, and for `bounds` to go by way of the origin."""
    rng, events = random.Random(0), 70
    system = ns.Constraints(necklace(rng, make, events))
    for _ in range(50):
        u = rng.choice([v for v in system.variables if v != "origin"])
        with contextlib.suppress(ns.NegativeCycleError):
            if rng.random() < 0.3:
                system.remove(rng.choice(list(system.constraints)))
            else:
                v = u + rng.choice([1, 1, 1, 2, 3, 20])
                system.add(u, v, at_most=make(3 * (v - u)))
        fresh = pickle.loads(pickle.dumps(system))
        assert system.solution() == fresh.solution()
        u = rng.choice([v for v in system.variables if v != "origin"])
        windows = fresh.windows(u)
        for v in system.variables & {u - 2, u, u + 1, u + 30, "origin"}:
            assert system.bounds(u, v) == windows[v]
    network = np.asarray(ns.distance_matrix(system), float)
    row = list(system.variables).index(u)
    ends = np.column_stack([-network[:, row], network[row]])
    assert ends == pytest.approx(np.array(list(windows.values()), float))


def test_verdicts_where_only_the_slack_of_exact_bounds_can_forgive():
    """Each huge bound has a slack of about 1,500, and each float almost none."""
    rng, system, rows = random.Random(0), ns.Constraints(), {}
    times = [rng.choice([0, 17 * 10**17]) for _ in range(SIZE)]

    def has_cycle(edges):
        return bool(edges) and ns.negative_cycle(ns.from_edges(*zip(*edges, strict=True)))

    forgiven = 0
    for step in range(200):
        label = rng.choice(list(rows)) if rows and rng.random() < 0.3 else step
        u, v = rows[label][:2] if label in rows else rng.sample(range(SIZE), 2)
        most = times[v] - times[u] + rng.randint(-900, 500)
        if times[u] == times[v] and rng.random() < 0.7:
            most += 0.5
        edges = [*(rows | {label: (u, v, most)}).values()]
        exact = [edge for edge in edges if type(edge[2]) is int]
        fits = not has_cycle(edges) and not has_cycle(exact)
        with contextlib.nullcontext() if fits else pytest.raises(ns.NegativeCycleError):
            if label in rows:
                system.replace(label, at_most=most)
            else:
                system.add(u, v, at_most=most, label=label)
            rows[label] = u, v, most
        if len(rows) > 9:
            system.remove(gone := rng.choice(list(rows)))
            del rows[gone]
        edges = [(u, v, Fraction(most)) for u, v, most in rows.values()]
        needs_slack = -INF in oracle.distances(SIZE, edges, range(SIZE))
        forgiven += needs_slack
        assert needs_slack == bool(system._store.table.checker()._raised)
        system = rng.choice([system, system.copy(), ns.Constraints(system.constraints)])
    assert 10 < forgiven < 190


@pytest.mark.parametrize("seed", range(6))
def test_the_constructor_names_the_conflict_that_add_would(seed):
    rng = random.Random(seed)
    rows = necklace(rng, int, 40)
    rows += [(u, u + 9, None, rng.randint(5, 14)) for u in rng.sample(range(30), 3)]
    rng.shuffle(rows)
    system = ns.Constraints()
    with pytest.raises(ns.NegativeCycleError) as one_by_one:
        for u, v, least, most in rows:
            system.add(u, v, at_least=least, at_most=most)
    with pytest.raises(ns.NegativeCycleError) as at_once:
        ns.Constraints(rows)
    assert str(at_once.value) == str(one_by_one.value)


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
