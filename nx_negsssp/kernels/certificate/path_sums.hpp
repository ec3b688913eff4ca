// Labels at the start of a search, and sums of weights along the paths of a certified forest.
#pragma once

#include <bit>
#include <cmath>

#include "base/numbers.hpp"
#include "base/parallel.hpp"

namespace negsssp {

// Zero at the sources, and unreached elsewhere.
template <class T>
void start_labels(Column<T> labels, std::size_t count, Indices sources, Pulse& pulse) {
  const T unreached = labels.unreached(), zero = labels.number(0);
  for_each_index(count, pulse, [=](std::size_t v) { labels.set(v, unreached); });
  for (const Index s : sources) labels.set(s, zero), pulse.tick();
}

struct Forest {
  Indices order, parent, via;
};

// Adds the weights along each path of the forest from left to right.
template <class T>
void sum_paths(Forest forest, Column<T> weights, Column<T> sums, Pulse& pulse) {
  const Indices order = forest.order, parent = forest.parent, via = forest.via;
  // First each node takes its own edge's weight, which both cores can do.
  for_each_index(via.size(), pulse, [=](std::size_t v) {
    if (v + 32 < via.size()) prefetch(weights.at(std::max(via[v + 32], 0)));
    if (via[v] != none) sums.set(v, weights[via[v]]);
  });
  in_steps(0, order.size(), pulse, [=](std::size_t first, std::size_t end) {
    // One node shows whether those of this step lie far from their parents.
    const bool fetch = count_of(order) >= many_nodes && end + 32 < order.size() &&
                       std::abs(order[first] - parent[order[first]]) > far_apart;
    for (std::size_t i = first; i < end; ++i) {
      if (fetch) {
        prefetch(&parent[order[i + 32]]);
        prefetch(sums.at(order[i + 32]));
        prefetch(sums.at(std::max(parent[order[i + 16]], 0)));
      }
      const Index v = order[i], u = parent[v];
      sums.set(v, u == none ? sums.number(0) : sums[u] + sums[v]);
    }
  });
}

NEGSSSP_SIMD static std::size_t count_finite(std::span<const double> values) {
  std::size_t count = 0;
  for (const double value : values) count += (std::bit_cast<Limb>(value) >> 52 & 0x7ff) != 0x7ff;
  return count;
}

// The same in floating point, with infinity off the forest. False if a sum overflows.
inline bool sum_floats(Forest forest, const double* weights, std::span<double> sums, Pulse& pulse) {
  if (forest.order.size() < sums.size())
    std::ranges::fill(sums, std::numeric_limits<double>::infinity());
  sum_paths<double>(forest, {const_cast<double*>(weights)}, {sums.data()}, pulse);
  return count_finite(sums) == forest.order.size();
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
