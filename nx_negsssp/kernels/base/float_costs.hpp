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
  Word mantissa, exponent;

  static Dyadic of(double value) {
    const Word bits = std::bit_cast<Word>(value), field = bits >> 52 & 0x7ff, sign = bits >> 63;
    const Word magnitude = (bits & ((Word{1} << 52) - 1)) | Word{field != 0} << 52;
    return {(magnitude ^ sign) - sign, std::max<Word>(field, 1) - 1075};
  }
};

// The rule of core/numbers/slack.py.
struct Tolerance {
  double rtol, atol;
  bool floors;

  template <class Real>
  Real slack_as(Real size) const {
    const Real on = floors;  // As a factor, it keeps a loop over weights free of branches.
    const Real computed = std::min<Real>(1e-10 * size, 1e-9);
    const Real logarithm = std::min<Real>(1e-6 * size, 1e-15);
    return std::max(atol + rtol * size, on * std::max(computed, logarithm));
  }

  double slack(double weight) const { return slack_as(std::fabs(weight)); }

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
    const long double slack = slack_as<long double>(std::fabs(weight));
    if (slack == 0) return {0, 0};
    const long double fraction = std::frexp(slack, &exponent);
    return {static_cast<Word>(std::ldexp(fraction, 53)), exponent - 53};
  }
};

// One weight's cost, as a multiple of 2^unit in the width of `numbers`.
template <class T>
T float_cost(double value, Tolerance tolerance, Word unit, Column<T> numbers) {
  auto scaled = [=](Dyadic d) {
    return numbers.number(d.mantissa) << (d.mantissa ? d.exponent - unit : 0);
  };
  const Dyadic weight = Dyadic::of(value), extra = tolerance.allowance(value);
  if (extra.mantissa && weight.exponent < extra.exponent) [[likely]] {
    const Word dropped = std::min<Word>(extra.exponent - weight.exponent, 63);
    return scaled({extra.mantissa - (-weight.mantissa >> dropped), extra.exponent});
  }
  return scaled(weight) + scaled(extra);
}

// The same for many, packed, and without branches. False, with the costs unfinished, unless each
// weight is as most are: normal, with a slack that is in range and coarser than its last bit.
NEGSSSP_SIMD static bool usual_costs(const double* __restrict weights, std::size_t count,
                                     Tolerance tolerance, Word unit, Word* __restrict costs) {
  constexpr Limb top_bit = Limb{1} << 52;
  Limb unusual = 0;
  for (std::size_t e = 0; e < count; ++e) {
    const Limb bits = std::bit_cast<Limb>(weights[e]);
    const Limb slack = std::bit_cast<Limb>(tolerance.slack(weights[e]));
    const Limb field = bits >> 52 & 0x7ff, slack_field = slack >> 52, negative = -(bits >> 63);
    const Limb dropped = slack_field + 46 - field, shift = slack_field + 46 - 1075 - unit;
    // Any of these that is out of range has a bit above its lowest six, or ten.
    unusual |= (dropped | (dropped - 1) | shift | (shift + 1)) >> 6 | (field - 1) >> 11 |
               (slack_field - 512) >> 10;
    const Limb magnitude = (bits & (top_bit - 1)) | top_bit;
    const Limb rounded = ((magnitude + ~negative) >> (dropped & 63)) - ~negative;  // Upward.
    const Limb cost =
        ((rounded ^ negative) - negative) + (3 * ((slack & (top_bit - 1)) | top_bit) >> 48);
    costs[e] = static_cast<Word>(PackedCosts::pack(cost, shift));
  }
  return unusual == 0;
}

// Writes each cost as a multiple of 2^unit.
template <class T>
void float_costs(std::span<const double> weights, Tolerance tolerance, Word unit, Column<T> costs,
                 Pulse& pulse) {
  for_each_block(weights.size(), pulse, [=](int, std::size_t first, std::size_t end) {
    if constexpr (std::is_same_v<T, TwoWords>) {
      Word packed[step_size];
      if (usual_costs(&weights[first], end - first, tolerance, unit, packed)) {
        for (std::size_t e = first; e < end; ++e) costs.set(e, PackedCosts{packed}[e - first]);
        return;
      }
    }
    for (std::size_t e = first; e < end; ++e) {
      costs.set(e, float_cost(weights[e], tolerance, unit, costs));
    }
  });
}

// The same for costs of two limbs, packed. False if one of them has too many significant bits.
inline bool packed_float_costs(std::span<const double> weights, Tolerance tolerance, Word unit,
                               Word* costs, Pulse& pulse) {
  std::atomic<bool> fits = true;
  for_each_block(weights.size(), pulse, [=, &fits](int, std::size_t first, std::size_t end) {
    if (!fits || usual_costs(&weights[first], end - first, tolerance, unit, costs + first)) return;
    for (std::size_t e = first; e < end; ++e) {
      const TwoWords cost = float_cost(weights[e], tolerance, unit, Column<TwoWords>{});
      const int shift =
          std::countr_zero(static_cast<Limb>(cost) | Limb{1} << PackedCosts::max_shift);
      costs[e] = static_cast<Word>(PackedCosts::pack(static_cast<Limb>(cost >> shift), shift));
      if (PackedCosts{costs}[e] != cost) fits = false;
    }
  });
  return fits;
}

}  // namespace negsssp
