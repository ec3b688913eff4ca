import pytest
from hypothesis import HealthCheck, settings

from .graphs import ALGORITHMS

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
