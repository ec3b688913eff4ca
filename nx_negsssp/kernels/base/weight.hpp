// A weight as it was read: one machine word, and what that holds.
#pragma once

#include <bit>
#include <cmath>

#include "base/support.hpp"

namespace negsssp {

struct Weight {
  // core/numbers/weights.py names the same values. Narrow floats are held as doubles.
  enum Tag : std::uint8_t { floating, integer, other, absent, single, half };

  Word word;
  Tag tag;
  std::uint8_t type = 0;  // the caller's type: a place in WeightList::types

  double real() const {
    return tag == integer ? static_cast<double>(word) : std::bit_cast<double>(word);
  }
  // Whether it is an int, or a whole number that floats hold exactly.
  bool exact() const {
    const double value = real();
    return tag == integer ||
           (std::fabs(value) <= 0x1p53 && static_cast<double>(static_cast<Word>(value)) == value);
  }
};

}  // namespace negsssp
