// The check on every set of distances, and the tree that it leaves behind. O(n + m).
#pragma once

#include <cmath>

#include "numbers.hpp"

namespace negsssp {

// Paths with the fewest edges, then first in adjacency order, whoever computed the labels.
class Certifier {
 public:
  Buffer<Index> order;        // the reached nodes, each after its parent
  Buffer<Index> parent, via;  // by node: `none` at roots and at unreached nodes

  // True if the labels are the distances from `sources`: none of those is above zero, no edge
  // improves a label, and tight edges lead from sources at zero to every labelled node.
  template <class T>
  bool check(Rows graph, Column<T> costs, Column<T> labels, Indices sources, Pulse& pulse) {
    const T unreached = labels.unreached(), zero = labels.number(0);
    Index labelled = 0;
    first_tight_.resize(graph.nodes + std::size_t{1});
    tight_.clear();
    tight_.reserve(graph.nodes + graph.nodes / std::size_t{8});
    for (Index u = 0; u < graph.nodes; ++u) {
      first_tight_[u] = count_of(tight_);
      const T from = labels[u];
      pulse.tick(graph.degree(u) + 1);
      if (from == unreached) continue;
      ++labelled;
      const bool far_apart = graph.nodes > (1 << 15) && graph.end(u) < graph.edges() - 32;
      for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
        if (far_apart) __builtin_prefetch(labels.at(graph.heads[e + 32]));
        const Index v = graph.heads[e];
        const T label = from + costs[e];
        if (labels[v] < label) [[likely]] continue;
        if (label < labels[v]) return false;
        tight_.emplace_back(v, e);
      }
    }
    first_tight_[graph.nodes] = count_of(tight_);

    order.clear();
    order.reserve(labelled);
    parent.assign(graph.nodes, none);
    via.assign(graph.nodes, none);
    seen_.assign(graph.nodes, false);
    for (const Index s : sources) {
      if (zero < labels[s]) return false;
      if (labels[s] == zero && !seen_[s]) seen_[s] = true, order.push_back(s);
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (i + 16 < order.size()) {
        __builtin_prefetch(&first_tight_[order[i + 16]]);
        __builtin_prefetch(tight_.data() + first_tight_[order[i + 8]]);
      }
      const Index u = order[i];
      for (Index t = first_tight_[u]; t < first_tight_[u + 1]; ++t) {
        const auto [v, e] = tight_[t];
        if (seen_[v]) continue;
        seen_[v] = true, parent[v] = u, via[v] = e;
        order.push_back(v);
      }
      pulse.tick(first_tight_[u + 1] - first_tight_[u] + 4);
    }
    return count_of(order) == labelled;
  }

 private:
  Buffer<Index> first_tight_;
  Buffer<std::pair<Index, Index>> tight_;  // (head, edge)
  std::vector<bool> seen_;
};

struct Forest {
  Indices order;
  const Index *parent, *via;
};

// Adds the weights along each path of the forest from left to right.
template <class Weights, class Store, class Load, class Value>
void sum_paths(Forest forest, Weights weights, Value zero, Store store, Load load, Pulse& pulse) {
  for (const Index v : forest.order) {
    const Index u = forest.parent[v];
    store(v, u == none ? zero : load(u) + weights[forest.via[v]]);
    pulse.tick(2);
  }
}

// The same in floating point, with infinity off the forest. False if a sum overflows.
inline bool sum_floats(Forest forest, const double* weights, std::span<double> sums, Pulse& pulse) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  std::fill(sums.begin(), sums.end(), infinity);
  bool finite = true;
  auto store = [&](Index v, double sum) {
    sums[v] = sum;
    finite &= -infinity < sum && sum < infinity;
  };
  sum_paths(forest, weights, 0.0, store, [&](Index v) { return sums[v]; }, pulse);
  return finite;
}

// For a forest of reversed edges, whose paths start at the leaves: each has a sum of its own.
inline bool sum_floats_to_root(Forest forest, const double* weights, double* sums, Pulse& pulse) {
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
