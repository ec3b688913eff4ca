// A weight as it was read: one machine word, and a tag that says what the word holds.
#pragma once

#include <bit>

#include "rules/exactness.hpp"

namespace negsssp {

struct Weight {
  // Python reads these as `_kernels.WeightTag`. Shorter floats are held as doubles.
  enum Tag : std::uint8_t { floating, integer, other, absent, single, half };
  static constexpr int tags = half + 1;

  Word word;
  Tag tag;
  std::uint8_t type = 0;  // the caller's type: a place in WeightList::types

  // The significant bits of the float that was given. All else counts as a double.
  static constexpr int precision_of(Tag given) {
    return given == single ? 24 : given == half ? 11 : 53;
  }

  double real() const {
    return tag == integer ? static_cast<double>(word) : std::bit_cast<double>(word);
  }
  bool exact() const { return tag == integer || is_whole(real()); }
};

}  // namespace negsssp
