// A forest of shortest paths in flat arrays, and the sums along its paths.
#pragma once

#include <exception>

#include "base/numbers.hpp"
#include "base/parallel.hpp"
#include "rules/path_sums.hpp"

namespace negsssp {

// A sum of floats is not finite. Python has it by the same name.
struct DistanceOverflow : std::exception {};

// A ForestView whose members are nodes.
struct Forest {
  Indices order;   // the reached nodes, breadth first
  Indices parent;  // by node: `none` at roots and at unreached nodes
  Indices via;     // by node: the edge from its parent, or `none`

  Indices in_order() const { return order; }
  Index parent_of(Index v) const { return parent[v]; }
  Index edge_into(Index v) const { return via[v]; }
};

// The arrays of a Forest.
struct ForestBuffers {
  Buffer<Index> order;
  Buffer<Index> parent;
  Buffer<Index> via;
};

// A forest of an earlier graph, on one with the same nodes and other edges. A node is left out if
// an edge of its path is gone. Of parallel edges it takes the one at the same place in its row.
inline ForestBuffers transplant(Forest earlier, const Index* earlier_offsets, Rows graph,
                                Monitor& monitor) {
  ForestBuffers forest{{earlier.order.begin(), earlier.order.end()},
                       {earlier.parent.begin(), earlier.parent.end()},
                       Buffer<Index>(graph.nodes, none)};
  Buffer<Index> changed_rows;
  for (Index v = 0; v < graph.nodes; ++v) {
    if (const Index u = earlier.parent[v]; u != none) {
      const Index place = earlier.via[v] - earlier_offsets[u];
      if (place < graph.degree(u) && graph.heads[graph.begin(u) + place] == v) {
        forest.via[v] = graph.begin(u) + place;
      } else {
        changed_rows.push_back(u);
      }
    }
    monitor.tick();
  }
  if (changed_rows.empty()) {
    return forest;
  }
  std::vector<bool> is_read(graph.nodes, false);
  for (const Index u : changed_rows) {
    for (Index e = graph.begin(u); e < graph.end(u) && !is_read[u]; ++e) {
      if (const Index v = graph.heads[e]; earlier.parent[v] == u && forest.via[v] == none) {
        forest.via[v] = e;
      }
      monitor.tick();
    }
    is_read[u] = true;
  }
  std::vector<bool> is_lost(graph.nodes, false);
  for (const Index v : earlier.order) {
    if (const Index u = earlier.parent[v]; u != none && (forest.via[v] == none || is_lost[u])) {
      is_lost[v] = true;
      forest.parent[v] = none;
      forest.via[v] = none;
    }
    monitor.tick();
  }
  std::erase_if(forest.order, [&](Index v) { return is_lost[v]; });
  return forest;
}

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

// Sets the sum of each node in the forest, and leaves the others.
template <class T>
void sum_paths(Forest forest, Column<T> weights, Column<T> sums, Monitor& monitor) {
  // First each node takes its own edge's weight, which threads can share.
  for_each_index(forest.via.size(), monitor, [=, via = forest.via](std::size_t v) {
    if (v + 32 < via.size()) {
      prefetch(weights.at(std::max(via[v + 32], 0)));
    }
    if (via[v] != none) {
      sums.set(v, weights[via[v]]);
    }
  });
  auto extend = [=](const T& before, Index v) { return before + sums[v]; };
  sum_from_roots(forest, sums.number(0), sums, extend, monitor);
}

enum class SumOrder { from_root, to_root };

// Sums each path in floating point, with infinity off the forest. Throws if a sum overflows.
inline void sum_floats(Forest forest, const double* weights, std::span<double> sums, SumOrder order,
                       Monitor& monitor) {
  if (forest.order.size() < sums.size()) {
    std::ranges::fill(sums, std::numeric_limits<double>::infinity());
  }
  if (order == SumOrder::from_root) {
    sum_paths<double>(forest, {const_cast<double*>(weights)}, {sums.data()}, monitor);
  } else {
    for (const Index v : forest.order) {
      sums[v] = sum_to_root(forest, v, [=](Index e) { return weights[e]; }, monitor);
    }
  }
  auto finite = [](double sum) { return std::isfinite(sum); };
  if (std::ranges::count_if(sums, finite) != std::ssize(forest.order)) {
    throw DistanceOverflow{};
  }
}

}  // namespace negsssp
