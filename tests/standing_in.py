"""Who answered a call that we stood in for."""

import contextlib
from collections import Counter
from unittest import mock

from nx_negsssp._api import records
from nx_negsssp._api.calls import Call

US, HANDED_BACK, LEFT, BUG = "us", "handed back", "left", "our bug"


@contextlib.contextmanager
def answered_by(*allowed):
    """Assert that the calls inside were all answered in one of these ways, and that there was one.

    A library's inner calls are left to it, so LEFT counts only where nothing else happened.
    """
    taken, declined = [], Counter()
    with mock.patch.multiple(records, records=taken, declined=declined):
        yield declined
    ways = {how for _, how, _ in declined} | {US for record in taken if not record.handed_back}
    ways = ways - {LEFT} or ways
    assert ways and ways <= set(allowed), (ways, declined)


def sabotage(monkeypatch, kind=RuntimeError):
    """Make every call that we stand in for end in a bug, in place of its answer."""
    leave = Call.__exit__

    def fail(call, *outcome):
        return leave(call, *((kind, kind("sabotaged"), None) if call.standing_in else outcome))

    monkeypatch.setattr(Call, "__exit__", fail)
