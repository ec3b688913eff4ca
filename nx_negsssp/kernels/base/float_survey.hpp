// What a column of floats holds, from one pass over it.
#pragma once

#include <bit>
#include <limits>

#include "base/support.hpp"

namespace negsssp {

struct FloatSurvey {
  double smallest;  // the least magnitude but zero, or infinity
  double largest;   // NaN if any weight is
  // whole: all are integers within 2^53
  bool negative;
  bool whole;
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
  const double largest = std::bit_cast<double>(most);
  auto is_whole = [](double w) { return static_cast<double>(static_cast<Word>(w)) == w; };
  return {std::bit_cast<double>(below_least + 1), largest, signs < 0,
          largest <= 0x1p53 && std::ranges::all_of(weights, is_whole)};
}

}  // namespace negsssp
