// Sums of weights along the paths of a certified forest.
#pragma once

#include <cmath>

#include "numbers.hpp"
#include "parallel.hpp"

namespace negsssp {

struct Forest {
  Indices order, parent, via;
};

// Adds the weights along each path of the forest from left to right. The sums are a Column, or
// anything else with `at`, `set` and indexing.
template <class Numbers>
void sum_paths(Forest forest, Numbers weights, Numbers sums, Pulse& pulse) {
  // First each node takes its own edge's weight, which both cores can do.
  for_each_index(forest.via.size(), pulse, [=, via = forest.via](std::size_t v) {
    if (v + 32 < via.size()) prefetch(weights.at(std::max(via[v + 32], 0)));
    if (via[v] != none) sums.set(v, weights[via[v]]);
  });
  const Indices order = forest.order;
  const bool far_apart = order.size() > (1 << 15);
  constexpr std::size_t step = 4096;
  for (std::size_t first = 0; first < order.size(); first += step, pulse.tick(2 * step)) {
    const std::size_t end = std::min(first + step, order.size());
    const bool look_ahead = far_apart && end + 32 < order.size();
    for (std::size_t i = first; i < end; ++i) {
      if (look_ahead) {
        prefetch(&forest.parent[order[i + 32]]);
        prefetch(sums.at(order[i + 32]));
        prefetch(sums.at(std::max(forest.parent[order[i + 16]], 0)));
      }
      const Index v = order[i], u = forest.parent[v];
      sums.set(v, u == none ? sums.number(0) : sums[u] + sums[v]);
    }
  }
}

struct FloatColumn {
  double* values;

  double number(double value) const { return value; }
  double* at(std::size_t i) const { return values + i; }
  double operator[](std::size_t i) const { return values[i]; }
  void set(std::size_t i, double value) const { values[i] = value; }
};

// The same in floating point, with infinity off the forest. False if a sum overflows.
inline bool sum_floats(Forest forest, const double* weights, std::span<double> sums, Pulse& pulse) {
  if (forest.order.size() < sums.size())
    std::ranges::fill(sums, std::numeric_limits<double>::infinity());
  sum_paths<FloatColumn>(forest, {const_cast<double*>(weights)}, {sums.data()}, pulse);
  auto is_finite = [](double sum) { return std::isfinite(sum); };
  return std::count_if(sums.begin(), sums.end(), is_finite) == std::ssize(forest.order);
}

// For a forest of reversed edges, whose paths start at the leaves: each has a sum of its own.
inline bool sum_floats_to_root(Forest forest, const double* weights, std::span<double> sums,
                               Pulse& pulse) {
  std::ranges::fill(sums, std::numeric_limits<double>::infinity());
  for (const Index v : forest.order) {
    sums[v] = 0;
    for (Index u = v; forest.parent[u] != none; u = forest.parent[u], pulse.tick()) {
      sums[v] += weights[forest.via[u]];
    }
    if (!std::isfinite(sums[v])) return false;
  }
  return true;
}

}  // namespace negsssp
