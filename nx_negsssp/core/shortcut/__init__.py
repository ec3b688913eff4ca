"""The shortcut engine: Khanna and Song's n^{2+o(1)} algorithm, arXiv 2602.16638.

Start at `algorithm` (Algorithm 1) and `rounds` (the thirteen steps of Shortcut), and read the
head of `well_behaved` for how weights are stored. docs/algorithm.md maps the paper to the code.
A hub is r̃, the N-Steiner vertex that a round gives to a negative vertex r.
"""

from .stages import shortcut_labels

__all__ = ["shortcut_labels"]
