"""`Constraints` on small systems: its numbers, messages, errors and copies."""

import contextlib
import copy
import itertools
import math
import pickle
from collections.abc import Mapping
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import nx_negsssp as ns

INF = math.inf


def ring_fits(weights):
    system = ns.Constraints()
    try:
        for at, weight in enumerate(weights):
            system.add(at, (at + 1) % len(weights), at_most=weight)
    except ns.NegativeCycleError:
        return False
    return True


@pytest.mark.parametrize(
    "start",
    [
        [0.3, -0.1],
        [1, 2.0],
        [10**6, -(10**6), 0.5],
        [Fraction(1, 3), 2**70, -(2**70)],
        [np.float32(0.1), np.float16(0.3)],
        [1e-300, 3e-301],
        [1e300, 0.1],
    ],
    ids=str,
)
def test_floats_get_the_verdict_of_every_other_function(start):
    """Bisection finds the two neighbouring floats between which the verdict changes."""
    count = len(start) + 1
    heads = [*range(1, count), 0]

    def fits(last):
        return ns.negative_cycle(ns.from_edges(range(count), heads, [*start, last])) is None

    scale = sum(abs(float(weight)) for weight in start)
    low, high = -2.1 * scale, 2.1 * scale
    while low < (middle := (low + high) / 2) < high:
        low, high = (low, middle) if fits(middle) else (middle, high)
    for turn in range(count):
        for last, verdict in ((high, True), (low, False)):
            weights = [*start, last]
            assert ring_fits(weights[turn:] + weights[:turn]) == verdict


@pytest.mark.parametrize(
    "bound",
    [np.float32(0), np.longdouble(0), Fraction(0), Fraction(1, 10**400), 10**400],
    ids=["float32", "longdouble", "Fraction", "tiny", "huge"],
)
def test_a_bound_with_no_nearest_float_but_zero_beside_a_float(bound):
    system = ns.Constraints()
    system.add("a", "b", at_least=bound)
    system.add("c", "d", at_least=0.5)
    with pytest.raises(ns.NegativeCycleError):
        system.add("a", "b", at_most=-1)
    assert system.bounds("c", "d") == (0.5, INF)


def test_exact_bounds_get_no_slack_beside_a_float():
    system = ns.Constraints()
    system.add("a", "b", at_least=10**18)
    system.add("b", "c", at_least=0.1, at_most=0.2)
    with pytest.raises(ns.NegativeCycleError, match="by 1:"):
        system.add("a", "b", at_most=10**18 - 1)
    system.add("a", "b", at_most=10**18)
    assert len(system) == 3


T = 1_700_000_000 * 10**9


def forgiven_system():
    """Its cycle misses by 99.5, which only the slack of the two huge exact bounds forgives."""
    return ns.Constraints([("p", "q", T, None), ("q", "r", 0.5, None), ("p", "r", None, T - 99)])


@pytest.mark.parametrize(
    "start",
    [
        lambda: ns.Constraints([("x", "y", None, 0.5)]),
        lambda: ns.Constraints([("a", "y", 0.25, 0.5)]),
        forgiven_system,
    ],
)
def test_exact_bounds_get_exact_answers_beside_floats(start):
    system = start()
    for u, v, most in [("a", "b", 1000), ("a", "m", T), ("m", "n", 0), ("n", "b", 10 - T)]:
        system.add(u, v, at_most=most)
    assert system.bounds("a", "b") == system.windows("a")["b"] == (-INF, 10)
    assert (system.earliest("m"), system.earliest("a")) == (T - 10, 0)
    with pytest.raises(ns.NegativeCycleError, match="by 991:"):
        system.add("a", "b", at_least=1001)


def test_a_float_that_has_gone_leaves_no_slack():
    system = ns.Constraints()
    system.remove(system.add("x", "y", at_most=0.5))
    for u, v, most in [("a", "b", 1000), ("a", "m", T), ("m", "b", 10 - T)]:
        system.add(u, v, at_most=most)
    with pytest.raises(ns.NegativeCycleError) as caught:
        system.add("a", "b", at_least=1001)
    assert caught.value.weight == -991


