"""Public data sets with known answers. NEGSSSP_DATA names their folder."""

import numpy as np
import pytest

import nx_negsssp as ns
from benchmarks.graphs import real_data
from benchmarks.graphs.families import shifted
from tests.support import oracle


def located(name):
    return real_data.find(name) or pytest.skip(f"{name} is not in ${real_data.VARIABLE}")


def prepared(instance):
    return ns.from_edges(*instance[1:], instance.num_nodes)


@pytest.mark.parametrize(
    ("name", "size", "least", "total"),
    [
        ("psp_ubo500_34", (501, 10_567), -1059, -252_949),
        ("psp_ubo100_22", (101, 758), -460, -21_651),
    ],
)
def test_schedules(algorithm, name, size, least, total):
    instance = real_data.schedule(located(f"{name}.dzn"))
    distances = ns.shortest_paths(prepared(instance), 0, algorithm).distances
    assert (instance.num_nodes, len(instance.tails)) == size
    assert (distances.min(), distances.sum()) == (least, total)


@pytest.mark.parametrize("spread", [1, 100_000])
def test_roads(algorithm, spread):
    instance = real_data.roads(located("rome99.gr"))
    p = np.random.default_rng(0).integers(spread, size=instance.num_nodes)
    distances = ns.shortest_paths(prepared(shifted(instance, p)), 0, algorithm).distances - p[0] + p
    assert (len(distances), distances.max(), distances.sum()) == (3353, 69_102, 116_006_476)


def test_trust_network(algorithm):
    instance = real_data.trust(located("soc-sign-bitcoinotc.csv.gz"))
    assert (instance.num_nodes, len(instance.tails)) == (5881, 35_592)
    with pytest.raises(ns.NegativeCycleError) as caught:
        ns.shortest_paths(prepared(instance), 0, algorithm)
    oracle.check_cycle(list(map(tuple, np.column_stack(instance[1:]).tolist())), caught.value)


def test_exchange_rates_hold_no_arbitrage_until_one_is_raised(algorithm):
    days = list(real_data.exchange_rates(located("eurofxref-hist.zip")))
    assert len(days) == 6983
    rng = np.random.default_rng(0)
    for rates in days:
        cross = rates / rates[:, None]
        assert ns.negative_cycle(-np.log(cross), algorithm=algorithm) is None
        u, v = rng.choice(len(rates), 2, replace=False).tolist()
        cross[u, v] *= 1 + 1e-6
        assert (u, v) in ns.negative_cycle(-np.log(cross), algorithm=algorithm).edges
