// The rule of costs: a float as an exact integer, raised by three quarters of its slack.
//
// An edge's cost depends on its own weight and on nothing else in the graph, so a cycle has one
// sign however much of the graph was read. It lies within slack / 64 of weight + 3/4 slack.
#pragma once

#include "base/numbers.hpp"
#include "base/parallel.hpp"
#include "rules/slack.hpp"

namespace negsssp {

// An allowance is what a weight is raised by. It drops so many of the 53 bits of the slack, which
// leaves it on a grid of between slack / 128 and slack / 64.
constexpr Word allowance_shift = 46;

template <class Integer>
constexpr Integer allowance_mantissa(Integer slack_mantissa) {
  return 3 * slack_mantissa >> (allowance_shift + 2);
}

// The mantissa is zero where there is no slack.
inline Dyadic allowance_for(Dyadic slack) {
  return {allowance_mantissa(slack.mantissa), slack.exponent + allowance_shift};
}

inline Dyadic allowance(double weight, Tolerance tolerance) {
  const double slack = tolerance.slack(weight);
  if (slack >= 0x1p-1000 && slack <= 0x1p1000) [[likely]] {
    return allowance_for(Dyadic::of(slack));
  }
  if (tolerance.atol == 0 && (weight == 0 || !tolerance.has_slack())) {
    return {0, 0};
  }
  int exponent = 0;
  const double fraction = std::frexp(std::fabs(weight), &exponent);
  return allowance_for(tolerance.unbounded_slack(fraction, exponent));
}

// The exponent of a grid that holds the cost of this weight, and of every larger magnitude.
inline Word cost_grid(double weight, Tolerance tolerance) {
  const Dyadic extra = allowance(weight, tolerance);
  return extra.mantissa ? extra.exponent : Dyadic::of(weight).exponent;
}

// The cost of any weight up to this magnitude is below 2^cost_ceiling, since rtol is below one.
inline Word cost_ceiling(double largest, Tolerance tolerance) {
  int exponent = 0;
  std::frexp(std::max(largest, tolerance.atol), &exponent);
  return exponent + 2;
}

// One weight's cost, as a multiple of 2^unit in the width of `numbers`.
template <class T>
T float_cost(double value, Tolerance tolerance, Word unit, Column<T> numbers) {
  auto scaled = [=](Dyadic d) {
    return numbers.number(d.mantissa) << (d.mantissa ? d.exponent - unit : 0);
  };
  const Dyadic weight = Dyadic::of(value);
  const Dyadic extra = allowance(value, tolerance);
  if (extra.mantissa && weight.exponent < extra.exponent) [[likely]] {
    // The weight is rounded up to the allowance's grid.
    const Word dropped = std::min<Word>(extra.exponent - weight.exponent, 63);
    return scaled({extra.mantissa - (-weight.mantissa >> dropped), extra.exponent});
  }
  return scaled(weight) + scaled(extra);
}

// Writes the costs of many weights, in two limbs, and without branches. False, with the costs
// unfinished, unless each weight is as most are: a zero with no slack, or normal, with a slack that
// is in range and coarser than its last bit. Without this, a query on the dense family is 1.4 times
// slower.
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
    const Limb dropped = slack_field + allowance_shift - field;
    const Limb shift = slack_field + allowance_shift - 1075 - unit;
    // Any of these that is out of range has a bit above its lowest six, or ten.
    const Limb out_of_range =
        (dropped | (dropped - 1) | shift) >> 6 | (field - 1) >> 11 | (slack_field - 512) >> 10;
    const Limb costs_something = -Limb{(bits << 1 | slack) != 0};
    unusual |= out_of_range & costs_something;
    const Limb magnitude = (bits & (top_bit - 1)) | top_bit;
    const Limb rounded = ((magnitude + ~negative) >> (dropped & 63)) - ~negative;  // Upward.
    const Limb extra = allowance_mantissa((slack & (top_bit - 1)) | top_bit);
    const Limb cost = (((rounded ^ negative) - negative) + extra) & costs_something;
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