@pytest.mark.parametrize(
    "start", [lambda: ns.Constraints([("p", "q", T, None), ("x", "y", 0.5, None)]), forgiven_system]
)
def test_an_exact_bound_that_is_refused_beside_a_float_is_taken_back(start):
    """Where the lower bound has slack, the graph takes the edge that the exact check refuses."""
    system = start()
    loose = system.add("p", "q", at_most=T + 5)
    with pytest.raises(ns.NegativeCycleError, match="by 1:"):
        system.add("p", "q", at_most=T - 1)
    with pytest.raises(ns.NegativeCycleError, match="by 1:"):
        system.replace(loose, at_most=T - 1)
    system.remove(loose)
    if "r" in system.variables:
        system.remove_variable("r")
    assert system.bounds("p", "q") == (T, INF)


def test_whole_floats_add_up_exactly():
    system = ns.Constraints([(0, 1, 2.0**53, None), (1, 2, 1.0, None), (2, 3, 1.0, None)])
    assert system.earliest(3) == system.bounds(0, 3)[0] == 2.0**53 + 2


def test_a_solution_misses_no_float_by_more_than_its_slack():
    """The long way is the later by 5e-8, but with its slack it seems the earlier."""
    rows = [(event, event + 1, 1.1, None) for event in range(1000)]
    system = ns.Constraints(rows)
    assert system.earliest(2) == 2.2
    with system.transaction(keep=False):
        system.add(0, 1000, at_least=1100 - 5e-8)
        x = system.solution()
        assert all(x[v] - x[u] >= least - 1.1e-10 for u, v, least, _ in rows)
        assert system.earliest(1000) == x[1000]
    assert system.earliest(2) == 2.2


def test_a_miss_within_a_narrow_floats_slack_leaves_the_sums_alone():
    tenth, fifth = np.float32(0.1), np.float32(0.2)
    system = ns.Constraints(
        [(0, 1, tenth, None), (1, 2, fifth, None), (0, 2, None, np.float32(0.29999998))]
    )
    assert system.earliest(1) == float(tenth)


@pytest.mark.parametrize("most", [timedelta.max, 1.5e308])
def test_only_an_answer_that_is_asked_for_can_overflow(most):
    system = ns.Constraints([("a", "b", None, most), ("b", "c", None, most)])
    for _ in range(2):
        assert system.bounds("a", "b") == (-INF, most)
        with pytest.raises(OverflowError):
            system.windows("a")


def test_the_longest_duration_can_be_a_lower_bound():
    system = ns.Constraints([("a", "b", timedelta.max, None)])
    assert system.earliest("b") == timedelta.max
    with pytest.raises(ns.NegativeCycleError, match="by 1 day:"):
        system.add("a", "b", at_most=timedelta.max - timedelta(1))


@pytest.mark.parametrize("bounds", list(itertools.permutations([Fraction(1, 3), np.longdouble(1)])))
def test_numbers_that_python_cannot_add_are_refused(bounds):
    system = ns.Constraints([("a", "b", bounds[0], None)])
    with pytest.raises(TypeError, match="cannot add those two types"):
        system.add("b", "c", at_least=bounds[1])
    with pytest.raises(TypeError, match="constraint '#1', which has"):
        ns.Constraints([("a", "b", bound, None) for bound in bounds])
    system.replace("#1", at_least=bounds[1])
    assert type(system.earliest("b")) is type(bounds[1])


def test_a_float_and_a_fraction_give_ends_in_order():
    system = ns.Constraints([("a", "b", 0.1, Fraction(1, 10))])
    assert system.bounds("a", "b") == system.windows("a")["b"] == (0.1, 0.1)


