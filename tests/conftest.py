import logging

import pytest
from hypothesis import HealthCheck, settings

from tests.support.free_threading import skip_by_name, skip_if_unbuilt
from tests.support.graphs import ALGORITHMS
from tests.support.standing_in import sabotage

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=3000)
settings.load_profile("seeded")


@pytest.fixture(params=ALGORITHMS)
def algorithm(request):
    return request.param


def pytest_addoption(parser):
    parser.addoption(
        "--sabotage",
        action="store_true",
        help="hand back every call in silence: each test that expects our answer must fail",
    )


def pytest_runtest_setup(item):
    skip_by_name(item)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return skip_if_unbuilt((yield))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return skip_if_unbuilt((yield))


class BugLog(logging.Handler):
    def __init__(self):
        super().__init__()
        self.lines = []

    def emit(self, record):
        self.lines.append(record.getMessage())


@pytest.fixture(autouse=True)
def bugs(request, monkeypatch):
    """The bugs of ours that a library covered for. Any that a test leaves here fails it."""
    log, logger = BugLog(), logging.getLogger("nx_negsssp")
    if request.config.getoption("--sabotage"):
        sabotage(monkeypatch)
    logger.addHandler(log)
    yield log.lines
    logger.removeHandler(log)
    assert not log.lines
