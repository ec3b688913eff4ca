"""`Constraints`: transactions, and Ctrl-C at every bytecode."""

import contextlib
import dis
import itertools
import sys
from pathlib import Path

import pytest

import nx_negsssp as ns

PACKAGE = str(Path(ns.__file__).parent)
EVERY_BYTECODE = ("system.py", "store.py", "transaction.py")


def small_system():
    system = ns.Constraints()
    system.add("a", "b", at_least=2, at_most=4, label="ab")
    system.add("b", "c", at_least=3, label="bc")
    return system


def state(system):
    """What it says of itself. The last item comes from the incremental check alone."""
    with pytest.raises(ns.NegativeCycleError) as caught:
        system.add("a", "b", at_most=-1, label="probe")
    return repr(system), str(caught.value)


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
            return states, state(system)
        states.append(state(system))
        assert not system._store._scopes


def tighten(system):
    system.add("a", "b", at_least=3, label="new")


def first_float(system):
    system.add("a", "b", at_least=2.5, label="new")


def remove(system):
    system.remove("bc")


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
    [(tighten, 1), (remove, 1), (back_out, 1), (first_float, 5), (conflict, 5)],
)
def test_ctrl_c_leaves_the_system_as_it_was(action, stride):
    states, _ = states_after_interrupts(action, stride)
    assert set(states) == {state(small_system())}


def test_ctrl_c_keeps_all_of_a_transaction_or_none():
    states, finished = states_after_interrupts(commit, 3)
    assert [each for each, _ in itertools.groupby(states)] == [state(small_system()), finished]
    assert states.count(finished) < len(states) / 5  # Only once the block has ended.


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