class Task:
    """Its `==` takes only its own kind, and like a solver's term it has no `!=`."""

    def __init__(self, name):
        self.name = name

    def __hash__(self):
        return hash((Task, self.name))

    def __eq__(self, other):
        return self.name == other.name

    def __ne__(self, other):
        raise NotImplementedError


@pytest.mark.parametrize("name", [Task, lambda name: pytest.importorskip("z3").Int(name)])
def test_variables_and_labels_need_only_be_keys_of_a_dict(name):
    a, b, c = map(name, "abc")
    system = ns.Constraints({name("ab"): (a, b, 1, 2), "text": ("Dig", a, 0, None)})
    with system.transaction(keep=False):
        system.remove(system.add(b, c, at_least=1, label=name("bc")))
        system.replace(name("ab"), at_least=5)
        system.remove_variable(name("a"))
    with pytest.raises(ns.NegativeCycleError):
        system.add(c, c, at_least=1)
    with pytest.raises(ValueError, match="no constraint names"):
        system.earliest(c)
    assert system.bounds(a, name("b")) == (1, 2)


def test_rounding_is_no_conflict_and_no_window_is_inside_out():
    system = ns.Constraints()
    system.add("a", "b", at_least=0.1)
    system.add("b", "c", at_least=0.2)
    system.add("a", "c", at_most=0.3)
    least, greatest = system.bounds("a", "c")
    assert 0.3 <= least <= greatest <= 0.1 + 0.2
    assert system.solution() == {"a": pytest.approx(0), "b": 0.1, "c": pytest.approx(0.3)}


@pytest.mark.parametrize(
    "one", [1, 1.0, Fraction(1, 3), Decimal("0.1"), timedelta(1), pd.Timedelta(1)], ids=repr
)
def test_answers_keep_the_type(one):
    system = ns.Constraints()
    system.add("a", "b", at_least=one, at_most=2 * one)
    system.add("b", "c", at_least=one)
    with pytest.raises(ns.NegativeCycleError) as caught:
        system.add("a", "c", at_most=one)
    assert caught.value.weight == -one
    assert system.bounds("a", "c") == (2 * one, INF)
    answers = [caught.value.weight, *system.solution().values(), *system.windows("a")["a"]]
    answers += [*system.bounds("a", "b"), *system.bounds("c", "c")]
    assert set(map(type, answers)) == {type(one)}


def test_numpy_integers_do_not_wrap():
    system = ns.Constraints()
    system.add(0, 1, at_least=np.int8(-128), at_most=np.uint64(2**64 - 1))
    system.add(1, 2, at_least=np.int64(-(2**63)), at_most=np.uint8(1))
    assert system.bounds(0, 2) == (-(2**63) - 128, 2**64)


@pytest.mark.filterwarnings("ignore:The variable .* is blank")
def test_open_bounds_and_odd_variables():
    system = ns.Constraints()
    system.add(None, (1, 2), at_least=-INF, at_most=Decimal("inf"))
    assert system.bounds(None, (1, 2)) == (-INF, INF)
    assert system.windows(None) == {None: (0, 0), (1, 2): (-INF, INF)}
    assert system.solution() == {None: 0, (1, 2): 0}
    system.add(None, math.nan, at_least=timedelta(1), at_most=INF)
    assert system.bounds(None, math.nan) == (timedelta(1), INF)


def test_a_conflict_reads_from_first_to_last():
    system = ns.Constraints()
    system.add("mix", "rise", at_least=timedelta(minutes=-5), label="yeast")
    system.add("rise", "bake", at_least=timedelta(hours=2))
    with pytest.raises(ns.NegativeCycleError) as caught:
        system.add("mix", "bake", at_most=timedelta(hours=1), label="lunch")
    conflict = pickle.loads(pickle.dumps(caught.value))
    assert str(conflict).splitlines() == [
        "Constraint 'lunch' conflicts with 2 others, by 0:55:00:",
        "  'lunch': 'bake' is at most 1:00:00 after 'mix'",
        "  'yeast': 'rise' is at most 0:05:00 before 'mix'",
        "  '#2': 'bake' is at least 2:00:00 after 'rise'",
    ]
    assert repr(conflict) == repr(caught.value)
    assert conflict.edges == ["lunch", "#2", "yeast"]
    assert conflict.cycle == ["mix", "bake", "rise", "mix"]


