"""A seeded search among the mazes or the ratchets, for the one on which the solver does worst."""

import argparse
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nx_negsssp.core.engines import opening_budget
from nx_negsssp.core.graph import group_by_tail

from .engines.counts import count, without_shortcuts
from .graphs import mazes, ratchets
from .graphs.instance import Instance

#: Numbers between 0 and 1, from which a graph is made.
Settings = Sequence[float]


class Shape(NamedTuple):
    """A space of graphs to search."""

    start: Settings
    size: int  # The default: a maze's nodes, or a ratchet's links.
    design: Callable[[Settings], mazes.Maze | ratchets.Ratchet]
    dense: bool = False

    def build(self, settings: Settings, size: int) -> Instance:
        design, random = self.design(settings), np.random.default_rng(0)
        if isinstance(design, mazes.Maze):
            return mazes.build(design, size, random, self.dense)
        return ratchets.build(design, size, random)


SHAPES = {
    "sparse": Shape(mazes.BY_HAND["sparse"], 30_000, mazes.Maze._make),
    "dense": Shape(mazes.BY_HAND["dense"], 3000, mazes.Maze._make, dense=True),
    "ratchet": Shape(ratchets.BY_HAND, 2000, ratchets.from_settings),
}


def _beyond_opening(graph: Instance, choice: str) -> float:
    """The opening budget is left out, or the search would just look for few edges."""
    rows = group_by_tail(graph.num_nodes, graph.tails, graph.heads).graph
    opening = opening_budget(rows) / rows.num_edges if choice == "auto" else 0
    return count(graph, choice).scans - opening


def _gain_from_rounds(graph: Instance, choice: str) -> float:
    found = count(graph, choice)
    if "Steps 3 to 13" not in found.parts:
        return 1.0
    with without_shortcuts():
        return count(graph, choice).scans / found.scans


AIMS: dict[str, Callable[[Instance, str], float]] = {
    "scans": _beyond_opening,
    "rounds": _gain_from_rounds,
}


def climb(
    score: Callable[[Settings], float], settings: Settings, steps: int, seed: int
) -> Iterator[tuple[float, Settings]]:
    """Each new record. A step changes a few settings, and is kept unless it scores lower."""
    random = np.random.default_rng(seed)
    yield (best := score(settings)), settings
    for _ in range(steps):
        moves = random.normal(0, random.choice([0.1, 0.4]), len(settings))
        moves[random.random(len(settings)) > 0.25] = 0
        candidate = np.clip(np.add(settings, moves), 0, 1).round(2).tolist()
        if (found := score(candidate)) > best:
            yield found, candidate
        if found >= best:
            best, settings = found, candidate


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.adversary", description=__doc__)
    parser.add_argument("shape", choices=SHAPES)
    parser.add_argument("--size", type=int, help="a maze's nodes, or a ratchet's links")
    parser.add_argument("--algorithm", choices=["auto", "shortcut"], default="auto")
    parser.add_argument(
        "--aim",
        choices=AIMS,
        default="scans",
        help="maximise the scans per edge, or how many times more there are without Steps 3 to 13",
    )
    parser.add_argument("--steps", type=int, default=120)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args(arguments)
    shape = SHAPES[options.shape]

    def score(settings: Settings) -> float:
        graph = shape.build(settings, options.size or shape.size)
        return AIMS[options.aim](graph, options.algorithm)

    for record, settings in climb(score, shape.start, options.steps, options.seed):
        print(f"{record:8.2f}  {shape.design(settings)}", flush=True)


if __name__ == "__main__":
    main()
