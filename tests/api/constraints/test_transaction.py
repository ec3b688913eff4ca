"""`Constraints`: transactions, Ctrl-C at every bytecode, and calls that meet each other."""

import asyncio
import contextlib
import contextvars
import dis
import gc
import itertools
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest

import nx_negsssp as ns

PACKAGE = str(Path(ns.__file__).parent)
EVERY_BYTECODE = ("system.py", "store.py", "table.py", "scope.py", "transaction.py")


def small_system():
    system = ns.Constraints()
    system.add("a", "b", at_least=2, at_most=4, label="ab")
    system.add("b", "c", at_least=3, label="bc")
    system.solution()
    return system


def state(system):
    """What it says of itself. The last two items come from the checker alone."""
    with pytest.raises(ns.NegativeCycleError) as caught:
        system.add("a", "b", at_most=-1, label="probe")
    return repr(system.constraints), repr(system.solution()), str(caught.value)


def interrupt(action, system, step):
    """Raise KeyboardInterrupt at that bytecode of the package. Gives it, or None if it is too late.

    A public method's last instruction is left out: no handler can cover it, and Python does not
    look for signals there.
    """
    steps = itertools.count()

    def trace(frame, event, argument):
        code = frame.f_code
        if not code.co_filename.startswith(PACKAGE):
            return None
        # What happens inside the checker is all lost in the same way, so its calls are enough.
        frame.f_trace_opcodes = code.co_filename.endswith(EVERY_BYTECODE)
        is_return = dis.opname[code.co_code[frame.f_lasti]].startswith("RETURN")
        if is_return and code.co_qualname.startswith("Constraints."):
            return trace
        if event in ("call", "opcode") and next(steps) == step:
            raise KeyboardInterrupt
        return trace

    previous = sys.gettrace()
    sys._getframe().f_trace_opcodes = True  # Python 3.12 needs this before tracing starts.
    sys.settrace(trace)
    try:
        # An interrupt can skip the end of an `except`. A generator keeps that state to itself.
        next(action(system) for _ in [None])
    except KeyboardInterrupt as error:
        return error
    finally:
        sys.settrace(previous)
    return None


def states_after_interrupts(action, stride):
    states = []
    for step in itertools.count(0, stride):
        system = small_system()
        error = interrupt(action, system, step)  # It keeps its frames alive, as a prompt would.
        if error is None:
            assert step > 50
            return states, system
        states.append(state(system))
        assert not system._store.scopes


def tighten(system):
    system.add("a", "b", at_least=3, label="new")


def first_float(system):
    system.add("a", "b", at_least=2.5, label="new")


def remove(system):
    system.remove("bc")


def replace(system):
    system.replace("ab", at_least=3)


def remove_variable(system):
    system.remove_variable("b")


def read(system):
    with system.transaction(keep=False):
        system.remove("ab")
        system.windows("b")


def conflict(system):
    with contextlib.suppress(ns.NegativeCycleError):
        system.add("a", "c", at_least=0, at_most=4)


def back_out(system):
    with contextlib.suppress(InterruptedError), system.transaction():
        system.remove("bc")
        system.add("c", "d", at_least=1, label="bc")
        raise InterruptedError


def commit(system):
    with system.transaction():
        system.remove("bc")
        with system.transaction():
            system.add("c", "d", at_least=1, label="bc")


@pytest.mark.parametrize(
    ("action", "stride"),
    [
        (tighten, 1),
        (remove, 1),
        (replace, 3),
        (remove_variable, 3),
        (back_out, 3),
        (read, 7),
        (first_float, 7),
        (conflict, 7),
    ],
)
def test_ctrl_c_leaves_the_system_as_it_was(action, stride):
    states, _ = states_after_interrupts(action, stride)
    assert set(states) == {state(small_system())}


def test_ctrl_c_keeps_all_of_a_transaction_or_none():
    states, system = states_after_interrupts(commit, 5)
    finished = state(system)
    assert [each for each, _ in itertools.groupby(states)] == [state(small_system()), finished]
    assert states.count(finished) < len(states) / 5  # Only once the block has ended.


def test_ctrl_c_gives_back_a_label_that_was_made_up():
    for step in itertools.count():
        system = ns.Constraints()
        if interrupt(lambda system: system.add("a", "b", at_least=1), system, step) is None:
            break
        assert system.add("a", "b", at_least=1) == "#1"


def test_a_rollback_restores_the_order_too():
    system = small_system()
    with pytest.raises(ZeroDivisionError), system.transaction():
        system.remove("ab")
        system.add("b", "a", at_least=1 / 0)
    assert list(system.solution()) == ["a", "b", "c"]