@pytest.mark.parametrize(
    ("least", "most", "words"),
    [
        (timedelta(1), timedelta(hours=-36), "'b' is at least 1 day, 12:00:00 before 'a'"),
        (timedelta(2), timedelta(1), "by 1 day:"),
        (pd.Timedelta(days=3), pd.Timedelta(days=1), "by 2 days:"),
        (4.4, 4.1, "by 0.3:"),
    ],
)
def test_numbers_in_a_conflict_are_as_a_person_writes_them(least, most, words):
    with pytest.raises(ns.NegativeCycleError, match=words):
        ns.Constraints().add("a", "b", at_least=least, at_most=most)


def test_a_negative_duration_of_days_and_hours_has_brackets():
    with pytest.raises(ns.NegativeCycleError, match=r"weighs -\(1 day, 12:00:00\)"):
        ns.shortest_paths(ns.from_edges([0], [0], [timedelta(hours=-36)]), 0)


def test_a_critical_path_of_floats_has_no_float_and_no_negative_start():
    for days in itertools.permutations([0.7, 1.1, 2.3]):
        system = ns.Constraints()
        system.add("start", 0, at_least=0)
        for task, length in enumerate(days):
            system.add(task, task + 1, at_least=length)
        system.add("start", 3, at_most=system.bounds("start", 3)[0])
        for earliest, latest in system.windows("start").values():
            assert 0 <= earliest <= latest < earliest + 1e-9


@pytest.mark.parametrize(
    ("old", "new"), [("Pour", "Pour "), ("pour", "POUR"), ("POUR", "pour"), (2, "2"), ("2", 2)]
)
def test_a_variable_that_looks_like_another_warns_once(old, new):
    system = ns.Constraints()
    label = system.add("dig", old, at_least=1)
    for each in (copy.copy(system), ns.Constraints()):
        with pytest.warns(UserWarning, match=f"{new!r} looks like {old!r}") as caught:
            each.add(old, new, at_least=1)
        assert [warning.filename for warning in caught] == [__file__]
        each.add(old, new, at_least=2)
    system.remove(label)
    system.add("dig", new, at_least=1)


@pytest.mark.parametrize("blank", ["", " ", None, math.nan, pd.NA])
def test_a_blank_variable_warns(blank):
    with pytest.warns(UserWarning, match="is blank"):
        ns.Constraints().add("dig", blank, at_least=1)


