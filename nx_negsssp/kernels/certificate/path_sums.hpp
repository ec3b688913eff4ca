// Labels at the start of a search, and sums of weights along the paths of a certified forest.
#pragma once

#include <cmath>

#include "base/numbers.hpp"
#include "base/parallel.hpp"

namespace negsssp {

// Zero at the sources, and unreached elsewhere.
template <class T>
void start_labels(Column<T> labels, std::size_t count, Indices sources, Monitor& monitor) {
  const T unreached = labels.unreached();
  const T zero = labels.number(0);
  for_each_index(count, monitor, [=](std::size_t v) { labels.set(v, unreached); });
  for (const Index s : sources) {
    labels.set(s, zero);
    monitor.tick();
  }
}

struct Forest {
  Indices order;
  Indices parent;
  Indices via;
};

// Adds the weights along each path of the forest from left to right.
template <class T>
void sum_paths(Forest forest, Column<T> weights, Column<T> sums, Monitor& monitor) {
  const Indices order = forest.order;
  const Indices parent = forest.parent;
  const Indices via = forest.via;
  // First each node takes its own edge's weight, which threads can share.
  for_each_index(via.size(), monitor, [=](std::size_t v) {
    if (via[v] != none) {
      sums.set(v, weights[via[v]]);
    }
  });
  for (const Index v : order) {
    const Index u = parent[v];
    sums.set(v, u == none ? sums.number(0) : sums[u] + sums[v]);
    monitor.tick();
  }
}

// The same in floating point, with infinity off the forest. False if a sum overflows.
inline bool sum_floats(Forest forest, const double* weights, std::span<double> sums,
                       Monitor& monitor) {
  if (forest.order.size() < sums.size()) {
    std::ranges::fill(sums, std::numeric_limits<double>::infinity());
  }
  sum_paths<double>(forest, {const_cast<double*>(weights)}, {sums.data()}, monitor);
  auto finite = [](double sum) { return std::isfinite(sum); };
  return std::ranges::count_if(sums, finite) == std::ssize(forest.order);
}

// For a forest of reversed edges, whose paths start at the leaves: each has a sum of its own.
inline bool sum_floats_to_root(Forest forest, const double* weights, std::span<double> sums,
                               Monitor& monitor) {
  std::ranges::fill(sums, std::numeric_limits<double>::infinity());
  for (const Index v : forest.order) {
    sums[v] = 0;
    for (Index u = v; forest.parent[u] != none; u = forest.parent[u], monitor.tick()) {
      sums[v] += weights[forest.via[u]];
    }
    if (!std::isfinite(sums[v])) {
      return false;
    }
  }
  return true;
}

}  // namespace negsssp
