// Relaxing the long rows of the shortcut engine's graph, a stretch of edges at a time.
//
// Rows are sorted by head, so in a dense graph most stretches lead to consecutive vertices, whose
// labels can be read as vectors. The AVX2 version is chosen at run time.
//
// A search relaxes a row once a hop, and mostly from a label that has fallen only a little. So each
// stretch keeps a trigger: the label below which its tail must fall before it can lower a head. The
// heads' labels only fall, so a trigger stays safe for the rest of the search.
#pragma once

#include "edges.hpp"

namespace negsssp {

constexpr Index stretch = 32;

struct Relaxed {
  Index lowered = 0;  // How many vertices were listed.
  Index read = 0;     // The edges read, and one for each stretch that was passed over.
};

// Lowers the labels that so many stretches improve from the label `from`, and lists their vertices.
NEGSSSP_SIMD static Relaxed relax_stretches(const Index* __restrict heads,
                                            const Word* __restrict weights,
                                            Word* __restrict triggers, Index stretches, Word from,
                                            Word* __restrict labels, Index* __restrict lowered) {
  Relaxed done;
  for (Index s = 0; s < stretches; ++s, heads += stretch, weights += stretch) {
    if (from >= triggers[s]) {
      ++done.read;
      continue;
    }
    done.read += stretch;
    Word trigger = -2 * infinite;
    if (heads[stretch - 1] - heads[0] == stretch - 1) {
      const Word* run = labels + heads[0];
#pragma GCC unroll 1
      for (Index i = 0; i < stretch; ++i) {
        trigger = std::max(trigger, run[i] - weights[i]);
      }
    } else {
      for (Index i = 0; i < stretch; ++i) {
        trigger = std::max(trigger, labels[heads[i]] - weights[i]);
      }
    }
    triggers[s] = std::min(trigger, from);
    if (from >= trigger) {
      continue;
    }
    for (Index i = 0; i < stretch; ++i) {
      const Word known = labels[heads[i]];
      labels[heads[i]] = std::min(known, from + weights[i]);
      lowered[done.lowered] = heads[i];
      done.lowered += from + weights[i] < known;
    }
  }
  return done;
}

}  // namespace negsssp
