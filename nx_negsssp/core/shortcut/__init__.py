"""The shortcut engine: Khanna and Song's n^{2+o(1)} algorithm, arXiv 2602.16638.

Start at `algorithm` and `rounds`, and read the head of `well_behaved` for how weights are stored.
The in and out halves of the paper mirror each other, so each function takes a side and runs both,
for all r at once. A hub is r̃, the N-Steiner vertex that a round gives to a negative vertex r.
docs/algorithm.md lists the departures from the paper.

In the paper                                          Module           Tested in
----------------------------------------------------  ---------------  -----------
Section 2, the well-behaved graph; Lemma 4.23         well_behaved     test_rounds
Section 2, hop distances                              hops             test_rounds
Algorithm 1                                           algorithm        test_engine
γ, b, λ, h, L                                         parameters       test_tools
Shortcut(G, t); Lemma 4.27                            rounds           test_rounds
Step 1; Lemma 3.1                                     betweenness      test_tools
Step 2, AddEdgeIn, AddEdgeOut; Lemmas 4.10, 4.13      add_edge         test_lemmas
Step 3, Estimate; Lemma 3.3                           estimate         test_tools
Step 3, the U-sets; Lemma 3.2                         thresholds       test_tools
Step 4; Observation 4.4                               lists            test_lemmas
Steps 5 and 6                                         merges           test_rounds
Steps 7 to 9, 12, 13; Lemmas 4.12, 4.15, Claim 4.22   gadgets          test_lemmas
Step 10, ShortcutIn, ShortcutOut; Lemmas 4.17-4.21    shortcut_in_out  test_lemmas
Step 11; Claim 4.7                                    restore          test_rounds
Claim 4.22 and Section 4.2.4, as checks               growth           test_guards

Not in the paper: `stages` (wide weights), `progress` (when to pause or start again), `relays`
(edges that a round makes needless), `admissible` and `witness` (negative cycles), `trace`, and
`work` and `memory` (the meters).
"""

from .stages import shortcut_labels

__all__ = ["shortcut_labels"]
