// The certificate on a whole graph in flat arrays, and the forest that it leaves. O(n + m).
//
// It fetches ahead, here and in tight_edges.hpp. Without that, a query on ten million sparse edges
// is 1.5 times slower, and solving again on one million 1.4 times.
#pragma once

#include "certificate/forest.hpp"
#include "certificate/tight_edges.hpp"

namespace negsssp {

class CertifiedForest {
 public:
  // As in Forest.
  Buffer<Index> order;
  Buffer<Index> parent;
  Buffer<Index> via;

  Forest view() const { return {order, parent, via}; }

  // Whether the labels are the distances from `sources`. `edges` must be listed for these labels.
  template <class T>
  bool check(Rows graph, const TightEdges& edges, Column<T> labels, Indices sources,
             Monitor& monitor) {
    order.clear();
    order.reserve(edges.found.labelled);
    seen_.assign(graph.nodes / 64 + 1, 0);
    parent.assign(graph.nodes, none);
    via.assign(graph.nodes, none);
    const bool feasible = edges.found.unsettled.empty();
    auto follow_row = [&](Index place, auto follow) {
      fetch_ahead(edges, place);
      const auto tight = edges.of(order[place]);
      for (const auto [head, edge] : tight) {
        follow(head, edge);
      }
      monitor.tick(std::ssize(tight) + 4);
      return feasible;
    };
    return check_labels(labels, edges.found.labelled, sources, *this, follow_row);
  }

  // Throws unless the labels are the distances from `sources`.
  template <class T>
  void certify(Rows graph, const TightEdges& edges, Column<T> labels, Indices sources,
               Monitor& monitor) {
    require_certified(check(graph, edges, labels, sources, monitor), "a set of distances");
  }

  // It is a GrowingTree.
  Index size() const { return count_of(order); }
  bool holds(Index v) const { return seen_[v >> 6] >> (v & 63) & 1; }
  void add(Index v, Index parent_place, Index edge) {
    seen_[v >> 6] |= Limb{1} << (v & 63);
    parent[v] = parent_place == none ? none : order[parent_place];
    via[v] = edge;
    order.push_back(v);
  }

 private:
  void fetch_ahead(const TightEdges& edges, Index place) const {
    if (place >= size() - 32) {
      return;
    }
    edges.expect(order[place + 16], order[place + 32]);
  }

  Buffer<Limb> seen_;  // a bit for each node, to stay in the cache
};

}  // namespace negsssp
