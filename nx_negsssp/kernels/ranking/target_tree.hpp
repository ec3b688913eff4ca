// The best way from every node to one target: least cost, then fewest edges, then the first in
// adjacency order.
#pragma once

#include "ranking/path_source.hpp"

namespace negsssp {

// A certified solve on the reversed graph.
template <class T>
struct ReverseSolve {
  Column<T> distances;
  Indices order;  // the nodes that lead to the target, each after its parent, the target first
  const Index* parent;
};

template <class T>
class TargetTree {
 public:
  const Rows graph;
  const Index target;

  TargetTree(Rows graph_, Column<T> costs, ReverseSolve<T> solve, Monitor& monitor)
      : graph(graph_),
        target(solve.order.front()),
        costs_(costs),
        distances_(solve.distances),
        depth_(graph_.nodes, none),
        next_edge_(graph_.nodes, none) {
    depth_[target] = 0;
    for (const Index u : solve.order.subspan(1)) {
      depth_[u] = depth_[solve.parent[u]] + 1;
    }
    for (const Index u : solve.order.subspan(1)) {
      Index e = graph.begin(u);
      while (!leads_to_target(graph.heads[e]) || !(rest_by(e) == rest(u))) {
        ++e;
      }
      next_edge_[u] = e;
      monitor.tick(graph.degree(u) + 4);
    }
  }

  bool leads_to_target(Index v) const { return depth_[v] != none; }
  Index next_edge(Index v) const { return next_edge_[v]; }
  Index next_node(Index v) const { return graph.heads[next_edge_[v]]; }

  PathLength<T> zero() const { return {costs_.number(0), 0}; }
  PathLength<T> step(Index edge) const { return {costs_[edge], 1}; }
  // The best way to the target from a node, and the best that starts with an edge.
  PathLength<T> rest(Index v) const { return {distances_[v], depth_[v]}; }
  PathLength<T> rest_by(Index edge) const { return step(edge) + rest(graph.heads[edge]); }

  void append_way_from(Index v, Buffer<Index>& edges) const {
    for (; v != target; v = next_node(v)) {
      edges.push_back(next_edge_[v]);
    }
  }

 private:
  Column<T> costs_;
  Column<T> distances_;
  Buffer<Index> depth_;
  Buffer<Index> next_edge_;
};

}  // namespace negsssp
