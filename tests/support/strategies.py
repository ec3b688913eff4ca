"""Small graphs full of zeros, ties, parallel edges and loops, with weights of every kind."""

from decimal import Decimal
from fractions import Fraction

from hypothesis import strategies as st

_small = st.integers(-3, 6)
WEIGHTS = {
    "zeros": st.sampled_from([0, 0, 0, 1, -1]),
    "small": _small,
    "near 2**63": st.builds(lambda k, d: k * 2**63 + d, st.integers(-1, 1), _small),
    "machine words": st.builds(lambda k, d: k * (2**63 - 8) + d, st.integers(-1, 1), _small),
    "huge": st.builds(lambda k, d: k * 10**120 + d, _small, _small),
    "Fraction": st.builds(Fraction, _small, st.integers(1, 7)),
    "Decimal": st.builds(
        lambda k, e: Decimal(k).scaleb(e), _small, st.sampled_from([-40, -1, 0, 9])
    ),
    "whole floats": st.builds(lambda k, d: float(k * 2**52 + d), st.integers(-1, 1), _small),
    "tenths": _small.map(lambda k: k / 10),
    "near ties": st.builds(lambda k, d: k + d * 4e-11, _small, _small),
    "1e-300 to 1e300": st.builds(lambda k, e: k * 10.0**e, _small, st.integers(-300, 299)),
    "subnormal": _small.map(lambda k: k * 1e-311),
    "int and float": _small | _small.map(lambda k: k / 10),
    "large int and float": st.builds(lambda k, d: k * 10**12 + d, _small, _small) | st.just(0.5),
    "mixed": _small | _small.map(lambda k: k / 10) | st.builds(Fraction, _small, st.just(3)),
}
EXACT = ["zeros", "small", "near 2**63", "machine words", "huge", "Fraction", "Decimal"]


@st.composite
def graphs(draw, kinds=tuple(WEIGHTS), max_nodes=6, max_edges=12):
    """(n, edges). In two of three, negative edges lead only forward, so that cycles are fewer."""
    n = draw(st.integers(1, max_nodes))
    node, weight = st.integers(0, n - 1), WEIGHTS[draw(st.sampled_from(kinds))]
    count = draw(st.integers(0, max_edges))
    edges = draw(st.lists(st.tuples(node, node, weight), min_size=count, max_size=count))
    if draw(st.integers(0, 2)):
        edges = [(u, v, w if u < v or w >= 0 else -w) for u, v, w in edges]
    return n, edges
