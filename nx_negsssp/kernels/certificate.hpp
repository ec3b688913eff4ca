// The check on every set of distances, and the tree that it leaves behind. O(n + m).
#pragma once

#include <cmath>

#include "numbers.hpp"
#include "parallel.hpp"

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
    const T zero = labels.number(0);
    // Each half lists its tight edges from the place of its first edge.
    tight_.resize(graph.edges());
    ranges_.resize(graph.nodes);
    Index counts[2];
    in_halves(graph.edges(), pulse, [&](int half, Pulse& beat) {
      counts[half] = list_tight(graph, costs, labels, half, beat);
    });
    if (counts[0] == none || counts[1] == none) return false;
    const Index labelled = counts[0] + counts[1];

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
        prefetch(&ranges_[order[i + 16]]);
        prefetch(tight_.data() + ranges_[order[i + 8]].first);
      }
      const Index u = order[i];
      const auto [first, end] = ranges_[u];
      for (Index t = first; t < end; ++t) {
        const auto [v, e] = tight_[t];
        if (seen_[v]) continue;
        seen_[v] = true, parent[v] = u, via[v] = e;
        order.push_back(v);
      }
      pulse.tick(end - first + 4);
    }
    return count_of(order) == labelled;
  }

 private:
  struct Pair {
    Index first, second;
  };

  // Lists the tight edges of half of the graph. Returns how many of its nodes are labelled, or
  // `none` if an edge improves a label. It does not branch on an edge: the outcomes are random.
  template <class T>
  Index list_tight(Rows graph, Column<T> costs, Column<T> labels, int half, Pulse& pulse) {
    const auto [first, last] = half_of(graph, half);
    const T unreached = labels.unreached();
    Pair* tight = tight_.data();
    Index labelled = 0, at = graph.begin(first);
    bool improves = false;
    for (Index u = first; u < last; ++u) {
      const T from = labels[u];
      pulse.tick(graph.degree(u) + 1);
      if (from == unreached) continue;
      ++labelled;
      ranges_[u].first = at;
      const bool far_apart = graph.nodes > (1 << 15) && graph.end(u) < graph.edges() - 32;
      for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
        if (far_apart) prefetch(labels.at(graph.heads[e + 32]));
        const Index v = graph.heads[e];
        const T label = from + costs[e], known = labels[v];
        improves |= label < known;
        tight[at] = {v, e};
        at += !(known < label);
      }
      ranges_[u].second = at;
    }
    return improves ? none : labelled;
  }

  Buffer<Pair> tight_;   // (head, edge)
  Buffer<Pair> ranges_;  // by labelled node, where its tight edges begin and end
  std::vector<bool> seen_;
};

struct Forest {
  Indices order;
  const Index *parent, *via;
};

// Adds the weights along each path of the forest from left to right. The sums are a Column, or
// anything else with `at`, `set` and indexing.
template <class Numbers>
void sum_paths(Forest forest, Numbers weights, Numbers sums, Pulse& pulse) {
  const Indices order = forest.order;
  for (std::size_t i = 0; i < order.size(); ++i, pulse.tick(2)) {
    if (i + 32 < order.size()) {
      prefetch(forest.parent + order[i + 32]);
      prefetch(forest.via + order[i + 32]);
      prefetch(sums.at(order[i + 16]));
      prefetch(weights.at(std::max(forest.via[order[i + 16]], 0)));
    }
    const Index v = order[i], u = forest.parent[v];
    sums.set(v, u == none ? sums.number(0) : sums[u] + weights[forest.via[v]]);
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
  std::fill(sums.begin(), sums.end(), std::numeric_limits<double>::infinity());
  sum_paths<FloatColumn>(forest, {const_cast<double*>(weights)}, {sums.data()}, pulse);
  auto is_finite = [](double sum) { return std::isfinite(sum); };
  return std::count_if(sums.begin(), sums.end(), is_finite) == std::ssize(forest.order);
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
