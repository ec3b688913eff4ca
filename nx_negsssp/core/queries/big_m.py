"""Lowering a "big M": one huge weight, give or take a little, that stands in for missing edges.

Beside it, floats cannot tell other costs apart, so every edge behind one seems to tie. Yet paths
compare first by how many such edges they have, and then by the rest. That stays true when the same
amount is taken off each of them, so long as what is left outweighs any path of the others.
"""

from ... import _kernels
from ..arrays import Floats, Numbers
from ..numbers import wide

#: Lowering must bring the costs so many times closer together.
_LEAST_GAIN = 2**8
#: With fewer edges, looking for it costs more than the ties do.
_LEAST_EDGES = 512


def with_big_m_lowered(costs: Numbers, reduced: Floats, num_nodes: int) -> Numbers | None:
    """Costs that put simple paths in the same order, or None if there is no big M to lower.

    `reduced` has the costs under a feasible potential, rounded. It suits the new ones too.
    """
    if len(reduced) < _LEAST_EDGES:
        return None
    sample = reduced[:: len(reduced) // 256 | 1]
    top = float(reduced.max(initial=0))
    if not top < 2.0**1000 or ((sample > top / _LEAST_GAIN) & (sample < top / 2)).any():
        return None
    is_big = reduced > top / 2
    least_big = float(reduced.min(initial=top, where=is_big))
    spread = top - least_big + top * 2.0**-48  # The second term is more than their rounding.
    enough = 2 * num_nodes * max(spread, float(reduced.max(initial=1, where=~is_big)))
    if least_big < _LEAST_GAIN * enough:
        return None
    big = costs[is_big]
    _kernels.shift_add(big, 0, wide.pack([int(enough) - int(least_big)], costs.shape[1]))
    lowered = costs.copy()
    lowered[is_big] = big
    return lowered
