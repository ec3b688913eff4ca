"""Who answered a call that we stood in for."""

import contextlib
from collections import Counter
from unittest import mock

from nx_negsssp._calls import records
from nx_negsssp._calls.calls import Call
from nx_negsssp._graphs.errors import HandBack

US, HANDED_BACK, LEFT, BUG = "us", "handed back", "left", "our bug"


@contextlib.contextmanager
def watching():
    """Gives a set, which afterwards holds each way in which a call inside was answered."""
    ways, taken, declined = set(), [], Counter()
    with mock.patch.multiple(records, records=taken, declined=declined):
        yield ways
    ways.update(how for _, how, _ in declined)
    ways.update(US for record in taken if not record.handed_back)


@contextlib.contextmanager
def answered_by(way):
    """Assert that there were calls inside, all answered this way. Others may have been left."""
    with watching() as ways:
        yield
    assert ways | {LEFT} == {way, LEFT} and way in ways, ways


def sabotage(monkeypatch, kind=HandBack):
    """Make every call that we stand in for end in this error, in place of its answer."""
    leave = Call.__exit__

    def fail(call, *outcome):
        return leave(call, *((kind, kind("sabotaged"), None) if call.standing_in else outcome))

    monkeypatch.setattr(Call, "__exit__", fail)
