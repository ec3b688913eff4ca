"""The tables of `benchmarks.hard_graphs` that show what the rounds do for the ratchets."""

import functools
from collections.abc import Iterator

import networkx as nx
import numpy as np

from ..graphs import ratchets
from ..graphs.families import RATCHETS, generate
from ..graphs.inputs import to_networkx
from ..graphs.instance import Instance
from ..graphs.ratchets import Ratchet
from ..harness.checks import are_distances
from ..harness.markdown import Row
from ..harness.measure import Measurement, Trial, measure
from ..races.contestants import SINGLE_SOURCE
from .counts import Scale, count, without_shortcuts
from .goldberg_radzik import scans_in_networkx, scans_in_plain_form

_SPARSE = [name for name in RATCHETS if name not in ("dense-ratchet", "hubless-ratchet")]
_SECONDS_FOR_A_PEER = 20


def growth(scale: Scale) -> Iterator[Row]:
    """The count as the ratchet grows, with each kind of weight and with a negative cycle."""
    yield ["ratchet", "links", "edges", "auto", "its rounds", "shortcut", "its rounds"]
    sparse_sizes = (4000, 16_000, 64_000)
    for label, ratchet, unit, sizes in (
        ("integers", Ratchet(), 1, sparse_sizes),
        ("floats", Ratchet(), 0.1, sparse_sizes),
        ("cycle", Ratchet(cycle=True), 1, sparse_sizes),
        ("other constants", ratchets.OTHER, 1, sparse_sizes),
        ("dense", Ratchet(dense=True), 1, (4000,)),
        ("dense, floats", Ratchet(dense=True), 0.1, (4000,)),
        ("dense, cycle", Ratchet(dense=True, cycle=True), 1, (4000,)),
        ("dense, other constants", ratchets.OTHER._replace(dense=True), 1, (4000,)),
    ):
        for links in map(scale, sizes):
            graph = ratchets.build(ratchet, links, np.random.default_rng(0))
            graph = graph._replace(weights=graph.weights * unit)
            auto, alone = count(graph, "auto"), count(graph, "shortcut")
            yield [
                label,
                links,
                len(graph.tails),
                auto.scans,
                auto.rounds,
                alone.scans,
                alone.rounds,
            ]


def rounds_off(scale: Scale) -> Iterator[Row]:
    """The evidence that the rounds pay."""
    yield ["links", "edges", "auto", "shortcut", "shortcut, Steps 3 to 13 off", "scan"]
    for links in map(scale, (500, 1000, 2000, 4000)):
        graph = generate("ratchet", links)
        auto, alone, scan = (count(graph, choice).scans for choice in ("auto", "shortcut", "scan"))
        with without_shortcuts():
            off = count(graph, "shortcut").scans
        yield [links, len(graph.tails), auto, alone, off, scan]


def variants(scale: Scale) -> Iterator[Row]:
    """The ratchets that were built against the rounds themselves."""
    yield ["graph", "links", "auto", "answered", "shortcut", "its rounds", "its parts"]
    for name in ("noisy-ratchet", "steep-ratchet", "wide-ratchet"):
        for links in map(scale, (4000, 16_000)):
            graph = generate(name, links)
            auto, alone = count(graph, "auto"), count(graph, "shortcut")
            yield [
                name,
                links,
                auto.scans,
                auto.engine,
                alone.scans,
                alone.rounds,
                alone.describe_parts(),
            ]


def goldberg_radzik(scale: Scale) -> Iterator[Row]:
    """The least and greatest count over five orders of the edges. Both forms run in Python."""
    yield ["graph", "links", "plain form", "NetworkX's form"]
    for name in _SPARSE:
        for links in (scale(200) // 4, scale(200)):
            graphs = [generate(name, links, seed) for seed in range(5)]
            counts = [list(map(form, graphs)) for form in (scans_in_plain_form, scans_in_networkx)]
            yield [name, links, *(f"{min(scans):,.0f} to {max(scans):,.0f}" for scans in counts)]


def _with_goldberg_radzik(graph: Instance, *, has_cycle: bool) -> Trial:
    G = to_networkx(graph)
    return Trial(
        lambda _: nx.goldberg_radzik(G, 0, backend="networkx")[1],
        lambda found: are_distances(graph, np.array([found[v] for v in G])),
    )


def _seconds(measured: Measurement) -> str:
    if measured.status not in ("ok", "over limit"):
        raise AssertionError(measured.status)
    return f"{measured.seconds:.2f}" if measured.status == "ok" else f"over {measured.seconds:g}"


def peers(scale: Scale) -> Iterator[Row]:
    """Seconds for one call on a graph already built."""
    contestants = {name: SINGLE_SOURCE[name] for name in ("auto", "shortcut", "scan", "igraph")}
    contestants["goldberg_radzik"] = _with_goldberg_radzik
    yield ["graph", "edges", *contestants]
    for name in _SPARSE:
        graph = generate(name, scale(8000))
        trials = (functools.partial(make, graph, has_cycle=False) for make in contestants.values())
        times = (_seconds(measure(trial, _SECONDS_FOR_A_PEER, 1)) for trial in trials)
        yield [name, len(graph.tails), *times]
