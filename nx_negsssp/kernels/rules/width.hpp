// The rule of width: an integer holds sixteen times any simple path, and a sign.
//
// No kernel forms a larger value, so none checks for overflow.
#pragma once

#include <bit>

#include "base/numbers.hpp"

namespace negsssp {

// The bits that a width must have beyond those of one cost.
constexpr Word headroom_bits(Word nodes) {
  return std::bit_width(static_cast<Limb>(nodes)) + 4 + 1;
}

// The limbs for a graph whose costs are below 2^bits in magnitude.
constexpr Word limbs_for(Word bits, Word nodes) { return (bits + headroom_bits(nodes) + 63) / 64; }

// The inverse: the most bits that a cost may have.
constexpr Word bits_within(Word limbs, Word nodes) { return 64 * limbs - headroom_bits(nodes); }

}  // namespace negsssp
