// Floats as exact integer costs, each raised by three quarters of its slack.
//
// An edge's cost depends on its own weight and on nothing else in the graph, so a cycle has one
// sign however much of the graph was read. It lies within slack / 64 of weight + 3/4 slack.
#pragma once

#include <bit>
#include <cmath>

#include "numbers.hpp"
#include "parallel.hpp"

namespace negsssp {

// mantissa * 2^exponent
struct Dyadic {
  Word mantissa, exponent;

  static Dyadic of(double value) {
    const Word bits = std::bit_cast<Word>(value), field = bits >> 52 & 0x7ff, sign = bits >> 63;
    const Word magnitude = (bits & ((Word{1} << 52) - 1)) | Word{field != 0} << 52;
    return {(magnitude ^ sign) - sign, std::max<Word>(field, 1) - 1075};
  }
};

struct Tolerance {
  double rtol, atol;

  double slack(double weight) const { return atol + rtol * std::fabs(weight); }

  // Three quarters of the slack, on a grid of between slack / 128 and slack / 64.
  // The mantissa is zero where there is no slack.
  Dyadic allowance(double weight) const {
    const double slack = this->slack(weight);
    const bool in_range = slack >= 0x1p-1000 && slack <= 0x1p1000;
    const Dyadic exact = in_range ? Dyadic::of(slack) : extreme_slack(weight);
    return {3 * exact.mantissa >> 48, exact.exponent + 46};
  }

  // The exponent of a grid that holds the cost of this weight, and of every larger magnitude.
  Word grid(double weight) const {
    const Dyadic extra = allowance(weight);
    return extra.mantissa ? extra.exponent : Dyadic::of(weight).exponent;
  }

 private:
  Dyadic extreme_slack(double weight) const {
    int exponent = 0;
    const long double slack = atol + static_cast<long double>(rtol) * std::fabs(weight);
    if (slack == 0) return {0, 0};
    const long double fraction = std::frexp(slack, &exponent);
    return {static_cast<Word>(std::ldexp(fraction, 53)), exponent - 53};
  }
};

// What float_costs does, without branches, for two limbs. False, with the costs unfinished, unless
// each weight is as most are: normal, with a slack that is in range and coarser than its last bit.
NEGSSSP_SIMD static bool usual_costs(const double* __restrict weights, std::size_t count,
                                     Tolerance tolerance, Word unit, Limb* __restrict costs) {
  constexpr Limb top_bit = Limb{1} << 52;
  Limb unusual = 0;
  for (std::size_t e = 0; e < count; ++e) {
    const Limb bits = std::bit_cast<Limb>(weights[e]);
    const Limb slack = std::bit_cast<Limb>(tolerance.slack(weights[e]));
    const Limb field = bits >> 52 & 0x7ff, slack_field = slack >> 52, negative = -(bits >> 63);
    const Limb dropped = slack_field + 46 - field, shift = slack_field + 46 - 1075 - unit;
    // Any of these that is out of range has a bit above its lowest six, or ten.
    unusual |=
        (dropped | (dropped - 1) | shift) >> 6 | (field - 1) >> 11 | (slack_field - 512) >> 10;
    const Limb magnitude = (bits & (top_bit - 1)) | top_bit;
    const Limb rounded = ((magnitude + ~negative) >> (dropped & 63)) - ~negative;  // Upward.
    const Limb cost =
        ((rounded ^ negative) - negative) + (3 * ((slack & (top_bit - 1)) | top_bit) >> 48);
    const Limb sign = -(cost >> 63);
    costs[2 * e] = cost << (shift & 63);
    costs[2 * e + 1] = ((cost ^ sign) >> 1 >> (63 - (shift & 63))) ^ sign;
  }
  return unusual == 0;
}

// Writes each cost as a multiple of 2^unit.
template <class T>
void float_costs(std::span<const double> weights, Tolerance tolerance, Word unit, Column<T> costs,
                 Pulse& pulse) {
  auto scaled = [=](Dyadic d) {
    return costs.number(d.mantissa) << (d.mantissa ? d.exponent - unit : 0);
  };
  for_each_block(weights.size(), pulse, [=](int, std::size_t first, std::size_t end) {
    if (costs.width() == 2 && usual_costs(&weights[first], end - first, tolerance, unit,
                                          reinterpret_cast<Limb*>(costs.at(first)))) {
      return;
    }
    for (std::size_t e = first; e < end; ++e) {
      const Dyadic weight = Dyadic::of(weights[e]), extra = tolerance.allowance(weights[e]);
      if (extra.mantissa && weight.exponent < extra.exponent) [[likely]] {
        const Word dropped = std::min<Word>(extra.exponent - weight.exponent, 63);
        costs.set(e, scaled({extra.mantissa - (-weight.mantissa >> dropped), extra.exponent}));
      } else {
        costs.set(e, scaled(weight) + scaled(extra));
      }
    }
  });
}

}  // namespace negsssp
