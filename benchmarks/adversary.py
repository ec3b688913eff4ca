"""A seeded search among the mazes, for the one on which the solver does worst."""

import argparse
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from nx_negsssp.core.engines import opening_budget
from nx_negsssp.core.graph import group_by_tail

from . import mazes
from .counts import count, without_shortcuts
from .instance import Instance
from .mazes import Maze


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
    score: Callable[[Maze], float], maze: Maze, steps: int, seed: int
) -> Iterator[tuple[float, Maze]]:
    """Each new record. A step changes a few settings, and is kept unless it scores lower."""
    random = np.random.default_rng(seed)
    yield (best := score(maze)), maze
    for _ in range(steps):
        moves = random.normal(0, random.choice([0.1, 0.4]), len(maze))
        moves[random.random(len(maze)) > 0.25] = 0
        candidate = Maze(*np.clip(np.add(maze, moves), 0, 1).round(2).tolist())
        if (found := score(candidate)) > best:
            yield found, candidate
        if found >= best:
            best, maze = found, candidate


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.adversary", description=__doc__)
    parser.add_argument("shape", choices=["sparse", "dense"])
    parser.add_argument("--nodes", type=int, help="by default 30,000 if sparse and 3,000 if dense")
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
    dense = options.shape == "dense"
    nodes = options.nodes or (3000 if dense else 30_000)

    def score(maze: Maze) -> float:
        graph = mazes.build(maze, nodes, np.random.default_rng(0), dense)
        return AIMS[options.aim](graph, options.algorithm)

    for record, maze in climb(score, mazes.BY_HAND[options.shape], options.steps, options.seed):
        print(f"{record:8.2f}  Maze{tuple(maze)}", flush=True)


if __name__ == "__main__":
    main()
