// Makes columns of weights, and surveys each while it is still in the cache.
#pragma once

#include <bit>
#include <limits>

#include "base/parallel.hpp"

namespace negsssp {

struct FloatSurvey {
  double smallest = std::numeric_limits<double>::infinity();  // least magnitude but zero
  double largest = 0;                                         // NaN if any weight is
  bool negative = false, whole = true;                        // whole: all integers within 2^53
};

// Magnitudes order as their bit patterns do, with NaN last. Less one, zero wraps to the top.
struct Extremes {
  Word below_least = std::numeric_limits<Word>::max(), most = 0, negative = 0;
};

NEGSSSP_SIMD static Extremes extend(Extremes found, std::span<const double> weights) {
  constexpr Word magnitude_bits = std::numeric_limits<Word>::max();
  for (const double weight : weights) {
    const Word bits = std::bit_cast<Word>(weight), magnitude = bits & magnitude_bits;
    const Word below = (magnitude - 1) & magnitude_bits;
    found.below_least = below < found.below_least ? below : found.below_least;
    found.most = magnitude > found.most ? magnitude : found.most;
    found.negative |= bits & -magnitude;  // The sign bit, but for minus zero.
  }
  return found;
}

// Takes in the parts of a column from two threads.
class Surveyor {
 public:
  void add(int half, const double* first, const double* end) {
    halves_[half].found = extend(halves_[half].found, {first, end});
  }

  FloatSurvey finish(std::span<const double> weights) const {
    const Extremes a = halves_[0].found, b = halves_[1].found;
    const Word most = std::max(a.most, b.most);
    FloatSurvey survey;
    if (most != 0)
      survey.smallest = std::bit_cast<double>(std::min(a.below_least, b.below_least) + 1);
    survey.largest = std::bit_cast<double>(most);
    survey.negative = (a.negative | b.negative) < 0;
    auto is_whole = [](double w) { return static_cast<double>(static_cast<Word>(w)) == w; };
    survey.whole = survey.largest <= 0x1p53 && std::ranges::all_of(weights, is_whole);
    return survey;
  }

 private:
  struct alignas(64) {
    Extremes found;
  } halves_[2];
};

inline FloatSurvey survey_floats(std::span<const double> weights, Pulse& pulse) {
  Surveyor surveyor;
  for_each_block(weights.size(), pulse, [&](int half, std::size_t first, std::size_t end) {
    surveyor.add(half, weights.data() + first, weights.data() + end);
  });
  return surveyor.finish(weights);
}

// The two below move whole words, so they serve integers too, whose survey means nothing.

// Fills `weights` from a column in which edge e has the place ids[e]. Ids rise along a row. So long
// rows are taken a slice of each at a time, which keeps to a part of the column that fits the
// cache.
inline FloatSurvey weights_by_id(Rows graph, const Index* ids, const double* column,
                                 std::span<double> weights, Pulse& pulse) {
  const Index slices =
      std::max(1, std::min(graph.edges() / 64 / std::max(graph.nodes, 1), graph.edges() >> 15));
  Surveyor surveyor;
  in_halves(graph.edges(), pulse, [=, &surveyor, to = weights.data()](int half, Pulse& beat) {
    auto take = [=, &surveyor](std::size_t first, std::size_t end) {
      for (std::size_t e = first; e < end; ++e) std::memcpy(to + e, column + ids[e], sizeof *to);
      surveyor.add(half, to + first, to + end);
    };
    const auto [first, last] = half_of(graph, half);
    if (slices == 1) return in_steps(graph.begin(first), graph.begin(last), beat, take);
    auto start = [=](Index u, Index slice) {
      return slice == slices ? graph.end(u) : graph.begin(u) + graph.degree(u) / slices * slice;
    };
    for (Index slice = 0; slice < slices; ++slice) {
      for (Index u = first; u < last; ++u) {
        const Index coming = std::min(u + 2, last - 1);
        for (Index e = start(coming, slice), lines = std::min(12, (graph.end(coming) - e) / 8);
             lines--; e += 8)
          prefetch(ids + e), prefetch(to + e);
        in_steps(start(u, slice), start(u, slice + 1), beat, take);
      }
    }
  });
  return surveyor.finish(weights);
}

// Fills `weights` with the `old` ones, but for the `fresh` ones at `places`, which must rise.
inline FloatSurvey weights_edited(const double* old, Indices places, const double* fresh,
                                  std::span<double> weights, Pulse& pulse) {
  Surveyor surveyor;
  for_each_block(weights.size(), pulse, [&](int half, std::size_t first, std::size_t end) {
    std::memcpy(&weights[first], old + first, (end - first) * sizeof *old);
    std::size_t i = std::ranges::lower_bound(places, static_cast<Index>(first)) - places.begin();
    for (; i < places.size() && places[i] < static_cast<Index>(end); ++i)
      std::memcpy(&weights[places[i]], fresh + i, sizeof *fresh);
    surveyor.add(half, weights.data() + first, weights.data() + end);
  });
  return surveyor.finish(weights);
}

}  // namespace negsssp
