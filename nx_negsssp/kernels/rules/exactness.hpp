// The rule of exactness: a float is exact if it is a whole number within 2^53.
#pragma once

#include <bit>
#include <cmath>
#include <limits>

#include "base/support.hpp"

namespace negsssp {

// Floats hold every whole number up to this magnitude.
constexpr double whole_floats = 0x1p53;

inline bool is_whole(double value) {
  return std::fabs(value) <= whole_floats && static_cast<double>(static_cast<Word>(value)) == value;
}

// Whether floats hold the sum along any simple path of whole weights up to this magnitude.
inline bool sums_stay_whole(double largest, Word nodes) {
  return largest * static_cast<double>(nodes) <= whole_floats;
}

// What a column of floats holds.
struct FloatSurvey {
  double smallest;  // the least magnitude but zero, or infinity
  double largest;   // NaN if any weight is
  bool negative;    // whether any weight is
  bool whole;       // whether all are
};

// Magnitudes order as their bit patterns do, with NaN last. Less one, zero wraps to the top.
NEGSSSP_SIMD static FloatSurvey survey_floats(std::span<const double> weights) {
  constexpr Word magnitude_bits = std::numeric_limits<Word>::max();
  Word below_least = std::bit_cast<Word>(std::numeric_limits<double>::max());
  Word most = 0;
  Word signs = 0;
  for (const double weight : weights) {
    const Word bits = std::bit_cast<Word>(weight);
    const Word magnitude = bits & magnitude_bits;
    below_least = std::min(below_least, (magnitude - 1) & magnitude_bits);
    most = std::max(most, magnitude);
    signs |= bits & -magnitude;  // The sign bit, but for minus zero.
  }
  return {.smallest = std::bit_cast<double>(below_least + 1),
          .largest = std::bit_cast<double>(most),
          .negative = signs < 0,
          .whole = std::ranges::all_of(weights, [](double weight) { return is_whole(weight); })};
}

}  // namespace negsssp