def test_a_conflict_that_is_caught_inside_does_not_end_the_transaction():
    system = small_system()
    with system.transaction():
        system.add("c", "d", at_least=1)
        with pytest.raises(ns.NegativeCycleError):
            system.add("a", "d", at_most=0)
        system.add("a", "d", at_most=6)
    assert system.bounds("a", "b") == (2, 2)


def test_a_transaction_can_be_entered_without_a_with_statement():
    system = small_system()
    with pytest.raises(InterruptedError), contextlib.ExitStack() as stack:
        stack.enter_context(system.transaction())
        system.remove("ab")
        assert len(system) == 1
        raise InterruptedError
    by_hand = system.transaction()
    assert hasattr(by_hand, "__exit__")
    by_hand.__enter__()
    system.remove("bc")
    assert len(system) == 1
    with pytest.raises(RuntimeError, match="is open"):
        by_hand.__enter__()
    with pytest.raises(TypeError, match="__exit__ takes"):
        by_hand.__exit__(InterruptedError)
    by_hand.__exit__(InterruptedError, None, None)
    assert len(system) == 2


def test_an_outer_block_closes_one_that_a_generator_left_open():
    system = small_system()

    def suspended():
        with system.transaction():
            yield system.remove("ab")

    generator = suspended()
    with contextlib.suppress(InterruptedError), system.transaction():
        next(generator)
        raise InterruptedError
    system.remove("bc")
    generator.close()
    assert repr(system) == "<1 constraint on 2 variables: 'a', 'b'>"


def holding(system, label):
    """A generator that is suspended inside a transaction."""
    with system.transaction():
        yield system.add("a", label, at_least=1, label=label)


def test_blocks_that_end_out_of_order_both_say_so():
    system = small_system()
    generator = holding(system, "inner")
    with pytest.raises(RuntimeError, match="overlap"), system.transaction():
        system.remove("bc")
        next(generator)
    with pytest.raises(RuntimeError, match="overlap"):
        next(generator)
    assert state(system) == state(small_system())


def two_tasks(system, turns, fails):
    """How each of two tasks ends, if it holds a transaction for so many turns of the loop."""

    async def task(label, waits, fails):
        with system.transaction():
            system.add("a", label, at_least=1, label=label)
            for _ in range(waits):
                await asyncio.sleep(0)
            if fails:
                raise InterruptedError

    async def both():
        tasks = map(task, ("first", "second"), turns, fails)
        return await asyncio.gather(*tasks, return_exceptions=True)

    return asyncio.run(both())


@pytest.mark.parametrize("fails", list(itertools.product([False, True], repeat=2)))
def test_two_tasks_whose_blocks_overlap_both_raise_and_keep_nothing(fails):
    system = ns.Constraints()
    first, second = two_tasks(system, (1, 3), fails)
    assert isinstance(first, InterruptedError) if fails[0] else "overlap" in str(first)
    assert isinstance(second, RuntimeError) and "overlap" in str(second)
    assert not system


@pytest.mark.parametrize("second_fails", [False, True])
def test_two_tasks_whose_blocks_nest_each_keep_their_own(second_fails):
    system = ns.Constraints()
    first, second = two_tasks(system, (3, 1), (False, second_fails))
    assert first is None and isinstance(second, InterruptedError if second_fails else type(None))
    assert list(system.constraints) == (["first"] if second_fails else ["first", "second"])


def test_a_finished_task_is_not_undone_in_silence():
    system = ns.Constraints()
    with pytest.warns(UserWarning, match=r"other code .*\['second'\]"):
        two_tasks(system, (3, 1), (True, False))
    assert not system


def add_in_a_block(system, label, keep=True):
    with system.transaction(keep=keep), system.transaction():
        system.add("a", label, at_least=1, label=label)


def test_a_worker_thread_nests_its_blocks_in_ours():
    system = small_system()
    with ThreadPoolExecutor(1) as pool, system.transaction():
        system.remove("bc")
        pool.submit(add_in_a_block, system, "kept").result()
        pool.submit(add_in_a_block, system, "tried", keep=False).result()
        add_in_a_block(system, "ours")
    assert list(system.constraints) == ["ab", "kept", "ours"]


def test_a_rollback_takes_the_blocks_of_workers_and_names_those_without_our_context():
    system = small_system()
    with ThreadPoolExecutor(1) as pool, pytest.warns(UserWarning, match=r"\['bare'\]"):  # noqa: SIM117
        with system.transaction(keep=False):
            # On a free-threaded Python, a new thread would inherit our context.
            pool.submit(contextvars.Context().run, add_in_a_block, system, "bare").result()
            pool.submit(contextvars.copy_context().run, add_in_a_block, system, "ours").result()
    assert state(system) == state(small_system())


