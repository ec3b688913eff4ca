"""One call made twice: by the library alone, and with us standing in."""

import contextlib
import itertools
import warnings
from collections.abc import Generator

import networkx as nx
import numpy as np

import nx_negsssp as ns
from nx_negsssp._backend_info import get_info
from tests.support.standing_in import US, answered_by

#: The NetworkX functions that we serve.
NAMES = [name for name in get_info()["functions"] if hasattr(nx, name)]


def plain(value):
    """With generators run, and in a form whose == is no array."""
    if isinstance(value, Generator | itertools.islice):
        return [plain(item) for item in itertools.islice(value, 50)]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return repr(value.tolist()) if isinstance(value, np.ndarray) else value


def outcome(call, on_warning="ignore"):
    with warnings.catch_warnings(action=on_warning):
        try:
            return plain(call())
        except Exception as error:
            return error


def both(call, by=US, take_all=False, by_priority=False):
    """(the library alone, with us). `by` is who must answer the second, or None for anyone."""
    alone = outcome(call)
    with nx.config.backends.negsssp(take_all_calls=take_all):
        with ns.install(), answered_by(by) if by else contextlib.nullcontext():
            ours = outcome(call)
        if by_priority:
            with nx.config.backend_priority(algos=["negsssp"]):
                assert repr(outcome(call)) == repr(ours)
    return alone, ours


def assert_same(call, by=US, take_all=False):
    alone, ours = both(call, by, take_all)
    assert not isinstance(alone, Exception), alone
    assert repr(ours) == repr(alone) or ours == alone
