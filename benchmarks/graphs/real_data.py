"""The real data sets, read from the folder that NEGSSSP_DATA names."""

import csv
import gzip
import io
import os
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from .families import Array, Instance

VARIABLE = "NEGSSSP_DATA"


def find(name: str) -> Path | None:
    folder = os.environ.get(VARIABLE)
    return Path(folder, name) if folder and Path(folder, name).is_file() else None


def schedule(path: Path) -> Instance:
    """An RCPSP/max instance: each lag is an edge of minus that weight, and node 0 starts all."""
    text = path.read_text()
    table = text.partition("dcons")[2].partition(";")[0]
    first, lag, second = np.array(re.findall(r"-?\d+", table), np.int64).reshape(-1, 3).T
    tasks = np.arange(1, int(re.findall(r"n_tasks\s*=\s*(\d+)", text)[0]) + 1)
    zeros = np.zeros_like(tasks)
    return Instance(
        len(tasks) + 1, np.append(zeros, first), np.append(tasks, second), np.append(zeros, -lag)
    )


def roads(path: Path) -> Instance:
    """A DIMACS graph, with its nodes numbered from 0. It may have parallel edges."""
    lines = [line.split()[1:] for line in path.read_text().splitlines() if line.startswith("a ")]
    tails, heads, weights = np.array(lines, np.int64).T
    return Instance(int(max(tails.max(), heads.max())), tails - 1, heads - 1, weights)


def trust(path: Path) -> Instance:
    """Bitcoin OTC's ratings. Users are renumbered in order, so user 1 is node 0."""
    with gzip.open(path, "rt") as file:
        rows = np.array([row[:3] for row in csv.reader(file)], np.int64)
    users, ends = np.unique(rows[:, :2].ravel(), return_inverse=True)
    return Instance(len(users), ends[::2], ends[1::2], rows[:, 2])


def exchange_rates(path: Path) -> Iterator[Array]:
    """Each day's rates against the euro, with the euro's own first."""
    with zipfile.ZipFile(path) as archive:
        rows = csv.reader(io.StringIO(archive.read("eurofxref-hist.csv").decode()))
    next(rows)
    for row in rows:
        yield np.array([1.0] + [float(rate) for rate in row[1:] if rate not in ("", "N/A")])
