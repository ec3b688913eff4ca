"""Seeded multigraphs of whole numbers, and each kind of weight that they can be turned into."""

import random
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np

#: Each turns a whole number into a weight, in proportion. Sums of these never round.
EXACT_KINDS = {
    "int": int,
    "two words": lambda count: count * (2**70 + 1),
    "wide int": lambda count: count * 10**60,
    "Fraction": lambda count: Fraction(count, 21),
    "Decimal": lambda count: Decimal(count) / 100,
    "whole float": float,
    "timedelta": lambda count: timedelta(minutes=count),
    "timedelta64": lambda count: np.timedelta64(count, "m"),
}
#: Each turns a whole number into about a tenth of it. Weights of these get slack.
TENTHS = {
    "float": lambda count: count / 10,
    "float32": lambda count: np.float32(count / 10),
    "longdouble": lambda count: np.longdouble(count) / 10,
    "float and int": lambda count: count / 10 if count % 10 else count // 10,
    "float and Fraction": lambda count: count / 10 if count % 2 else Fraction(count, 10),
}


def multigraph(seed, *, cycles):
    """A node count and edges, with loops, parallel edges and ties. Node 0 has an edge out.

    Weights are costs plus differences in height. Only with `cycles` can a cycle be negative.
    """
    rng = random.Random(seed)
    n = rng.randint(2, 7)
    heaviest = rng.choice([0, 1, 4])
    heights = [rng.randint(0, 12) for _ in range(n)]
    ends = [(0, 1), *((rng.randrange(n), rng.randrange(n)) for _ in range(3 * n))]
    return n, [
        (u, v, rng.randint(-2 if cycles else 0, heaviest) + heights[v] - heights[u])
        for u, v in ends
    ]


def of_kind(kind, edges):
    return [(u, v, kind(weight)) for u, v, weight in edges]
