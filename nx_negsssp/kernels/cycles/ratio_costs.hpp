// The costs under which a cycle is negative exactly if its weight over its time is below a ratio.
#pragma once

#include "base/numbers.hpp"

namespace negsssp {

// Adds multiplier * multiplicand to `sum`, modulo its width. The multiplier is not negative.
[[gnu::always_inline]] inline void add_product(std::span<Word> sum, Words multiplier,
                                               Words multiplicand) {
  const Limb sign = multiplicand.back() < 0 ? ~Limb{0} : 0;
  for (std::size_t i = 0; i < sum.size() && i < multiplier.size(); ++i) {
    if (multiplier[i] == 0) {
      continue;
    }
    unsigned __int128 carry = 0;
    for (std::size_t j = 0; i + j < sum.size(); ++j) {
      const Limb limb = j < multiplicand.size() ? static_cast<Limb>(multiplicand[j]) : sign;
      carry += static_cast<unsigned __int128>(limb) * static_cast<Limb>(multiplier[i]);
      carry += static_cast<Limb>(sum[i + j]);
      sum[i + j] = static_cast<Word>(carry);
      carry >>= 64;
    }
  }
}

// Numbers of a width that is known only at run time.
struct LimbRows {
  const Word* words;
  std::size_t limbs;

  Words operator[](std::size_t i) const { return {words + i * limbs, limbs}; }
};

// Sets each cost to per_weight * weight + per_time * time. Neither per_weight nor a time is
// negative.
template <class T>
void ratio_costs(LimbRows weights, LimbRows times, Words per_weight, Words per_time,
                 Column<T> costs, std::size_t count, Monitor& monitor) {
  for (std::size_t e = 0; e < count; ++e) {
    const std::span<Word> cost(costs.at(e), costs.width());
    std::fill(cost.begin(), cost.end(), 0);
    add_product(cost, per_weight, weights[e]);
    add_product(cost, times[e], per_time);
    monitor.tick(static_cast<Word>(costs.width()));
  }
}

// Makes ratio costs in floats, each below 2^49. They are rounded up, so no cycle of that very ratio
// is negative.
inline void rounded_ratio_costs(const double* weights, const double* times, double per_weight,
                                double per_time, std::span<Word> costs, Monitor& monitor) {
  for (std::size_t e = 0; e < costs.size(); ++e) {
    costs[e] = static_cast<Word>(per_weight * weights[e] + per_time * times[e] + 1.5);
    monitor.tick();
  }
}

}  // namespace negsssp
