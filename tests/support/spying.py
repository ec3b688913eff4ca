"""Proof that some function of ours answered."""

import contextlib
from unittest import mock


@contextlib.contextmanager
def answers_of(owner, name):
    """Gives a list that collects what the function returns, but for None."""
    function, answers = getattr(owner, name), []

    def spy(*arguments, **keywords):
        answer = function(*arguments, **keywords)
        if answer is not None:
            answers.append(answer)
        return answer

    with mock.patch.object(owner, name, spy):
        yield answers
