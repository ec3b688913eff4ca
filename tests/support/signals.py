"""A signal that arrives while a kernel runs."""

import contextlib
import signal

import pytest


class Interrupted(KeyboardInterrupt):
    pass


@contextlib.contextmanager
def interrupted_inside(monkeypatch, owner, name):
    """Raise from a signal handler, but only on its second run within one call of the kernel.

    A kernel that never polls lets the handler run once at most, after it returns.
    """
    kernel, runs = getattr(owner, name), []

    def watched(*args, **kwargs):
        runs[:] = ["in"]
        try:
            return kernel(*args, **kwargs)
        finally:
            runs.clear()

    def handler(*_):
        if runs:
            runs.append("signal")
            if len(runs) > 3:
                runs.clear()
                raise Interrupted

    monkeypatch.setattr(owner, name, watched)
    previous = signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
    try:
        with pytest.raises(Interrupted):
            yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
        monkeypatch.undo()
