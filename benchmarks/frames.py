"""`prepare` of a frame beside `pandas.factorize` of its two columns of nodes.

`python -m benchmarks.frames` prints a table, in CPU time: the least of several runs, by turns.
"""

import argparse
import importlib
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import nx_negsssp as ns

pd = importlib.import_module("pandas")


def frames(num_nodes: int, num_edges: int) -> Iterator[tuple[str, Any]]:
    """One random graph, under each way to name its nodes."""
    random = np.random.default_rng(0)
    sources, targets = random.integers(num_nodes, size=(2, num_edges))
    weights = random.uniform(-1, 100, num_edges)

    def frame(name: Callable[[Any], Any]) -> Any:
        return pd.DataFrame({"source": name(sources), "target": name(targets), "weight": weights})

    scattered = random.integers(2**60, size=num_nodes)
    names = pd.Index([f"Stop {node}" for node in range(num_nodes)])
    shared = frame(partial(pd.Categorical.from_codes, categories=names))
    yield "integers from 0", frame(np.asarray)
    yield "scattered integers", frame(scattered.take)
    yield "categories of integers", frame(pd.Categorical)
    yield "categories of text, shared", shared
    yield "categories of text, each its own", frame(lambda ends: pd.Categorical(names.take(ends)))


def factorize(frame: Any) -> None:
    pd.factorize(frame["source"])
    pd.factorize(frame["target"])


def seconds(function: Callable[[Any], object], frame: Any) -> float:
    start = time.process_time()
    result = function(frame)
    elapsed = time.process_time() - start
    del result  # Freeing it is no part of the call.
    return elapsed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=10**6)
    parser.add_argument("--nodes", type=int, nargs="+", default=[1000, 200_000])
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    print("| Nodes | Named by | `prepare`, ms | `factorize`, ms | Ratio |")
    print("| --: | --- | --: | --: | --: |")
    for num_nodes in options.nodes:
        for kind, frame in frames(num_nodes, options.edges):
            turns = [
                (seconds(ns.prepare, frame), seconds(factorize, frame)) for _ in range(options.runs)
            ]
            ours, theirs = 1000 * np.min(turns, axis=0)
            print(f"| {num_nodes:,} | {kind} | {ours:.0f} | {theirs:.0f} | {ours / theirs:.1f} |")


if __name__ == "__main__":
    main()