def test_a_long_conflict_is_cut_short_only_in_its_message():
    system = ns.Constraints()
    for task in range(100):
        system.add(task, task + 1, at_least=10**5000)
    with pytest.raises(ns.NegativeCycleError, match=r"too long to print(.|\n)*81 more") as caught:
        system.add(0, 100, at_most=0)
    assert len(caught.value.edges) == 101


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({}, TypeError, "needs at_least, at_most or both"),
        ({"at_least": 3, "at_most": 2}, ns.NegativeCycleError, "with itself, by 1"),
        ({"v": "new", "u": "new", "at_least": 1}, ns.NegativeCycleError, "with itself, by 1"),
        ({"at_least": 1, "at_most": math.nan}, ValueError, "'a' to 'new' has at_most=nan"),
        ({"at_least": Decimal("sNaN")}, ValueError, "For none, give None or -inf"),
        ({"at_least": pd.NaT}, ValueError, "at_least=NaT: a bound must be finite"),
        ({"at_least": np.timedelta64("NaT", "s")}, ValueError, "a bound must be finite"),
        ({"at_least": INF}, ValueError, "at_least=inf"),
        ({"at_most": -INF}, ValueError, "at_most=-inf"),
        ({"at_most": "3"}, TypeError, "at_most='3', which is not a real number"),
        ({"at_most": pd.Timestamp(0)}, TypeError, "subtract the date of the origin"),
        ({"at_least": np.datetime64("2030-03-04")}, TypeError, "subtract the date of the origin"),
        ({"at_most": 1, "v": "B "}, UserWarning, "'B ' looks like 'b'"),
        ({"at_most": np.timedelta64(1, "M")}, ValueError, "no fixed length"),
        ({"at_most": Decimal(1)}, TypeError, "constraint 'old', which has at_least=0.5"),
        ({"at_most": timedelta(1)}, TypeError, "durations and plain numbers do not mix"),
        ({"at_least": 0, "at_most": timedelta(1)}, TypeError, "with its at_least=0"),
        ({"at_most": 1, "label": "old"}, ValueError, "'old' is in use"),
        ({"at_most": 1, "label": []}, TypeError, "must be hashable: unhashable type: .list"),
        ({"at_most": 1, "v": []}, TypeError, "variables and labels must be hashable"),
    ],
)
def test_a_refused_add_changes_nothing(arguments, error, words):
    system = ns.Constraints()
    system.add("a", "b", at_least=0.5, label="old")
    before = pickle.dumps(system)
    with pytest.raises(error, match=words):
        system.add(**{"u": "a", "v": "new"} | arguments)
    assert pickle.dumps(system) == before
    with pytest.raises(ValueError, match="no constraint names the variable 'new'"):
        system.bounds("a", "new")


def test_unknown_names():
    system = ns.Constraints()
    system.add("Dig", 2, at_least=1)
    with pytest.raises(KeyError, match="no constraint has the label 'cure'"):
        system.remove("cure")
    with pytest.raises(ValueError, match="'dig', but there is 'Dig'"):
        system.windows("dig")


def test_a_type_is_free_again_when_its_last_bound_has_gone():
    system = ns.Constraints()
    system.add("a", "b", at_least=1)
    system.remove(system.add("b", "c", at_least=0.1))
    system.add("b", "c", at_least=Decimal("0.1"))
    assert system.bounds("a", "c") == (Decimal("1.1"), INF)


def test_a_made_up_label_is_never_one_in_use_or_an_old_one():
    system = ns.Constraints()
    labels = [system.add(0, 1, at_most=1, label="#2"), system.add(0, 1, at_most=1)]
    with contextlib.suppress(InterruptedError), system.transaction():
        labels.append(system.add(0, 1, at_most=1))
        raise InterruptedError
    labels.append(system.add(0, 1, at_most=1))
    assert len(set(labels)) == 4


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda system: pickle.loads(pickle.dumps(system, 0))]
)
def test_a_copy_is_independent(clone):
    system = ns.Constraints()
    for task in range(1500):  # It is deeper than Python's limit on recursion.
        system.add(task, task + 1, at_least=1)
    with contextlib.suppress(InterruptedError), system.transaction():
        system.add(0, 1500, at_most=1600, label="deadline")
        twin = clone(system)
        raise InterruptedError
    assert (system.bounds(0, 1500), twin.bounds(0, 1500)) == ((1500, INF), (1500, 1600))
    twin.remove("#1")
    assert twin.add(0, 1, at_most=0) == "#1502"
    assert system.bounds(0, 1) == (1, INF)


def test_a_subclass_keeps_its_type_and_attributes_in_a_copy():
    class Plan(ns.Constraints):
        pass

    plan = Plan()
    plan.name = "winter"
    assert (type(plan.copy()), plan.copy().name) == (Plan, "winter")


