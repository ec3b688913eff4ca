// Floats as exact integer costs, each raised by three quarters of its slack.
//
// An edge's cost depends on its own weight and on nothing else in the graph, so a cycle has one
// sign however much of the graph was read. It lies within slack / 64 of weight + 3/4 slack.
#pragma once

#include <bit>
#include <cmath>

#include "base/numbers.hpp"
#include "base/parallel.hpp"

namespace negsssp {

// mantissa * 2^exponent
struct Dyadic {
  Word mantissa;
  Word exponent;

  static Dyadic of(double value) {
    const Word bits = std::bit_cast<Word>(value);
    const Word field = bits >> 52 & 0x7ff;
    const Word sign = bits >> 63;
    const Word magnitude = (bits & ((Word{1} << 52) - 1)) | Word{field != 0} << 52;
    return {(magnitude ^ sign) - sign, std::max<Word>(field, 1) - 1075};
  }
};

// The rule of core/numbers/slack.py.
struct Tolerance {
  double rtol;
  double atol;
  bool floors;

  double slack(double weight) const {
    const double on = floors;  // As a factor, it keeps a loop over weights free of branches.
    const double size = std::fabs(weight);
    const double computed = std::min(1e-10 * size, 1e-9);
    const double logarithm = std::min(1e-6 * size, 1e-15);
    return std::max(atol + rtol * size, on * std::max(computed, logarithm));
  }

  // Three quarters of the slack, on a grid of between slack / 128 and slack / 64.
  // The mantissa is zero where there is no slack.
  Dyadic allowance(double weight) const {
    const double slack = this->slack(weight);
    const bool in_range = slack >= 0x1p-1000 && slack <= 0x1p1000;
    const Dyadic exact = in_range ? Dyadic::of(slack) : extreme_slack(weight, slack > 1);
    return {3 * exact.mantissa >> 48, exact.exponent + 46};
  }

  // The exponent of a grid that holds the cost of this weight, and of every larger magnitude.
  Word grid(double weight) const {
    const Dyadic extra = allowance(weight);
    return extra.mantissa ? extra.exponent : Dyadic::of(weight).exponent;
  }

 private:
  // The same rule where a double may underflow or overflow, scaled into range by a power of two.
  // Of the floors, only the share of a tiny weight can count here.
  Dyadic extreme_slack(double weight, bool huge) const {
    if (atol == 0 && (weight == 0 || (rtol == 0 && !floors))) {
      return {0, 0};
    }
    const int scale = huge ? -64 : 1200;
    int exponent = 0;
    const double fraction = std::frexp(std::fabs(weight), &exponent);
    auto share = [&](double rate) {
      return weight == 0 ? 0 : std::ldexp(rate, exponent + scale) * fraction;
    };
    const double least = floors && !huge ? share(1e-6) : 0;
    const Dyadic scaled = Dyadic::of(std::max(std::ldexp(atol, scale) + share(rtol), least));
    return {scaled.mantissa, scaled.exponent - scale};
  }
};

// One weight's cost, as a multiple of 2^unit in the width of `numbers`.
template <class T>
T float_cost(double value, Tolerance tolerance, Word unit, Column<T> numbers) {
  auto scaled = [=](Dyadic d) {
    return numbers.number(d.mantissa) << (d.mantissa ? d.exponent - unit : 0);
  };
  const Dyadic weight = Dyadic::of(value);
  const Dyadic extra = tolerance.allowance(value);
  if (extra.mantissa && weight.exponent < extra.exponent) [[likely]] {
    const Word dropped = std::min<Word>(extra.exponent - weight.exponent, 63);
    return scaled({extra.mantissa - (-weight.mantissa >> dropped), extra.exponent});
  }
  return scaled(weight) + scaled(extra);
}

// The same for many, in two limbs, and without branches. False, with the costs unfinished, unless
// each weight is as most are: normal, with a slack that is in range and coarser than its last bit.
// Without this, a query on the dense family is 1.4 times slower.
NEGSSSP_SIMD static bool usual_costs(const double* __restrict weights, std::size_t count,
                                     Tolerance tolerance, Word unit, Word* __restrict costs) {
  constexpr Limb top_bit = Limb{1} << 52;
  Limb unusual = 0;
  for (std::size_t e = 0; e < count; ++e) {
    const Limb bits = std::bit_cast<Limb>(weights[e]);
    const Limb slack = std::bit_cast<Limb>(tolerance.slack(weights[e]));
    const Limb field = bits >> 52 & 0x7ff;
    const Limb slack_field = slack >> 52;
    const Limb negative = -(bits >> 63);
    const Limb dropped = slack_field + 46 - field;
    const Limb shift = slack_field + 46 - 1075 - unit;
    // Any of these that is out of range has a bit above its lowest six, or ten.
    unusual |=
        (dropped | (dropped - 1) | shift) >> 6 | (field - 1) >> 11 | (slack_field - 512) >> 10;
    const Limb magnitude = (bits & (top_bit - 1)) | top_bit;
    const Limb rounded = ((magnitude + ~negative) >> (dropped & 63)) - ~negative;  // Upward.
    const Limb cost =
        ((rounded ^ negative) - negative) + (3 * ((slack & (top_bit - 1)) | top_bit) >> 48);
    const Limb sign = -(cost >> 63);
    costs[2 * e] = static_cast<Word>(cost << (shift & 63));
    costs[2 * e + 1] = static_cast<Word>(((cost ^ sign) >> 1 >> (~shift & 63)) ^ sign);
  }
  return unusual == 0;
}

// Writes each cost as a multiple of 2^unit.
template <class T>
void float_costs(std::span<const double> weights, Tolerance tolerance, Word unit, Column<T> costs,
                 Monitor& monitor) {
  for_each_block(weights.size(), monitor, [=](std::size_t first, std::size_t end) {
    if constexpr (std::is_same_v<T, TwoWords>) {
      if (usual_costs(&weights[first], end - first, tolerance, unit, costs.at(first))) {
        return;
      }
    }
    for (std::size_t e = first; e < end; ++e) {
      costs.set(e, float_cost(weights[e], tolerance, unit, costs));
    }
  });
}

}  // namespace negsssp