def test_two_threads_whose_blocks_overlap_both_raise_and_keep_nothing():
    system = small_system()
    theirs = holding(system, "theirs")
    with ThreadPoolExecutor(1) as pool:
        with pytest.raises(RuntimeError, match="overlap"), system.transaction():
            system.remove("bc")
            pool.submit(next, theirs).result()
        with pytest.raises(RuntimeError, match="overlap"):
            pool.submit(next, theirs).result()
    assert state(system) == state(small_system())


def test_a_task_that_a_block_starts_is_inside_it():
    system = small_system()

    async def child():
        with system.transaction():
            system.remove("ab")

    async def parent():
        with system.transaction(keep=False), ns.Constraints().transaction():
            await asyncio.create_task(child())
            await asyncio.to_thread(system.remove, "bc")
            assert not system

    asyncio.run(parent())
    assert len(system) == 2


def test_undoing_the_edit_of_another_thread_warns():
    system = small_system()
    with ThreadPoolExecutor(1) as pool:
        with system.transaction():
            pool.submit(system.remove, "ab").result()
        with pytest.warns(UserWarning, match=r"other code .*\['bc'\]"):  # noqa: SIM117
            with system.transaction(keep=False):
                pool.submit(system.remove, "bc").result()
    assert list(system.constraints) == ["bc"]


class Collecting:
    """A variable that runs the collector when it has been hashed so many times."""

    def __init__(self, calls):
        self.calls = calls

    def __hash__(self):
        self.calls -= 1
        if self.calls == 0:
            gc.collect(0)
        return 0


@pytest.fixture
def no_collector():
    gc.disable()
    yield
    gc.enable()


def abandon(generator):
    next(generator)
    cycle = [generator]
    cycle.append(cycle)


@pytest.mark.usefixtures("no_collector")
@pytest.mark.parametrize("calls", range(1, 7))
def test_the_collector_undoes_only_what_an_abandoned_generator_did(calls):
    system = small_system()
    abandon(holding(system, "lost"))
    with system.transaction():
        system.remove("bc")
    variable = Collecting(calls)
    system.add("a", variable, at_least=1, label="later")
    assert variable.calls <= 0
    assert list(system.constraints) == ["ab", "later"]
    system.add("a", "lost", at_most=0)


@pytest.mark.usefixtures("no_collector")
def test_the_collector_undoes_each_of_two_abandoned_generators():
    system = small_system()
    abandon(holding(system, "first"))
    system.remove("ab")
    abandon(holding(system, "second"))
    system.add("c", "d", at_least=1, label="cd")
    gc.collect(0)
    assert list(system.constraints) == ["bc", "cd"]


@pytest.mark.usefixtures("no_collector")
def test_a_generator_may_hold_its_transaction_through_a_context_manager():
    system = small_system()

    def wrapped():
        with contextlib.contextmanager(holding)(system, "lost"):
            yield system.remove("ab")

    abandon(wrapped())
    system.remove("bc")
    gc.collect(0)
    assert list(system.constraints) == ["ab"]


@pytest.mark.usefixtures("no_collector")
def test_an_edit_that_cannot_outlive_an_abandoned_generator_warns():
    system = small_system()
    abandon(holding(system, "lost"))
    system.replace("lost", at_least=2)
    with pytest.warns(UserWarning, match=r"\['lost'\]"):
        gc.collect(0)
    assert state(system) == state(small_system())


def test_a_loop_over_a_generator_is_inside_its_transaction():
    system = small_system()
    for _ in holding(system, "choice"):
        system.remove("ab")
        break
    assert state(system) == state(small_system())


def test_a_call_from_inside_another_is_refused():
    system = small_system()

    class Meddling:
        def __hash__(self):
            return hash(system.remove("ab"))

    with pytest.raises(RuntimeError, match="at once"):
        system.add("a", Meddling(), at_least=1)
    assert state(system) == state(small_system())


def test_threads_with_no_lock_get_errors_and_leave_a_sound_system():
    """The Fractions are off the scale, so the kernel runs Python code and lets other threads in."""
    system = ns.Constraints([(v, v + 1, Fraction(1, 10**30 + v), 9) for v in range(8)])

    def work(seed):
        rng, added = random.Random(seed), []
        while len(added) < 15:
            u = rng.randrange(8)
            try:
                added.append(system.add(u, u + 1, at_least=Fraction(rng.random()) / 3**50))
                system.copy().windows(u)
                system.solution()
            except RuntimeError as error:
                assert "at once" in str(error)
        return added

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(3) as pool:
            added = list(itertools.chain(*pool.map(work, range(3))))
    finally:
        sys.setswitchinterval(interval)
    assert sorted(list(system.constraints)[8:]) == sorted(added)
    assert system.solution() == ns.Constraints(system.constraints).solution()