def test_the_views_follow_the_system_and_cannot_edit_it():
    system = ns.Constraints({"open": ("a", "b", -INF, None)})
    constraints, variables = system.constraints, system.variables
    system.add("b", "c", at_most=np.int8(2))
    assert constraints == {"open": ("a", "b", None, None), "#2": ns.Constraint("b", "c", at_most=2)}
    assert "shut" not in constraints
    assert (variables & {"a", "z"}, len(variables), repr(variables)) == (
        {"a"},
        3,
        "{'a', 'b', 'c'}",
    )
    assert ns.Constraints(constraints).constraints == constraints
    assert system != system.copy() and system in {system} and not isinstance(system, Mapping)
    with pytest.raises(TypeError):
        constraints["open"] = ("a", "b", 0, 0)
    for label in constraints:
        system.remove(label)
    assert (constraints, variables) == ({}, set())


@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        (3, TypeError, "a mapping from labels to"),
        ([("a", "b", 1)], ValueError, "'#1' must be a row .* has 3 items"),
        (pd.DataFrame({"from": ["a"]}), TypeError, "itertuples"),
        ([{"u": 0, "v": 1, "at_least": 2, "at_most": 3}], TypeError, "must be a row"),
        ({"cure": ("a", "b", math.nan, 1)}, ValueError, "at_least=nan(.|\n)*constraint 'cure'"),
        ([([], "b", 1, 2)], TypeError, "must be hashable"),
        ([("a", "b", 1, timedelta(1))], TypeError, "do not mix"),
        ([("a", "b", 1, 2), ("A", "B", 1, 2)], UserWarning, "'A' looks like 'a'.* 2 such"),
    ],
)
def test_the_constructor_refuses_bad_rows(given, error, words):
    with pytest.raises(error, match=words):
        ns.Constraints(given)


@pytest.mark.parametrize(
    ("edit", "error", "words"),
    [
        (lambda system: system.replace("ab"), TypeError, "needs at_least"),
        (lambda system: system.replace("ba", at_most=1), KeyError, "no constraint has"),
        (lambda system: system.replace("ab", at_most=timedelta(1)), TypeError, "do not mix"),
        (lambda system: system.replace("ab", at_least=0, at_most=2), ns.NegativeCycleError, "by 1"),
        (lambda system: system.remove_variable("A"), ValueError, "but there is 'a'"),
        (lambda system: system.transaction(keep="no"), TypeError, "keep must be True or False"),
    ],
)
def test_a_refused_edit_changes_nothing(edit, error, words):
    system = ns.Constraints({"ab": ("a", "b", 4, 9), "floor": ("a", "b", 3, None)})
    before = pickle.dumps(system)
    with pytest.raises(error, match=words):
        edit(system)
    assert pickle.dumps(system) == before
    assert system.bounds("a", "b") == (4, 9)


def test_the_distance_graph_names_its_edges_by_their_labels():
    system = ns.Constraints(
        {"ab": ("a", "b", 2, 4), 0: ("b", "c", 3, None), 1: ("c", "d", None, None)}
    )
    graph = ns.prepare(system)
    system.remove("ab")
    assert list(graph) == ["a", "b", "c", "d"]
    paths = ns.shortest_paths(graph, "c")
    assert (paths.edges("a"), paths.distance("a")) == ([0, "ab"], -5)
    assert ns.shortest_path(graph, "c", "a").edges == [0, "ab"]
    assert set(paths.to_columns()["edge"]) == {None, 0, "ab"}
    assert ns.minimum_mean_cycle(graph).edges == ["ab", "ab"]
    changed = graph.with_weights({0: -7, ("a", "b"): 1})
    assert [cycle.edges for cycle in ns.negative_cycles(changed)] == [["ab", "ab"]]
    assert ns.shortest_paths(changed, "c", max_edges=1).distance("b") == -7
    for edge, words in [("ab", "an edge each way"), (1, "no edge has the label 1")]:
        with pytest.raises(ValueError, match=words):
            graph.with_weights({edge: 0})
    assert len(ns.prepare(ns.Constraints())) == 0


def test_repr():
    system = ns.Constraints()
    assert repr(system) == "<0 constraints on 0 variables>"
    for task in range(6):
        system.add(task, task + 1, at_least=1)
    assert repr(system) == "<6 constraints on 7 variables: 0, 1, 2, 3, 4, ...>"
