// The check on every set of distances, and the tree that it leaves behind. O(n + m).
//
// It fetches ahead, here and in tight_edges.hpp. Without that, a query on ten million sparse edges
// is 1.5 times slower, and solving again on one million 1.4 times.
#pragma once

#include "certificate/tight_edges.hpp"

namespace negsssp {

// Paths with the fewest edges, then first in adjacency order, whoever computed the labels.
class Certifier {
 public:
  Buffer<Index> order;  // the reached nodes, breadth first
  // by node: `none` at roots and at unreached nodes
  Buffer<Index> parent;
  Buffer<Index> via;

  // True if the labels are the distances from `sources`: none of those is above zero, no edge
  // improves a label, and tight edges lead from sources at zero to every labelled node.
  // `edges` must have been listed for these labels.
  template <class T>
  bool check(Rows graph, const TightEdges& edges, Column<T> labels, Indices sources,
             Monitor& monitor) {
    if (!edges.found.unsettled.empty()) {
      return false;
    }
    order.clear();
    order.reserve(edges.found.labelled);
    seen_.assign(graph.nodes, false), parent.assign(graph.nodes, none),
        via.assign(graph.nodes, none);
    const T zero = labels.number(0);
    for (const Index s : sources) {
      if (zero < labels[s]) {
        return false;
      }
      if (labels[s] == zero && !std::exchange(seen_[s], true)) {
        order.push_back(s);
      }
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (i + 32 < order.size()) {
        edges.expect(order[i + 16], order[i + 32]);
        for (const auto [v, e] : edges.of(order[i + 8])) {
          prefetch(&seen_[v]);
          prefetch(&parent[v]);
          prefetch(&via[v]);
        }
      }
      const Index u = order[i];
      for (const auto [v, e] : edges.of(u)) {
        if (!std::exchange(seen_[v], true)) {
          parent[v] = u;
          via[v] = e;
          order.push_back(v);
        }
      }
      monitor.tick(std::ssize(edges.of(u)) + 4);
    }
    return count_of(order) == edges.found.labelled;
  }

 private:
  Buffer<Flag> seen_;
};

}  // namespace negsssp
