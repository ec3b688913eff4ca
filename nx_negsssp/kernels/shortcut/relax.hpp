// Relaxing one row of the shortcut engine's graph: the loop where its time goes.
//
// Rows are sorted by head, so in a dense graph most stretches of a row lead to consecutive
// vertices, and their labels can be read as vectors. The AVX2 versions are chosen at run time.
#pragma once

#include "edges.hpp"

namespace negsssp {

// The edges that are tested together for having consecutive heads.
constexpr Index stretch = 16;

// Lowers the labels that the row improves.
NEGSSSP_SIMD static void relax_row(const Index* __restrict heads, const Word* __restrict weights,
                                   Index count, Word from, Word* __restrict labels) {
  Index e = 0;
  for (; e + stretch <= count; e += stretch) {
    if (heads[e + stretch - 1] - heads[e] == stretch - 1) {
      Word* run = labels + heads[e];
#pragma GCC unroll 1
      for (Index i = 0; i < stretch; ++i) {
        run[i] = std::min(run[i], from + weights[e + i]);
      }
    } else {
      for (Index i = e; i < e + stretch; ++i) {
        labels[heads[i]] = std::min(labels[heads[i]], from + weights[i]);
      }
    }
  }
  for (; e < count; ++e) {
    labels[heads[e]] = std::min(labels[heads[e]], from + weights[e]);
  }
}

// The same, and lists the vertices lowered. Returns how many.
NEGSSSP_SIMD static Index relax_row_listing(const Index* __restrict heads,
                                            const Word* __restrict weights, Index count, Word from,
                                            Word* __restrict labels, Index* __restrict lowered) {
  Index found = 0;
  for (Index e = 0; e < count; e += stretch) {
    const Index end = std::min(e + stretch, count);
    if (end - e == stretch && heads[end - 1] - heads[e] == stretch - 1) {
      const Word* run = labels + heads[e];
      Word signs = 0;
#pragma GCC unroll 1
      for (Index i = 0; i < stretch; ++i) {
        signs |= from + weights[e + i] - run[i];
      }
      if (signs >= 0) {
        continue;
      }
    }
    for (Index i = e; i < end; ++i) {
      if (from + weights[i] < labels[heads[i]]) [[unlikely]] {
        labels[heads[i]] = from + weights[i];
        lowered[found] = heads[i];
        ++found;
      }
    }
  }
  return found;
}

}  // namespace negsssp
